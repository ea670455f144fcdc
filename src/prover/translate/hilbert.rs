//! Hilbert proofs from the axioms of R, modus ponens and adjunction, by bracket abstraction for the λI-calculus.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Refused;
use super::justification::{Axiom, Justification};
use super::listing::{ListedLine, Listing};
use super::term::{Term, TermId, TermShape, Terms, Variable};
use crate::kernel::{FitchRule, Standing};
use crate::support::stack::grow;
use crate::syntax::{Formula, FormulaId, Formulas, id};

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
    Adjoin(CombinatorId, CombinatorId),
}

impl Listing {
    pub fn hilbert(terms: &Terms, standing: Standing) -> Result<Self, Refused> {
        let problem = &terms.problem;
        if standing == Standing::NearMiss {
            return Err(Refused(
                "a near miss would need the axiom K, which relevance logic lacks".into(),
            ));
        }
        let mut writer = Writer {
            values: vec![None; terms.variables.len()],
            terms,
            formulas: Formulas::clone(problem.formulas()),
            all: Vec::new(),
            entries: Vec::new(),
            lines: FxHashMap::default(),
        };
        let root = writer.translate(terms.root)?;
        // The conclusion may have been reached on the way to itself.
        let last = writer.write(root);
        writer.entries.truncate(last);
        Ok(Self {
            problem: problem.with_sequent(writer.formulas, problem.sequent().clone()),
            entries: writer.entries,
        })
    }
}

struct Writer<'a> {
    terms: &'a Terms,
    formulas: Formulas,
    /// What the variables of a `let` with one name stand for.
    values: Vec<Option<CombinatorId>>,
    all: Vec<Combinator>,
    entries: Vec<ListedLine>,
    /// A formula needs only one line for each set of premises that it rests on.
    lines: FxHashMap<(FormulaId, Rc<[Variable]>), usize>,
}

type Built = Result<CombinatorId, Refused>;

