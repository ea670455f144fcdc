//! Tells the oracle's certificate as a counting argument, and lets its machine be drawn with a
//! bound on each state.
//!
//! The certificate has *facts* for each state, which bound what a run from there can use up.
//! `prover::explain` picks the states that matter, and each gets one sentence here. That either
//! gives its bounds, or says why it has no run. For `a → a → a`:
//!
//! ```text
//! A run for a uses up at most one a.
//! But a is assumed two times, and only one can be used up. So the machine has no run, …
//! ```
//!
//! A certificate may give real counts for only some counters, which are called *counted*. It allows
//! any number of the others. To *use up* an assumption is to pay for it by a use.

use crate::kernel::{
    Certified, Counter, Fact, Machine, OMEGA, Onward, RuleId, RuleMeaning, State, StateId,
};
use crate::output::machine::{DrawableMachine, Titles};
use crate::output::picture::diagram::{DiagramNode, Joint, NodeRole};
use crate::output::{Line, Notation};
use crate::prover::explain::{CountingArgument, Failure, Finding, joined};
use crate::prover::paper::PaperMachine;
use crate::syntax::Charset;

/// Puts one certificate into words.
#[derive(Clone, Copy)]
pub struct CountingNarrator<'a> {
    pub certified: &'a Certified,
    pub notation: Notation<'a>,
}

/// A sentence lists no more alternatives than this.
const MOST_LISTED: usize = 4;

