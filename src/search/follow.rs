//! Follows a witness from the root up and writes out the derivation. It never backtracks.

use rustc_hash::FxHashMap;

use crate::budget::{Budget, Stop};
use crate::kernel::{Calculus, Compiled, Context, Derivation, Judgement, Reading, Rule, Step, StepId};
use crate::oracle::{NodeId, Witness};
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
        budget,
        bytes: 0,
    };
    let root = follower.open(judgement.clone())?;
    if judgement.focus.is_some() {
        let parts = follower.parts(witness.root());
        let shares = follower.share(&judgement.context, None, &parts)?.shares;
        follower.derivation.steps[root].conclusion.context = shares.iter().flat_map(Context::iter).collect();
        follower.focus(root, &parts, shares)?;
    } else {
        follower.assume(root, witness.root(), judgement.context.iter().collect())?;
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

impl Follower<'_> {
    fn follow(&mut self, step: StepId, node: NodeId) -> Result<(), Stop> {
        let goal = self.at(step).goal;
        let parts = self.parts(node);
        match (self.reading(node), self.formulas[goal]) {
            (Reading::Assume, _) => self.assume(step, node, Vec::new()),
            (Reading::Reductio, _) => {
                let (denial, falsity) = self.formulas.find_negation(goal).ok_or(Stop::Refused)?;
                let premise =
                    self.goal(parts[0], Judgement::new(self.at(step).context.with(denial), falsity))?;
                self.close(step, Rule::Reductio, &[premise]);
                Ok(())
            }
            (Reading::Use(hypothesis), _) => self.use_hypothesis(step, hypothesis, &parts),
            (Reading::Eliminate, _) => {
                let Reading::Use(hypothesis) = self.reading(parts[0]) else { return Err(Stop::Refused) };
                self.use_hypothesis(step, hypothesis, &[&self.parts(parts[0])[..], &parts[1..]].concat())
            }
            (Reading::Pair, shape) => self.introduce(step, Rule::FusionRight, shape, &parts, &parts),
            (Reading::Unit, shape) => self.introduce(step, Rule::TruthRight, shape, &[], &[]),
            // The node's own usage, unlike its premise's, leaves no room for what fails the zero test.
            (Reading::Promote, shape) => self.introduce(step, Rule::Promote, shape, &[node], &parts),
            (Reading::Gather, _) => Err(Stop::Refused),
        }
    }

    /// Takes `→R` as far as it goes, then opens the fusions and drops the `t`s among what was assumed.
    fn assume(&mut self, mut step: StepId, node: NodeId, mut assumed: Vec<FormulaId>) -> Result<(), Stop> {
        while let Formula::Implies(antecedent, consequent) = self.formulas[self.at(step).goal] {
            assumed.push(antecedent);
            step = self.apply(
                step,
                Rule::ImpRight,
                Judgement::new(self.at(step).context.with(antecedent), consequent),
            )?;
        }
        assumed.reverse();
        while let Some(formula) = assumed.pop() {
            let rule = match self.formulas[formula] {
                Formula::Fusion(..) => Rule::FusionLeft,
                Formula::Truth => Rule::TruthLeft,
                _ => continue,
            };
            let (here, parts) = (self.at(step), self.formulas[formula].parts());
            let opened = here.under(here.context.without(formula).plus(&parts.collect()));
            assumed.extend(self.formulas[formula].parts().rev());
            step = self.apply(step, rule, opened)?;
        }
        self.goals.push((step, self.witness.nodes[node].premises[0]));
        Ok(())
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
        let premises = premises.map(|((goal, &part), share)| self.goal(part, Judgement::new(share, goal)));
        let premises = premises.collect::<Result<Vec<_>, _>>()?;
        self.close(step, rule, &premises);
        Ok(())
    }

    fn use_hypothesis(&mut self, step: StepId, hypothesis: FormulaId, parts: &[NodeId]) -> Result<(), Stop> {
        let (step, shares) = self.prepare(step, Some(hypothesis), parts)?;
        let rule = if self.formulas[hypothesis].is_bang() { Rule::Derelict } else { Rule::Focus };
        let here = self.at(step);
        let focused = Judgement::focused(
            here.context.without(hypothesis),
            self.formulas.in_focus(hypothesis),
            here.goal,
        );
        let step = self.apply(step, rule, focused)?;
        self.focus(step, parts, shares)
    }

    /// Takes the formula in focus apart, down to its head.
    fn focus(&mut self, mut step: StepId, parts: &[NodeId], shares: Vec<Context>) -> Result<(), Stop> {
        for (&part, share) in parts.iter().zip(shares) {
            let Judgement { context, focus: Some(focus), goal } = self.at(step) else {
                return Err(Stop::Refused);
            };
            let (focus, goal) = (*focus, *goal);
            let Formula::Implies(antecedent, consequent) = self.formulas[focus] else {
                let released = self.apply(step, Rule::Release, Judgement::new(share.with(focus), goal))?;
                return self.assume(released, part, vec![focus]);
            };
            let right = self.open(Judgement::focused(context.minus(&share), consequent, goal))?;
            let left = self.goal(part, Judgement::new(share, antecedent))?;
            self.close(step, Rule::ImpLeft, &[left, right]);
            step = right;
        }
        self.close(step, Rule::Atomic, &[]);
        Ok(())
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
            step = self.apply(step, rule, self.at(step).under(self.at(step).context.without(formula)))?;
        }
        for formula in missing.iter() {
            step =
                self.apply(step, Rule::Contract, self.at(step).under(self.at(step).context.with(formula)))?;
        }
        Ok((step, shares))
    }

    /// Each part gets one copy of what it needs. The remaining copies go where a count has room.
    fn share(&self, context: &Context, used: Option<FormulaId>, parts: &[NodeId]) -> Result<Deal, Stop> {
        let hypotheses = &self.compiled.hypotheses;
        let usage = |&part: &NodeId| self.witness.nodes[part].usage.iter();
        let needs = |part| usage(part).filter(|usage| usage.needed).map(|usage| hypotheses[usage.counter]);
        let wanted: Context = parts.iter().flat_map(needs).chain(used).collect();
        let mut surplus: Vec<_> = context.minus(&wanted).counts().collect();
        let mut shares = Vec::with_capacity(parts.len());
        for part in parts {
            let mut share: Vec<_> = needs(part).collect();
            for (formula, copies) in
                surplus.iter_mut().filter(|(formula, _)| !self.formulas[*formula].is_bang())
            {
                let usage =
                    self.witness.nodes[*part].usage_of(self.compiled.counter(*formula).ok_or(Stop::Refused)?);
                let taken = (usage.count - u64::from(usage.needed)).min(*copies as u64) as usize;
                share.extend(std::iter::repeat_n(*formula, taken));
                *copies -= taken;
            }
            shares.push(share.into_iter().collect());
        }
        let spare =
            surplus.into_iter().flat_map(|(formula, copies)| std::iter::repeat_n(formula, copies)).collect();
        Ok(Deal { shares, missing: wanted.minus(context), spare })
    }

    /// A node's premises, with those that only gather others replaced by what they gather.
    fn parts(&self, node: NodeId) -> Vec<NodeId> {
        let mut parts = Vec::new();
        let mut pending: Vec<_> = self.witness.nodes[node].premises.iter().rev().copied().collect();
        while let Some(next) = pending.pop() {
            match self.reading(next) {
                Reading::Gather => pending.extend(self.witness.nodes[next].premises.iter().rev()),
                _ => parts.push(next),
            }
        }
        parts
    }

    fn reading(&self, node: NodeId) -> Reading {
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
        (step.rule, step.premises) = (rule, premises.into());
    }
}
