//! Typed λ-terms, from which the Fitch, lambda and Hilbert views are made.
//!
//! A term is a proof in natural deduction, and its *type* is the formula that it proves. A variable
//! is a hypothesis, abstraction is `→I` and application is `→E`. For example, `λx. λy. y x` has the
//! type `a → (a → b) → b`, where `x : a` and `y : a → b`. In a relevant proof, every bound variable
//! occurs.
//!
//! Each term records its *origin*, the step of the derivation that it comes from. Steps are
//! numbered in *reading order*: from the root, with left premises first.

use crate::syntax::{Formula, FormulaId, Problem, id};

id!(TermId);
id!(Variable);

/// The last rule of a term, with its subterms. A *side* is 0 for left and 1 for right.
#[derive(Clone, Debug)]
pub enum TermShape {
    Variable(Variable),
    /// Proves an implication by assuming its antecedent.
    Lambda(Variable, TermId),
    /// Applies a function to an argument.
    Apply(TermId, TermId),
    /// Proves a fusion from its halves.
    Pair(TermId, TermId),
    /// Proves `t`.
    Unit,
    /// Names the value of `of`, or its two halves, for use in `body`.
    Let {
        names: Vec<Variable>,
        of: TermId,
        body: TermId,
    },
    /// Uses up a `t` or a `!` formula, and goes on with the second term.
    Discard(TermId, TermId),
    /// Proves `!A` from `A`.
    Promote(TermId),
    /// Proves `A` from `!A`.
    Derelict(TermId),
    /// Proves `A` from a proof of `f` in which the variable stands for `¬A`.
    Reductio(Variable, TermId),
    /// Proves a conjunction. The two terms have the same free variables.
    Both(TermId, TermId),
    /// Takes one side of a conjunction.
    Project(usize, TermId),
    /// Proves a disjunction from one side.
    Inject(usize, TermId),
    /// Argues by cases from the disjunction `of`. Each case has a variable for its disjunct.
    Cases {
        of: TermId,
        cases: [(Variable, TermId); 2],
    },
    /// Proves `(A ∧ B) ∨ (A ∧ C)` from `A ∧ (B ∨ C)`.
    Distribute(TermId),
    /// Proves `⊤`, and uses up all these terms.
    Absorb(Vec<TermId>),
    /// Proves anything from the first term, whose type is `0`, and uses up the others.
    Abort(Vec<TermId>),
    /// Stands for an open goal, whose proof has to use these terms.
    Hole(Vec<TermId>),
}

impl TermShape {
    /// Each subterm, with the variables that this term binds in it.
    pub fn subterms(&self) -> Vec<(&[Variable], TermId)> {
        let plain = |terms: &[TermId]| terms.iter().map(|&term| (&[][..], term)).collect();
        let under = std::slice::from_ref;
        match self {
            Self::Variable(_) | Self::Unit => Vec::new(),
            Self::Lambda(name, body) | Self::Reductio(name, body) => vec![(under(name), *body)],
            Self::Apply(one, other)
            | Self::Pair(one, other)
            | Self::Discard(one, other)
            | Self::Both(one, other) => plain(&[*one, *other]),
            Self::Promote(of)
            | Self::Derelict(of)
            | Self::Project(_, of)
            | Self::Inject(_, of)
            | Self::Distribute(of) => plain(&[*of]),
            Self::Let { names, of, body } => vec![(&[], *of), (names, *body)],
            Self::Cases { of, cases: [left, right] } => {
                vec![(&[], *of), (under(&left.0), left.1), (under(&right.0), right.1)]
            }
            Self::Absorb(terms) | Self::Abort(terms) | Self::Hole(terms) => plain(terms),
        }
    }
}

/// One node of a term.
#[derive(Clone, Debug)]
pub struct Term {
    pub shape: TermShape,
    /// Its type.
    pub formula: FormulaId,
    /// The step that it comes from, by its place in reading order.
    pub origin: usize,
}

/// An arena of terms, whose `root` proves a problem. Subterms come before the terms that have them.
#[derive(Clone, Debug)]
pub struct Terms {
    /// The problem, with every type in its arena.
    pub problem: Problem,
    pub terms: Vec<Term>,
    /// The type of each variable.
    pub variables: Vec<FormulaId>,
    /// How many of the first variables are free, and stand for the sequent's hypotheses. If that is
    /// none of them, the term proves the sequent as one implication.
    pub given: usize,
    pub root: TermId,
    /// For each step in reading order, the origin of the term that best matches it.
    pub anchors: Vec<usize>,
}

impl Terms {
    pub fn empty(problem: &Problem) -> Self {
        Self {
            problem: problem.clone(),
            terms: Vec::new(),
            variables: Vec::new(),
            given: 0,
            root: TermId::default(),
            anchors: Vec::new(),
        }
    }

    pub fn add(&mut self, shape: TermShape, formula: FormulaId, origin: usize) -> TermId {
        self.terms.push(Term { shape, formula, origin });
        TermId::new(self.terms.len() - 1)
    }

    /// Makes a new variable of this type.
    pub fn variable(&mut self, formula: FormulaId) -> Variable {
        self.variables.push(formula);
        Variable::new(self.variables.len() - 1)
    }

    /// Adds a term that is just a variable.
    pub fn mention(&mut self, name: Variable, origin: usize) -> TermId {
        self.add(TermShape::Variable(name), self.variables[name], origin)
    }

    /// Adds the term that applies a variable to the arguments, one after another.
    pub fn applied(&mut self, name: Variable, arguments: &[TermId]) -> TermId {
        let mut term = self.mention(name, 0);
        for &argument in arguments {
            let implication = self.terms[term].formula;
            let consequent =
                self.problem.formulas()[implication].parts().last().unwrap_or(implication);
            term = self.add(TermShape::Apply(term, argument), consequent, 0);
        }
        term
    }

    /// A copy of the arena that ends at this term, and has it as its root.
    pub fn only(&self, root: TermId) -> Self {
        Self { terms: self.terms[..=root.index()].into(), root, ..self.clone() }
    }

    pub(super) fn intern(&mut self, formula: Formula) -> FormulaId {
        self.problem.grow().intern(formula)
    }

    /// For each term, its free variables, sorted.
    pub(super) fn free_variables(&self) -> Vec<Vec<Variable>> {
        let mut free: Vec<Vec<Variable>> = Vec::with_capacity(self.terms.len());
        for term in &self.terms {
            let mut own =
                if let TermShape::Variable(name) = term.shape { vec![name] } else { Vec::new() };
            for (bound, subterm) in term.shape.subterms() {
                own.extend(free[subterm].iter().filter(|name| !bound.contains(name)));
            }
            own.sort();
            own.dedup();
            free.push(own);
        }
        free
    }
}
