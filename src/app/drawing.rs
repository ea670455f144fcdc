//! Draws a whole *frame*, which here is one picture of the window, and no model.
//!
//! From the top, a frame has a row with the sequent and its verdict, a row of tabs, the screen in
//! front, any notices, and the footer. A dialog lies over the screen.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect, Size};
use ratatui::style::Style;

use super::action::{Action, Click};
use super::context::AppContext;
use super::footer::draw_footer;
use super::host_kind::Tool;
use super::keys::{Binding, KeyScope, active};
use super::opening::Settings;
use super::screens::{Screens, TABS};
use super::sharing;
use super::theme::Theme;
use super::widget::{Canvas, inset, split_bottom, split_top};
use crate::output::{Line, Notation, Tone};
use crate::syntax::Charset;

/// The smallest window in which the screens are drawn.
const MIN_COLUMNS: u16 = 40;
const MIN_ROWS: u16 = 14;
const MAX_NOTICE_ROWS: usize = 4;
/// In a narrower header only the current tab has a name, and the others only their numbers.
const COLUMNS_FOR_TAB_NAMES: u16 = 70;

/// One frame, for the host to show.
pub struct DrawnScreen {
    pub cells: Buffer,
    /// Where the text cursor stands, if something is being typed.
    pub caret: Option<Position>,
}

/// What a host with buttons of its own shows around a frame.
pub struct Surroundings {
    /// The theme's style for plain text.
    pub style: Style,
    /// Where a click does something.
    pub targets: Vec<Rect>,
    /// The keys in force, by their names, with what they do.
    pub keys: Vec<(Vec<&'static str>, &'static str)>,
    /// The atoms of the sequent at hand.
    pub atoms: Vec<String>,
    pub tools: Vec<Tool>,
}

impl Surroundings {
    pub(super) fn new(
        screens: &mut Screens,
        theme: &Theme,
        scopes: &[KeyScope],
        clicks: &[(Rect, Click)],
    ) -> Self {
        let names =
            |binding: &Binding| binding.distinct_keys().into_iter().map(|(name, _)| name).collect();
        let mut atoms = Vec::new();
        if let Some(problem) = screens.front().and_then(|screen| screen.problem()) {
            atoms.extend(
                problem.atoms().map(|atom| problem.formulas().text(atom, Charset::Unicode)),
            );
        }
        Self {
            style: theme.style(Tone::Text),
            targets: clicks
                .iter()
                .map(|&(target, _)| target)
                .filter(|target| !target.is_empty())
                .collect(),
            keys: active(scopes)
                .into_iter()
                .map(|binding| (names(binding), binding.help))
                .collect(),
            atoms,
            tools: sharing::tools(screens),
        }
    }
}

/// What drawing needs to know of the application, besides the screens and their context.
pub struct DrawSettings<'a> {
    pub size: Size,
    pub theme: &'a Theme,
    /// The parts of the key table that are in force, for the footer.
    pub scopes: &'a [KeyScope],
    /// Whether the steps of a proof are being played.
    pub is_playing: bool,
}

/// Draws a frame, and returns it with what can be clicked in it. Of the screens it changes only how
/// far panes are scrolled, and layouts that are kept from frame to frame.
pub fn draw(
    screens: &mut Screens,
    context: &mut AppContext,
    settings: DrawSettings,
) -> (DrawnScreen, Vec<(Rect, Click)>) {
    let area = Rect::from((Position::ORIGIN, settings.size));
    let mut cells = Buffer::empty(area);
    let Settings { charset, host, .. } = context.settings;
    let mut canvas = Canvas {
        buffer: &mut cells,
        theme: settings.theme,
        charset,
        host,
        clicks: Vec::new(),
        caret: None,
    };
    canvas.clear(area);
    if area.width < MIN_COLUMNS || area.height < MIN_ROWS {
        canvas.paragraph(
            area,
            &Line::text("The window is too small: germane needs 40 columns and 14 rows."),
        );
    } else {
        // The header's two rows are the sequent and the tabs.
        let [header, rest] = split_top(area, 2);
        let [body, footer] = split_bottom(rest, 1);
        draw_header(&mut canvas, inset(header, 1, 0), screens);
        draw_body(&mut canvas, body, screens, context);
        draw_footer(&mut canvas, inset(footer, 1, 0), &active(settings.scopes));
    }
    // While a proof steps on by itself, a note says so at the right of the row of tabs.
    if settings.is_playing {
        canvas.put_right(
            inset(area, 1, 0),
            1,
            &Line::new("▶ playing; any key pauses", Tone::Unsure),
        );
    }
    let Canvas { clicks, caret, .. } = canvas;
    (DrawnScreen { cells, caret }, clicks)
}

