//! Writes a λ-term as a Fitch proof, which uses a line again where it can.
//!
//! Each subterm becomes a line, after the lines of its own subterms. A subterm under a bound
//! variable becomes a subproof, with that variable as its hypothesis. For `λx. λy. y x`:
//!
//! ```text
//! 1  ┌ a              {1}    hyp        x
//! 2  │ ┌ a → b        {2}    hyp        y
//! 3  │ │ a            {1}    reit 1     x
//! 4  │ │ b            {1,2}  →E 2, 3    y x
//! 5  │ (a → b) → b    {1}    →I 2–4     λy. y x
//! 6  a → (a → b) → b  {}     →I 1–5     λx. λy. y x
//! ```
//!
//! A term's indices follow from its free variables, so they are known before it is derived. If a
//! line with that formula and those indices is *in reach*, in this subproof or one around it, that
//! line is used instead. Next, `detour.rs` is asked for a shorter way. At the end, the lines that
//! nothing cites are dropped.
//!
//! The same writer can finish a proof that a person has begun. It then builds on their lines.
//! Say that they have written lines 1 and 2 above, so that two subproofs are open. `find_subproofs`
//! matches the first with `λx` and the second with `λy`, by their hypotheses. The writer derives
//! `y x` in the inner one and closes it, and then `λy. y x` in the outer one. An open subproof that
//! matches no subterm is closed as it stands.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::detour::{Denial, denial, only_distributes, shortcut};
use super::fitch_builder::{FitchBuilder, LineNumber, OuterAtom, SubproofKey};
use super::term::{Term, TermId, TermShape, Terms, Variable};
use crate::kernel::{Audit, Cite, FitchLine, FitchProof, FitchRule, Indices, Rejection};
use crate::support::budget::Budget;
use crate::support::stack::grow;
use crate::syntax::{FormulaId, Problem};

/// A Fitch proof that the kernel has yet to see.
#[derive(Clone, Debug)]
pub struct UncheckedFitch {
    /// The problem, with the formulas of the lines in its arena.
    pub problem: Problem,
    pub lines: Vec<FitchLine>,
    /// For each line, its *origin*: the number of the derivation's step that it comes from.
    pub origins: Vec<usize>,
}

impl UncheckedFitch {
    pub fn new(terms: &Terms) -> Self {
        let mut writer = FitchWriter::new(terms);
        // No line is written yet, so every premise gets a new one, and no line has to be kept.
        let body = writer.premises(None);
        writer.conclude(body);
        Self::without_uncited(writer.out, 0)
    }

    pub fn check(self, budget: &Budget) -> Result<FitchProof, Rejection> {
        FitchProof::check(self.lines, &self.problem, budget)
    }

    /// Goes on from someone's own lines, which have to be right, until the term is derived inside
    /// just the outermost `depth` of their open subproofs. `audit` is what the kernel found when it
    /// checked those lines, and `given` are the lines of the term's hypotheses.
    ///
    /// Also returns the first line of a deeper subproof that is still open and that the term has no
    /// use for.
    pub fn after(
        terms: &Terms,
        lines: &[FitchLine],
        audit: &Audit,
        given: &[LineNumber],
        depth: usize,
    ) -> (Self, Option<usize>) {
        let mut writer = FitchWriter::new(terms);
        writer.out.replay(lines, audit);
        let body = writer.premises(Some(given.into()));
        // `audit.open` has the first line of each open subproof, the outermost first. These are the
        // ones that lie deeper than `depth`.
        let open = audit.open.get(depth..).unwrap_or_default();
        let bodies = writer.find_subproofs(body, open);
        // Close the open subproofs from the inside, and first finish those that are of use.
        for place in (0..open.len()).rev() {
            if let Some(&body) = bodies.get(place) {
                writer.conclude(body);
            }
            writer.out.close();
        }
        writer.conclude(body);
        // The matched subproofs are the outer ones, so the next one is the first without a use.
        let first_unused = open.get(bodies.len()).copied();
        (Self::without_uncited(writer.out, lines.len()), first_unused)
    }

