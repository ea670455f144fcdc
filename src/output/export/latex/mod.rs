//! Writes a page as LaTeX: a whole document, a fragment to paste, or beamer slides.
//!
//! `setter` turns each block into boxes that cannot be broken, with `figures` and `machine` for the
//! pictures. `pages` then puts the boxes into a document or a fragment, and `deck` onto slides. No
//! TeX runs here, so `measure` estimates how large things will be. The `.tex` files hold the macros
//! that are copied into the exports.

mod deck;
mod figures;
mod machine;
mod measure;
mod pages;
mod setter;

pub use measure::tree_points;
use pages::Boxed;
use setter::Setter;

use crate::output::export::tex_escape::Escaper;
use crate::output::{Block, Format, Refused, Slide};

/// Writes the blocks in one of the four LaTeX formats. The first block is the headline.
pub fn latex(blocks: &[Block], format: Format, escaper: Escaper) -> Result<String, Refused> {
    if let Some(slide) = Slide::of(format) {
        return deck::deck(blocks, format, slide, escaper);
    }
    let is_document = format == Format::Latex;
    let setter = if is_document {
        Setter {
            escaper,
            paragraph_columns: 80,
            cell_points: 2_000,
            table_rows: 60,
            uncovers: false,
        }
    } else {
        // A fragment is as wide as a slide and as high as an article's page, so that little has to
        // shrink.
        Setter { escaper, paragraph_columns: 60, cell_points: 700, table_rows: 40, uncovers: false }
    };
    let mut boxes = Vec::new();
    for block in blocks {
        for boxed in setter.boxes(block)? {
            boxes.push(Boxed { is_heading: matches!(block, Block::Heading(_)), ..boxed });
        }
    }
    Ok(if is_document { pages::document(&boxes) } else { pages::fragment(&boxes) })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::output::{Line, Tone};

    /// No input makes every sign appear, so this cannot be with the other tests that need TeX.
    #[test]
    #[ignore = "needs TeX"]
    fn every_sign_compiles_in_mathematics_and_in_prose() {
        let signs = "a ∧ b ∨ ⊤ ⅋ c ≤ n² ≥ x₁₀ ⋆ y ≠ ω ↦ Σ ✓ ✗ ● ○ ■ □ × · − ‡ ─▶";
        let mut lines = [Tone::Formula, Tone::Marked, Tone::Text, Tone::Heading]
            .map(|tone| Line::new(signs, tone))
            .to_vec();
        lines.push(Line::text("(\"designated\", *) and “designated”"));
        let blocks = [Block::Lines(lines)];
        let fragment = latex(&blocks, Format::LatexFragment, Escaper { constants: false }).unwrap();
        let packages = "\\usepackage{amssymb,bussproofs}\\begin{document}";
        let documents = [
            latex(&blocks, Format::Latex, Escaper { constants: false }).unwrap(),
            format!("\\documentclass{{article}}{packages}{fragment}\\end{{document}}"),
            format!(
                "\\documentclass{{beamer}}{packages}\
                 \\begin{{frame}}{fragment}\\end{{frame}}\\end{{document}}"
            ),
        ];
        for document in documents {
            assert!(!document.contains("U+"), "{document}");
            let folder = tempfile::tempdir().unwrap();
            std::fs::write(folder.path().join("signs.tex"), &document).unwrap();
            let mut pdflatex = std::process::Command::new("pdflatex");
            let run = pdflatex
                .args(["-interaction=nonstopmode", "signs.tex"])
                .current_dir(&folder)
                .output();
            let log = std::fs::read(folder.path().join("signs.log")).unwrap();
            let log = String::from_utf8_lossy(&log);
            assert!(run.unwrap().status.success() && !log.contains("Missing character"), "{log}");
        }
    }
}
