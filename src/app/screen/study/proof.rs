//! The one page of the Proof tab: the proof in whichever kind it came, or word of why there is
//! none.

use ratatui::layout::Rect;

use super::findings::{Findings, Proved, ShownProof, ShownTableau, StudyStage};
use super::start_search;
use crate::app::action::{Action, Request};
use crate::app::context::AppContext;
use crate::app::keys::KeyScope;
use crate::app::screen::page::{Page, PageExport};
use crate::app::widget::{Canvas, ProofView, inset, split_bottom};
use crate::kernel::{Judgement, Rule};
use crate::output::why::matrix;
use crate::output::{Line, Notation, set_blocks};
use crate::prover::derivations::Draft;
use crate::syntax::{Charset, Problem};

pub struct ProofPage {
    /// The title of its pane while that holds only a message.
    title: &'static str,
}

impl ProofPage {
    pub fn titled(title: &'static str) -> Self {
        Self { title }
    }
}

impl Page<Findings> for ProofPage {
    fn name(&self) -> &'static str {
        self.title
    }

    fn scopes(&self, findings: &Findings) -> Vec<KeyScope> {
        let proved = match &findings.stage {
            StudyStage::Proved(proved) => proved,
            StudyStage::Unknown(_) => return vec![KeyScope::Unknown],
            StudyStage::Searching(_) | StudyStage::Refuted(_) => return Vec::new(),
        };
        let mut scopes = if proved.shows_tableau() {
            vec![KeyScope::Tableau]
        } else if proved.asked_tableau.is_some() {
            Vec::new()
        } else {
            match proved.proof {
                ShownProof::Derivation(_) => {
                    vec![KeyScope::Steps, KeyScope::Proof, KeyScope::Inspect]
                }
                ShownProof::Fitch(_) => vec![KeyScope::Story],
                ShownProof::Valuations(_) | ShownProof::Tableau(_) => Vec::new(),
            }
        };
        if proved.offers_tableau() {
            scopes.push(KeyScope::Theorem);
        }
        scopes
    }

    fn act(
        &mut self,
        action: Action,
        findings: &mut Findings,
        context: &mut AppContext,
    ) -> Option<Request> {
        match &mut findings.stage {
            StudyStage::Unknown(_) if action == Action::Enter => {
                findings.stage =
                    StudyStage::Searching(start_search(&findings.problem, &context.jobs));
            }
            StudyStage::Proved(proved) if action == Action::Tableau => {
                proved.switch_tableau(&context.jobs)
            }
            StudyStage::Proved(proved) => return act_on_proof(action, proved),
            _ => {}
        }
        None
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect, findings: &mut Findings) {
        let message = match &mut findings.stage {
            StudyStage::Proved(proved) => {
                return draw_proof(canvas, area, proved, &findings.problem);
            }
            StudyStage::Searching(search) => search.progress("Searching"),
            StudyStage::Unknown(undecided) => Line::text(format!(
                "The verdict is unknown: {undecided}. That says nothing either way. Enter searches \
                 again. {}",
                canvas.host.how_to_allow_more()
            )),
            StudyStage::Refuted(_) if findings.problem.has_sequents() => {
                Line::text("There is no proof. Press 3 to see why, or 2 for the machine.")
            }
            StudyStage::Refuted(_) => Line::text("There is no proof. Press 3 to see why."),
        };
        canvas.message(area, self.title, &message);
    }

    fn export(&self, _: &Findings, _: Charset) -> PageExport {
        PageExport::Answer(None)
    }
}

fn act_on_proof(action: Action, proved: &mut Proved) -> Option<Request> {
    if let Some(asked) = &mut proved.asked_tableau {
        asked.shown.as_mut()?.view.act(action);
        return None;
    }
    match &mut proved.proof {
        ShownProof::Derivation(view) => return act_on_derivation(action, view),
        ShownProof::Fitch(view) => {
            view.act(action);
        }
        ShownProof::Tableau(tableau) => {
            tableau.view.act(action);
        }
        ShownProof::Valuations(_) => {}
    }
    None
}

fn act_on_derivation(action: Action, view: &mut ProofView) -> Option<Request> {
    match action {
        Action::Alternatives => {
            Some(Request::Explore(view.proof.problem().clone(), choice_point(view)))
        }
        Action::TakeOver => {
            let draft = Draft::resume(view.proof.clone(), view.limits);
            Some(Request::TakeOver(draft, view.path().route()))
        }
        _ => view.act(action),
    }
}

/// The sequent whose alternatives are listed for the cursor. It is the one below any contractions
/// that lead up to the cursor's step, since what to copy is part of choosing a move.
fn choice_point(view: &ProofView) -> Judgement {
    let path = view.path();
    let mut step = path.step();
    for below in path.steps().rev().skip(1) {
        if view.proof[below].rule != Rule::Contract {
            break;
        }
        step = below;
    }
    view.proof[step].conclusion.clone()
}

fn draw_proof(canvas: &mut Canvas, area: Rect, proved: &mut Proved, problem: &Problem) {
    if let Some(asked) = &mut proved.asked_tableau {
        if let Some(tableau) = &mut asked.shown {
            return draw_tableau(canvas, area, tableau);
        }
        let message = match asked.search.get() {
            Some(Err(cause)) => {
                Line::text(format!("No tableau was found: {cause}. T goes back to the proof."))
            }
            _ => asked.search.progress("Looking for a tableau"),
        };
        return canvas.message(area, "Tableau", &message);
    }
    match &mut proved.proof {
        ShownProof::Derivation(view) => view.draw(canvas, area, ""),
        ShownProof::Tableau(tableau) => draw_tableau(canvas, area, tableau),
        ShownProof::Fitch(view) => {
            let [pane, sentence] = split_bottom(area, 2);
            let title = format!("Fitch proof, by the rules of {}", problem.logic());
            view.draw(canvas, pane, &title, &Notation::full(problem, canvas.charset));
            canvas.paragraph(inset(sentence, 1, 0), &view.sentence());
        }
        ShownProof::Valuations(validity) => {
            let inside = canvas.pane(area, "A check of every valuation");
            let lines =
                set_blocks(&matrix::validity(validity), inside.width.into(), canvas.charset);
            canvas.lines(inside, &lines);
        }
    }
}

fn draw_tableau(canvas: &mut Canvas, area: Rect, tableau: &mut ShownTableau) {
    tableau.view.draw(canvas, area, "Closed tableau", &Line::faint(&tableau.postulates));
}