    /// The lines that `needed_lines` keeps, renumbered.
    fn without_uncited(written: FitchBuilder, kept: usize) -> Self {
        let FitchBuilder { problem, lines, origins, .. } = written;
        let is_needed = needed_lines(&lines, kept);
        let mut proof = Self { problem, lines: Vec::new(), origins: Vec::new() };
        // This has the new number at the place of each old one. There is no line 0.
        let mut numbers = vec![0];
        for ((mut line, origin), is_needed) in lines.into_iter().zip(origins).zip(is_needed) {
            numbers.push(proof.lines.len() + 1);
            if is_needed {
                for cite in &mut line.cites {
                    *cite = cite.renumbered(|number| numbers[number]);
                }
                proof.lines.push(line);
                proof.origins.push(origin);
            }
        }
        proof
    }
}

/// For each line, whether it stays. The first `kept` lines, the premises and the last line do, and
/// so does whatever they rest on.
fn needed_lines(lines: &[FitchLine], kept: usize) -> Vec<bool> {
    let mut is_needed = vec![false; lines.len()];
    for (place, line) in lines.iter().enumerate().rev() {
        is_needed[place] |=
            place < kept || line.rule == FitchRule::Premise || place + 1 == lines.len();
        if !is_needed[place] {
            continue;
        }
        for &cite in &line.cites {
            // A single line counts as its own first and last. A subproof that takes a fusion apart
            // has a second hypothesis, which stays with the first.
            let (Cite::Line(first @ last) | Cite::Subproof(first, last)) = cite;
            is_needed[first - 1] = true;
            is_needed[last - 1] = true;
            // Lines are numbered from 1, so `lines[first]` is the line after `first`.
            if first < last && lines[first].rule == FitchRule::SecondHypothesis {
                is_needed[first] = true;
            }
        }
    }
    is_needed
}

/// What a variable stands for in the Fitch proof.
#[derive(Clone, Copy)]
enum VariableMeaning {
    /// It is the assumption on this line. The number is 0 until that is written.
    Line(LineNumber),
    /// It is a name for this term, and takes no line of its own.
    Term(TermId),
}

/// Walks a term and writes its lines.
struct FitchWriter<'a> {
    terms: &'a Terms,
    /// The free variables of each term.
    free: Vec<Vec<Variable>>,
    /// For each term, a shorter term for the same formula if `shortcut` finds one, or else the term
    /// itself.
    reduced: Vec<TermId>,
    /// What each variable stands for.
    meanings: Vec<VariableMeaning>,
    out: FitchBuilder,
}

impl<'a> FitchWriter<'a> {
    fn new(terms: &'a Terms) -> Self {
        let free = terms.free_variables();
        let mut reduced = Vec::<TermId>::with_capacity(terms.terms.len());
        let mut meanings = vec![VariableMeaning::Line(0); terms.variables.len()];
        for (id, term) in terms.terms.iter().enumerate() {
            let shorter = shortcut(terms, &term.shape, &reduced, &free)
                .filter(|&shorter| terms.terms[shorter].formula == term.formula);
            reduced.push(shorter.unwrap_or(TermId::new(id)));
            // A `let` with one name is a mere abbreviation. But !I looks at what a line depends on,
            // so a ! formula has to be a hypothesis of its own.
            if let TermShape::Let { names, of, .. } = &term.shape
                && let [name] = names[..]
                && !terms.problem.formulas()[terms.variables[name]].is_bang()
            {
                meanings[name] = VariableMeaning::Term(*of);
            }
        }
        Self { terms, free, reduced, meanings, out: FitchBuilder::new(terms.problem.clone()) }
    }

