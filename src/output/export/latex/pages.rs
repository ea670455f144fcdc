//! Puts boxes on the pages of a whole document, or into a fragment for someone else's.
//!
//! A document cuts each page to the size of what stands on it, so nothing is scaled. A fragment
//! cannot choose its page, so its macros scale each box down until it fits.

/// The preamble of a whole document.
const DOCUMENT: &str = include_str!("document.tex");
/// The macros of a fragment. They take no arguments, since beamer forbids `#` in a frame.
const FRAGMENT: &str = include_str!("fragment.tex");
/// The code that scales all of a fragment together, if it stands in a beamer frame.
const FRAME: &str = include_str!("frame.tex");
/// The definition of the sign ⅋.
const PAR: &str = include_str!("par.tex");

const ROWS_PER_PAGE: usize = 90;
/// TeX could not measure more rows than this as one box, and nobody could read them on a slide.
const MOST_ROWS_IN_A_FRAME: usize = 800;

/// One unbreakable box.
pub struct Boxed {
    pub code: String,
    /// About how many rows of text it is high.
    pub rows: usize,
    pub is_heading: bool,
}

impl Boxed {
    /// Whether no page may end after this box. That holds for a heading, unless it is so long that
    /// it might not fit on one page with what follows.
    fn stays_with_next(&self) -> bool {
        self.is_heading && self.rows <= 2
    }
}

/// Fills each page with boxes up to `ROWS_PER_PAGE`. A taller box gets a page of its own.
pub fn document(boxes: &[Boxed]) -> String {
    let mut pages: Vec<Vec<String>> = Vec::new();
    let mut used = 0;
    for group in boxes.split_inclusive(|boxed| !boxed.stays_with_next()) {
        let codes = group.iter().map(|boxed| format!("\\hbox{{%\n{}}}\n", boxed.code));
        match pages.last_mut() {
            Some(page) if used + rows(group) <= ROWS_PER_PAGE => page.extend(codes),
            _ => {
                pages.push(codes.collect());
                used = 0;
            }
        }
        used += rows(group);
    }
    let mut code = format!("{DOCUMENT}{}\\begin{{document}}\n", signs(boxes));
    for page in pages {
        code += &format!("\\fitpage{{%\n{}}}\n", page.join("\\vskip 2ex\n"));
    }
    code + "\\end{document}\n"
}

pub fn fragment(boxes: &[Boxed]) -> String {
    let mut parts = Vec::new();
    for (place, boxed) in boxes.iter().enumerate() {
        // Of several headings in a row only the last is tied to what follows, since a slide has no
        // room for two headings and a tall picture.
        let is_last_heading = boxes.get(place + 1).is_none_or(|next| !next.is_heading);
        let stay = if boxed.stays_with_next() && is_last_heading { "\\nopagebreak" } else { "" };
        parts.push(format!("\\def\\germanepart{{%\n{}}}\\germanefit{stay}\n", boxed.code));
    }
    let mut body = parts.join("\\medskip\n");
    if rows(boxes) <= MOST_ROWS_IN_A_FRAME {
        body = format!("\\def\\germaneparts{{%\n{body}}}\n{FRAME}");
    }
    format!(
        "% Needs \\usepackage{{amssymb,bussproofs}}\n\\par\\begingroup\n\
         {FRAGMENT}{}{body}\\endgroup\n",
        signs(boxes)
    )
}

/// The rows that the boxes take, with one for the gap below each.
fn rows(boxes: &[Boxed]) -> usize {
    boxes.iter().map(|boxed| boxed.rows + 1).sum()
}

/// The definitions of the signs that the boxes use and that no loaded package has.
fn signs(boxes: &[Boxed]) -> &'static str {
    let mut needed = boxes.iter().map(|boxed| signs_of(&boxed.code));
    needed.find(|definitions| !definitions.is_empty()).unwrap_or("")
}

/// Like `signs`, for one piece of code.
pub fn signs_of(code: &str) -> &'static str {
    if code.contains("\\parr") { PAR } else { "" }
}
