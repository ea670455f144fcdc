//! Goes through the lines of a Fitch proof: what each may cite, its indices, and what is wrong with it.

use super::rules::{Cited, FitchInference};
use crate::kernel::{Cite, FitchLine, FitchRule, Flaw, Indices, indices_text};
use crate::support::budget::{Budget, Meter, Stop};
use crate::syntax::{Charset, Formula, FormulaId, Problem, Restriction};

/// A wrong line gets the indices that it would have if it were right, so that one slip is marked only once.
#[derive(Clone, Debug, Default)]
pub struct Audit {
    pub indices: Vec<Indices>,
    pub flaws: Vec<Option<String>>,
    /// Which lines rest on an open one that does not say what it will use. No proof has such a line.
    pub pending: Vec<bool>,
    /// The first lines of the subproofs that are open after the last line, outermost first, by number.
    pub open: Vec<usize>,
    /// For each line, the first line of the innermost subproof that it lies in, or 0.
    homes: Vec<usize>,
    /// For each line that starts a closed subproof, the last line of that; for the others 0.
    ends: Vec<usize>,
    /// For each line, how many subproofs and premises it comes under.
    levels: Vec<usize>,
    /// The formula of each index, from 1.
    assumed: Vec<FormulaId>,
    premises: usize,
}

impl Audit {
    /// The problem gives the arena, the logic and the negation.
    pub fn new(lines: &[FitchLine], problem: &Problem, budget: &Budget) -> Result<Self, Stop> {
        let mut audit = Self::default();
        let mut meter = Meter::new(budget);
        let mut bytes = 0;
        // For each index, the last line that has taken it on.
        let mut taken_by = vec![usize::MAX; lines.len() + 1];
        for (place, line) in lines.iter().enumerate() {
            let placed = audit.place(line, &lines[..place]);
            let mut cited = Vec::with_capacity(line.cites.len());
            let mut reached = Ok(());
            for &cite in &line.cites {
                match audit.resolve(cite, &lines[..=place], problem) {
                    Ok(found) => cited.push(found),
                    Err(flaw) => reached = reached.and(Err(flaw)),
                }
                meter.spend(16)?;
            }
            let mut indices = Indices::new();
            for found in &cited {
                meter.spend(found.indices.len())?;
                for index in found.remaining() {
                    if taken_by[index] != place {
                        taken_by[index] = place;
                        indices.push(index);
                    }
                }
            }
            if line.rule.is_assumption() {
                indices.push(audit.assumed.len());
            }
            indices.sort();
            indices.shrink_to_fit();
            let is_goal =
                line.rule == FitchRule::Open && line.cites.is_empty() && line.written.is_none();
            let is_pending = is_goal || cited.iter().any(|found| found.is_pending);
            let inference =
                FitchInference { problem, line, cited: &cited, assumed: &audit.assumed };
            let flaw = placed
                .and(reached)
                .and_then(|()| inference.check())
                .and_then(|()| if is_pending { Ok(()) } else { agree(line, &indices) })
                .err();
            // The allocator takes up to an eighth more than it is asked for.
            bytes +=
                512 + size_of_val(&indices[..]) * 9 / 8 + flaw.as_ref().map_or(0, String::capacity);
            if place % 64 == 63 || indices.len() > 64 {
                budget.afford(bytes)?;
            }
            audit.indices.push(indices);
            audit.flaws.push(flaw);
            audit.pending.push(is_pending);
        }
        Ok(audit)
    }

    /// For so many lines whose check was stopped: none of them passes.
    pub fn unchecked(lines: usize, stop: Stop) -> Self {
        let flaws = vec![Some(format!("it was not checked, since {stop}")); lines];
        Self {
            indices: vec![Indices::new(); lines],
            flaws,
            pending: vec![false; lines],
            ..Self::default()
        }
    }

    pub fn first_flaw(&self) -> Option<Flaw> {
        let place = self.flaws.iter().position(Option::is_some)?;
        Some(Flaw { line: Some(place + 1), cause: self.flaws[place].clone()? })
    }

    /// Whether a line after the last could cite this one, if it stayed in all the open subproofs.
    pub fn is_in_reach(&self, number: usize) -> bool {
        self.is_open(self.homes[number - 1])
    }

    /// The last line of the closed subproof that starts at this line.
    pub fn end_of(&self, first: usize) -> Option<usize> {
        Some(self.ends[first - 1]).filter(|&last| last > 0)
    }

    fn is_open(&self, subproof: usize) -> bool {
        subproof == 0 || self.open.binary_search(&subproof).is_ok()
    }

