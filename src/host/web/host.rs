//! Feeds the application, carries out its effects, and gathers what the page has to do about them.
//!
//! A worker can touch neither the document nor the clipboard. So such effects are collected, and go
//! to the page with the next `Report`. Tasks wait in a queue until the worker asks for them.
//!
//! A *run* is one life of the program, from a load of the page to the next. Each report may carry a
//! *bookmark*, which says where the user is. The page hands the last bookmark to the next run, so
//! that a reload comes back to the same screen. If a run has crashed, the next also gets a message
//! about that, the *mishap*. The *link* is the part of the page's address after `#`.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::link::{self, Link};
use super::message::{Bookmark, File, Input, PageRequest, Report, Start};
use super::paint::Painter;
use super::storage::{BrowserStorage, file_name};
use crate::app::{
    App, Effect, Event, HostKind, Key, Opening, SavedPlace, Settings, Share, Task, Theme,
};
use crate::course::{FileKind, MAX_SHEET_BYTES};
use crate::handwork::Directives;
use crate::host::store::{FileFault, decode, has_ending, is_archive, pack, unpack};
use crate::support::budget::Limits;
use crate::syntax::{Charset, Dialect, printable};

/// The memory limit. It is half of the command line's default, since a tablet ends a page that asks
/// for more.
pub const MEBIBYTES: u32 = 1024;
const MAX_FILE_BYTES: usize = 64 << 20;

/// The time for each problem, unless the link gives another.
const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);

/// The application in one tab, from a load of the page to the next.
pub struct Session {
    app: App,
    storage: BrowserStorage,
    painter: Painter,
    /// The time of the last input.
    now: Duration,
    /// The tasks that have not begun.
    tasks: VecDeque<Task>,
    /// The time at which the application has asked to be woken, until that is reported.
    alarm: Option<Duration>,
    /// What the page will be asked to do in the next report.
    requests: Vec<PageRequest>,
    /// The JSON of the bookmark that was last reported.
    bookmark: String,
}

impl Session {
    /// Starts the application, and takes it to where the bookmark or else the link says.
    pub fn new(start: Start) -> Self {
        // Store any sheets that come with the page or the link. From here on a sheet is known by
        // its path in the storage.
        let mut link = Link::read(&start.link);
        let mut storage = BrowserStorage::new(start.records, start.run);
        let given = start.sheet.into_iter().chain(link.sheet.clone());
        let sheets: Vec<_> = given.map(|sheet| storage.keep_given_sheet(sheet)).collect();
        // The link may choose the timeout and how sequents are read. The memory is not divided
        // among problems, hence the 1.
        let settings = Settings {
            limits: Limits::of_process(link.timeout.unwrap_or(DEFAULT_TIMEOUT), MEBIBYTES, 1),
            flags: Directives::default(),
            dialect: link.options.applied_to(Dialect::default()),
            charset: Charset::Unicode,
            host: HostKind::Browser,
        };
        let theme = first_theme(&mut link, &storage);
        let mut session = Self {
            app: App::new(Opening::Welcome, settings, theme, storage.remembered()),
            storage,
            painter: Painter::default(),
            now: Duration::ZERO,
            tasks: VecDeque::new(),
            alarm: None,
            requests: Vec::new(),
            bookmark: String::new(),
        };
        session.send(Event::Resize { columns: start.columns, rows: start.rows });

        let bookmark = start.bookmark.and_then(|text| serde_json::from_str::<Bookmark>(&text).ok());
        // The bookmark is dropped in three cases: the user has just followed a link that says what
        // to open; the page or the link brings a sheet that the bookmark does not list; or a sheet
        // that it lists is no longer stored.
        let bookmark = bookmark.filter(|bookmark| {
            (start.is_reload || !link.has_subject())
                && sheets.iter().all(|sheet| bookmark.sheets.contains(sheet))
                && bookmark.sheets.iter().all(|sheet| session.storage.sheet(sheet).is_some())
        });
        // A search that crashed the last run would crash this run too, and a link with a fault may
        // ask the wrong thing. In both cases the sequent is only put on the input line.
        let may_search = start.mishap.is_none() && link.faults.is_empty();
        // Go back to the bookmark's place, or else study the link's sequent, if it has one.
        let (sheets, place) = match bookmark {
            Some(Bookmark { sheets, place }) => (sheets, Some(place)),
            None => {
                (sheets, link.sequent.map(|text| SavedPlace::studying(&text, settings.dialect)))
            }
        };
        session.resume(
            sheets,
            place.map(|place| if may_search { place } else { place.before_any_search() }),
        );
        for fault in link.faults {
            session.app.complain(&format!("The link has a fault: {fault}."));
        }
        if let Some(mishap) = start.mishap {
            session.app.complain(&mishap);
        }
        session
    }

