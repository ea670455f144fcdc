//! Draws a whole frame: the header, the tabs, the current screen, notices and the footer.

use ratatui::Frame;
use ratatui::layout::Rect;

use super::action::{Action, Click, Tab};
use super::app::App;
use super::keys::{Binding, active};
use super::screen::{Practice, verdict_mark};
use super::widget::{Canvas, inset, split_bottom, split_top};
use crate::render::{Line, Notation, Tone};

const TABS: [(Tab, &str); 6] = [
    (Tab::Proof, "Proof"),
    (Tab::Machine, "Machine"),
    (Tab::Why, "Why"),
    (Tab::Tutor, "Prove it"),
    (Tab::Lessons, "Lessons"),
    (Tab::System, "System"),
];

impl App {
    pub fn draw(&mut self, frame: &mut Frame) {
        let (area, theme) = (frame.area(), self.themes.first().cloned().unwrap_or_default());
        let mut canvas = Canvas {
            buffer: frame.buffer_mut(),
            theme: &theme,
            charset: self.settings.charset,
            clicks: Vec::new(),
            caret: None,
        };
        canvas.clear(area);
        if area.width < 40 || area.height < 14 {
            canvas.paragraph(
                area,
                &Line::text("The window is too small: germane needs 40 columns and 14 rows."),
            );
        } else {
            self.draw_all(&mut canvas, area);
        }
        // A step that changes nothing was the last.
        if self.before_step.take().is_some_and(|before| before == *canvas.buffer) {
            self.playing = None;
        }
        self.last_frame = Some(canvas.buffer.clone());
        if self.playing.is_some() {
            canvas.put_right(inset(area, 1, 0), 1, &Line::new("▶ playing; any key pauses", Tone::Unsure));
        }
        let Canvas { clicks, caret, .. } = canvas;
        self.clicks = clicks;
        caret.into_iter().for_each(|caret| frame.set_cursor_position(caret));
    }

    fn draw_all(&mut self, canvas: &mut Canvas, area: Rect) {
        let [header, rest] = split_top(area, 2);
        let [rest, footer] = split_bottom(rest, 1);
        let notices: Vec<_> =
            self.notices.iter().flat_map(|notice| canvas.wrap(notice, usize::from(area.width) - 2)).collect();
        let [shrunk, notice] = split_bottom(rest, notices.len().min(4));
        self.draw_header(canvas, inset(header, 1, 0));
        // The screen makes way for a notice only if it has to, so that it does not jump.
        let header_clicks = canvas.clicks.len();
        self.draw_screen(canvas, rest);
        if !canvas.is_blank(notice) {
            canvas.clear(rest);
            canvas.clicks.truncate(header_clicks);
            self.draw_screen(canvas, shrunk);
        }
        canvas.lines(inset(notice, 1, 0), &notices);
        if let Some(overlay) = &mut self.overlay {
            overlay.draw(canvas, shrunk);
        }
        draw_footer(canvas, inset(footer, 1, 0), &active(&self.scopes()));
    }

    fn draw_screen(&mut self, canvas: &mut Canvas, body: Rect) {
        match (self.tab, &mut self.study, &mut self.practice, &mut self.workbench) {
            _ if self.editing => self.editor.draw(canvas, body, self.settings.dialect),
            (Tab::Lessons, ..) => self.course.draw(canvas, body),
            (Tab::Tutor, _, Some(practice), _) => practice.draw(canvas, body),
            (Tab::System, .., Some(workbench)) => workbench.draw(canvas, body),
            (tab, Some(study), ..) => study.draw(canvas, body, tab, &self.crew),
            _ => {}
        }
    }

    fn draw_header(&self, canvas: &mut Canvas, area: Rect) {
        let (title, status) = match (self.shown_problem(), self.tab, &self.workbench) {
            (Some(problem), ..) if !self.editing => {
                let status = match (self.tab, &self.practice) {
                    (Tab::Tutor, Some(practice)) => practice.status(),
                    _ => verdict_mark(self.study.as_ref().and_then(|study| study.verdict())),
                };
                let logic = Line::faint(format!("{}   ", problem.title(canvas.charset)));
                (
                    Notation::full(problem, canvas.charset)
                        .within(area.width.into())
                        .sequent(&[])
                        .toned(Tone::Heading),
                    logic.then(&status),
                )
            }
            (_, Tab::System, Some(workbench)) if !self.editing => (
                Line::new(&workbench.name, Tone::Heading)
                    .and(format!("   {}", workbench.task.name()), Tone::Faint),
                workbench.status(),
            ),
            _ => (
                Line::new("germane", Tone::Heading)
                    .and("   relevance logic: A → B holds only if A is used to get B", Tone::Faint),
                Line::default(),
            ),
        };
        let room = usize::from(area.width).saturating_sub(canvas.width(&status) + 2);
        canvas.put(area, 0, 0, &title.clipped(room, canvas.charset));
        canvas.put_right(area, 0, &status);
        if self.editing {
            return;
        }
        let (mut column, narrow) = (0, area.width < 70);
        for ((tab, name), key) in
            TABS.into_iter().zip(1..).filter(|((tab, _), _)| *tab != Tab::System || self.workbench.is_some())
        {
            let line = match tab == self.tab {
                true => Line::new(format!(" {key} {name} "), Tone::Cursor),
                false => Line::new(format!(" {key} "), Tone::Key)
                    .and(if narrow { String::new() } else { format!("{name} ") }, Tone::Text),
            };
            let target = canvas.put(area, column, 1, &line);
            canvas.on_click(target, Click::Act(Action::Show(tab)));
            column += line.width();
        }
        if self.tab == Tab::Tutor && self.practice.as_ref().is_some_and(Practice::hides_marks) {
            canvas.put_right(area, 1, &Line::new("marks off", Tone::Unsure));
        }
    }
}

/// As many hints as fit, and at the right always the way to help and the way out.
fn draw_footer(canvas: &mut Canvas, area: Rect, bindings: &[&Binding]) {
    let hint = |binding: &Binding, word: &str| {
        Line::new(binding.label, Tone::Key).and(format!(" {word}  "), Tone::Text)
    };
    let fixed = [(Action::Help, "help"), (Action::Quit, "quit")].into_iter().filter_map(|(action, word)| {
        bindings
            .iter()
            .find(|binding| binding.keys[0].1 == action)
            .map(|&binding| (binding, hint(binding, word)))
    });
    let fixed: Vec<_> = fixed.collect();
    let mut room =
        (usize::from(area.width) + 2).saturating_sub(fixed.iter().map(|(_, line)| line.width()).sum());
    let hinted = bindings
        .iter()
        .filter(|binding| !binding.hint.is_empty())
        .map(|&binding| (binding, hint(binding, binding.hint)));
    let fitting =
        hinted.take_while(|(_, line)| room.checked_sub(canvas.width(line)).map(|left| room = left).is_some());
    let mut column = 0;
    for (binding, line) in fitting.collect::<Vec<_>>().into_iter().chain(fixed) {
        let line = line.fit(canvas.charset);
        let target = canvas.put(area, column, 0, &line.slice(0, line.width() - 2));
        // A hint for a pair of keys, such as ←→, does the forward one.
        let (_, action) =
            binding.keys[if binding.label.chars().count() == 2 && binding.keys.len() == 2 { 1 } else { 0 }];
        canvas.on_click(target, Click::Act(action));
        column += line.width();
    }
}
