//! Where a sequent holds: in the relevance logics, and in intuitionistic and classical logic above them.

use std::fmt;

use super::sentence::{joined, list};
use super::{Answer, Effort, Verdict, answer, named_matrix, quick_truth_table};
use crate::budget::{Budget, Meter, Stop};
use crate::kernel::{Audit, Cite, Countermodel};
use crate::syntax::{Formula, FormulaId, Formulas, Language, Logic, Negation, Problem, Restriction, Sequent};
use crate::translate::{Terms, Written};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Relevant(Logic),
    Intuitionistic,
    Classical,
}

/// The verdict in one logic, and what it rests on.
#[derive(Clone, Debug)]
pub struct Placing {
    pub place: Place,
    pub verdict: Verdict,
    /// What was decided. For intuitionistic logic, it is the sequent's translation into LR.
    pub problem: Problem,
    /// `None` for a tautology of classical logic, which rests on its truth table.
    pub answer: Option<Answer>,
}

impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Relevant(logic) => logic.fmt(out),
            Self::Intuitionistic => out.pad("intuitionistic"),
            Self::Classical => out.pad("classical"),
        }
    }
}

impl Place {
    /// Those that take the sequent. None comes before a weaker one.
    pub fn all(problem: &Problem) -> Vec<Self> {
        let relevant = Logic::ALL.into_iter().filter(|&logic| problem.sign_outside(logic).is_none());
        relevant.map(Self::Relevant).chain([Self::Intuitionistic, Self::Classical]).collect()
    }

    /// Whether it proves all that `other` does, of sequents with the problem's connectives.
    pub fn includes(self, other: Self, problem: &Problem) -> bool {
        use Logic::{E, LR, R, RM, RW, T};
        match (other, self) {
            _ if self == other => true,
            (_, Self::Classical) => true,
            (Self::Relevant(lower), Self::Intuitionistic) => lower != RM && !problem.has_reductio(),
            (Self::Relevant(T), Self::Relevant(upper)) => upper != RW,
            (Self::Relevant(E | RW), Self::Relevant(LR | R | RM)) => true,
            (Self::Relevant(LR), Self::Relevant(R | RM)) | (Self::Relevant(R), Self::Relevant(RM)) => true,
            _ => false,
        }
    }

    pub fn gloss(self) -> &'static str {
        match self {
            Self::Relevant(logic) => logic.traits().gloss,
            Self::Intuitionistic => "assumptions may go unused",
            Self::Classical => "the truth table",
        }
    }

    pub fn decide(self, problem: &Problem, effort: Effort, budget: &Budget) -> Placing {
        let problem = match self {
            Self::Relevant(logic) => problem.preferring(logic),
            Self::Intuitionistic => intuitionistic(problem),
            Self::Classical => problem.preferring(Logic::R),
        };
        let answer = match self {
            Self::Classical => match false_row(&problem, budget) {
                Ok(row) => row.map(|row| Answer::Unprovable(row.into())),
                Err(stop) => Some(Answer::Unknown(stop.into())),
            },
            _ => Some(answer(&problem, effort, budget)),
        };
        Placing {
            place: self,
            verdict: answer.as_ref().map_or(Verdict::Provable, Answer::verdict),
            problem,
            answer,
        }
    }
}

/// That there is none is the kernel's word, after it has tried every row.
fn false_row(problem: &Problem, budget: &Budget) -> Result<Option<Countermodel>, Stop> {
    if let Some(row) = quick_truth_table(problem) {
        return Ok(Some(row));
    }
    let two_valued = named_matrix("classical").ok_or(Stop::Refused)?;
    Ok(Countermodel::first_in(&two_valued, problem, &mut Meter::new(budget))?)
}

/// Girard's translation, in which whatever is assumed gets a `!`, and so may go unused. It is provable in LR
/// iff the sequent is in intuitionistic logic, with fusion as conjunction and `f` as the absurd.
fn intuitionistic(problem: &Problem) -> Problem {
    let (mut formulas, mut image) =
        (Formulas::clone(&problem.formulas), vec![FormulaId::default(); problem.formulas.len()]);
    for &id in &problem.subformulas {
        let mut bang = |part: FormulaId| formulas.intern(Formula::Bang(image[part]));
        let shape = match problem.formulas[id] {
            Formula::Implies(a, b) => Formula::Implies(bang(a), image[b]),
            Formula::Or(a, b) => Formula::Or(bang(a), bang(b)),
            Formula::And(a, b) | Formula::Fusion(a, b) => Formula::And(image[a], image[b]),
            Formula::Truth | Formula::Top => Formula::Top,
            Formula::Falsity | Formula::Zero => Formula::Zero,
            Formula::Bang(a) => formulas[image[a]],
            atom @ Formula::Atom(_) => atom,
        };
        image[id] = formulas.intern(shape);
    }
    let hypotheses =
        problem.sequent.hypotheses.iter().map(|&held| formulas.intern(Formula::Bang(image[held]))).collect();
    let sequent = Sequent { hypotheses, goal: image[problem.sequent.goal] };
    Problem::new(formulas, sequent, Negation::Intuitionistic).preferring(Logic::LR)
}

