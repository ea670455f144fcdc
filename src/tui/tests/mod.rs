//! Drives the whole program by keys and clicks, and reads its screen.

mod docs;
mod fitch;
mod homework;
mod logics;
mod machine;
mod robust;
mod screens;
mod tutor;

use std::path::Path;
use std::time::Duration;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::Terminal;
use ratatui::backend::TestBackend;

use super::app::App;
use super::{Opening, Settings, Theme};
use crate::budget::Limits;
use crate::render::Line;
use crate::store::Home;
use crate::testing::problem;

struct Driver {
    app: App,
    terminal: Terminal<TestBackend>,
}

impl Driver {
    fn new(opening: Opening, home: Option<&Path>) -> Self {
        // Generous, so that no test depends on the speed of the machine.
        let limits = Limits { time: Duration::from_secs(300), ..Limits::default() };
        Self::with(opening, home, Settings { limits, ..Settings::default() })
    }

    fn with(opening: Opening, home: Option<&Path>, settings: Settings) -> Self {
        let home = home.map_or_else(Home::default, Home::within);
        let app = App::new(opening, settings, Theme::built_in(), home);
        let mut driver = Self { app, terminal: Terminal::new(TestBackend::new(80, 24)).unwrap() };
        driver.settle();
        driver
    }

    fn on(sequent: &str, home: Option<&Path>) -> Self {
        Self::new(Opening::Sequent(problem(sequent), Vec::new()), home)
    }

    fn draw(&mut self) {
        self.app.update();
        self.terminal.draw(|frame| self.app.draw(frame)).unwrap();
    }

    /// Draws until no job is running and none has just ended.
    fn settle(&mut self) {
        loop {
            let finished = self.app.crew.finished();
            self.draw();
            if !self.app.crew.is_busy() && self.app.crew.finished() == finished {
                return;
            }
            std::thread::sleep(Duration::from_micros(300));
        }
    }

    fn send(&mut self, event: Event) -> &mut Self {
        self.app.handle(event);
        self.settle();
        self
    }

    /// Keys by their names in the key table, with spaces between them.
    fn keys(&mut self, names: &str) -> &mut Self {
        names.split(' ').for_each(|name| _ = self.send(key(name)));
        self
    }

    fn type_in(&mut self, text: &str) -> &mut Self {
        text.chars().for_each(|sign| _ = self.send(key(&sign.to_string())));
        self
    }

    /// Clicks on the first place where the text stands.
    fn click(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        let place = screen
            .lines()
            .zip(0..)
            .find_map(|(line, row)| Some((Line::text(&line[..line.find(text)?]).width() as u16, row)));
        let (column, row) = place.unwrap_or_else(|| panic!("no {text:?} in\n{screen}"));
        self.send(mouse(MouseEventKind::Down(MouseButton::Left), column, row))
    }

    fn resize(&mut self, columns: u16, rows: u16) -> &mut Self {
        self.terminal.backend_mut().resize(columns, rows);
        self.send(Event::Resize(columns, rows))
    }

    fn screen(&self) -> String {
        let buffer = self.terminal.backend().buffer();
        let rows = buffer.content.chunks(usize::from(buffer.area.width).max(1));
        rows.map(|row| row.iter().map(|cell| cell.symbol()).collect::<String>().trim_end().to_owned() + "\n")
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
    use KeyCode::*;
    let (modifiers, name) = match name.split_once('-') {
        Some(("C", rest)) => (KeyModifiers::CONTROL, rest),
        Some(("S", rest)) => (KeyModifiers::SHIFT, rest),
        _ => (KeyModifiers::NONE, name),
    };
    let named =
        [Enter, Esc, Tab, BackTab, Up, Down, Left, Right, Home, End, PageUp, PageDown, Backspace, Delete];
    let code = named.into_iter().find(|code| format!("{code:?}") == name).unwrap_or(match name {
        "Space" => Char(' '),
        "F1" => F(1),
        _ => Char(name.chars().next().unwrap()),
    });
    Event::Key(KeyEvent::new(code, modifiers))
}

fn mouse(kind: MouseEventKind, column: u16, row: u16) -> Event {
    Event::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE })
}

const W: &str = "(a -> a -> b) -> a -> b";
const S: &str = "(a -> b -> c) -> (a -> b) -> a -> c";
