//! What a class or one student has handed in, beside its sheet: to look at, and never to change.
//!
//! The screen opens on the *gradebook*, a table with a row for each student and a column for each
//! exercise. Enter opens a student's *feedback*, in which each answer is marked and explained. A
//! single answers file opens on its feedback at once.
//!
//! If the files come in folders, the folders at one level have the students' names. That *depth* is
//! guessed, and the keys `+` and `-` correct it.

use std::path::Path;
use std::sync::Arc;

use ratatui::layout::Rect;

use super::{Exporter, Screen, page_exporter};
use crate::app::action::{Action, Request};
use crate::app::context::AppContext;
use crate::app::effect::{Effect, Share};
use crate::app::host_kind::HostKind;
use crate::app::jobs::Job;
use crate::app::keys::KeyScope;
use crate::app::opening::Settings;
use crate::app::overlay::OutputKind;
use crate::app::widget::{Canvas, ListCursor, inset, split_top};
use crate::course::{Collection, Detail, Gradebook, Mark, Sheet, Student};
use crate::output::{Block, Line, Tone, set_blocks, tsv, why::counted};
use crate::support::budget::Stop;
use crate::syntax::Charset;

pub struct Review {
    sheet_name: String,
    sheet: Arc<Sheet>,
    /// The files that were handed in.
    collection: Arc<Collection>,
    host: HostKind,
    /// The grading, which runs again when the depth is changed.
    book: Job<Result<Arc<Gradebook>, Stop>>,
    /// The cursor among the students.
    list: ListCursor,
    /// The feedback of the selected student, while that is open.
    feedback: Option<FeedbackPane>,
    /// The names and texts of a download that is being made.
    download: Option<Job<Vec<(String, String)>>>,
}

/// One student's feedback, and how far it is scrolled.
struct FeedbackPane {
    blocks: Job<Vec<Block>>,
    scroll: ListCursor,
    /// The first column in sight.
    column: usize,
}

impl Review {
    pub fn new(
        path: &Path,
        sheet: Arc<Sheet>,
        collection: Collection,
        context: &AppContext,
    ) -> Self {
        let mut review = Self {
            sheet_name: path.file_name().unwrap_or_default().to_string_lossy().into(),
            sheet,
            collection: collection.into(),
            host: context.settings.host,
            // This only holds the place until `grade` starts the real job.
            book: Job::ready(Err(Stop::Cancelled)),
            list: ListCursor::default(),
            feedback: None,
            download: None,
        };
        review.grade(None, context);
        review
    }

    /// Starts to grade every file. With no `depth`, the way in which they are laid out is
    /// recognised.
    fn grade(&mut self, depth: Option<usize>, context: &AppContext) {
        let name = self.sheet_name.clone();
        let sheet = self.sheet.clone();
        let collection = self.collection.clone();
        let limits = context.settings.limits;
        self.book = context.jobs.start(move |budget| {
            Gradebook::new((&name, sheet), &collection, depth, Detail::Feedback, limits, budget)
                .map(Arc::new)
        });
        self.list = ListCursor::default();
    }

    /// The gradebook, or `None` if grading has not ended or was stopped.
    fn book(&self) -> Option<&Arc<Gradebook>> {
        self.book.get()?.as_ref().ok()
    }

    /// The student at the cursor.
    fn student(&self) -> Option<(&Gradebook, &Student)> {
        self.book().and_then(|book| Some((&**book, book.students.get(self.list.selected)?)))
    }

    /// The student whose feedback is open.
    fn open_student(&self) -> Option<(&Gradebook, &Student)> {
        if self.feedback.is_some() { self.student() } else { None }
    }

