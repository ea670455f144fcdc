//! How much a slide holds, if nothing on it is to be smaller than 8 points.

use super::{Diagram, Format};

/// In points of 10-point type, which may shrink by a fifth.
#[derive(Clone, Copy)]
pub struct Slide {
    pub width: usize,
    pub height: usize,
}

impl Slide {
    /// A whole deck is 16:9. A fragment has to fit beamer's usual 4:3 as well.
    pub fn of(format: Format) -> Option<Self> {
        match format {
            Format::Beamer => Some(Self { width: 530, height: 258 }),
            Format::BeamerFragment => Some(Self { width: 415, height: 258 }),
            _ => None,
        }
    }

    /// Its labels have 9 points, so it may shrink less.
    pub fn size_of(diagram: &Diagram) -> [usize; 2] {
        [diagram.columns * 63 / 10, diagram.rows * 117 / 8]
    }

    pub fn holds(self, [width, height]: [usize; 2]) -> bool {
        width <= self.width && height <= self.height
    }
    pub fn drawing_columns(self) -> usize {
        self.width * 10 / 63
    }

    pub fn text_columns(self) -> usize {
        self.width * 10 / 57
    }
}
