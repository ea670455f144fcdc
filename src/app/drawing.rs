//! Draws a whole frame: the header, the tabs, the current screen, notices and the footer.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect, Size};
use ratatui::style::Style;

use super::action::{Action, Click};
use super::context::AppContext;
use super::host_kind::Tool;
use super::keys::{Binding, Scope, active};
use super::opening::Settings;
use super::screens::{Screens, TABS};
use super::sharing;
use super::theme::Theme;
use super::widget::{Canvas, inset, split_bottom, split_top};
use crate::output::{Line, Notation, Tone};
use crate::syntax::Charset;

/// What a host shows.
pub struct DrawnScreen {
    pub cells: Buffer,
    pub caret: Option<Position>,
}

/// What a host with buttons of its own shows around a frame.
pub struct Surroundings {
    /// That of plain text.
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
        scopes: &[Scope],
        clicks: &[(Rect, Click)],
    ) -> Self {
        let names =
            |binding: &Binding| binding.distinct_keys().into_iter().map(|(name, _)| name).collect();
        let atoms = screens.front().and_then(|screen| screen.problem()).map(|problem| {
            problem.atoms().map(|atom| problem.formulas().text(atom, Charset::Unicode)).collect()
        });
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
            atoms: atoms.unwrap_or_default(),
            tools: sharing::tools(screens),
        }
    }
}

pub struct DrawSettings<'a> {
    pub size: Size,
    pub theme: &'a Theme,
    pub scopes: &'a [Scope],
    pub is_playing: bool,
}

/// Also returns what can be clicked. It changes nothing but how far panes are scrolled.
pub fn draw(
    screens: &mut Screens,
    context: &mut AppContext,
    view: DrawSettings,
) -> (DrawnScreen, Vec<(Rect, Click)>) {
    let area = Rect::from((Position::ORIGIN, view.size));
    let mut cells = Buffer::empty(area);
    let Settings { charset, host, .. } = context.settings;
    let mut canvas = Canvas {
        buffer: &mut cells,
        theme: view.theme,
        charset,
        host,
        clicks: Vec::new(),
        caret: None,
    };
    canvas.clear(area);
    if area.width < 40 || area.height < 14 {
        canvas.paragraph(
            area,
            &Line::text("The window is too small: germane needs 40 columns and 14 rows."),
        );
    } else {
        let [header, rest] = split_top(area, 2);
        let [body, footer] = split_bottom(rest, 1);
        draw_header(&mut canvas, inset(header, 1, 0), screens);
        draw_body(&mut canvas, body, screens, context);
        draw_footer(&mut canvas, inset(footer, 1, 0), &active(view.scopes));
    }
    if view.is_playing {
        canvas.put_right(
            inset(area, 1, 0),
            1,
            &Line::new("▶ playing; any key pauses", Tone::Unsure),
        );
    }
    let Canvas { clicks, caret, .. } = canvas;
    (DrawnScreen { cells, caret }, clicks)
}

fn draw_body(canvas: &mut Canvas, area: Rect, screens: &mut Screens, context: &mut AppContext) {
    let width = usize::from(area.width) - 2;
    let notices: Vec<_> =
        context.notices.iter().flat_map(|notice| canvas.wrap(notice, width)).collect();
    let [shrunk, below] = split_bottom(area, notices.len().min(4));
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

fn draw_tabs(canvas: &mut Canvas, area: Rect, screens: &mut Screens) {
    let mut column = 0;
    for ((tab, name), key) in TABS.into_iter().zip(1..) {
        if screens.lack(tab).is_some() {
            continue;
        }
        let line = if tab == screens.tab {
            Line::new(format!(" {key} {name} "), Tone::Cursor)
        } else if area.width < 70 {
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

/// As many hints as fit, and at the right always the ways to a hint, to help and out.
fn draw_footer(canvas: &mut Canvas, area: Rect, bindings: &[&Binding]) {
    let hint = |binding: &Binding, word: &str| {
        Line::new(binding.label, Tone::Key).and(format!(" {word}  "), Tone::Text)
    };
    let fixed = [(Action::Hint, "hint"), (Action::Help, "help"), (Action::Quit, "quit")]
        .into_iter()
        .filter_map(|(action, word)| {
            bindings
                .iter()
                .find(|binding| binding.keys[0].1 == action)
                .map(|&binding| (binding, hint(binding, word)))
        });
    let fixed: Vec<_> = fixed.collect();
    let mut room = (usize::from(area.width) + 2)
        .saturating_sub(fixed.iter().map(|(_, line)| line.width()).sum());
    let hinted = bindings
        .iter()
        .filter(|binding| !binding.hint.is_empty() && binding.keys[0].1 != Action::Hint)
        .map(|&binding| (binding, hint(binding, binding.hint)));
    let fitting = hinted.take_while(|(_, line)| {
        room.checked_sub(canvas.width(line)).map(|left| room = left).is_some()
    });
    let mut column = 0;
    for (binding, line) in fitting.collect::<Vec<_>>().into_iter().chain(fixed) {
        let line = line.fit(canvas.charset);
        let target = canvas.put(area, column, 0, &line.slice(0, line.width() - 2));
        let keys = binding.distinct_keys();
        // Of a pair of keys, such as ←→, the first has its own sign, and the rest of the hint is the forward one's.
        let signs: Vec<_> = binding.label.chars().collect();
        canvas
            .on_click(target, Click::Act(keys[usize::from(keys.len() == 2 && signs.len() == 2)].1));
        if let ([(_, first), (_, second)], [_, _] | [_, ' ', _]) = (&keys[..], &signs[..]) {
            let sign = |offset: usize| Rect { x: target.x + offset as u16, width: 1, ..target };
            canvas.on_click(sign(0), Click::Act(*first));
            canvas.on_click(sign(signs.len() - 1), Click::Act(*second));
        }
        column += line.width();
    }
}
