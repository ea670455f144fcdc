//! The application: it turns events into actions, and hands each to the dialog or the screen that
//! it is for.
//!
//! After every event `update` runs, in which the screens take up the results of finished jobs. The
//! effects that have piled up meanwhile are then returned to the host.
//!
//! A *frame* here is one drawing of the whole window. A *scope* is a section of the key table.
//! *Playing* is stepping through a proof automatically, at a steady pace. The *input line* is where
//! a sequent is typed, and `screens.editing` says that it is in front of the tabs.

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
use super::keys::{self, KeyScope};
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

/// The whole state of the interactive program.
pub struct App {
    pub(super) screens: Screens,
    pub(super) context: AppContext,
    /// The themes on offer, with the current one first. There is at least one.
    themes: Vec<Theme>,
    /// What can be clicked in the last frame.
    clicks: Vec<(Rect, Click)>,
    /// When to take the next step, while steps are being played.
    next_step: Option<Duration>,
    /// Whether clicks come to the application. If not, the terminal selects text with them.
    has_mouse: bool,
}

impl App {
    /// The time between two steps that are played: long enough to read a step's sentence to a
    /// class.
    const PLAY_INTERVAL: Duration = Duration::from_millis(1500);
    /// How far one notch of the mouse wheel scrolls.
    const COLUMNS_PER_NOTCH: isize = 4;
    const ROWS_PER_NOTCH: isize = 2;