    /// Gives each premise a line, new or `written` already, and returns the term that is left to
    /// derive.
    ///
    /// A term for `A ⊢ B` has one of two forms. Either it has a free variable for A, and proves B.
    /// Or it proves the one implication `A → B`, and begins with a λ for A.
    fn premises(&mut self, mut written: Option<Vec<LineNumber>>) -> TermId {
        let terms = self.terms;
        let mut body = terms.root;
        for place in 0..terms.problem.sequent().hypotheses.len() {
            // `terms.given` counts the free variables, which are numbered first.
            let name = if place < terms.given {
                Variable::new(place)
            } else {
                // The term proves one implication, so the premise is its next bound variable. In E
                // a `let` for a lemma may stand before that variable, and is derived at that point.
                while let TermShape::Let { of, body: rest, .. } = terms.terms[body].shape {
                    if written.is_none() {
                        self.derive(of);
                    }
                    body = rest;
                }
                let TermShape::Lambda(bound, rest) = terms.terms[body].shape else {
                    return body;
                };
                body = rest;
                bound
            };
            let formula = terms.variables[name];
            let has_formula = |&number: &LineNumber| self.out.lines[number - 1].formula == formula;
            let line = if let Some(numbers) = &mut written
                && let Some(found) = numbers.iter().position(has_formula)
            {
                numbers.remove(found)
            } else {
                let origin_of_root = 0;
                self.out.write(formula, FitchRule::Premise, Vec::new(), origin_of_root)
            };
            self.meanings[name] = VariableMeaning::Line(line);
        }
        body
    }

    /// Matches as many of the `open` subproofs as it can, outermost first, with subterms that bind
    /// the same hypotheses. Returns the term that each of those has to end in.
    fn find_subproofs(&mut self, term: TermId, open: &[LineNumber]) -> Vec<TermId> {
        let Some((&first, inner)) = open.split_first() else { return Vec::new() };
        let terms = self.terms;
        let assumed = self.out.assumed_at(first);
        // The search goes breadth first through the subterms that need no subproof of their own,
        // and keeps the match that accounts for the most open subproofs.
        let mut best = Vec::new();
        let mut pending = VecDeque::from([term]);
        while let Some(term) = pending.pop_front() {
            for (names, body) in terms.terms[term].shape.subterms() {
                let needs_no_subproof = names
                    .iter()
                    .all(|&name| matches!(self.meanings[name], VariableMeaning::Term(_)));
                if needs_no_subproof {
                    pending.push_back(body);
                } else if self.types(names) == assumed {
                    // This is harmless if the match loses. The names occur only in this subterm,
                    // and get their lines anew when a subproof is written for it.
                    for (&name, number) in names.iter().zip(first..) {
                        self.meanings[name] = VariableMeaning::Line(number);
                    }
                    // If an earlier subproof serves for this subterm, it needs no second.
                    let is_done = self.closed(names, body).is_some();
                    let found = [vec![body], grow(|| self.find_subproofs(body, inner))].concat();
                    if found.len() > best.len() && !is_done {
                        best = found;
                    }
                }
            }
        }
        best
    }

