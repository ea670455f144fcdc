//! Turns the oracle's witness into a focused derivation, from the root up and with no backtracking.
//!
//! A *witness* is a tree of the machine's rules, and `RuleMeaning` says what each stands for. The
//! witness makes every choice, but one of its rules may be many steps, and it has no contractions.
//! So each open step is paired with the node that proves it, and is then closed by the steps that
//! the node stands for. Before a focus or a split, `apportion.rs` says which copies are missing or
//! spare, and those are contracted or dropped.
//!
//! For `(a → a → b) → a → b`, read from the root:
//!
//! ```text
//! node                    steps                   what is left to prove
//! assume a → a → b, a     →R, →R                  a → a → b, a ⊩ b
//! use a → a → b           contraction, focus,     a ⊩ a, twice
//!                         →L, →L, atomic
//! use a                   focus, atomic           nothing
//! ```
//!
//! Both premises of the second node need `a`, and that calls for the contraction.
//!
//! Where a step shares its hypotheses out, a premise's *share* is the context that it gets.
//! `Judgement::under` gives the same focus and goal with another context. `Stop::Refused` means
//! here that the witness does not fit the judgement.

use rustc_hash::FxHashMap;

use super::apportion::{Apportionment, apportion};
use crate::kernel::{
    Calculus, Compiled, Context, Derivation, Judgement, Rule, RuleMeaning, State, Step, StepId,
};
use crate::prover::oracle::{NodeId, Witness};
use crate::support::budget::{Budget, Stop};
use crate::support::stack::grow;
use crate::syntax::{Formula, FormulaId, Formulas};

/// An estimate of the memory for one entry of `Follower::known`, without its context.
const KNOWN_ENTRY_BYTES: usize = 128;

/// The budget is consulted once in this many steps.
const STEPS_PER_CHECK: usize = 16;

/// The derivation that a witness stands for. If the judgement has a focus, the derivation may
/// conclude it with more copies of its hypotheses, or without some `!` ones: no rule under a focus
/// could change those.
pub fn derive(
    formulas: &Formulas,
    compiled: &Compiled,
    witness: &Witness,
    judgement: &Judgement,
    budget: &Budget,
) -> Result<Derivation, Stop> {
    let derivation = Derivation::new(Calculus::Focused);
    let mut follower = Follower {
        formulas,
        compiled,
        witness,
        derivation,
        goals: Vec::new(),
        known: FxHashMap::default(),
        enters_subproofs: compiled.meanings.contains(&RuleMeaning::Enter),
        budget,
        bytes: 0,
    };
    let root = follower.open(judgement.clone())?;
    if judgement.focus.is_some() {
        let spine = follower.spine(witness.root());
        // The focus is in place already, so no hypothesis of the context is used for it.
        let used = None;
        // No rule can adjust the context here, so the root concludes just what is shared out.
        let shares =
            apportion(formulas, compiled, witness, &judgement.context, used, &spine.parts)?.shares;
        follower.derivation.steps[root].conclusion.context =
            shares.iter().flat_map(Context::iter).collect();
        follower.focus(root, &spine, shares)?;
    } else {
        // The hypotheses count as just assumed, and no side of an ∧R has been taken yet.
        follower.assume(root, witness.root(), judgement.context.iter().collect(), Vec::new())?;
    }
    while let Some((step, node)) = follower.goals.pop() {
        follower.follow(step, node)?;
    }
    Ok(Derivation { root, ..follower.derivation }.tidied())
}

/// Builds the derivation. A step is added as `open`, and gets its rule and its premises later.
struct Follower<'a> {
    formulas: &'a Formulas,
    compiled: &'a Compiled,
    witness: &'a Witness,
    derivation: Derivation,
    /// The steps that are still open, each with the node of the witness that proves it.
    goals: Vec<(StepId, NodeId)>,
    /// The step for each node and context met so far, so that equal subproofs are shared.
    known: FxHashMap<(NodeId, Context), StepId>,
    /// Whether the machine is E's, in which an implication is proved by a rule of its own.
    enters_subproofs: bool,
    budget: &'a Budget,
    /// An estimate of the memory that the derivation and `known` take.
    bytes: usize,
}

