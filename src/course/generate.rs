//! Makes up a sheet of exercises: classical tautologies, about half of which are theorems.
//!
//! Random formulas are drawn until there are enough of each kind. One is kept if it is a tautology,
//! is not trivial, is new, and its kind is still wanted. So `p -> q -> p` may be kept as a
//! non-theorem, but `p -> q` is no tautology, and `p & p -> p` is trivial.
//!
//! There may be too few such formulas of the size that was asked for. After many misses in a row
//! the size is lowered by one. If even size 1 gives nothing, the search starts again at the full
//! size, and takes either kind.

use std::collections::BTreeSet;

use crate::handwork::Directives;
use crate::prover::decide::{Effort, Verdict, answer};
use crate::prover::models::quick_truth_table;
use crate::support::budget::Budget;
use crate::syntax::{
    Brackets, Charset, Dialect, Formula, FormulaId, Formulas, Logic, Problem, Sequent,
};

/// All that decides which sheet is made.
#[derive(Clone, Debug)]
pub struct Recipe {
    /// The number of exercises.
    pub count: usize,
    /// How many connectives each formula has; fewer, if there are not enough with so many.
    pub size: usize,
    pub seed: String,
    /// The signs to use, out of `CONNECTIVES`. If it is empty, the logic decides: `→` alone if it
    /// restricts the Fitch rules, and otherwise all but `∘`.
    pub connectives: Vec<&'static str>,
    /// The logic, the negation and the notation of the exercises.
    pub dialect: Dialect,
}

impl Recipe {
    pub const CONNECTIVES: [&str; 5] = ["→", "∧", "∨", "¬", "∘"];

    /// After so many useless formulas in a row, the search asks for less.
    const PATIENCE: usize = 60_000;

    /// Returns the text of a sheet. It depends on the recipe alone, unless the budget runs out.
    pub fn sheet(&self, budget: &Budget) -> Result<String, String> {
        let mut maker = FormulaMaker {
            random: Random::seeded(&self.seed),
            connectives: self.usable_connectives()?,
            atoms: Vec::new(),
        };
        let FoundExercises { non_theorems, theorems, options } =
            self.find_exercises(&mut maker, budget)?;
        let mut exercises = [non_theorems, theorems].concat();
        maker.random.shuffle(&mut exercises);
        let mut sheet = format!("# Prove or refute in {}.\n{options}", self.dialect.logic);
        for (exercise, number) in exercises.iter().zip(1..) {
            sheet += &format!("{number}: {exercise}\n");
        }
        Ok(sheet)
    }

    /// Returns the signs that random formulas are built from. The list is never empty.
    fn usable_connectives(&self) -> Result<Vec<&'static str>, String> {
        let mut connectives = if !self.connectives.is_empty() {
            self.connectives.clone()
        } else if self.dialect.logic.restricts_fitch_rules() {
            vec!["→"]
        } else {
            vec!["→", "∧", "∨", "¬"]
        };
        if self.dialect.logic == Logic::FDE {
            // FDE has an arrow only at the top, which `tautology` puts there.
            connectives.retain(|&sign| sign != "→");
            if connectives.is_empty() {
                return Err("FDE needs one of ∧, ∨ and ¬".into());
            }
        }
        Ok(connectives)
    }

    /// Draws formulas until `count` of them have been kept.
    fn find_exercises(
        &self,
        maker: &mut FormulaMaker,
        budget: &Budget,
    ) -> Result<FoundExercises, String> {
        let mut found = FoundExercises::default();
        // The formulas that were kept or could not be decided.
        let mut seen = BTreeSet::new();
        let mut takes_either_kind = false;
        let mut size = self.size;
        let mut misses = 0;
        while found.count() < self.count {
            budget
                .check()
                .map_err(|stop| format!("{stop}, with {} exercises made", found.count()))?;
            // Every draw counts as a miss, until a formula is kept and sets the count back.
            misses += 1;
            if misses > Self::PATIENCE {
                misses = 0;
                if size > 1 {
                    size -= 1;
                } else if !takes_either_kind {
                    // One kind has run out, and the other makes up for it.
                    takes_either_kind = true;
                    size = self.size;
                } else {
                    return Err(format!(
                        "only {} such exercises were found; allow a larger --size",
                        found.count()
                    ));
                }
            }
            let Some(problem) = maker.tautology(size, self.dialect)? else { continue };
            if !seen.insert(problem.text(Charset::Ascii)) {
                continue;
            }
            // One hard formula may take only a twentieth of the time that is left.
            let verdict = answer(&problem, Effort::Verdict, &budget.fraction(20)).verdict();
            let (of_its_kind, quota) = match verdict {
                Verdict::Provable => (&mut found.theorems, self.count.div_ceil(2)),
                Verdict::Unprovable => (&mut found.non_theorems, self.count / 2),
                Verdict::Unknown => continue,
            };
            if takes_either_kind || of_its_kind.len() < quota {
                // `Clear` adds brackets wherever two different ones of ∘, ∧ and ∨ meet.
                let brackets = self.dialect.brackets.unwrap_or(Brackets::Clear);
                of_its_kind.push(problem.with_brackets(brackets).shown(Charset::Ascii));
                // These are the lines that name the sheet's logic and negation, if not the default.
                found.options = Directives::text_for(&problem);
                misses = 0;
            } else {
                // The formula's kind is full. It may be wanted after all, if the other kind runs
                // out.
                seen.remove(&problem.text(Charset::Ascii));
            }
        }
        Ok(found)
    }
}

