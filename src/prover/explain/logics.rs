//! Says in words why a sequent holds in some logics and not in others.
//!
//! The verdicts come from the map in `decide`. The summary starts from R, and names the nearest
//! logics in which the verdict changes, with what they lack. For E, T and RW with → alone it can
//! say more: it checks R's Fitch proof under the *restriction* that each of them puts on Fitch's
//! rules, and tells of the first line that fails. For `a → (a → b) → b`:
//!
//! ```text
//! It holds in R but not in E: its proof in R brings the atom a into a subproof,
//! and E lets only implications in.
//! ```

use super::sentence::{joined, list};
use crate::kernel::{Audit, Cite};
use crate::prover::decide::{Answer, Effort, MapLogic, MapVerdict, Verdict, answer};
use crate::prover::translate::{Terms, UncheckedFitch};
use crate::support::budget::Budget;
use crate::syntax::{Language, Logic, Problem, Restriction};

/// Logics that take the same connectives, and so are left off the map because of the same `sign`, a
/// connective of the sequent that they lack.
struct LeftOutGroup {
    language: Language,
    sign: &'static str,
    names: Vec<String>,
}

/// Says which logics do not take the sequent, and why. Returns `None` if there is nothing to say.
pub fn logics_left_out(problem: &Problem) -> Option<String> {
    let mut groups: Vec<LeftOutGroup> = Vec::new();
    let on_the_map = MapLogic::all(problem);
    for logic in Logic::all() {
        // Most sequents have an inner →, and that FDE has none goes without saying.
        if logic == Logic::FDE || on_the_map.contains(&MapLogic::Relevant(logic)) {
            continue;
        }
        // This is the first sign of the sequent that the logic does not take.
        let Some(sign) = problem.sign_outside(logic) else { continue };
        let language = logic.traits().language;
        match groups.iter_mut().find(|group| group.language == language) {
            Some(group) => group.names.push(logic.to_string()),
            None => groups.push(LeftOutGroup { language, sign, names: vec![logic.to_string()] }),
        }
    }
    let mut sentences = Vec::new();
    for LeftOutGroup { language, sign, names } in groups {
        let [verb, pronoun] = if names.len() == 1 { ["is", "it"] } else { ["are", "them"] };
        let names = joined(names);
        let takes = language.description();
        sentences.push(format!(
            "{names} {verb} left out: germane takes {takes} in {pronoun}, and this has {sign}."
        ));
    }
    (!sentences.is_empty()).then(|| sentences.join(" "))
}

/// What the whole map says of the problem that it was made for. Each entry of the map is a
/// *placing*: a logic, which is its `place`, the problem as that logic reads it, and the verdict.
pub fn map_summary(problem: &Problem, map: &[MapVerdict], budget: &Budget) -> String {
    let mut verdicts = MapReading(map).sentence(budget);
    if let Some(logic) = undrawn_prover(map) {
        verdicts += &format!(" {logic}, which is not drawn, proves it already.");
    }
    // A logic below R reads the sequent differently if just one of the two readings has a fusion.
    let reads_it_otherwise = |placing: &MapVerdict| {
        placing.problem.is_below_r()
            && placing.problem.features().fusion != problem.features().fusion
    };
    if map.iter().any(reads_it_otherwise) {
        verdicts += " Below R there is no ∘, so there ↔ is read with ∧.";
    }
    match logics_left_out(problem) {
        Some(left_out) => format!("{verdicts} {left_out}"),
        None => verdicts,
    }
}

/// The weakest logic that the drawing leaves out and that proves the sequent, though no logic below
/// it does.
fn undrawn_prover(map: &[MapVerdict]) -> Option<Logic> {
    // No logic on the map comes before a weaker one, so this has the weaker provers by the time
    // that a logic is looked at.
    let mut proving = Vec::new();
    for placing in map.iter().filter(|placing| placing.verdict == Verdict::Provable) {
        let MapLogic::Relevant(logic) = placing.place else { continue };
        if !placing.place.is_drawn() && !proving.iter().any(|&weaker| logic.includes(weaker)) {
            return Some(logic);
        }
        proving.push(logic);
    }
    None
}

