//! Generates every line that the rules can put on some branch, the cheapest first.
//!
//! All lines go into one pool, even those of different sides of a fork. Each use of a rule is
//! recorded as an *instance*, with the lines that it needs and those that it gives. A new line is
//! *offered* to every rule that might cite it. The resulting *candidates* wait in a queue, ordered
//! by *cost*, which is about the number of postulates behind them. Postulates can make new worlds
//! without end, so this order decides whether a tableau is found in time.
//!
//! For `a & b -> a` in B, the pool has these lines, all at the cost 0:
//!
//! ```text
//! root              gives  0 is normal;  a & b -> a is false at 0
//! → at a normal 0   gives  a & b is true at 1;  a is false at 1
//! ∧                 gives  a is true at 1;  b is true at 1
//! clash             closes any branch on which a is both true and false at 1
//! ```

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::moves::{adds_nothing, needs_no_triple};
use super::roles::{LineRole, RolePairing, pairings, roles_of};
use crate::kernel::{Claim, Claims, TableauRule};
use crate::support::budget::{Budget, Stop};
use crate::syntax::{Formula, Postulate, Postulates, Problem, Relation, WorldName, id};

id!(
    /// The index of a line in `Expansion::claims`.
    LineId
);
id!(
    /// The index of an instance in `Expansion::instances`.
    InstanceId
);

/// The instance that gives the first lines of every branch.
pub const ROOT_INSTANCE: InstanceId = InstanceId::new(0);

/// The extra cost of the general rule for a false implication at a normal world. The rule for
/// normal worlds is shorter there, and nearly always enough.
const DELAY_AT_NORMAL_WORLD: usize = 6;

pub type LineIds = SmallVec<[LineId; 3]>;

/// The worlds that a step names, beyond those of the lines that it cites.
type StepWorlds = SmallVec<[WorldName; 2]>;

/// One use of a rule.
pub struct Instance {
    pub rule: TableauRule,
    pub cites: LineIds,
    /// The lines that have to be on the branch. They are the cited ones, or if the rule cites none,
    /// the first line about its world.
    pub needs: LineIds,
    pub worlds: StepWorlds,
    /// The lines that it gives to each side. It has no side if it closes, and two if it forks.
    pub branches: SmallVec<[LineIds; 2]>,
}

/// A candidate: a use of a rule that waits for its turn. The rule may turn out not to apply
/// to its lines.
struct QueuedStep {
    rule: TableauRule,
    needs: LineIds,
    /// The world that the rule is applied to, if it cites no line.
    world: Option<WorldName>,
    /// Whether it has been put back with a higher cost already, which happens only once.
    is_put_off: bool,
}

/// What a rule gives, once it has been found to fit.
struct FittedRule {
    worlds: StepWorlds,
    /// How many of `worlds`, counted from the last, are new.
    new_worlds: usize,
    branches: SmallVec<[Claims; 2]>,
}

/// The pool of lines and instances for one set of postulates.
pub struct Expansion {
    /// What each line says. No two say the same.
    pub claims: Vec<Claim>,
    pub instances: Vec<Instance>,
    pub postulates: Postulates,
    /// The rules that cite two lines, each with the two *roles* that those have to play at one
    /// world. A role is, for example, to be a true implication at that world, or a triple that
    /// starts with it.
    pairings: Vec<RolePairing>,
    /// For each line, the cost of the instance that first gave it.
    costs: Vec<usize>,
    /// For each line, the *openings* that it depends on, as a set of bits. An opening is a step for
    /// a connective that makes new worlds. After 64 of them, the bits are used again.
    openings_behind: Vec<u64>,
    /// How many openings have been given a bit.
    opening_count: u32,
    /// The line that makes each claim.
    ids: FxHashMap<Claim, LineId>,
    /// The lines that play each role at each world.
    lines_by_role: FxHashMap<(LineRole, WorldName), Vec<LineId>>,
    /// The candidates of each cost, the oldest first.
    waiting: Vec<VecDeque<QueuedStep>>,
    /// How many candidates have ever been queued.
    queued_count: usize,
    /// How many worlds there are, which is also the number of the next new one.
    world_count: usize,
    /// How many of the first lines come from a given branch. It is 0 for a search from the root.
    given_count: usize,
}

impl Expansion {
    /// Returns an expansion whose first step will be the root of the tableau.
    pub fn new(postulates: Postulates) -> Self {
        let root = QueuedStep {
            rule: TableauRule::Root,
            needs: LineIds::new(),
            world: None,
            is_put_off: false,
        };
        Self { waiting: vec![[root].into()], ..Self::empty(postulates) }
    }