    /// Derives a term in the current subproof, and returns its line.
    fn derive(&mut self, term: TermId) -> LineNumber {
        let Term { ref shape, formula, origin } = self.terms.terms[term];
        // A line in reach is used if there is one. E forbids reiterating an outer line that is no
        // implication, so such a formula is derived anew, unless it is a variable, which cannot be.
        let outer_atom = match shape {
            TermShape::Variable(_) => OuterAtom::Reiterate,
            _ => OuterAtom::Skip,
        };
        let indices = self.indices_of(term, &[]);
        if let Some(line) = self.out.recall(formula, indices, outer_atom, origin) {
            return line;
        }
        // A shorter way would waste a subproof that is written already.
        if !self.is_begun(shape)
            && let Some(line) = grow(|| self.by_shorter_way(term))
        {
            return line;
        }
        match *shape {
            // A variable is a name for a term, which is derived here, or for an assumption's line.
            TermShape::Variable(name) => match self.meanings[name] {
                VariableMeaning::Term(value) => grow(|| self.derive(value)),
                VariableMeaning::Line(line) => {
                    self.out.infer(formula, FitchRule::Reiteration, line, origin)
                }
            },
            // A `let` with one name derives its value first. If the name only stands for that term,
            // the body finds the line again when it needs it.
            TermShape::Let { ref names, of, body } if names.len() == 1 => {
                let value = grow(|| self.derive(of));
                if let VariableMeaning::Term(_) = self.meanings[names[0]] {
                    return grow(|| self.derive(body));
                }
                // The name has to be a hypothesis, so this is written as `(λname. body) of`.
                // `grow` here opens the arena, so that a formula can be added to it.
                let implication =
                    self.out.problem.grow().implies(self.terms.variables[names[0]], formula);
                let subproof = self.subproof(names, body, origin);
                // These are the indices of the subproof's last line, without that of its
                // hypothesis.
                let indices = self.out.handed_on(subproof);
                let known = self.out.recall(implication, indices, OuterAtom::Skip, origin);
                let major = known.unwrap_or_else(|| {
                    self.out.write(implication, FitchRule::ImpliesIntro, vec![subproof], origin)
                });
                let cites = vec![Cite::Line(major), Cite::Line(value)];
                self.out.write(formula, FitchRule::ImpliesElim, cites, origin)
            }
            _ => {
                // Any other term is one rule. It cites a line for each subterm, or a subproof where
                // the term binds variables in it.
                let mut cites = Vec::new();
                for (names, subterm) in shape.subterms() {
                    cites.push(if names.is_empty() {
                        Cite::Line(grow(|| self.derive(subterm)))
                    } else {
                        self.subproof(names, subterm, origin)
                    });
                }
                self.out.write(formula, self.rule(shape), cites, origin)
            }
        }
    }

    /// Derives a term by a way that `detour.rs` knows, if there is one.
    fn by_shorter_way(&mut self, term: TermId) -> Option<LineNumber> {
        let Term { ref shape, formula, origin } = self.terms.terms[term];
        if let Some(source) = only_distributes(self.terms, term, &self.free) {
            let cited = self.derive(source);
            return Some(self.out.infer(formula, FitchRule::Distribution, cited, origin));
        }
        if self.reduced[term] != term {
            return Some(self.derive(self.reduced[term]));
        }
        match *shape {
            TermShape::Lambda(name, body) => self.deny(name, body, origin),
            TermShape::Reductio(name, body) => {
                // Read as an abstraction, a reductio for A proves ¬¬A.
                let abstraction = TermShape::Lambda(name, body);
                let twice_negated =
                    match shortcut(self.terms, &abstraction, &self.reduced, &self.free) {
                        Some(shorter) => self.derive(shorter),
                        None => self.deny(name, body, origin)?,
                    };
                Some(self.out.infer(formula, FitchRule::DoubleNegation, twice_negated, origin))
            }
            _ => None,
        }
    }

    /// Derives the negation `λname. body` by double negation, modus tollens or `¬I`, if one of
    /// those saves the subproof.
    fn deny(&mut self, name: Variable, body: TermId, origin: usize) -> Option<LineNumber> {
        // The rule cites the line of the term `first`, and of `second` if there is one.
        let Denial { rule, first, second } =
            denial(self.terms, name, body, &self.reduced, &self.free)?;
        let mut cites = vec![Cite::Line(self.derive(first))];
        if let Some(second) = second {
            let mut line = self.derive(second);
            let mut formulas = self.out.problem.grow();
            let consequent = formulas[self.terms.terms[first].formula].parts().last()?;
            let needed = formulas.negate(consequent);
            // With `A → ¬B`, modus tollens takes `¬¬B` and not `B`.
            if self.terms.terms[second].formula != needed {
                line = self.out.infer(needed, FitchRule::DoubleNegation, line, origin);
            }
            cites.push(Cite::Line(line));
        }
        let formula = self.out.problem.grow().negate(self.terms.variables[name]);
        Some(self.out.write(formula, rule, cites, origin))
    }

