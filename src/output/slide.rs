//! How much a beamer slide holds, if nothing on it is to be smaller than 8 points.
//!
//! Sizes are in points, as they are when the content is set in 10-point type. Since the content may
//! then shrink by a fifth, a slide counts as larger than it is on paper.

use super::{Diagram, Format};

/// The width of a diagram's column, in tenths of a point. A diagram has 9-point labels, and so may
/// shrink less than text. To allow for that, its columns and rows count as larger here than they
/// are drawn.
const DIAGRAM_COLUMN_TENTHS: usize = 63;
/// The height of a diagram's row, in eighths of a point.
const DIAGRAM_ROW_EIGHTHS: usize = 117;
/// The width of a column of text, in tenths of a point.
const TEXT_COLUMN_TENTHS: usize = 57;

/// The room on one slide, in points.
#[derive(Clone, Copy)]
pub struct Slide {
    pub width: usize,
    pub height: usize,
}

impl Slide {
    /// The slide of a format, or `None` if the format has no slides. A whole deck is 16:9, while a
    /// fragment has to fit beamer's usual 4:3 as well.
    pub fn of(format: Format) -> Option<Self> {
        match format {
            Format::Beamer => Some(Self { width: 530, height: 258 }),
            Format::BeamerFragment => Some(Self { width: 415, height: 258 }),
            _ => None,
        }
    }

    /// The width and the height that a diagram takes on a slide.
    pub fn size_of(diagram: &Diagram) -> [usize; 2] {
        [diagram.columns * DIAGRAM_COLUMN_TENTHS / 10, diagram.rows * DIAGRAM_ROW_EIGHTHS / 8]
    }

    pub fn holds(self, [width, height]: [usize; 2]) -> bool {
        width <= self.width && height <= self.height
    }

    /// How many columns of a diagram fit across the slide.
    pub fn drawing_columns(self) -> usize {
        self.width * 10 / DIAGRAM_COLUMN_TENTHS
    }

    /// How many columns of text fit across the slide.
    pub fn text_columns(self) -> usize {
        self.width * 10 / TEXT_COLUMN_TENTHS
    }
}
