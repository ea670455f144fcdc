//! Turns the tokens of `grammar/sequent.pest` into formulas.
//!
//! What some signs mean depends on the rest of the input. `p ⊃ q` alone is `p → q`, but in an input
//! that also has → or `⊨` it is the *material* conditional `¬p ∨ q`. `A ↔ B` joins its two
//! directions by ∧ if the input has ∧ or ∨, and otherwise by ∘. So the reader first looks over all
//! the tokens to settle those. Then it hands them one by one to `precedence.rs`, and collects notes
//! on the way.

use std::borrow::Cow;
use std::ops::Range;

use pest::Parser;
use pest::iterators::Pairs;

use super::arrows::Arrows;
use super::grammar::{Grammar, MAX_BYTES, Rule};
use super::name::atom_name;
use super::plain::{self, Token};
use super::precedence::{Habits, Operator, PrecedenceBuilder};
use super::{
    Equivalence, Formula, FormulaId, Formulas, Note, Sequent, SyntaxError, Turnstile, diagnose,
    may_have_equivalence,
};

/// Reads one text. A caller may set fields before it reads, and looks at others afterwards.
pub(super) struct SequentReader<'a> {
    pub text: &'a str,
    pub formulas: &'a mut Formulas,
    /// Remarks for the user on how doubtful signs were read.
    pub notes: Vec<Note>,
    /// How `↔` is read. Unless the caller has set it, the text decides.
    pub equivalence: Option<Equivalence>,
    /// Whether `A ⊃ B` is `¬A ∨ B`. Unless the caller has set it, the text decides.
    pub is_material: Option<bool>,
    /// The turnstile that was read: `Fusing` for `⊢` or for none, and `Preserving` for `⊨`.
    pub turnstile: Turnstile,
    /// The place and the name of the first `f` or `+`. The logics below R lack these signs. They
    /// have to be caught here, since `A → f` is stored just as `¬A` is, and `A + B`, the *fission*,
    /// just as `¬A → B`.
    pub sign_of_r: Option<(Range<usize>, &'static str)>,
    /// Whether `a -> b -> c` is `(a -> b) -> c`, as it is in Anderson and Belnap's book.
    pub arrows_group_left: bool,
    /// Whether a letter in a mathematical font, such as `𝑝`, is the plain letter.
    pub folds_letters: bool,
    /// What the text has shown of how its writer uses brackets.
    pub habits: Habits,
}

impl<'a> SequentReader<'a> {
    /// A reader for what a user has typed.
    pub fn typed(text: &'a str, formulas: &'a mut Formulas) -> Self {
        let notes = Vec::new();
        let habits = Habits::default();
        Self {
            text,
            formulas,
            notes,
            equivalence: None,
            is_material: None,
            turnstile: Turnstile::Fusing,
            sign_of_r: None,
            arrows_group_left: false,
            folds_letters: true,
            habits,
        }
    }

    /// Reads the text as a sequent in infix notation, within these limits.
    pub fn sequent(
        &mut self,
        max_brackets: usize,
        max_connectives: usize,
    ) -> Result<Sequent, SyntaxError> {
        let unwrapped = without_style(self.text);
        let text = &*without_delimiters(&unwrapped);
        diagnose::check_depth(text, max_brackets)?;
        // The parser keeps every token, so an input that may pass the limit is first measured token
        // by token.
        if text.len() > max_connectives
            && text.chars().filter(|&sign| may_be_connective(sign)).count() > max_connectives
        {
            diagnose::scan(text, max_connectives)?;
        }
        // Plain ASCII can be split into tokens without the grammar, which is faster.
        if let Some(tokens) = plain::tokens(text) {
            return self.build(text, tokens.into_iter());
        }
        let input = Grammar::parse(Rule::input, text).map_err(|_| diagnose::explain(text))?;
        self.settle_readings(text, &input);
        let tokens =
            input.flatten().map(|token| (token.as_rule(), token.as_span().start(), token.as_str()));
        self.build(text, tokens)
    }

    /// Decides what `⊃`, `↔` and bare arrows mean in this text, where the caller has not.
    fn settle_readings(&mut self, text: &str, input: &Pairs<Rule>) {
        // A pass over the tokens is slow, so each is made only if the text may have the sign.
        let has =
            |rules: &[Rule]| input.clone().flatten().any(|token| rules.contains(&token.as_rule()));
        // The *horseshoe* `⊃` is material if the text also has → or `⊨`, which is `Rule::models`.
        let mut has_material = false;
        if text.contains('⊃') || text.contains("\\supset") {
            has_material =
                *self.is_material.get_or_insert_with(|| has(&[Rule::implies, Rule::models]));
        }
        if self.equivalence.is_none() && may_have_equivalence(text) {
            // The material conditional hides a ∨, and ⊨ hides a ∧.
            let has_lattice = has_material || has(&[Rule::and, Rule::or, Rule::models]);
            self.equivalence = Some(Equivalence::usual(has_lattice));
        }
        // A dot, as in `A ->. B`, is Anderson and Belnap's notation, in which arrows group to the
        // left.
        if text.contains('.') && has(&[Rule::dot]) {
            self.arrows_group_left = true;
        }
    }

