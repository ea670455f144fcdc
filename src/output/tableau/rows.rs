//! A tableau's steps as rows, in reading order, and the stretches between its forks.

use std::ops::Range;

use crate::kernel::{Claim, TableauRule, TableauStep};
use crate::output::{Line, Notation, Tone};
use crate::prover::tableau::TableauDraft;
use crate::syntax::{Charset, Formula, Problem};

/// A line, or the end of a branch.
pub struct TableauRow {
    pub claim: Option<Claim>,
    /// Its place on its branch, from 1.
    pub number: usize,
    pub step: usize,
    /// Which of the step's branches it is on.
    pub side: usize,
    /// Rows, as the one above is.
    pub cites: Vec<usize>,
    pub above: Option<usize>,
    pub part: usize,
}

/// Rows with no fork between them. A part comes before those below it.
pub struct Stretch {
    pub rows: Range<usize>,
    pub above: Option<usize>,
    pub below: Vec<usize>,
}

pub struct TableauRows {
    pub problem: Problem,
    pub steps: Vec<TableauStep>,
    pub rows: Vec<TableauRow>,
    pub parts: Vec<Stretch>,
}

impl TableauRows {
    pub fn new(tableau: &TableauDraft) -> Self {
        let steps = tableau.steps();
        let mut all = Self {
            problem: tableau.problem.clone(),
            steps: steps.into(),
            rows: Vec::new(),
            parts: Vec::new(),
        };
        let mut branch: Vec<usize> = Vec::new();
        // Each with its step and its side, the length of what it shares, and the part that it starts below.
        let mut open = vec![(0, 0, 0, None)];
        let mut next = 1;
        while let Some((step, side, shared, above)) = open.pop() {
            branch.truncate(shared);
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
            while let Some(step) = steps.get(next) {
                next += 1;
                if step.branches.len() > 1 {
                    open.extend([1, 0].map(|side| (next - 1, side, branch.len(), Some(part))));
                } else {
                    all.add(next - 1, 0, &mut branch);
                }
                if step.branches.len() != 1 {
                    break;
                }
            }
            all.parts[part].rows.end = all.rows.len();
        }
        all
    }

    fn add(&mut self, step: usize, side: usize, branch: &mut Vec<usize>) {
        let TableauStep { cites, branches, .. } = &self.steps[step];
        let cites: Vec<_> = cites.iter().map(|number| branch[number - 1]).collect();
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

    pub fn is_open_end(&self, row: usize) -> bool {
        self.steps[self.rows[row].step].rule == TableauRule::Open
    }

    pub fn cited(&self, row: usize) -> Vec<Claim> {
        self.rows[row].cites.iter().filter_map(|&cited| self.rows[cited].claim).collect()
    }

    /// Its number, its line, and its rule with the lines that it cites.
    pub fn cells(&self, row: usize, notation: &Notation) -> [Line; 3] {
        let TableauRow { claim, number, step, cites, .. } = &self.rows[row];
        let mut numbers: Vec<_> = cites.iter().map(|&cited| self.rows[cited].number).collect();
        numbers.sort_unstable();
        let numbers = numbers.iter().map(usize::to_string).collect::<Vec<_>>().join(",");
        let cells = match claim {
            // The blanks leave room for a mark.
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

pub fn line(claim: Claim, notation: &Notation) -> Line {
    match claim {
        Claim::True(formula, world) => {
            notation.formula(formula).and(format!(", +{world}"), Tone::Text)
        }
        Claim::False(formula, world) => {
            notation.formula(formula).and(format!(", −{world}"), Tone::Text)
        }
        Claim::Frame(relation) => Line::text(relation.to_string()),
    }
}

pub fn label(rule: TableauRule, cited: &[Claim], problem: &Problem) -> String {
    match (rule, cited.first().and_then(|line| line.signed())) {
        (TableauRule::Connective, Some((formula, holds, _))) => {
            let sign = match problem.formulas()[formula] {
                _ if problem.has_classical_models()
                    && problem.formulas().negated(formula).is_some() =>
                {
                    "¬".into()
                }
                Formula::Implies(..) => "→".into(),
                Formula::And(..) => "∧".into(),
                Formula::Or(..) => "∨".into(),
                Formula::Fusion(..) => "∘".into(),
                _ => problem.formulas().brief(formula, Charset::Unicode, 3),
            };
            sign + if holds { "+" } else { "−" }
        }
        (TableauRule::Root, _) => "start".into(),
        _ => rule.name().into(),
    }
}