    fn empty(postulates: Postulates) -> Self {
        Self {
            claims: Vec::new(),
            instances: Vec::new(),
            postulates,
            pairings: pairings(postulates),
            costs: Vec::new(),
            openings_behind: Vec::new(),
            opening_count: 0,
            ids: FxHashMap::default(),
            lines_by_role: FxHashMap::default(),
            waiting: Vec::new(),
            queued_count: 0,
            world_count: 0,
            given_count: 0,
        }
    }

    /// Returns an expansion whose root instance gives the lines of `branch`. That instance lists
    /// every world up to the branch's last, so the numbers of its worlds must have few gaps.
    pub fn from_branch(postulates: Postulates, branch: &[Claim], problem: &Problem) -> Self {
        let mut expansion = Self::empty(postulates);
        // The given lines cost nothing, and depend on no opening.
        let cost = 0;
        let lines = branch.iter().map(|&claim| expansion.add_line(claim, cost, problem)).collect();
        expansion.given_count = expansion.claims.len();
        expansion.openings_behind.resize(expansion.given_count, 0);

        let last_world = branch.iter().flat_map(Claim::worlds).map(|world| world.number()).max();
        expansion.world_count = last_world.map_or(0, |last| last + 1);
        let worlds: StepWorlds = (0..expansion.world_count).map(WorldName::new).collect();
        for &world in &worlds {
            if branch.iter().any(|line| line.worlds().contains(&world)) {
                // The first line is on every branch, and so is each world of the given one.
                expansion.offer_world(world, LineId::new(0), problem);
            }
        }
        expansion.instances.push(Instance {
            rule: TableauRule::Root,
            cites: LineIds::new(),
            needs: LineIds::new(),
            worlds,
            branches: smallvec![lines],
        });
        expansion
    }

    /// Estimates the memory that the expansion holds.
    pub fn bytes(&self) -> usize {
        400 * self.instances.len() + 300 * self.claims.len() + 100 * self.queued_count
    }

    /// Returns the cost of the next candidate, or `None` if the rules give nothing more.
    pub fn next_cost(&self) -> Option<usize> {
        self.waiting.iter().position(|queue| !queue.is_empty())
    }

    /// Deals with the cheapest candidate, if there is one, and charges the budget with an estimate
    /// of the work and the memory.
    pub fn step(&mut self, problem: &Problem, budget: &Budget) -> Result<(), Stop> {
        let Some(cost) = self.next_cost() else { return Ok(()) };
        let Some(candidate) = self.waiting[cost].pop_front() else { return Ok(()) };
        let queued_before = self.queued_count;
        self.apply(candidate, cost, problem);
        budget.count_work(400 + 30 * (self.queued_count - queued_before) as u64);
        budget.afford(self.bytes())
    }

    /// Turns a candidate into an instance, unless it does not fit, is needless, or is put off.
    fn apply(&mut self, candidate: QueuedStep, cost: usize, problem: &Problem) {
        let QueuedStep { rule, world, .. } = candidate;
        // A rule that is applied to a world cites nothing. It needs a line only to show that the
        // world is on the branch.
        let cites = if world.is_some() { LineIds::new() } else { candidate.needs.clone() };
        let cited: SmallVec<[Claim; 2]> = cites.iter().map(|&line| self.claims[line]).collect();
        let Some(outcome) = self.fit(rule, &cited, world, problem) else { return };

        // The step may have been taken by hand on the given branch, with other new worlds.
        let given = &self.claims[..self.given_count];
        let cites_only_given =
            !given.is_empty() && cites.iter().all(|line| line.index() < given.len());
        if cites_only_given && adds_nothing(rule, &cited, &outcome.worlds, given, problem) {
            return;
        }

        // This step depends on the openings behind the lines that it needs.
        let mut openings = 0;
        for &line in &candidate.needs {
            openings |= self.openings_behind[line];
        }
        // A postulate that asks for "some world" is needless if an old world does the job.
        if let TableauRule::Postulate(_) = rule
            && outcome.new_worlds == 1
            && let [lines] = &outcome.branches[..]
            && self.old_world_serves(lines, openings)
        {
            return;
        }
        if rule == TableauRule::Connective && outcome.new_worlds > 0 {
            // This step is itself an opening, and takes the next bit. After 64 they are used again.
            openings |= 1_u64.rotate_left(self.opening_count);
            self.opening_count += 1;
        }

        // A step that is unlikely to help goes back into the queue at a higher cost, but only once.
        let delay = self.delay(rule, &cited, &outcome);
        if delay > 0 && !candidate.is_put_off {
            self.queue(QueuedStep { is_put_off: true, ..candidate }, cost + delay);
            return;
        }

        // The step is taken. Its lines join the pool, and those that are new get its openings. Then
        // its new worlds are offered to the rules that cite no line.
        let first_line = LineId::new(self.claims.len());
        let mut branches = SmallVec::new();
        for lines in &outcome.branches {
            branches.push(lines.iter().map(|&claim| self.add_line(claim, cost, problem)).collect());
        }
        self.openings_behind.resize(self.claims.len(), openings);
        let FittedRule { worlds, new_worlds, .. } = outcome;
        self.instances.push(Instance { rule, cites, needs: candidate.needs, worlds, branches });
        for _ in 0..new_worlds {
            self.offer_world(WorldName::new(self.world_count), first_line, problem);
            self.world_count += 1;
        }
    }

