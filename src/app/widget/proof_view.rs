//! One sequent proof in any of its five views, under one cursor.
//!
//! Two views are trees, which `tree_cursor` draws, and the other three are in `linear_view.rs`. A
//! `Skeleton` is the bare shape of a tree of steps, and a `Path` leads through it from the root. A
//! view may hide some steps, so there are two skeletons of the proof: `whole` and `shown`. The
//! cursor is a `Position`, which can be located in either.
//!
//! Long formulas are abbreviated in two ways: by *letters* such as `A` for hypotheses in the proof,
//! and by *numbers* such as `#1` in the *side panes*, which show the machine and its counters.

use std::sync::Arc;

use ratatui::layout::Rect;

use super::linear_view::LinearView;
use super::{Canvas, TreeCursor, inset, side, split_bottom, split_left, split_top};
use crate::app::action::{Action, Request};
use crate::kernel::{Proof, Rule, Standing, StepId};
use crate::output::machine::MachineNames;
use crate::output::{
    Letters, Line, Notation, Path, Position, Refused, Skeleton, Tone, View, narrate,
};
use crate::prover::paper::PaperMachine;
use crate::support::budget::Limits;
use crate::syntax::{Charset, Problem};

/// A proof with a cursor, and the user's choices of how to show it.
pub struct ProofView {
    pub proof: Arc<Proof>,
    /// The paper's machine for the proof's sequent, which the side panes show.
    pub paper: PaperMachine,
    /// The view that the user has chosen. `View::for_proof` gives the one that this proof is shown
    /// in.
    pub view: View,
    cursor: TreeCursor,
    /// The tree of all steps.
    whole: Skeleton,
    /// The tree of the steps that the view shows.
    shown: Skeleton,
    /// The text of a view that is no tree, or why it cannot be made. It is `None` for a tree.
    linear: Option<Result<LinearView, Refused>>,
    letters: Letters,
    /// Whether the user wants letters for long hypotheses, once they have said so.
    wants_letters: Option<bool>,
    /// Whether the sequent is wider than its pane. Until the user has chosen, that brings in
    /// letters.
    is_too_wide: bool,
    /// Whether the proof has the whole screen, without the side panes.
    pub is_zoomed: bool,
    charset: Charset,
    /// The limits for translating the proof into another view.
    pub limits: Limits,
}

impl ProofView {
    pub fn new(proof: Arc<Proof>, charset: Charset, limits: Limits) -> Self {
        // The list has the rules whose steps are to be hidden, here none.
        let whole = Skeleton::of(&proof, &[]);
        let mut proof_view = Self {
            paper: PaperMachine::of(&proof),
            letters: Letters::new(proof.problem()),
            proof,
            view: View::Focused,
            cursor: TreeCursor::default(),
            shown: whole.clone(),
            whole,
            linear: None,
            wants_letters: None,
            is_too_wide: false,
            is_zoomed: false,
            charset,
            limits,
        };
        proof_view.rebuild();
        proof_view
    }

    /// Shows another version of the proof, with the cursor at the end of a route.
    pub fn replace(&mut self, problem: &Problem, proof: Arc<Proof>, route: &[usize]) {
        self.paper = PaperMachine::of(&proof);
        self.paper.problem = problem.clone();
        self.whole = Skeleton::of(&proof, &[]);
        self.proof = proof;
        self.cursor.go_to(self.whole.position(&self.whole.along(route)));
        self.rebuild();
    }

    pub fn show(&mut self, view: View) {
        self.view = view;
        self.rebuild();
    }

    /// Makes again all that depends on the proof and the view, and keeps the cursor at its step.
    fn rebuild(&mut self) {
        let problem = &self.paper.problem;
        let view = self.view.for_proof(&self.proof);
        self.shown = view.skeleton(&self.proof);
        self.cursor.refresh();
        self.linear = (!view.is_tree()).then(|| {
            LinearView::new(problem, &self.proof, view, self.charset, &self.limits.for_writing())
        });
        self.go_to(self.cursor.position.clone());
    }

    fn has_letters(&self) -> bool {
        self.wants_letters.unwrap_or(self.is_too_wide)
    }