    /// Starts to make the feedback of the student at the cursor, if there is one, and shows it.
    fn open_feedback(&mut self, context: &AppContext) {
        /// The columns inside a pane in a window of 80.
        const WIDTH: usize = 76;
        let Some(book) = self.book().cloned() else { return };
        if self.student().is_none() {
            return;
        }
        let place = self.list.selected;
        let Settings { charset, limits, .. } = context.settings;
        let blocks = context.jobs.start(move |budget| {
            book.feedback(&book.students[place], charset, WIDTH, limits, budget)
        });
        self.feedback = Some(FeedbackPane { blocks, scroll: ListCursor::default(), column: 0 });
    }

    pub fn can_download(&self) -> bool {
        self.book().is_some()
    }

    /// Starts to make the gradebook and everyone's feedback as files, which `update` hands to the
    /// host.
    pub fn download(&mut self, context: &AppContext) {
        let Some(book) = self.book().cloned() else { return };
        let limits = context.settings.limits;
        self.download = Some(context.jobs.start(move |budget| {
            let sign_for_help = "";
            let mut files = vec![(
                "gradebook.tsv".into(),
                tsv::table(&book.by_student(sign_for_help), Charset::Unicode),
            )];
            for (student, name) in book.students.iter().zip(book.feedback_names()) {
                files.push((
                    format!("feedback/{name}"),
                    book.feedback_text(student, Charset::Unicode, limits, budget),
                ));
            }
            files
        }));
    }

    fn draw_class(&mut self, canvas: &mut Canvas, area: Rect, book: &Gradebook) {
        const MAX_LAYOUT_ROWS: usize = 5;
        let charset = canvas.charset;
        // The pane's border and the cursor take six columns of a row.
        let room = usize::from(area.width).saturating_sub(6);
        // The account of how the files were laid out has no border, and so four columns more.
        let layout: Vec<_> =
            layout_lines(book).iter().flat_map(|line| canvas.wrap(line, room + 4)).collect();
        let [top, rest] = split_top(area, layout.len().min(MAX_LAYOUT_ROWS));
        canvas.lines(inset(top, 1, 0), &layout);

        let table = MarksTable::fitting(book, room, charset);
        let [head, body] = split_top(rest, 1);
        // The header is indented like the rows, past the border, the margin and the cursor.
        canvas.put(head, 4, 0, &table.header().clipped(room, charset));
        self.list.draw(canvas, body, &self.sheet_name, book.students.len(), |place, width| {
            table.student_lines(&book.students[place], width)
        });
        canvas.footnote(body, &legend(charset));
    }
}

/// A gradebook with the widths of its columns on screen.
struct MarksTable<'a> {
    book: &'a Gradebook,
    name_width: usize,
    /// The width of each exercise's column.
    mark_width: usize,
    charset: Charset,
}

impl<'a> MarksTable<'a> {
    const TOTAL_WIDTH: usize = "total  ".len();

    /// Shares out `room` columns. Names get about a third at most, and a mark at least three.
    fn fitting(book: &'a Gradebook, room: usize, charset: Charset) -> Self {
        let width_of = |text: &str| Line::text(text).width();
        let widest_name =
            book.students.iter().map(|student| width_of(&student.name)).max().unwrap_or(0);
        let least = "student".len();
        let name_width = widest_name.clamp(least, (room / 3).max(least)) + 2;
        let widest_label = book.labels().map(width_of).max().unwrap_or(0);
        let room_per_exercise =
            room.saturating_sub(name_width + Self::TOTAL_WIDTH) / book.labels().count().max(1);
        Self {
            book,
            name_width,
            mark_width: (widest_label + 2).min(room_per_exercise).max(3),
            charset,
        }
    }

    /// Cuts or pads a line to a column's width, of which the last place stays blank.
    fn cell(&self, line: Line, width: usize) -> Line {
        line.fit(self.charset).clipped(width - 1, self.charset).padded(width)
    }

    fn header(&self) -> Line {
        let mut line =
            self.cell(Line::faint("student"), self.name_width).and("total  ", Tone::Faint);
        for label in self.book.labels() {
            line = line.then(&self.cell(Line::new(label, Tone::Rule), self.mark_width));
        }
        line
    }