    /// The Fitch rule that a term stands for.
    fn rule(&self, shape: &TermShape) -> FitchRule {
        match *shape {
            TermShape::Variable(_) => FitchRule::Reiteration,
            TermShape::Lambda(..) => FitchRule::ImpliesIntro,
            TermShape::Apply(..) => FitchRule::ImpliesElim,
            TermShape::Pair(..) => FitchRule::FusionIntro,
            TermShape::Unit => FitchRule::TruthIntro,
            TermShape::Let { .. } => FitchRule::FusionElim,
            TermShape::Discard(of, _)
                if self.terms.problem.formulas()[self.terms.terms[of].formula].is_bang() =>
            {
                FitchRule::BangWeaken
            }
            TermShape::Discard(..) => FitchRule::TruthElim,
            TermShape::Promote(_) => FitchRule::BangIntro,
            TermShape::Derelict(_) => FitchRule::BangElim,
            TermShape::Reductio(..) => FitchRule::Reductio,
            TermShape::Both(..) => FitchRule::AndIntro,
            TermShape::Project(..) => FitchRule::AndElim,
            TermShape::Inject(..) => FitchRule::OrIntro,
            TermShape::Cases { .. } => FitchRule::OrElim,
            TermShape::Distribute(_) => FitchRule::Distribution,
            TermShape::Absorb(_) => FitchRule::TopIntro,
            TermShape::Abort(_) => FitchRule::ZeroElim,
            TermShape::Hole(_) => FitchRule::Open,
        }
    }

    /// Derives a term so that it is the last line.
    fn conclude(&mut self, term: TermId) {
        let line = grow(|| self.derive(term));
        let Term { formula, origin, .. } = self.terms.terms[term];
        if line != self.out.lines.len() {
            self.out.infer(formula, FitchRule::Repetition, line, origin);
        }
    }

    /// A closed subproof that assumes the `names` and ends in `body`. It is written unless one is
    /// in reach.
    fn subproof(&mut self, names: &[Variable], body: TermId, origin: usize) -> Cite {
        if let Some(subproof) = self.closed(names, body) {
            return subproof;
        }
        for (&name, rule) in names.iter().zip([FitchRule::Hypothesis, FitchRule::SecondHypothesis])
        {
            let line = self.out.write(self.terms.variables[name], rule, Vec::new(), origin);
            self.meanings[name] = VariableMeaning::Line(line);
        }
        self.conclude(body);
        self.out.close()
    }

    /// Whether the lines so far already have a subproof that the term asks for.
    fn is_begun(&self, shape: &TermShape) -> bool {
        shape
            .subterms()
            .into_iter()
            .any(|(names, body)| !names.is_empty() && self.closed(names, body).is_some())
    }

    /// A subproof in reach that is as good as one that assumes the `names` and ends in `body`.
    fn closed(&self, names: &[Variable], body: TermId) -> Option<Cite> {
        self.out.closed(&SubproofKey {
            hypotheses: self.types(names),
            conclusion: self.terms.terms[body].formula,
            indices: self.indices_of(body, names),
        })
    }

    /// The indices that a term will have, without those of the `bound` variables.
    fn indices_of(&self, term: TermId, bound: &[Variable]) -> Indices {
        let mut indices = Indices::new();
        let mut seen = FxHashSet::default();
        let mut pending = self.free[term].clone();
        while let Some(name) = pending.pop() {
            if bound.contains(&name) || !seen.insert(name) {
                continue;
            }
            match self.meanings[name] {
                VariableMeaning::Line(line) => {
                    indices.extend(self.out.indices(line).into_iter().flatten())
                }
                VariableMeaning::Term(value) => pending.extend(&self.free[value]),
            }
        }
        indices.sort_unstable();
        indices.dedup();
        indices
    }

    /// The formulas that these variables stand for.
    fn types(&self, names: &[Variable]) -> Vec<FormulaId> {
        names.iter().map(|&name| self.terms.variables[name]).collect()
    }
}
