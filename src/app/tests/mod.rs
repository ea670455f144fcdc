//! Drives the whole program by keys and clicks, and reads its screen.

mod builder;
mod docs;
mod fitch;
mod homework;
mod logics;
mod machine;
mod robust;
mod screens;
mod tableau;
mod tutor;
mod why;

use std::collections::VecDeque;
use std::path::Path;
use std::time::Duration;

use ratatui::buffer::Buffer;

use super::jobs::Task;
use super::{App, Effect, Event, Key, Opening, Settings};
use crate::host::store::{Home, read_text};
use crate::host::terminal::FileStorage;
use crate::output::Line;
use crate::support::budget::Limits;
use crate::syntax::Logic;
use crate::testing::problem;

/// A host with no threads, whose clock moves only when it is told to.
struct Driver {
    app: App,
    storage: FileStorage,
    now: Duration,
    tasks: VecDeque<Task>,
    alarm: Option<Duration>,
    clipboard: Option<String>,
    has_quit: bool,
    has_mouse: bool,
    /// Whether it draws after each event. A host may skip frames while input is waiting.
    draws: bool,
    cells: Buffer,
}

impl Driver {
    fn new(opening: Opening, home: Option<&Path>) -> Self {
        // Generous, so that no test depends on the speed of the machine.
        let limits = Limits { time: Duration::from_secs(300), ..Limits::default() };
        Self::with(opening, home, Settings { limits, ..Settings::default() })
    }

    fn with(opening: Opening, home: Option<&Path>, settings: Settings) -> Self {
        let (storage, kept) = FileStorage::open(home.map_or_else(Home::default, Home::within));
        let mut driver = Self {
            app: App::new(opening, settings, None, kept),
            storage,
            now: Duration::ZERO,
            tasks: VecDeque::new(),
            alarm: None,
            clipboard: None,
            has_quit: false,
            has_mouse: true,
            draws: true,
            cells: Buffer::default(),
        };
        driver.resize(80, 24);
        driver
    }

    fn on(sequent: &str, home: Option<&Path>) -> Self {
        Self::new(Opening::Sequent(problem(sequent), Vec::new()), home)
    }

    /// On the tab for work by hand.
    fn by_hand(sequent: &str, logic: Logic) -> Self {
        let mut driver = Self::new(
            Opening::Sequent(problem(sequent).in_logic(logic).unwrap(), Vec::new()),
            None,
        );
        driver.keys("4");
        driver
    }

    fn on_file(path: &Path, home: &Path) -> Self {
        let text = read_text(path, 1 << 20).unwrap();
        Self::new(Opening::of_file(path, &text, &Settings::default()).unwrap(), Some(home))
    }

    /// Sends an event and draws, and leaves the tasks waiting.
    fn start(&mut self, event: Event) -> &mut Self {
        let mut events = VecDeque::from([event]);
        while let Some(event) = events.pop_front() {
            for effect in self.app.handle(event, self.now) {
                match effect {
                    Effect::Run(task) => self.tasks.push_back(task),
                    Effect::Store(operation, sequel) => {
                        events.push_back(Event::Stored(sequel, self.storage.carry_out(operation)))
                    }
                    Effect::Copy(text) => self.clipboard = Some(text),
                    Effect::WakeAt(time) => self.alarm = Some(time),
                    Effect::TakeMouse(is_taken) => self.has_mouse = is_taken,
                    Effect::Quit => self.has_quit = true,
                    Effect::PickFile | Effect::Share(_) => panic!("a terminal cannot do that"),
                }
            }
        }
        if self.draws {
            self.cells = self.app.draw().cells;
        }
        assert!(self.app.context.jobs.take_tasks().is_empty(), "drawing has started a job");
        self
    }

    fn send(&mut self, event: Event) -> &mut Self {
        self.start(event);
        while let Some(task) = self.tasks.pop_front() {
            task.run();
            self.start(Event::Wake);
        }
        self
    }

    /// Keys by their names in the key table, with spaces between them.
    fn keys(&mut self, names: &str) -> &mut Self {
        for name in names.split(' ') {
            _ = self.send(key(name));
        }
        self
    }

    fn type_in(&mut self, text: &str) -> &mut Self {
        for sign in text.chars() {
            _ = self.send(key(&sign.to_string()));
        }
        self
    }

    /// Clicks on the first place where the text stands.
    fn click(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        let place = screen.lines().zip(0..).find_map(|(line, row)| {
            Some((Line::text(&line[..line.find(text)?]).width() as u16, row))
        });
        let (column, row) = place.unwrap_or_else(|| panic!("no {text:?} in\n{screen}"));
        self.send(Event::Click { column, row })
    }

    fn resize(&mut self, columns: u16, rows: u16) -> &mut Self {
        self.send(Event::Resize { columns, rows })
    }

    fn screen(&self) -> String {
        let buffer = &self.cells;
        let rows = buffer.content.chunks(usize::from(buffer.area.width).max(1));
        rows.map(|row| {
            row.iter().map(|cell| cell.symbol()).collect::<String>().trim_end().to_owned() + "\n"
        })
        .collect()
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Self {
        assert!(self.screen().contains(text), "no {text:?} in\n{}", self.screen());
        self
    }

    #[track_caller]
    fn hides(&mut self, text: &str) -> &mut Self {
        assert!(!self.screen().contains(text), "{text:?} in\n{}", self.screen());
        self
    }
}

fn key(name: &str) -> Event {
    Event::Key(Key::named(if name == "Space" { " " } else { name }))
}

const W: &str = "(a -> a -> b) -> a -> b";
const S: &str = "(a -> b -> c) -> (a -> b) -> a -> c";
