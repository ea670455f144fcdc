//! Matrices and frames as JSON holds them.
//!
//! Values and worlds are numbers from 0, and atoms go by name. A matrix with no `f` or a frame with
//! no `star` says nothing of negation. But some logics below R prove more with a negation even
//! where no ¬ is written, so there such a model does not settle the verdict. `check_starless` then
//! checks the model for the logic without its postulates about the star, and has the prover confirm
//! the verdict.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::kernel::{
    Algebra, Countermodel, Frame, Refutation, Rejection, Table, Tables, Triple, Value, World,
    Worlds,
};
use crate::prover::decide::check_starless;
use crate::prover::models::model_name;
use crate::support::budget::Budget;
use crate::syntax::{Charset, Problem};

/// A matrix with a valuation, as plain data that is still to be checked. It has tables and
/// constants only where they are needed.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct ModelRecord {
    size: usize,
    /// The name of a well-known matrix. The name is not checked.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    designated: Vec<Value>,
    implication: Table,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    fusion: Option<Table>,
    /// The tables of ∧ and ∨ follow from the order, and are written out for people to read.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    meet: Option<Table>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    join: Option<Table>,
    /// The value of `!x` for each value x.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    bang: Option<Vec<Value>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    t: Option<Value>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    f: Option<Value>,
    valuation: BTreeMap<String, Value>,
}

impl ModelRecord {
    pub fn new(problem: &Problem, model: &Countermodel) -> Self {
        let Tables { designated, implication, fusion, truth, falsity, bang } =
            model.algebra().tables();
        let valuation = problem
            .atoms()
            .map(|atom| (problem.formulas().text(atom, Charset::Ascii), model.value(atom)));
        let features = problem.features();
        let [meet, join] = match model.algebra().lattice() {
            Some(tables) if features.lattice() => tables.clone().map(Some),
            _ => [None, None],
        };
        Self {
            size: implication.len(),
            name: model_name(model.algebra()).map(String::from),
            designated,
            implication,
            fusion: if features.fusion { fusion } else { None },
            meet,
            join,
            bang,
            t: if features.truth { truth } else { None },
            f: falsity,
            valuation: valuation.collect(),
        }
    }

    /// Has the kernel check that the matrix refutes the problem.
    pub fn check(&self, problem: &Problem, budget: &Budget) -> Result<Refutation, Rejection> {
        let check = |problem: &Problem| Ok(self.countermodel(problem)?.into());
        if self.f.is_none() { check_starless(problem, budget, check) } else { check(problem) }
    }

    fn countermodel(&self, problem: &Problem) -> Result<Countermodel, Rejection> {
        let algebra = Algebra::check(Tables {
            designated: self.designated.clone(),
            implication: self.implication.clone(),
            fusion: self.fusion.clone(),
            truth: self.t,
            falsity: self.f,
            bang: self.bang.clone(),
        })?;
        Rejection::unless(algebra.size() == self.size, "its size is not that of its tables")?;
        for (place, written) in [&self.meet, &self.join].into_iter().enumerate() {
            let agrees = written.is_none()
                || written.as_ref() == algebra.lattice().map(|tables| &tables[place]);
            Rejection::unless(agrees, "its meet or its join is not that of its order")?;
        }
        let value =
            |atom| self.valuation.get(&problem.formulas().text(atom, Charset::Ascii)).copied();
        Ok(Countermodel::check(Arc::new(algebra), value, problem)?)
    }
}

/// A frame with a valuation, as plain data that is still to be checked.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct FrameRecord {
    size: usize,
    normal: Vec<World>,
    /// The triples of the relation R.
    access: Vec<Triple>,
    /// The star of each world.
    #[serde(default)]
    star: Option<Vec<World>>,
    /// For each atom, the worlds at which it is true.
    #[serde(rename = "true")]
    truths: BTreeMap<String, Vec<World>>,
}

impl FrameRecord {
    pub fn new(frame: &Frame) -> Self {
        let worlds = frame.worlds();
        let problem = frame.as_one_formula();
        let truth = |atom| {
            (
                problem.formulas().text(atom, Charset::Ascii),
                worlds.members(frame.value(atom)).collect(),
            )
        };
        Self {
            size: worlds.size(),
            normal: worlds.members(worlds.normal).collect(),
            access: worlds.triples().collect(),
            star: problem.has_star().then(|| worlds.star.clone()),
            truths: problem.variables().map(truth).collect(),
        }
    }

    /// Has the kernel check that the frame refutes the problem.
    pub fn check(&self, problem: &Problem, budget: &Budget) -> Result<Refutation, Rejection> {
        let check =
            |problem: &Problem| Ok(Refutation::Framed(Arc::new(self.frame(problem, budget)?)));
        if self.star.is_none() { check_starless(problem, budget, check) } else { check(problem) }
    }

    fn frame(&self, problem: &Problem, budget: &Budget) -> Result<Frame, Rejection> {
        let too_many = || format!("it has more than the limit of {} worlds", Worlds::MOST);
        let mut worlds = Worlds::new(self.size).ok_or_else(too_many)?;
        let mut named =
            self.access.iter().flatten().chain(&self.normal).chain(self.truths.values().flatten());
        Rejection::unless(
            named.all(|&world| world < self.size),
            "it names a world that it does not have",
        )?;
        // A set of worlds has one bit for each. The check above keeps the shifts in range.
        let set = |members: &[World]| members.iter().fold(0, |set, world| set | 1 << world);
        worlds.normal = set(&self.normal);
        for &triple in &self.access {
            worlds.add(triple);
        }
        worlds.star = self.star.clone().unwrap_or(worlds.star);
        for atom in problem.variables() {
            let members = self.truths.get(&problem.formulas().text(atom, Charset::Ascii));
            worlds.truths.insert(atom, set(members.map_or(&[], Vec::as_slice)));
        }
        Frame::check(
            worlds,
            (0..self.size).map(|world| world.to_string()).collect(),
            problem,
            budget,
        )
    }
}