impl Writer<'_> {
    const MOST_COMBINATORS: usize = 60_000;

    fn translate(&mut self, term: TermId) -> Built {
        let Term { ref shape, formula, origin } = self.terms.terms[term];
        let mut parts = Vec::new();
        for (names, subterm) in shape.subterms() {
            let is_alias = matches!((shape, names), (TermShape::Let { .. }, [_]));
            if is_alias {
                self.values[names[0]] = parts.pop();
                return grow(|| self.translate(subterm));
            }
            let body = grow(|| self.translate(subterm))?;
            parts.push(
                names.iter().try_rfold(body, |body, &name| self.abstracted(name, body, origin))?,
            );
        }
        let axiom = match (shape, &parts[..]) {
            (&TermShape::Variable(name), _) => {
                let premise =
                    Combinator { source: Source::Variable, formula, free: [name].into(), origin };
                return self.values[name].map_or_else(|| self.add(premise), Ok);
            }
            (TermShape::Lambda(..), &[abstraction]) => return Ok(abstraction),
            (TermShape::Apply(..), &[function, argument]) => {
                return self.apply(function, argument, origin);
            }
            (TermShape::Both(..), &[left, right]) => return self.adjoin(left, right, origin),
            (TermShape::Cases { .. }, &[of, left, right]) => {
                parts = vec![self.adjoin(left, right, origin)?, of];
                Axiom::OrElim
            }
            (TermShape::Let { .. }, &[of, body]) => {
                parts = vec![body, of];
                Axiom::FusionElim
            }
            (TermShape::Absorb(_), _) => {
                parts = vec![self.fused(&parts, origin)?];
                Axiom::Top
            }
            (TermShape::Discard(..), &[of, _])
                if !self.formulas[self.all[of].formula].is_bang() =>
            {
                Axiom::TruthElim
            }
            (TermShape::Reductio(..), _) => Axiom::DoubleNegation,
            (TermShape::Pair(..), _) => Axiom::FusionIntro,
            (TermShape::Unit, _) => Axiom::Truth,
            (TermShape::Project(..), _) => Axiom::AndElim,
            (TermShape::Inject(..), _) => Axiom::OrIntro,
            (TermShape::Distribute(_), _) => Axiom::Distribution,
            (TermShape::Abort(_), _) => Axiom::Zero,
            (TermShape::Hole(_), _) => {
                return Err(Refused(
                    "a Hilbert proof can be made only once no goal is open".into(),
                ));
            }
            _ => return Err(Refused("the axioms of R do not cover !".into())),
        };
        self.combine(axiom, &parts, &[], formula, origin)
    }

    /// One combinator that uses all of these: their fusion, or `t` if there are none.
    fn fused(&mut self, parts: &[CombinatorId], origin: usize) -> Built {
        let Some((&first, rest)) = parts.split_first() else {
            let truth = self.formulas.intern(Formula::Truth);
            return self.axiom(Axiom::Truth, &[], truth, origin);
        };
        rest.iter().try_fold(first, |left, &right| {
            let fusion = self
                .formulas
                .intern(Formula::Fusion(self.all[left].formula, self.all[right].formula));
            self.combine(Axiom::FusionIntro, &[left, right], &[], fusion, origin)
        })
    }

    fn adjoin(&mut self, left: CombinatorId, right: CombinatorId, origin: usize) -> Built {
        let formula =
            self.formulas.intern(Formula::And(self.all[left].formula, self.all[right].formula));
        self.add(Combinator {
            source: Source::Adjoin(left, right),
            formula,
            free: self.all[left].free.clone(),
            origin,
        })
    }

    /// A combinator without `name` for `λname. body`. The variable occurs in the body.
    fn abstracted(&mut self, name: Variable, body: CombinatorId, origin: usize) -> Built {
        let x = self.terms.variables[name];
        let result = self.all[body].formula;
        if let Source::Adjoin(left, right) = self.all[body].source {
            let (left, right) = grow(|| {
                (self.abstracted(name, left, origin), self.abstracted(name, right, origin))
            });
            let both = self.adjoin(left?, right?, origin)?;
            return self.combine(Axiom::AndIntro, &[both], &[x], result, origin);
        }
        let Source::Apply(function, argument) = self.all[body].source else {
            return self.axiom(Axiom::I, &[x], x, origin);
        };
        let occurs = |part: CombinatorId| self.all[part].free.binary_search(&name).is_ok();
        let left = occurs(function);
        let right = occurs(argument);
        let y = self.all[argument].formula;
        let is_just_it = right && matches!(self.all[argument].source, Source::Variable);
        let mut inner = |part, occurs| {
            if occurs { grow(|| self.abstracted(name, part, origin)) } else { Ok(part) }
        };
        let function = inner(function, left)?;
        let argument = inner(argument, right && !is_just_it)?;
        match (left, right, is_just_it) {
            (false, _, true) => Ok(function),
            (false, ..) => self.combine(Axiom::B, &[function, argument], &[x], result, origin),
            (true, false, _) => self.combine(Axiom::C, &[function, argument], &[x], result, origin),
            (true, true, true) => self.combine(Axiom::W, &[function], &[x], result, origin),
            (true, true, false) => {
                let swapped = self.combine(Axiom::C, &[function], &[y, x], result, origin)?;
                let twice =
                    self.combine(Axiom::B, &[swapped, argument], &[x, x], result, origin)?;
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
        let antecedents: Vec<_> = arguments
            .iter()
            .map(|&part| self.all[part].formula)
            .chain(remaining.iter().copied())
            .collect();
        let axiom = self.axiom(name, &antecedents, result, origin)?;
        arguments
            .iter()
            .try_fold(axiom, |function, &argument| self.apply(function, argument, origin))
    }

    fn axiom(
        &mut self,
        name: Axiom,
        antecedents: &[FormulaId],
        result: FormulaId,
        origin: usize,
    ) -> Built {
        let formula = antecedents
            .iter()
            .rfold(result, |rest, &antecedent| self.formulas.implies(antecedent, rest));
        let name = if name == Axiom::C && self.formulas[result] == Formula::Falsity {
            Axiom::Contraposition
        } else {
            name
        };
        self.add(Combinator { source: Source::Axiom(name), formula, free: [].into(), origin })
    }

    fn apply(&mut self, function: CombinatorId, argument: CombinatorId, origin: usize) -> Built {
        let mut free = [&self.all[function].free[..], &self.all[argument].free].concat();
        free.sort();
        free.dedup();
        let implication = self.all[function].formula;
        let formula = self.formulas[implication].parts().last().unwrap_or(implication);
        self.add(Combinator {
            source: Source::Apply(function, argument),
            formula,
            free: free.into(),
            origin,
        })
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
        let mut cite = |one, other| grow(|| format!("{}, {}", self.write(one), self.write(other)));
        let (justification, cited) = match source {
            Source::Axiom(name) => (Justification::Axiom(name), String::new()),
            Source::Variable => (Justification::Rule(FitchRule::Premise), String::new()),
            Source::Apply(function, argument) => {
                (Justification::ModusPonens, cite(function, argument))
            }
            Source::Adjoin(left, right) => (Justification::Adjunction, cite(left, right)),
        };
        let depth = 0;
        let opens_subproof = false;
        self.entries.push(ListedLine {
            formula,
            depth,
            opens_subproof,
            indices: None,
            is_pending: false,
            justification,
            cited,
            origin,
            flaw: None,
        });
        self.lines.insert(key, self.entries.len());
        self.entries.len()
    }
}
