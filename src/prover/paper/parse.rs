//! Reads `.bvass` and `.bvas` files, whose formats docs/systems.md describes.
//!
//! Each line is parsed on its own by `grammar/bvass.pest`, so that an error can name its line and
//! say what belongs there. A *statement* is a line that is not empty once its `#` comment is gone.
//! In this file `Rule` is a rule of that grammar, and a `Pair` is a stretch of text that one has
//! matched. Counters have to be declared before their first use, and states need no declaration.

use std::collections::BTreeMap;

use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::Pair;
use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::Bvas;
use crate::kernel::{Counter, NameTable, StateId, System, SystemRule, Vector};
use crate::syntax::SyntaxError;

// The messages below spell these limits out, so they have to change together.
pub const MAX_FILE_BYTES: usize = 16 << 20;
pub const MAX_RULES: usize = 200_000;
pub const MAX_COUNTERS: usize = 100_000;
const MAX_LINE_BYTES: usize = 2 << 20;
/// The largest entry of a vector, in either direction.
const MAX_AMOUNT: i64 = 1_000_000_000_000_000_000;

#[derive(pest_derive::Parser)]
#[grammar = "grammar/bvass.pest"]
struct SystemGrammar;

/// Why a file could not be read.
#[derive(Clone, Debug, thiserror::Error)]
pub enum FileError {
    /// The fault is in this line, counted from 1.
    #[error("line {line}, {error}\n{}", error.pointer())]
    At { line: usize, error: Box<SyntaxError> },
    /// The fault is in the file as a whole.
    #[error("{0}")]
    Whole(String),
}

