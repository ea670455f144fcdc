//! Writes a λ-term as a Hilbert proof, from the axioms of R by modus ponens and adjunction.
//!
//! A Hilbert proof cannot discharge a hypothesis. So the term is first turned into a *combinator*:
//! a term with no bound variable, built from axioms and premises by those two rules. Each
//! connective's rule becomes an axiom, applied to the rule's premises. Each `λx` is removed by
//! *bracket abstraction*, where `[x] M` is a combinator for `λx. M`:
//!
//! ```text
//! [x] x      =  I
//! [x] M x    =  M                           if x is not in M
//! [x] M N    =  B M ([x] N)                 if x is only in N
//! [x] M N    =  C ([x] M) N                 if x is only in M
//! [x] M x    =  W ([x] M)                   if x is in M
//! [x] M N    =  W (B (C ([x] M)) ([x] N))   if x is in both
//! ```
//!
//! The axioms are I, `X → X`; B, `(X → Y) → (Z → X) → Z → Y`; C, `(X → Y → Z) → Y → X → Z`; and W,
//! `(X → X → Y) → X → Y`. Every bound variable occurs, so the irrelevant axiom K, `X → Y → X`, is
//! never needed.
//!
//! For example, in `λx. λy. y x` the inner `[y] y x` is `C I x`, and `[x] C I x` is `C I`:
//!
//! ```text
//! 1  ((a → b) → a → b) → a → (a → b) → b  axiom C
//! 2  (a → b) → a → b                      axiom I
//! 3  a → (a → b) → b                      MP 1, 2
//! ```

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

/// A proof of a formula from axioms and variables.
#[derive(Clone)]
struct Combinator {
    shape: CombinatorShape,
    formula: FormulaId,
    /// The variables in it, sorted.
    free: Rc<[Variable]>,
    /// The number of the derivation's step that it comes from.
    origin: usize,
}

/// The last step of a combinator.
#[derive(Clone, Copy)]
enum CombinatorShape {
    Axiom(Axiom),
    /// A hypothesis. If it is never abstracted, it is a premise of the sequent.
    Variable,
    /// Modus ponens, on an implication and its antecedent.
    Apply(CombinatorId, CombinatorId),
    /// Adjunction, on two combinators with the same variables.
    Adjoin(CombinatorId, CombinatorId),
}

impl Listing {
    /// The Hilbert view of a term. It is refused for a near miss, an unfinished proof, a proof with
    /// `!`, and a proof that grows too long.
    pub fn hilbert(terms: &Terms, standing: Standing) -> Result<Self, Refused> {
        let problem = &terms.problem;
        if standing == Standing::NearMiss {
            return Err(Refused(
                "a near miss would need the axiom K, which relevance logic lacks".into(),
            ));
        }
        let mut writer = HilbertWriter {
            values: vec![None; terms.variables.len()],
            terms,
            formulas: Formulas::clone(problem.formulas()),
            combinators: Vec::new(),
            entries: Vec::new(),
            lines: FxHashMap::default(),
        };
        let root = writer.translate(terms.root)?;
        // The conclusion may have been reached on the way to itself, and then the lines after it
        // are dropped.
        let last = writer.write(root);
        writer.entries.truncate(last);
        Ok(Self {
            problem: problem.with_sequent(writer.formulas, problem.sequent().clone()),
            entries: writer.entries,
        })
    }
}

/// Builds the combinators, and then writes out the lines of one of them.
struct HilbertWriter<'a> {
    terms: &'a Terms,
    formulas: Formulas,
    /// What the variables of a `let` with one name stand for.
    values: Vec<Option<CombinatorId>>,
    combinators: Vec<Combinator>,
    /// The lines of the proof that have been written.
    entries: Vec<ListedLine>,
    /// The line for each formula and set of premises, since one is enough.
    lines: FxHashMap<(FormulaId, Rc<[Variable]>), usize>,
}

/// A new combinator, or why the proof cannot be written.
type Built = Result<CombinatorId, Refused>;

