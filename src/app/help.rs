//! The help screen: the keys in force, and the words that the screens use.

use super::keys::{KeyScope, active};
use crate::output::{Line, Tone};
use crate::syntax::Charset;

/// The words and signs that the screens use, each with its meaning.
const GLOSSARY: [(&str, &str); 27] = [
    ("{1,2}", "in a Fitch proof, the hypotheses that a line has used"),
    ("→I, →E", "close a subproof, which must have used its hypothesis; apply an implication"),
    ("matrix", "a truth table with more values; a theorem always takes a designated one, marked *"),
    ("Rxyz", "in a frame: the implications of world x, applied to world y, stay within world z"),
    ("normal", "a world at which every theorem is true"),
    ("x ≤ y", "y knows all that x does: Roxy holds for a normal o"),
    ("heredity", "what is true at x stays true at each y with x ≤ y"),
    ("monotony", "Rxyz stays true with less in x or y, or more in z"),
    ("x*", "the twin of world x: ¬A is true at x if A is false at x*"),
    (
        "R, LR, RM",
        "relevance logic; it without distribution; it with mingle. The others are weaker",
    ),
    (
        "tableau",
        "a search for a frame that refutes; if each branch ends in a clash, ×, there is none",
    ),
    ("postulate", "a condition on R; B has none, and each stronger logic adds some"),
    ("Γ ⊨ A", "A is true at every normal world, if all of Γ are"),
    ("Γ ⊢ A", "a sequent: from the hypotheses Γ, using every one, A follows"),
    ("Γ ⊩ A", "the same, in a focused proof"),
    ("[A]", "the focus: the hypothesis being used, down to its head"),
    ("head", "what is left at the right end of an implication"),
    ("→R, →L", "prove an implication by assuming; use one by splitting"),
    ("C", "contraction: copy a hypothesis"),
    ("weakening", "dropping an unused hypothesis; relevance logic forbids it"),
    ("A ∘ B", "fusion: two hypotheses packed into one"),
    ("!A", "A, with leave to go unused: !D uses it, !W drops it, !P proves it"),
    (
        "R→",
        "relevance logic with implication alone; LR→ and FR→ are \
         its plain and its focused calculus",
    ),
    ("BVASS", "a machine with states and counters, whose runs may branch"),
    ("B_F, B‡", "the paper's machine for a formula F, with expansions and without"),
    ("■ □ ×", "a unit of a counter that stays, that comes, that goes"),
    ("oracle", "the procedure that decides whether a machine has a run"),
];

/// The column at which the explanation of a key or a word starts.
const MEANING_COLUMN: usize = 14;

/// The help for these sections of the key table. Each entry is a lead, such as a key, and a text
/// that wraps beside it.
pub fn help(scopes: &[KeyScope], charset: Charset) -> Vec<(Line, Line)> {
    let blank = || (Line::default(), Line::default());
    let heading = |text| (Line::default(), Line::new(text, Tone::Heading));
    let entry = |term, meaning| {
        let lead = Line::new(format!("  {}", charset.fit_schema(term)), Tone::Key);
        (lead.padded(MEANING_COLUMN), Line::text(charset.fit_schema(meaning)))
    };
    let mut lines = Vec::new();
    for group in active(scopes).chunk_by(|one, other| one.scope == other.scope) {
        lines.extend([blank(), heading(group[0].scope.title())]);
        lines.extend(group.iter().map(|binding| entry(binding.label, binding.help)));
    }
    lines.push(entry(
        "Mouse",
        "click a step, a row, a tab or a key in the footer; click a row again to choose it",
    ));
    lines.extend([blank(), heading("Words and signs")]);
    lines.extend(GLOSSARY.map(|(term, meaning)| entry(term, meaning)));
    // The first heading needs no blank line above it.
    lines.split_off(1)
}
