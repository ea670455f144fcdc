//! Every line that the rules can put on some branch, the cheapest first.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::moves::is_spent;
use crate::kernel::{Claim, TableauRule};
use crate::support::budget::{Budget, Stop};
use crate::syntax::{Formula, Postulate, Postulates, Problem, Relation, WorldName, id};

id!(LineId);
id!(InstanceId);

pub type LineIds = SmallVec<[LineId; 3]>;

/// One use of a rule.
pub struct Instance {
    pub rule: TableauRule,
    pub cites: LineIds,
    /// What has to be on the branch: the cited lines, or else the first line about its world.
    pub needs: LineIds,
    pub worlds: SmallVec<[WorldName; 2]>,
    pub branches: SmallVec<[LineIds; 2]>,
}

struct Candidate {
    rule: TableauRule,
    needs: LineIds,
    /// For a rule that cites nothing.
    world: Option<WorldName>,
    is_put_off: bool,
}

/// What a line says of one world, as far as a rule with two lines looks for it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Role {
    True,
    False,
    TrueImplication,
    FalseFusion,
    /// A rule applies to it if the world is normal.
    AtNormal,
    /// In a relation with so many places, at this one.
    Related(usize, usize),
}

const NORMAL: Role = Role::Related(1, 0);

pub struct Expansion {
    pub claims: Vec<Claim>,
    pub instances: Vec<Instance>,
    pub postulates: Postulates,
    /// The rules that cite two lines about one world.
    joins: Vec<(TableauRule, [Role; 2])>,
    /// About how many postulates stand behind each line.
    costs: Vec<usize>,
    /// For each line, a bit for each false implication whose new worlds it depends on.
    origins: Vec<u64>,
    openings: u32,
    ids: FxHashMap<Claim, LineId>,
    roles: FxHashMap<(Role, WorldName), Vec<LineId>>,
    /// By cost.
    waiting: Vec<VecDeque<Candidate>>,
    offers: usize,
    worlds: usize,
    /// How many of the first lines are those of a branch that it goes on from.
    given: usize,
}

impl Expansion {
    pub fn new(postulates: Postulates) -> Self {
        let mut joins = vec![
            (TableauRule::Connective, [Role::TrueImplication, Role::Related(3, 0)]),
            (TableauRule::Connective, [Role::FalseFusion, Role::Related(3, 2)]),
            (TableauRule::Connective, [Role::AtNormal, NORMAL]),
            (TableauRule::Heredity, [Role::True, Role::Related(2, 0)]),
            (TableauRule::Heredity, [Role::False, Role::Related(2, 1)]),
        ];
        for postulate in postulates.iter() {
            let [one, other] = postulate.law().given else { continue };
            for (place, variable) in one.worlds().iter().enumerate() {
                if let Some(there) = other.worlds().iter().position(|shared| shared == variable) {
                    let roles = [
                        Role::Related(one.worlds().len(), place),
                        Role::Related(other.worlds().len(), there),
                    ];
                    joins.push((TableauRule::Postulate(postulate), roles));
                }
            }
        }
        let root = Candidate {
            rule: TableauRule::Root,
            needs: LineIds::new(),
            world: None,
            is_put_off: false,
        };
        Self {
            claims: Vec::new(),
            instances: Vec::new(),
            postulates,
            joins,
            costs: Vec::new(),
            origins: Vec::new(),
            openings: 0,
            ids: FxHashMap::default(),
            roles: FxHashMap::default(),
            waiting: vec![[root].into()],
            offers: 0,
            worlds: 0,
            given: 0,
        }
    }

    /// With the lines of a branch in the place of the root. Its worlds have to be numbered with few gaps.
    pub fn from_branch(postulates: Postulates, branch: &[Claim], problem: &Problem) -> Self {
        let mut expansion = Self { waiting: Vec::new(), ..Self::new(postulates) };
        let lines = branch.iter().map(|&claim| expansion.line(claim, 0, problem)).collect();
        expansion.given = expansion.claims.len();
        expansion.origins.resize(expansion.given, 0);
        expansion.worlds = branch
            .iter()
            .flat_map(Claim::worlds)
            .map(|world| world.number() + 1)
            .max()
            .unwrap_or(0);
        let worlds: SmallVec<_> = (0..expansion.worlds).map(WorldName::new).collect();
        for &world in
            worlds.iter().filter(|world| branch.iter().any(|line| line.worlds().contains(world)))
        {
            expansion.greet(world, LineId::new(0), problem);
        }
        let [cites, needs] = [LineIds::new(), LineIds::new()];
        expansion.instances.push(Instance {
            rule: TableauRule::Root,
            cites,
            needs,
            worlds,
            branches: smallvec![lines],
        });
        expansion
    }

    pub fn bytes(&self) -> usize {
        400 * self.instances.len() + 300 * self.claims.len() + 100 * self.offers
    }