    /// A student's row of marks, and under it the first notes on their files.
    fn student_lines(&self, student: &Student, width: usize) -> Vec<Line> {
        const MAX_NOTES: usize = 4;
        const MAX_ROWS_OF_A_NOTE: usize = 2;
        let mut row = self
            .cell(Line::text(&student.name), self.name_width)
            .and(format!("{:>5}  ", self.book.total(student)), Tone::Heading);
        for entry in self.book.entries(student) {
            let tone = entry.mark.map_or(Tone::Faint, Mark::tone);
            let star = if entry.is_helped { "*" } else { "" };
            let mark = Line::new(sign(entry.mark, self.charset), tone).and(star, Tone::Unsure);
            row = row.then(&mark.padded(self.mark_width));
        }
        let mut lines = vec![row.clipped(width, self.charset)];
        for note in student.notes.iter().take(MAX_NOTES) {
            let note = Line::new(note, Tone::Unsure).fit(self.charset);
            lines.extend(
                note.hanging(&Line::text("  "), width).into_iter().take(MAX_ROWS_OF_A_NOTE),
            );
        }
        lines
    }
}

/// Says what the signs in the table mean.
fn legend(charset: Charset) -> String {
    let marks = [Mark::Correct, Mark::Invalid, Mark::Incomplete, Mark::Unreadable];
    let mut legend = String::new();
    for mark in marks {
        legend += &format!("{} {}  ", sign(Some(mark), charset), mark.name());
    }
    legend + sign(None, charset) + " missing  * help"
}

/// The sign for a mark, or with `None` for a missing answer.
fn sign(mark: Option<Mark>, charset: Charset) -> &'static str {
    match mark {
        Some(Mark::Correct) => charset.pick("✓", "+"),
        Some(Mark::Invalid) => charset.pick("✗", "x"),
        Some(Mark::Incomplete) => "~",
        Some(Mark::Unreadable | Mark::Unchecked | Mark::NotOnSheet) => "?",
        None => charset.pick("·", "."),
    }
}

/// Says how the files were divided among students, how to correct that, and which were skipped.
fn layout_lines(book: &Gradebook) -> Vec<Line> {
    let mut line = Line::text(format!("{}.", book.layout_summary));
    // `other_depth` describes the case in which the guess is wrong, and gives the depth that would
    // then be right.
    if let (Some((case, other)), Some(depth)) = (&book.other_depth, book.depth) {
        let key = if *other > depth { "+" } else { "-" };
        let times = if other.abs_diff(depth) > 1 {
            format!(" {} times", other.abs_diff(depth))
        } else {
            String::new()
        };
        line.push(format!(" If {case}, press {key}{times}."), Tone::Unsure);
    }
    let mut lines = vec![line];
    if !book.strays.is_empty() {
        let skipped = counted(book.strays.len(), "file");
        lines.push(Line::faint(format!(
            "Skipped {skipped} of no student's: {:.200}",
            book.strays.join(", ")
        )));
    }
    lines
}

impl Screen for Review {
    fn scopes(&self) -> Vec<KeyScope> {
        let mut scopes = match &self.feedback {
            Some(_) if self.collection.is_one_file => vec![KeyScope::Feedback],
            Some(_) => vec![KeyScope::Students, KeyScope::Feedback],
            None => vec![KeyScope::Gradebook],
        };
        if self.host == HostKind::Browser {
            scopes.push(KeyScope::Download);
        }
        scopes.extend([KeyScope::List, KeyScope::Anywhere]);
        scopes
    }