    /// Applies a rule with as few new worlds as it takes. Returns `None` if it does not fit.
    fn fit(
        &self,
        rule: TableauRule,
        cited: &[Claim],
        world: Option<WorldName>,
        problem: &Problem,
    ) -> Option<FittedRule> {
        const MOST_WORLDS_OF_A_STEP: usize = 2;
        let mut worlds: StepWorlds = world.into_iter().collect();
        let mut next_new = self.world_count;
        loop {
            if let Some(outcome) = rule.apply(cited, &worlds, problem) {
                let new_worlds = outcome.new_worlds;
                return Some(FittedRule { worlds, new_worlds, branches: outcome.branches });
            }
            if worlds.len() == MOST_WORLDS_OF_A_STEP {
                return None;
            }
            worlds.push(WorldName::new(next_new));
            next_new += 1;
        }
    }

    /// Returns the extra cost of a step that is unlikely to help, or 0 if it is to be taken now.
    fn delay(&self, rule: TableauRule, cited: &[Claim], outcome: &FittedRule) -> usize {
        if let TableauRule::Postulate(postulate) = rule
            && !is_free(postulate)
            && let [lines] = &outcome.branches[..]
        {
            let remoteness = lines.iter().map(|&line| self.remoteness(line)).min().unwrap_or(0);
            // A postulate that cites no line, such as Raaa, is put off only half as long.
            return if cited.is_empty() { remoteness / 2 } else { remoteness };
        }
        // Only the rules for a false → and a true ∘ make two new worlds, and they join them in a
        // triple.
        let makes_triple = rule == TableauRule::Connective && outcome.new_worlds == 2;
        if makes_triple && self.has(LineRole::NORMAL, cited[0].worlds()[0]) {
            return DELAY_AT_NORMAL_WORLD;
        }
        0
    }

    /// Whether some line plays this role at this world.
    fn has(&self, role: LineRole, world: WorldName) -> bool {
        self.lines_by_role.contains_key(&(role, world))
    }

    /// Rates how far a line that a postulate gives is from leading to a clash.
    fn remoteness(&self, line: Claim) -> usize {
        const MAY_BRING_FORMULAS_TOGETHER: usize = 0;
        const PASSES_A_FORMULA_ON: usize = 1;
        const ONLY_PREPARES: usize = 2;
        let Claim::Frame(Relation::Access([a, b, c])) = line else { return ONLY_PREPARES };
        // A triple Rabc is used by a true → at a, by the order if a is normal, and by a false ∘ at
        // c. It does most if a formula is true at b or false at c already.
        let has_rule = self.has(LineRole::TrueImplication, a)
            || self.has(LineRole::NORMAL, a)
            || self.has(LineRole::FalseFusion, c);
        if !has_rule {
            ONLY_PREPARES
        } else if self.has(LineRole::True, b) || self.has(LineRole::False, c) {
            MAY_BRING_FORMULAS_TOGETHER
        } else {
            PASSES_A_FORMULA_ON
        }
    }

    /// Whether the pool has these lines already, with an old world in the place of the next new
    /// one. If so, the postulate that gives them is satisfied and needs no new world. A line counts
    /// only if it depends on no opening beyond `openings`, since it may otherwise be on another
    /// branch.
    fn old_world_serves(&self, lines: &[Claim], openings: u64) -> bool {
        let new = WorldName::new(self.world_count);
        let Some(&Claim::Frame(Relation::Access(triple))) = lines.last() else { return false };
        // `old_place` is the last place of the triple that has an old world, and `new_place` the
        // last that has the new one.
        let Some(old_place) = triple.iter().rposition(|&world| world != new) else { return false };
        let Some(new_place) = triple.iter().rposition(|&world| world == new) else { return false };

        // A world that serves must be in a triple that agrees with this one at `old_place`.
        let key = (LineRole::in_triple(old_place), triple[old_place]);
        let Some(similar) = self.lines_by_role.get(&key) else { return false };
        let is_known = |claim: Claim| {
            self.ids.get(&claim).is_some_and(|&line| self.openings_behind[line] & !openings == 0)
        };
        similar.iter().any(|&line| {
            let old = self.claims[line].worlds()[new_place];
            let with_old = |world| if world == new { old } else { world };
            lines.iter().all(|line| is_known(line.renamed(with_old)))
        })
    }