    /// Starts the application on `opening`, with what the host has `remembered` from earlier runs.
    /// It knows no window size yet, so the host's first event has to be `Resize`.
    pub fn new(
        opening: Opening,
        settings: Settings,
        theme: Option<Theme>,
        remembered: Remembered,
    ) -> Self {
        let mut context = AppContext::new(settings);
        let mut screens = Screens::new(remembered);
        screens.open(opening, &mut context);
        // A browser has a button for unsaved work, so it needs no offer.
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

    /// Takes one event, and returns what the host is to do. `now` counts from any start that the
    /// host likes.
    pub fn handle(&mut self, event: Event, now: Duration) -> Vec<Effect> {
        self.context.jobs.now.set(now);
        match event {
            Event::Key(key) => self.press(key),
            Event::Paste(text) => self.paste(&text),
            Event::Click { column, row } => self.click(column, row),
            Event::Scroll { columns, rows } => self.act(Action::Scroll(
                Self::COLUMNS_PER_NOTCH * columns,
                Self::ROWS_PER_NOTCH * rows,
            )),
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
            // While a proof is playing, `next_step` is the time at which its cursor moves on.
            Event::Wake if self.next_step.is_some_and(|due| due <= now) => self.play_on(),
            Event::Wake => {}
            Event::Stored(follow_up, reply) => self.follow_up(follow_up, reply),
            Event::NotCopied => {
                self.context.notices.clear();
                self.complain(match self.context.settings.host {
                    HostKind::Terminal => {
                        "This console has no clipboard, so nothing was copied. \
                         Export to a file instead."
                    }
                    HostKind::Browser => "The browser did not let the page copy that by itself.",
                });
            }
        }
        // Whatever the event was, the screens now take up the results of finished jobs. Each job
        // that has been started meanwhile goes to the host as a task to run.
        self.update();
        let mut effects = std::mem::take(&mut self.context.effects);
        effects.extend(self.context.jobs.take_tasks().into_iter().map(Effect::Run));
        effects
    }

    /// Draws a frame, and remembers what can be clicked in it.
    pub fn draw(&mut self) -> DrawnScreen {
        let scopes = self.scopes();
        let is_playing = self.next_step.is_some();
        let settings = drawing::DrawSettings {
            size: self.context.size,
            theme: &self.themes[0],
            scopes: &scopes,
            is_playing,
        };
        let (frame, clicks) = drawing::draw(&mut self.screens, &mut self.context, settings);
        self.clicks = clicks;
        frame
    }

    /// What a host may show around the frame that was drawn last.
    pub fn surroundings(&mut self) -> Surroundings {
        let scopes = self.scopes();
        Surroundings::new(&mut self.screens, &self.themes[0], &scopes, &self.clicks)
    }

    /// The open sheets, in the order in which they have to be opened again before `return_to`.
    pub fn sheets(&self) -> Vec<PathBuf> {
        self.screens.course.sheets().map(|(_, path)| path.into()).collect()
    }

    /// Where the user is, for `return_to` in a later run.
    pub fn place(&mut self) -> SavedPlace {
        SavedPlace::of(&mut self.screens, &self.context)
    }

    /// Goes back to where the user was in an earlier run. The host then sends `Event::Wake`, to
    /// collect the effects.
    pub fn return_to(&mut self, place: SavedPlace) {
        let tab = place.tab();
        // `go` reopens what was open, and may leave an action that is still to be carried out.
        if let Some(action) = place.go(&mut self.screens, &mut self.context) {
            self.act(action);
        }
        // A sequent opens on the Proof tab anyway. To ask for that tab would count as the user's
        // choice, and a refutation would then not turn to the Why tab.
        if let Some(tab) = tab
            && tab != Tab::Proof
            && !self.screens.editing
        {
            self.act(Action::Show(tab));
        }
    }

    /// Switches to a theme and has it remembered. The host then sends `Event::Wake`, to collect the
    /// effects.
    pub fn use_theme(&mut self, theme: Theme) {
        self.themes = Theme::all(Some(theme));
        self.remember_theme();
    }

    /// Shows a failure of the host's as a notice.
    pub fn complain(&mut self, words: &str) {
        self.context.notify(words, Tone::Bad);
    }

    /// Whether an export is still being made. A host waits for it before it ends.
    pub fn is_writing(&self) -> bool {
        self.screens.drafts.is_writing()
    }

    /// Whether the host has confirmed that it holds a copy of the current unsaved work.
    pub fn has_safety_copy(&self) -> bool {
        self.screens.drafts.is_copy_kept
    }

    /// The parts of the key table that are in force. A dialog hides those of the screen.
    pub(super) fn scopes(&mut self) -> Vec<KeyScope> {
        let scopes = match (&self.context.overlay, self.screens.front()) {
            (Some(overlay), _) => overlay.scopes(),
            (None, Some(screen)) => screen.scopes(),
            (None, None) => vec![KeyScope::Anywhere],
        };
        keys::in_host(scopes, self.context.settings.host)
    }

    /// Closes the dialog, clears the notices and stops playing, since the user has pressed one of a
    /// browser's buttons or dropped a file.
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

    /// The line of text that typed characters go into, if one is open.
    fn field(&mut self) -> Option<&mut Field> {
        match &mut self.context.overlay {
            Some(Overlay::Prompt { field, .. }) => Some(field),
            Some(_) => None,
            None => self.screens.front()?.field(),
        }
    }

    /// Carries out the action that a key is bound to. An unbound key goes to the open text field.
    fn press(&mut self, key: Key) {
        let was_playing = self.next_step.take().is_some();
        let name = key.name();
        self.context.notices.clear();
        // Ctrl-C quits from everywhere, so it is not looked up in the key table.
        if name == "C-c" {
            self.context.effects.push(Effect::Quit);
        }
        if self.offer_gives_way_to(key) {
            self.context.overlay = None;
        }
        let scopes = self.scopes();
        let mut action = keys::action(&scopes, &name);
        // In the Fitch editor's menu of rules, digits pick lines and letters pick rules.
        if action.is_none() && scopes.contains(&KeyScope::Picking) {
            action = key.typed().map(Action::Type);
        }
        match action {
            // Any key has stopped the playing, and this one must not start it again.
            Some(Action::Play) if was_playing => {}
            Some(action) => self.act(action),
            None => {
                if let Some(field) = self.field() {
                    field.key(key);
                }
            }
        }
    }

    /// Whether the menu of unsaved work lies over the input line, and the key is meant for that
    /// line. So a user can start typing without closing the menu first.
    fn offer_gives_way_to(&mut self, key: Key) -> bool {
        // Two menus can lie over the input line. `offered` is set only for the other one, which
        // asks what to do with an answers file.
        let is_offer_open = self.screens.editing
            && matches!(self.context.overlay, Some(Overlay::Menu { .. }))
            && self.screens.offered.is_none();
        is_offer_open
            && (key.typed().is_some() || keys::action(&self.scopes(), &key.name()).is_none())
    }

    /// Offers pasted text to the screen, then to the open text field, and else puts it on the input
    /// line.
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
        // Where targets overlap, the one that was drawn last is on top.
        let Some((_, click)) =
            clicks.into_iter().rfind(|(target, _)| target.contains((column, row).into()))
        else {
            return;
        };
        self.context.notices.clear();
        match (click, self.screens.front()) {
            // The click has stopped the playing, and must not start it again.
            (Click::Act(Action::Play), _) if was_playing => {}
            (Click::Act(action), _) => self.act(action),
            (Click::Step(position), Some(screen)) => screen.go_to(position),
            (Click::Step(_), None) => {}
        }
    }

