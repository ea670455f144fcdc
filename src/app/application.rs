//! The application: it turns events into actions, and hands each to the dialog or the screen that it is for.

use std::path::PathBuf;
use std::time::Duration;

use ratatui::layout::{Rect, Size};

use super::action::{Action, Click, Tab};
use super::context::AppContext;
use super::drawing::{self, DrawnScreen, Surroundings};
use super::effect::{Effect, FollowUp, Operation, Remembered, Reply};
use super::event::{Event, Key};
use super::help::help;
use super::host_kind::{HostKind, Tool};
use super::keys::{self, Scope};
use super::opening::{Opening, Settings};
use super::overlay::Overlay;
use super::requests::grant;
use super::saved_place::SavedPlace;
use super::screen::{Practice, Screen};
use super::screens::{Screens, TABS};
use super::theme::Theme;
use super::widget::Field;
use super::{dialogs, files, homework, sharing, switches};
use crate::output::Tone;

pub struct App {
    pub(super) screens: Screens,
    pub(super) context: AppContext,
    /// The current one is first.
    themes: Vec<Theme>,
    /// What can be clicked in the last frame.
    clicks: Vec<(Rect, Click)>,
    /// When to take the next step, while steps are being played.
    next_step: Option<Duration>,
    has_mouse: bool,
}

impl App {
    /// Long enough to read a step's sentence to a class.
    const BEAT: Duration = Duration::from_millis(1500);

    /// A host's first event is `Resize`.
    pub fn new(
        opening: Opening,
        settings: Settings,
        theme: Option<Theme>,
        kept: Remembered,
    ) -> Self {
        let mut context = AppContext::new(settings);
        let mut screens = Screens::new(kept);
        screens.open(opening, &mut context);
        // A browser has a button for it.
        if settings.host == HostKind::Terminal {
            dialogs::offer_unsaved(&screens, &mut context);
        }
        Self {
            screens,
            context,
            themes: Theme::all(theme),
            clicks: Vec::new(),
            next_step: None,
            has_mouse: true,
        }
    }

    /// `now` counts from any start that the host likes.
    pub fn handle(&mut self, event: Event, now: Duration) -> Vec<Effect> {
        self.context.jobs.now.set(now);
        match event {
            Event::Key(key) => self.press(key),
            Event::Paste(text) => self.paste(&text),
            Event::Click { column, row } => self.click(column, row),
            Event::Scroll { columns, rows } => self.act(Action::Scroll(4 * columns, 2 * rows)),
            Event::Resize { columns, rows } => self.context.size = Size::new(columns, rows),
            Event::Tool(tool) => {
                self.dismiss();
                self.perform(Action::Tool(tool));
            }
            Event::File(path, text) => {
                self.dismiss();
                files::open_text(&path, &text, &mut self.screens, &mut self.context);
            }
            Event::Collection(collection) => {
                self.dismiss();
                files::open_collection(collection, &mut self.screens, &mut self.context);
            }
            Event::Wake if self.next_step.is_some_and(|due| due <= now) => self.play_on(),
            Event::Wake => {}
            Event::Stored(sequel, reply) => self.go_on(sequel, reply),
            Event::NotCopied => {
                self.context.notices.clear();
                self.complain(match self.context.settings.host {
                    HostKind::Terminal => {
                        "This console has no clipboard, so nothing was copied. Export to a file instead."
                    }
                    HostKind::Browser => "The browser did not let the page copy that by itself.",
                });
            }
        }
        self.update();
        let mut effects = std::mem::take(&mut self.context.effects);
        effects.extend(self.context.jobs.take_tasks().into_iter().map(Effect::Run));
        effects
    }

    pub fn draw(&mut self) -> DrawnScreen {
        let scopes = self.scopes();
        let is_playing = self.next_step.is_some();
        let view = drawing::DrawSettings {
            size: self.context.size,
            theme: &self.themes[0],
            scopes: &scopes,
            is_playing,
        };
        let (frame, clicks) = drawing::draw(&mut self.screens, &mut self.context, view);
        self.clicks = clicks;
        frame
    }

    /// For the frame that was drawn last.
    pub fn surroundings(&mut self) -> Surroundings {
        let scopes = self.scopes();
        Surroundings::new(&mut self.screens, &self.themes[0], &scopes, &self.clicks)
    }