    fn act(&mut self, action: Action, context: &mut AppContext) -> Option<Request> {
        let book = self.book()?.clone();
        match (&mut self.feedback, action) {
            // While a feedback is open, the left and right arrows go to another student's.
            (Some(_), Action::Previous | Action::Next) => {
                let step = if action == Action::Next { Action::Down } else { Action::Up };
                self.list.act(step, book.students.len());
                self.open_feedback(context);
            }
            (Some(page), Action::Scroll(columns, 0)) => {
                page.column = page.column.saturating_add_signed(columns)
            }
            (Some(page), _) => page.scroll.scroll(action),
            // In the gradebook, `+` and `-` change the depth. If a course system gave the names
            // there is no depth, and either key takes depth 1.
            (None, Action::More(by)) => {
                // A depth below 0 or beyond the deepest file becomes `None`, with which the depth
                // is guessed afresh.
                let depth = book.depth.map_or(Some(1), |depth| depth.checked_add_signed(by));
                self.grade(depth.filter(|&depth| depth <= self.collection.depth()), context);
            }
            (None, _) => {
                // The cursor moves, and returns whether the student was chosen, as by Enter.
                if self.list.act(action, book.students.len()) {
                    self.open_feedback(context);
                }
            }
        }
        None
    }

    fn update(&mut self, context: &mut AppContext) -> Option<Request> {
        if self.collection.is_one_file && self.feedback.is_none() {
            self.open_feedback(context);
        }
        // A download that is ready goes to the host.
        let files = self.download.take_if(|job| job.has_ended())?.get()?.clone();
        let name = Path::new(&self.sheet_name).with_extension("graded.zip").display().to_string();
        let words = format!("Downloaded as {name}: gradebook.tsv, and feedback for each student.");
        context.effects.push(Effect::Share(Share::Archive(name, files)));
        Some(Request::Notice(Line::new(words, Tone::Good)))
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let Some(book) = self.book().cloned() else {
            let state = if self.book.has_ended() {
                Line::text("Grading was stopped.")
            } else {
                self.book.progress("Grading")
            };
            return canvas.message(area, &self.sheet_name, &state);
        };
        let Some(page) = &mut self.feedback else { return self.draw_class(canvas, area, &book) };
        let title = format!("{}: read only", self.sheet_name);
        let Some(blocks) = page.blocks.get() else {
            return canvas.message(area, &title, &page.blocks.progress("Reading"));
        };
        let width = usize::from(area.width).saturating_sub(4);
        let lines = set_blocks(blocks, width, canvas.charset);
        let widest = lines.iter().map(Line::width).max().unwrap_or(0);
        page.column = page.column.min(widest.saturating_sub(width));
        let column = page.column;
        page.scroll.draw_text(canvas, area, &title, lines.len(), |row, _| {
            vec![lines[row].slice(column, width)]
        });
        if !self.collection.is_one_file {
            canvas.corner(
                area,
                &format!("student {} of {}", self.list.selected + 1, book.students.len()),
            );
        }
    }

    fn cancel(&mut self) -> bool {
        if self.download.take().is_some() {
            return true;
        }
        // A single file has no gradebook to go back to, so there Esc closes the whole review.
        !self.collection.is_one_file && self.feedback.take().is_some()
    }

    fn title(&self) -> Option<Line> {
        let student = self.open_student();
        Some(Line::new(student.map_or("Gradebook", |(_, student)| &student.name), Tone::Heading))
    }

    fn status(&self) -> Line {
        match self.open_student() {
            Some((book, student)) => {
                Line::text(format!("{} of {} correct", book.total(student), book.labels().count()))
            }
            None => Line::default(),
        }
    }

    fn exporter(&self, output: OutputKind, settings: Settings) -> Result<Exporter, &'static str> {
        // Only a feedback that is open and ready can be exported, and nothing can be saved.
        let page = self.feedback.as_ref().and_then(|page| page.blocks.get()).zip(self.student());
        match (output, page, self.host) {
            (OutputKind::Export(format), Some((blocks, (book, student))), _) => Ok(page_exporter(
                format,
                output.charset(settings.charset),
                book.headline(student),
                blocks.clone(),
            )),
            (.., HostKind::Browser) => Err("B downloads the gradebook, with the feedback."),
            (.., HostKind::Terminal) => {
                Err("The command germane grade writes the gradebook, and the feedback.")
            }
        }
    }
}