impl CountingNarrator<'_> {
    /// The sentences of the argument, each with the state that it is about. If the logic's proofs
    /// are runs of the paper's machine, a last sentence says how the oracle's machine relates to
    /// that one.
    pub fn sentences(&self) -> Vec<(StateId, String)> {
        let CountingArgument { steps, is_shortened } = CountingArgument::new(self.certified);
        let mut sentences: Vec<_> =
            steps.iter().map(|(state, finding)| (*state, self.sentence(*state, finding))).collect();
        if is_shortened && let Some((_, first)) = sentences.first_mut() {
            first.insert_str(0, "(Earlier steps are left out.) ");
        }
        // The first name is that of the machine that may copy, such as B_F.
        let [paper_name, _] = Titles::of(&PaperMachine::new(self.notation.problem)).names;
        let relation = format!(
            "This is the oracle's short form of {paper_name}. One rule takes a whole focus, and in \
             place of expansions a hypothesis may be used as often as needed once it is assumed. \
             So it has a run just if {paper_name} has."
        );
        if self.notation.problem.has_sequents() {
            sentences.push((Machine::ROOT, relation));
        }
        sentences
    }

    fn facts(&self, state: StateId) -> &[Fact] {
        &self.certified.certificate().invariant().facts[state]
    }

    /// The counters that the invariant counts. It allows any number in each of the others.
    fn counted(&self) -> impl Iterator<Item = Counter> {
        let is_counted = &self.certified.certificate().invariant().counted;
        self.certified.compiled().machine().counters().filter(|&counter| is_counted[counter])
    }

    /// Whether every rule of a state is a fork.
    fn forks(&self, state: StateId) -> bool {
        let rules = &self.certified.compiled().machine().rules;
        self.rules(Some(state))
            .into_iter()
            .all(|rule| matches!(rules[rule].onward, Onward::Fork(_)))
    }

    /// The name of the hypothesis that a counter counts.
    fn hypothesis(&self, counter: Counter) -> String {
        self.notation.grouped(self.certified.compiled().hypotheses[counter])
    }

    /// The names of several counters' hypotheses, joined as in a sentence.
    fn hypotheses(&self, counters: &[Counter]) -> String {
        joined(counters.iter().map(|&counter| self.hypothesis(counter)).collect())
    }

    /// What a run from a state has to prove, as words to follow "a run for".
    fn aim(&self, state: StateId) -> String {
        let name = |formula| self.notation.name(formula);
        match self.certified.compiled().states[state] {
            State::Start => "the whole".into(),
            State::Goal(goal) => name(goal),
            // A focus is under way, and some of its antecedents are still to be proved.
            State::Arguments { focus, .. } => format!("the antecedents of {}", name(focus)),
            // This branch gets a head from a hypothesis, so that another branch can assume it.
            State::Supply(head) => format!("{} from a hypothesis", name(head)),
            State::After { .. } => {
                // This state assumes a formula and goes on to the state `then`. A chain of such
                // states is told as one list of what is assumed.
                let states = &self.certified.compiled().states;
                let mut given = Vec::new();
                let mut rest = state;
                while let State::After { assumed, then } = states[rest] {
                    if given.len() < MOST_LISTED {
                        given.push(name(assumed));
                    } else if given.len() == MOST_LISTED {
                        given.push("…".into());
                    }
                    rest = then;
                }
                format!("{} (given {})", self.aim(rest), given.join(", "))
            }
        }
    }

    /// The sentence for one state of the argument. A state with facts gets its bounds. One with
    /// none has `failures`, which say why its rules give no run.
    fn sentence(&self, state: StateId, finding: &Finding) -> String {
        let Finding::Fails(failures) = finding else { return self.bound(state) };
        let aim = self.aim(state);
        let reasons: Vec<_> =
            failures.iter().take(MOST_LISTED).map(|failure| self.reason(failure)).collect();
        // The first arm that fits is used. A root with one failure gets the conclusion of the whole
        // argument. Otherwise the wording goes by whether there is no failure, one, or several.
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

    /// Says why one rule gives no run, as a clause.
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
                    in_words(assumed),
                    in_words(used)
                )
            }
            Failure::NotAll(counters) => {
                format!(
                    "{} are assumed, and no one run uses up all that",
                    self.hypotheses(counters)
                )
            }
            // The rule is a fork, whose two branches cannot agree on what they use up.
            Failure::Uneven(counters) => {
                let needed: Vec<_> =
                    counters.iter().map(|&counter| self.hypothesis(counter)).collect();
                format!(
                    "both branches get the same counters, and in each case one needs what the \
                     other cannot use up: {}",
                    needed.join(", or ")
                )
            }
            // The rule is a zero test, and it stops a counter that the run needs.
            &Failure::Tested(counter) => format!(
                "the counters have to be zero there, and it needs one such as {}",
                self.hypothesis(counter)
            ),
            Failure::Unpaid(counters) => {
                format!(
                    "only it could use up {}, and with what is assumed there it does not",
                    self.hypotheses(counters)
                )
            }
            Failure::OutOfScope(counters) => match &counters[..] {
                [only] => {
                    format!("it needs {}, which is not assumed there", self.hypothesis(*only))
                }
                _ => format!(
                    "it needs one of {} where that is not assumed",
                    self.hypotheses(counters)
                ),
            },
        }
    }

    /// The sentence that gives the bounds of a state that has facts.
    fn bound(&self, state: StateId) -> String {
        let certificate = self.certified.certificate();
        let lead = self.opening(state);
        let facts = self.facts(state);
        let mut cases: Vec<_> =
            facts.iter().take(MOST_LISTED).map(|fact| self.usage(fact)).collect();
        if facts.len() > MOST_LISTED {
            cases.push(format!("keeps to one of {} more such bounds", facts.len() - MOST_LISTED));
        }
        // The facts may speak only of the runs that use up these counters, since no other run can
        // be part of a proof. The sentence has to name that condition.
        let demanded: Vec<_> = certificate.demands(state).collect();
        // The condition can go unsaid if it is about the only counted counter, and no fact needs
        // anything in scope. A run that leaves that counter alone keeps to any bound on it, so the
        // bound then holds of all runs.
        let counted =
            certificate.invariant().counted.iter().filter(|&&is_counted| is_counted).count();
        let goes_without_saying = counted == 1
            && demanded.iter().all(|&counter| certificate.invariant().counted[counter])
            && facts.iter().all(|fact| fact.need.is_empty());
        let condition = if demanded.is_empty() || goes_without_saying {
            String::new()
        } else {
            format!(" that uses up {}, as it must,", self.hypotheses(&demanded))
        };
        format!("{lead} run for {}{condition} {}.", self.aim(state), cases.join("; or it "))
    }

    /// The first words of a bound, up to the article of "run". They say what the bound follows
    /// from, by the rules of the state whose premises all have facts.
    fn opening(&self, state: StateId) -> String {
        let compiled = self.certified.compiled();
        let rules = &compiled.machine().rules;
        let mut usable = self.rules(Some(state));
        usable.retain(|&rule| {
            rules[rule].premises().iter().all(|&next| !self.facts(next).is_empty())
        });
        if usable.iter().all(|&rule| rules[rule].premises().is_empty()) {
            return "A".into();
        }
        if let [only] = usable[..] {
            if let Onward::Fork(_) = rules[only].onward {
                return "Both branches get the same counters, so a".into();
            }
            if let RuleMeaning::Use(hypothesis, _) = compiled.meanings[only] {
                return format!("So by {}, a", self.notation.name(hypothesis));
            }
        }
        "So a".into()
    }

    /// Says what one fact allows, as words to follow "a run".
    fn usage(&self, fact: &Fact) -> String {
        let amount = |&(counter, count): &(Counter, u64)| match count {
            // A fact is an upper bound, and does not say that any run reaches it.
            OMEGA => format!("an unknown number of {}", self.hypothesis(counter)),
            _ => format!("at most {} {}", in_words(count), self.hypothesis(counter)),
        };
        // `fact.count` has how much of each counter a run can use up, and `fact.need` the counters
        // that have to be in scope.
        let mut amounts: Vec<_> = fact.count.iter().map(amount).collect();
        let unused: Vec<_> =
            self.counted().filter(|&counter| fact.count_of(counter) == 0).collect();
        // Up to two counters that go unused are named, and more are summed up.
        match unused.len() {
            0..=2 => amounts
                .extend(unused.iter().map(|&counter| format!("no {}", self.hypothesis(counter)))),
            _ => amounts.push("nothing else that is counted".into()),
        }
        let has_needs = !fact.need.is_empty();
        let has_amounts = !amounts.is_empty();
        match (has_needs, has_amounts) {
            (false, false) => "is not ruled out".into(),
            (true, false) => format!("needs {}", self.hypotheses(&fact.need)),
            (false, true) => format!("uses up {}", joined(amounts)),
            (true, true) => {
                format!("needs {} and uses up {}", self.hypotheses(&fact.need), joined(amounts))
            }
        }
    }

    /// What follows a state's name in the drawing: the most that any of its facts uses up, as in
    /// `≤ 2 a`, or a cross if it has no facts.
    fn brief_bound(&self, state: StateId) -> String {
        const MOST_SHOWN: usize = 2;
        let facts = self.facts(state);
        if facts.is_empty() {
            return " ✗".into();
        }
        let mut bounds = Vec::new();
        for counter in self.counted() {
            let most = facts.iter().map(|fact| fact.count_of(counter)).max().unwrap_or(0);
            if most != OMEGA {
                bounds.push(format!("{most} {}", self.hypothesis(counter)));
            }
            if bounds.len() == MOST_SHOWN {
                break;
            }
        }
        if bounds.is_empty() { String::new() } else { format!(" ≤ {}", bounds.join(", ")) }
    }
}

