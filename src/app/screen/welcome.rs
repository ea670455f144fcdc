//! The welcome screen: the input line, the named examples, and how to type each symbol.

use ratatui::layout::Rect;

use super::Screen;
use crate::app::action::{Action, Request};
use crate::app::context::AppContext;
use crate::app::effect::{FollowUp, Operation};
use crate::app::keys::Scope;
use crate::app::widget::{Canvas, Field, ListCursor, inset, split_left, split_top};
use crate::course::EXAMPLES;
use crate::output::{Line, Notation, Tone, table};
use crate::syntax::{Dialect, Note, Problem, SyntaxError, read};

const SYMBOLS: [[&str; 3]; 10] = [
    ["→", "->", "implies"],
    ["∧", "&", "and"],
    ["∨", "|", "or"],
    ["¬", "~", "not"],
    ["∘", "*", "fusion"],
    ["!", "!", "may go unused"],
    ["⊤ 0", "\\top 0", "top, bottom"],
    ["t f", "t f", "true, false"],
    ["↔", "<->", "both ways"],
    ["⊢ ⊨", "|- |=", "a, b |- c"],
];

type Reading = Result<(Problem, Vec<Note>), SyntaxError>;

pub struct Welcome {
    field: Field,
    dialect: Dialect,
    /// Oldest first.
    history: Vec<String>,
    /// Below 0 an entry of the history, above 0 an example, and at 0 what was typed.
    place: isize,
    typed: String,
    examples: ListCursor,
    /// The last text that was read, since a long one takes a while.
    read: Option<(String, Dialect, Reading)>,
}

impl Welcome {
    pub fn new(history: Vec<String>) -> Self {
        Self {
            field: Field::default(),
            dialect: Dialect::default(),
            history,
            place: 0,
            typed: String::new(),
            examples: ListCursor::default(),
            read: None,
        }
    }

    pub fn reading(&mut self) -> &Reading {
        let dialect = self.dialect;
        let text = self.field.text();
        self.read.take_if(|(known, used, _)| known != text || *used != dialect);
        &self.read.get_or_insert_with(|| (text.into(), dialect, read(text, dialect))).2
    }

    pub fn text(&self) -> &str {
        self.field.text()
    }

    pub fn set(&mut self, text: &str, dialect: Dialect) {
        self.field.set(text);
        self.dialect = dialect;
    }

    fn submit(&mut self, context: &mut AppContext) -> Option<Request> {
        /// A longer one is not kept between runs.
        const LONGEST_KEPT: usize = 4096;
        let (problem, notes) = self.reading().clone().ok()?;
        let text = self.field.text().trim().to_owned();
        self.field.set("");
        self.place = 0;
        if self.remember(text.clone()) && text.len() < LONGEST_KEPT {
            context.store(Operation::AddInput(text), FollowUp::Nothing);
        }
        Some(Request::Decide(problem, notes))
    }

    pub fn remember(&mut self, text: String) -> bool {
        let is_new = self.history.last() != Some(&text);
        if is_new {
            self.history.push(text);
        }
        is_new
    }
}

impl Screen for Welcome {
    fn scopes(&self) -> Vec<Scope> {
        vec![Scope::Input]
    }

    fn field(&mut self) -> Option<&mut Field> {
        Some(&mut self.field)
    }

    fn update(&mut self, context: &mut AppContext) -> Option<Request> {
        self.dialect = context.settings.dialect;
        None
    }

    fn act(&mut self, action: Action, context: &mut AppContext) -> Option<Request> {
        let place = match action {
            Action::Up | Action::Scroll(_, ..=-1) => self.place - 1,
            Action::Down | Action::Scroll(_, 1..) => self.place + 1,
            Action::Select(example) if example as isize + 1 == self.place => {
                return self.submit(context);
            }
            Action::Select(example) => example as isize + 1,
            Action::Undo => {
                self.field.undo();
                return None;
            }
            Action::Enter => return self.submit(context),
            _ => return None,
        };
        if self.place == 0 {
            self.typed = self.field.text().into();
        }
        self.place = place.clamp(-(self.history.len() as isize), EXAMPLES.len() as isize);
        self.field.set(match self.place {
            ..0 => &self.history[self.history.len() - self.place.unsigned_abs()],
            0 => &self.typed,
            example => EXAMPLES[example as usize - 1].text,
        });
        None
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let [top, lower] = split_top(area, 7);
        let [line, remarks] = split_top(canvas.pane(top, "Type a formula or a sequent"), 2);
        let width = usize::from(remarks.width);
        let is_blank = self.field.text().trim().is_empty();
        let (lines, fault) = match self.reading() {
            _ if is_blank => (
                canvas.wrap(
                    &Line::faint(
                        "For example (a -> a -> b) -> a -> b. New here? Tab opens the lessons.",
                    ),
                    width,
                ),
                None,
            ),
            Err(error) => {
                (canvas.wrap(&Line::new(error.message(), Tone::Bad), width), Some(error.span()))
            }
            Ok((problem, notes)) => {
                let mut lines = vec![
                    Line::faint("read as ")
                        .then(&Notation::full(problem, canvas.charset).within(width).sequent(&[])),
                ];
                if notes.len() < 2 {
                    lines.push({
                        Line::faint(format!(
                            "in {}: {}",
                            problem.title(canvas.charset),
                            problem.logic().gloss()
                        ))
                    });
                }
                lines.extend(notes.iter().map(|note| Line::new(note.to_string(), Tone::Unsure)));
                (lines, None)
            }
        };
        self.field.draw(canvas, line, fault);
        canvas.lines(remarks, &lines);

        let [left, right] =
            split_left(lower, lower.width - (lower.width / 3 + 2).min(40).min(lower.width));
        let charset = canvas.charset;
        let example = |index: usize, _| {
            let formula = read(EXAMPLES[index].text, Dialect::default())
                .map(|(problem, _)| problem.text(charset));
            Line::text(EXAMPLES[index].name)
                .padded(17)
                .and(formula.unwrap_or_default(), Tone::Formula)
        };
        self.examples.selected = (self.place - 1).max(0) as usize;
        if self.place > 0 {
            self.examples.draw_rows(canvas, left, "Examples", EXAMPLES.len(), example);
        } else {
            ListCursor::draw_unselected(canvas, left, "Examples", EXAMPLES.len(), example);
        }
        let row = |[sign, typed, meaning]: [&str; 3]| {
            vec![Line::new(sign, Tone::Formula), Line::new(typed, Tone::Key), Line::faint(meaning)]
        };
        let mut lines = table(&SYMBOLS.map(row), 1, charset);
        let width = inset(right, 2, 1).width.into();
        lines.extend((right.height > 16).then(Line::default));
        lines.extend(
            canvas.wrap(&Line::faint("Arrows group to the right. LaTeX works too."), width),
        );
        let inside = canvas.pane(right, "How to type");
        canvas.lines(inside, &lines);
    }
}
