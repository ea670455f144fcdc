//! A frame as rows of styled text, for the page to lay out.

use ratatui::buffer::Cell;
use ratatui::style::{Color, Modifier};
use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use crate::app::{DrawnScreen, Surroundings, Tool};
use crate::output::arm_weights;

#[derive(Default, Serialize)]
pub struct PaintedScreen {
    height: usize,
    /// Those that have changed, by number.
    pub rows: Vec<(usize, Vec<StyledRun>)>,
    caret: Option<[u16; 2]>,
    paper: String,
    ink: String,
    /// Each as column, row, width and height.
    targets: Vec<[u16; 4]>,
    keys: Vec<(Vec<&'static str>, &'static str)>,
    atoms: Vec<String>,
    pub tools: Vec<Tool>,
}

/// Cells that can be set as one piece.
#[derive(Clone, PartialEq, Serialize)]
pub struct StyledRun {
    pub text: String,
    cells: usize,
    css: String,
    shape: Shape,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Shape {
    /// What any fixed-width font has.
    Text,
    /// One sign, which may come from a font of another width.
    Sign,
    /// Box drawing. The page paints it, since that of a font does not reach the next row.
    Lines([usize; 4], Finish),
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Finish {
    Solid,
    Dashed,
    Double,
    Round,
}

/// Signs that are drawn like those of the second list, with another finish.
const FINISHES: [(Finish, &str, &str); 3] = [
    (Finish::Dashed, "╌╎", "─│"),
    (Finish::Double, "═║╔╗╚╝", "─│┌┐└┘"),
    (Finish::Round, "╭╮╰╯", "┌┐└┘"),
];

#[derive(Default)]
pub struct Painter {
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

fn runs(row: &[Cell]) -> Vec<StyledRun> {
    let mut runs: Vec<StyledRun> = Vec::new();
    let mut last_style = None;
    let mut column = 0;
    while let Some(cell) = row.get(column) {
        let text = cell.symbol();
        let cells = text.width().max(1);
        let shape = shape_of(text);
        let is_same_style = last_style.replace(cell.style()) == Some(cell.style());
        let can_go_on = matches!(shape, Shape::Text | Shape::Lines([0, 0, 1, 1] | [0, 0, 2, 2], _));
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

fn shape_of(text: &str) -> Shape {
    let Ok(sign) = text.parse::<char>() else { return Shape::Sign };
    if sign <= 'ÿ' {
        return Shape::Text;
    }
    let finished = FINISHES.into_iter().find_map(|(finish, signs, plain)| {
        Some((finish, plain.chars().nth(signs.chars().position(|known| known == sign)?)?))
    });
    let (finish, plain) = finished.unwrap_or((Finish::Solid, sign));
    arm_weights(plain).map_or(Shape::Sign, |arms| Shape::Lines(arms, finish))
}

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

/// A terminal's sixteen colours are the page's variables, which follow dark mode.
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
