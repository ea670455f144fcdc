//! A countermodel as its writer has it: finished or not, right or wrong.
//!
//! This file has the type, hands it to the kernel, and prints it in the format that `read_model.rs`
//! describes and reads.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::directive::Directives;
use crate::kernel::{Algebra, Countermodel, Frame, Refutation, Rejection, Value, World, Worlds};
use crate::prover::decide::check_starless;
use crate::prover::models::{named_matrix, value_names};
use crate::support::budget::Budget;
use crate::syntax::{Charset, FormulaId, Problem};

/// An attempt to refute a problem.
#[derive(Clone, Debug)]
pub struct TypedModel {
    pub problem: Problem,
    pub model: Model,
    /// The writer's comments, with their `#`.
    pub comments: Vec<String>,
}

/// A model that has not been checked. It need not meet any condition, or refute anything.
#[derive(Clone, Debug)]
pub enum Model {
    /// Worlds with their relations and their true atoms, and a name for each world.
    Frame { worlds: Worlds, names: Vec<String> },
    /// One of the named matrices, with values for some or all of the atoms.
    Matrix { name: String, algebra: Arc<Algebra>, values: BTreeMap<FormulaId, Value> },
}

impl Model {
    /// Makes the smallest frame: one normal world `o` with `Rooo`, at which no atom is true.
    pub fn one_world() -> Self {
        let mut worlds = Worlds::one();
        // This is a set of worlds, with the bit for world 0.
        worlds.normal = 1;
        worlds.add([0; 3]);
        Self::Frame { worlds, names: vec!["o".into()] }
    }

    /// Makes the matrix of this name, with no values yet. Returns `None` for an unknown name.
    pub fn matrix(name: &str) -> Option<Self> {
        let algebra = named_matrix(name)?;
        Some(Self::Matrix { name: name.into(), algebra, values: BTreeMap::new() })
    }

    /// Whether the star of the frame moves some world, or the matrix has a value for `f`.
    fn has_negation(&self) -> bool {
        match self {
            Self::Frame { worlds, .. } => {
                (0..worlds.size()).any(|world| worlds.star[world] != world)
            }
            Self::Matrix { algebra, .. } => algebra.falsity().is_some(),
        }
    }

    fn check(&self, problem: &Problem, budget: &Budget) -> Result<Refutation, Rejection> {
        match self {
            Self::Frame { worlds, names } => {
                let frame = Frame::check(worlds.clone(), names.clone(), problem, budget)?;
                Ok(Refutation::Framed(Arc::new(frame)))
            }
            Self::Matrix { algebra, values, .. } => {
                let valuation = |atom| values.get(&atom).copied();
                Ok(Countermodel::check(algebra.clone(), valuation, problem)?.into())
            }
        }
    }
}

impl TypedModel {
    /// Has the kernel check that the model, as it stands, refutes the problem.
    pub fn check(&self, budget: &Budget) -> Result<Refutation, Rejection> {
        self.model.check(&self.problem, budget)
    }

    /// Checks a model from a file. Some logics, such as `T+mingle`, need a star even for a sequent
    /// with no ¬, and the file may come from a release that did not ask for one. So unlike `check`,
    /// this accepts a model with no negation if it meets the other postulates, and germane finds a
    /// model with one too.
    pub fn check_saved(&self, budget: &Budget) -> Result<Refutation, Rejection> {
        if self.model.has_negation() {
            return self.check(budget);
        }
        check_starless(&self.problem, budget, |problem| self.model.check(problem, budget))
    }

    /// Prints the model as it could be typed, with all its comments at the top.
    pub fn text(&self) -> String {
        let mut lines = self.comments.clone();
        lines.push(format!("refutes {}", self.problem.shown(Charset::Ascii)));
        lines.extend(match &self.model {
            Model::Matrix { name, algebra, values } => self.matrix_lines(name, algebra, values),
            Model::Frame { worlds, names } => self.frame_lines(worlds, names),
        });
        lines.join("\n") + "\n"
    }

    /// Prints the model as a file of its own, which also says its logic.
    pub fn file(&self) -> String {
        Directives::text_for(&self.problem) + &self.text()
    }

    fn matrix_lines(
        &self,
        name: &str,
        algebra: &Algebra,
        values: &BTreeMap<FormulaId, Value>,
    ) -> Vec<String> {
        // The values of FDE are written as words, such as `both`, and all others as numbers.
        let words =
            if name.eq_ignore_ascii_case("FDE") { value_names(algebra) } else { Vec::new() };
        let mut lines = vec![format!("matrix {name}")];
        for (&atom, &value) in values {
            let value = words.get(value).map_or(value.to_string(), |&word| word.into());
            lines.push(format!("value {}: {value}", self.atom_text(atom)));
        }
        lines
    }

    fn frame_lines(&self, worlds: &Worlds, names: &[String]) -> Vec<String> {
        const TRIPLES_PER_LINE: usize = 9;
        let mut lines = vec![
            format!("worlds {}", names.join(" ")),
            format!("normal {}", list_worlds(worlds.members(worlds.normal), names)),
        ];
        for world in 0..worlds.size() {
            // Each pair is written once, and a world that is its own star is left out.
            let partner = worlds.star[world];
            if world < partner {
                lines.push(format!("star {} {}", names[world], names[partner]));
            }
        }
        let triples: Vec<_> = worlds.triples().map(|triple| list_worlds(triple, names)).collect();
        for some in triples.chunks(TRIPLES_PER_LINE) {
            lines.push(format!("access {}", some.join(", ")));
        }
        for (&atom, &set) in &worlds.truths {
            if set != 0 {
                let true_at = list_worlds(worlds.members(set), names);
                lines.push(format!("true {}: {true_at}", self.atom_text(atom)));
            }
        }
        lines
    }

    fn atom_text(&self, atom: FormulaId) -> String {
        self.problem.formulas().text(atom, Charset::Ascii)
    }
}

/// Names some worlds, with spaces between them.
fn list_worlds(worlds: impl IntoIterator<Item = World>, names: &[String]) -> String {
    let named: Vec<_> = worlds.into_iter().map(|world| names[world].as_str()).collect();
    named.join(" ")
}