    /// The open sheets, in the order in which they have to be opened again before `return_to`.
    pub fn sheets(&self) -> Vec<PathBuf> {
        self.screens.course.sheets().map(|(_, path)| path.into()).collect()
    }

    pub fn place(&mut self) -> SavedPlace {
        SavedPlace::of(&mut self.screens, &self.context)
    }

    /// A host sends `Event::Wake` after this, as after `use_theme`.
    pub fn return_to(&mut self, place: SavedPlace) {
        let tab = place.tab();
        if let Some(action) = place.go(&mut self.screens, &mut self.context) {
            self.act(action);
        }
        // The first tab is left to follow the verdict.
        if let Some(tab) = tab.filter(|&tab| tab != Tab::Proof && !self.screens.editing) {
            self.act(Action::Show(tab));
        }
    }

    pub fn use_theme(&mut self, theme: Theme) {
        self.themes = Theme::all(Some(theme));
        self.remember_theme();
    }

    pub fn complain(&mut self, words: &str) {
        self.context.notify(words, Tone::Bad);
    }

    /// Whether an export is still being made. A host waits for it before it ends.
    pub fn is_writing(&self) -> bool {
        self.screens.drafts.is_writing()
    }

    pub fn has_safety_copy(&self) -> bool {
        self.screens.drafts.is_copy_kept
    }

    pub(super) fn scopes(&mut self) -> Vec<Scope> {
        let scopes = match (&self.context.overlay, self.screens.front()) {
            (Some(overlay), _) => overlay.scopes(),
            (None, Some(screen)) => screen.scopes(),
            (None, None) => vec![Scope::Anywhere],
        };
        keys::in_host(scopes, self.context.settings.host)
    }

    /// Makes way for something that the user has begun outside the frame.
    fn dismiss(&mut self) {
        self.context.notices.clear();
        self.context.overlay = None;
        self.next_step = None;
    }

    fn remember_theme(&mut self) {
        let name = self.themes[0].name.clone();
        let shown = match (name.as_str(), self.context.settings.host) {
            ("terminal", HostKind::Browser) => "light or dark, as your device is set".into(),
            _ => name.clone(),
        };
        self.context
            .store(Operation::Remember { key: "theme", value: name }, FollowUp::ThemeChosen(shown));
    }

    fn field(&mut self) -> Option<&mut Field> {
        match &mut self.context.overlay {
            Some(Overlay::Prompt { field, .. }) => Some(field),
            Some(_) => None,
            None => self.screens.front()?.field(),
        }
    }

    fn press(&mut self, key: Key) {
        let was_playing = self.next_step.take().is_some();
        let name = key.name();
        self.context.notices.clear();
        if name == "C-c" {
            self.context.effects.push(Effect::Quit);
        }
        // The offer of unsaved work gives way to any key that the input line behind it would take.
        if self.screens.editing
            && matches!(self.context.overlay, Some(Overlay::Menu { .. }))
            && (key.typed().is_some() || keys::action(&self.scopes(), &name).is_none())
            && self.screens.offered.is_none()
        {
            self.context.overlay = None;
        }
        let scopes = self.scopes();
        let typed = key.typed().filter(|_| scopes.contains(&Scope::Picking)).map(Action::Type);
        match keys::action(&scopes, &name).or(typed) {
            Some(Action::Play) if was_playing => {}
            Some(action) => self.act(action),
            None => {
                if let Some(field) = self.field() {
                    field.key(key);
                }
            }
        }
    }

    fn paste(&mut self, text: &str) {
        if self.context.overlay.is_none()
            && self.screens.front().is_some_and(|screen| screen.paste(text))
        {
            return;
        }
        if self.context.overlay.is_none() && self.field().is_none() {
            self.screens.editing = true;
        }
        if let Some(field) = self.field() {
            field.paste(text);
        }
    }

    fn click(&mut self, column: u16, row: u16) {
        let was_playing = self.next_step.take().is_some();
        // What was drawn may be out of date after this click, so it serves only once.
        let clicks = std::mem::take(&mut self.clicks);
        let Some((_, click)) =
            clicks.into_iter().rfind(|(target, _)| target.contains((column, row).into()))
        else {
            return;
        };
        self.context.notices.clear();
        match (click, self.screens.front()) {
            (Click::Act(Action::Play), _) if was_playing => {}
            (Click::Act(action), _) => self.act(action),
            (Click::Step(position), Some(screen)) => screen.go_to(position),
            (Click::Step(_), None) => {}
        }
    }