    /// The cost of the next step, unless the rules give nothing more.
    pub fn next_cost(&self) -> Option<usize> {
        self.waiting.iter().position(|queue| !queue.is_empty())
    }

    pub fn step(&mut self, problem: &Problem, budget: &Budget) -> Result<(), Stop> {
        let Some(cost) = self.next_cost() else { return Ok(()) };
        let Some(candidate) = self.waiting[cost].pop_front() else { return Ok(()) };
        let offers = self.offers;
        self.apply(candidate, cost, problem);
        budget.count_work(400 + 30 * (self.offers - offers) as u64);
        budget.afford(self.bytes())
    }

    fn apply(&mut self, candidate: Candidate, cost: usize, problem: &Problem) {
        let Candidate { rule, world, .. } = candidate;
        let cites = if world.is_some() { LineIds::new() } else { candidate.needs.clone() };
        let cited: SmallVec<[Claim; 2]> = cites.iter().map(|&line| self.claims[line]).collect();
        let mut worlds: SmallVec<[WorldName; 2]> = world.into_iter().collect();
        let outcome = loop {
            match rule.apply(&cited, &worlds, problem) {
                Some(outcome) => break outcome,
                None if worlds.len() == 2 => return,
                None => worlds.push(WorldName::new(
                    self.worlds + worlds.len() - usize::from(world.is_some()),
                )),
            }
        };
        let is_old = self.given > 0 && cites.iter().all(|line| line.index() < self.given);
        if is_old && is_spent(rule, &cited, &worlds, &self.claims[..self.given], problem) {
            return;
        }
        let mut origin =
            candidate.needs.iter().fold(0, |origin, &line| origin | self.origins[line]);
        let mut delay = 0;
        match (rule, &outcome.branches[..], outcome.new_worlds) {
            (TableauRule::Postulate(_), [lines], 1) if self.is_met(lines, origin) => return,
            (TableauRule::Postulate(postulate), [lines], _) if !is_free(postulate) => {
                let remoteness = lines.iter().map(|&line| self.remoteness(line)).min().unwrap_or(0);
                delay = if cited.is_empty() { remoteness / 2 } else { remoteness };
            }
            (TableauRule::Connective, _, new_worlds @ 1..) => {
                // The rule for normal worlds is shorter, and nearly always enough.
                if new_worlds == 2 && self.has(NORMAL, cited[0].worlds()[0]) {
                    delay = 6;
                }
                origin |= 1_u64.rotate_left(self.openings);
                self.openings += 1;
            }
            _ => {}
        }
        if delay > 0 && !candidate.is_put_off {
            return self.queue(Candidate { is_put_off: true, ..candidate }, cost + delay);
        }
        let first = LineId::new(self.claims.len());
        let mut branches = SmallVec::new();
        for lines in &outcome.branches {
            branches.push(lines.iter().map(|&claim| self.line(claim, cost, problem)).collect());
        }
        self.origins.resize(self.claims.len(), origin);
        self.instances.push(Instance { rule, cites, needs: candidate.needs, worlds, branches });
        for _ in 0..outcome.new_worlds {
            self.greet(WorldName::new(self.worlds), first, problem);
            self.worlds += 1;
        }
    }

    fn has(&self, role: Role, world: WorldName) -> bool {
        self.roles.contains_key(&(role, world))
    }

    /// 0 for a triple that may bring two formulas together, 1 if it only passes one on, and 2 if it only prepares.
    fn remoteness(&self, line: Claim) -> usize {
        let Claim::Frame(Relation::Access([a, b, c])) = line else { return 2 };
        if self.has(Role::TrueImplication, a)
            || self.has(NORMAL, a)
            || self.has(Role::FalseFusion, c)
        {
            usize::from(!self.has(Role::True, b) && !self.has(Role::False, c))
        } else {
            2
        }
    }

    /// Whether a world that is there on the same branches does already what the next new one would.
    fn is_met(&self, lines: &[Claim], origin: u64) -> bool {
        let new = WorldName::new(self.worlds);
        let Some(&Claim::Frame(Relation::Access(triple))) = lines.last() else { return false };
        let [Some(known), Some(open)] =
            [false, true].map(|is_new| triple.iter().rposition(|&world| (world == new) == is_new))
        else {
            return false;
        };
        let similar =
            self.roles.get(&(Role::Related(3, known), triple[known])).into_iter().flatten();
        similar.map(|&line| self.claims[line].worlds()[open]).any(|old| {
            lines.iter().all(|line| {
                let found =
                    self.ids.get(&line.renamed(|world| if world == new { old } else { world }));
                found.is_some_and(|&found| self.origins[found] & !origin == 0)
            })
        })
    }

    fn line(&mut self, claim: Claim, cost: usize, problem: &Problem) -> LineId {
        let line = LineId::new(self.claims.len());
        let known = *self.ids.entry(claim).or_insert(line);
        if known == line {
            self.claims.push(claim);
            self.costs.push(cost);
            self.offer_alone(line, problem);
            self.offer_in_pairs(line, problem);
        }
        known
    }

