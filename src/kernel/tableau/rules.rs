//! What each rule of a tableau gives. The checker and the searches both ask here.
//!
//! Every rule but the root, which supposes that the sequent fails, is sound in this sense: if the
//! lines that it cites hold in a frame, then so do all lines of one of its branches, for some
//! choice of the worlds that it calls new. The rules for the connectives are their truth conditions
//! in `model/worlds.rs`, read as inferences:
//!
//! ```text
//! from                              it gives
//! p → q is true at a, and Rabc      two branches: p is false at b, or q is true at c
//! p → q is false at a               Rabc, p is true at b, and q is false at c, for new b and c
//! ```
//!
//! Among the facts about worlds, `Access([a, b, c])` is Rabc, `Below([a, b])` is a ≤ b, and
//! `Normal([a])` says that a is normal. `RuleYield::all(lines, n)` gives one branch with all the
//! lines, and asks that the last n of the worlds that the step names are new.

use smallvec::{SmallVec, smallvec};

use self::Claim::{False, Frame, True};
use crate::syntax::Relation::{Access, Below, Normal};
use crate::syntax::{Formula, FormulaId, Postulate, Problem, Relation, SOME_WORLD, WorldName};

/// A line of a tableau.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Claim {
    True(FormulaId, WorldName),
    False(FormulaId, WorldName),
    /// A fact about worlds, such as Rabc.
    Frame(Relation),
}

/// The rule that a step of a tableau uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TableauRule {
    /// The conclusion is false at some normal world.
    Root,
    /// A premise of `⊨` is true at every normal world. If it is `A → B`, it follows that at any
    /// world `A` is false or `B` is true.
    Premise(FormulaId),
    /// The rule for the outermost connective of the first line that is cited.
    Connective,
    /// Truth goes up the order, and falsity down.
    Heredity,
    /// A condition on frames gives more facts about worlds.
    Postulate(Postulate),
    /// A formula is true and false at one world, which closes the branch.
    Clash,
    /// The branch ends without being closed, as it may in work by hand.
    Open,
}

/// The lines that a step adds to one branch.
pub type Claims = SmallVec<[Claim; 3]>;

/// What a rule gives.
pub struct RuleYield {
    /// The lines that it adds to each branch. There are no branches if the rule closes its own.
    pub branches: SmallVec<[Claims; 2]>,
    /// How many of the step's worlds have to be new. They are the last ones.
    pub new_worlds: usize,
}

impl Claim {
    /// The worlds that the line names.
    pub fn worlds(&self) -> &[WorldName] {
        match self {
            Self::True(_, world) | Self::False(_, world) => std::slice::from_ref(world),
            Self::Frame(relation) => relation.worlds(),
        }
    }

    /// The same claim with each world replaced.
    pub fn renamed(self, mut change: impl FnMut(WorldName) -> WorldName) -> Self {
        match self {
            Self::True(formula, world) => Self::True(formula, change(world)),
            Self::False(formula, world) => Self::False(formula, change(world)),
            Self::Frame(relation) => Self::Frame(relation.map(change)),
        }
    }

    /// Its formula, whether that is said to be true, and where. `None` for a fact about worlds.
    pub fn signed(self) -> Option<(FormulaId, bool, WorldName)> {
        match self {
            Self::True(formula, world) => Some((formula, true, world)),
            Self::False(formula, world) => Some((formula, false, world)),
            Self::Frame(_) => None,
        }
    }
}

impl RuleYield {
    fn closed() -> Self {
        Self { branches: SmallVec::new(), new_worlds: 0 }
    }

    /// One branch with all these lines.
    fn all(lines: &[Claim], new_worlds: usize) -> Self {
        Self { branches: smallvec![lines.into()], new_worlds }
    }

    /// Two branches with one line each.
    fn either(left: Claim, right: Claim) -> Self {
        Self { branches: smallvec![smallvec![left], smallvec![right]], new_worlds: 0 }
    }
}

