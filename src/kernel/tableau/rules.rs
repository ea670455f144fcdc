//! What each rule of a tableau gives. If the lines that it cites hold in a frame, then so do those of one branch.

use smallvec::{SmallVec, smallvec};

use crate::syntax::{Formula, FormulaId, Postulate, Problem, Relation, SOME_WORLD, WorldName};

/// A line of a tableau.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Claim {
    True(FormulaId, WorldName),
    False(FormulaId, WorldName),
    Frame(Relation),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TableauRule {
    /// The conclusion is false at some normal world.
    Root,
    /// A premise of `⊨` is true at a normal world. An implication among them leads from any world to itself.
    Premise(FormulaId),
    /// That of the outermost connective of the first line cited.
    Connective,
    /// Truth goes up the order, and falsity down.
    Heredity,
    Postulate(Postulate),
    Clash,
    /// In work by hand, the end of a branch that is not closed.
    Open,
}

pub type Claims = SmallVec<[Claim; 3]>;

pub struct RuleYield {
    /// None where the branch closes.
    pub branches: SmallVec<[Claims; 2]>,
    /// So many of the step's worlds, counted from the last, have to be new.
    pub new_worlds: usize,
}

impl Claim {
    pub fn worlds(&self) -> &[WorldName] {
        match self {
            Self::True(_, world) | Self::False(_, world) => std::slice::from_ref(world),
            Self::Frame(relation) => relation.worlds(),
        }
    }

    pub fn renamed(self, mut change: impl FnMut(WorldName) -> WorldName) -> Self {
        match self {
            Self::True(formula, world) => Self::True(formula, change(world)),
            Self::False(formula, world) => Self::False(formula, change(world)),
            Self::Frame(relation) => Self::Frame(relation.map(change)),
        }
    }

    /// Its formula, whether that is said to be true, and where.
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

    fn all(lines: &[Claim], new_worlds: usize) -> Self {
        Self { branches: smallvec![lines.into()], new_worlds }
    }

    fn either(left: Claim, right: Claim) -> Self {
        Self { branches: smallvec![smallvec![left], smallvec![right]], new_worlds: 0 }
    }
}

impl TableauRule {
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

    /// `worlds` are those that the cited lines leave open. `None` if the rule does not fit, or the logic lacks it.
    pub fn apply(
        self,
        cited: &[Claim],
        worlds: &[WorldName],
        problem: &Problem,
    ) -> Option<RuleYield> {
        use Claim::{False, Frame, True};
        use Relation::{Below, Normal};
        if !problem.has_distribution() {
            return None;
        }
        match self {
            Self::Root => {
                let ([], &[a]) = (cited, worlds) else { return None };
                Some(RuleYield::all(&[Frame(Normal([a])), False(problem.conclusion()?, a)], 1))
            }
            Self::Premise(premise) if !problem.premises().contains(&premise) => None,
            Self::Premise(premise) => {
                if let (&[Frame(Normal([a]))], []) = (cited, worlds) {
                    return Some(RuleYield::all(&[True(premise, a)], 0));
                }
                let ([], &[a]) = (cited, worlds) else { return None };
                let (antecedent, consequent) = problem.formulas().conditional(premise)?;
                Some(RuleYield::either(False(antecedent, a), True(consequent, a)))
            }
            Self::Connective => connective(*cited.first()?, &cited[1..], worlds, problem),
            Self::Heredity => {
                let (&[line, Frame(Below([low, high]))], []) = (cited, worlds) else { return None };
                let (formula, holds, a) = line.signed()?;
                let (from, gives) =
                    if holds { (low, True(formula, high)) } else { (high, False(formula, low)) };
                (a == from).then(|| RuleYield::all(&[gives], 0))
            }
            Self::Postulate(postulate) => {
                let counts = problem.has_classical_models() || !postulate.law().has_star();
                by_postulate(postulate, cited, worlds)
                    .filter(|_| counts && problem.logic().demands(postulate))
            }
            Self::Open => None,
            Self::Clash => {
                let (&[True(one, a), False(other, b)], []) = (cited, worlds) else { return None };
                (one == other && a == b).then(RuleYield::closed)
            }
        }
    }
}

