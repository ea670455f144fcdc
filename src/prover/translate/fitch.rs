//! Writes a λ-term as a Fitch proof with no detours: nothing is derived that some line in reach already says.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::detour::{Denial, denial, only_distributes, shortcut};
use super::term::{Term, TermId, TermShape, Terms, Variable};
use crate::kernel::{Audit, Cite, FitchLine, FitchProof, FitchRule, Indices, Rejection};
use crate::support::budget::Budget;
use crate::support::stack::grow;
use crate::syntax::{FormulaId, Problem, Restriction};

/// Lines that the kernel has yet to see.
#[derive(Clone, Debug)]
pub struct UncheckedFitch {
    pub problem: Problem,
    pub lines: Vec<FitchLine>,
    /// For each line, the step that it comes from.
    pub origins: Vec<usize>,
}

impl UncheckedFitch {
    pub fn new(terms: &Terms) -> Self {
        let mut writer = Writer::new(terms);
        let body = writer.premises(None);
        writer.conclude(body);
        writer.finish(0)
    }

    pub fn check(self, budget: &Budget) -> Result<FitchProof, Rejection> {
        FitchProof::check(self.lines, &self.problem, budget)
    }

    /// Goes on from someone's own lines, which have to be right, until the term is derived at this depth. `given` are
    /// the lines of the term's hypotheses. Also returns the first line of a deeper subproof that is still open and
    /// that the term has no use for.
    pub fn after(
        terms: &Terms,
        lines: &[FitchLine],
        audit: &Audit,
        given: &[Number],
        depth: usize,
    ) -> (Self, Option<usize>) {
        let mut writer = Writer::new(terms);
        writer.replay(lines, audit);
        let body = writer.premises(Some(given.into()));
        let open = audit.open.get(depth..).unwrap_or_default();
        let bodies = writer.find_subproofs(body, open);
        for place in (0..open.len()).rev() {
            if let Some(&body) = bodies.get(place) {
                writer.conclude(body);
            }
            writer.close();
        }
        writer.conclude(body);
        (writer.finish(lines.len()), open.get(bodies.len()).copied())
    }
}

/// Lines are numbered from 1.
type Number = usize;

#[derive(Clone, Copy)]
enum Meaning {
    Line(Number),
    /// A name for a term, which takes no line of its own.
    Term(TermId),
}

/// What can be cited inside one subproof. In E, each premise starts a scope of its own as well.
#[derive(Default)]
struct Scope {
    first: Number,
    lines: FxHashMap<(FormulaId, Indices), Number>,
    /// Closed subproofs, by their hypotheses, their last formula and the indices that remain.
    subproofs: FxHashMap<(Vec<FormulaId>, FormulaId, Indices), Cite>,
}

struct Writer<'a> {
    terms: &'a Terms,
    free: Vec<Vec<Variable>>,
    /// For each term, itself, or its `shortcut`.
    reduced: Vec<TermId>,
    meanings: Vec<Meaning>,
    out: UncheckedFitch,
    indices: Vec<Indices>,
    scopes: Vec<Scope>,
    depth: usize,
    hypotheses: usize,
}

impl<'a> Writer<'a> {
    fn new(terms: &'a Terms) -> Self {
        let free = terms.free_variables();
        let mut reduced = Vec::<TermId>::with_capacity(terms.terms.len());
        let mut meanings = vec![Meaning::Line(0); terms.variables.len()];
        for (id, term) in terms.terms.iter().enumerate() {
            reduced.push(shortcut(terms, &term.shape, &reduced, &free).unwrap_or(TermId::new(id)));
            if terms.terms[reduced[id]].formula != term.formula {
                reduced[id] = TermId::new(id);
            }
            // !I looks at what a line depends on, so a ! formula has to be a hypothesis of its own.
            if let TermShape::Let { names, of, .. } = &term.shape
                && let [name] = names[..]
                && !terms.problem.formulas()[terms.variables[name]].is_bang()
            {
                meanings[name] = Meaning::Term(*of);
            }
        }
        let out = UncheckedFitch {
            problem: terms.problem.clone(),
            lines: Vec::new(),
            origins: Vec::new(),
        };
        Self {
            terms,
            free,
            reduced,
            meanings,
            out,
            indices: Vec::new(),
            scopes: vec![Scope::default()],
            depth: 0,
            hypotheses: 0,
        }
    }