impl HilbertWriter<'_> {
    const MOST_COMBINATORS: usize = 60_000;

    /// The combinator for a term.
    fn translate(&mut self, term: TermId) -> Built {
        let Term { ref shape, formula, origin } = self.terms.terms[term];
        // These are the combinators of the subterms, with their bound variables abstracted.
        let mut parts = Vec::new();
        for (names, subterm) in shape.subterms() {
            if let (TermShape::Let { .. }, &[name]) = (shape, names) {
                // The name stands for the combinator just made, so nothing has to be abstracted.
                self.values[name] = parts.pop();
                return grow(|| self.translate(subterm));
            }
            let mut part = grow(|| self.translate(subterm))?;
            for &name in names.iter().rev() {
                part = self.abstracted(name, part, origin)?;
            }
            parts.push(part);
        }
        // Most rules become an axiom applied to `parts`, which some arms first put in its order.
        let axiom = match (shape, &parts[..]) {
            (&TermShape::Variable(name), _) => {
                // A name from a `let` stands for its value. Any other stays a variable.
                if let Some(value) = self.values[name] {
                    return Ok(value);
                }
                let free = [name].into();
                return self.add(Combinator {
                    shape: CombinatorShape::Variable,
                    formula,
                    free,
                    origin,
                });
            }
            // The loop above has abstracted the bound variable already.
            (TermShape::Lambda(..), &[abstraction]) => return Ok(abstraction),
            (TermShape::Apply(..), &[function, argument]) => {
                return self.apply(function, argument, origin);
            }
            (TermShape::Both(..), &[left, right]) => return self.adjoin(left, right, origin),
            (TermShape::Cases { .. }, &[of, left, right]) => {
                // The axiom takes `(A → C) ∧ (B → C)` first, and then `A ∨ B`.
                parts = vec![self.adjoin(left, right, origin)?, of];
                Axiom::OrElim
            }
            (TermShape::Let { .. }, &[of, body]) => {
                // The body has become `A → B → C`, and the axiom takes that before `A ∘ B`.
                parts = vec![body, of];
                Axiom::FusionElim
            }
            (TermShape::Absorb(_), _) => {
                // All that `⊤` uses up is fused into one argument.
                parts = vec![self.fused(&parts, origin)?];
                Axiom::Top
            }
            // A discarded formula is `t` or has a `!`. Only `t` has an axiom, and the last arm
            // refuses the other.
            (TermShape::Discard(..), &[of, _])
                if !self.formulas[self.combinators[of].formula].is_bang() =>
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
        // The empty list says that no antecedent of the axiom is left over after `parts`.
        self.combine(axiom, &parts, &[], formula, origin)
    }

    /// One combinator that uses all of these: their fusion, or `t` if there are none.
    fn fused(&mut self, parts: &[CombinatorId], origin: usize) -> Built {
        let Some((&first, rest)) = parts.split_first() else {
            let truth = self.formulas.intern(Formula::Truth);
            return self.axiom(Axiom::Truth, &[], truth, origin);
        };
        let mut fused = first;
        for &part in rest {
            let fusion =
                Formula::Fusion(self.combinators[fused].formula, self.combinators[part].formula);
            let fusion = self.formulas.intern(fusion);
            fused = self.combine(Axiom::FusionIntro, &[fused, part], &[], fusion, origin)?;
        }
        Ok(fused)
    }

    /// Proves the conjunction of what two combinators prove. They have the same variables.
    fn adjoin(&mut self, left: CombinatorId, right: CombinatorId, origin: usize) -> Built {
        let formula = self
            .formulas
            .intern(Formula::And(self.combinators[left].formula, self.combinators[right].formula));
        self.add(Combinator {
            shape: CombinatorShape::Adjoin(left, right),
            formula,
            free: self.combinators[left].free.clone(),
            origin,
        })
    }

    /// `[name] body`: a combinator without the variable that proves `X → R`, where X is the type of
    /// the variable and R that of the body. The variable has to occur in the body.
    fn abstracted(&mut self, name: Variable, body: CombinatorId, origin: usize) -> Built {
        let x = self.terms.variables[name];
        let result = self.combinators[body].formula;
        let (mut function, mut argument) = match self.combinators[body].shape {
            // An axiom has no variable in it, so this is the variable itself, and `[x] x` is I.
            CombinatorShape::Variable | CombinatorShape::Axiom(_) => {
                return self.axiom(Axiom::I, &[x], x, origin);
            }
            CombinatorShape::Adjoin(left, right) => {
                // From `(X → A) ∧ (X → B)` the axiom for ∧ gives `X → A ∧ B`.
                let left = grow(|| self.abstracted(name, left, origin))?;
                let right = grow(|| self.abstracted(name, right, origin))?;
                let both = self.adjoin(left, right, origin)?;
                return self.combine(Axiom::AndIntro, &[both], &[x], result, origin);
            }
            CombinatorShape::Apply(function, argument) => (function, argument),
        };
        // The body is an application `M N`, and the header's table goes by where the variable
        // occurs. Each side that has it is abstracted first. In `combine`, the first list has the
        // axiom's arguments, and the second the antecedents that are left before `result`.
        let occurs_in =
            |part: CombinatorId| self.combinators[part].free.binary_search(&name).is_ok();
        let is_in_function = occurs_in(function);
        let is_in_argument = occurs_in(argument);
        let is_the_argument =
            is_in_argument && matches!(self.combinators[argument].shape, CombinatorShape::Variable);
        // With X for the variable's formula, Y for that of N and R for `result`, M proves Y → R.
        let y = self.combinators[argument].formula;
        if is_in_function {
            function = grow(|| self.abstracted(name, function, origin))?;
        }
        if is_the_argument {
            if !is_in_function {
                return Ok(function);
            }
            return self.combine(Axiom::W, &[function], &[x], result, origin);
        }
        if is_in_argument {
            argument = grow(|| self.abstracted(name, argument, origin))?;
        }
        if !is_in_function {
            self.combine(Axiom::B, &[function, argument], &[x], result, origin)
        } else if !is_in_argument {
            self.combine(Axiom::C, &[function, argument], &[x], result, origin)
        } else {
            // From X → Y → R and X → Y follow Y → X → R, then X → X → R, and then X → R.
            let swapped = self.combine(Axiom::C, &[function], &[y, x], result, origin)?;
            let twice = self.combine(Axiom::B, &[swapped, argument], &[x, x], result, origin)?;
            self.combine(Axiom::W, &[twice], &[x], result, origin)
        }
    }

    /// Applies an axiom to the `arguments`. The instance is chosen so that what is left is an
    /// implication from the `remaining` antecedents to `result`.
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
            .map(|&part| self.combinators[part].formula)
            .chain(remaining.iter().copied())
            .collect();
        let mut applied = self.axiom(name, &antecedents, result, origin)?;
        for &argument in arguments {
            applied = self.apply(applied, argument, origin)?;
        }
        Ok(applied)
    }

    /// The instance `A₁ → … → Aₙ → result` of an axiom.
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
        // Permutation with `f` at the end reads as contraposition.
        let name = if name == Axiom::C && self.formulas[result] == Formula::Falsity {
            Axiom::Contraposition
        } else {
            name
        };
        self.add(Combinator {
            shape: CombinatorShape::Axiom(name),
            formula,
            free: [].into(),
            origin,
        })
    }

    /// Applies modus ponens to a combinator for `A → B` and one for A.
    fn apply(&mut self, function: CombinatorId, argument: CombinatorId, origin: usize) -> Built {
        let mut free =
            [&self.combinators[function].free[..], &self.combinators[argument].free].concat();
        free.sort();
        free.dedup();
        let implication = self.combinators[function].formula;
        // Modus ponens proves the consequent of the implication.
        let formula = self.formulas[implication].parts().last().unwrap_or(implication);
        self.add(Combinator {
            shape: CombinatorShape::Apply(function, argument),
            formula,
            free: free.into(),
            origin,
        })
    }

    fn add(&mut self, combinator: Combinator) -> Built {
        if self.combinators.len() == Self::MOST_COMBINATORS {
            return Err(Refused(
                "the Hilbert proof grows past its limit of 60,000 intermediate lines".into(),
            ));
        }
        self.combinators.push(combinator);
        Ok(CombinatorId::new(self.combinators.len() - 1))
    }

    /// Writes a combinator's line, after those that it cites, and returns its number.
    fn write(&mut self, id: CombinatorId) -> usize {
        let Combinator { shape, formula, free, origin } = self.combinators[id].clone();
        let key = (formula, free);
        if let Some(&line) = self.lines.get(&key) {
            return line;
        }
        let mut cite = |one, other| grow(|| format!("{}, {}", self.write(one), self.write(other)));
        let (justification, cited) = match shape {
            CombinatorShape::Axiom(name) => (Justification::Axiom(name), String::new()),
            CombinatorShape::Variable => (Justification::Rule(FitchRule::Premise), String::new()),
            CombinatorShape::Apply(function, argument) => {
                (Justification::ModusPonens, cite(function, argument))
            }
            CombinatorShape::Adjoin(left, right) => (Justification::Adjunction, cite(left, right)),
        };
        // A listing also serves for Fitch proofs. A Hilbert line has no subproof, indices or flaw.
        self.entries.push(ListedLine {
            formula,
            depth: 0,
            opens_subproof: false,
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
