//! Hilbert proofs from B, C, I, W and modus ponens, by bracket abstraction for the λI-calculus.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Refused;
use super::ground::{Axiom, Ground};
use super::listing::{Entry, Listing};
use super::term::{Shape, Term, TermId, Terms, Variable};
use crate::stack::grow;
use crate::syntax::id;
use crate::syntax::{Features, FormulaId, Formulas, Problem};

id!(CombinatorId);

#[derive(Clone)]
struct Combinator {
    source: Source,
    formula: FormulaId,
    /// Sorted.
    free: Rc<[Variable]>,
    origin: usize,
}

#[derive(Clone, Copy)]
enum Source {
    Axiom(Axiom),
    Variable,
    Apply(CombinatorId, CombinatorId),
}

impl Listing {
    pub fn hilbert(problem: &Problem, terms: &Terms) -> Result<Self, Refused> {
        if problem.features != Features::default() {
            return Err(Refused(
                "the axioms B, C, I and W cover only formulas built from atoms and →".into(),
            ));
        }
        let mut writer = Writer {
            terms,
            formulas: Formulas::clone(&problem.formulas),
            all: Vec::new(),
            entries: Vec::new(),
            lines: FxHashMap::default(),
        };
        let root = writer.translate(terms.root)?;
        writer.write(root);
        Ok(Self {
            problem: Problem::new(writer.formulas, problem.sequent.clone(), problem.negation),
            entries: writer.entries,
        })
    }
}

struct Writer<'a> {
    terms: &'a Terms,
    formulas: Formulas,
    all: Vec<Combinator>,
    entries: Vec<Entry>,
    /// A formula needs only one line for each set of premises that it rests on.
    lines: FxHashMap<(FormulaId, Rc<[Variable]>), usize>,
}

type Built = Result<CombinatorId, Refused>;

impl Writer<'_> {
    const MOST_COMBINATORS: usize = 60_000;

    fn translate(&mut self, term: TermId) -> Built {
        let Term { ref shape, formula, origin } = self.terms.terms[term];
        grow(|| match *shape {
            Shape::Variable(name) => {
                self.add(Combinator { source: Source::Variable, formula, free: [name].into(), origin })
            }
            Shape::Apply(function, argument) => {
                let (function, argument) = (self.translate(function)?, self.translate(argument)?);
                self.apply(function, argument, origin)
            }
            Shape::Lambda(name, body) => {
                let body = self.translate(body)?;
                self.abstracted(name, body, origin)
            }
            _ => Err(Refused("a Hilbert proof can be made only once no goal is open".into())),
        })
    }

    /// A combinator without `name` for `λname. body`. The variable occurs in the body.
    fn abstracted(&mut self, name: Variable, body: CombinatorId, origin: usize) -> Built {
        let (x, result) = (self.terms.variables[name], self.all[body].formula);
        let Source::Apply(function, argument) = self.all[body].source else {
            return self.axiom(Axiom::I, &[x], x, origin);
        };
        let occurs = |part: CombinatorId| self.all[part].free.binary_search(&name).is_ok();
        let (left, right, y) = (occurs(function), occurs(argument), self.all[argument].formula);
        let is_just_it = right && matches!(self.all[argument].source, Source::Variable);
        let mut inner =
            |part, occurs| if occurs { grow(|| self.abstracted(name, part, origin)) } else { Ok(part) };
        let (function, argument) = (inner(function, left)?, inner(argument, right && !is_just_it)?);
        match (left, right, is_just_it) {
            (false, _, true) => Ok(function),
            (false, ..) => self.combine(Axiom::B, &[function, argument], &[x], result, origin),
            (true, false, _) => self.combine(Axiom::C, &[function, argument], &[x], result, origin),
            (true, true, true) => self.combine(Axiom::W, &[function], &[x], result, origin),
            (true, true, false) => {
                let swapped = self.combine(Axiom::C, &[function], &[y, x], result, origin)?;
                let twice = self.combine(Axiom::B, &[swapped, argument], &[x, x], result, origin)?;
                self.combine(Axiom::W, &[twice], &[x], result, origin)
            }
        }
    }

    /// The instance of an axiom that, applied to `arguments`, leaves `remaining → result`; so applied.
    fn combine(
        &mut self,
        name: Axiom,
        arguments: &[CombinatorId],
        remaining: &[FormulaId],
        result: FormulaId,
        origin: usize,
    ) -> Built {
        let antecedents: Vec<_> =
            arguments.iter().map(|&part| self.all[part].formula).chain(remaining.iter().copied()).collect();
        let axiom = self.axiom(name, &antecedents, result, origin)?;
        arguments.iter().try_fold(axiom, |function, &argument| self.apply(function, argument, origin))
    }

    fn axiom(&mut self, name: Axiom, antecedents: &[FormulaId], result: FormulaId, origin: usize) -> Built {
        let formula =
            antecedents.iter().rfold(result, |rest, &antecedent| self.formulas.implies(antecedent, rest));
        self.add(Combinator { source: Source::Axiom(name), formula, free: [].into(), origin })
    }

    fn apply(&mut self, function: CombinatorId, argument: CombinatorId, origin: usize) -> Built {
        let mut free = [&self.all[function].free[..], &self.all[argument].free].concat();
        free.sort();
        free.dedup();
        let implication = self.all[function].formula;
        let formula = self.formulas[implication].parts().last().unwrap_or(implication);
        self.add(Combinator { source: Source::Apply(function, argument), formula, free: free.into(), origin })
    }

    fn add(&mut self, combinator: Combinator) -> Built {
        if self.all.len() == Self::MOST_COMBINATORS {
            return Err(Refused(
                "the Hilbert proof grows past its limit of 60,000 intermediate lines".into(),
            ));
        }
        self.all.push(combinator);
        Ok(CombinatorId::new(self.all.len() - 1))
    }

    /// Returns the line's number.
    fn write(&mut self, id: CombinatorId) -> usize {
        let Combinator { source, formula, free, origin } = self.all[id].clone();
        let key = (formula, free);
        if let Some(&line) = self.lines.get(&key) {
            return line;
        }
        let (ground, cited) = match source {
            Source::Axiom(name) => (Ground::Axiom(name), String::new()),
            Source::Variable => (Ground::Premise, String::new()),
            Source::Apply(function, argument) => {
                (Ground::ModusPonens, grow(|| format!("{}, {}", self.write(function), self.write(argument))))
            }
        };
        self.entries.push(Entry {
            formula,
            depth: 0,
            opens_subproof: false,
            indices: None,
            ground,
            cited,
            origin,
        });
        self.lines.insert(key, self.entries.len());
        self.entries.len()
    }
}