/// The verdicts of a map, for looking up. A logic that is absent or unknown neither holds nor
/// fails.
struct MapReading<'a>(&'a [MapVerdict]);

impl MapReading<'_> {
    fn at(&self, place: MapLogic) -> Option<&MapVerdict> {
        self.0.iter().find(|placing| placing.place == place)
    }

    fn is(&self, place: MapLogic, verdict: Verdict) -> bool {
        self.at(place).is_some_and(|placing| placing.verdict == verdict)
    }

    fn holds(&self, logic: Logic) -> bool {
        self.is(MapLogic::Relevant(logic), Verdict::Provable)
    }

    fn fails(&self, logic: Logic) -> bool {
        self.is(MapLogic::Relevant(logic), Verdict::Unprovable)
    }

    /// The sentence that sums up the verdicts.
    fn sentence(&self, budget: &Budget) -> String {
        if self.is(MapLogic::Classical, Verdict::Unprovable) {
            return "It holds nowhere: a row of the truth table makes it false.".into();
        }
        if self.fails(Logic::R) {
            return self.above_r().into();
        }
        let Some(MapVerdict { verdict: Verdict::Provable, problem: in_r, .. }) =
            self.at(MapLogic::Relevant(Logic::R))
        else {
            return "Whether it holds in R is not known.".into();
        };
        let exceptions = self.exceptions(in_r, budget);
        if !exceptions.is_empty() {
            format!("It holds in R but {}.", exceptions.join("; and "))
        } else if self.0.iter().any(|placing| placing.verdict != Verdict::Provable) {
            "It holds in R.".into()
        } else if self.holds(Logic::B) {
            "It holds in every one of these logics.".into()
        } else {
            let names = self.0.iter().map(|placing| placing.place.to_string()).collect();
            format!("It holds in {} logic.", joined(names))
        }
    }

    /// The sentence for a sequent that fails in R, which says what more it takes.
    fn above_r(&self) -> &'static str {
        if self.holds(Logic::RM) {
            return "It fails in R, and holds once mingle is added.";
        }
        let intuitionistic = self.at(MapLogic::Intuitionistic).map(|placing| placing.verdict);
        // Unless RM is known to fail, mingle may be enough, and nothing is said to be needed.
        let fails_in_rm = self.fails(Logic::RM);
        match intuitionistic {
            Some(Verdict::Provable) if fails_in_rm => {
                "It fails in R: it needs weakening, which intuitionistic and classical logic allow."
            }
            Some(Verdict::Provable) => {
                "It fails in R, and holds in intuitionistic logic, which allows weakening."
            }
            Some(Verdict::Unprovable) if fails_in_rm => {
                "It fails in R, and in intuitionistic logic too: it needs classical reasoning."
            }
            Some(Verdict::Unprovable) => "It fails in R, and in intuitionistic logic too.",
            Some(Verdict::Unknown) | None => "It fails in R.",
        }
    }

    /// For a theorem of R, one clause for each of the nearest logics that lack it.
    fn exceptions(&self, in_r: &Problem, budget: &Budget) -> Vec<String> {
        let mut clauses = Vec::new();
        if self.fails(Logic::LR) {
            clauses.push("not in LR: it needs distribution".to_owned());
        }
        // T is weaker than E, so it is named only if E is not known to fail.
        if let Some(logic) = [Logic::E, Logic::T].into_iter().find(|&logic| self.fails(logic)) {
            clauses.push(not_in(&in_r.in_logic_if_possible(logic), budget));
        }
        if self.fails(Logic::RW) {
            // The clause does not say that the sequent needs contraction, since other postulates
            // may do: mingle and idempotence together prove even the axiom of contraction.
            clauses.push("not in RW, which lacks contraction".to_owned());
        }
        // The logics further down are nearest only if both of these prove it. The strongest that
        // fails is named.
        if self.holds(Logic::T) && self.holds(Logic::RW) {
            let downward = [
                (Logic::TW, "which has neither contraction nor permutation"),
                (Logic::DW, "which lacks prefixing and suffixing"),
                (Logic::B, "which lacks contraposition"),
            ];
            if let Some((logic, lack)) = downward.into_iter().find(|&(logic, _)| self.fails(logic))
            {
                clauses.push(format!("not in {logic}, {lack}"));
            }
        }
        if self.is(MapLogic::Intuitionistic, Verdict::Unprovable) {
            clauses.push("not in intuitionistic logic: it needs classical negation".to_owned());
        }
        clauses
    }
}

