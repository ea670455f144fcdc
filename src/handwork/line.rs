//! Reads and prints one line of a Fitch proof.
//!
//! Reading takes two steps. `grammar/fitch.pest` cuts the text into `LineParts`, and then the
//! formula and the name of the rule are read, which gives a `TypedLine`.
//!
//! ```text
//! 3       | |    p -> q    {1,2}     ->E    1, 2
//! number  bars   formula   indices   rule   citations
//!                └───────────── claim ──────────────┘
//! ```
//!
//! Neither step fails. A line that cannot be read is kept as it was typed, with the reason.

use pest::Parser;
use pest::iterators::Pair;

use super::limits::check_line;
use super::names::{rule_named, unknown_rule};
use crate::kernel::{Cite, FitchLine, FitchRule, Indices, indices_text};
use crate::syntax::{Charset, Equivalence, FormulaId, Formulas, GrowOnly, read_typed};

#[derive(pest_derive::Parser)]
#[grammar = "grammar/fitch.pest"]
struct FitchGrammar;

/// A line of a Fitch proof as its writer has it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TypedLine {
    /// What the kernel gets to see. For a line that cannot be read, this is a *stand-in*: it cites
    /// nothing, and has the rule `open` unless it was typed as an assumption.
    pub line: FitchLine,
    /// What was typed and what is wrong with it, if the line could not be read.
    pub misread: Option<MisreadLine>,
    /// The comments that stand above and beside the line, with their `#`.
    pub comments: Vec<String>,
}

/// What is kept of a line that cannot be read, or that has the wrong number.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MisreadLine {
    /// The formula and its justification, as they were typed.
    pub claim: String,
    /// What is wrong, as a clause such as "it has no formula".
    pub cause: String,
}

/// The parts of a line, before its formula and its rule are read. A missing part is empty.
#[derive(Debug, Default)]
pub(super) struct LineParts<'a> {
    pub number: Option<usize>,
    /// How many bars the line has, one for each subproof that it lies in.
    pub bars: usize,
    /// Whether the last bar is `┌` or `+`, which marks the start of a subproof.
    pub has_corner: bool,
    /// All that follows the bars.
    pub claim: &'a str,
    pub formula: &'a str,
    pub rule: &'a str,
    pub cites: Vec<Cite>,
    /// The indices that the writer gave, sorted and each once.
    pub written: Option<Indices>,
}

impl<'a> LineParts<'a> {
    /// Cuts up a line that has no comment.
    pub fn of(text: &'a str) -> Self {
        Self::parse(Rule::line, text)
    }

    /// Cuts up a line that has no number and no bars. In `1 -> 1 ->I 1-1`, this takes the first
    /// digit for the constant 1, where `of` takes it for the number of the line.
    pub fn unnumbered(text: &'a str) -> Self {
        Self::parse(Rule::unnumbered, text)
    }

    fn parse(start: Rule, text: &'a str) -> Self {
        let mut parts = Self::default();
        let Ok(parsed) = FitchGrammar::parse(start, text) else { return parts };
        for token in parsed.flat_map(Pair::into_inner) {
            match token.as_rule() {
                Rule::number => parts.number = Some(number_of(&token)),
                Rule::bars => parts.take_bars(token.as_str()),
                Rule::claim => parts.take_claim(token),
                _ => {}
            }
        }
        parts
    }

    fn take_bars(&mut self, text: &str) {
        /// The grammar counts these as spaces: the byte order mark, and the space of no width.
        const INVISIBLE: [char; 2] = ['\u{FEFF}', '\u{200B}'];
        let bars = text.chars().filter(|sign| !sign.is_whitespace() && !INVISIBLE.contains(sign));
        self.has_corner = matches!(bars.clone().next_back(), Some('┌' | '+'));
        self.bars = bars.count();
    }

    fn take_claim(&mut self, claim: Pair<'a, Rule>) {
        self.claim = claim.as_str().trim_end();
        for token in claim.into_inner() {
            // A citation has one or two numbers inside it, and a set of indices any number.
            let mut numbers: Vec<_> =
                token.clone().into_inner().map(|token| number_of(&token)).collect();
            match (token.as_rule(), &numbers[..]) {
                (Rule::formula, _) => self.formula = token.as_str(),
                (Rule::rule, _) => self.rule = token.as_str(),
                (Rule::cite, &[line]) => self.cites.push(Cite::Line(line)),
                (Rule::cite, &[first, last]) => self.cites.push(Cite::Subproof(first, last)),
                (Rule::indices, _) => {
                    numbers.sort_unstable();
                    numbers.dedup();
                    self.written = Some(numbers);
                }
                _ => {}
            }
        }
    }

    /// Whether the line is blank, or only the stroke that people draw under a hypothesis.
    pub fn is_decoration(&self) -> bool {
        self.number.is_none() && self.claim.chars().all(|sign| "-_─= ".contains(sign))
    }

