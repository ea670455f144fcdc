//! Turns a *frame*, which is one drawing of the screen as a grid of cells, into rows of styled
//! text, for `page/grid.js` to lay out.
//!
//! A row is cut into *runs* of cells with one style. A character that a font might draw too wide
//! gets a run of its own, so that it cannot push the rest out of line: `p → q` is the runs `p `,
//! `→` and ` q`. Only the rows that have changed are sent.

use ratatui::buffer::Cell;
use ratatui::style::{Color, Modifier};
use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use crate::app::{DrawnScreen, Surroundings, Tool};
use crate::output::arm_weights;

/// One frame as the page gets it.
#[derive(Default, Serialize)]
pub struct PaintedScreen {
    height: usize,
    /// The rows that have changed, each with its number.
    pub rows: Vec<(usize, Vec<StyledRun>)>,
    /// The column and row of the caret, while there is something to type.
    caret: Option<[u16; 2]>,
    /// The CSS colour of the background.
    paper: String,
    /// The CSS colour of plain text.
    ink: String,
    /// The areas that can be clicked, each as column, row, width and height.
    targets: Vec<[u16; 4]>,
    /// The keys in force: for each row of the key table, the names of its keys and its help.
    keys: Vec<(Vec<&'static str>, &'static str)>,
    /// The atoms to offer on the keypad.
    atoms: Vec<String>,
    /// The buttons to show above the screen.
    pub tools: Vec<Tool>,
}

/// Cells that can be set as one piece.
#[derive(Clone, PartialEq, Serialize)]
pub struct StyledRun {
    pub text: String,
    /// The width in columns.
    cells: usize,
    css: String,
    shape: RunShape,
}

