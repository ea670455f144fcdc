//! Follows a witness from the root up and writes out the derivation. It never backtracks.

use rustc_hash::FxHashMap;

use crate::kernel::{
    Calculus, Compiled, Context, Derivation, Judgement, Rule, RuleMeaning, State, Step, StepId,
};
use crate::prover::oracle::{NodeId, Witness};
use crate::support::budget::{Budget, Stop};
use crate::support::stack::grow;
use crate::syntax::{Formula, FormulaId, Formulas};

/// The derivation that a witness stands for. If the judgement has a focus, the derivation may conclude it
/// with more copies of its hypotheses, or without some `!` ones: no rule under a focus could change those.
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
        strict: compiled.readings.contains(&RuleMeaning::Enter),
        budget,
        bytes: 0,
    };
    let root = follower.open(judgement.clone())?;
    if judgement.focus.is_some() {
        let spine = follower.spine(witness.root());
        let shares = follower.share(&judgement.context, None, &spine.parts)?.shares;
        follower.derivation.steps[root].conclusion.context =
            shares.iter().flat_map(Context::iter).collect();
        follower.focus(root, &spine, shares)?;
    } else {
        follower.assume(root, witness.root(), judgement.context.iter().collect(), Vec::new())?;
    }
    while let Some((step, node)) = follower.goals.pop() {
        follower.follow(step, node)?;
    }
    Ok(Derivation { root, ..follower.derivation }.tidied())
}

struct Follower<'a> {
    formulas: &'a Formulas,
    compiled: &'a Compiled,
    witness: &'a Witness,
    derivation: Derivation,
    /// Open steps, each with the node of the witness that proves it.
    goals: Vec<(StepId, NodeId)>,
    /// One step serves wherever a node meets the same hypotheses again.
    known: FxHashMap<(NodeId, Context), StepId>,
    strict: bool,
    budget: &'a Budget,
    bytes: usize,
}

/// How a context is dealt out to the premises of a focus or a split.
struct Deal {
    shares: Vec<Context>,
    /// The copies that the context lacks.
    missing: Context,
    /// The copies that no premise has room for.
    spare: Context,
}

/// The way that a focus takes down to its head.
#[derive(Default)]
struct Spine {
    /// A node for each antecedent, and last one that assumes the head, if that is released.
    parts: Vec<NodeId>,
    /// The conjunct that is picked at each conjunction.
    picks: Vec<FormulaId>,
}

