//! Reads `.bvass` and `.bvas` files, by way of `grammar/bvass.pest`.

use std::collections::BTreeMap;

use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::Pair;
use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::Bvas;
use crate::kernel::{Counter, NameTable, StateId, System, SystemRule, Vector};
use crate::syntax::SyntaxError;

pub const MAX_FILE_BYTES: usize = 16 << 20;
pub const MAX_RULES: usize = 200_000;
pub const MAX_COUNTERS: usize = 100_000;
const MAX_LINE_BYTES: usize = 2 << 20;
const MAX_AMOUNT: i64 = 1_000_000_000_000_000_000;

#[derive(pest_derive::Parser)]
#[grammar = "grammar/bvass.pest"]
struct Grammar;

#[derive(Clone, Debug, thiserror::Error)]
pub enum FileError {
    #[error("line {line}, {error}\n{}", error.pointer())]
    At { line: usize, error: Box<SyntaxError> },
    #[error("{0}")]
    Whole(String),
}

impl System {
    pub fn read(text: &str) -> Result<Self, FileError> {
        let mut system = Self::default();
        let mut counters = Counters::default();
        let mut states = FxHashMap::default();
        let mut root = None;
        let mut leaf = None;
        each_line(text, Rule::bvass_line, |line| {
            let mut state = |name: Pair<Rule>| -> StateId {
                *states
                    .entry(normal(&name))
                    .or_insert_with_key(|name| system.add_state(name.as_str()))
            };
            let tokens = line.clone().into_inner();
            let named: Vec<_> = match line.as_rule() {
                Rule::counters => return counters.declare(line),
                _ => tokens.filter(|token| token.as_rule() == Rule::name).map(&mut state).collect(),
            };
            match (line.as_rule(), &named[..]) {
                (Rule::root, &[state]) => return once(&mut root, state, &line),
                (Rule::leaf, &[state]) => return once(&mut leaf, state, &line),
                (_, &[from, to]) => system.add_unary(from, counters.vector(&line)?, to),
                (_, &[from, left, right])
                    if line.clone().into_inner().any(|token| token.as_rule() == Rule::fork) =>
                {
                    system.rules.push(SystemRule::Fork { from, left, right })
                }
                (_, &[from, left, right]) => {
                    system.rules.push(SystemRule::Split { from, left, right })
                }
                _ => {}
            }
            within_rule_limit(system.rules.len(), &line)
        })?;
        let missing = |word| {
            FileError::Whole(format!(
                "no line names the {word} state; add one such as \"{word} q\""
            ))
        };
        system.root = root.ok_or_else(|| missing("root"))?;
        system.leaf = leaf.ok_or_else(|| missing("leaf"))?;
        system.counters = counters.names;
        system.drop_repeated_rules();
        Ok(system)
    }
}

impl Bvas {
    pub fn read(text: &str) -> Result<Self, FileError> {
        let mut bvas = Self::default();
        let mut counters = Counters::default();
        let mut root = None;
        let mut leaf = None;
        each_line(text, Rule::bvas_line, |line| {
            if line.as_rule() == Rule::counters {
                return counters.declare(line);
            }
            let vector = counters.vector(&line)?;
            match line.clone().into_inner().next().map_or("", |kind| kind.as_str()) {
                "unary" => bvas.unary.push(vector),
                "split" => bvas.split.push(vector),
                _ if vector.iter().any(|&(_, amount)| amount < 0) => {
                    return Err(fault(
                        &line,
                        "the root and leaf vectors have no negative entry".into(),
                    ));
                }
                "root" => once(&mut root, vector, &line)?,
                _ => once(&mut leaf, vector, &line)?,
            }
            within_rule_limit(bvas.unary.len() + bvas.split.len(), &line)
        })?;
        let missing = |word| {
            FileError::Whole(format!(
                "no line gives the {word} vector; add one such as \"{word} x+1\""
            ))
        };
        bvas.root = root.ok_or_else(|| missing("root"))?;
        bvas.leaf = leaf.ok_or_else(|| missing("leaf"))?;
        bvas.counters = counters.names;
        Ok(bvas)
    }
}

/// Hands each statement to `take`, and adds the line number to what goes wrong.
fn each_line(
    text: &str,
    grammar: Rule,
    mut take: impl FnMut(Pair<Rule>) -> Result<(), SyntaxError>,
) -> Result<(), FileError> {
    if text.len() > MAX_FILE_BYTES {
        return Err(FileError::Whole("the file is longer than the limit of 16 MiB".into()));
    }
    let lines = text.lines().map(|line| line.split('#').next().unwrap_or(line));
    let statements = lines.zip(1..).filter(|(line, _)| !line.trim().is_empty());
    if statements.clone().count() > MAX_RULES + MAX_COUNTERS {
        return Err(FileError::Whole("the file has more than the limit of 200,000 rules".into()));
    }
    for (place, (text, line)) in statements.enumerate() {
        let parsed = if text.len() > MAX_LINE_BYTES {
            Err(SyntaxError::new(text, 0..0, "the line is longer than the limit of 2 MiB"))
        } else {
            Grammar::parse(grammar, text).map_err(|error| expected(text, &error, grammar))
        };
        let parsed = parsed.map_err(|error| match place {
            0 if !text.contains("->") => {
                error.with_advice("If this line is a title, start it with #")
            }
            _ => error,
        });
        let statement =
            parsed.map(|pairs| pairs.flatten().nth(1).filter(|pair| pair.as_rule() != Rule::EOI));
        let taken = statement.and_then(|statement| statement.map_or(Ok(()), &mut take));
        taken.map_err(|error| FileError::At { line, error: Box::new(error) })?;
    }
    Ok(())
}

