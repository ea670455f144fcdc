//! Turns the steps of a tableau into rows, in *reading order*: from the root down, and the whole
//! left side of a fork before its right side.
//!
//! A step may add several claims to a branch, and each gets a *row*. So does the end of a branch.
//! The rows between two forks are a *part*, which is drawn as one block. This tableau has three
//! parts. `a, +1` says that a is true at the world 1, and `a, −1` that it is not. On the right are
//! the rule and the rows that it cites, and `×` closes a branch:
//!
//! ```text
//!  5 a, +1              ∧+ 3
//!  6 b, +1              ∧+ 3         part 0 ends here
//!       ┌───────┴───────┐
//! 7 b, −1  ∧− 4   7 a, −1  ∧− 4      parts 1 and 2
//!   × 6,7           × 5,7
//! ```
//!
//! A row's *number* counts along its own branch, so two rows may share it. Rows refer to each other
//! by their index in the list of all rows.

use std::ops::Range;

use crate::kernel::{Claim, TableauRule, TableauStep};
use crate::output::{Line, Notation, Tone};
use crate::prover::tableau::TableauDraft;
use crate::syntax::{Charset, Formula, FormulaId, Problem};

/// One claim of a tableau, or the end of a branch.
pub struct TableauRow {
    /// `None` at the end of a branch.
    pub claim: Option<Claim>,
    /// The row's place on its branch, from 1.
    pub number: usize,
    /// The index of the step that made it.
    pub step: usize,
    /// Which of the step's branches it is on.
    pub side: usize,
    /// The indices of the rows that its step cites.
    pub cites: Vec<usize>,
    /// The index of the row before it on its branch.
    pub above: Option<usize>,
    /// The index of the part that it is in.
    pub part: usize,
}

/// A part of a tableau: rows with no fork between them.
pub struct Stretch {
    pub rows: Range<usize>,
    /// The part that it forks from.
    pub above: Option<usize>,
    /// The two parts that it forks into, or none.
    pub below: Vec<usize>,
}

/// A tableau that is ready to be shown.
pub struct TableauRows {
    pub problem: Problem,
    pub steps: Vec<TableauStep>,
    pub rows: Vec<TableauRow>,
    /// The parts in reading order, so that each comes before those below it.
    pub parts: Vec<Stretch>,
}

/// A part that is still to be filled with rows.
struct PendingStretch {
    /// The step that it starts with, and which of that step's branches it takes.
    step: usize,
    side: usize,
    /// How many rows of its branch lie above it.
    rows_above: usize,
    /// The part that it forks from.
    above: Option<usize>,
}

impl TableauRows {
    /// Makes the rows and the parts of a tableau, finished or not.
    pub fn new(tableau: &TableauDraft) -> Self {
        let steps = tableau.steps();
        let mut all = Self {
            problem: tableau.problem.clone(),
            steps: steps.into(),
            rows: Vec::new(),
            parts: Vec::new(),
        };
        // The rows from the root to the current one.
        let mut branch: Vec<usize> = Vec::new();
        let mut pending = vec![PendingStretch { step: 0, side: 0, rows_above: 0, above: None }];
        // The steps are stored in reading order, so each part takes the next ones up to its end.
        let mut unread = steps.iter().enumerate().skip(1);
        // Each round makes one part. It goes back up the branch to the part's fork, and starts with
        // the rows that the forking step gives to this side. The first part starts with the root
        // step instead, which is why `unread` skips that.
        while let Some(PendingStretch { step, side, rows_above, above }) = pending.pop() {
            branch.truncate(rows_above);
            let part = all.parts.len();
            all.parts.push(Stretch {
                rows: all.rows.len()..all.rows.len(),
                above,
                below: Vec::new(),
            });
            if let Some(above) = above {
                all.parts[above].below.push(part);
            }
            all.add(step, side, &mut branch);
            for (step, TableauStep { branches, .. }) in unread.by_ref() {
                if branches.len() > 1 {
                    // The left side is pushed last, so that it is taken first.
                    for side in [1, 0] {
                        pending.push(PendingStretch {
                            step,
                            side,
                            rows_above: branch.len(),
                            above: Some(part),
                        });
                    }
                    break;
                }
                // A step that does not fork has only side 0. With no branches, it ends the part.
                all.add(step, 0, &mut branch);
                if branches.is_empty() {
                    break;
                }
            }
            all.parts[part].rows.end = all.rows.len();
        }
        all
    }