    /// Gives each premise a line, new or `written` already, and returns the term that is left to derive.
    fn premises(&mut self, mut written: Option<Vec<Number>>) -> TermId {
        let terms = self.terms;
        let mut body = self.terms.root;
        for place in 0..terms.problem.sequent().hypotheses.len() {
            let mut name = Variable::new(place);
            loop {
                match terms.terms[body].shape {
                    _ if place < terms.given => break,
                    TermShape::Let { of, body: rest, .. } => {
                        _ = written.is_none().then(|| self.derive(of));
                        body = rest;
                    }
                    TermShape::Lambda(bound, rest) => {
                        name = bound;
                        body = rest;
                        break;
                    }
                    _ => return body,
                }
            }
            let formula = terms.variables[name];
            let known = written.as_mut().and_then(|numbers| {
                let place = numbers
                    .iter()
                    .position(|&number| self.out.lines[number - 1].formula == formula)?;
                Some(numbers.remove(place))
            });
            self.meanings[name] = Meaning::Line(
                known.unwrap_or_else(|| self.write(formula, FitchRule::Premise, Vec::new(), 0)),
            );
        }
        body
    }

    fn replay(&mut self, lines: &[FitchLine], audit: &Audit) {
        for (line, indices) in lines.iter().zip(&audit.indices) {
            while self.depth > line.level() {
                self.close();
            }
            self.record(line.clone(), indices.clone(), 0);
        }
    }

    /// Binds the hypotheses of as many open subproofs as it can to variables of the term, outermost first.
    /// Returns the term that each has to end in.
    fn find_subproofs(&mut self, term: TermId, open: &[Number]) -> Vec<TermId> {
        let Some((&first, inner)) = open.split_first() else { return Vec::new() };
        let terms = self.terms;
        let assumed = self.assumed_at(first);
        let mut best = Vec::new();
        let mut pending = VecDeque::from([term]);
        while let Some(term) = pending.pop_front() {
            for (names, body) in terms.terms[term].shape.subterms() {
                if names.iter().all(|&name| matches!(self.meanings[name], Meaning::Term(_))) {
                    pending.push_back(body);
                } else if self.kinds(names) == assumed {
                    for (&name, number) in names.iter().zip(first..) {
                        self.meanings[name] = Meaning::Line(number);
                    }
                    // A subproof that was closed before is found by what it concludes, and needs no second.
                    let key = self.subproof_key(names, body);
                    let is_done =
                        self.scopes.iter().any(|scope| scope.subproofs.contains_key(&key));
                    let found = [vec![body], grow(|| self.find_subproofs(body, inner))].concat();
                    if found.len() > best.len() && !is_done {
                        best = found;
                    }
                }
            }
        }
        best
    }

    /// Derives a term in the current subproof.
    fn derive(&mut self, term: TermId) -> Number {
        let Term { ref shape, formula, origin } = self.terms.terms[term];
        let is_variable = matches!(shape, TermShape::Variable(_));
        if let Some(line) = self.recall(formula, self.indices_of(term, &[]), is_variable, origin) {
            return line;
        }
        if let Some(whole) =
            only_distributes(self.terms, term, &self.free).filter(|_| !self.is_begun(shape))
        {
            let cited = Cite::Line(grow(|| self.derive(whole)));
            return self.write(formula, FitchRule::Distribution, vec![cited], origin);
        }
        if !self.is_begun(shape)
            && let Some(line) = grow(|| self.by_negation_rule(term))
        {
            return line;
        }
        let (rule, cites) = match *shape {
            TermShape::Variable(name) => match self.meanings[name] {
                Meaning::Term(value) => return grow(|| self.derive(value)),
                Meaning::Line(line) => (FitchRule::Reiteration, vec![Cite::Line(line)]),
            },
            _ if self.reduced[term] != term && !self.is_begun(shape) => {
                return grow(|| self.derive(self.reduced[term]));
            }
            TermShape::Let { ref names, of, body } if names.len() == 1 => {
                let value = grow(|| self.derive(of));
                if let Meaning::Term(_) = self.meanings[names[0]] {
                    return grow(|| self.derive(body));
                }
                let lemma =
                    self.out.problem.grow().implies(self.terms.variables[names[0]], formula);
                let subproof = self.subproof(names, body, origin);
                let known = self.recall(lemma, self.remaining(subproof), false, origin);
                let lemma = known.unwrap_or_else(|| {
                    self.write(lemma, FitchRule::ImpliesIntro, vec![subproof], origin)
                });
                (FitchRule::ImpliesElim, vec![Cite::Line(lemma), Cite::Line(value)])
            }
            _ => {
                let cite = |(names, subterm): (&[Variable], TermId)| match names {
                    [] => Cite::Line(grow(|| self.derive(subterm))),
                    _ => self.subproof(names, subterm, origin),
                };
                let cites = shape.subterms().into_iter().map(cite).collect();
                (self.rule(shape), cites)
            }
        };
        self.write(formula, rule, cites, origin)
    }

