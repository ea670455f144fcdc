//! Natural deduction in Fitch's style, with Anderson and Belnap's dependence indices.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::ground::Ground;
use super::listing::{Entry, Listing};
use super::term::{Shape, Term, TermId, Terms, Variable};
use crate::stack::grow;
use crate::syntax::{FormulaId, Problem};

impl Listing {
    pub fn fitch(problem: &Problem, terms: &Terms) -> Self {
        let listing = Self { problem: problem.clone(), entries: Vec::new() };
        let lines = vec![0; terms.variables.len()];
        let mut writer = Writer { terms, listing, lines, copies: vec![FxHashMap::default()], hypotheses: 0 };
        for name in (0..problem.sequent.hypotheses.len()).map(Variable::new) {
            writer.suppose(name, Ground::Premise, 0);
        }
        writer.conclude(terms.root);
        writer.listing
    }
}

/// Lines are numbered from 1.
type Number = usize;

struct Writer<'a> {
    terms: &'a Terms,
    listing: Listing,
    /// The line that each variable stands for.
    lines: Vec<Number>,
    /// For each open subproof, the outer lines that it has reiterated.
    copies: Vec<FxHashMap<Number, Number>>,
    hypotheses: usize,
}

impl Writer<'_> {
    /// Derives a term in the current subproof.
    fn derive(&mut self, term: TermId) -> Number {
        grow(|| {
            let Term { ref shape, formula, origin } = self.terms.terms[term];
            let (ground, from): (_, Vec<Number>) = match *shape {
                Shape::Variable(name) => return self.reiterate(self.lines[name], origin),
                Shape::Lambda(name, body) => {
                    return self.discharge(Ground::ImpliesIntro, None, &[name], body, formula, origin);
                }
                Shape::Reductio(name, body) => {
                    return self.discharge(Ground::Reductio, None, &[name], body, formula, origin);
                }
                Shape::Let { ref names, of, body } => {
                    let (value, kind) = (self.derive(of), self.terms.terms[of].formula);
                    if names.len() == 2 {
                        return self.discharge(Ground::FusionElim, Some(value), names, body, formula, origin);
                    }
                    // !I looks at what a line depends on, so a ! formula has to be a hypothesis of its own.
                    if !self.listing.problem.formulas[kind].is_bang() {
                        self.lines[names[0]] = value;
                        return self.derive(body);
                    }
                    let lemma = Arc::make_mut(&mut self.listing.problem.formulas).implies(kind, formula);
                    (
                        Ground::ImpliesElim,
                        vec![self.discharge(Ground::ImpliesIntro, None, names, body, lemma, origin), value],
                    )
                }
                Shape::Apply(function, argument) => {
                    (Ground::ImpliesElim, vec![self.derive(function), self.derive(argument)])
                }
                Shape::Pair(left, right) => {
                    (Ground::FusionIntro, vec![self.derive(left), self.derive(right)])
                }
                Shape::Discard(of, body) => {
                    let is_bang = self.listing.problem.formulas[self.terms.terms[of].formula].is_bang();
                    (
                        if is_bang { Ground::BangWeaken } else { Ground::TruthElim },
                        vec![self.derive(of), self.derive(body)],
                    )
                }
                Shape::Promote(body) => (Ground::BangIntro, vec![self.derive(body)]),
                Shape::Derelict(of) => (Ground::BangElim, vec![self.derive(of)]),
                Shape::Unit => (Ground::TruthIntro, Vec::new()),
                Shape::Hole(ref unused) => {
                    (Ground::Open, unused.iter().map(|&term| self.derive(term)).collect())
                }
            };
            let cited: Vec<_> = from.iter().map(Number::to_string).collect();
            self.write(formula, self.indices(&from), ground, cited.join(", "), origin)
        })
    }

    /// Derives a term so that it is the last line.
    fn conclude(&mut self, term: TermId) -> Number {
        let line = self.derive(term);
        if line == self.listing.entries.len() {
            line
        } else {
            self.copy(line, Ground::Repetition, self.terms.terms[term].origin)
        }
    }

    /// A subproof, and the line that discharges its hypotheses.
    fn discharge(
        &mut self,
        ground: Ground,
        major: Option<Number>,
        names: &[Variable],
        body: TermId,
        formula: FormulaId,
        origin: usize,
    ) -> Number {
        let first = self.listing.entries.len() + 1;
        self.copies.push(FxHashMap::default());
        let discharged: Vec<_> =
            names.iter().map(|&name| self.suppose(name, Ground::Hypothesis, origin)).collect();
        self.listing.entries[first - 1].opens_subproof = true;
        let last = self.conclude(body);
        self.copies.pop();
        let mut indices = self.indices(&[Vec::from_iter(major), vec![last]].concat());
        indices.retain(|index| !discharged.contains(index));
        let major = major.map_or(String::new(), |line| format!("{line}, "));
        self.write(formula, indices, ground, format!("{major}{first}–{last}"), origin)
    }

    /// Returns the hypothesis's index.
    fn suppose(&mut self, name: Variable, ground: Ground, origin: usize) -> usize {
        self.hypotheses += 1;
        self.lines[name] =
            self.write(self.terms.variables[name], vec![self.hypotheses], ground, String::new(), origin);
        self.hypotheses
    }

    fn reiterate(&mut self, line: Number, origin: usize) -> Number {
        let depth = self.copies.len() - 1;
        if self.listing.entries[line - 1].depth == depth {
            return line;
        }
        let copy = self.copies[depth]
            .get(&line)
            .copied()
            .unwrap_or_else(|| self.copy(line, Ground::Reiteration, origin));
        self.copies[depth].insert(line, copy);
        copy
    }

    fn copy(&mut self, line: Number, ground: Ground, origin: usize) -> Number {
        self.write(
            self.listing.entries[line - 1].formula,
            self.indices(&[line]),
            ground,
            line.to_string(),
            origin,
        )
    }

    fn indices(&self, lines: &[Number]) -> Vec<usize> {
        let all = lines.iter().flat_map(|&line| self.listing.entries[line - 1].indices.iter().flatten());
        let mut indices: Vec<_> = all.copied().collect();
        indices.sort();
        indices.dedup();
        indices
    }

    fn write(
        &mut self,
        formula: FormulaId,
        indices: Vec<usize>,
        ground: Ground,
        cited: String,
        origin: usize,
    ) -> Number {
        let (depth, indices) = (self.copies.len() - 1, Some(indices));
        self.listing.entries.push(Entry {
            formula,
            depth,
            opens_subproof: false,
            indices,
            ground,
            cited,
            origin,
        });
        self.listing.entries.len()
    }
}
