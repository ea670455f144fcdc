//! One line of a Fitch proof as it is typed, by way of `grammar/fitch.pest`.

use pest::Parser;
use pest::iterators::Pair;

use super::limits::check_line;
use crate::kernel::{Cite, FitchLine, FitchRule, Indices};
use crate::syntax::{Charset, Equivalence, Formulas, canonical_sign, read_typed};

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
pub(super) struct Parts<'a> {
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

impl<'a> Parts<'a> {
    pub fn of(text: &'a str) -> Self {
        let mut parts = Self::default();
        let tokens = Grammar::parse(Rule::line, text).into_iter().flatten().flat_map(Pair::into_inner);
        for token in tokens {
            match token.as_rule() {
                Rule::number => parts.number = Some(number(&token)),
                Rule::bars => {
                    let is_bar = |sign: &char| !sign.is_whitespace() && !"\u{FEFF}\u{200B}".contains(*sign);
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
            let mut numbers: Vec<_> = token.clone().into_inner().map(|token| number(&token)).collect();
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

    pub fn read(self, formulas: &mut Formulas, equivalence: Equivalence) -> ScriptLine {
        let read = read_typed(self.formula, formulas, equivalence);
        let cause = match (&read, rule_named(self.rule)) {
            (&Ok(formula), Some(rule)) => {
                let line =
                    FitchLine { depth: self.bars, formula, rule, cites: self.cites, written: self.written };
                return ScriptLine::from(line);
            }
            _ if self.claim.is_empty() => "it has no formula".into(),
            (_, None) if read_typed(self.claim, formulas, equivalence).is_ok() => {
                "it gives no rule, such as hyp or →E 1, 2".into()
            }
            (Err(error), _) => format!("its formula cannot be read: {}", error.message()),
            (Ok(_), None) => unknown_rule(self.rule),
        };
        let formula = read.unwrap_or_else(|_| formulas.atom(self.claim));
        // A hypothesis keeps its subproof open, even if it cannot be read.
        let rule = rule_named(self.rule).filter(|rule| rule.is_assumption()).unwrap_or(FitchRule::Open);
        let line = FitchLine { depth: self.bars, formula, rule, cites: Vec::new(), written: None };
        ScriptLine { line, unread: Some((self.claim.into(), cause)), remarks: Vec::new() }
    }
}

impl From<FitchLine> for ScriptLine {
    fn from(line: FitchLine) -> Self {
        Self { line, unread: None, remarks: Vec::new() }
    }
}

impl ScriptLine {
    /// A line without its number. Its depth is the number of its bars.
    pub fn read(text: &str, formulas: &mut Formulas, equivalence: Equivalence) -> Self {
        Parts::of(text).read(formulas, equivalence)
    }

    /// Its formula and its justification, as they could be typed.
    pub fn columns(&self, formulas: &Formulas) -> [String; 2] {
        let FitchLine { formula, rule, cites, written, .. } = &self.line;
        if let Some((typed, _)) = &self.unread {
            return [typed.clone(), String::new()];
        }
        let cited: Vec<_> = cites.iter().map(Cite::to_string).collect();
        let indices =
            written.as_deref().map_or(String::new(), |indices| crate::kernel::indices_text(indices) + " ");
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
    let parts = Parts::of(text);
    (parts.number.is_some() || parts.bars > 0) && rule_named(parts.rule).is_some()
}

/// A rule by any of its names, with any spelling of its connective.
fn rule_named(typed: &str) -> Option<FitchRule> {
    use FitchRule::*;
    let name = typed.to_lowercase();
    let by_word = match name.as_str() {
        "premise" | "premiss" | "prem" | "pr" => Some(Premise),
        "hyp" | "hypothesis" | "ass" | "assumption" | "assume" => Some(Hypothesis),
        "reit" | "reiteration" => Some(Reiteration),
        "rep" | "repetition" => Some(Repetition),
        "dist" | "distribution" => Some(Distribution),
        "mp" => Some(ImpliesElim),
        "mt" => Some(ModusTollens),
        "dn" | "~~e" | "~~i" | "¬¬e" | "¬¬i" => Some(DoubleNegation),
        "raa" | "reductio" => Some(Reductio),
        "open" => Some(Open),
        _ => None,
    };
    let by_sign = || {
        let endings = [("intro", 'I'), ("elim", 'E'), ("i", 'I'), ("e", 'E'), ("w", 'W')];
        let (ending, letter) = endings.into_iter().find(|(ending, _)| name.ends_with(ending))?;
        let spelling = typed
            .get(..typed.len().checked_sub(ending.len())?)
            .filter(|spelling| spelling.len() < 20)?
            .trim();
        let sign = canonical_sign(spelling).or_else(|| canonical_sign(spelling.strip_suffix('-')?))?;
        let signed = [
            ImpliesIntro,
            ImpliesElim,
            AndIntro,
            AndElim,
            OrIntro,
            OrElim,
            IffIntro,
            IffElim,
            NegationIntro,
            FusionIntro,
            FusionElim,
            TruthIntro,
            TruthElim,
            TopIntro,
            ZeroElim,
            BangIntro,
            BangElim,
            BangWeaken,
        ];
        // ¬A is A → f, so to use a negation is to use an implication.
        let label = if (sign, letter) == ("¬", 'E') { "→E".into() } else { format!("{sign}{letter}") };
        signed.into_iter().find(|rule| rule.label() == label)
    };
    by_word.or_else(by_sign)
}

fn unknown_rule(rule: &str) -> String {
    match rule.to_lowercase().as_str() {
        "ds" | "mtp" => "disjunctive syllogism is no rule of relevance logic: with it, a contradiction would imply anything".into(),
        "efq" | "x" | "explosion" | "⊥e" => "explosion is no rule of relevance logic".into(),
        "k" | "weakening" | "weaken" => "weakening is no rule of relevance logic".into(),
        _ => format!("{rule:.20} is no rule; they are premise, hyp, reit, →I, →E, ∧I, ∧E, ∨I, ∨E, ↔I, ↔E, dist, ¬I, MT, DN and RAA, and those for ∘, t, ⊤, 0 and !"),
    }
}

/// One too large to be a line's stands for any such.
fn number(token: &Pair<Rule>) -> usize {
    token.as_str().parse().unwrap_or(usize::MAX)
}
