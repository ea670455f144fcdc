//! What a class or one student has handed in, beside its sheet: to look at, and never to change.

use std::path::Path;
use std::sync::Arc;

use ratatui::layout::Rect;

use super::{Exporter, Screen, page_writer};
use crate::app::action::{Action, Request};
use crate::app::context::AppContext;
use crate::app::effect::{Effect, Share};
use crate::app::host_kind::HostKind;
use crate::app::jobs::Job;
use crate::app::keys::Scope;
use crate::app::opening::Settings;
use crate::app::overlay::Output;
use crate::app::widget::{Canvas, ListCursor, inset, split_top};
use crate::course::{Collection, Detail, Gradebook, Mark, Sheet, Student};
use crate::output::{Block, Line, Tone, set, tsv, why::counted};
use crate::support::budget::Stop;
use crate::syntax::Charset;

pub struct Review {
    sheet_name: String,
    sheet: Arc<Sheet>,
    collection: Arc<Collection>,
    host: HostKind,
    book: Job<Result<Arc<Gradebook>, Stop>>,
    list: ListCursor,
    /// The feedback of the selected student, while that is open.
    page: Option<Page>,
    /// The names and texts of a download that is being made.
    download: Option<Job<Vec<(String, String)>>>,
}

struct Page {
    blocks: Job<Vec<Block>>,
    scroll: ListCursor,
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
            book: Job::ready(Err(Stop::Cancelled)),
            list: ListCursor::default(),
            page: None,
            download: None,
        };
        review.grade(None, context);
        review
    }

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

    fn book(&self) -> Option<&Arc<Gradebook>> {
        self.book.get()?.as_ref().ok()
    }

    fn student(&self) -> Option<(&Gradebook, &Student)> {
        self.book().and_then(|book| Some((&**book, book.students.get(self.list.selected)?)))
    }

    fn open_page(&mut self, context: &AppContext) {
        /// What a pane has on the smallest usual screen.
        const WIDTH: usize = 76;
        let Some(book) = self.book().filter(|_| self.student().is_some()).cloned() else { return };
        let place = self.list.selected;
        let Settings { charset, limits, .. } = context.settings;
        let blocks = context.jobs.start(move |budget| {
            book.feedback(&book.students[place], charset, WIDTH, limits, budget)
        });
        self.page = Some(Page { blocks, scroll: ListCursor::default(), column: 0 });
    }

    pub fn can_download(&self) -> bool {
        self.book().is_some()
    }

    pub fn download(&mut self, context: &AppContext) {
        let Some(book) = self.book().cloned() else { return };
        let limits = context.settings.limits;
        self.download = Some(context.jobs.start(move |budget| {
            let mut files =
                vec![("gradebook.tsv".into(), tsv::table(&book.by_student(""), Charset::Unicode))];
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
        let charset = canvas.charset;
        let room = usize::from(area.width).saturating_sub(6);
        let account: Vec<_> =
            account(book).iter().flat_map(|line| canvas.wrap(line, room + 4)).collect();
        let [top, rest] = split_top(area, account.len().min(5));
        canvas.lines(inset(top, 1, 0), &account);
        let widest = book
            .students
            .iter()
            .map(|student| Line::text(&student.name).width())
            .max()
            .unwrap_or(0);
        let lead = widest.clamp(7, (room / 3).max(7)) + 2;
        let count = book.labels().count();
        let longest = book.labels().map(|label| Line::text(label).width()).max().unwrap_or(0);
        let cell = (longest + 2).min(room.saturating_sub(lead + 7) / count.max(1)).max(3);
        let fitted =
            |line: Line, width: usize| line.fit(charset).clipped(width - 1, charset).padded(width);
        let header = book.labels().fold(
            fitted(Line::faint("student"), lead).and("total  ", Tone::Faint),
            |line, label| line.then(&fitted(Line::new(label, Tone::Rule), cell)),
        );
        let [head, table] = split_top(rest, 1);
        canvas.put(head, 4, 0, &header.clipped(room, charset));
        self.list.draw(canvas, table, &self.sheet_name, book.students.len(), |place, width| {
            let student = &book.students[place];
            let mut row = fitted(Line::text(&student.name), lead)
                .and(format!("{:>5}  ", book.total(student)), Tone::Heading);
            for entry in book.entries(student) {
                let sign = Line::new(
                    sign(entry.mark, charset),
                    entry.mark.map_or(Tone::Faint, Mark::tone),
                );
                row = row.then(
                    &sign.and(if entry.is_helped { "*" } else { "" }, Tone::Unsure).padded(cell),
                );
            }
            let notes = student.notes.iter().take(4).flat_map(|note| {
                Line::new(note, Tone::Unsure)
                    .fit(charset)
                    .hanging(&Line::text("  "), width)
                    .into_iter()
                    .take(2)
            });
            [row.clipped(width, charset)].into_iter().chain(notes).collect()
        });
        let marks = [Mark::Correct, Mark::Invalid, Mark::Incomplete, Mark::Unreadable].map(Some);
        let legend = marks
            .into_iter()
            .chain([None])
            .map(|mark| format!("{} {}", sign(mark, charset), mark.map_or("missing", Mark::name)));
        canvas.footnote(table, &(legend.collect::<Vec<_>>().join("  ") + "  * help"));
    }
}

fn sign(mark: Option<Mark>, charset: Charset) -> &'static str {
    match mark {
        Some(Mark::Correct) => charset.pick("✓", "+"),
        Some(Mark::Invalid) => charset.pick("✗", "x"),
        Some(Mark::Incomplete) => "~",
        Some(Mark::Unreadable | Mark::Unchecked | Mark::NotOnSheet) => "?",
        None => charset.pick("·", "."),
    }
}

fn account(book: &Gradebook) -> Vec<Line> {
    let mut line = Line::text(format!("{}.", book.account));
    if let (Some((case, other)), Some(depth)) = (&book.doubt, book.depth) {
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
    fn scopes(&self) -> Vec<Scope> {
        let mut scopes = match &self.page {
            Some(_) if self.collection.is_one_file => vec![Scope::Feedback],
            Some(_) => vec![Scope::Students, Scope::Feedback],
            None => vec![Scope::Gradebook],
        };
        scopes.extend((self.host == HostKind::Browser).then_some(Scope::Download));
        [scopes, vec![Scope::List, Scope::Anywhere]].concat()
    }

    fn act(&mut self, action: Action, context: &mut AppContext) -> Option<Request> {
        let book = self.book()?.clone();
        match (&mut self.page, action) {
            (Some(_), Action::Previous | Action::Next) => {
                self.list.act(
                    if action == Action::Next { Action::Down } else { Action::Up },
                    book.students.len(),
                );
                self.open_page(context);
            }
            (Some(page), Action::Scroll(columns, 0)) => {
                page.column = page.column.saturating_add_signed(columns)
            }
            (Some(page), _) => page.scroll.scroll(action),
            (None, Action::More(by)) => {
                // One step past either end, the layout is recognised afresh.
                let depth = book.depth.map_or(Some(1), |depth| depth.checked_add_signed(by));
                self.grade(depth.filter(|&depth| depth <= self.collection.depth()), context);
            }
            (None, _) => {
                if self.list.act(action, book.students.len()) {
                    self.open_page(context);
                }
            }
        }
        None
    }

    fn update(&mut self, context: &mut AppContext) -> Option<Request> {
        if self.collection.is_one_file && self.page.is_none() {
            self.open_page(context);
        }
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
        let Some(page) = &mut self.page else { return self.draw_class(canvas, area, &book) };
        let title = format!("{}: read only", self.sheet_name);
        let Some(blocks) = page.blocks.get() else {
            return canvas.message(area, &title, &page.blocks.progress("Reading"));
        };
        let width = usize::from(area.width).saturating_sub(4);
        let lines = set(blocks, width, canvas.charset);
        page.column =
            page.column.min(lines.iter().map(Line::width).max().unwrap_or(0).saturating_sub(width));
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
        self.download.take().is_some()
            || (!self.collection.is_one_file && self.page.take().is_some())
    }

    fn title(&self) -> Option<Line> {
        let student = self.student().filter(|_| self.page.is_some());
        Some(Line::new(student.map_or("Gradebook", |(_, student)| &student.name), Tone::Heading))
    }

    fn status(&self) -> Line {
        match self.student().filter(|_| self.page.is_some()) {
            Some((book, student)) => {
                Line::text(format!("{} of {} correct", book.total(student), book.labels().count()))
            }
            None => Line::default(),
        }
    }

    fn writer(&self, output: Output, settings: Settings) -> Result<Exporter, &'static str> {
        let page = self.page.as_ref().and_then(|page| page.blocks.get()).zip(self.student());
        match (output, page, self.host) {
            (Output::Export(format), Some((blocks, (book, student))), _) => Ok(page_writer(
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