fn connective(
    line: Claim,
    others: &[Claim],
    worlds: &[WorldName],
    problem: &Problem,
) -> Option<RuleYield> {
    use Claim::{False, Frame, True};
    use Relation::{Access, Normal};
    let (formula, holds, a) = line.signed()?;
    let alone = |outcome| (others.is_empty() && worlds.is_empty()).then_some(outcome);
    let closed_at =
        |world| (others == [Frame(Normal([world]))] && worlds.is_empty()).then(RuleYield::closed);
    let triple =
        if let (&[Frame(Access(triple))], []) = (others, worlds) { Some(triple) } else { None };
    let pair = if let ([], &[b, c]) = (others, worlds) { Some([b, c]) } else { None };
    // Only with permutation is ¬A the same as A → f, so a classical ¬ is never opened as an implication.
    if let Some(body) =
        problem.formulas().negated(formula).filter(|_| problem.has_classical_models())
    {
        return alone(RuleYield::all(
            &[if holds { False(body, a.star()) } else { True(body, a.star()) }],
            0,
        ));
    }
    match (problem.formulas()[formula], holds) {
        (Formula::And(p, q), true) => alone(RuleYield::all(&[True(p, a), True(q, a)], 0)),
        (Formula::And(p, q), false) => alone(RuleYield::either(False(p, a), False(q, a))),
        (Formula::Or(p, q), true) => alone(RuleYield::either(True(p, a), True(q, a))),
        (Formula::Or(p, q), false) => alone(RuleYield::all(&[False(p, a), False(q, a)], 0)),
        (Formula::Implies(p, q), true) => triple
            .filter(|&[from, ..]| from == a)
            .map(|[_, b, c]| RuleYield::either(False(p, b), True(q, c))),
        (Formula::Implies(p, q), false) if others == [Frame(Normal([a]))] => {
            let &[b] = worlds else { return None };
            Some(RuleYield::all(&[True(p, b), False(q, b)], 1))
        }
        (Formula::Implies(p, q), false) => pair
            .map(|[b, c]| RuleYield::all(&[Frame(Access([a, b, c])), True(p, b), False(q, c)], 2)),
        (Formula::Fusion(p, q), true) => pair
            .map(|[b, c]| RuleYield::all(&[Frame(Access([b, c, a])), True(p, b), True(q, c)], 2)),
        (Formula::Fusion(p, q), false) => triple
            .filter(|&[.., to]| to == a)
            .map(|[b, c, _]| RuleYield::either(False(p, b), False(q, c))),
        (Formula::Truth, true) => alone(RuleYield::all(&[Frame(Normal([a]))], 0)),
        (Formula::Truth, false) => closed_at(a),
        (Formula::Falsity, _) if !problem.has_classical_models() => None,
        (Formula::Falsity, true) => closed_at(a.star()),
        (Formula::Falsity, false) => alone(RuleYield::all(&[Frame(Normal([a.star()]))], 0)),
        (Formula::Top, false) | (Formula::Zero, true) => alone(RuleYield::closed()),
        (Formula::Top, true)
        | (Formula::Zero, false)
        | (Formula::Atom(_) | Formula::Bang(_), _) => None,
    }
}

fn by_postulate(postulate: Postulate, cited: &[Claim], worlds: &[WorldName]) -> Option<RuleYield> {
    let law = postulate.law();
    let new_worlds = usize::from(law.has_new_world());
    if cited.len() != law.given.len() || worlds.len() != usize::from(cited.is_empty()) + new_worlds
    {
        return None;
    }
    // A law with nothing given is about the first of the worlds.
    let mut values = [*cited.first().map_or(worlds, Claim::worlds).first()?; SOME_WORLD + 1];
    for (pattern, line) in law.given.iter().zip(cited) {
        for (variable, &world) in pattern.worlds().iter().zip(line.worlds()) {
            values[variable.number()] = world;
        }
    }
    values[SOME_WORLD] = worlds.last().copied().unwrap_or(values[0]);
    let filled = |pattern: &Relation| {
        Claim::Frame(pattern.map(|variable| variable.replaced(values[variable.number()])))
    };
    let fits = law.given.iter().map(filled).eq(cited.iter().copied());
    let branches = law.gives.iter().map(|way| way.iter().map(filled).collect()).collect();
    fits.then_some(RuleYield { branches, new_worlds })
}
