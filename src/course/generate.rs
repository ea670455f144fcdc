//! Makes up exercises: tautologies, about half of them theorems.

use std::collections::BTreeSet;

use crate::handwork::Directives;
use crate::prover::decide::{Effort, Verdict, answer};
use crate::prover::models::quick_truth_table;
use crate::support::budget::Budget;
use crate::syntax::{
    Brackets, Charset, Dialect, Formula, FormulaId, Formulas, Logic, Problem, Sequent,
};

#[derive(Clone, Debug)]
pub struct Recipe {
    pub count: usize,
    /// How many connectives each formula has; fewer, if there are not enough with so many.
    pub size: usize,
    pub seed: String,
    /// Canonical signs out of `CONNECTIVES`. With none, those that a first course has and the logic takes.
    pub connectives: Vec<&'static str>,
    pub dialect: Dialect,
}

impl Recipe {
    pub const CONNECTIVES: [&str; 5] = ["→", "∧", "∨", "¬", "∘"];

    /// After so many formulas in a row that will not do, smaller ones are allowed too.
    const PATIENCE: usize = 60_000;

    /// The text of a sheet. It depends on the recipe alone, unless the budget runs out.
    pub fn sheet(&self, budget: &Budget) -> Result<String, String> {
        let mut maker = Maker {
            random: Random::seeded(&self.seed),
            connectives: self.connectives.clone(),
            atoms: Vec::new(),
        };
        if maker.connectives.is_empty() {
            let is_implicational = self.dialect.logic.restricts_fitch_rules();
            maker.connectives = Self::CONNECTIVES[..if is_implicational { 1 } else { 4 }].into();
        }
        if self.dialect.logic == Logic::FDE {
            maker.connectives.retain(|&sign| sign != "→");
            if maker.connectives.is_empty() {
                return Err("FDE needs one of ∧, ∨ and ¬".into());
            }
        }
        let mut found = [Vec::new(), Vec::new()];
        let mut seen = BTreeSet::new();
        let mut wanted = [self.count / 2, self.count.div_ceil(2)];
        let mut smallest = self.size;
        let mut misses = 0;
        let mut options = String::new();
        while found[0].len() + found[1].len() < self.count {
            budget.check().map_err(|stop| {
                format!("{stop}, with {} exercises made", found[0].len() + found[1].len())
            })?;
            misses += 1;
            if misses > Self::PATIENCE && smallest > 1 {
                smallest -= 1;
                misses = 0;
            } else if misses > Self::PATIENCE && wanted != [self.count; 2] {
                // One kind has run out, and the other makes up for it.
                wanted = [self.count; 2];
                smallest = self.size;
                misses = 0;
            } else if misses > Self::PATIENCE {
                return Err(format!(
                    "only {} such exercises were found; allow a larger --size",
                    found[0].len() + found[1].len()
                ));
            }
            let Some(problem) = maker.tautology(smallest, self.dialect)? else { continue };
            if !seen.insert(problem.text(Charset::Ascii)) {
                continue;
            }
            let is_theorem = match answer(&problem, Effort::Verdict, &budget.fraction(20)).verdict()
            {
                Verdict::Unknown => continue,
                verdict => usize::from(verdict == Verdict::Provable),
            };
            if found[is_theorem].len() < wanted[is_theorem] {
                found[is_theorem].push(
                    problem
                        .with_brackets(self.dialect.brackets.unwrap_or(Brackets::Clear))
                        .shown(Charset::Ascii),
                );
                misses = 0;
                options = Directives::text_for(&problem);
            } else {
                seen.remove(&problem.text(Charset::Ascii));
            }
        }
        let mut exercises = found.concat();
        for last in (1..exercises.len()).rev() {
            exercises.swap(last, maker.random.below(last + 1));
        }
        let lines =
            exercises.iter().zip(1..).map(|(exercise, number)| format!("{number}: {exercise}\n"));
        Ok(format!(
            "# Prove or refute in {}.\n{options}{}",
            self.dialect.logic,
            lines.collect::<String>()
        ))
    }
}

struct Maker {
    random: Random,
    connectives: Vec<&'static str>,
    /// Those of the formula in the making. They are named as they appear, so no two formulas differ in names only.
    atoms: Vec<FormulaId>,
}

impl Maker {
    const ATOMS: [&str; 4] = ["p", "q", "r", "s"];

    /// `None` if the formula that comes up is trivial, or no tautology.
    fn tautology(&mut self, size: usize, dialect: Dialect) -> Result<Option<Problem>, String> {
        let mut formulas = Formulas::new(dialect.constants);
        self.atoms.clear();
        // Nearly every formula that a course discusses is an implication.
        let outermost =
            (self.connectives.contains(&"→") || dialect.logic == Logic::FDE).then_some("→");
        let Some(goal) =
            self.formula(size, outermost, (2 + size / 5).min(Self::ATOMS.len()), &mut formulas)
        else {
            return Ok(None);
        };
        let problem =
            Problem::new(formulas, Sequent { hypotheses: Vec::new(), goal }, dialect.negation)
                .in_logic(dialect.logic)?;
        let is_varied = self.atoms.len() > 1 || size < 4;
        Ok((is_varied && quick_truth_table(&problem).is_none()).then_some(problem))
    }

    /// `None` if some part is trivial: the same formula on both sides of a connective, or a third `¬` in a row.
    fn formula(
        &mut self,
        size: usize,
        sign: Option<&str>,
        atoms: usize,
        formulas: &mut Formulas,
    ) -> Option<FormulaId> {
        if size == 0 {
            let place = self.random.below(atoms).min(self.atoms.len());
            if place == self.atoms.len() {
                self.atoms.push(formulas.atom(Self::ATOMS[place]));
            }
            return Some(self.atoms[place]);
        }
        let sign =
            sign.unwrap_or_else(|| self.connectives[self.random.below(self.connectives.len())]);
        if sign == "¬" {
            let body = self.formula(size - 1, None, atoms, formulas)?;
            return formulas
                .negated(body)
                .and_then(|inner| formulas.negated(inner))
                .is_none()
                .then(|| formulas.negate(body));
        }
        let share = self.random.below(size);
        let left = self.formula(share, None, atoms, formulas)?;
        let right = self.formula(size - 1 - share, None, atoms, formulas)?;
        let connective = match sign {
            "∧" => Formula::And,
            "∨" => Formula::Or,
            "∘" => Formula::Fusion,
            _ => Formula::Implies,
        };
        (left != right).then(|| formulas.intern(connective(left, right)))
    }
}

/// SplitMix64. It is written out so that a seed gives the same sheet whatever a library's next version does.
struct Random(u64);

impl Random {
    fn seeded(seed: &str) -> Self {
        seed.bytes().fold(Self(0), |mut random, byte| Self(random.next() ^ u64::from(byte)))
    }

    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ mixed >> 31
    }

    fn below(&mut self, bound: usize) -> usize {
        (self.next() % bound as u64) as usize
    }
}