impl System {
    /// Reads the text of a `.bvass` file.
    pub fn read(text: &str) -> Result<Self, FileError> {
        let mut system = Self::default();
        let mut counters = DeclaredCounters::default();
        let mut states = FxHashMap::default();
        let mut root = None;
        let mut leaf = None;
        // The closure is called on each statement in turn, and an error gets that line's number.
        each_statement(text, Rule::bvass_line, |line| {
            if line.as_rule() == Rule::counters {
                return counters.declare(line);
            }
            // Any other statement names states, which are added when first seen. Their number tells
            // a rule with one premise, `p -> q`, from a split or a fork.
            let mut named: Vec<StateId> = Vec::new();
            for name in tokens_of(&line, Rule::name) {
                let known = states.entry(normalised(&name));
                named.push(*known.or_insert_with_key(|name| system.add_state(name.as_str())));
            }
            match (line.as_rule(), &named[..]) {
                (Rule::root, &[state]) => return set_once(&mut root, state, &line),
                (Rule::leaf, &[state]) => return set_once(&mut leaf, state, &line),
                (_, &[from, to]) => system.add_unary(from, counters.vector(&line)?, to),
                (_, &[from, left, right]) => {
                    if tokens_of(&line, Rule::fork).next().is_some() {
                        system.rules.push(SystemRule::Fork { from, left, right });
                    } else {
                        system.rules.push(SystemRule::Split { from, left, right });
                    }
                }
                // The grammar has no other statement.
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
    /// Reads the text of a `.bvas` file.
    pub fn read(text: &str) -> Result<Self, FileError> {
        let mut bvas = Self::default();
        let mut counters = DeclaredCounters::default();
        let mut root = None;
        let mut leaf = None;
        each_statement(text, Rule::bvas_line, |line| {
            if line.as_rule() == Rule::counters {
                return counters.declare(line);
            }
            let vector = counters.vector(&line)?;
            // The grammar allows four keywords here: unary, split, root and leaf.
            let keyword = line.clone().into_inner().next().map_or("", |first| first.as_str());
            if keyword == "unary" {
                bvas.unary.push(vector);
            } else if keyword == "split" {
                bvas.split.push(vector);
            } else if vector.iter().any(|&(_, amount)| amount < 0) {
                return Err(fault(
                    &line,
                    "the root and leaf vectors have no negative entry".into(),
                ));
            } else if keyword == "root" {
                set_once(&mut root, vector, &line)?;
            } else {
                set_once(&mut leaf, vector, &line)?;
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

/// Returns the parts of a statement that are of one kind.
fn tokens_of<'t>(
    line: &Pair<'t, Rule>,
    wanted: Rule,
) -> impl Iterator<Item = Pair<'t, Rule>> + use<'t> {
    line.clone().into_inner().filter(move |token| token.as_rule() == wanted)
}

/// Parses each statement by the rule `grammar`, and hands it to `handle`. Any error gets its line.
fn each_statement(
    text: &str,
    grammar: Rule,
    mut handle: impl FnMut(Pair<Rule>) -> Result<(), SyntaxError>,
) -> Result<(), FileError> {
    if text.len() > MAX_FILE_BYTES {
        return Err(FileError::Whole("the file is longer than the limit of 16 MiB".into()));
    }
    let lines = text.lines().map(|line| line.split('#').next().unwrap_or(line));
    let statements = lines.zip(1..).filter(|(line, _)| !line.trim().is_empty());
    // Each rule and each counter may have a line of its own. A file with more statements than that
    // is refused before any is parsed.
    if statements.clone().count() > MAX_RULES + MAX_COUNTERS {
        return Err(FileError::Whole("the file has more than the limit of 200,000 rules".into()));
    }
    for (place, (text, line)) in statements.enumerate() {
        let at_line = |error| FileError::At { line, error: Box::new(error) };
        match parse_statement(text, grammar) {
            Ok(Some(statement)) => handle(statement).map_err(at_line)?,
            Ok(None) => {}
            // A first statement that is faulty and has no arrow may be a title that lacks its `#`.
            Err(error) if place == 0 && !text.contains("->") => {
                let advice = "If this line is a title, start it with #";
                return Err(at_line(error.with_advice(advice)));
            }
            Err(error) => return Err(at_line(error)),
        }
    }
    Ok(())
}

/// Returns the statement on a line, or `None` if the grammar reads the line as empty.
fn parse_statement(text: &str, grammar: Rule) -> Result<Option<Pair<'_, Rule>>, SyntaxError> {
    if text.len() > MAX_LINE_BYTES {
        return Err(SyntaxError::new(text, 0..0, "the line is longer than the limit of 2 MiB"));
    }
    let pairs =
        SystemGrammar::parse(grammar, text).map_err(|error| explain(text, &error, grammar))?;
    // The first pair is the whole line, and the second is what it holds.
    Ok(pairs.flatten().nth(1).filter(|pair| pair.as_rule() != Rule::EOI))
}

/// Turns pest's list of what it expected into a sentence about what belongs at that place.
fn explain(text: &str, error: &pest::error::Error<Rule>, grammar: Rule) -> SyntaxError {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    // pest's `positives` are the grammar rules that it would have accepted at that place.
    let wanted = match &error.variant {
        ErrorVariant::ParsingError { positives, .. } => &positives[..],
        ErrorVariant::CustomError { .. } => &[],
    };
    let wants = |rule| wanted.contains(&rule);
    let is_at_start = text[..at].trim().is_empty();
    let message = if is_at_start && grammar == Rule::bvas_line {
        "a line starts with counters, root, leaf, unary or split"
    } else if is_at_start {
        "a line starts with counters, root, leaf, or the state that a rule leaves"
    } else if wants(Rule::amount) {
        "a whole number belongs here, as in x+1"
    } else if wants(Rule::sign) {
        "+ or - and a number belong here, as in x+1"
    } else if wants(Rule::name) || wants(Rule::entry) {
        "a name belongs here, made of letters, digits, _ and '"
    } else if wants(Rule::colon) {
        "a rule goes on with \": x+1\" for a vector, \"+ state\" for a split, \
         or \"& state\" for a fork"
    } else if wants(Rule::comma) {
        "entries are whole numbers, with a comma between one and the next"
    } else if wants(Rule::EOI) && text[at..].starts_with(':') {
        "a split has no vector; put the vector on a rule of its own"
    } else if wants(Rule::EOI) {
        "the line should end here"
    } else {
        "-> belongs here, unless the line starts with counters, root or leaf"
    };
    let width = text[at..].chars().next().map_or(0, char::len_utf8);
    SyntaxError::new(text, at..at + width, message)
}

/// The counters that the lines so far have declared.
#[derive(Default)]
struct DeclaredCounters {
    names: NameTable,
    ids: FxHashMap<String, Counter>,
}

impl DeclaredCounters {
    fn declare(&mut self, line: Pair<Rule>) -> Result<(), SyntaxError> {
        for name in tokens_of(&line, Rule::name) {
            if self.names.len() == MAX_COUNTERS {
                return Err(fault(
                    &name,
                    "there are more than the limit of 100,000 counters".into(),
                ));
            }
            // `fresh` adds the name to the table and returns its index. It would rename a repeated
            // name, so `ids` is what detects one.
            let counter = Counter::new(self.names.fresh(normalised(&name)));
            if self.ids.insert(normalised(&name), counter).is_some() {
                let message = format!("the counter {} is declared twice", name.as_str());
                return Err(fault(&name, message));
            }
        }
        Ok(())
    }

    /// Returns the vector on a line. Entries for the same counter are added up.
    fn vector(&self, line: &Pair<Rule>) -> Result<Vector, SyntaxError> {
        let mut sums = BTreeMap::new();
        for entry in tokens_of(line, Rule::entry) {
            let tokens: Vec<_> = entry.clone().into_inner().collect();
            let [name, sign, amount] = &tokens[..] else { continue };
            let counter = self.ids.get(&normalised(name)).ok_or_else(|| {
                fault(name, format!("{} is not on a counters line above this one", name.as_str()))
            })?;
            let too_large = || fault(&entry, "the entry is beyond the limit of 10^18".into());
            let magnitude: i64 = amount.as_str().parse().map_err(|_| too_large())?;
            let amount = if sign.as_str() == "+" { magnitude } else { -magnitude };
            let sum: &mut i64 = sums.entry(*counter).or_default();
            *sum = sum.checked_add(amount).ok_or_else(too_large)?;
            if !(-MAX_AMOUNT..=MAX_AMOUNT).contains(sum) {
                return Err(too_large());
            }
        }
        Ok(sums.into_iter().filter(|&(_, sum)| sum != 0).collect())
    }
}

/// Returns a name in one spelling, however an editor has stored its accents and apostrophes.
fn normalised(name: &Pair<Rule>) -> String {
    name.as_str().nfc().map(|c| if c == '’' { '\'' } else { c }).collect()
}

/// Records the root or the leaf, unless an earlier line has given it.
fn set_once<T>(slot: &mut Option<T>, value: T, line: &Pair<Rule>) -> Result<(), SyntaxError> {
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

/// Returns an error that points at a token.
fn fault(token: &Pair<Rule>, message: String) -> SyntaxError {
    let span = token.as_span();
    SyntaxError::new(span.get_input(), span.start()..span.end(), message)
}