    /// Builds the formulas between the commas and the turnstile, and makes a sequent of them.
    fn build<'t>(
        &mut self,
        text: &str,
        tokens: impl Iterator<Item = Token<'t>>,
    ) -> Result<Sequent, SyntaxError> {
        let mut builder = PrecedenceBuilder::new(text, self.arrows_group_left, self.reading());
        // These are the formulas that a separator has ended so far.
        let mut finished = Vec::new();
        let mut has_turnstile = false;
        // This says whether any token has been read, since a turnstile may come first, as in
        // `|- a`.
        let mut started = false;
        // This watches how arrows are spelled, for a note if the input mixes two spellings.
        let mut arrows = Arrows::default();
        // A token is its rule in the grammar, the byte at which it starts, and its text.
        for (rule, start, typed) in tokens {
            arrows.observe((rule, start, typed));
            self.take_note(rule, typed);
            // The first `f` or `+` is recorded, so that a logic below R can refuse it.
            let is_f = rule == Rule::falsity || (typed == "f" && self.formulas.has_constants());
            if is_f || rule == Rule::fission {
                self.sign_of_r.get_or_insert((
                    start..start + typed.len(),
                    if is_f { "f" } else { "fission" },
                ));
            }
            if rule == Rule::models {
                self.turnstile = Turnstile::Preserving;
            }
            // The builder puts one formula together, and a separator takes that out of it.
            match rule {
                // This token is the whole input, and its parts follow.
                Rule::input => continue,
                Rule::atom | Rule::bare_atom => {
                    builder.operand(self.atom(typed, start)?, self.formulas)
                }
                Rule::truth => builder.operand(self.formulas.intern(Formula::Truth), self.formulas),
                Rule::falsity => {
                    builder.operand(self.formulas.intern(Formula::Falsity), self.formulas)
                }
                Rule::top => builder.operand(self.formulas.intern(Formula::Top), self.formulas),
                Rule::zero => builder.operand(self.formulas.intern(Formula::Zero), self.formulas),
                Rule::horseshoe if self.is_material == Some(true) => {
                    builder.infix(Operator::Material, start, self.formulas)?
                }
                Rule::implies | Rule::horseshoe => {
                    builder.infix(Operator::Implies, start, self.formulas)?
                }
                Rule::fusion => builder.infix(Operator::Fusion, start, self.formulas)?,
                Rule::and => builder.infix(Operator::And, start, self.formulas)?,
                Rule::or => builder.infix(Operator::Or, start, self.formulas)?,
                Rule::fission => builder.infix(Operator::Fission, start, self.formulas)?,
                Rule::iff => builder.infix(Operator::Iff, start, self.formulas)?,
                Rule::not => builder.prefix(Operator::Not),
                Rule::bang => builder.prefix(Operator::Bang),
                Rule::dot => builder.prefix(Operator::Dot),
                Rule::opening => builder.open(typed, start),
                Rule::closing => builder.close(typed, start, self.formulas)?,
                Rule::turnstile | Rule::models if !started => has_turnstile = true,
                // What is left is a comma, a turnstile after premises, or the end of the input.
                separator => {
                    has_turnstile |= matches!(separator, Rule::turnstile | Rule::models);
                    finished.push(builder.finish(start..start + typed.len(), self.formulas)?);
                }
            }
            started = true;
        }
        self.habits = builder.habits;
        self.notes.extend(arrows.note(text));
        // The last formula is the goal. Any before it are hypotheses, and call for a turnstile.
        match finished.pop() {
            Some(goal) if has_turnstile || finished.is_empty() => {
                Ok(Sequent { hypotheses: finished, goal })
            }
            _ => {
                let end = text.trim_end().len();
                Err(SyntaxError::new(
                    text,
                    end..end,
                    "a list of hypotheses needs |- or |=, and then a conclusion",
                ))
            }
        }
    }

    /// How `↔` is read in this text.
    fn reading(&self) -> Equivalence {
        self.equivalence.unwrap_or(Equivalence::Fusion)
    }

    /// Whether a `↔` has been read.
    pub fn has_equivalence(&self) -> bool {
        self.notes.contains(&Note::Equivalence(self.reading()))
    }

    /// Adds the note that a token calls for, if any.
    fn take_note(&mut self, rule: Rule, typed: &str) {
        let note = match (rule, typed) {
            (Rule::horseshoe, _) if self.is_material == Some(true) => Note::Material,
            (Rule::horseshoe, _) => Note::Horseshoe,
            (Rule::falsity, "⊥" | "_|_" | "bot" | "\\bot") => Note::Bottom,
            (Rule::bang, _) => Note::Bang,
            (Rule::iff, _) => Note::Equivalence(self.reading()),
            (Rule::fission, "+") => Note::Fission,
            (Rule::dot, _) => Note::Dots,
            _ => return,
        };
        note.add_to(&mut self.notes);
    }

    /// An atom, or the constant that its letter stands for.
    pub fn atom(&mut self, typed: &str, start: usize) -> Result<FormulaId, SyntaxError> {
        /// The combining bar that is set over the letter before it. Each one negates the atom.
        const OVERBAR: char = '\u{305}';
        if self.folds_letters && typed.ends_with(OVERBAR) {
            Note::Overbar.add_to(&mut self.notes);
            let bare = typed.trim_end_matches(OVERBAR);
            let mut formula = self.atom(&bare.replace(OVERBAR, ""), start)?;
            for _ in typed[bare.len()..].chars() {
                formula = self.formulas.negate(formula);
            }
            return Ok(formula);
        }
        if let Some(sign) = typed.chars().next()
            && self.folds_letters
            && diagnose::is_raised_or_lowered(sign)
        {
            return Err(SyntaxError::new(
                self.text,
                start..start + sign.len_utf8(),
                diagnose::SUBSCRIPT,
            ));
        }
        let name = atom_name(typed, self.folds_letters);
        let name =
            name.ok_or_else(|| diagnose::unknown_command(self.text, start..start + typed.len()))?;
        let (note, constant) = match &*name {
            "t" if self.formulas.has_constants() => (Note::Truth, Formula::Truth),
            "f" if self.formulas.has_constants() => (Note::Falsity, Formula::Falsity),
            _ => return Ok(self.formulas.atom(&name)),
        };
        note.add_to(&mut self.notes);
        Ok(self.formulas.intern(constant))
    }

    /// Fails if the sequent passes a limit once each `↔` is written out.
    pub fn check_size(&self, sequent: &Sequent, max_connectives: usize) -> Result<(), SyntaxError> {
        let Some(limit) = excess_size(self.formulas, sequent, max_connectives) else {
            return Ok(());
        };
        let cause = if self.has_equivalence() { "with each <-> written out, " } else { "" };
        Err(SyntaxError::new(self.text, 0..0, format!("{cause}the input {limit}")))
    }
}