fn expected(text: &str, error: &pest::error::Error<Rule>, grammar: Rule) -> SyntaxError {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    let wanted = match &error.variant {
        ErrorVariant::ParsingError { positives, .. } => &positives[..],
        ErrorVariant::CustomError { .. } => &[],
    };
    let wants = |rule| wanted.contains(&rule);
    let message = if text[..at].trim().is_empty() && grammar == Rule::bvas_line {
        "a line starts with counters, root, leaf, unary or split"
    } else if text[..at].trim().is_empty() {
        "a line starts with counters, root, leaf, or the state that a rule leaves"
    } else if wants(Rule::amount) {
        "a whole number belongs here, as in x+1"
    } else if wants(Rule::sign) {
        "+ or - and a number belong here, as in x+1"
    } else if wants(Rule::name) || wants(Rule::entry) {
        "a name belongs here, made of letters, digits, _ and '"
    } else if wants(Rule::colon) {
        "a rule goes on with \": x+1\" for a vector, \"+ state\" for a split, or \"& state\" for a fork"
    } else if wants(Rule::comma) {
        "entries are whole numbers, with a comma between one and the next"
    } else if wants(Rule::EOI) && text[at..].starts_with(':') {
        "a split has no vector; put the vector on a rule of its own"
    } else if wants(Rule::EOI) {
        "the line should end here"
    } else {
        "-> belongs here, unless the line starts with counters, root or leaf"
    };
    SyntaxError::new(text, at..at + text[at..].chars().next().map_or(0, char::len_utf8), message)
}

#[derive(Default)]
struct Counters {
    names: NameTable,
    ids: FxHashMap<String, Counter>,
}

impl Counters {
    fn declare(&mut self, line: Pair<Rule>) -> Result<(), SyntaxError> {
        for name in line.into_inner().filter(|token| token.as_rule() == Rule::name) {
            if self.names.len() == MAX_COUNTERS {
                return Err(fault(
                    &name,
                    "there are more than the limit of 100,000 counters".into(),
                ));
            }
            if self
                .ids
                .insert(normal(&name), Counter::new(self.names.fresh(normal(&name))))
                .is_some()
            {
                return Err(fault(
                    &name,
                    format!("the counter {} is declared twice", name.as_str()),
                ));
            }
        }
        Ok(())
    }

    /// The sum of a line's entries.
    fn vector(&self, line: &Pair<Rule>) -> Result<Vector, SyntaxError> {
        let mut sums = BTreeMap::new();
        for entry in line.clone().into_inner().filter(|token| token.as_rule() == Rule::entry) {
            let tokens: Vec<_> = entry.clone().into_inner().collect();
            let [name, sign, amount] = &tokens[..] else { continue };
            let counter = self.ids.get(&normal(name)).ok_or_else(|| {
                fault(name, format!("{} is not on a counters line above this one", name.as_str()))
            })?;
            let sum: &mut i64 = sums.entry(*counter).or_default();
            let amount = amount
                .as_str()
                .parse::<i64>()
                .ok()
                .map(|n| if sign.as_str() == "+" { n } else { -n });
            *sum = amount
                .and_then(|amount| sum.checked_add(amount))
                .filter(|sum| (-MAX_AMOUNT..=MAX_AMOUNT).contains(sum))
                .ok_or_else(|| fault(&entry, "the entry is beyond the limit of 10^18".into()))?;
        }
        Ok(sums.into_iter().filter(|&(_, sum)| sum != 0).collect())
    }
}

fn normal(name: &Pair<Rule>) -> String {
    name.as_str().nfc().map(|c| if c == '’' { '\'' } else { c }).collect()
}

fn once<T>(slot: &mut Option<T>, value: T, line: &Pair<Rule>) -> Result<(), SyntaxError> {
    match slot.replace(value) {
        None => Ok(()),
        Some(_) => Err(fault(
            line,
            "there is one root and one leaf, and an earlier line gave this one".into(),
        )),
    }
}

fn within_rule_limit(rules: usize, line: &Pair<Rule>) -> Result<(), SyntaxError> {
    if rules > MAX_RULES {
        Err(fault(line, "there are more than the limit of 200,000 rules".into()))
    } else {
        Ok(())
    }
}

fn fault(token: &Pair<Rule>, message: String) -> SyntaxError {
    let span = token.as_span();
    SyntaxError::new(span.get_input(), span.start()..span.end(), message)
}