/// Writes a count below ten as a word.
fn in_words(count: u64) -> String {
    const WORDS: [&str; 10] =
        ["no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine"];
    usize::try_from(count)
        .ok()
        .and_then(|place| WORDS.get(place))
        .map_or(count.to_string(), |&word| word.into())
}

/// The oracle's machine has no state for the leaf, so `None` stands for it.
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
        let Some(state) = state else { return Vec::new() };
        // The compiler writes the rules state by state.
        let first_rule = |state: usize| rules.partition_point(|rule| rule.from.index() < state);
        (first_rule(state.index())..first_rule(state.index() + 1)).map(RuleId::new).collect()
    }

    fn ends(&self, &rule: &RuleId) -> (Option<StateId>, Vec<Option<StateId>>) {
        let rule = &self.certified.compiled().machine().rules[rule];
        let targets: Vec<_> = rule.premises().iter().copied().map(Some).collect();
        (Some(rule.from), if targets.is_empty() { vec![None] } else { targets })
    }

    /// A rule that raises more than two counters names only the counted ones, and at most three of
    /// them.
    fn label(&self, &rule: &RuleId) -> (String, Option<Joint>) {
        let rule = &self.certified.compiled().machine().rules[rule];
        let counted = &self.certified.certificate().invariant().counted;
        let amount = |sign, &(counter, count): &(Counter, u64)| {
            let name = self.hypothesis(counter);
            if count > 1 { format!("{sign}{count} {name}") } else { format!("{sign}{name}") }
        };
        let mut parts: Vec<_> = rule.uses.iter().map(|used| amount("−", used)).collect();
        let raises_few = rule.assumes.len() <= 2;
        let named = rule.assumes.iter().filter(|&&(counter, _)| raises_few || counted[counter]);
        parts.extend(named.take(3).map(|assumed| amount("+", assumed)));
        if parts.len() < rule.uses.len() + rule.assumes.len() {
            parts.push("+…".into());
        }
        if rule.zero_test {
            parts.push("= 0?".into());
        }
        // Such a rule ends its branch, whatever is still owed.
        if rule.onward == Onward::Absorb {
            parts.push("drain".into());
        }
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
