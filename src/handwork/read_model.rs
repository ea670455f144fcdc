//! Reads a typed countermodel, by way of `grammar/countermodel.pest`.
//!
//! Each line is a *statement* that starts with a keyword. A text gives either a frame or a matrix:
//!
//! ```text
//! refutes p -> q -> p              refutes p -> q -> p
//! worlds o a                       matrix RM3
//! normal o                         value p: 1
//! access ooo, oaa, aoa, aaa        value q: 2
//! true p: o
//! true q: a
//! ```
//!
//! Statements may come in any order. So we first find the problem, then make an empty model from
//! `worlds` or `matrix`, and then fill it in from the rest. Whether it refutes anything is not
//! asked here.

use std::collections::BTreeMap;

use pest::Parser;
use pest::iterators::{Pair, Pairs};
use rustc_hash::FxHashSet;
use unicode_normalization::UnicodeNormalization;

use super::directive::{content_of, is_plain_comment, split_comment};
use super::limits::{MAX_MODEL_BYTES, check_text};
use super::typed_model::{Model, TypedModel};
use crate::kernel::{Algebra, Rejection, Value, World, WorldSet, Worlds};
use crate::prover::models::{MATRICES, value_named, value_names};
use crate::support::budget::Budget;
use crate::syntax::{
    Dialect, Equivalence, Formula, FormulaId, Formulas, MAX_BYTES, Problem, bytes_to_read, read,
    read_typed,
};

const OTHER_KIND: &str = "a countermodel is either a matrix with values, or worlds; this line \
                          belongs to the other kind";

#[derive(pest_derive::Parser)]
#[grammar = "grammar/countermodel.pest"]
struct CountermodelGrammar;

/// One parsed line of a countermodel.
struct ModelStatement<'a> {
    /// The number of its line in the text, for messages.
    number: usize,
    /// The grammar's rule for its keyword.
    kind: Rule,
    /// What follows the keyword.
    arguments: Pairs<'a, Rule>,
}

impl ModelStatement<'_> {
    /// Returns all that follows the keyword, as it was typed.
    fn text(&self) -> &str {
        self.arguments.as_str().trim()
    }

    /// Whether it gives a value with a sign, such as `value p: -1`.
    fn has_signed_value(&self) -> bool {
        let is_signed = |value: Pair<Rule>| value.as_str().starts_with(['+', '-', '−']);
        self.kind == Rule::value && self.arguments.clone().next_back().is_some_and(is_signed)
    }
}

/// Whether a line has the form of a statement of a countermodel.
pub fn is_model_statement(line: &str) -> bool {
    // The start of a line tells as well as all of it, and the parser keeps a token for every name.
    const MOST_CHARACTERS: usize = 1_000;
    let start = line.char_indices().nth(MOST_CHARACTERS).map_or(line, |(end, _)| &line[..end]);
    CountermodelGrammar::parse(Rule::line, start).is_ok()
}

impl TypedModel {
    /// Whether a text has a line `refutes`, so that it can be read without a given problem.
    pub fn has_refutes_line(text: &str) -> bool {
        text.lines().any(is_refutes)
    }

    /// Reads a countermodel. If `wanted` is given, the line `refutes` may be left out, and
    /// otherwise has to name that problem.
    pub fn read(
        text: &str,
        wanted: Option<&Problem>,
        dialect: Dialect,
        budget: &Budget,
    ) -> Result<Self, Rejection> {
        check_size(text, budget)?;
        let statements = parse_statements(text, budget)?;
        let problem = refuted_problem(&statements, wanted, dialect)?;
        let mut model = empty_model(&statements)?;
        let mut reader = StatementReader {
            formulas: Formulas::clone(problem.formulas()),
            variables: problem.variables().collect(),
            has_signed_values: statements.iter().any(ModelStatement::has_signed_value),
        };
        for statement in statements {
            budget.check()?;
            let number = statement.number;
            reader
                .apply(statement, &mut model)
                .map_err(|cause| format!("line {number}: {cause}"))?;
        }
        // The writer's own comments are kept with the model, but not the options that start with
        // `#!`.
        let comments = text.lines().map(split_comment).map(|(_, comment)| comment);
        let comments = comments.filter(|comment| is_plain_comment(comment)).map(String::from);
        Ok(Self { problem, model, comments: comments.collect() })
    }
}