    /// How formulas are written in this proof, with letters if they are in use.
    pub fn notation(&self) -> Notation<'_> {
        let letters = if self.has_letters() { &self.letters } else { Letters::NONE };
        Notation { letters, ..Notation::full(&self.paper.problem, self.charset) }
    }

    pub fn position(&self) -> &Position {
        &self.cursor.position
    }

    /// The path to the cursor, through all the steps.
    pub fn path(&self) -> Path {
        // The cursor may be on a step that this view hides, so it is first moved to one in sight.
        let in_sight = self.shown.position(&self.shown.locate(self.position()));
        self.whole.locate(&in_sight)
    }

    /// Every step from the root to a position.
    pub fn steps_to(&self, position: &Position) -> Vec<StepId> {
        self.whole.locate(position).steps().collect()
    }

    /// The step at the cursor.
    pub fn step(&self) -> StepId {
        self.shown.locate(self.position()).step()
    }

    /// Moves the cursor to the end of a route, which says at each step from the root which premise
    /// to take.
    pub fn go_along(&mut self, route: &[usize]) {
        self.go_to(self.whole.position(&self.whole.along(route)));
    }

    /// Goes to the first step that drops a hypothesis, as a near miss has.
    pub fn go_to_idle_step(&mut self) {
        /// A proof with shared parts may have trillions of steps, so the search gives up after
        /// these.
        const MOST_STEPS: usize = 10_000;
        let mut path = self.whole.root();
        let is_folded = |_| false;
        for _ in 0..MOST_STEPS {
            // `advance` goes to the next step in reading order, and returns false at the end.
            if self.proof[path.step()].rule == Rule::Idle
                || !self.whole.advance(&mut path, is_folded)
            {
                break;
            }
        }
        self.go_to(self.whole.position(&path));
    }

    pub fn go_to(&mut self, position: Position) {
        self.cursor.go_to(position);
        let path = self.path();
        if let Some(Ok(linear)) = &mut self.linear {
            // A linear view knows a step by its index in reading order.
            linear.go_to(self.whole.index(&path) as usize);
            // An idle step has no line of its own. It shows as the line that the kernel refuses.
            if self.proof[path.step()].rule == Rule::Idle {
                linear.go_to_flaw();
            }
        }
    }

    /// Changes how the proof is shown, or else moves the cursor. Only `Details` makes a request,
    /// for its dialog.
    pub fn act(&mut self, action: Action) -> Option<Request> {
        match action {
            Action::View => {
                let current = self.view.for_proof(&self.proof);
                self.view =
                    View::ALL.into_iter().cycle().skip_while(|&view| view != current).nth(1)?;
                self.rebuild();
            }
            Action::Letters => {
                self.wants_letters = Some(!self.has_letters());
                self.cursor.refresh();
            }
            Action::Zoom => self.is_zoomed = !self.is_zoomed,
            Action::Details => return Some(Request::Read("This step", self.details())),
            _ => self.move_cursor(action),
        }
        None
    }

    /// Moves by lines in a view that has lines, and by steps in any other.
    fn move_cursor(&mut self, action: Action) {
        if let Some(Ok(linear)) = &mut self.linear
            && let Some(step) = linear.act(action)
        {
            return self.cursor.go_to(self.whole.position(&self.whole.at_index(step as u128)));
        }
        self.cursor.act(action, &self.shown);
        // The λ-term has to be told of the new step, to highlight its subterm.
        if !self.view.is_tree() {
            self.go_to(self.position().clone());
        }
    }

    /// The text of the dialog that shows the step at the cursor in full.
    fn details(&self) -> Vec<Line> {
        let step = self.step();
        // Even "in full" has limits, since a formula with shared parts can be huge. `within` sets
        // how long a printed formula may be.
        let full = Notation::full(&self.paper.problem, self.charset).within(20_000);
        let rule = self.proof[step].rule;
        let calculus = self.view.for_proof(&self.proof).calculus();
        let heading = |text| [Line::default(), Line::new(text, Tone::Heading)];
        let mut lines = Vec::new();
        if let Some(Ok(linear)) = &self.linear
            && let Some(line) = linear.line_in_full(&full)
        {
            lines.extend(line);
            lines.extend(heading("The step that it comes from"));
        }
        let schema = self.charset.fit_schema(rule.schema(self.proof.calculus));
        lines.push(Line::new(rule.label(), Tone::Rule).and(format!(": {schema}"), Tone::Text));
        lines.push(Line::text(narrate::step(&self.proof, step, self.view, &full.within(2_000))));
        lines.extend(heading("Conclusion"));
        lines.push(full.judgement(&self.proof[step].conclusion, calculus));
        for premise in self.proof.premises(step) {
            lines.extend(heading("Premise"));
            lines.push(full.judgement(premise, calculus));
        }
        if !self.notation().letters.is_empty() {
            lines.extend(heading("Letters"));
            lines.extend(self.notation().within(2_000).legend());
        }
        let numbered = self.numbered();
        if !numbered.is_empty() {
            lines.extend(heading("Numbers, for where a formula has no room"));
            lines.extend(numbered);
        }
        lines
    }

    /// The definitions of the numbers that the side panes may use: for the long formulas of this
    /// step, and for the largest of the others.
    fn numbered(&self) -> Vec<Line> {
        const MOST: usize = 60;
        let names = MachineNames { notation: self.notation().within(side::SHORT), ..self.names() };
        let mut formulas = Vec::new();
        for judgement in
            self.proof.premises(self.step()).chain([&self.proof[self.step()].conclusion])
        {
            formulas.extend(judgement.sequent().formulas());
        }
        formulas.extend(self.paper.subformulas.iter().rev().take(MOST));
        let mut long = Vec::new();
        for formula in formulas {
            // A formula is long if its number stands in for it.
            if long.len() < MOST
                && !long.contains(&formula)
                && names.formula(formula) == names.number(formula)
            {
                long.push(formula);
            }
        }
        long.sort_unstable();
        long.into_iter().rev().map(|formula| names.definition(formula)).collect()
    }

    /// Draws the proof, the machine, the counters, and the sentence about the step.
    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect, title: &str) {
        let [panes, sentence] = split_bottom(area, 2);
        let [proof, machine, counters] = self.arrange(panes);
        let no_marks = |_| None;
        self.draw_proof(canvas, proof, title, &no_marks);
        self.draw_sides(canvas, machine, counters);
        canvas.paragraph(inset(sentence, 1, 0), &self.sentence(area.width));
    }

    /// Divides an area into the proof's pane and two side panes. These stand beside it on a wide
    /// screen and below it on a narrow one, and are empty while the proof is zoomed.
    pub fn arrange(&self, area: Rect) -> [Rect; 3] {
        if self.is_zoomed {
            [area, Rect::ZERO, Rect::ZERO]
        } else if area.width >= 130 {
            // The side panes take a third of the width, up to 64 columns.
            let [proof, side] = split_left(area, area.width - (area.width / 3).min(64));
            let [upper, lower] = split_top(side, usize::from(side.height) / 2);
            [proof, upper, lower]
        } else {
            let [proof, below] = split_bottom(area, (usize::from(area.height) / 3).clamp(5, 12));
            let [left, right] = split_left(below, below.width / 2);
            [proof, left, right]
        }
    }

    /// How wide the proof's own pane is, in a window of so many columns.
    pub fn proof_width(&self, columns: u16) -> u16 {
        let [proof, ..] = self.arrange(Rect::new(0, 0, columns, 1));
        proof.width
    }

    /// What the step or the line at the cursor does, for a row of this width.
    pub fn sentence(&self, width: u16) -> Line {
        if let Some(Ok(linear)) = &self.linear {
            return linear.sentence();
        }
        Line::text(narrate::step(
            &self.proof,
            self.step(),
            self.view,
            &self.notation().within(usize::from(width) / 3),
        ))
    }

    fn names(&self) -> MachineNames<'_> {
        MachineNames { paper: &self.paper, notation: self.notation() }
    }

    /// Draws the machine and the counters. If the second pane is tall, the letters get half of it.
    pub fn draw_sides(&self, canvas: &mut Canvas, machine: Rect, counters: Rect) {
        side::machine(canvas, machine, self.names(), &self.proof, self.step());
        let has_room = counters.height >= 16 && !self.notation().letters.is_empty();
        let [counters, legend] =
            split_bottom(counters, if has_room { usize::from(counters.height) / 2 } else { 0 });
        if has_room {
            side::letters(canvas, legend, self.names());
        }
        side::counters(canvas, counters, self.names(), &self.proof, self.step());
    }

    /// Decides on letters for a pane of this width, unless the user has.
    pub fn choose_letters(&mut self, width: u16) {
        let formulas = self.paper.problem.formulas();
        let sequent = self.paper.problem.sequent();
        let length: usize = sequent.formulas().map(|formula| formulas.text_bytes(formula)).sum();
        self.is_too_wide = length > usize::from(width);
    }

    /// Draws the proof's own pane, with `title` before the name of the view. `mark` may give a line
    /// to stand above an open goal.
    pub fn draw_proof(
        &mut self,
        canvas: &mut Canvas,
        area: Rect,
        title: &str,
        mark: &dyn Fn(StepId) -> Option<Line>,
    ) {
        let view = self.view.for_proof(&self.proof);
        let title = format!("{title}{}", view.title(&self.proof));
        // These two are taken out while they draw, since their labels borrow the rest of `self`.
        let mut cursor = std::mem::take(&mut self.cursor);
        let mut linear = self.linear.take();
        match &mut linear {
            None => cursor.draw(canvas, area, &title, &self.shown, &|step, width| {
                let mut inference =
                    view.inference(&self.proof, step, &self.notation().within(width));
                // The *stand-in* is drawn above a step in place of premises, as `?` is for an open
                // goal.
                inference.stand_in = mark(step).or(inference.stand_in);
                inference
            }),
            Some(Err(cause)) => canvas.message(
                area,
                &title,
                &Line::text(format!("Not available: {cause}. Press v for the next view.")),
            ),
            Some(Ok(linear)) => linear.draw(canvas, area, &title, &self.notation()),
        }
        self.cursor = cursor;
        self.linear = linear;
        // The footnote explains the letters. Failing that, where distribution could matter, it says
        // what part that plays in a finished proof.
        if !self.notation().letters.is_empty() {
            canvas.footnote(area, "letters stand for hypotheses: i lists them");
        } else if self.proof.problem().distributes() && self.proof.standing() == Standing::Complete
        {
            canvas.footnote(area, narrate::distribution(&self.proof));
        }
    }
}