impl Follower<'_> {
    fn follow(&mut self, step: StepId, node: NodeId) -> Result<(), Stop> {
        let Judgement { context, goal, .. } = self.at(step).clone();
        let shape = self.formulas[goal];
        let above = &self.witness.nodes[node].premises[..];
        let (rule, premises) = match self.reading(node) {
            RuleMeaning::Assume | RuleMeaning::Top => {
                return self.assume(step, node, Vec::new(), Vec::new());
            }
            RuleMeaning::Both(_) if shape.is_invertible() => {
                return self.assume(step, node, Vec::new(), Vec::new());
            }
            RuleMeaning::Use(hypothesis, _) => {
                return self.use_hypothesis(step, hypothesis, &self.spine(node));
            }
            RuleMeaning::Eliminate => {
                let RuleMeaning::Use(hypothesis, _) = self.reading(above[0]) else {
                    return Err(Stop::Refused);
                };
                let mut spine = self.spine(above[0]);
                spine.parts.push(above[1]);
                return self.use_hypothesis(step, hypothesis, &spine);
            }
            RuleMeaning::Cut(lemma) => return self.cut(step, lemma, above),
            RuleMeaning::Pair => {
                return self.introduce(step, Rule::FusionRight, shape, above, above);
            }
            RuleMeaning::Unit => return self.introduce(step, Rule::TruthRight, shape, &[], &[]),
            // The node's own usage, unlike its premise's, leaves no room for what fails the zero test.
            RuleMeaning::Promote => {
                return self.introduce(step, Rule::Promote, shape, &[node], above);
            }
            RuleMeaning::Enter => {
                let Formula::Implies(antecedent, consequent) = shape else {
                    return Err(Stop::Refused);
                };
                let inside = self.apply(
                    step,
                    Rule::ImpRight,
                    Judgement::new(context.with(antecedent), consequent),
                )?;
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
            RuleMeaning::Gather(_) | RuleMeaning::Cases(..) => return Err(Stop::Refused),
        };
        let premises = above.iter().zip(premises).map(|(&node, premise)| self.goal(node, premise));
        let premises = premises.collect::<Result<Vec<_>, _>>()?;
        self.close(step, rule, &premises);
        Ok(())
    }

    /// Takes the goal apart as far as it comes first. The machine opens what it assumes at once, but the rules
    /// allow that only afterwards, so `assumed` waits, and `turns` remembers the side taken at each `∧R`.
    fn assume(
        &mut self,
        mut step: StepId,
        node: NodeId,
        mut assumed: Vec<FormulaId>,
        turns: Vec<usize>,
    ) -> Result<(), Stop> {
        loop {
            let context = &self.at(step).context;
            match self.formulas[self.at(step).goal] {
                // In E an implication does not come first.
                Formula::Implies(..) if self.strict => break,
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
                    for (turn, half) in
                        self.fork(step, Rule::AndRight, halves)?.into_iter().enumerate()
                    {
                        grow(|| {
                            self.assume(half, node, assumed.clone(), [&turns[..], &[turn]].concat())
                        })?;
                    }
                    return Ok(());
                }
                Formula::Top => return self.finish(step, Rule::TopRight),
                _ => break,
            }
        }
        assumed.reverse();
        self.unpack(step, node, assumed, &turns)
    }

    /// Opens what was assumed, last in the list first, and goes along the witness to its next real choice.
    fn unpack(
        &mut self,
        mut step: StepId,
        mut node: NodeId,
        mut assumed: Vec<FormulaId>,
        mut turns: &[usize],
    ) -> Result<(), Stop> {
        while let Some(formula) = assumed.pop() {
            let rule = match self.formulas[formula] {
                Formula::Fusion(..) => Rule::FusionLeft,
                Formula::Truth => Rule::TruthLeft,
                Formula::Zero => return self.finish(step, Rule::ZeroLeft),
                _ => continue,
            };
            let here = self.at(step);
            let parts = self.formulas[formula].parts();
            let opened = here.under(here.context.without(formula).plus(&parts.collect()));
            assumed.extend(self.formulas[formula].parts().rev());
            step = self.apply(step, rule, opened)?;
        }
        loop {
            let above = &self.witness.nodes[node].premises;
            match (self.reading(node), turns) {
                (RuleMeaning::Assume, _) => node = *above.first().ok_or(Stop::Refused)?,
                (RuleMeaning::Both(_), [turn, later @ ..]) => {
                    node = above[*turn];
                    turns = later;
                }
                (RuleMeaning::Cases(whole, cases), _) => {
                    let rule = if let Formula::Or(..) = self.formulas[whole] {
                        Rule::OrLeft
                    } else {
                        Rule::DistLeft
                    };
                    let here = self.at(step);
                    let premises =
                        cases.map(|case| here.under(here.context.without(whole).with(case)));
                    for (side, premise) in self.fork(step, rule, premises)?.into_iter().enumerate()
                    {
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

    fn cut(&mut self, step: StepId, lemma: FormulaId, parts: &[NodeId]) -> Result<(), Stop> {
        let (step, shares) = self.prepare(step, None, parts)?;
        let proved = self.goal(parts[0], Judgement::new(shares[0].clone(), lemma))?;
        let used = self.open(self.at(step).under(shares[1].with(lemma)))?;
        self.close(step, Rule::Cut, &[proved, used]);
        self.unpack(used, parts[1], vec![lemma], &[])
    }

    /// A right rule, whose premises prove the parts of the goal.
    fn introduce(
        &mut self,
        step: StepId,
        rule: Rule,
        goal: Formula,
        takers: &[NodeId],
        parts: &[NodeId],
    ) -> Result<(), Stop> {
        let (step, shares) = self.prepare(step, None, takers)?;
        let premises = goal.parts().zip(parts).zip(shares);
        let premises =
            premises.map(|((goal, &part), share)| self.goal(part, Judgement::new(share, goal)));
        let premises = premises.collect::<Result<Vec<_>, _>>()?;
        self.close(step, rule, &premises);
        Ok(())
    }

    fn use_hypothesis(
        &mut self,
        step: StepId,
        hypothesis: FormulaId,
        spine: &Spine,
    ) -> Result<(), Stop> {
        let (step, shares) = self.prepare(step, Some(hypothesis), &spine.parts)?;
        let rule = if self.formulas[hypothesis].is_bang() { Rule::Derelict } else { Rule::Focus };
        let here = self.at(step);
        let focused = Judgement::focused(
            here.context.without(hypothesis),
            self.formulas.in_focus(hypothesis),
            here.goal,
        );
        let step = self.apply(step, rule, focused)?;
        self.focus(step, spine, shares)
    }

    /// Takes the formula in focus apart, down to its head.
    fn focus(&mut self, mut step: StepId, spine: &Spine, shares: Vec<Context>) -> Result<(), Stop> {
        let mut parts = spine.parts.iter().copied().zip(shares).peekable();
        let mut picks = spine.picks.iter();
        loop {
            let Judgement { context, focus: Some(focus), goal } = self.at(step).clone() else {
                return Err(Stop::Refused);
            };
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
                    let left = self.goal(part, Judgement::new(share, antecedent))?;
                    self.close(step, Rule::ImpLeft, &[left, right]);
                    step = right;
                }
                Formula::And(..) => {
                    step = self.pick(step, focus, *picks.next().ok_or(Stop::Refused)?)?
                }
                _ => return self.finish(step, Rule::Atomic),
            }
        }
    }

    /// Takes `∧L` from the conjunction in focus down to one of its conjuncts.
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
            let premise = Judgement { focus: Some(focus), ..self.at(step).clone() };
            step = self.apply(step, Rule::AndLeft, premise)?;
        }
        Ok(step)
    }

    /// Weakens and contracts until the context is exactly what `used` and the parts take.
    fn prepare(
        &mut self,
        mut step: StepId,
        used: Option<FormulaId>,
        parts: &[NodeId],
    ) -> Result<(StepId, Vec<Context>), Stop> {
        let Deal { shares, missing, spare } = self.share(&self.at(step).context, used, parts)?;
        for formula in spare.iter() {
            let rule = if self.formulas[formula].is_bang() { Rule::Weaken } else { Rule::Idle };
            step = self.apply(
                step,
                rule,
                self.at(step).under(self.at(step).context.without(formula)),
            )?;
        }
        for formula in missing.iter() {
            step = self.apply(
                step,
                Rule::Contract,
                self.at(step).under(self.at(step).context.with(formula)),
            )?;
        }
        Ok((step, shares))
    }

    /// Each part gets one copy of what it needs. The remaining copies go where a count has room.
    fn share(
        &self,
        context: &Context,
        used: Option<FormulaId>,
        parts: &[NodeId],
    ) -> Result<Deal, Stop> {
        let hypotheses = &self.compiled.hypotheses;
        let usage = |&part: &NodeId| self.witness.nodes[part].usage.iter();
        let needs =
            |part| usage(part).filter(|usage| usage.needed).map(|usage| hypotheses[usage.counter]);
        let wanted: Context = parts.iter().flat_map(needs).chain(used).collect();
        let mut surplus: Vec<_> = context.minus(&wanted).counts().collect();
        let mut shares = Vec::with_capacity(parts.len());
        for part in parts {
            let mut share: Vec<_> = needs(part).collect();
            for (formula, copies) in
                surplus.iter_mut().filter(|(formula, _)| !self.formulas[*formula].is_bang())
            {
                let usage = self.witness.nodes[*part]
                    .usage_of(self.compiled.counter(*formula).ok_or(Stop::Refused)?);
                let taken =
                    usage.count.saturating_sub(usage.needed.into()).min(*copies as u64) as usize;
                share.extend(std::iter::repeat_n(*formula, taken));
                *copies -= taken;
            }
            shares.push(share.into_iter().collect());
        }
        let spare = surplus
            .into_iter()
            .flat_map(|(formula, copies)| std::iter::repeat_n(formula, copies))
            .collect();
        Ok(Deal { shares, missing: wanted.minus(context), spare })
    }

    /// A node's premises, with those that only gather others replaced by what they gather.
    fn spine(&self, node: NodeId) -> Spine {
        let mut spine = Spine::default();
        let mut pending = vec![node];
        while let Some(next) = pending.pop() {
            let pick = match self.reading(next) {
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

    fn reading(&self, node: NodeId) -> RuleMeaning {
        self.compiled.readings[self.witness.nodes[node].rule]
    }

    fn at(&self, step: StepId) -> &Judgement {
        &self.derivation[step].conclusion
    }

    fn goal(&mut self, node: NodeId, judgement: Judgement) -> Result<StepId, Stop> {
        let key = (node, judgement.context.clone());
        if let Some(&step) = self.known.get(&key) {
            return Ok(step);
        }
        self.bytes += 128 + key.1.len() * size_of::<FormulaId>();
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

    fn finish(&mut self, step: StepId, rule: Rule) -> Result<(), Stop> {
        self.close(step, rule, &[]);
        Ok(())
    }

    fn open(&mut self, judgement: Judgement) -> Result<StepId, Stop> {
        // Tidying and checking each hold the list of steps a second time.
        self.bytes += 3 * size_of::<Step>() + 16 + judgement.context.bytes();
        if self.derivation.steps.len() % 16 == 15 {
            self.budget.afford(self.bytes + self.witness.bytes)?;
        }
        Ok(self.derivation.push(Rule::Open, judgement, &[]))
    }

    fn close(&mut self, step: StepId, rule: Rule, premises: &[StepId]) {
        let step = &mut self.derivation.steps[step];
        step.rule = rule;
        step.premises = premises.into();
    }
}