/// Which limit a sequent passes when it is written out, if any, in words that follow "the input".
pub fn excess_size(
    formulas: &Formulas,
    sequent: &Sequent,
    max_connectives: usize,
) -> Option<&'static str> {
    let mut size = formulas.size(sequent.goal);
    for &hypothesis in &sequent.hypotheses {
        size = size + formulas.size(hypothesis);
    }
    // Each comma and the turnstile count as connectives.
    if (size.connectives as usize).saturating_add(sequent.hypotheses.len()) > max_connectives {
        Some("has more than the limit of 100,000 connectives")
    } else if size.name_bytes as usize > MAX_BYTES {
        Some("is longer than the limit of 4 MiB")
    } else {
        None
    }
}

/// A quick test, which is true for some character of every spelling of a connective. The letters
/// `o` and `v` spell ∘ and ∨, and an arrow is counted by its first character and not by its `>`.
fn may_be_connective(sign: char) -> bool {
    "ov".contains(sign) || !(sign.is_alphanumeric() || " ()>_'".contains(sign))
}

/// Blanks out pairs of `$`, and of `\(` and `\)`, which text that is copied from a web page may
/// have around each sign, as in `$x$ $\to$ y`.
fn without_delimiters(text: &str) -> Cow<'_, str> {
    let [dollars, openings, closings] = ["$", "\\(", "\\)"].map(|sign| text.matches(sign).count());
    if dollars > 0 && dollars % 2 == 0 {
        text.replace('$', " ").into()
    } else if openings > 0 && openings == closings {
        text.replace("\\(", "  ").replace("\\)", "  ").into()
    } else {
        text.into()
    }
}

/// Blanks out the `{\displaystyle …}` around a formula copied from an encyclopaedia. Blanks keep
/// every other sign in its column.
fn without_style(text: &str) -> Cow<'_, str> {
    let Some((before, after)) = text.split_once('{') else { return text.into() };
    let is_first = before.trim_matches(['$', ' ', '\u{FEFF}']).is_empty();
    let is_styled =
        ["\\displaystyle", "\\textstyle"].iter().any(|style| after.trim_start().starts_with(style));
    if is_first
        && is_styled
        && let Some(close) = closing_brace(after)
    {
        let inside = &after[..close];
        let rest = &after[close + 1..];
        if rest.trim().trim_matches(['$', '.', ',']).is_empty() {
            return format!("{before} {inside} {rest}").into();
        }
    }
    text.into()
}

/// The place of the brace that closes one which was opened just before the text.
fn closing_brace(text: &str) -> Option<usize> {
    let mut depth = 1_usize;
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            b'{' => depth += 1,
            b'}' if depth == 1 => return Some(at),
            b'}' => depth -= 1,
            _ => {}
        }
    }
    None
}
