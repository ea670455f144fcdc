//! One line of a Fitch proof as it is typed, by way of `grammar/fitch.pest`.

use pest::Parser;
use pest::iterators::Pair;

use super::limits::check_line;
use super::names::{rule_named, unknown_rule};
use crate::kernel::{Cite, FitchLine, FitchRule, Indices};
use crate::syntax::{Charset, Equivalence, FormulaId, Formulas, GrowOnly, read_typed};

#[derive(pest_derive::Parser)]
#[grammar = "grammar/fitch.pest"]
struct Grammar;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ScriptLine {
    /// For a line that cannot be read, an open one that stands in for it.
    pub line: FitchLine,
    /// Such a line's formula and rule as they were typed, and what is wrong with them.
    pub unread: Option<(String, String)>,
    /// The comments that stand above and beside it, with their `#`.
    pub remarks: Vec<String>,
}

/// The parts of a line, before its formula is read.
#[derive(Debug, Default)]
pub(super) struct LineParts<'a> {
    pub number: Option<usize>,
    pub bars: usize,
    /// Whether the last bar is drawn as the start of a subproof.
    pub corner: bool,
    pub claim: &'a str,
    pub formula: &'a str,
    pub rule: &'a str,
    pub cites: Vec<Cite>,
    pub written: Option<Indices>,
}

impl<'a> LineParts<'a> {
    pub fn of(text: &'a str) -> Self {
        Self::by(Rule::line, text)
    }

    /// With a digit at its start as part of the formula.
    pub fn unnumbered(text: &'a str) -> Self {
        Self::by(Rule::unnumbered, text)
    }

    fn by(start: Rule, text: &'a str) -> Self {
        let mut parts = Self::default();
        let tokens = Grammar::parse(start, text).into_iter().flatten().flat_map(Pair::into_inner);
        for token in tokens {
            match token.as_rule() {
                Rule::number => parts.number = Some(number(&token)),
                Rule::bars => {
                    let is_bar =
                        |sign: &char| !sign.is_whitespace() && !"\u{FEFF}\u{200B}".contains(*sign);
                    let bars = token.as_str().chars().filter(is_bar);
                    parts.corner = matches!(bars.clone().next_back(), Some('┌' | '+'));
                    parts.bars = bars.count();
                }
                Rule::claim => parts.take_claim(token),
                _ => {}
            }
        }
        parts
    }

    fn take_claim(&mut self, claim: Pair<'a, Rule>) {
        self.claim = claim.as_str().trim_end();
        for token in claim.into_inner() {
            let mut numbers: Vec<_> =
                token.clone().into_inner().map(|token| number(&token)).collect();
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

    /// Whether it is blank, or only the stroke that people draw under a hypothesis.
    pub fn is_decoration(&self) -> bool {
        self.number.is_none() && self.claim.chars().all(|sign| "-_─= ".contains(sign))
    }

    pub fn read(self, formulas: &mut GrowOnly, equivalence: Equivalence) -> ScriptLine {
        let mut read = read_typed(self.formula, formulas, equivalence);
        let mut name = self.rule.to_owned();
        if read.is_err()
            && let Some((formula, longer)) = self.with_longer_name(formulas, equivalence)
        {
            read = Ok(formula);
            name = longer;
        }
        let cause = match (&read, rule_named(&name)) {
            (&Ok(formula), Some(rule)) => {
                let line = FitchLine {
                    depth: self.bars,
                    formula,
                    rule,
                    cites: self.cites,
                    written: self.written,
                };
                return ScriptLine::from(line);
            }
            _ if self.claim.is_empty() => "it has no formula".into(),
            _ if read_typed(self.claim, formulas, equivalence).is_ok() => {
                "it gives no rule, such as hyp or →E 1, 2".into()
            }
            (Err(error), _) => format!("its formula cannot be read: {}", error.message()),
            (Ok(_), None) => unknown_rule(&name),
        };
        let formula = read.unwrap_or_else(|_| formulas.atom(self.claim));
        // A hypothesis keeps its subproof open, even if it cannot be read.
        let rule =
            rule_named(self.rule).filter(|rule| rule.is_assumption()).unwrap_or(FitchRule::Open);
        let line = FitchLine { depth: self.bars, formula, rule, cites: Vec::new(), written: None };
        ScriptLine { line, unread: Some((self.claim.into(), cause)), remarks: Vec::new() }
    }

    /// The grammar takes one word for the rule. This gives it those that keep the formula from being read.
    fn with_longer_name(
        &self,
        formulas: &mut GrowOnly,
        equivalence: Equivalence,
    ) -> Option<(FormulaId, String)> {
        const MOST_WORDS: usize = 3;
        let mut formula = self.formula;
        let mut name = self.rule.to_owned();
        for _ in 0..MOST_WORDS {
            let (rest, word) = formula.trim_end().rsplit_once(char::is_whitespace)?;
            name = format!("{word} {name}");
            formula = rest;
            let is_unknown =
                word.starts_with(char::is_alphabetic) && rule_named(self.rule).is_none();
            if (is_unknown || rule_named(&name).is_some())
                && let Ok(formula) = read_typed(formula, formulas, equivalence)
            {
                return Some((formula, name));
            }
        }
        None
    }
}

impl From<FitchLine> for ScriptLine {
    fn from(line: FitchLine) -> Self {
        Self { line, unread: None, remarks: Vec::new() }
    }
}

impl ScriptLine {
    pub fn new(depth: usize, formula: FormulaId, rule: FitchRule, cites: Vec<Cite>) -> Self {
        FitchLine { depth, formula, rule, cites, written: None }.into()
    }

    /// Its formula and its justification, as they could be typed.
    pub fn columns(&self, formulas: &Formulas) -> [String; 2] {
        let FitchLine { formula, rule, cites, written, .. } = &self.line;
        if let Some((typed, _)) = &self.unread {
            return [typed.clone(), String::new()];
        }
        let cited: Vec<_> = cites.iter().map(Cite::to_string).collect();
        let indices = written
            .as_deref()
            .map_or(String::new(), |indices| crate::kernel::indices_text(indices) + " ");
        let reason = format!("{indices}{} {}", rule.label(), cited.join(", "));
        [
            formulas.brief(*formula, Charset::Ascii, usize::MAX),
            Charset::Ascii.fit(reason.trim_end()).into_owned(),
        ]
    }
}

/// Whether a line is numbered, or barred, and ends in a rule.
pub fn is_fitch_line(text: &str) -> bool {
    if check_line(text).is_err() {
        // Whoever reads it as one names the limit.
        return text.starts_with(|sign: char| sign.is_ascii_digit() || sign == '|');
    }
    let parts = LineParts::of(text);
    (parts.number.is_some() || parts.bars > 0) && rule_named(parts.rule).is_some()
}

/// One too large to be a line's stands for any such.
fn number(token: &Pair<Rule>) -> usize {
    token.as_str().parse().unwrap_or(usize::MAX)
}