    fn act(&mut self, action: Action) {
        if let Some(overlay) = self.context.overlay.take() {
            dialogs::act(overlay, action, &mut self.screens, &mut self.context);
        } else if !homework::holds_back(action, &mut self.screens, &mut self.context) {
            self.perform(action);
        }
    }

    fn perform(&mut self, action: Action) {
        let scopes = self.scopes();
        let Self { screens, context, .. } = self;
        match action {
            Action::Quit => context.effects.push(Effect::Quit),
            Action::Help => {
                context.overlay =
                    Some(Overlay::text("Help", help(&scopes, context.settings.charset)))
            }
            Action::Back => screens.back(context),
            Action::Play => self.play_on(),
            Action::Edit => screens.editing = true,
            Action::Theme => {
                self.themes.rotate_left(1);
                self.remember_theme();
            }
            Action::Mouse => {
                self.has_mouse = !self.has_mouse;
                context.effects.push(Effect::TakeMouse(self.has_mouse));
                let words = if self.has_mouse {
                    "The mouse clicks again."
                } else {
                    "The mouse selects text now. The same key takes it back."
                };
                context.notify(words, Tone::Text);
            }
            Action::Negation => switches::switch_negation(screens, context),
            Action::Logic => switches::offer_logics(screens, context),
            Action::Brackets => switches::switch_brackets(screens, context),
            Action::Export => dialogs::offer_exports(screens, context),
            Action::Save => dialogs::offer_save(screens, context),
            Action::Open | Action::Tool(Tool::KeptWork) => dialogs::offer_open(screens, context),
            Action::Tool(tool) => sharing::use_tool(tool, screens, context),
            Action::Show(tab) => screens.show(tab, context),
            _ => {
                if let Some(request) =
                    screens.front().and_then(|screen| screen.act(action, context))
                {
                    grant(request, screens, context);
                }
            }
        }
    }

    /// Takes the next step of those being played. One that changes nothing was the last.
    fn play_on(&mut self) {
        self.next_step = None;
        let before = self.draw().cells;
        self.act(Action::Next);
        self.update();
        if self.draw().cells != before {
            let due = self.context.jobs.now.get() + Self::BEAT;
            self.next_step = Some(due);
            self.context.effects.push(Effect::WakeAt(due));
        }
    }

    fn go_on(&mut self, sequel: FollowUp, reply: Result<Reply, String>) {
        let Self { screens, context, .. } = self;
        match (sequel, reply) {
            (FollowUp::Nothing, _) | (FollowUp::Complain(_), Ok(_)) => {}
            (FollowUp::Complain(lead), Err(cause)) => {
                context.notify(format!("{lead}: {cause}."), Tone::Bad)
            }
            (FollowUp::ThemeChosen(name), Ok(_)) => {
                context.notify(format!("Theme: {name}"), Tone::Text)
            }
            (FollowUp::ThemeChosen(name), Err(cause)) => {
                context.notify(
                    format!("Theme: {name}. It cannot be remembered: {cause}."),
                    Tone::Text,
                );
            }
            (FollowUp::Open(path), reply) => files::open_file(&path, reply, screens, context),
            (FollowUp::Write(output), reply) => {
                dialogs::write_file(output, reply, screens, context)
            }
            (FollowUp::Written(path, version), reply) => {
                screens.drafts.written(path, version, reply, context)
            }
            (FollowUp::CopyKept, reply) => screens.drafts.copy_kept(reply, context),
            (FollowUp::Answers(unit, errand), reply) => {
                if let Some(waiting) = homework::go_on(unit, errand, reply, screens, context) {
                    self.perform(waiting);
                }
            }
        }
    }

    /// Takes up whatever jobs have finished, and starts those that the screens need.
    fn update(&mut self) {
        let Self { screens, context, .. } = self;
        screens.welcome.update(context);
        // The last come first, since they may bring a study whose answer is there already.
        for (tab, _) in TABS.into_iter().rev() {
            if let Some(request) = screens.of(tab).and_then(|screen| screen.update(context)) {
                grant(request, screens, context);
            }
        }
        screens.drafts.deliver(context);
        homework::file_answer(screens, context);
        screens.drafts.keep_copy(screens.practice.as_ref().and_then(Practice::best), context);
    }
}