/// Which logics the map lacks and why, if it lacks any.
pub fn left_out(problem: &Problem) -> Option<String> {
    let mut groups: Vec<(Language, &str, Vec<String>)> = Vec::new();
    for logic in Logic::ALL {
        let Some(sign) = problem.sign_outside(logic) else { continue };
        let language = logic.traits().language;
        match groups.iter_mut().find(|(known, ..)| *known == language) {
            Some((.., names)) => names.push(logic.to_string()),
            None => groups.push((language, sign, vec![logic.to_string()])),
        }
    }
    let mut sentences = Vec::new();
    for (language, sign, names) in groups {
        let [verb, place] = if names.len() == 1 { ["is", "it"] } else { ["are", "them"] };
        let (names, takes) = (joined(names), language.description());
        sentences
            .push(format!("{names} {verb} left out: germane takes {takes} in {place}, and this has {sign}."));
    }
    (!sentences.is_empty()).then(|| sentences.join(" "))
}

/// What the whole map says of the problem that it was made for.
pub fn summary(problem: &Problem, map: &[Placing], budget: &Budget) -> String {
    let verdicts = verdicts(map, budget);
    match left_out(problem) {
        Some(left_out) => format!("{verdicts} {left_out}"),
        None => verdicts,
    }
}

fn verdicts(map: &[Placing], budget: &Budget) -> String {
    use Logic::{E, LR, R, RM, RW, T};
    let at = |place| map.iter().find(|placing| placing.place == place);
    let is = |place, verdict| at(place).is_some_and(|placing| placing.verdict == verdict);
    let (holds, fails) = (
        |logic| is(Place::Relevant(logic), Verdict::Provable),
        |logic| is(Place::Relevant(logic), Verdict::Unprovable),
    );
    if is(Place::Classical, Verdict::Unprovable) {
        return "It holds nowhere: a row of the truth table makes it false.".into();
    }
    if fails(R) {
        return match (holds(RM), is(Place::Intuitionistic, Verdict::Provable)) {
            (true, _) => "It fails in R, and holds once mingle is added.",
            (false, true) => {
                "It fails in R: it needs weakening, which intuitionistic and classical logic allow."
            }
            (false, false) if is(Place::Intuitionistic, Verdict::Unprovable) => {
                "It fails in R, and in intuitionistic logic too: it needs classical reasoning."
            }
            (false, false) => "It fails in R.",
        }
        .into();
    }
    let Some(in_r) = at(Place::Relevant(R)).filter(|_| holds(R)) else {
        return "Whether it holds in R is not known.".into();
    };
    let mut clauses = Vec::new();
    clauses.extend(fails(LR).then(|| "not in LR: it needs distribution".to_owned()));
    clauses.extend(
        [E, T]
            .into_iter()
            .find(|&logic| fails(logic))
            .map(|logic| not_in(&in_r.problem.preferring(logic), budget)),
    );
    clauses.extend(fails(RW).then(|| "not in RW: it needs contraction".to_owned()));
    clauses.extend(
        is(Place::Intuitionistic, Verdict::Unprovable)
            .then(|| "not in intuitionistic logic: it needs classical negation".to_owned()),
    );
    match clauses.is_empty() {
        true if map.iter().all(|placing| placing.verdict == Verdict::Provable) => {
            if map.len() == Logic::ALL.len() + 2 {
                return "It holds in every one of these logics.".into();
            }
            format!(
                "It holds in {} logic.",
                joined(map.iter().map(|placing| placing.place.to_string()).collect())
            )
        }
        true => "It holds in R.".into(),
        false => format!("It holds in R but {}.", clauses.join("; and ")),
    }
}

/// `not in E`, and the first step of R's Fitch proof that the problem's own logic forbids. That proof may not
/// be on show, so the step is told by its formulas.
pub(super) fn not_in(problem: &Problem, budget: &Budget) -> String {
    match forbidden_step(problem, budget) {
        Some(step) => format!("not in {}: its proof in R {step}", problem.logic),
        None => format!("not in {}", problem.logic),
    }
}

fn forbidden_step(problem: &Problem, budget: &Budget) -> Option<String> {
    let Answer::Provable(theorem) = answer(&problem.preferring(Logic::R), Effort::Evidence, budget) else {
        return None;
    };
    let written = Written::new(&Terms::new(theorem.problem(), theorem.derivation()?).ok()?);
    let (lines, formulas) = (&written.lines, &written.problem.formulas);
    let audit = Audit::new(lines, &written.problem.preferring(problem.logic), budget).ok()?;
    let wrong = &lines[audit.flaws.iter().position(Option::is_some)?];
    let mut cited = Vec::new();
    for cite in &wrong.cites {
        if let Cite::Line(number) = cite {
            cited.push(number - 1);
        }
    }
    let name = |place: usize| list(&written.problem, &[lines[place].formula]);
    Some(match (problem.logic.traits().restriction?, &cited[..]) {
        (Restriction::Necessity, _) => {
            let atom = *cited.iter().find(|&&place| !formulas[lines[place].formula].is_implication())?;
            format!("brings the atom {} into a subproof, and E lets only implications in", name(atom))
        }
        (Restriction::Ticket, &[major, minor]) => format!(
            "applies {} to {}, and T forbids that, since the implication rests on the later hypothesis",
            name(major),
            name(minor)
        ),
        (Restriction::Linearity, &[major, minor]) => {
            let shared = audit.indices[major].iter().find(|index| audit.indices[minor].contains(index))?;
            let assumes =
                |&place: &usize| lines[place].ground.is_assumption() && audit.indices[place] == [*shared];
            let hypothesis = name((0..lines.len()).find(assumes)?);
            format!("uses the hypothesis {hypothesis} more than once, and RW forbids that")
        }
        (Restriction::Ticket | Restriction::Linearity, _) => return None,
    })
}