    /// Opens the sheets, and then goes to the place.
    fn resume(&mut self, sheets: Vec<PathBuf>, place: Option<SavedPlace>) {
        for path in sheets {
            self.open_kept_sheet(path);
        }
        if let Some(place) = place {
            self.app.return_to(place);
            // `Wake` carries no input. It only lets the application bring its screens up to date.
            self.send(Event::Wake);
        }
    }

    fn open_kept_sheet(&mut self, path: PathBuf) {
        if let Some(sheet) = self.storage.sheet(&path) {
            self.send(Event::File(path, sheet.text));
        }
    }

    /// Handles one input. `now` is the time since the session began.
    pub fn take(&mut self, input: Input, now: Duration) {
        self.now = now;
        match input {
            Input::Key(name) => self.send(Event::Key(Key::named(&name))),
            Input::Type(text) => {
                for sign in text.chars() {
                    self.send(Event::Key(Key::named(&sign.to_string())));
                }
            }
            Input::Paste(text) => self.send(Event::Paste(text)),
            Input::Click(column, row) => self.send(Event::Click { column, row }),
            Input::Scroll(columns, rows) => {
                self.send(Event::Scroll { columns: columns.into(), rows: rows.into() })
            }
            Input::Resize(columns, rows) => self.send(Event::Resize { columns, rows }),
            // A tool is one of the buttons above the screen.
            Input::Tool(tool) => self.send(Event::Tool(tool)),
            Input::Complain(words) => self.app.complain(&printable(&words)),
            // Another tab has written these records.
            Input::Changed(changes) => self.storage.catch_up(changes),
            // The browser has refused to copy to the clipboard.
            Input::NotCopied => self.send(Event::NotCopied),
            Input::Wake => self.send(Event::Wake),
        }
    }

    /// Opens a file that the user has picked or dropped. A fault is shown on the screen.
    pub fn open(&mut self, name: &str, bytes: Vec<u8>, now: Duration) {
        self.now = now;
        let path = file_name(name);
        let opened = if is_archive(&path) {
            // A zip becomes a `Collection` of handed-in files.
            let collection = unpack(&path.to_string_lossy(), bytes, MAX_FILE_BYTES);
            collection
                .map(|collection| self.send(Event::Collection(collection)))
                .map_err(|cause| FileFault::new(&path, cause))
        } else {
            decode(&path, bytes, MAX_FILE_BYTES).and_then(|text| self.open_text(&path, text))
        };
        if let Err(fault) = opened {
            self.app.complain(&format!("{fault}."));
        }
    }

    /// Opens a file that is no zip. A theme or a sheet is also kept, so that it is there after a
    /// reload.
    fn open_text(&mut self, path: &Path, text: String) -> Result<(), FileFault> {
        let name = path.display().to_string();
        if has_ending(path, "toml") {
            self.app
                .use_theme(Theme::read(&name, &text).map_err(|cause| FileFault::new(path, cause))?);
            self.storage.put(format!("theme/{name}"), text);
            self.send(Event::Wake);
        } else if Opening::kind_of(path, &text) == FileKind::Sheet && text.len() <= MAX_SHEET_BYTES
        {
            let path = self.storage.keep_sheet(File { name, text });
            self.open_kept_sheet(path);
        } else {
            self.send(Event::File(path.into(), text));
        }
        Ok(())
    }

