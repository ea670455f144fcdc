//! Writes self-contained web pages.
//!
//! `blocks` turns blocks into HTML, which is all that a page to read needs. `stepper` builds the
//! page on which a reader steps through a proof. The style sheet and the script are copied into the
//! page.

mod blocks;
mod stepper;

pub use stepper::stepper;

use super::svg::escaped;
use crate::output::{Block, Line, Refused};

const STYLE: &str = include_str!("page.css");
const MOST_BYTES: usize = 8 << 20;

/// Writes a page to read. The first block is its headline.
pub fn page(blocks: &[Block]) -> Result<String, Refused> {
    let (title, rest) = match blocks {
        [Block::Heading(headline), rest @ ..] => (headline.clone(), rest),
        _ => (Line::default(), blocks),
    };
    document(&title, &format!("<main>\n{}</main>\n", blocks::all(rest)))
}

/// Puts a body into a whole document, whose security policy lets it fetch nothing, wherever it is
/// put.
fn document(headline: &Line, body: &str) -> Result<String, Refused> {
    if body.len() > MOST_BYTES {
        return Err(Refused(
            "the page would pass the limit of 8 MiB for HTML; text takes more".into(),
        ));
    }
    let title = escaped(&headline.to_string());
    let headline = blocks::line(headline);
    Ok(format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; \
         style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n\
         <title>{title}</title>\n<style>\n{STYLE}</style>\n</head>\n\
         <body>\n<h1>{headline}</h1>\n{body}</body>\n</html>\n"
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_stays_text() {
        let name = Line::text("</title><script>&amp;");
        let blocks = [
            Block::Heading(name.clone()),
            Block::Lines(vec![name.clone()]),
            Block::Table(vec![vec![name]]),
        ];
        let html = page(&blocks).unwrap();
        assert!(!html.contains("<script>"));
        assert_eq!(html.matches("&lt;/title&gt;&lt;script&gt;&amp;amp;").count(), 4);
    }
}