    /// Reads the formula into the arena, and looks up the rule. `equivalence` says whether `↔`
    /// joins its two implications by ∧ or by ∘.
    pub fn read(self, formulas: &mut GrowOnly, equivalence: Equivalence) -> TypedLine {
        let mut formula = read_typed(self.formula, formulas, equivalence);
        let mut name = self.rule.to_owned();
        if formula.is_err()
            && let Some((shorter_formula, longer_name)) =
                self.read_with_longer_name(formulas, equivalence)
        {
            formula = Ok(shorter_formula);
            name = longer_name;
        }
        if let (&Ok(formula), Some(rule)) = (&formula, rule_named(&name)) {
            let Self { bars, cites, written, .. } = self;
            return FitchLine { depth: bars, formula, rule, cites, written }.into();
        }

        // The line cannot be read. If its whole claim reads as a formula, only the rule is missing.
        let cause = if self.claim.is_empty() {
            "it has no formula".into()
        } else if read_typed(self.claim, formulas, equivalence).is_ok() {
            "it gives no rule, such as hyp or →E 1, 2".into()
        } else if let Err(error) = &formula {
            format!("its formula cannot be read: {}", error.message())
        } else {
            unknown_rule(&name)
        };
        // The stand-in for a formula is an atom whose name is the whole claim.
        let formula = formula.unwrap_or_else(|_| formulas.atom(self.claim));
        // A hypothesis keeps its subproof open, even if it cannot be read.
        let rule =
            rule_named(self.rule).filter(|rule| rule.is_assumption()).unwrap_or(FitchRule::Open);
        TypedLine {
            misread: Some(MisreadLine { claim: self.claim.into(), cause }),
            ..TypedLine::new(self.bars, formula, rule, Vec::new())
        }
    }

    /// Moves words from the end of the formula to the name of the rule, until the formula can be
    /// read. Returns that formula and that name.
    ///
    /// The grammar takes one word for the rule, so it cuts `~x Modus Tollens 1, 2` into the formula
    /// `~x Modus` and the rule `Tollens`.
    fn read_with_longer_name(
        &self,
        formulas: &mut GrowOnly,
        equivalence: Equivalence,
    ) -> Option<(FormulaId, String)> {
        /// At most this many words are moved.
        const MOST_WORDS: usize = 3;
        let mut formula = self.formula;
        let mut name = self.rule.to_owned();
        for _ in 0..MOST_WORDS {
            let (rest, word) = formula.trim_end().rsplit_once(char::is_whitespace)?;
            name = format!("{word} {name}");
            formula = rest;
            // An unknown name such as `De Morgan` is put together too, for the message to quote.
            let is_unknown_name =
                word.starts_with(char::is_alphabetic) && rule_named(self.rule).is_none();
            if (is_unknown_name || rule_named(&name).is_some())
                && let Ok(formula) = read_typed(formula, formulas, equivalence)
            {
                return Some((formula, name));
            }
        }
        None
    }
}

impl From<FitchLine> for TypedLine {
    fn from(line: FitchLine) -> Self {
        Self { line, misread: None, comments: Vec::new() }
    }
}

impl TypedLine {
    /// Makes a line with no written indices and no comments.
    pub fn new(depth: usize, formula: FormulaId, rule: FitchRule, cites: Vec<Cite>) -> Self {
        FitchLine { depth, formula, rule, cites, written: None }.into()
    }

    /// Makes a goal: a line that is still to be proved.
    pub(super) fn goal(depth: usize, formula: FormulaId) -> Self {
        Self::new(depth, formula, FitchRule::Open, Vec::new())
    }

    /// Replaces the rule and the citations. Written indices go, since they may not hold any more.
    pub(super) fn justify(&mut self, rule: FitchRule, cites: Vec<Cite>) {
        self.line.rule = rule;
        self.line.cites = cites;
        self.line.written = None;
    }

    /// Prints the formula and its justification in ASCII, as they could be typed. A misread line
    /// has its whole claim in the first column.
    pub fn columns(&self, formulas: &Formulas) -> [String; 2] {
        if let Some(misread) = &self.misread {
            return [misread.claim.clone(), String::new()];
        }
        let FitchLine { formula, rule, cites, written, .. } = &self.line;
        let cited: Vec<_> = cites.iter().map(Cite::to_string).collect();
        let indices = match written {
            Some(indices) => indices_text(indices) + " ",
            None => String::new(),
        };
        let justification = format!("{indices}{} {}", rule.label(), cited.join(", "));
        [
            // With no limit on its width, the formula is printed in full.
            formulas.brief(*formula, Charset::Ascii, usize::MAX),
            Charset::Ascii.fit(justification.trim_end()).into_owned(),
        ]
    }
}

/// Whether a line has a number or a bar, and ends in a known rule.
pub fn is_fitch_line(text: &str) -> bool {
    if check_line(text).is_err() {
        // It is too large to parse. If it starts like a Fitch line, the reader will name the limit.
        return text.starts_with(|sign: char| sign.is_ascii_digit() || sign == '|');
    }
    let parts = LineParts::of(text);
    (parts.number.is_some() || parts.bars > 0) && rule_named(parts.rule).is_some()
}

/// Reads a token of digits. One that overflows becomes the largest number, which no line has.
fn number_of(token: &Pair<Rule>) -> usize {
    token.as_str().parse().unwrap_or(usize::MAX)
}