    pub fn waiting_tasks(&self) -> usize {
        self.tasks.len()
    }

    /// Hands out the oldest waiting task, which will call `pause` now and then. The caller has to
    /// send `Input::Wake` after its end.
    pub fn next_task(&mut self, pause: fn()) -> Option<Task> {
        self.tasks.pop_front().inspect(|task| task.signal.set_pause_hook(pause))
    }

    /// Draws the screen, and returns all that has happened since the last report.
    pub fn report(&mut self) -> Report {
        let screen = self.app.draw();
        // The bookmark is reported only if it has changed.
        let bookmark = Bookmark { sheets: self.app.sheets(), place: self.app.place() };
        let bookmark =
            serde_json::to_string(&bookmark).ok().filter(|bookmark| *bookmark != self.bookmark);
        if let Some(bookmark) = &bookmark {
            self.bookmark.clone_from(bookmark);
        }
        Report {
            picture: self.painter.paint(&screen, self.app.surroundings()),
            changes: self.storage.take_changes(),
            requests: std::mem::take(&mut self.requests),
            bookmark,
            // This rounds up, so that the page does not wake the application too early.
            wake: self.alarm.take().map(|due| due.saturating_sub(self.now).as_millis() as u64 + 1),
        }
    }

    /// Sends an event, and then the answers to all that it sets off.
    fn send(&mut self, event: Event) {
        let mut events = VecDeque::from([event]);
        while let Some(event) = events.pop_front() {
            for effect in self.app.handle(event, self.now) {
                match effect {
                    Effect::Run(task) => self.tasks.push_back(task),
                    // The outcome goes back with `follow_up`, by which the application knows what
                    // it had asked for.
                    Effect::Store(operation, follow_up) => events.push_back(Event::Stored(
                        follow_up,
                        self.storage.carry_out(operation, &mut self.requests),
                    )),
                    Effect::Copy(text) => self.requests.push(PageRequest::Copy(text)),
                    Effect::WakeAt(time) => self.alarm = Some(time),
                    Effect::PickFile => self.requests.push(PageRequest::PickFile(())),
                    Effect::Share(share) => self.requests.extend(request_for(share, &self.storage)),
                    // A page cannot quit, and has no terminal whose mouse it could take.
                    Effect::Quit | Effect::TakeMouse(_) => {}
                }
            }
        }
    }
}

/// Returns the request for a `Share`, which is something that the user wants to pass on: a link to
/// copy, a zip, or a copy of the page with a sheet in it. It is `None` if its sheet is gone or its
/// zip cannot be made.
fn request_for(share: Share, storage: &BrowserStorage) -> Option<PageRequest> {
    Some(match share {
        Share::SequentLink(problem) => PageRequest::CopyLink(link::to_sequent(&problem)),
        Share::SheetLink(path) => PageRequest::CopyLink(link::to_sheet(&storage.sheet(&path)?)),
        Share::Archive(name, files) => PageRequest::DownloadBytes(name, pack(&files).ok()?),
        Share::SheetPage(path) => PageRequest::SavePage(
            path.with_extension("html").display().to_string(),
            storage.sheet(&path)?,
        ),
    })
}

/// Returns the link's theme, or else the remembered one. If the link names an unknown theme, that
/// is added to its faults.
fn first_theme(link: &mut Link, storage: &BrowserStorage) -> Option<Theme> {
    let name = link.theme.as_deref().or(storage.get("setting/theme"))?;
    let from_file = || Theme::read(name, storage.get(&format!("theme/{name}"))?).ok();
    let theme = Theme::built_in_named(name).or_else(from_file);
    if theme.is_none() && link.theme.is_some() {
        link.faults.push(format!(
            "\"{}\" is no theme; there are dark, light, projector and mono",
            printable(name)
        ));
    }
    theme
}
