//! Keeps the lines of a Fitch proof while it is written, and knows which of them can be cited.
//!
//! Assumptions are numbered from 1, and a line's *indices* are the numbers of those that it depends
//! on. Two lines with the same formula and indices are interchangeable, and so are two subproofs
//! with the same `SubproofKey`. That is how `fitch.rs` avoids deriving anything twice. For example,
//! if `b {1,2}` stands in an outer subproof, to `recall` it costs one reiteration.

use rustc_hash::FxHashMap;

use crate::kernel::{Audit, Cite, FitchLine, FitchRule, Indices};
use crate::syntax::{FormulaId, Problem, Restriction};

/// The number of a line, from 1.
pub type LineNumber = usize;

/// All that matters about a closed subproof to a line that cites it.
#[derive(PartialEq, Eq, Hash)]
pub struct SubproofKey {
    pub hypotheses: Vec<FormulaId>,
    pub conclusion: FormulaId,
    /// The indices of its last line, without those of its hypotheses.
    pub indices: Indices,
}

/// What to do in E with a line from further out that is no implication. E forbids its reiteration.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OuterAtom {
    /// Pass it over, so that the formula is derived anew.
    Skip,
    /// Reiterate it all the same, since a hypothesis cannot be had in any other way.
    Reiterate,
}

/// What one open subproof holds that can be cited. In E, each premise starts such a scope as well.
#[derive(Default)]
struct CitableScope {
    first: LineNumber,
    lines: FxHashMap<(FormulaId, Indices), LineNumber>,
    subproofs: FxHashMap<SubproofKey, Cite>,
}

/// A Fitch proof that grows at its end.
pub struct FitchBuilder {
    /// The problem, with the formulas of the lines in its arena.
    pub problem: Problem,
    pub lines: Vec<FitchLine>,
    /// For each line, its *origin*: the number of the derivation's step that it comes from.
    pub origins: Vec<usize>,
    /// The indices of each line.
    indices: Vec<Indices>,
    /// The open scopes, the outermost first.
    scopes: Vec<CitableScope>,
    /// How many subproofs are open.
    depth: usize,
    /// How many assumptions have been made.
    assumptions: usize,
}

impl FitchBuilder {
    pub fn new(problem: Problem) -> Self {
        Self {
            problem,
            lines: Vec::new(),
            origins: Vec::new(),
            indices: Vec::new(),
            scopes: vec![CitableScope::default()],
            depth: 0,
            assumptions: 0,
        }
    }

    /// Takes over lines that are written already. The subproofs around the last one stay open.
    pub fn replay(&mut self, lines: &[FitchLine], audit: &Audit) {
        for (line, indices) in lines.iter().zip(&audit.indices) {
            while self.depth > line.level() {
                self.close();
            }
            self.record(line.clone(), indices.clone(), 0);
        }
    }

    /// Adds a line with the indices of all that it cites. A hypothesis opens a subproof.
    pub fn write(
        &mut self,
        formula: FormulaId,
        rule: FitchRule,
        cites: Vec<Cite>,
        origin: usize,
    ) -> LineNumber {
        let mut indices: Indices = cites.iter().flat_map(|&cite| self.handed_on(cite)).collect();
        indices.sort_unstable();
        indices.dedup();
        if rule.is_assumption() {
            indices.push(self.assumptions + 1);
        }
        self.record(FitchLine { depth: 0, formula, rule, cites, written: None }, indices, origin)
    }

    /// Adds a line that cites just one other.
    pub fn infer(
        &mut self,
        formula: FormulaId,
        rule: FitchRule,
        cited: LineNumber,
        origin: usize,
    ) -> LineNumber {
        self.write(formula, rule, vec![Cite::Line(cited)], origin)
    }