    /// Offers the rules that apply to any world.
    fn greet(&mut self, world: WorldName, first: LineId, problem: &Problem) {
        let postulates =
            self.postulates.iter().filter(|postulate| postulate.law().given.is_empty());
        let conditionals = problem
            .premises()
            .iter()
            .filter(|&&premise| problem.formulas().conditional(premise).is_some());
        let rules = conditionals
            .map(|&premise| TableauRule::Premise(premise))
            .chain(postulates.map(TableauRule::Postulate));
        for rule in rules {
            for world in [world, world.star()]
                .into_iter()
                .take(1 + usize::from(problem.has_classical_models()))
            {
                self.offer(rule, smallvec![first], Some(world));
            }
        }
    }

    fn offer_alone(&mut self, line: LineId, problem: &Problem) {
        match self.claims[line] {
            Claim::Frame(relation) => {
                if let Relation::Normal(_) = relation {
                    for &premise in problem.premises() {
                        self.offer(TableauRule::Premise(premise), smallvec![line], None);
                    }
                }
                for postulate in self.postulates.iter() {
                    if matches!(postulate.law().given, [only] if only.worlds().len() == relation.worlds().len())
                    {
                        self.offer(TableauRule::Postulate(postulate), smallvec![line], None);
                    }
                }
            }
            Claim::True(formula, world) | Claim::False(formula, world) => {
                let both = [Claim::True(formula, world), Claim::False(formula, world)];
                if let [Some(&holds), Some(&fails)] = both.map(|claim| self.ids.get(&claim)) {
                    self.offer(TableauRule::Clash, smallvec![holds, fails], None);
                }
                // In B and DW nothing is true at the root, so it needs no triple, and an open branch is then a frame.
                let is_plain = problem.premises().is_empty()
                    && Postulate::BASIC.with(Postulate::Contraposition).includes(self.postulates);
                let is_spared = is_plain
                    && world == WorldName::new(0)
                    && problem.formulas().conditional(formula).is_some();
                if !is_spared && !matches!(problem.formulas()[formula], Formula::Atom(_)) {
                    self.offer(TableauRule::Connective, smallvec![line], None);
                }
            }
        }
    }

    fn offer_in_pairs(&mut self, line: LineId, problem: &Problem) {
        for (role, world) in roles_of(self.claims[line], problem) {
            self.roles.entry((role, world)).or_default().push(line);
            for join in 0..self.joins.len() {
                let (rule, roles) = self.joins[join];
                let Some(side) = roles.iter().position(|&known| known == role) else { continue };
                for partner in
                    self.roles.get(&(roles[1 - side], world)).cloned().unwrap_or_default()
                {
                    self.offer(
                        rule,
                        if side == 0 { smallvec![line, partner] } else { smallvec![partner, line] },
                        None,
                    );
                }
            }
        }
    }

    fn offer(&mut self, rule: TableauRule, needs: LineIds, world: Option<WorldName>) {
        let costs = needs.iter().map(|&line| self.costs[line]);
        let cost = match rule {
            TableauRule::Postulate(postulate) if !is_free(postulate) => costs.sum::<usize>() + 1,
            // It may bring new worlds, to which it applies again.
            TableauRule::Premise(_) if world.is_some() => costs.sum::<usize>() + 1,
            _ => costs.max().unwrap_or(0),
        };
        self.queue(Candidate { rule, needs, world, is_put_off: false }, cost);
    }

    fn queue(&mut self, candidate: Candidate, cost: usize) {
        if self.waiting.len() <= cost {
            self.waiting.resize_with(cost + 1, VecDeque::new);
        }
        self.waiting[cost].push_back(candidate);
        self.offers += 1;
    }
}

/// Those that only rearrange what is there cost nothing.
fn is_free(postulate: Postulate) -> bool {
    let law = postulate.law();
    !law.given.is_empty() && !law.has_new_world()
}

fn roles_of(claim: Claim, problem: &Problem) -> SmallVec<[(Role, WorldName); 3]> {
    let Some((formula, holds, world)) = claim.signed() else {
        let places = claim.worlds().len();
        return claim
            .worlds()
            .iter()
            .enumerate()
            .map(|(place, &world)| (Role::Related(places, place), world))
            .collect();
    };
    let mut roles = smallvec![(if holds { Role::True } else { Role::False }, world)];
    match (problem.formulas()[formula], holds) {
        _ if problem.has_classical_models() && problem.formulas().negated(formula).is_some() => {}
        (Formula::Implies(..), true) => roles.push((Role::TrueImplication, world)),
        (Formula::Fusion(..), false) => roles.push((Role::FalseFusion, world)),
        (Formula::Implies(..) | Formula::Truth, false) => roles.push((Role::AtNormal, world)),
        (Formula::Falsity, true) => roles.push((Role::AtNormal, world.star())),
        _ => {}
    }
    roles
}