impl TableauRule {
    /// The rule's name in saved tableaux.
    pub fn name(self) -> &'static str {
        match self {
            Self::Root => "root",
            Self::Premise(_) => "premise",
            Self::Connective => "connective",
            Self::Heredity => "heredity",
            Self::Postulate(postulate) => postulate.law().name,
            Self::Clash => "clash",
            Self::Open => "open",
        }
    }

    /// What the rule gives from the cited lines. `worlds` are those that it needs and the lines do
    /// not name. `None` if the rule does not fit them, or the logic lacks it.
    pub fn apply(
        self,
        cited: &[Claim],
        worlds: &[WorldName],
        problem: &Problem,
    ) -> Option<RuleYield> {
        // Every frame distributes ∧ over ∨, so a tableau would prove too much in LR.
        if !problem.has_distribution() {
            return None;
        }
        match self {
            Self::Root => by_root(cited, worlds, problem),
            Self::Premise(premise) => by_premise(premise, cited, worlds, problem),
            Self::Connective => {
                let (&line, others) = cited.split_first()?;
                by_connective(line, others, worlds, problem)
            }
            Self::Heredity => by_heredity(cited, worlds),
            Self::Postulate(postulate) => {
                // A postulate about the star counts only where frames have a star.
                let counts = problem.has_star() || !postulate.law().has_star();
                if !counts || !problem.logic().demands(postulate) {
                    return None;
                }
                by_postulate(postulate, cited, worlds)
            }
            Self::Clash => by_clash(cited, worlds),
            Self::Open => None,
        }
    }
}

fn by_root(cited: &[Claim], worlds: &[WorldName], problem: &Problem) -> Option<RuleYield> {
    let ([], &[a]) = (cited, worlds) else { return None };
    Some(RuleYield::all(&[Frame(Normal([a])), False(problem.conclusion()?, a)], 1))
}

/// The rule for a premise of `⊨` has two forms. The first cites a normal world, and makes the
/// premise true there. The second takes a premise `A → B` and any world a, and branches into A
/// false at a and B true at a. That is sound because Roaa holds for some normal world o.
fn by_premise(
    premise: FormulaId,
    cited: &[Claim],
    worlds: &[WorldName],
    problem: &Problem,
) -> Option<RuleYield> {
    if !problem.premises().contains(&premise) {
        return None;
    }
    if let (&[Frame(Normal([a]))], []) = (cited, worlds) {
        return Some(RuleYield::all(&[True(premise, a)], 0));
    }
    let ([], &[a]) = (cited, worlds) else { return None };
    let (antecedent, consequent) = problem.formulas().conditional(premise)?;
    Some(RuleYield::either(False(antecedent, a), True(consequent, a)))
}

fn by_heredity(cited: &[Claim], worlds: &[WorldName]) -> Option<RuleYield> {
    let (&[line, Frame(Below([low, high]))], []) = (cited, worlds) else { return None };
    match line {
        True(formula, a) if a == low => Some(RuleYield::all(&[True(formula, high)], 0)),
        False(formula, a) if a == high => Some(RuleYield::all(&[False(formula, low)], 0)),
        True(..) | False(..) | Frame(_) => None,
    }
}

fn by_clash(cited: &[Claim], worlds: &[WorldName]) -> Option<RuleYield> {
    let (&[True(one, a), False(other, b)], []) = (cited, worlds) else { return None };
    if one == other && a == b { Some(RuleYield::closed()) } else { None }
}