    /// Adds a line whose indices are known, and sets its depth.
    fn record(&mut self, line: FitchLine, indices: Indices, origin: usize) -> LineNumber {
        let FitchLine { formula, rule, .. } = line;
        let number = self.lines.len() + 1;
        if rule.is_assumption() {
            self.assumptions += 1;
        }
        if rule == FitchRule::Hypothesis {
            self.depth += 1;
        }
        if rule == FitchRule::Hypothesis || (rule == FitchRule::Premise && self.is_in_e()) {
            self.scopes.push(CitableScope { first: number, ..CitableScope::default() });
        }
        // An open goal proves nothing, so it is never recalled.
        if rule != FitchRule::Open
            && let Some(scope) = self.scopes.last_mut()
        {
            scope.lines.insert((formula, indices.clone()), number);
        }
        self.lines.push(FitchLine { depth: self.depth, ..line });
        self.origins.push(origin);
        self.indices.push(indices);
        number
    }

    /// Closes the innermost subproof, and returns the way to cite it.
    pub fn close(&mut self) -> Cite {
        let first = self.scopes.pop().map_or(1, |scope| scope.first);
        let last = self.lines.len();
        let subproof = Cite::Subproof(first, last);
        let key = SubproofKey {
            hypotheses: self.assumed_at(first),
            conclusion: self.lines[last - 1].formula,
            indices: self.handed_on(subproof),
        };
        // The subproof is worth citing again only if its last line is not inside a deeper subproof,
        // and has the index of each of its hypotheses.
        let is_usable = self.lines[last - 1].depth == self.depth
            && key.indices.len() + key.hypotheses.len() == self.indices[last - 1].len();
        self.depth -= 1;
        if is_usable && let Some(scope) = self.scopes.last_mut() {
            scope.subproofs.insert(key, subproof);
        }
        subproof
    }

    /// A line in the current subproof with this formula and these indices, if one is in reach. It
    /// is reiterated if it stands further out.
    pub fn recall(
        &mut self,
        formula: FormulaId,
        indices: Indices,
        outer_atom: OuterAtom,
        origin: usize,
    ) -> Option<LineNumber> {
        let key = (formula, indices);
        let mut innermost_first = self.scopes.iter().rev().enumerate();
        let (scopes_out, &line) = innermost_first
            .find_map(|(scopes_out, scope)| Some((scopes_out, scope.lines.get(&key)?)))?;
        let is_forbidden =
            scopes_out > 0 && self.is_in_e() && !self.problem.formulas()[formula].is_implication();
        if is_forbidden && outer_atom == OuterAtom::Skip {
            return None;
        }
        if self.lines[line - 1].depth == self.depth {
            return Some(line);
        }
        Some(self.infer(formula, FitchRule::Reiteration, line, origin))
    }

    /// A closed subproof with this key, if one is in reach.
    pub fn closed(&self, key: &SubproofKey) -> Option<Cite> {
        self.scopes.iter().rev().find_map(|scope| scope.subproofs.get(key)).copied()
    }

    /// The indices that a citation hands on. A subproof keeps back those of its own hypotheses.
    pub fn handed_on(&self, cite: Cite) -> Indices {
        let (Cite::Line(last) | Cite::Subproof(_, last)) = cite;
        let mut indices = self.indices[last - 1].clone();
        if let Cite::Subproof(first, _) = cite {
            // A hypothesis has just its own index, and all that were assumed outside are lower.
            indices.retain(|&index| index < self.indices[first - 1][0]);
        }
        indices
    }

    /// The indices of a line, or `None` if there is no such line.
    pub fn indices(&self, line: LineNumber) -> Option<&Indices> {
        self.indices.get(line.checked_sub(1)?)
    }

    /// The one or two hypotheses of the subproof that starts at a line.
    pub fn assumed_at(&self, first: LineNumber) -> Vec<FormulaId> {
        let mut assumed = vec![self.lines[first - 1].formula];
        if let Some(next) = self.lines.get(first)
            && next.rule == FitchRule::SecondHypothesis
        {
            assumed.push(next.formula);
        }
        assumed
    }

    fn is_in_e(&self) -> bool {
        self.problem.restriction() == Some(Restriction::Necessity)
    }
}