/// How a formula in focus is taken apart down to its *head*, the part that is left at the end. For
/// `a → (b → c) ∧ d` with the head `c`, it has nodes for `a` and `b`, and picks `b → c`.
#[derive(Default)]
struct Spine {
    /// A node for each antecedent. If the head is *released*, which moves it from the focus into
    /// the context, a last node assumes it.
    parts: Vec<NodeId>,
    /// The conjunct that is picked at each conjunction.
    picks: Vec<FormulaId>,
}

impl Follower<'_> {
    /// Closes an open step by the rules that its node stands for.
    fn follow(&mut self, step: StepId, node: NodeId) -> Result<(), Stop> {
        let Judgement { context, goal, .. } = self.conclusion(step).clone();
        let shape = self.formulas[goal];
        // These are the nodes for the premises. A plain rule gives its name and its premises, and
        // is closed after the `match`. The other arms close the step themselves, and return.
        let above = &self.witness.nodes[node].premises[..];
        let (rule, premises) = match self.meaning(node) {
            RuleMeaning::Assume | RuleMeaning::Top => {
                // The two empty lists say that nothing is assumed yet, and no side of an ∧R taken.
                return self.assume(step, node, Vec::new(), Vec::new());
            }
            // The goal is a conjunction, so this fork is an `∧R`. A fork at a disjunctive goal is
            // distribution, which has an arm further down.
            RuleMeaning::Both(_) if shape.is_invertible() => {
                return self.assume(step, node, Vec::new(), Vec::new());
            }
            RuleMeaning::Use(hypothesis, _) => {
                // The *spine* gathers the nodes that prove the antecedents of this one focus.
                return self.use_hypothesis(step, hypothesis, &self.spine(node));
            }
            // The first premise uses a hypothesis, and the second assumes its head.
            RuleMeaning::Eliminate => {
                let RuleMeaning::Use(hypothesis, _) = self.meaning(above[0]) else {
                    return Err(Stop::Refused);
                };
                let mut spine = self.spine(above[0]);
                spine.parts.push(above[1]);
                return self.use_hypothesis(step, hypothesis, &spine);
            }
            RuleMeaning::Cut(lemma) => return self.cut(step, lemma, above),
            RuleMeaning::Pair => {
                // The last two arguments are the nodes whose usage shares the hypotheses out, and
                // the nodes that prove the parts of the goal.
                return self.introduce(step, Rule::FusionRight, shape, above, above);
            }
            // `t` has no parts, so there is nothing to share out or to prove.
            RuleMeaning::Unit => return self.introduce(step, Rule::TruthRight, shape, &[], &[]),
            RuleMeaning::Promote => {
                // The hypotheses to pass on are read off this node, and not off its premise. Only
                // this node's usage leaves out what the zero test bars.
                return self.introduce(step, Rule::Promote, shape, &[node], above);
            }
            // Only E has this rule. It enters one subproof, by one →R.
            RuleMeaning::Enter => {
                let Formula::Implies(antecedent, consequent) = shape else {
                    return Err(Stop::Refused);
                };
                let inside = self.apply(
                    step,
                    Rule::ImpRight,
                    Judgement::new(context.with(antecedent), consequent),
                )?;
                // With → alone there is no hypothesis to take apart, and no side of an ∧R to catch
                // up on.
                return self.unpack(inside, above[0], Vec::new(), &[]);
            }
            RuleMeaning::Reductio => {
                let (denial, falsity) = self.formulas.find_negation(goal).ok_or(Stop::Refused)?;
                (Rule::Reductio, vec![Judgement::new(context.with(denial), falsity)])
            }
            RuleMeaning::Either(disjunct) => {
                (Rule::OrRight, vec![Judgement::new(context, disjunct)])
            }
            RuleMeaning::Both(halves) => {
                (Rule::DistRight, halves.map(|half| Judgement::new(context.clone(), half)).into())
            }
            // `spine` and `unpack` deal with these, so they never start a goal.
            RuleMeaning::Gather(_) | RuleMeaning::Cases(..) => return Err(Stop::Refused),
        };
        // Each premise becomes an open step, paired with the node that is to prove it.
        let mut steps = Vec::new();
        for (&node, premise) in above.iter().zip(premises) {
            steps.push(self.step_for(node, premise)?);
        }
        self.close(step, rule, &steps);
        Ok(())
    }

    /// Applies `→R`, `∧R` and `⊤R` for as long as the goal allows, and then goes on with `unpack`.
    ///
    /// The machine takes a hypothesis apart as soon as it assumes it, but FR→ allows that only
    /// after these rules. So the hypotheses wait in `assumed`, and `node` stays where it is.
    /// `turns` has the side taken at each `∧R`, 0 or 1, by which `unpack` catches up in the
    /// witness.
    fn assume(
        &mut self,
        mut step: StepId,
        node: NodeId,
        mut assumed: Vec<FormulaId>,
        turns: Vec<usize>,
    ) -> Result<(), Stop> {
        loop {
            let context = &self.conclusion(step).context;
            match self.formulas[self.conclusion(step).goal] {
                // In E the witness says when to enter an implication.
                Formula::Implies(..) if self.enters_subproofs => break,
                Formula::Implies(antecedent, consequent) => {
                    assumed.push(antecedent);
                    step = self.apply(
                        step,
                        Rule::ImpRight,
                        Judgement::new(context.with(antecedent), consequent),
                    )?;
                }
                Formula::And(left, right) => {
                    let halves = [left, right].map(|half| Judgement::new(context.clone(), half));
                    let premises = self.fork(step, Rule::AndRight, halves)?;
                    for (turn, premise) in premises.into_iter().enumerate() {
                        let turns = [&turns[..], &[turn]].concat();
                        grow(|| self.assume(premise, node, assumed.clone(), turns))?;
                    }
                    return Ok(());
                }
                Formula::Top => return self.finish(step, Rule::TopRight),
                _ => break,
            }
        }
        // `unpack` starts at the end of the list, and is to begin with the first that was assumed.
        assumed.reverse();
        self.unpack(step, node, assumed, &turns)
    }

    /// Takes apart the `assumed` hypotheses, the last in the list first. Then passes the nodes
    /// whose steps are made already, takes the cases that the witness takes, and leaves each
    /// resulting step in `goals`.
    fn unpack(
        &mut self,
        mut step: StepId,
        mut node: NodeId,
        mut assumed: Vec<FormulaId>,
        mut turns: &[usize],
    ) -> Result<(), Stop> {
        // First come the left rules that do not fork. The parts of a fusion may need them in turn.
        while let Some(formula) = assumed.pop() {
            let rule = match self.formulas[formula] {
                Formula::Fusion(..) => Rule::FusionLeft,
                Formula::Truth => Rule::TruthLeft,
                Formula::Zero => return self.finish(step, Rule::ZeroLeft),
                _ => continue,
            };
            let here = self.conclusion(step);
            let parts = self.formulas[formula].parts();
            let opened = here.under(here.context.without(formula).plus(&parts.collect()));
            assumed.extend(self.formulas[formula].parts().rev());
            step = self.apply(step, rule, opened)?;
        }
        // Then `node` catches up with `step`. `turns` has the side, 0 or 1, of each ∧R that has
        // been applied on the way here, and so says which branch of the witness to take.
        loop {
            let above = &self.witness.nodes[node].premises;
            match (self.meaning(node), turns) {
                // The steps for this node, and for an ∧R in the next arm, have been made already.
                (RuleMeaning::Assume, _) => node = *above.first().ok_or(Stop::Refused)?,
                (RuleMeaning::Both(_), [turn, later @ ..]) => {
                    node = above[*turn];
                    turns = later;
                }
                (RuleMeaning::Cases(whole, cases), _) => {
                    // The whole is a disjunction, or else a conjunction that is spread. Each case
                    // is a new hypothesis, which may have to be taken apart in its turn.
                    let rule = if let Formula::Or(..) = self.formulas[whole] {
                        Rule::OrLeft
                    } else {
                        Rule::DistLeft
                    };
                    let here = self.conclusion(step);
                    let premises =
                        cases.map(|case| here.under(here.context.without(whole).with(case)));
                    let premises = self.fork(step, rule, premises)?;
                    for (side, premise) in premises.into_iter().enumerate() {
                        grow(|| self.unpack(premise, above[side], vec![cases[side]], turns))?;
                    }
                    return Ok(());
                }
                _ => break,
            }
        }
        self.goals.push((step, node));
        Ok(())
    }

    /// Closes a step by a cut. The first of the `parts` proves the lemma, and the second assumes
    /// it.
    fn cut(&mut self, step: StepId, lemma: FormulaId, parts: &[NodeId]) -> Result<(), Stop> {
        let (step, shares) = self.prepare(step, None, parts)?;
        let proved = self.step_for(parts[0], Judgement::new(shares[0].clone(), lemma))?;
        let used = self.open(self.conclusion(step).under(shares[1].with(lemma)))?;
        self.close(step, Rule::Cut, &[proved, used]);
        self.unpack(used, parts[1], vec![lemma], &[])
    }

    /// Closes a step by a right rule. The nodes in `parts` prove the parts of the goal, and the
    /// usage of those in `measured_by` says which hypotheses each of them gets.
    fn introduce(
        &mut self,
        step: StepId,
        rule: Rule,
        goal: Formula,
        measured_by: &[NodeId],
        parts: &[NodeId],
    ) -> Result<(), Stop> {
        let (step, shares) = self.prepare(step, None, measured_by)?;
        let mut premises = Vec::new();
        for ((subgoal, &node), share) in goal.parts().zip(parts).zip(shares) {
            premises.push(self.step_for(node, Judgement::new(share, subgoal))?);
        }
        self.close(step, rule, &premises);
        Ok(())
    }

    /// Closes a step by putting a hypothesis in focus and following its spine.
    fn use_hypothesis(
        &mut self,
        step: StepId,
        hypothesis: FormulaId,
        spine: &Spine,
    ) -> Result<(), Stop> {
        let (step, shares) = self.prepare(step, Some(hypothesis), &spine.parts)?;
        let rule = if self.formulas[hypothesis].is_bang() { Rule::Derelict } else { Rule::Focus };
        let here = self.conclusion(step);
        let focused = Judgement::focused(
            here.context.without(hypothesis),
            self.formulas.in_focus(hypothesis),
            here.goal,
        );
        let step = self.apply(step, rule, focused)?;
        self.focus(step, spine, shares)
    }

    /// Takes the formula in focus apart, down to its head. `shares` has a context for each part of
    /// the spine.
    fn focus(&mut self, mut step: StepId, spine: &Spine, shares: Vec<Context>) -> Result<(), Stop> {
        let mut parts = spine.parts.iter().copied().zip(shares).peekable();
        let mut picks = spine.picks.iter();
        loop {
            let Judgement { context, focus: Some(focus), goal } = self.conclusion(step).clone()
            else {
                return Err(Stop::Refused);
            };
            // If the next node assumes the focus, that is the head, and it is released.
            if let Some((part, share)) = parts.next_if(|&(part, _)| self.assumes(part, focus)) {
                let released =
                    self.apply(step, Rule::Release, Judgement::new(share.with(focus), goal))?;
                return self.unpack(released, part, vec![focus], &[]);
            }
            match self.formulas[focus] {
                Formula::Implies(antecedent, consequent) => {
                    let (part, share) = parts.next().ok_or(Stop::Refused)?;
                    let right =
                        self.open(Judgement::focused(context.minus(&share), consequent, goal))?;
                    let left = self.step_for(part, Judgement::new(share, antecedent))?;
                    self.close(step, Rule::ImpLeft, &[left, right]);
                    step = right;
                }
                Formula::And(..) => {
                    let conjunct = *picks.next().ok_or(Stop::Refused)?;
                    step = self.pick(step, focus, conjunct)?;
                }
                _ => return self.finish(step, Rule::Atomic),
            }
        }
    }

    /// Applies `∧L` until the focus is the given conjunct, and returns the step that is left open.
    fn pick(
        &mut self,
        mut step: StepId,
        mut focus: FormulaId,
        conjunct: FormulaId,
    ) -> Result<StepId, Stop> {
        while let Formula::And(left, right) = self.formulas[focus] {
            focus = if self.formulas.conjuncts(right).any(|part| part == conjunct) {
                right
            } else {
                left
            };
            let premise = Judgement { focus: Some(focus), ..self.conclusion(step).clone() };
            step = self.apply(step, Rule::AndLeft, premise)?;
        }
        Ok(step)
    }

    /// Weakens and contracts until the context is exactly what `used` and the parts take. `used` is
    /// the hypothesis that is about to come into focus, if any. Returns the step that is left open,
    /// and the context of each part.
    fn prepare(
        &mut self,
        mut step: StepId,
        used: Option<FormulaId>,
        parts: &[NodeId],
    ) -> Result<(StepId, Vec<Context>), Stop> {
        let context = &self.conclusion(step).context;
        let Apportionment { shares, missing, spare } =
            apportion(self.formulas, self.compiled, self.witness, context, used, parts)?;
        for formula in spare.iter() {
            // Only a near miss has a spare hypothesis without `!`.
            let rule = if self.formulas[formula].is_bang() { Rule::Weaken } else { Rule::Idle };
            let here = self.conclusion(step);
            let premise = here.under(here.context.without(formula));
            step = self.apply(step, rule, premise)?;
        }
        for formula in missing.iter() {
            let here = self.conclusion(step);
            let premise = here.under(here.context.with(formula));
            step = self.apply(step, Rule::Contract, premise)?;
        }
        Ok((step, shares))
    }

    /// The spine that starts at a node. A rule of the machine has at most two premises, so a longer
    /// spine is spread over `Gather` nodes, which this flattens.
    fn spine(&self, node: NodeId) -> Spine {
        let mut spine = Spine::default();
        let mut pending = vec![node];
        while let Some(next) = pending.pop() {
            // A `Use` belongs to this spine only at its start. Any later one proves an antecedent.
            let pick = match self.meaning(next) {
                RuleMeaning::Use(_, pick) if next == node => pick,
                RuleMeaning::Gather(pick) => pick,
                _ => {
                    spine.parts.push(next);
                    continue;
                }
            };
            spine.picks.extend(pick);
            pending.extend(self.witness.nodes[next].premises.iter().rev());
        }
        spine
    }

    /// Whether a node starts by assuming the formula.
    fn assumes(&self, node: NodeId, formula: FormulaId) -> bool {
        let state = self.compiled.machine().rules[self.witness.nodes[node].rule].from;
        matches!(self.compiled.states[state], State::After { assumed, .. } if assumed == formula)
    }

    fn meaning(&self, node: NodeId) -> RuleMeaning {
        self.compiled.meanings[self.witness.nodes[node].rule]
    }

    fn conclusion(&self, step: StepId) -> &Judgement {
        &self.derivation[step].conclusion
    }

    /// The step in which a node proves a judgement. If there is none yet, it is opened and left in
    /// `goals`.
    fn step_for(&mut self, node: NodeId, judgement: Judgement) -> Result<StepId, Stop> {
        let key = (node, judgement.context.clone());
        if let Some(&step) = self.known.get(&key) {
            return Ok(step);
        }
        self.bytes += KNOWN_ENTRY_BYTES + key.1.len() * size_of::<FormulaId>();
        let step = self.open(judgement)?;
        self.known.insert(key, step);
        self.goals.push((step, node));
        Ok(step)
    }

    /// Applies a rule with one premise, and returns that premise.
    fn apply(&mut self, step: StepId, rule: Rule, premise: Judgement) -> Result<StepId, Stop> {
        let premise = self.open(premise)?;
        self.close(step, rule, &[premise]);
        Ok(premise)
    }

    /// Applies a rule with two premises, and returns those.
    fn fork(
        &mut self,
        step: StepId,
        rule: Rule,
        [left, right]: [Judgement; 2],
    ) -> Result<[StepId; 2], Stop> {
        let premises = [self.open(left)?, self.open(right)?];
        self.close(step, rule, &premises);
        Ok(premises)
    }

    /// Applies a rule with no premise.
    fn finish(&mut self, step: StepId, rule: Rule) -> Result<(), Stop> {
        self.close(step, rule, &[]);
        Ok(())
    }

    /// Adds an open step, and charges its memory to the budget.
    fn open(&mut self, judgement: Judgement) -> Result<StepId, Stop> {
        // Tidying and checking each hold the list of steps a second time.
        self.bytes += 3 * size_of::<Step>() + 16 + judgement.context.bytes();
        if self.derivation.steps.len() % STEPS_PER_CHECK == STEPS_PER_CHECK - 1 {
            self.budget.afford(self.bytes + self.witness.bytes)?;
        }
        Ok(self.derivation.push(Rule::Open, judgement, &[]))
    }

    /// Gives an open step its rule and its premises.
    fn close(&mut self, step: StepId, rule: Rule, premises: &[StepId]) {
        let step = &mut self.derivation.steps[step];
        step.rule = rule;
        step.premises = premises.into();
    }
}
