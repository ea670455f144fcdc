//! Notices an input that spells the arrow in two ways. Other programs write a rule as
//! `p -> q ==> ~q -> ~p`, where the long arrow means what `|=` does here. germane reads both as →,
//! so this input gets a note that suggests `p -> q |= ~q -> ~p`. An arrow is suggested as the `|=`
//! only if its spelling is used once, outside all brackets, and the input has no turnstile.

use super::Note;
use super::grammar::Rule;
use super::plain::Token;

/// No note quotes a longer input.
const LONGEST_QUOTED: usize = 200;

/// The arrows of one input, as its tokens go by.
#[derive(Default)]
pub(super) struct Arrows<'a> {
    /// The first two spellings, in the order of their first use.
    spellings: Vec<Spelling<'a>>,
    open_brackets: usize,
    has_turnstile: bool,
}

struct Spelling<'a> {
    text: &'a str,
    /// The byte at which the arrow starts, if this spelling is used just once and outside all
    /// brackets.
    only_place: Option<usize>,
}

impl<'a> Arrows<'a> {
    pub fn observe(&mut self, (rule, start, text): Token<'a>) {
        match rule {
            Rule::opening => self.open_brackets += text.matches(['(', '[', '{']).count(),
            Rule::closing => {
                self.open_brackets =
                    self.open_brackets.saturating_sub(text.matches([')', ']', '}']).count());
            }
            Rule::turnstile | Rule::models => self.has_turnstile = true,
            Rule::implies => {
                if let Some(known) = self.spellings.iter_mut().find(|known| known.text == text) {
                    known.only_place = None;
                } else if self.spellings.len() < 2 {
                    let only_place = (self.open_brackets == 0).then_some(start);
                    self.spellings.push(Spelling { text, only_place });
                }
            }
            _ => {}
        }
    }

    /// Returns the note on the input, or `None` unless it spells the arrow in two ways.
    pub fn note(&self, input: &str) -> Option<Note> {
        let [one, other] = &self.spellings[..] else { return None };
        let mut as_rule = None;
        // A double arrow is the likelier sign for a rule, and failing that the longer one.
        let candidates = [one, other].into_iter().filter(|spelling| spelling.only_place.is_some());
        let likeliest =
            candidates.max_by_key(|spelling| (is_double(spelling.text), spelling.text.len()));
        if let Some(&Spelling { text, only_place: Some(start) }) = likeliest
            && !self.has_turnstile
            && input.len() <= LONGEST_QUOTED
        {
            as_rule = Some(format!(
                "{} |= {}",
                input[..start].trim(),
                input[start + text.len()..].trim()
            ));
        }
        Some(Note::MixedArrows { spellings: [one.text.into(), other.text.into()], as_rule })
    }
}

fn is_double(arrow: &str) -> bool {
    ["=>", "==>", "⇒", "⟹", "\\Rightarrow", "\\Longrightarrow", "\\implies"].contains(&arrow)
}