/// A clause such as "not in E", with the first step of R's Fitch proof that the problem's own logic
/// forbids, if that can be found.
pub(super) fn not_in(problem: &Problem, budget: &Budget) -> String {
    match forbidden_step(problem, budget) {
        Some(step) => format!("not in {}: its proof in R {step}", problem.logic()),
        None => format!("not in {}", problem.logic()),
    }
}

/// Tells of the first line of R's Fitch proof that breaks the problem's restriction. That proof may
/// not be on show, so the line is told by its formulas and not by its number.
fn forbidden_step(problem: &Problem, budget: &Budget) -> Option<String> {
    let restriction = problem.restriction()?;
    // The sequent is proved in R, and that proof is written as a Fitch proof by way of its λ-term.
    let Answer::Provable(theorem) =
        answer(&problem.in_logic_if_possible(Logic::R), Effort::Evidence, budget)
    else {
        return None;
    };
    let terms = Terms::new(theorem.problem(), theorem.derivation()?).ok()?;
    let written = UncheckedFitch::new(&terms);
    let lines = &written.lines;
    let formulas = written.problem.formulas();
    // The same lines are audited in the weaker logic, where any flaw is due to the restriction.
    let audit =
        Audit::new(lines, &written.problem.in_logic_if_possible(problem.logic()), budget).ok()?;
    // `flaws` has an entry for each line, which is `None` if the line is correct.
    let wrong = &lines[audit.flaws.iter().position(Option::is_some)?];
    // These are the places, from 0, of the lines that the wrong one cites.
    let mut cited = Vec::new();
    for cite in &wrong.cites {
        if let Cite::Line(number) = cite {
            cited.push(number - 1);
        }
    }
    let name = |place: usize| list(&written.problem, &[lines[place].formula]);
    // E's restriction is `Necessity`. T's is `Ticket` and RW's is `Linearity`, and those two are
    // broken at an →E, which cites the implication, `major`, and its antecedent, `minor`.
    Some(match (restriction, &cited[..]) {
        (Restriction::Necessity, _) => {
            let atom =
                *cited.iter().find(|&&place| !formulas[lines[place].formula].is_implication())?;
            format!(
                "brings the atom {} into a subproof, and E lets only implications in",
                name(atom)
            )
        }
        (Restriction::Ticket, &[major, minor]) => format!(
            "applies {} to {}, and T forbids that, since the implication rests on the later \
             hypothesis",
            name(major),
            name(minor)
        ),
        (Restriction::Linearity, &[major, minor]) => {
            // Both premises of the →E have some index. Its assumption is the one that is used
            // twice.
            let shared =
                audit.indices[major].iter().find(|index| audit.indices[minor].contains(index))?;
            let assumes = |&place: &usize| {
                lines[place].rule.is_assumption() && audit.indices[place] == [*shared]
            };
            let hypothesis = name((0..lines.len()).find(assumes)?);
            format!("uses the hypothesis {hypothesis} more than once, and RW forbids that")
        }
        (Restriction::Ticket | Restriction::Linearity, _) => return None,
    })
}
