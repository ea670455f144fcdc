//! Checked countermodels, to read world by world or cell by cell.

use super::formula::Formula;
use crate::kernel::{self, Countermodel};
use crate::syntax::{FormulaId, Problem};

/// A Routley–Meyer frame that refutes a sequent. Its worlds are the numbers below its
/// [`size`](Self::size).
///
/// ```
/// use germane::{Formula, Options};
///
/// let explosion: Formula = "p & ~p -> q".parse()?;
/// let outcome = germane::prove("p & ~p -> q", &Options::default())?;
/// let frame = outcome.frame().unwrap();
///
/// let world = frame.refuting_world();
/// assert!(frame.normal_worlds().contains(&world));
/// assert!(!frame.true_at(&explosion).unwrap().contains(&world));
///
/// // So some triple leads from there, by a world with a contradiction, to one without q.
/// let contradiction = frame.true_at(&"p & ~p".parse()?).unwrap();
/// let q = frame.true_at(&Formula::atom("q")?).unwrap();
/// assert!(frame.triples().any(|[a, b, c]| a == world && contradiction.contains(&b) && !q.contains(&c)));
/// # Ok::<(), germane::SyntaxError>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Frame<'a> {
    frame: &'a kernel::Frame,
}

impl<'a> Frame<'a> {
    pub(super) fn new(frame: &'a kernel::Frame) -> Self {
        Self { frame }
    }

    /// How many worlds it has.
    pub fn size(&self) -> usize {
        self.frame.worlds().size()
    }

    /// The normal worlds, at which every theorem is true.
    pub fn normal_worlds(&self) -> Vec<usize> {
        let worlds = self.frame.worlds();
        worlds.members(worlds.normal).collect()
    }

    /// A normal world at which the conclusion is false. The premises of `⊢` count as its
    /// antecedents.
    pub fn refuting_world(&self) -> usize {
        self.frame.refuting()
    }

    /// Every `[a, b, c]` with Rabc.
    pub fn triples(&self) -> impl Iterator<Item = [usize; 3]> + use<'a> {
        self.frame.worlds().triples()
    }

    /// The star of each world. It is `None` if the frame needs no star, which in most logics is so
    /// for a sequent with no ¬.
    pub fn star(&self) -> Option<&'a [usize]> {
        self.frame.problem().has_star().then_some(&self.frame.worlds().star)
    }

    /// The worlds at which a formula is true. `None` unless it is a subformula of the sequent.
    pub fn true_at(&self, formula: &Formula) -> Option<Vec<usize>> {
        let id = subformula(formula, self.frame.as_one_formula())?;
        Some(self.frame.worlds().members(self.frame.value(id)).collect())
    }
}

/// A matrix with a valuation that refutes a sequent. Its values are the numbers below its
/// [`size`](Self::size). A table of two operands is indexed as `table[left][right]`.
///
/// ```
/// use germane::{Formula, Options};
///
/// let outcome = germane::prove("a -> b -> a", &Options::default())?;
/// let matrix = outcome.matrix().unwrap();
/// assert_eq!((matrix.size(), matrix.designated()), (3, vec![1, 2]));
///
/// let a = matrix.value(&Formula::atom("a")?).unwrap();
/// let b = matrix.value(&Formula::atom("b")?).unwrap();
/// let arrow = matrix.implication();
/// assert_eq!(arrow[a][arrow[b][a]], 0);
/// # Ok::<(), germane::SyntaxError>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Matrix<'a> {
    model: &'a Countermodel,
}

impl<'a> Matrix<'a> {
    pub(super) fn new(model: &'a Countermodel) -> Self {
        Self { model }
    }

    /// How many values it has.
    pub fn size(&self) -> usize {
        self.model.algebra().size()
    }

    /// The values that count as true. Every theorem takes one of them, and the sequent does not.
    pub fn designated(&self) -> Vec<usize> {
        self.model.algebra().designated().collect()
    }

    /// The table of →.
    pub fn implication(&self) -> Vec<Vec<usize>> {
        self.model.algebra().tables().implication
    }

    /// The table of ∘, if it has one.
    pub fn fusion(&self) -> Option<Vec<Vec<usize>>> {
        self.model.algebra().tables().fusion
    }

    /// The table of ∧, if it has one.
    pub fn conjunction(&self) -> Option<Vec<Vec<usize>>> {
        self.model.algebra().lattice().map(|[meet, _]| meet.clone())
    }

    /// The table of ∨, if it has one.
    pub fn disjunction(&self) -> Option<Vec<Vec<usize>>> {
        self.model.algebra().lattice().map(|[_, join]| join.clone())
    }

    /// The negation of each value, if it has a negation.
    pub fn negation(&self) -> Option<Vec<usize>> {
        let falsity = self.model.algebra().falsity()?;
        Some(self.implication().iter().map(|row| row[falsity]).collect())
    }

    /// The value of `!x` for each value x, if it has a `!`.
    pub fn bang(&self) -> Option<Vec<usize>> {
        self.model.algebra().tables().bang
    }

    /// The value of a formula under the valuation. `None` unless it is a subformula of the sequent.
    pub fn value(&self, formula: &Formula) -> Option<usize> {
        Some(self.model.value(subformula(formula, self.model.problem())?))
    }
}

/// A formula's id in a problem. A model has worked out the values of the subformulas, and of
/// nothing else.
fn subformula(formula: &Formula, problem: &Problem) -> Option<FormulaId> {
    let id = formula.find_in(problem.formulas())?;
    problem.subformulas().binary_search(&id).is_ok().then_some(id)
}