    /// By `DN`, `MT` or `¬I`, where one of those saves a subproof.
    fn by_negation_rule(&mut self, term: TermId) -> Option<Number> {
        let terms = self.terms;
        let Term { ref shape, formula, origin } = terms.terms[term];
        match *shape {
            TermShape::Lambda(name, body) if self.reduced[term] == term => {
                self.deny(name, body, origin)
            }
            TermShape::Reductio(name, body) => {
                let twice = match shortcut(
                    terms,
                    &TermShape::Lambda(name, body),
                    &self.reduced,
                    &self.free,
                ) {
                    Some(twice) => self.derive(twice),
                    None => self.deny(name, body, origin)?,
                };
                Some(self.write(
                    formula,
                    FitchRule::DoubleNegation,
                    vec![Cite::Line(twice)],
                    origin,
                ))
            }
            _ => None,
        }
    }

    fn deny(&mut self, name: Variable, body: TermId, origin: usize) -> Option<Number> {
        let Denial { rule, first, second } =
            denial(self.terms, name, body, &self.reduced, &self.free)?;
        let mut cites = vec![Cite::Line(self.derive(first))];
        if let Some(second) = second {
            let mut line = self.derive(second);
            let mut formulas = self.out.problem.grow();
            let consequent = formulas[self.terms.terms[first].formula].parts().last()?;
            let needed = formulas.negate(consequent);
            if self.terms.terms[second].formula != needed {
                line =
                    self.write(needed, FitchRule::DoubleNegation, vec![Cite::Line(line)], origin);
            }
            cites.push(Cite::Line(line));
        }
        let formula = self.out.problem.grow().negate(self.terms.variables[name]);
        Some(self.write(formula, rule, cites, origin))
    }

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

    /// A line in reach that says the same, reiterated if it stands further out.
    fn recall(
        &mut self,
        formula: FormulaId,
        indices: Indices,
        must: bool,
        origin: usize,
    ) -> Option<Number> {
        let key = (formula, indices);
        let (out, &line) = self
            .scopes
            .iter()
            .rev()
            .enumerate()
            .find_map(|(out, scope)| Some((out, scope.lines.get(&key)?)))?;
        if out > 0
            && self.is_strict()
            && !must
            && !self.out.problem.formulas()[formula].is_implication()
        {
            return None;
        }
        let is_here = self.out.lines[line - 1].depth == self.depth;
        Some(if is_here {
            line
        } else {
            self.write(formula, FitchRule::Reiteration, vec![Cite::Line(line)], origin)
        })
    }

    /// Derives a term so that it is the last line.
    fn conclude(&mut self, term: TermId) {
        let line = grow(|| self.derive(term));
        let Term { formula, origin, .. } = &self.terms.terms[term];
        if line != self.out.lines.len() {
            self.write(*formula, FitchRule::Repetition, vec![Cite::Line(line)], *origin);
        }
    }

    fn subproof(&mut self, names: &[Variable], body: TermId, origin: usize) -> Cite {
        if let Some(subproof) = self.closed(names, body) {
            return subproof;
        }
        for (&name, rule) in names.iter().zip([FitchRule::Hypothesis, FitchRule::SecondHypothesis])
        {
            self.meanings[name] =
                Meaning::Line(self.write(self.terms.variables[name], rule, Vec::new(), origin));
        }
        self.conclude(body);
        self.close()
    }

    /// Whether the lines so far already have a subproof that the term asks for.
    fn is_begun(&self, shape: &TermShape) -> bool {
        shape
            .subterms()
            .into_iter()
            .any(|(names, body)| !names.is_empty() && self.closed(names, body).is_some())
    }

    fn closed(&self, names: &[Variable], body: TermId) -> Option<Cite> {
        let key = self.subproof_key(names, body);
        self.scopes.iter().rev().find_map(|scope| scope.subproofs.get(&key)).copied()
    }

    fn subproof_key(
        &self,
        names: &[Variable],
        body: TermId,
    ) -> (Vec<FormulaId>, FormulaId, Indices) {
        (self.kinds(names), self.terms.terms[body].formula, self.indices_of(body, names))
    }

    fn close(&mut self) -> Cite {
        let first = self.scopes.pop().map_or(1, |scope| scope.first);
        let last = self.out.lines.len();
        let subproof = Cite::Subproof(first, last);
        let assumed = self.assumed_at(first);
        let remaining = self.remaining(subproof);
        let is_usable = self.out.lines[last - 1].depth == self.depth
            && remaining.len() + assumed.len() == self.indices[last - 1].len();
        self.depth -= 1;
        if let Some(scope) = self.scopes.last_mut().filter(|_| is_usable) {
            scope
                .subproofs
                .insert((assumed, self.out.lines[last - 1].formula, remaining), subproof);
        }
        subproof
    }

