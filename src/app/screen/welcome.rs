//! The welcome screen: the input line, the named examples, and how to type each symbol.
//!
//! Up and Down move through one column of texts, each of which is put on the input line in turn:
//! the earlier inputs above, what the user has typed in the middle, and the examples below.

use ratatui::layout::Rect;

use super::Screen;
use crate::app::action::{Action, Request};
use crate::app::context::AppContext;
use crate::app::effect::{FollowUp, Operation};
use crate::app::keys::KeyScope;
use crate::app::widget::{Canvas, Field, ListCursor, inset, split_left, split_top};
use crate::course::EXAMPLES;
use crate::output::{Line, Notation, Tone, table};
use crate::syntax::{Charset, Dialect, Note, Problem, SyntaxError, read};

/// Each sign, how it is typed, and what it means.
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

/// A problem with the parser's notes on it, or why the text is none.
type Reading = Result<(Problem, Vec<Note>), SyntaxError>;

pub struct Welcome {
    field: Field,
    /// The logic and the notation in which the input is read.
    dialect: Dialect,
    /// The earlier inputs, oldest first.
    history: Vec<String>,
    /// Where the text on the input line comes from: -1 is the latest entry of the history, 0 is
    /// what was typed, and 1 is the first example.
    place: isize,
    /// What the user had typed before moving away from place 0.
    typed: String,
    /// The cursor in the examples, which counts only while `place` is above 0.
    examples: ListCursor,
    last_read: Option<CachedReading>,
}

/// The last text that was read. The reading is kept, since a long text takes a while to read. It is
/// made only on demand, since a host may not draw after every key.
struct CachedReading {
    text: String,
    dialect: Dialect,
    reading: Reading,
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
            last_read: None,
        }
    }

    /// What the parser makes of the input line.
    fn reading(&mut self) -> &Reading {
        let dialect = self.dialect;
        let text = self.field.text();
        self.last_read.take_if(|cached| cached.text != text || cached.dialect != dialect);
        let read_now =
            || CachedReading { text: text.into(), dialect, reading: read(text, dialect) };
        &self.last_read.get_or_insert_with(read_now).reading
    }

    /// The problem on the input line, or `None` if that cannot be read.
    pub fn typed_problem(&mut self) -> Option<Problem> {
        let (problem, _) = self.reading().as_ref().ok()?;
        Some(problem.clone())
    }

    pub fn text(&self) -> &str {
        self.field.text()
    }

    pub fn set(&mut self, text: &str, dialect: Dialect) {
        self.field.set(text);
        self.dialect = dialect;
    }

    /// Empties the input line, and asks for its sequent to be decided. If it cannot be read,
    /// nothing happens.
    fn submit(&mut self, context: &mut AppContext) -> Option<Request> {
        /// An input of this many bytes or more is not kept between runs.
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

    /// Adds a text to the history. Returns `false`, and adds nothing, if it is the latest entry
    /// already.
    pub fn remember(&mut self, text: String) -> bool {
        let is_new = self.history.last() != Some(&text);
        if is_new {
            self.history.push(text);
        }
        is_new
    }

    /// Puts the text at a place on the input line, or the nearest if there is none so far up or
    /// down.
    fn move_to(&mut self, place: isize) {
        if self.place == 0 {
            self.typed = self.field.text().into();
        }
        self.place = place.clamp(-(self.history.len() as isize), EXAMPLES.len() as isize);
        let text = match self.place {
            ..0 => &self.history[self.history.len() - self.place.unsigned_abs()],
            0 => &self.typed,
            number => {
                self.examples.selected = number as usize - 1;
                EXAMPLES[self.examples.selected].text
            }
        };
        self.field.set(text);
    }

    /// Draws the input line, and under it how it is read or what is wrong with it.
    fn draw_input(&mut self, canvas: &mut Canvas, area: Rect) {
        // The field takes two rows, of which the second underlines a fault.
        let [line, below] = split_top(canvas.pane(area, "Type a formula or a sequent"), 2);
        let width = usize::from(below.width);
        let mut fault = None;
        let remarks = if self.field.text().trim().is_empty() {
            let advice = "For example (a -> a -> b) -> a -> b. New here? Tab opens the lessons.";
            canvas.wrap(&Line::faint(advice), width)
        } else {
            match self.reading() {
                Ok((problem, notes)) => describe_reading(problem, notes, canvas.charset, width),
                Err(error) => {
                    fault = Some(error.span());
                    canvas.wrap(&Line::new(error.message(), Tone::Bad), width)
                }
            }
        };
        self.field.draw(canvas, line, fault);
        canvas.lines(below, &remarks);
    }

    fn draw_examples(&mut self, canvas: &mut Canvas, area: Rect) {
        const NAME_WIDTH: usize = 17;
        let charset = canvas.charset;
        let row = |index: usize, _| {
            let example = &EXAMPLES[index];
            let formula =
                read(example.text, Dialect::default()).map(|(problem, _)| problem.text(charset));
            Line::text(example.name)
                .padded(NAME_WIDTH)
                .and(formula.unwrap_or_default(), Tone::Formula)
        };
        if self.place > 0 {
            self.examples.draw_rows(canvas, area, "Examples", EXAMPLES.len(), row);
        } else {
            ListCursor::draw_unselected(canvas, area, "Examples", EXAMPLES.len(), row);
        }
    }
}

impl Screen for Welcome {
    fn scopes(&self) -> Vec<KeyScope> {
        vec![KeyScope::Input]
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
            // The mouse wheel acts like Up and Down.
            Action::Up | Action::Scroll(_, ..=-1) => self.place - 1,
            Action::Down | Action::Scroll(_, 1..) => self.place + 1,
            // A first click on an example selects it, and a second decides it.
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
        self.move_to(place);
        None
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        // The upper pane has two rows of border, two for the field and three for remarks.
        let [top, lower] = split_top(area, 7);
        self.draw_input(canvas, top);
        let symbols_width = (lower.width / 3 + 2).min(40).min(lower.width);
        let [left, right] = split_left(lower, lower.width - symbols_width);
        self.draw_examples(canvas, left);
        draw_symbols(canvas, right);
    }
}

/// The lines that say how the input is read: as which sequent, in which logic, and with which
/// notes.
fn describe_reading(
    problem: &Problem,
    notes: &[Note],
    charset: Charset,
    width: usize,
) -> Vec<Line> {
    // The empty list says that no hypothesis is marked.
    let sequent = Notation::full(problem, charset).within(width).sequent(&[]);
    let mut lines = vec![Line::faint("read as ").then(&sequent)];
    // There are three rows, and the notes matter more than the logic.
    if notes.len() < 2 {
        lines.push(Line::faint(format!(
            "in {}: {}",
            problem.title(charset),
            problem.logic().gloss()
        )));
    }
    lines.extend(notes.iter().map(|note| Line::new(note.to_string(), Tone::Unsure)));
    lines
}

fn draw_symbols(canvas: &mut Canvas, area: Rect) {
    let row = |[sign, typed, meaning]: [&str; 3]| {
        vec![Line::new(sign, Tone::Formula), Line::new(typed, Tone::Key), Line::faint(meaning)]
    };
    let column_gap = 1;
    let mut lines = table(&SYMBOLS.map(row), column_gap, canvas.charset);
    // Only a tall pane can spare a blank row above the advice.
    if area.height > 16 {
        lines.push(Line::default());
    }
    let advice = Line::faint("Arrows group to the right. LaTeX works too.");
    lines.extend(canvas.wrap(&advice, inset(area, 2, 1).width.into()));
    let inside = canvas.pane(area, "How to type");
    canvas.lines(inside, &lines);
}