/// Draws the screen in front, the notices at its foot, and the dialog over it. A *notice* is a
/// message that stays until the next key or click.
fn draw_body(canvas: &mut Canvas, area: Rect, screens: &mut Screens, context: &mut AppContext) {
    let width = usize::from(area.width) - 2;
    let notices: Vec<_> =
        context.notices.iter().flat_map(|notice| canvas.wrap(notice, width)).collect();
    let [shrunk, below] = split_bottom(area, notices.len().min(MAX_NOTICE_ROWS));
    if let Some(screen) = screens.front() {
        // The screen makes way for a notice only if it has to, so that it does not jump.
        let header_clicks = canvas.clicks.len();
        screen.draw(canvas, area);
        if !canvas.is_blank(below) {
            canvas.clear(area);
            canvas.clicks.truncate(header_clicks);
            screen.draw(canvas, shrunk);
        }
    }
    canvas.lines(inset(below, 1, 0), &notices);
    if let Some(overlay) = &mut context.overlay {
        overlay.draw(canvas, shrunk);
    }
}

/// Draws the sequent or the title, the status at its right, and the tabs below.
fn draw_header(canvas: &mut Canvas, area: Rect, screens: &mut Screens) {
    let mut title = Line::new("germane", Tone::Heading)
        .and("   relevance logic: A → B holds only if A is used to get B", Tone::Faint);
    let mut status = Line::default();
    if let Some(screen) = screens.front() {
        title = screen.title().unwrap_or(title);
        if let Some(problem) = screen.problem() {
            title = Notation::full(problem, canvas.charset)
                .within(area.width.into())
                .sequent(&[])
                .toned(Tone::Heading);
            status = Line::faint(format!("{}   ", problem.title(canvas.charset)));
        }
        status = status.then(&screen.status());
    }
    let room = usize::from(area.width).saturating_sub(canvas.width(&status) + 2);
    canvas.put(area, 0, 0, &title.clipped(room, canvas.charset));
    canvas.put_right(area, 0, &status);
    if !screens.editing {
        draw_tabs(canvas, area, screens);
    }
}

/// Draws the tabs that have something to show. Each keeps its number when others are left out.
fn draw_tabs(canvas: &mut Canvas, area: Rect, screens: &mut Screens) {
    let mut column = 0;
    for ((tab, name), key) in TABS.into_iter().zip(1..) {
        if screens.why_empty(tab).is_some() {
            continue;
        }
        let line = if tab == screens.tab {
            Line::new(format!(" {key} {name} "), Tone::Cursor)
        } else if area.width < COLUMNS_FOR_TAB_NAMES {
            Line::new(format!(" {key} "), Tone::Key)
        } else {
            Line::new(format!(" {key} "), Tone::Key).and(format!("{name} "), Tone::Text)
        };
        let target = canvas.put(area, column, 1, &line);
        canvas.on_click(target, Click::Act(Action::Show(tab)));
        column += line.width();
    }
    if let Some(warning) = screens.current().and_then(|screen| screen.warning()) {
        canvas.put_right(area, 1, &Line::new(warning, Tone::Unsure));
    }
}
