//! The counting argument in sentences, and the machine that it is about with the bounds on its states.

use crate::kernel::{
    Certified, Counter, Fact, Machine, OMEGA, Onward, RuleId, RuleMeaning, State, StateId,
};
use crate::output::machine::{DrawableMachine, Titles};
use crate::output::picture::diagram::{DiagramNode, Joint, NodeRole};
use crate::output::{Line, Notation};
use crate::prover::explain::{CountingArgument, Failure, Finding, joined};
use crate::prover::paper::PaperMachine;
use crate::syntax::Charset;

#[derive(Clone, Copy)]
pub struct CountingNarrator<'a> {
    pub certified: &'a Certified,
    pub notation: Notation<'a>,
}

/// A sentence lists no more alternatives than this.
const MOST_LISTED: usize = 4;

impl CountingNarrator<'_> {
    /// Each with the state that it is about. The last says how this machine relates to the paper's.
    pub fn sentences(&self) -> Vec<(StateId, String)> {
        let CountingArgument { steps, is_shortened } = CountingArgument::new(self.certified);
        let mut sentences: Vec<_> =
            steps.iter().map(|(state, finding)| (*state, self.sentence(*state, finding))).collect();
        if let Some((_, first)) = sentences.first_mut().filter(|_| is_shortened) {
            first.insert_str(0, "(Earlier steps are left out.) ");
        }
        let [whole, _] = Titles::of(&PaperMachine::new(self.notation.problem)).names;
        let relation = format!(
            "This is the oracle's short form of {whole}. One rule takes a whole focus, and in place of expansions a hypothesis may be used as often as needed once it is assumed. So it has a run just if {whole} has."
        );
        sentences.extend(self.notation.problem.has_sequents().then_some((Machine::ROOT, relation)));
        sentences
    }

    fn facts(&self, state: StateId) -> &[Fact] {
        &self.certified.certificate().invariant().facts[state]
    }

    fn forks(&self, state: StateId) -> bool {
        let rules = &self.certified.compiled().machine().rules;
        self.rules(Some(state))
            .into_iter()
            .all(|rule| matches!(rules[rule].onward, Onward::Fork(_)))
    }

    fn hypothesis(&self, counter: Counter) -> String {
        self.notation.grouped(self.certified.compiled().hypotheses[counter])
    }

    fn all(&self, counters: &[Counter]) -> String {
        joined(counters.iter().map(|&counter| self.hypothesis(counter)).collect())
    }

    /// What a run from a state is for.
    fn aim(&self, state: StateId) -> String {
        let name = |formula| self.notation.name(formula);
        match self.certified.compiled().states[state] {
            State::Start => "the whole".into(),
            State::Goal(goal) => name(goal),
            State::Arguments { focus, .. } => format!("the antecedents of {}", name(focus)),
            State::Supply(head) => format!("{} from a hypothesis", name(head)),
            State::After { assumed, mut then } => {
                let mut given = name(assumed);
                for count in 1.. {
                    let State::After { assumed, then: next } =
                        self.certified.compiled().states[then]
                    else {
                        break;
                    };
                    match count {
                        ..MOST_LISTED => given += &format!(", {}", name(assumed)),
                        MOST_LISTED => given += ", …",
                        _ => {}
                    }
                    then = next;
                }
                format!("{} (given {given})", self.aim(then))
            }
        }
    }

    fn sentence(&self, state: StateId, finding: &Finding) -> String {
        let Finding::Fails(failures) = finding else { return self.bound(state) };
        let aim = self.aim(state);
        let reasons: Vec<_> =
            failures.iter().take(MOST_LISTED).map(|failure| self.reason(failure)).collect();
        match (&failures[..], state) {
            ([Failure::LeadsTo(_)], Machine::ROOT) => {
                "So the machine has no run, and there is no proof.".into()
            }
            ([_], Machine::ROOT) => {
                format!("But {}. So the machine has no run, and there is no proof.", reasons[0])
            }
            ([], _) => format!("No rule and no hypothesis gives {aim}, so it has no run."),
            ([Failure::LeadsTo(_)], _) if self.forks(state) => {
                format!(
                    "No run for {aim} will do: both branches get the same counters, and {}.",
                    reasons[0]
                )
            }
            ([_], _) => format!("No run for {aim} will do: {}.", reasons[0]),
            _ => {
                let more = if failures.len() > MOST_LISTED { "; and so on" } else { "" };
                format!(
                    "No run for {aim} will do, by whichever rule: {}{more}.",
                    reasons.join("; or ")
                )
            }
        }
    }

    fn reason(&self, failure: &Failure) -> String {
        match failure {
            Failure::LeadsTo(state) => format!("it needs a run for {}", self.aim(*state)),
            &Failure::Surplus { counter, used: 0, .. } => {
                format!("{} is assumed, and not used up", self.hypothesis(counter))
            }
            &Failure::Surplus { counter, assumed, used } => {
                format!(
                    "{} is assumed {} times, and only {} can be used up",
                    self.hypothesis(counter),
                    number(assumed),
                    number(used)
                )
            }
            Failure::NotAll(counters) => {
                format!("{} are assumed, and no one run uses up all that", self.all(counters))
            }
            Failure::Uneven(counters) => {
                let needed: Vec<_> =
                    counters.iter().map(|&counter| self.hypothesis(counter)).collect();
                format!(
                    "both branches get the same counters, and in each case one needs what the other cannot use up: {}",
                    needed.join(", or ")
                )
            }
            &Failure::Tested(counter) => format!(
                "the counters have to be zero there, and it needs one such as {}",
                self.hypothesis(counter)
            ),
            Failure::Unpaid(counters) => {
                format!(
                    "only it could use up {}, and with what is assumed there it does not",
                    self.all(counters)
                )
            }
            Failure::OutOfScope(counters) => match &counters[..] {
                [only] => {
                    format!("it needs {}, which is not assumed there", self.hypothesis(*only))
                }
                _ => format!("it needs one of {} where that is not assumed", self.all(counters)),
            },
        }
    }

    fn bound(&self, state: StateId) -> String {
        let compiled = self.certified.compiled();
        let certificate = self.certified.certificate();
        let machine = compiled.machine();
        let rules = self.rules(Some(state));
        let is_live = |rule: &&RuleId| {
            machine.rules[**rule].premises().iter().all(|&next| !self.facts(next).is_empty())
        };
        let live: Vec<_> = rules
            .iter()
            .filter(is_live)
            .map(|&rule| (&machine.rules[rule], compiled.readings[rule]))
            .collect();
        let lead = match live[..] {
            _ if live.iter().all(|(rule, _)| rule.premises().is_empty()) => "A".into(),
            [(rule, _)] if matches!(rule.onward, Onward::Fork(_)) => {
                "Both branches get the same counters, so a".into()
            }
            [(_, RuleMeaning::Use(hypothesis, _))] => {
                format!("So by {}, a", self.notation.name(hypothesis))
            }
            _ => "So a".to_owned(),
        };
        let facts = self.facts(state);
        let mut cases: Vec<_> =
            facts.iter().take(MOST_LISTED).map(|fact| self.usage(fact)).collect();
        if facts.len() > MOST_LISTED {
            cases.push(format!("keeps to one of {} more such bounds", facts.len() - MOST_LISTED));
        }
        let demanded: Vec<_> = certificate.demands(state).collect();
        // A run that leaves the only counted counter alone keeps to any bound on it.
        let counted =
            certificate.invariant().counted.iter().filter(|&&is_counted| is_counted).count();
        let goes_without_saying = counted == 1
            && demanded.iter().all(|&counter| certificate.invariant().counted[counter])
            && facts.iter().all(|fact| fact.need.is_empty());
        let duty = if demanded.is_empty() || goes_without_saying {
            String::new()
        } else {
            format!(" that uses up {}, as it must,", self.all(&demanded))
        };
        format!("{lead} run for {}{duty} {}.", self.aim(state), cases.join("; or it "))
    }

    fn usage(&self, fact: &Fact) -> String {
        let invariant = self.certified.certificate().invariant();
        let counted: Vec<_> = self
            .certified
            .compiled()
            .machine()
            .counters()
            .filter(|&counter| invariant.counted[counter])
            .collect();
        let amount = |&(counter, count): &(Counter, u64)| match count {
            // A fact is an upper bound, and does not say that any run reaches it.
            OMEGA => format!("an unknown number of {}", self.hypothesis(counter)),
            _ => format!("at most {} {}", number(count), self.hypothesis(counter)),
        };
        let mut amounts: Vec<_> = fact.count.iter().map(amount).collect();
        let unused: Vec<_> =
            counted.into_iter().filter(|&counter| fact.count_of(counter) == 0).collect();
        match unused.len() {
            0..=2 => amounts
                .extend(unused.iter().map(|&counter| format!("no {}", self.hypothesis(counter)))),
            _ => amounts.push("nothing else that is counted".into()),
        }
        match (amounts.is_empty(), fact.need.is_empty()) {
            (true, true) => "is not ruled out".into(),
            (true, false) => format!("needs {}", self.all(&fact.need)),
            (false, true) => format!("uses up {}", joined(amounts)),
            (false, false) => {
                format!("needs {} and uses up {}", self.all(&fact.need), joined(amounts))
            }
        }
    }

    /// The most that any of a state's facts uses up, as in `≤ 2 a`.
    fn brief_bound(&self, state: StateId) -> String {
        const MOST_SHOWN: usize = 2;
        let facts = self.facts(state);
        let invariant = self.certified.certificate().invariant();
        let counted = self
            .certified
            .compiled()
            .machine()
            .counters()
            .filter(|&counter| invariant.counted[counter]);
        let most = |counter| {
            Some((
                counter,
                facts
                    .iter()
                    .map(|fact| fact.count_of(counter))
                    .max()
                    .filter(|&most| most != OMEGA)?,
            ))
        };
        let bounds: Vec<_> = counted
            .filter_map(most)
            .take(MOST_SHOWN)
            .map(|(counter, most)| format!("{most} {}", self.hypothesis(counter)))
            .collect();
        match (facts.is_empty(), bounds.is_empty()) {
            (true, _) => " ✗".into(),
            (false, true) => String::new(),
            (false, false) => format!(" ≤ {}", bounds.join(", ")),
        }
    }
}