/// Whether a line starts with the keyword `refutes`. This needs no parser, so any line may be
/// asked.
fn is_refutes(line: &str) -> bool {
    let word = line.trim_start_matches(|sign: char| !sign.is_alphanumeric() && sign != '#');
    word.get(.."refutes".len()).is_some_and(|start| start.eq_ignore_ascii_case("refutes"))
}

/// Refuses a text that passes a limit, or whose parsing would take more memory than the budget has.
fn check_size(text: &str, budget: &Budget) -> Result<(), Rejection> {
    const BYTES_PER_LINE: usize = 256;
    /// At worst the parser keeps two tokens for each byte, in a list that doubles as it grows.
    const BYTES_PER_PARSED_BYTE: usize = 160;

    check_text(text)?;
    // `model_bytes` is the length of all statements but `refutes`, whose sequent has another
    // reader. `memory` is a generous estimate, in bytes, for all but the parsing of those
    // statements.
    let mut model_bytes = 0;
    let mut memory = 2 * text.len();
    for line in text.lines() {
        let (content, _comment) = split_comment(line);
        if is_refutes(content) {
            memory += 2 * bytes_to_read(content);
        } else {
            model_bytes += content.trim().len();
        }
        memory += BYTES_PER_LINE;
    }
    if model_bytes > MAX_MODEL_BYTES {
        return Err("its worlds and values take more than the limit of 1 MiB".to_owned().into());
    }
    budget.afford(memory + BYTES_PER_PARSED_BYTE * model_bytes)?;
    Ok(())
}

fn parse_statements<'a>(
    text: &'a str,
    budget: &Budget,
) -> Result<Vec<ModelStatement<'a>>, Rejection> {
    const EXAMPLES: &str = "a line is like \"worlds o a\", \"normal o\", \"star o a\", \
                            \"access o o o, o a a\", \"true p: o\", \"matrix RM3\" or \
                            \"value p: 1\"";
    let mut statements = Vec::new();
    for (line, number) in text.lines().map(content_of).zip(1..) {
        if line.is_empty() {
            continue;
        }
        budget.check()?;
        if line.len() > MAX_BYTES {
            return Err(format!("line {number}: it is longer than the limit of 4 MiB").into());
        }
        let parsed = CountermodelGrammar::parse(Rule::line, line).ok();
        let Some(token) = parsed.and_then(|mut line| line.next()?.into_inner().next()) else {
            return Err(format!("line {number}: {EXAMPLES}").into());
        };
        let kind = token.as_rule();
        statements.push(ModelStatement { number, kind, arguments: token.into_inner() });
    }
    Ok(statements)
}

/// Finds the statement of a kind that may stand only once. A second one is an error.
fn at_most_one<'a, 'text>(
    statements: &'a [ModelStatement<'text>],
    kind: Rule,
) -> Result<Option<&'a ModelStatement<'text>>, String> {
    let mut found = statements.iter().filter(|statement| statement.kind == kind);
    let first = found.next();
    if let Some(second) = found.next() {
        return Err(format!("line {}: a countermodel has only one such line", second.number));
    }
    Ok(first)
}