/// The exercises that have been kept so far, as they will be printed.
#[derive(Default)]
struct FoundExercises {
    non_theorems: Vec<String>,
    theorems: Vec<String>,
    /// The `#!` lines that the sheet needs for its logic.
    options: String,
}

impl FoundExercises {
    fn count(&self) -> usize {
        self.non_theorems.len() + self.theorems.len()
    }
}

/// Draws random formulas.
struct FormulaMaker {
    random: Random,
    connectives: Vec<&'static str>,
    /// The atoms of the formula that is being drawn. They are named in the order in which they
    /// appear, so no two formulas differ in names only.
    atoms: Vec<FormulaId>,
}

impl FormulaMaker {
    const ATOMS: [&str; 4] = ["p", "q", "r", "s"];

    /// Draws one formula with `size` connectives. Returns `None` if it is trivial, or no tautology.
    fn tautology(&mut self, size: usize, dialect: Dialect) -> Result<Option<Problem>, String> {
        let mut formulas = Formulas::new(dialect.constants);
        self.atoms.clear();
        // Nearly every formula that a course discusses is an implication.
        let outermost =
            (self.connectives.contains(&"→") || dialect.logic == Logic::FDE).then_some("→");
        // A formula may have two atoms, and one more for every five connectives.
        let most_atoms = (2 + size / 5).min(Self::ATOMS.len());
        let Some(goal) = self.formula(size, outermost, most_atoms, &mut formulas) else {
            return Ok(None);
        };
        let problem =
            Problem::new(formulas, Sequent { hypotheses: Vec::new(), goal }, dialect.negation)
                .in_logic(dialect.logic)?;
        // Only a small formula may do with a single atom.
        let is_varied = self.atoms.len() > 1 || size < 4;
        // The truth table gives a row that makes the formula false, if there is one.
        if is_varied && quick_truth_table(&problem).is_none() {
            Ok(Some(problem))
        } else {
            Ok(None)
        }
    }

    /// Draws a formula with `size` connectives, with `sign` outermost if that is given. Returns
    /// `None` if some part is trivial: it has the same formula on both sides of a connective, or a
    /// third `¬` in a row.
    fn formula(
        &mut self,
        size: usize,
        sign: Option<&str>,
        most_atoms: usize,
        formulas: &mut Formulas,
    ) -> Option<FormulaId> {
        if size == 0 {
            // A draw past the atoms so far stands for the next new one.
            let place = self.random.below(most_atoms).min(self.atoms.len());
            if place == self.atoms.len() {
                self.atoms.push(formulas.atom(Self::ATOMS[place]));
            }
            return Some(self.atoms[place]);
        }
        let sign =
            sign.unwrap_or_else(|| self.connectives[self.random.below(self.connectives.len())]);
        if sign == "¬" {
            let body = self.formula(size - 1, None, most_atoms, formulas)?;
            // `negated` gives the A of a formula ¬A, and `negate` makes ¬A from A.
            let is_double_negation =
                formulas.negated(body).and_then(|inner| formulas.negated(inner)).is_some();
            return if is_double_negation { None } else { Some(formulas.negate(body)) };
        }
        let left_size = self.random.below(size);
        let left = self.formula(left_size, None, most_atoms, formulas)?;
        let right = self.formula(size - 1 - left_size, None, most_atoms, formulas)?;
        let connective = match sign {
            "∧" => Formula::And,
            "∨" => Formula::Or,
            "∘" => Formula::Fusion,
            _ => Formula::Implies,
        };
        (left != right).then(|| formulas.intern(connective(left, right)))
    }
}

/// The random number generator SplitMix64, with its standard constants. It is written out so that a
/// seed gives the same sheet whatever a library's next version does.
struct Random(u64);

impl Random {
    fn seeded(seed: &str) -> Self {
        let mut random = Self(0);
        for byte in seed.bytes() {
            random = Self(random.next() ^ u64::from(byte));
        }
        random
    }

    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ mixed >> 31
    }

    /// Puts the items in a random order, by the method of Fisher and Yates.
    fn shuffle(&mut self, items: &mut [String]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }

    fn below(&mut self, bound: usize) -> usize {
        (self.next() % bound as u64) as usize
    }
}