fn number(count: u64) -> String {
    const WORDS: [&str; 10] =
        ["no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine"];
    usize::try_from(count)
        .ok()
        .and_then(|place| WORDS.get(place))
        .map_or(count.to_string(), |&word| word.into())
}

/// `None` is the leaf.
impl DrawableMachine for CountingNarrator<'_> {
    type State = Option<StateId>;
    type Rule = RuleId;

    fn charset(&self) -> Charset {
        self.notation.charset
    }

    fn root(&self) -> Option<StateId> {
        Some(Machine::ROOT)
    }

    fn node(&self, state: Option<StateId>) -> DiagramNode {
        let Some(state) = state else {
            return DiagramNode { name: "leaf".into(), role: NodeRole::Leaf, is_root: false };
        };
        let name = |formula| self.notation.name(formula);
        let (open, close) = self.charset().pick(('⟨', '⟩'), ('{', '}'));
        let name = match self.certified.compiled().states[state] {
            State::Start => "start".into(),
            State::Goal(goal) => format!("{open}{}{close}", name(goal)),
            State::Arguments { focus, .. } => format!("use {}", name(focus)),
            State::Supply(head) => format!("get {}", name(head)),
            State::After { assumed, .. } => format!("given {}", name(assumed)),
        };
        DiagramNode {
            name: name + &self.brief_bound(state),
            role: NodeRole::Main,
            is_root: state == Machine::ROOT,
        }
    }

    fn rules(&self, state: Option<StateId>) -> Vec<RuleId> {
        let rules = &self.certified.compiled().machine().rules;
        // The compiler writes the rules state by state.
        let from = |state: usize| rules.partition_point(|rule| rule.from.index() < state);
        state
            .map_or(0..0, |state| from(state.index())..from(state.index() + 1))
            .map(RuleId::new)
            .collect()
    }

    fn ends(&self, &rule: &RuleId) -> (Option<StateId>, Vec<Option<StateId>>) {
        let rule = &self.certified.compiled().machine().rules[rule];
        let targets: Vec<_> = rule.premises().iter().copied().map(Some).collect();
        (Some(rule.from), if targets.is_empty() { vec![None] } else { targets })
    }

    /// Of many counters that are raised, only those that the argument counts are named.
    fn label(&self, &rule: &RuleId) -> (String, Option<Joint>) {
        let rule = &self.certified.compiled().machine().rules[rule];
        let counted = &self.certified.certificate().invariant().counted;
        let amount = |sign, &(counter, count): &(Counter, u64)| {
            format!(
                "{sign}{}{}",
                if count > 1 { format!("{count} ") } else { String::new() },
                self.hypothesis(counter)
            )
        };
        let mut parts: Vec<_> = rule.uses.iter().map(|used| amount("−", used)).collect();
        let raised = parts.len() + rule.assumes.len();
        let is_named =
            |(counter, _): &&(Counter, u64)| counted[*counter] || rule.assumes.len() <= 2;
        parts.extend(
            rule.assumes.iter().filter(is_named).take(3).map(|assumed| amount("+", assumed)),
        );
        parts.extend((parts.len() < raised).then(|| "+…".into()));
        parts.extend(rule.zero_test.then(|| "= 0?".into()));
        parts.extend((rule.onward == Onward::Absorb).then(|| "drain".into()));
        let joint = match rule.onward {
            Onward::Split(_) => Some(Joint::Split),
            Onward::Fork(_) => Some(Joint::Fork),
            _ => None,
        };
        (parts.join(" "), joint)
    }

    fn counter(&self, counter: usize) -> String {
        self.hypothesis(Counter::new(counter))
    }

    fn legend(&self, _: &[Line], _: usize) -> Vec<Line> {
        Vec::new()
    }
}