    /// Gives an action to the open dialog, or else performs it, unless it would help with homework
    /// and has to wait for the student's consent.
    fn act(&mut self, action: Action) {
        if let Some(overlay) = self.context.overlay.take() {
            dialogs::act(overlay, action, &mut self.screens, &mut self.context);
        } else if !homework::holds_back(action, &mut self.screens, &mut self.context) {
            self.perform(action);
        }
    }

    /// Carries out an action that works anywhere, and hands any other to the screen in front.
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
            Action::Mouse => self.switch_mouse(),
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

    fn switch_mouse(&mut self) {
        self.has_mouse = !self.has_mouse;
        self.context.effects.push(Effect::TakeMouse(self.has_mouse));
        let words = if self.has_mouse {
            "The mouse clicks again."
        } else {
            "The mouse selects text now. The same key takes it back."
        };
        self.context.notify(words, Tone::Text);
    }

    /// Takes the next step of those being played. A step that changes nothing on screen ends the
    /// playing.
    fn play_on(&mut self) {
        self.next_step = None;
        let before = self.draw().cells;
        self.act(Action::Next);
        self.update();
        if self.draw().cells != before {
            let due = self.context.jobs.now.get() + Self::PLAY_INTERVAL;
            self.next_step = Some(due);
            self.context.effects.push(Effect::WakeAt(due));
        }
    }

    /// Goes on with whatever was waiting for the host's reply to an operation.
    fn follow_up(&mut self, follow_up: FollowUp, reply: Result<Reply, String>) {
        let Self { screens, context, .. } = self;
        match (follow_up, reply) {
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
            // An answers file has been read or changed. An action that `act` held back may have
            // been waiting for that, and is now performed without a second check.
            (FollowUp::Answers(unit, errand), reply) => {
                if let Some(waiting) =
                    homework::receive_answers(unit, errand, reply, screens, context)
                {
                    self.perform(waiting);
                }
            }
        }
    }

    /// Takes up whatever jobs have finished, and starts those that the screens need.
    fn update(&mut self) {
        let Self { screens, context, .. } = self;
        screens.welcome.update(context);
        // The tabs Proof, Machine and Why come last, since another screen may just have opened a
        // proof there, which should show at once.
        for (tab, _) in TABS.into_iter().rev() {
            if let Some(request) = screens.of(tab).and_then(|screen| screen.update(context)) {
                grant(request, screens, context);
            }
        }
        // Last come the writes: exports whose text is ready, the answer to the current exercise,
        // and the safety copy of the work by hand.
        screens.drafts.deliver(context);
        homework::file_answer(screens, context);
        screens
            .drafts
            .keep_copy(screens.practice.as_ref().and_then(Practice::work_to_keep), context);
    }
}