/// Returns the problem that the model is for: `wanted` if there is one, or else that of `refutes`.
fn refuted_problem(
    statements: &[ModelStatement],
    wanted: Option<&Problem>,
    dialect: Dialect,
) -> Result<Problem, String> {
    let Some(refutes) = at_most_one(statements, Rule::refutes)? else {
        let cause = "a line such as \"refutes p -> q -> p\" has to say what it refutes";
        return wanted.cloned().ok_or_else(|| cause.into());
    };
    let number = refutes.number;
    let (named, _notes) = read(refutes.text(), dialect)
        .map_err(|error| format!("line {number}: {}", error.message()))?;
    match wanted {
        None => Ok(named),
        // The two match if they have the same formulas and turnstile, with `↔` in either reading.
        Some(wanted) if wanted.keys().contains(&named.key()) => Ok(wanted.clone()),
        Some(_) => Err(format!("line {number}: it sets out to refute another sequent")),
    }
}

/// Makes the named matrix with no values, or else the declared worlds with no relations.
fn empty_model(statements: &[ModelStatement]) -> Result<Model, String> {
    let Some(matrix) = at_most_one(statements, Rule::matrix)? else {
        return empty_frame(statements);
    };
    let name = matrix.text();
    Model::matrix(name).ok_or_else(|| {
        let known = MATRICES.map(|(name, _)| name).join(", ");
        format!("line {}: no matrix is called {name:.20}; there are {known}", matrix.number)
    })
}

fn empty_frame(statements: &[ModelStatement]) -> Result<Model, String> {
    let mut names: Vec<String> = Vec::new();
    for statement in statements.iter().filter(|statement| statement.kind == Rule::worlds) {
        for token in statement.arguments.clone() {
            // An accented letter is the same name however it is encoded.
            let name = token.as_str().nfc().collect();
            if names.contains(&name) || names.len() == Worlds::MOST {
                return Err(format!(
                    "line {}: each world is named once, and the limit is {} worlds",
                    statement.number,
                    Worlds::MOST
                ));
            }
            names.push(name);
        }
    }
    match Worlds::new(names.len()) {
        Some(worlds) if !names.is_empty() => Ok(Model::Frame { worlds, names }),
        _ => Err("it needs a line such as \"worlds o a\", or \"matrix RM3\"".into()),
    }
}

/// Fills in an empty model, one statement at a time.
struct StatementReader {
    /// A copy of the problem's arena, so that stray atoms do not get into the problem.
    formulas: Formulas,
    /// The formulas of the sequent that a model gives values to.
    variables: FxHashSet<FormulaId>,
    /// Whether some value is typed with `+` or `-`. Then all of them count from the middle of a
    /// Sugihara chain, as in −1, 0, 1, and not from its least value, as in 0, 1, 2.
    has_signed_values: bool,
}

impl StatementReader {
    fn apply(&mut self, statement: ModelStatement, model: &mut Model) -> Result<(), String> {
        let mut arguments = statement.arguments;
        match (model, statement.kind) {
            // These have been read already.
            (_, Rule::refutes | Rule::matrix) | (Model::Frame { .. }, Rule::worlds) => {}
            (Model::Matrix { name, algebra, values }, Rule::value) => {
                self.set_value(arguments, name, algebra, values)?;
            }
            (Model::Frame { worlds, names }, Rule::normal) => {
                worlds.normal |= read_set(arguments, names)?;
            }
            (Model::Frame { worlds, names }, Rule::truth) => {
                let atom = self.read_variable(arguments.next())?;
                let true_at = read_set(arguments, names)?;
                if let Some(atom) = atom {
                    *worlds.truths.entry(atom).or_default() |= true_at;
                }
            }
            (Model::Frame { worlds, names }, Rule::access) => {
                add_triples(arguments, worlds, names)?
            }
            (Model::Frame { worlds, names }, Rule::star) => add_stars(arguments, worlds, names)?,
            _ => return Err(OTHER_KIND.into()),
        }
        Ok(())
    }