/// The rule for the outermost connective of `line`. `others` are the other lines that are cited.
fn by_connective(
    line: Claim,
    others: &[Claim],
    worlds: &[WorldName],
    problem: &Problem,
) -> Option<RuleYield> {
    // The line says that `formula` is true, or false, at the world `a`.
    let (formula, is_true, a) = line.signed()?;
    // A rule takes nothing besides the line, or a normal world, or a triple, or two new worlds.
    // `worlds` are those that the step names itself. Each of the next four gives `None` unless the
    // step has just what its rule takes.
    let alone = |outcome| (others.is_empty() && worlds.is_empty()).then_some(outcome);
    let closed_if_normal = |world| {
        let cites_normal = others == [Frame(Normal([world]))] && worlds.is_empty();
        cites_normal.then(RuleYield::closed)
    };
    let cited_triple =
        if let (&[Frame(Access(triple))], []) = (others, worlds) { Some(triple) } else { None };
    let new_pair = if let ([], &[b, c]) = (others, worlds) { Some([b, c]) } else { None };

    // Only with permutation is ¬A the same as A → f, so a classical ¬ is never opened as an
    // implication.
    if let Some(body) = problem.formulas().negated(formula)
        && problem.has_star()
    {
        let opposite = if is_true { False(body, a.star()) } else { True(body, a.star()) };
        return alone(RuleYield::all(&[opposite], 0));
    }
    match (problem.formulas()[formula], is_true) {
        (Formula::And(p, q), true) => alone(RuleYield::all(&[True(p, a), True(q, a)], 0)),
        (Formula::And(p, q), false) => alone(RuleYield::either(False(p, a), False(q, a))),
        (Formula::Or(p, q), true) => alone(RuleYield::either(True(p, a), True(q, a))),
        (Formula::Or(p, q), false) => alone(RuleYield::all(&[False(p, a), False(q, a)], 0)),
        (Formula::Implies(p, q), true) => {
            let [first, b, c] = cited_triple?;
            (first == a).then(|| RuleYield::either(False(p, b), True(q, c)))
        }
        // At a normal world, Rabc makes b ≤ c. Then q is false at b too, so one new world will do.
        (Formula::Implies(p, q), false) if others == [Frame(Normal([a]))] => {
            let &[b] = worlds else { return None };
            Some(RuleYield::all(&[True(p, b), False(q, b)], 1))
        }
        (Formula::Implies(p, q), false) => {
            let [b, c] = new_pair?;
            Some(RuleYield::all(&[Frame(Access([a, b, c])), True(p, b), False(q, c)], 2))
        }
        (Formula::Fusion(p, q), true) => {
            let [b, c] = new_pair?;
            Some(RuleYield::all(&[Frame(Access([b, c, a])), True(p, b), True(q, c)], 2))
        }
        (Formula::Fusion(p, q), false) => {
            let [b, c, last] = cited_triple?;
            (last == a).then(|| RuleYield::either(False(p, b), False(q, c)))
        }
        // `t` is true just at the normal worlds.
        (Formula::Truth, true) => alone(RuleYield::all(&[Frame(Normal([a]))], 0)),
        (Formula::Truth, false) => closed_if_normal(a),
        // Without a star `f` is like an atom. With one, it is true where the star is not normal.
        (Formula::Falsity, _) if !problem.has_star() => None,
        (Formula::Falsity, true) => closed_if_normal(a.star()),
        (Formula::Falsity, false) => alone(RuleYield::all(&[Frame(Normal([a.star()]))], 0)),
        (Formula::Top, false) | (Formula::Zero, true) => alone(RuleYield::closed()),
        // These have no rule: the first two say nothing, and `!` has no truth condition in frames.
        (Formula::Top, true)
        | (Formula::Zero, false)
        | (Formula::Atom(_) | Formula::Bang(_), _) => None,
    }
}

/// Matches the cited lines with what a postulate is given, and fills in what it gives. From R012
/// and the new world 3, contraction gives R013 and R312.
fn by_postulate(postulate: Postulate, cited: &[Claim], worlds: &[WorldName]) -> Option<RuleYield> {
    let law = postulate.law();
    // A step names the world that a law is about if nothing is given, and then any new world.
    let chosen_worlds = if law.given.is_empty() { 1 } else { 0 };
    let new_worlds = if law.has_new_world() { 1 } else { 0 };
    if cited.len() != law.given.len() || worlds.len() != chosen_worlds + new_worlds {
        return None;
    }
    // Every variable starts at the first world in sight, which is right for a law with nothing
    // given.
    let first_world = *cited.first().map_or(worlds, Claim::worlds).first()?;
    // `values` has a world for each of the law's variables, by its number. The last number,
    // `SOME_WORLD`, is that of the variable y, which stands for the new world.
    let mut values = [first_world; SOME_WORLD + 1];
    for (pattern, line) in law.given.iter().zip(cited) {
        for (variable, &world) in pattern.worlds().iter().zip(line.worlds()) {
            values[variable.number()] = world;
        }
    }
    if let Some(&last) = worlds.last() {
        values[SOME_WORLD] = last;
    }
    // `replaced` keeps a variable's star, so a* with the world 3 for a gives 3*.
    let filled = |pattern: &Relation| {
        Frame(pattern.map(|variable| variable.replaced(values[variable.number()])))
    };
    // The values were read off blindly. They are right only if they give the cited lines back.
    if !law.given.iter().map(filled).eq(cited.iter().copied()) {
        return None;
    }
    // Each alternative that the law gives becomes a branch.
    let branches = law.gives.iter().map(|facts| facts.iter().map(filled).collect()).collect();
    Some(RuleYield { branches, new_worlds })
}