    /// Adds the rows of one side of a step to the last part, and their indices to `branch`.
    fn add(&mut self, step: usize, side: usize, branch: &mut Vec<usize>) {
        let TableauStep { cites, branches, .. } = &self.steps[step];
        // A step cites rows by their numbers on the branch, which become indices here.
        let cites: Vec<_> = cites.iter().map(|number| branch[number - 1]).collect();
        // `branches` has the claims that the step adds to each side. A step with no branches ends
        // its branch, and gets one row with no claim.
        let mut claims: Vec<_> =
            branches.get(side).into_iter().flatten().copied().map(Some).collect();

        if branches.is_empty() {
            claims.push(None);
        }
        for claim in claims {
            let above = branch.last().copied();
            branch.push(self.rows.len());
            let part = self.parts.len() - 1;
            self.rows.push(TableauRow {
                claim,
                number: branch.len(),
                step,
                side,
                cites: cites.clone(),
                above,
                part,
            });
        }
    }

    /// The rows from the root down to this one.
    pub fn branch(&self, row: usize) -> Vec<usize> {
        let mut branch: Vec<_> =
            std::iter::successors(Some(row), |&row| self.rows[row].above).collect();
        branch.reverse();
        branch
    }

    /// Whether the row ends a branch that is not closed.
    pub fn is_open_end(&self, row: usize) -> bool {
        self.steps[self.rows[row].step].rule == TableauRule::Open
    }

    /// The claims that a row rests on.
    pub fn cited(&self, row: usize) -> Vec<Claim> {
        self.rows[row].cites.iter().filter_map(|&cited| self.rows[cited].claim).collect()
    }

    /// The three cells of a row: its number, its claim, and its rule with the numbers that it
    /// cites.
    pub fn cells(&self, row: usize, notation: &Notation) -> [Line; 3] {
        let TableauRow { claim, number, step, cites, .. } = &self.rows[row];
        let mut numbers: Vec<_> = cites.iter().map(|&cited| self.rows[cited].number).collect();
        numbers.sort_unstable();
        let numbers = numbers.iter().map(usize::to_string).collect::<Vec<_>>().join(",");
        let cells = match claim {
            // A row with no claim ends a branch, open or closed. The blanks leave room for a mark.
            None if self.is_open_end(row) => {
                [Line::default(), Line::new("open  ", Tone::Unsure), Line::default()]
            }
            None => [
                Line::default(),
                Line::new("× ", Tone::Good).and(numbers, Tone::Rule),
                Line::default(),
            ],
            Some(claim) => {
                let reason = format!(
                    "{} {numbers}",
                    label(self.steps[*step].rule, &self.cited(row), &self.problem)
                );
                [
                    Line::faint(number.to_string()),
                    line(*claim, notation),
                    Line::new(reason.trim_end(), Tone::Rule),
                ]
            }
        };
        cells.map(|cell| cell.fit(notation.charset))
    }
}

/// Prints a claim: `A, +1` if A is true at the world 1, and `A, −1` if it is not.
pub fn line(claim: Claim, notation: &Notation) -> Line {
    match claim {
        Claim::True(formula, world) => {
            notation.formula(formula).and(format!(", +{world}"), Tone::Text)
        }
        Claim::False(formula, world) => {
            notation.formula(formula).and(format!(", −{world}"), Tone::Text)
        }
        // This is a claim about the worlds themselves, such as a triple of R.
        Claim::Frame(relation) => Line::text(relation.to_string()),
    }
}

/// The short name of a step's rule. A rule for a connective is named by its sign and that of the
/// first claim it cites, as in `∧+`.
pub fn label(rule: TableauRule, cited: &[Claim], problem: &Problem) -> String {
    // `signed` gives a claim's formula, whether it is said to be true, and its world.
    match (rule, cited.first().and_then(|claim| claim.signed())) {
        (TableauRule::Connective, Some((formula, holds, _))) => {
            main_sign(formula, problem) + if holds { "+" } else { "−" }
        }
        (TableauRule::Root, _) => "start".into(),
        _ => rule.name().into(),
    }
}

/// The outermost connective of a formula, or the formula itself if it is a constant.
fn main_sign(formula: FormulaId, problem: &Problem) -> String {
    let formulas = problem.formulas();
    // `¬A` is stored as `A → f`, and counts as a connective of its own only where there is a star.
    if problem.has_star() && formulas.negated(formula).is_some() {
        return "¬".into();
    }
    match formulas[formula] {
        Formula::Implies(..) => "→".into(),
        Formula::And(..) => "∧".into(),
        Formula::Or(..) => "∨".into(),
        Formula::Fusion(..) => "∘".into(),
        _ => {
            let most_characters = 3;
            formulas.brief(formula, Charset::Unicode, most_characters)
        }
    }
}