    /// Returns the id of a line. If it is new, it is added to the pool and offered to the rules.
    fn add_line(&mut self, claim: Claim, cost: usize, problem: &Problem) -> LineId {
        let next_id = LineId::new(self.claims.len());
        let line = *self.ids.entry(claim).or_insert(next_id);
        if line == next_id {
            self.claims.push(claim);
            self.costs.push(cost);
            self.offer_alone(line, problem);
            self.offer_in_pairs(line, problem);
        }
        line
    }

    /// Offers a new world, and its star, to the rules that cite no line. The world exists on the
    /// branches that have `first_line`.
    fn offer_world(&mut self, world: WorldName, first_line: LineId, problem: &Problem) {
        // These rules are the premises of `⊨` that are implications, and the postulates with no
        // conditions, such as Raaa.
        let is_conditional = |&premise: &_| problem.formulas().conditional(premise).is_some();
        let premises = problem.premises().iter().copied().filter(is_conditional);
        let postulates =
            self.postulates.iter().filter(|postulate| postulate.law().given.is_empty());
        for rule in premises.map(TableauRule::Premise).chain(postulates.map(TableauRule::Postulate))
        {
            self.offer(rule, smallvec![first_line], Some(world));
            if problem.has_star() {
                self.offer(rule, smallvec![first_line], Some(world.star()));
            }
        }
    }

    /// Offers a new line to the rules that cite it alone, and to the rule for a clash.
    fn offer_alone(&mut self, line: LineId, problem: &Problem) {
        match self.claims[line] {
            Claim::Frame(relation) => {
                if let Relation::Normal(_) = relation {
                    for &premise in problem.premises() {
                        self.offer(TableauRule::Premise(premise), smallvec![line], None);
                    }
                }
                for postulate in self.postulates.iter() {
                    // The number of worlds tells the three relations apart.
                    if let [condition] = postulate.law().given
                        && condition.worlds().len() == relation.worlds().len()
                    {
                        self.offer(TableauRule::Postulate(postulate), smallvec![line], None);
                    }
                }
            }
            Claim::True(formula, world) | Claim::False(formula, world) => {
                if let Some(&holds) = self.ids.get(&Claim::True(formula, world))
                    && let Some(&fails) = self.ids.get(&Claim::False(formula, world))
                {
                    self.offer(TableauRule::Clash, smallvec![holds, fails], None);
                }
                let is_atom = matches!(problem.formulas()[formula], Formula::Atom(_));
                // `needs_no_triple` picks out an implication at the root world for which the
                // shorter rule for normal worlds is enough.
                if !is_atom && !needs_no_triple(formula, world, self.postulates, problem) {
                    self.offer(TableauRule::Connective, smallvec![line], None);
                }
            }
        }
    }

    /// Records the roles of a new line, and offers it together with each line that it pairs with.
    fn offer_in_pairs(&mut self, line: LineId, problem: &Problem) {
        for (role, world) in roles_of(self.claims[line], problem) {
            self.lines_by_role.entry((role, world)).or_default().push(line);
            for place in 0..self.pairings.len() {
                let RolePairing { rule, roles } = self.pairings[place];
                // `position` says which of the rule's two cited lines the new one would be. Its
                // partners play the other role at the same world.
                let Some(position) = roles.iter().position(|&known| known == role) else {
                    continue;
                };
                let Some(partners) = self.lines_by_role.get(&(roles[1 - position], world)) else {
                    continue;
                };
                for partner in partners.clone() {
                    let needs = if position == 0 {
                        smallvec![line, partner]
                    } else {
                        smallvec![partner, line]
                    };
                    self.offer(rule, needs, None);
                }
            }
        }
    }

    /// Queues a candidate. If its rule could go on for ever, it costs one more than the lines that
    /// it needs cost together. Otherwise it costs as much as the dearest of those lines.
    fn offer(&mut self, rule: TableauRule, needs: LineIds, world: Option<WorldName>) {
        let has_cost = match rule {
            TableauRule::Postulate(postulate) => !is_free(postulate),
            // A premise that applies to any world may lead to new worlds, where it applies again.
            TableauRule::Premise(_) => world.is_some(),
            _ => false,
        };
        let costs = needs.iter().map(|&line| self.costs[line]);
        let cost = if has_cost { costs.sum::<usize>() + 1 } else { costs.max().unwrap_or(0) };
        self.queue(QueuedStep { rule, needs, world, is_put_off: false }, cost);
    }

    fn queue(&mut self, candidate: QueuedStep, cost: usize) {
        if self.waiting.len() <= cost {
            self.waiting.resize_with(cost + 1, VecDeque::new);
        }
        self.waiting[cost].push_back(candidate);
        self.queued_count += 1;
    }
}

/// Whether a postulate costs nothing, because it only rearranges the worlds of the lines it cites.
fn is_free(postulate: Postulate) -> bool {
    let law = postulate.law();
    !law.given.is_empty() && !law.has_new_world()
}
