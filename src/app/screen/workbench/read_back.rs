//! The page of the System tab that shows the deduction tree inside the proof of the system's
//! formula. It completes the paper's lower bound: a system becomes a formula, and a proof becomes a
//! run again.

use ratatui::layout::Rect;

use super::open_system::{Encoded, OpenSystem, stopped};
use crate::app::action::{Action, Request};
use crate::app::context::AppContext;
use crate::app::keys::KeyScope;
use crate::app::screen::page::{Page, PageExport};
use crate::app::widget::Canvas;
use crate::output::system::run_lines;
use crate::output::{Block, Line, Position};
use crate::syntax::Charset;

const TITLE: &str = "The tree inside the proof";

const HOW_TO_ENCODE: &str = "Press E to encode this problem as a formula of R→ and prove that. The tree \
    read back from the proof then appears here.";

pub struct ReadBackPage;

impl ReadBackPage {
    pub const NAME: &'static str = "Read back";
}

impl Page<OpenSystem> for ReadBackPage {
    fn name(&self) -> &'static str {
        Self::NAME
    }

    fn is_listed(&self, open: &OpenSystem) -> bool {
        open.encoded.is_some()
    }

    fn scopes(&self, _: &OpenSystem) -> Vec<KeyScope> {
        vec![KeyScope::Steps]
    }

    fn act(
        &mut self,
        action: Action,
        open: &mut OpenSystem,
        _: &mut AppContext,
    ) -> Option<Request> {
        open.encoded.as_mut()?.run_view.act(action);
        None
    }

    fn go_to(&mut self, position: Position, open: &mut OpenSystem) {
        if let Some(encoded) = &mut open.encoded {
            encoded.run_view.cursor.go_to(position);
        }
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect, open: &mut OpenSystem) {
        let Some(Encoded { encoding, run: search, run_view }) = &mut open.encoded else {
            // The user has gone on to another problem while this page was in front.
            return canvas.message(area, Self::NAME, &Line::text(HOW_TO_ENCODE));
        };
        let message = match search.get() {
            Some(Ok(Some(run))) => {
                let system = encoding.system_read_back(&open.system);
                return run_view.draw_outline(canvas, area, system, run, TITLE);
            }
            Some(Ok(None)) => Line::text("The encoded formula is unprovable, so there is no tree."),
            Some(Err(stop)) => stopped(*stop, canvas.host),
            None => search.progress("Proving"),
        };
        canvas.message(area, Self::NAME, &message);
    }

    fn export(&self, open: &OpenSystem, charset: Charset) -> PageExport {
        let Some(encoded) = &open.encoded else { return PageExport::NotYet };
        let Some(Ok(Some(run))) = encoded.run.get() else { return PageExport::NotYet };
        let lines = run_lines(encoded.encoding.system_read_back(&open.system), run, charset);
        PageExport::Blocks(vec![Block::heading(TITLE), Block::Lines(lines)])
    }
}