/// How the page has to draw a run.
#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
enum RunShape {
    /// Characters that any fixed-width font has.
    Text,
    /// One sign, which may come from a font of another width.
    Sign,
    /// A box-drawing sign, with the weights of its arms up, down, left and right: 0 for none, 1 for
    /// thin and 2 for heavy. So `┌` is `[0, 1, 0, 1]`. The page paints the lines itself, since a
    /// font's lines do not reach the next row.
    Lines([usize; 4], LineStyle),
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
enum LineStyle {
    Solid,
    Dashed,
    Double,
    Round,
}

/// For each style, its box-drawing signs, and the solid signs that have the same arms.
const STYLED_LINES: [(LineStyle, &str, &str); 3] = [
    (LineStyle::Dashed, "╌╎", "─│"),
    (LineStyle::Double, "═║╔╗╚╝", "─│┌┐└┘"),
    (LineStyle::Round, "╭╮╰╯", "┌┐└┘"),
];

#[derive(Default)]
pub struct Painter {
    /// The rows of the last frame, which the page is showing.
    shown: Vec<Vec<StyledRun>>,
}

impl Painter {
    pub fn paint(&mut self, frame: &DrawnScreen, surroundings: Surroundings) -> PaintedScreen {
        let Surroundings { style, targets, keys, atoms, tools } = surroundings;
        let width = usize::from(frame.cells.area.width).max(1);
        let rows: Vec<_> = frame.cells.content.chunks(width).map(runs).collect();
        let changed =
            rows.iter().enumerate().filter(|&(number, row)| self.shown.get(number) != Some(row));
        let picture = PaintedScreen {
            height: rows.len(),
            rows: changed.map(|(number, row)| (number, row.clone())).collect(),
            caret: frame.caret.map(|caret| [caret.x, caret.y]),
            paper: colour(style.bg.unwrap_or_default(), "var(--device-paper)"),
            ink: colour(style.fg.unwrap_or_default(), "var(--device-ink)"),
            targets: targets
                .iter()
                .map(|target| [target.x, target.y, target.width, target.height])
                .collect(),
            keys,
            atoms,
            tools,
        };
        self.shown = rows;
        picture
    }
}

/// Cuts one row into runs.
fn runs(row: &[Cell]) -> Vec<StyledRun> {
    let mut runs: Vec<StyledRun> = Vec::new();
    let mut last_style = None;
    let mut column = 0;
    while let Some(cell) = row.get(column) {
        let text = cell.symbol();
        let cells = text.width().max(1);
        let shape = shape_of(text);
        let is_same_style = last_style.replace(cell.style()) == Some(cell.style());
        // Of box drawing, only a horizontal line can be painted across several cells.
        let can_go_on =
            matches!(shape, RunShape::Text | RunShape::Lines([0, 0, 1, 1] | [0, 0, 2, 2], _));
        match runs.last_mut() {
            Some(run) if is_same_style && can_go_on && run.shape == shape => {
                run.text += text;
                run.cells += cells;
            }
            _ => runs.push(StyledRun { text: text.into(), cells, css: css(cell), shape }),
        }
        column += cells;
    }
    runs
}

fn shape_of(text: &str) -> RunShape {
    let Ok(sign) = text.parse::<char>() else { return RunShape::Sign };
    // `ÿ` is the last character of Latin-1, all of which a fixed-width font has.
    if sign <= 'ÿ' {
        return RunShape::Text;
    }
    let styled = STYLED_LINES.into_iter().find_map(|(line_style, signs, solid_signs)| {
        let (_, solid) =
            signs.chars().zip(solid_signs.chars()).find(|&(known, _)| known == sign)?;
        Some((line_style, solid))
    });
    let (line_style, plain) = styled.unwrap_or((LineStyle::Solid, sign));
    arm_weights(plain).map_or(RunShape::Sign, |arms| RunShape::Lines(arms, line_style))
}

/// Returns the CSS declarations for a cell's colours and emphasis.
fn css(cell: &Cell) -> String {
    let mut ink = colour(cell.fg, "var(--ink)");
    let mut paper = colour(cell.bg, "var(--paper)");
    if cell.modifier.contains(Modifier::REVERSED) {
        std::mem::swap(&mut ink, &mut paper);
    }
    if cell.modifier.contains(Modifier::DIM) {
        ink = format!("color-mix(in srgb, {ink} 70%, {paper})");
    }
    let mut css = format!("color:{ink};--behind:{paper};");
    for (modifier, rule) in [
        (Modifier::BOLD, "font-weight:bold;"),
        (Modifier::ITALIC, "font-style:italic;"),
        (Modifier::UNDERLINED, "text-decoration:underline;"),
    ] {
        if cell.modifier.contains(modifier) {
            css += rule;
        }
    }
    css
}

/// Returns a colour in CSS, or `usual` for the terminal's default. The sixteen named colours become
/// the page's variables, which follow dark mode.
fn colour(colour: Color, usual: &str) -> String {
    use Color::*;
    const NAMED: [Color; 16] = [
        Black,
        Red,
        Green,
        Yellow,
        Blue,
        Magenta,
        Cyan,
        Gray,
        DarkGray,
        LightRed,
        LightGreen,
        LightYellow,
        LightBlue,
        LightMagenta,
        LightCyan,
        White,
    ];
    // In xterm's palette, 0 to 15 are the named colours. 16 to 231 are a cube, whose three digits
    // in base 6 give red, green and blue, each at 0, 95, 135, 175, 215 or 255. From 232 on come
    // greys, from 8 in steps of 10.
    let level = |step: u8| if step == 0 { 0 } else { 55 + 40 * step };
    let [red, green, blue] = match colour {
        Reset => return usual.into(),
        Indexed(index @ ..16) => return self::colour(NAMED[usize::from(index)], usual),
        Indexed(index @ ..232) => [36, 6, 1].map(|digit| level((index - 16) / digit % 6)),
        Indexed(index) => [8 + 10 * (index - 232); 3],
        Rgb(red, green, blue) => [red, green, blue],
        named => {
            return format!(
                "var(--{})",
                named.to_string().to_lowercase().trim_start_matches("light")
            );
        }
    };
    format!("#{red:02x}{green:02x}{blue:02x}")
}