    fn write(
        &mut self,
        formula: FormulaId,
        rule: FitchRule,
        cites: Vec<Cite>,
        origin: usize,
    ) -> Number {
        let mut indices: Indices = cites.iter().flat_map(|&cite| self.remaining(cite)).collect();
        indices.sort_unstable();
        indices.dedup();
        if rule.is_assumption() {
            indices.push(self.hypotheses + 1);
        }
        self.record(FitchLine { depth: 0, formula, rule, cites, written: None }, indices, origin)
    }

    fn record(&mut self, line: FitchLine, indices: Indices, origin: usize) -> Number {
        let FitchLine { formula, rule, .. } = line;
        let number = self.out.lines.len() + 1;
        self.hypotheses += usize::from(rule.is_assumption());
        if rule == FitchRule::Hypothesis || (rule == FitchRule::Premise && self.is_strict()) {
            self.scopes.push(Scope { first: number, ..Scope::default() });
            self.depth += usize::from(rule == FitchRule::Hypothesis);
        }
        if let Some(scope) = self.scopes.last_mut().filter(|_| rule != FitchRule::Open) {
            scope.lines.insert((formula, indices.clone()), number);
        }
        self.out.lines.push(FitchLine { depth: self.depth, ..line });
        self.out.origins.push(origin);
        self.indices.push(indices);
        number
    }

    /// The indices that a citation hands on.
    fn remaining(&self, cite: Cite) -> Indices {
        let (Cite::Line(last) | Cite::Subproof(_, last)) = cite;
        let mut indices = self.indices[last - 1].clone();
        if let Cite::Subproof(first, _) = cite {
            indices.retain(|&index| index < self.indices[first - 1][0]);
        }
        indices
    }

    /// The indices that a term will have, but for those of the `bound` variables.
    fn indices_of(&self, term: TermId, bound: &[Variable]) -> Indices {
        let mut indices = Indices::new();
        let mut seen = FxHashSet::default();
        let mut pending = self.free[term].clone();
        while let Some(name) = pending.pop() {
            match self.meanings[name] {
                _ if bound.contains(&name) || !seen.insert(name) => {}
                Meaning::Line(line) => {
                    indices.extend(self.indices.get(line.wrapping_sub(1)).into_iter().flatten())
                }
                Meaning::Term(value) => pending.extend(&self.free[value]),
            }
        }
        indices.sort_unstable();
        indices.dedup();
        indices
    }

    fn assumed_at(&self, first: Number) -> Vec<FormulaId> {
        let second =
            self.out.lines.get(first).filter(|line| line.rule == FitchRule::SecondHypothesis);
        [&self.out.lines[first - 1]].into_iter().chain(second).map(|line| line.formula).collect()
    }

    fn kinds(&self, names: &[Variable]) -> Vec<FormulaId> {
        names.iter().map(|&name| self.terms.variables[name]).collect()
    }

    fn is_strict(&self) -> bool {
        self.terms.problem.restriction() == Some(Restriction::Necessity)
    }

    /// Leaves out the lines that nothing cites, but for the first `kept` and the premises.
    fn finish(self, kept: usize) -> UncheckedFitch {
        let UncheckedFitch { problem, lines, origins } = self.out;
        let mut is_needed: Vec<_> = lines
            .iter()
            .enumerate()
            .map(|(place, line)| place < kept || line.rule == FitchRule::Premise)
            .collect();
        for (place, line) in lines.iter().enumerate().rev() {
            is_needed[place] |= place + 1 == lines.len();
            for &cite in if is_needed[place] { &line.cites[..] } else { &[] } {
                let (Cite::Line(first @ last) | Cite::Subproof(first, last)) = cite;
                is_needed[first - 1] = true;
                is_needed[last - 1] = true;
                is_needed[first] |=
                    first < last && lines[first].rule == FitchRule::SecondHypothesis;
            }
        }
        let mut written = UncheckedFitch { problem, lines: Vec::new(), origins: Vec::new() };
        let mut numbers = vec![0];
        for ((mut line, origin), is_needed) in lines.into_iter().zip(origins).zip(is_needed) {
            numbers.push(written.lines.len() + 1);
            if is_needed {
                for cite in &mut line.cites {
                    *cite = cite.renumbered(|number| numbers[number]);
                }
                written.lines.push(line);
                written.origins.push(origin);
            }
        }
        written
    }
}
