//! Turns keys, clicks and pastes into actions.

use crossterm::event::{Event, KeyEvent, KeyEventKind, MouseButton, MouseEvent, MouseEventKind};

use super::action::{Action, Click, Tab};
use super::app::App;
use super::keys::{self, Scope};
use super::overlay::Overlay;
use super::widget::Field;

impl App {
    pub fn scopes(&self) -> Vec<Scope> {
        let own = match (&self.overlay, self.tab, &self.study, &self.practice, &self.workbench) {
            (Some(overlay), ..) => return overlay.scopes(),
            _ if self.editing => return vec![Scope::Input],
            (_, Tab::Tutor, _, Some(practice), _) => return practice.scopes(),
            (_, Tab::System, .., Some(workbench)) => return workbench.scopes(),
            (_, Tab::Lessons, ..) => self.course.scopes(),
            (_, tab, study, ..) => study.as_ref().map_or(Vec::new(), |study| study.scopes(tab)),
        };
        [own, vec![Scope::Anywhere]].concat()
    }

    pub fn handle(&mut self, event: Event) {
        match event {
            Event::Key(key) if key.kind != KeyEventKind::Release => self.key(key),
            Event::Mouse(mouse) => self.mouse(mouse),
            Event::Paste(text) => {
                self.editing |= self.overlay.is_none() && self.field().is_none();
                self.field().into_iter().for_each(|field| field.paste(&text));
            }
            _ => {}
        }
        self.update();
    }

    fn field(&mut self) -> Option<&mut Field> {
        match &mut self.overlay {
            Some(Overlay::Prompt { field, .. }) => Some(field),
            None if self.editing => Some(&mut self.editor.field),
            None if self.tab == Tab::Tutor => self.practice.as_mut()?.field(),
            _ => None,
        }
    }

    fn key(&mut self, key: KeyEvent) {
        let was_playing = self.playing.take().is_some();
        self.notices.clear();
        self.quit |= keys::name(key) == "C-c";
        match keys::action(&self.scopes(), key) {
            Some(Action::Play) if was_playing => {}
            Some(action) => self.act(action),
            None => self.field().into_iter().for_each(|field| field.key(key)),
        }
    }

    fn mouse(&mut self, MouseEvent { kind, column, row, .. }: MouseEvent) {
        let click = match kind {
            MouseEventKind::ScrollUp => Click::Act(Action::Scroll(0, -2)),
            MouseEventKind::ScrollDown => Click::Act(Action::Scroll(0, 2)),
            MouseEventKind::ScrollLeft => Click::Act(Action::Scroll(-4, 0)),
            MouseEventKind::ScrollRight => Click::Act(Action::Scroll(4, 0)),
            MouseEventKind::Down(MouseButton::Left) => {
                // What was drawn may be out of date after this click, so it serves only once.
                let clicks = std::mem::take(&mut self.clicks);
                let Some((_, click)) =
                    clicks.into_iter().rfind(|(target, _)| target.contains((column, row).into()))
                else {
                    return;
                };
                self.notices.clear();
                click
            }
            _ => return,
        };
        match (click, self.tab) {
            (Click::Act(action), _) => self.act(action),
            (Click::Step(position), Tab::Tutor) => {
                self.practice.iter_mut().for_each(|practice| practice.go_to(position.clone()))
            }
            (Click::Step(position), Tab::System) => {
                self.workbench.iter_mut().for_each(|bench| bench.go_to(position.clone()))
            }
            (Click::Step(position), _) => {
                self.study.iter_mut().for_each(|study| study.go_to(position.clone()))
            }
        }
    }
}