    /// Closes the subproofs that the line has left, and opens the one that it starts.
    fn place(&mut self, line: &FitchLine, earlier: &[FitchLine]) -> Result<(), String> {
        let number = earlier.len() + 1;
        let opens = line.rule == FitchRule::Hypothesis;
        let kept = line.depth.saturating_sub(usize::from(opens));
        let too_deep = kept > self.open.len();
        for first in self.open.split_off(kept.min(self.open.len())) {
            self.ends[first - 1] = number - 1;
        }
        if opens {
            self.open.push(number);
        }
        if line.rule.is_assumption() {
            self.assumed.push(line.formula);
        }
        self.premises += usize::from(line.rule == FitchRule::Premise);
        self.homes.push(self.open.last().copied().unwrap_or(0));
        self.ends.push(0);
        self.levels.push(self.open.len() + self.premises);

        let follows_first = earlier
            .last()
            .is_some_and(|last| last.rule == FitchRule::Hypothesis && last.depth == line.depth);
        if too_deep {
            Err("it has more bars than there are open subproofs; only hyp opens one".into())
        } else if opens && line.depth == 0 {
            Err("a hypothesis opens a subproof, so it needs a bar; what is given is a premise"
                .into())
        } else if line.rule == FitchRule::Premise && line.depth > 0 {
            Err("a premise stands outside every subproof".into())
        } else if line.rule == FitchRule::SecondHypothesis && !follows_first {
            Err("a second hypothesis comes right after the first".into())
        } else {
            Ok(())
        }
    }

    /// What the last of the lines gets by a citation.
    fn resolve(
        &self,
        cite: Cite,
        lines: &[FitchLine],
        problem: &Problem,
    ) -> Result<Cited<'_>, String> {
        let (Cite::Line(first @ last) | Cite::Subproof(first, last)) = cite;
        if first == 0 || first > last || last >= lines.len() {
            return Err(format!("it cites {cite}, which does not come before it"));
        }
        let formula = lines[last - 1].formula;
        let mut cited = Cited {
            number: last,
            formula,
            indices: self.indices[last - 1][..].into(),
            is_pending: self.pending[last - 1],
            ends_in_clash: false,
            hypotheses: Vec::new(),
        };
        match cite {
            Cite::Line(_) => {
                if !self.is_in_reach(last) {
                    return Err(format!("line {last} lies in a subproof that is closed"));
                }
                let is_outside = self.levels[last - 1] < self.levels[lines.len() - 1];
                let strict = problem.restriction() == Some(Restriction::Necessity);
                if strict && is_outside && !problem.formulas()[formula].is_implication() {
                    let atom = problem.formulas().brief(formula, Charset::Unicode, 40);
                    return Err(format!(
                        "it brings the atom {atom} of line {last} into a subproof, and E lets only implications in"
                    ));
                }
            }
            Cite::Subproof(..) => {
                self.check_subproof(first, last, lines)?;
                cited.ends_in_clash = [FitchRule::NegationIntro, FitchRule::Reductio]
                    .contains(&lines[lines.len() - 1].rule)
                    && first < last
                    && self.homes[last - 2] == first
                    && problem.formulas()[formula] != Formula::Falsity
                    && problem.formulas().contradict(lines[last - 2].formula, formula);
                if cited.ends_in_clash {
                    let indices = cited.indices.to_mut();
                    indices.extend(&self.indices[last - 2]);
                    indices.sort_unstable();
                    indices.dedup();
                    cited.is_pending |= self.pending[last - 2];
                }
                let second = lines[first].rule == FitchRule::SecondHypothesis;
                for number in first..=first + usize::from(second) {
                    let own = self.indices[number - 1].last().copied().unwrap_or(0);
                    cited.hypotheses.push((lines[number - 1].formula, own));
                }
            }
        }
        Ok(cited)
    }

    fn check_subproof(&self, first: usize, last: usize, lines: &[FitchLine]) -> Result<(), String> {
        if lines[first - 1].rule != FitchRule::Hypothesis {
            return Err(format!("no subproof starts at line {first}"));
        }
        let Some(end) = self.end_of(first) else {
            return Err(format!(
                "the subproof from line {first} is still open; a line that discharges it stands outside it"
            ));
        };
        let outer = lines[first - 1].depth.saturating_sub(1);
        if end != last {
            Err(format!("the subproof from line {first} ends at line {end}, not at {last}"))
        } else if self.homes[last - 1] != first {
            Err(format!("the subproof from line {first} ends inside another one"))
        } else if outer > 0 && self.open.get(outer - 1).is_none_or(|&around| around > first) {
            Err(format!("the subproof {first}–{last} lies in a subproof that is closed"))
        } else {
            Ok(())
        }
    }
}

fn agree(line: &FitchLine, indices: &Indices) -> Result<(), String> {
    match line.written.as_ref().filter(|&written| written != indices) {
        Some(written) => {
            Err(format!("its indices are {}, not {}", indices_text(indices), indices_text(written)))
        }
        None => Ok(()),
    }
}
