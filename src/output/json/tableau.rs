//! A tableau as JSON holds it.
//!
//! The steps come from the root down, with the whole left side of a fork before its right side.
//! Their claims are written much as on the screen. Say that line 1 makes the world 0 normal, and
//! line 2 has `a → a` not true there. This step takes line 2 apart, with a new world 1 at which `a`
//! is true and not true:
//!
//! ```text
//! {"rule":"connective","cites":[2,1],"worlds":["1"],"branches":[["a, +1","a, -1"]]}
//! ```

use serde::{Deserialize, Serialize};

use crate::kernel::{Claim, Rejection, TableauRule, TableauStep, postulates_of};
use crate::prover::tableau::TableauDraft;
use crate::support::budget::Budget;
use crate::syntax::{
    Charset, Formulas, GrowOnly, Postulate, Problem, Relation, WorldName, bytes_to_read,
    read_formula,
};

/// A tableau whose steps nobody has checked.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct TableauRecord {
    /// The postulates that it uses beyond the rules of B.
    #[serde(default)]
    postulates: Vec<String>,
    steps: Vec<TableauStepRecord>,
}

#[derive(Debug, Serialize, Deserialize)]
struct TableauStepRecord {
    rule: String,
    /// The premise that the step brings in, if its rule is that for premises.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    premise: Option<String>,
    /// The numbers of the lines that it rests on, counted along its branch from 1.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    cites: Vec<usize>,
    /// The worlds that its rule is applied to, with the new ones last.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    worlds: Vec<String>,
    /// The claims that it adds to each branch below it. A step that ends its branch has no
    /// branches.
    #[serde(default)]
    branches: Vec<Vec<String>>,
}

impl TableauRecord {
    /// Records a tableau. Fails if its text would not fit the budget.
    pub fn new(tableau: &TableauDraft, budget: &Budget) -> Result<Self, Rejection> {
        let formulas = tableau.problem.formulas();
        let mut bytes = 0;
        let mut steps = Vec::new();
        for TableauStep { rule, cites, worlds, branches } in tableau.steps() {
            let branches: Vec<Vec<_>> = branches
                .iter()
                .map(|lines| lines.iter().map(|&line| claim_text(line, formulas)).collect())
                .collect();
            // This is an estimate in bytes for the step and its claims, as a record and as text.
            bytes += 300 + 3 * branches.iter().flatten().map(String::len).sum::<usize>();
            budget.afford(bytes)?;
            steps.push(TableauStepRecord {
                rule: rule.name().into(),
                premise: if let TableauRule::Premise(id) = rule {
                    Some(formulas.text(*id, Charset::Ascii))
                } else {
                    None
                },
                cites: cites.clone(),
                worlds: worlds.iter().map(WorldName::to_string).collect(),
                branches,
            });
        }
        Ok(Self { postulates: postulate_names(tableau), steps })
    }

    /// Reads the steps and has each checked. The tableau need not be closed.
    pub fn check(&self, mut problem: Problem, budget: &Budget) -> Result<TableauDraft, Rejection> {
        // A tableau starts from the sequent read as one implication, so that has to be in the
        // arena.
        problem.add_curried();
        let mut formulas = problem.grow();
        let mut steps = Vec::new();
        for (record, number) in self.steps.iter().zip(1..) {
            let longest = record
                .branches
                .iter()
                .flatten()
                .chain(&record.premise)
                .max_by_key(|text| text.len());
            budget.afford(formulas.bytes() + longest.map_or(0, |text| bytes_to_read(text)))?;
            steps.push(
                record.step(&mut formulas).map_err(|cause| format!("step {number}: {cause}"))?,
            );
        }
        let tableau = TableauDraft::checked(steps, problem, budget)?;
        Rejection::unless(
            self.postulates == postulate_names(&tableau),
            "it is wrong on which postulates it uses",
        )?;
        Ok(tableau)
    }
}

fn postulate_names(tableau: &TableauDraft) -> Vec<String> {
    postulates_of(tableau.steps())
        .without(Postulate::BASIC)
        .iter()
        .map(|postulate| postulate.to_string())
        .collect()
}

impl TableauStepRecord {
    /// Reads the step, and adds its formulas to the arena. It is not checked here.
    fn step(&self, formulas: &mut GrowOnly) -> Result<TableauStep, String> {
        let premise = self.premise.as_ref().and_then(|text| read_formula(text, formulas).ok());
        let rules = [
            TableauRule::Root,
            TableauRule::Connective,
            TableauRule::Heredity,
            TableauRule::Clash,
            TableauRule::Open,
        ];
        let mut rules = rules
            .into_iter()
            .chain(premise.map(TableauRule::Premise))
            .chain(Postulate::ALL.map(TableauRule::Postulate));
        let rule = rules.find(|rule| rule.name() == self.rule);
        let rule = rule.ok_or_else(|| {
            format!("there is no rule \"{:.20}\", or it lacks its premise", self.rule)
        })?;
        let worlds = self.worlds.iter().map(|text| WorldName::read(text)).collect::<Option<_>>();
        let mut line = |text: &String| {
            read_claim(text, formulas).ok_or_else(|| format!("\"{text:.40}\" is no line"))
        };
        let branches = self.branches.iter().map(|lines| lines.iter().map(&mut line).collect());
        Ok(TableauStep {
            rule,
            cites: self.cites.clone(),
            worlds: worlds.ok_or("a world is a number, with or without *")?,
            branches: branches.collect::<Result<_, _>>()?,
        })
    }
}

/// Writes a claim in ASCII.
fn claim_text(line: Claim, formulas: &Formulas) -> String {
    match line {
        Claim::True(formula, world) => {
            format!("{}, +{world}", formulas.text(formula, Charset::Ascii))
        }
        Claim::False(formula, world) => {
            format!("{}, -{world}", formulas.text(formula, Charset::Ascii))
        }
        Claim::Frame(relation) => Charset::Ascii.fit(&relation.to_string()).into(),
    }
}

/// Reads a claim: `A, +1`, `A, -1`, `R 0 1 2`, `1 <= 2` or `normal 0`.
fn read_claim(text: &str, formulas: &mut GrowOnly) -> Option<Claim> {
    if let Some((formula, world)) = text.rsplit_once(", +") {
        return Some(Claim::True(read_formula(formula, formulas).ok()?, WorldName::read(world)?));
    }
    if let Some((formula, world)) = text.rsplit_once(", -") {
        return Some(Claim::False(read_formula(formula, formulas).ok()?, WorldName::read(world)?));
    }
    let world = WorldName::read;
    Some(Claim::Frame(match text.splitn(5, ' ').collect::<Vec<_>>()[..] {
        ["R", a, b, c] => Relation::Access([world(a)?, world(b)?, world(c)?]),
        [a, "<=", b] => Relation::Below([world(a)?, world(b)?]),
        ["normal", a] => Relation::Normal([world(a)?]),
        _ => return None,
    }))
}
