//! Errors that point at a place in the user's text.
//!
//! ```text
//! column 6: a formula is missing between -> and &
//!   a -> & b
//!        ^
//! ```

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use unicode_width::UnicodeWidthStr;

/// Text that could not be read: where, and what is wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    message: String,
    /// The bytes at fault.
    span: Range<usize>,
    column: usize,
    /// The input before the fault, at it and after it, each cut short and made printable.
    excerpt: [String; 3],
}

impl SyntaxError {
    /// How many characters of the input are quoted on each side of the fault.
    const CONTEXT: usize = 34;

    /// `span` has to lie on the boundaries of characters of `text`.
    pub(crate) fn new(text: &str, span: Range<usize>, message: impl Into<String>) -> Self {
        let before = &text[..span.start];
        let fault = &text[span.clone()];
        let after = &text[span.end..];
        let column = before.chars().count() + 1;
        let skipped = (column - 1).saturating_sub(Self::CONTEXT);
        let tail: String = before.chars().skip(skipped).collect();
        let head = |part: &str| match part.char_indices().nth(Self::CONTEXT) {
            Some((end, _)) => format!("{}...", &part[..end]),
            None => part.to_owned(),
        };
        let before = if skipped > 0 { format!("...{tail}") } else { tail };
        let excerpt = [before, head(fault), head(after)].map(|part| printable(&part).into_owned());
        Self { message: printable(&message.into()).into_owned(), span, column, excerpt }
    }

    /// What is wrong, without the place.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The bytes of the input at fault. The range is empty where something is missing.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The first character at fault, counted from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    /// The same error, for text that stood after `prefix` on its line.
    pub(crate) fn after(mut self, prefix: &str) -> Self {
        self.column += prefix.chars().count();
        self.span = self.span.start + prefix.len()..self.span.end + prefix.len();
        self
    }

    /// The same error, with a sentence more.
    pub(crate) fn with_advice(mut self, advice: &str) -> Self {
        self.message = format!("{}. {advice}", self.message);
        self
    }

    /// Two indented lines: the input around the fault, and carets under it.
    pub(crate) fn pointer(&self) -> String {
        let [before, fault, after] = &self.excerpt;
        let carets = "^".repeat(fault.width().max(1));
        format!("  {before}{fault}{after}\n  {}{carets}", " ".repeat(before.width()))
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "column {}: {}", self.column, self.message)
    }
}

impl std::error::Error for SyntaxError {}

/// The text on one line, with every character that a terminal would obey replaced by one that it
/// shows.
pub fn printable(text: &str) -> Cow<'_, str> {
    // U+2028 and U+2029 end a line. U+202A to U+202E and U+2066 to U+2069 change the direction of
    // writing.
    let is_obeyed =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    if !text.contains(is_obeyed) {
        return text.into();
    }
    let shown = |c| match c {
        '\t' | '\n' | '\r' => ' ',
        _ if is_obeyed(c) => '?',
        _ => c,
    };
    text.chars().map(shown).collect()
}
