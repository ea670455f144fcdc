//! The page of the Machine tab that shows the counters over time, along the branch of the run at
//! the cursor.
//!
//! Below the counters of B_F stand those of B‡. Where B_F copies a unit of a counter for a
//! contraction, B‡ starts with all the units that it will need. The code calls the run in B‡ the
//! *covering* run. On screen, each machine's counters are one *band* of rows. A job replays the run
//! in B‡ when the page is first looked at.

use ratatui::layout::Rect;

use super::{RunAtCursor, longest_name};
use crate::app::action::{Action, Request};
use crate::app::context::AppContext;
use crate::app::jobs::{Job, JobPool};
use crate::app::keys::KeyScope;
use crate::app::screen::page::{Page, PageExport};
use crate::app::screen::study::findings::Findings;
use crate::app::widget::machine_view::{DEFINITIONS, draw_legend, draw_timeline};
use crate::app::widget::{Canvas, inset, progress, split_bottom};
use crate::output::Line;
use crate::output::machine::{self, DrawableMachine, Highlight, MachineNames, Titles, flow, sheet};
use crate::prover::paper::CoveringVector;
use crate::support::budget::Stop;
use crate::syntax::Charset;

#[derive(Default)]
pub struct CountersPage {
    replay: Option<Replay>,
    /// Whether the user has folded the counters of B‡ away.
    hides_replay: bool,
}

/// The run in B‡.
enum Replay {
    /// This is why the run has no counterpart there.
    Impossible(&'static str),
    Started(Job<Result<Vec<CoveringVector>, Stop>>),
}

impl CountersPage {
    /// The steps of the run in B‡, if they are known and not folded away.
    fn covering_run(&self) -> Option<&[CoveringVector]> {
        match &self.replay {
            Some(Replay::Started(job)) if !self.hides_replay => job.get()?.as_deref().ok(),
            _ => None,
        }
    }

    /// The words below the counters, which say how B‡ is doing. They may be broken between any two
    /// parts.
    fn remark(&self, run: &RunAtCursor, names: MachineNames) -> Vec<Line> {
        let job = match &self.replay {
            None => return Vec::new(),
            Some(Replay::Impossible(cause)) => return vec![Line::faint(cause)],
            Some(Replay::Started(job)) => job,
        };
        let paper = names.paper;
        let [_, covering] = Titles::of(paper).names;
        match job.get() {
            None => vec![job.progress(&format!("Replaying the run in {covering}"))],
            Some(Err(stop)) => {
                vec![Line::text(format!("The run could not be replayed in {covering}: {stop}."))]
            }
            Some(Ok(_)) if self.hides_replay => {
                vec![Line::faint(format!("Space shows {covering} again."))]
            }
            Some(Ok(_)) => {
                let steps = run.proof.steps_to(&run.moves.position(&run.path));
                let raised = paper.scope(&run.proof.proof, &steps);
                let subject = if paper.is_in_the_paper() { covering } else { "It" };
                let lead = format!("{subject} takes only from counters raised on the way: s =");
                [vec![Line::faint(lead)], names.set(raised.distinct().collect())].concat()
            }
        }
    }
}

impl Page<Findings> for CountersPage {
    fn name(&self) -> &'static str {
        "Counters"
    }

    fn is_listed(&self, findings: &Findings) -> bool {
        findings.run().is_some() || findings.verdict().is_none() || findings.expects_near_miss()
    }

    fn scopes(&self, findings: &Findings) -> Vec<KeyScope> {
        if findings.run().is_some() { vec![KeyScope::Steps] } else { Vec::new() }
    }

    fn update(&mut self, findings: &mut Findings, jobs: &JobPool) {
        if self.replay.is_none()
            && let Some(run) = findings.run()
        {
            let paper = findings.machine.paper.clone();
            let proof = run.proof.clone();
            self.replay = Some(match machine::why_no_cover(&paper.problem, &proof) {
                Some(cause) => Replay::Impossible(cause),
                None => {
                    Replay::Started(jobs.start(move |budget| paper.covering_run(&proof, budget)))
                }
            });
        }
    }

    fn act(
        &mut self,
        action: Action,
        findings: &mut Findings,
        _: &mut AppContext,
    ) -> Option<Request> {
        if action == Action::Fold {
            self.hides_replay = !self.hides_replay;
        } else {
            findings.move_along_run(action);
        }
        None
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect, findings: &mut Findings) {
        let Some(run) = findings.run_at_cursor() else {
            let words = format!("{} So there are no counters to follow.", findings.lack_of_run());
            return canvas.message(area, "Counters over time", &Line::text(words));
        };
        let machine = findings.named_machine(canvas.charset, longest_name(area.width));
        let timeline = sheet::both_machines(&machine, run.moves, &run.path, self.covering_run());
        let bands = if self.covering_run().is_some() { 2 } else { 1 };
        let titles = &Titles::of(&findings.machine.paper).bands[..bands];
        let remark = self.remark(&run, machine.names);
        let remark = flow("", &remark, 1, inset(area, 1, 0).width.into(), canvas.charset);

        // The timeline gets its rows first. The legend and the remark share what it can spare.
        let [panes, words] = split_bottom(area, 2);
        let fixed_rows = if timeline.padding.is_some() { 6 } else { 4 };
        let wanted = fixed_rows + bands * (timeline.counters().max(1) + 1);
        let spare = usize::from(panes.height).saturating_sub(wanted);
        let legend_rows = if machine.names.notation.letters.is_empty() {
            spare.saturating_sub(4).min(1)
        } else {
            usize::from(area.height) / 8
        };
        let [panes, legend] = split_bottom(panes, legend_rows);
        let [pane, below] =
            split_bottom(panes, if spare >= remark.len() { remark.len() } else { 0 });

        let shown = draw_timeline(canvas, pane, &machine, run.moves, &timeline, titles);
        canvas.corner(pane, &progress(run.moves, &run.path));
        canvas.lines(inset(below, 1, 0), &remark);
        draw_legend(canvas, inset(legend, 1, 0), &machine.legend(&shown, DEFINITIONS));
        canvas.paragraph(inset(words, 1, 0), &machine.sentence(run.path.step()));
    }

    fn export(&self, findings: &Findings, charset: Charset) -> PageExport {
        let Some(run) = findings.run_at_cursor() else { return PageExport::NotYet };
        let machine = findings.named_machine(charset, sheet::LONGEST_NAME);
        let timeline = sheet::both_machines(&machine, run.moves, &run.path, self.covering_run());
        let titles = &Titles::of(&findings.machine.paper).bands;
        let blocks = sheet::timeline(&machine, &timeline, titles, Highlight::Cursor);
        PageExport::Blocks(sheet::with_legend(&machine, blocks))
    }
}