    /// Reads the atom that a statement gives a value to. Returns `None` for an atom that the
    /// sequent does not have, which does no harm.
    fn read_variable(&mut self, token: Option<Pair<Rule>>) -> Result<Option<FormulaId>, String> {
        let typed = token.map_or("", |token| token.as_str().trim());
        // Only an atom is accepted, so it does not matter how `↔` is read.
        let formula = read_typed(typed, &mut self.formulas.grow(), Equivalence::Fusion);
        match formula {
            Ok(id) if self.variables.contains(&id) => Ok(Some(id)),
            Ok(id) if matches!(self.formulas[id], Formula::Atom(_)) => Ok(None),
            _ => Err(format!("{typed:.20} is no atom, and only atoms are given a value")),
        }
    }

    /// Carries out a statement `value`, for the matrix that is called `name`.
    fn set_value(
        &mut self,
        mut arguments: Pairs<Rule>,
        name: &str,
        algebra: &Algebra,
        values: &mut BTreeMap<FormulaId, Value>,
    ) -> Result<(), String> {
        let atom = self.read_variable(arguments.next())?;
        let Some(value) = value_named(algebra, arguments.as_str(), self.has_signed_values) else {
            let mut cause = format!("the values of {name} are 0 to {}", algebra.size() - 1);
            let named_values = value_names(algebra);
            if !named_values.is_empty() {
                cause += &format!(", or {}", named_values.join(" "));
            }
            return Err(cause);
        };
        let Some(atom) = atom else { return Ok(()) };
        match values.insert(atom, value) {
            Some(old) if old != value => Err("this atom has another value already".into()),
            _ => Ok(()),
        }
    }
}

/// Carries out a statement `access`. Each group has the three worlds of one triple Rabc.
fn add_triples(groups: Pairs<Rule>, worlds: &mut Worlds, names: &[String]) -> Result<(), String> {
    for group in groups {
        let [a, b, c] = read_group(group, names)?[..] else {
            return Err("access lists triples of worlds, with commas between them".into());
        };
        worlds.add([a, b, c]);
    }
    Ok(())
}

/// Carries out a statement `star`. Until a world is paired, it is its own star.
fn add_stars(groups: Pairs<Rule>, worlds: &mut Worlds, names: &[String]) -> Result<(), String> {
    const MISUSE: &str =
        "star lists pairs of worlds that it exchanges, and no world is in two of them";
    for group in groups {
        let [a, b] = read_group(group, names)?[..] else { return Err(MISUSE.into()) };
        let are_unpaired = worlds.star[a] == a && worlds.star[b] == b;
        let are_partners = worlds.star[a] == b && worlds.star[b] == a;
        if !are_unpaired && !are_partners {
            return Err(MISUSE.into());
        }
        worlds.star[a] = b;
        worlds.star[b] = a;
    }
    Ok(())
}

fn world_named(typed: &str, names: &[String]) -> Result<World, String> {
    let name: String = typed.nfc().collect();
    let world = names.iter().position(|known| *known == name);
    world.ok_or_else(|| format!("{name:.20} is not among the worlds"))
}

/// Reads names of worlds as a set, in which world n is bit n.
fn read_set(tokens: Pairs<Rule>, names: &[String]) -> Result<WorldSet, String> {
    let mut set = 0;
    for token in tokens {
        set |= 1 << world_named(token.as_str(), names)?;
    }
    Ok(set)
}

/// Reads the worlds between two commas. Names of one letter may be written together, as in `oaa`.
fn read_group(group: Pair<Rule>, names: &[String]) -> Result<Vec<World>, String> {
    let mut worlds = Vec::new();
    for token in group.into_inner() {
        let word = token.as_str();
        match world_named(word, names) {
            Ok(world) => worlds.push(world),
            Err(cause) => {
                for letter in word.chars() {
                    // The message names the whole word, which may be a mistyped name.
                    let Ok(world) = world_named(&letter.to_string(), names) else {
                        return Err(cause);
                    };
                    worlds.push(world);
                }
            }
        }
    }
    Ok(worlds)
}
