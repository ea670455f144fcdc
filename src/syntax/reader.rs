//! Turns the tokens of `grammar/sequent.pest` into formulas.

use std::borrow::Cow;

use pest::Parser;
use pest::iterators::Pair;
use unicode_normalization::UnicodeNormalization;

use super::grammar::{Grammar, MAX_BYTES, Rule};
use super::greek::greek_letter;
use super::precedence::{Builder, Operator};
use super::{Formula, FormulaId, Formulas, Note, Sequent, SyntaxError, diagnose};

pub(super) struct Reader<'a> {
    pub text: &'a str,
    pub formulas: &'a mut Formulas,
    pub notes: Vec<Note>,
    /// Whether `↔` stands for a conjunction, as it does beside ∧ or ∨, and not for a fusion.
    pub conjoined: bool,
}

impl Reader<'_> {
    pub fn sequent(&mut self, max_brackets: usize, max_connectives: usize) -> Result<Sequent, SyntaxError> {
        let text = self.text;
        diagnose::check_depth(text, max_brackets)?;
        // The parser keeps every token, so an input that may pass the limit is first measured token by token.
        let may_be_connective =
            |&sign: &char| "ov".contains(sign) || !(sign.is_alphanumeric() || " ()>_'".contains(sign));
        if text.len() > max_connectives && text.chars().filter(may_be_connective).count() > max_connectives {
            diagnose::scan(text, max_connectives)?;
        }
        let input = Grammar::parse(Rule::input, text).map_err(|_| diagnose::explain(text))?;
        let is_lattice = |token: Pair<Rule>| matches!(token.as_rule(), Rule::and | Rule::or);
        self.conjoined |=
            text.contains(['<', '↔', '⇔', '⟷', '\\']) && input.clone().flatten().any(is_lattice);
        let mut builder = Builder::new(text, self.conjoined);
        let mut formulas = Vec::new();
        let (mut turnstile, mut started) = (false, false);
        for token in input.flatten() {
            let start = token.as_span().start();
            self.take_note(&token);
            match token.as_rule() {
                Rule::input => continue,
                Rule::atom | Rule::bare_atom => {
                    builder.operand(self.atom(token.as_str(), start)?, self.formulas)
                }
                Rule::truth => builder.operand(self.formulas.intern(Formula::Truth), self.formulas),
                Rule::falsity => builder.operand(self.formulas.intern(Formula::Falsity), self.formulas),
                Rule::top => builder.operand(self.formulas.intern(Formula::Top), self.formulas),
                Rule::zero => builder.operand(self.formulas.intern(Formula::Zero), self.formulas),
                Rule::implies => builder.infix(Operator::Implies, start, self.formulas)?,
                Rule::fusion => builder.infix(Operator::Fusion, start, self.formulas)?,
                Rule::and => builder.infix(Operator::And, start, self.formulas)?,
                Rule::or => builder.infix(Operator::Or, start, self.formulas)?,
                Rule::fission => builder.infix(Operator::Fission, start, self.formulas)?,
                Rule::iff => builder.infix(Operator::Iff, start, self.formulas)?,
                Rule::not => builder.prefix(Operator::Not),
                Rule::bang => builder.prefix(Operator::Bang),
                Rule::dot => builder.prefix(Operator::Dot),
                Rule::opening => builder.open(token.as_str(), start),
                Rule::closing => builder.close(token.as_str(), start, self.formulas)?,
                Rule::turnstile if !started => turnstile = true,
                separator => {
                    turnstile |= separator == Rule::turnstile;
                    formulas.push(builder.finish(self.formulas)?);
                }
            }
            started = true;
        }
        match formulas.pop() {
            Some(goal) if turnstile || formulas.is_empty() => Ok(Sequent { hypotheses: formulas, goal }),
            _ => {
                let end = text.trim_end().len();
                Err(SyntaxError::new(text, end..end, "a list of hypotheses needs |- and then a conclusion"))
            }
        }
    }

    fn take_note(&mut self, token: &Pair<Rule>) {
        let note = match (token.as_rule(), token.as_str()) {
            (Rule::implies, "⊃" | "\\supset") => Note::Horseshoe,
            (Rule::falsity, "⊥" | "bot" | "\\bot") => Note::Bottom,
            (Rule::bang, _) => Note::Bang,
            (Rule::iff, _) => Note::Equivalence { conjoined: self.conjoined },
            (Rule::fission, "+") => Note::Fission,
            (Rule::dot, _) => Note::Dots,
            _ => return,
        };
        note.add_to(&mut self.notes);
    }

    /// An atom, or the constant that its letter stands for.
    pub fn atom(&mut self, typed: &str, start: usize) -> Result<FormulaId, SyntaxError> {
        let (note, constant) = match typed {
            "t" if self.formulas.has_constants() => (Note::Truth, Formula::Truth),
            "f" if self.formulas.has_constants() => (Note::Falsity, Formula::Falsity),
            _ => {
                let name = atom_name(typed).ok_or_else(|| {
                    let message = format!("{typed:.30} is not a LaTeX command that germane reads");
                    SyntaxError::new(self.text, start..start + typed.len(), message)
                })?;
                return Ok(self.formulas.atom(&name));
            }
        };
        note.add_to(&mut self.notes);
        Ok(self.formulas.intern(constant))
    }

    pub fn check_size(&self, sequent: &Sequent, max_connectives: usize) -> Result<(), SyntaxError> {
        let size =
            sequent.formulas().map(|formula| self.formulas.size(formula)).reduce(|sum, size| sum + size);
        let size = size.unwrap_or_default();
        let limit = if size.connectives as usize + sequent.hypotheses.len() > max_connectives {
            "has more than the limit of 100,000 connectives"
        } else if size.name_bytes as usize > MAX_BYTES {
            "is longer than the limit of 4 MiB"
        } else {
            return Ok(());
        };
        let has_equivalence = self.notes.contains(&Note::Equivalence { conjoined: self.conjoined });
        let cause = if has_equivalence { "with each <-> written out, " } else { "" };
        Err(SyntaxError::new(self.text, 0..0, format!("{cause}the input {limit}")))
    }
}

/// The one spelling of an atom: `\varphi_{12}′` is `φ_12'`. `None` for an unknown LaTeX command.
fn atom_name(typed: &str) -> Option<Cow<'_, str>> {
    if typed.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        return Some(typed.into());
    }
    let (letter, rest) = match typed.strip_prefix('\\') {
        Some(command) => {
            let end = command.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(command.len());
            (Some(greek_letter(&command[..end])?), &command[end..])
        }
        None => (None, typed),
    };
    let rest = rest.chars().filter(|c| !"{}".contains(*c)).map(|c| if "′’".contains(c) { '\'' } else { c });
    Some(letter.into_iter().chain(rest).nfc().collect())
}
