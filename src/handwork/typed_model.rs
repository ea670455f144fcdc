//! A countermodel as its writer has it, by way of `grammar/countermodel.pest`: finished or not, right or wrong.

use std::collections::BTreeMap;
use std::sync::Arc;

use pest::Parser;
use pest::iterators::Pair;
use rustc_hash::FxHashSet;
use unicode_normalization::UnicodeNormalization;

use super::limits::{MAX_MODEL_BYTES, check_text};
use super::{Directives, comment_of};
use crate::kernel::{
    Algebra, Countermodel, Frame, Refutation, Rejection, Value, World, WorldSet, Worlds,
};
use crate::prover::decide::check_starless;
use crate::prover::models::{MATRICES, named_matrix, value_named, value_names};
use crate::support::budget::Budget;
use crate::syntax::{
    Charset, Dialect, Equivalence, Formula, FormulaId, Formulas, MAX_BYTES, Problem, bytes_to_read,
    read, read_typed,
};

/// At worst the parser keeps two tokens for each byte, in a list that doubles as it grows.
const BYTES_PER_PARSED_BYTE: usize = 160;

#[derive(pest_derive::Parser)]
#[grammar = "grammar/countermodel.pest"]
struct Grammar;

#[derive(Clone, Debug)]
pub struct TypedModel {
    pub problem: Problem,
    pub model: Model,
    /// Its comments, with their `#`.
    pub remarks: Vec<String>,
}

#[derive(Clone, Debug)]
pub enum Model {
    Frame { worlds: Worlds, names: Vec<String> },
    Matrix { name: String, algebra: Arc<Algebra>, values: BTreeMap<FormulaId, Value> },
}

impl Model {
    /// One normal world, at which nothing is true.
    pub fn one_world() -> Self {
        let mut worlds = Worlds::one();
        worlds.normal = 1;
        worlds.add([0; 3]);
        Self::Frame { worlds, names: vec!["o".into()] }
    }

    pub fn matrix(name: &str) -> Option<Self> {
        Some(Self::Matrix {
            name: name.into(),
            algebra: named_matrix(name)?,
            values: BTreeMap::new(),
        })
    }

    /// Whether its star moves some world, or its matrix has a value for `f`.
    fn has_negation(&self) -> bool {
        match self {
            Self::Frame { worlds, .. } => {
                (0..worlds.size()).any(|world| worlds.star[world] != world)
            }
            Self::Matrix { algebra, .. } => algebra.falsity().is_some(),
        }
    }

    fn check(&self, problem: &Problem, budget: &Budget) -> Result<Refutation, Rejection> {
        match self {
            Self::Frame { worlds, names } => {
                let frame = Frame::check(worlds.clone(), names.clone(), problem, budget)?;
                Ok(Refutation::Framed(Arc::new(frame)))
            }
            Self::Matrix { algebra, values, .. } => Ok(Countermodel::check(
                algebra.clone(),
                |atom| values.get(&atom).copied(),
                problem,
            )?
            .into()),
        }
    }
}

/// Each statement with the number of its line.
type Statements<'a> = Vec<(usize, Pair<'a, Rule>)>;

/// Whether a countermodel may have this line.
pub fn is_statement(line: &str) -> bool {
    // The start of a line tells as well as all of it, and the parser keeps a token for every name.
    let line = line.char_indices().nth(1_000).map_or(line, |(end, _)| &line[..end]);
    Grammar::parse(Rule::line, line).is_ok()
}

impl TypedModel {
    /// Whether its line `refutes` is there.
    pub fn names_its_formula(text: &str) -> bool {
        text.lines().any(is_refutes)
    }

    /// With `wanted`, the line `refutes` may be left out, and otherwise has to name that problem.
    pub fn read(
        text: &str,
        wanted: Option<&Problem>,
        dialect: Dialect,
        budget: &Budget,
    ) -> Result<Self, Rejection> {
        check_text(text)?;
        let mut model_bytes = 0;
        let mut bytes = 2 * text.len();
        for line in text.lines() {
            let typed = comment_of(line).0;
            if is_refutes(typed) {
                bytes += 2 * bytes_to_read(typed);
            } else {
                model_bytes += typed.trim().len();
            }
            bytes += 256;
        }
        if model_bytes > MAX_MODEL_BYTES {
            return Err("its worlds and values take more than the limit of 1 MiB"
                .to_owned()
                .into());
        }
        budget.afford(bytes + BYTES_PER_PARSED_BYTE * model_bytes)?;
        let statements = statements(text, budget)?;
        let problem = match (single(&statements, Rule::refutes)?, wanted) {
            (None, None) => {
                return Err("a line such as \"refutes p -> q -> p\" has to say what it refutes"
                    .to_owned()
                    .into());
            }
            (None, Some(wanted)) => wanted.clone(),
            (Some((number, typed)), wanted) => {
                let (named, _) = read(typed, dialect)
                    .map_err(|error| format!("line {number}: {}", error.message()))?;
                if wanted.is_some_and(|wanted| !wanted.keys().contains(&named.key())) {
                    return Err(
                        format!("line {number}: it sets out to refute another sequent").into()
                    );
                }
                wanted.cloned().unwrap_or(named)
            }
        };
        let mut model = match single(&statements, Rule::matrix)? {
            None => declared_worlds(&statements)?,
            Some((number, name)) => Model::matrix(name).ok_or_else(|| {
                format!(
                    "line {number}: no matrix is called {name:.20}; there are {}",
                    MATRICES.map(|(name, _)| name).join(", ")
                )
            })?,
        };
        let mut formulas = Formulas::clone(problem.formulas());
        let variables = problem.variables().collect();
        let is_signed = statements
            .iter()
            .filter(|(_, statement)| statement.as_rule() == Rule::value)
            .any(|(_, statement)| {
                statement
                    .clone()
                    .into_inner()
                    .last()
                    .is_some_and(|value| value.as_str().starts_with(['+', '-', '−']))
            });
        for (number, statement) in statements {
            budget.check()?;
            take(&mut model, statement, &variables, &mut formulas, is_signed)
                .map_err(|cause| format!("line {number}: {cause}"))?;
        }
        let comments = text.lines().map(|line| comment_of(line).1);
        let remarks = comments
            .filter(|comment| !comment.is_empty() && !comment.starts_with("#!"))
            .map(String::from)
            .collect();
        Ok(Self { problem, model, remarks })
    }

    /// Hands the model to the kernel as it stands.
    pub fn check(&self, budget: &Budget) -> Result<Refutation, Rejection> {
        self.model.check(&self.problem, budget)
    }

    /// Like `check`, for a model from a file. That may have been written when no star was asked of it.
    pub fn check_saved(&self, budget: &Budget) -> Result<Refutation, Rejection> {
        if self.model.has_negation() {
            return self.check(budget);
        }
        check_starless(&self.problem, budget, |problem| self.model.check(problem, budget))
    }

    /// As it could be typed.
    pub fn text(&self) -> String {
        let atom = |atom: &FormulaId| self.problem.formulas().text(*atom, Charset::Ascii);
        let mut lines = self.remarks.clone();
        lines.push(format!("refutes {}", self.problem.shown(Charset::Ascii)));
        match &self.model {
            Model::Matrix { name, algebra, values } => {
                lines.push(format!("matrix {name}"));
                let words = if name.eq_ignore_ascii_case("FDE") {
                    value_names(algebra)
                } else {
                    Vec::new()
                };
                for (id, &value) in values {
                    let value = words.get(value).map_or(value.to_string(), |&word| word.into());
                    lines.push(format!("value {}: {value}", atom(id)));
                }
            }
            Model::Frame { worlds, names } => {
                let named = |some: &mut dyn Iterator<Item = World>| {
                    some.map(|world| names[world].as_str()).collect::<Vec<_>>().join(" ")
                };
                lines.extend([
                    format!("worlds {}", names.join(" ")),
                    format!("normal {}", named(&mut worlds.members(worlds.normal))),
                ]);
                let exchanged = (0..worlds.size()).filter(|&world| world < worlds.star[world]);
                lines.extend(
                    exchanged.map(|world| {
                        format!("star {} {}", names[world], names[worlds.star[world]])
                    }),
                );
                let triples: Vec<_> =
                    worlds.triples().map(|triple| named(&mut triple.into_iter())).collect();
                lines.extend(triples.chunks(9).map(|some| format!("access {}", some.join(", "))));
                let true_somewhere = worlds.truths.iter().filter(|(_, set)| **set != 0);
                lines.extend(true_somewhere.map(|(id, &set)| {
                    format!("true {}: {}", atom(id), named(&mut worlds.members(set)))
                }));
            }
        }
        lines.join("\n") + "\n"
    }

    /// As a file of its own, which also says its logic.
    pub fn file(&self) -> String {
        Directives::text_for(&self.problem) + &self.text()
    }
}

fn is_refutes(line: &str) -> bool {
    let word = line.trim_start_matches(|sign: char| !sign.is_alphanumeric() && sign != '#');
    word.get(.."refutes".len()).is_some_and(|start| start.eq_ignore_ascii_case("refutes"))
}

fn statements<'a>(text: &'a str, budget: &Budget) -> Result<Statements<'a>, Rejection> {
    let mut statements = Vec::new();
    for (line, number) in text.lines().zip(1..) {
        let line = comment_of(line).0.trim();
        if line.is_empty() {
            continue;
        }
        budget.check()?;
        if line.len() > MAX_BYTES {
            return Err(format!("line {number}: it is longer than the limit of 4 MiB").into());
        }
        let parsed = Grammar::parse(Rule::line, line)
            .ok()
            .and_then(|mut line| line.next()?.into_inner().next());
        let Some(statement) = parsed else {
            return Err(format!("line {number}: a line is like \"worlds o a\", \"normal o\", \"star o a\", \"access o o o, o a a\", \"true p: o\", \"matrix RM3\" or \"value p: 1\"").into());
        };
        statements.push((number, statement));
    }
    Ok(statements)
}

/// What follows the word of a statement that may stand only once.
fn single<'a>(statements: &Statements<'a>, kind: Rule) -> Result<Option<(usize, &'a str)>, String> {
    let mut found = statements.iter().filter(|(_, statement)| statement.as_rule() == kind);
    match (found.next(), found.next()) {
        (_, Some((number, _))) => {
            Err(format!("line {number}: a countermodel has only one such line"))
        }
        (first, None) => Ok(first
            .map(|(number, statement)| (*number, statement.clone().into_inner().as_str().trim()))),
    }
}

fn declared_worlds(statements: &Statements) -> Result<Model, String> {
    let mut names: Vec<String> = Vec::new();
    for (number, statement) in
        statements.iter().filter(|(_, statement)| statement.as_rule() == Rule::worlds)
    {
        for name in statement.clone().into_inner().map(|name| name.as_str().nfc().collect()) {
            if names.contains(&name) || names.len() == Worlds::MOST {
                return Err(format!(
                    "line {number}: each world is named once, and the limit is {} worlds",
                    Worlds::MOST
                ));
            }
            names.push(name);
        }
    }
    let worlds = Worlds::new(names.len()).filter(|_| !names.is_empty());
    Ok(Model::Frame {
        worlds: worlds.ok_or("it needs a line such as \"worlds o a\", or \"matrix RM3\"")?,
        names,
    })
}

fn take(
    model: &mut Model,
    statement: Pair<Rule>,
    variables: &FxHashSet<FormulaId>,
    formulas: &mut Formulas,
    is_signed: bool,
) -> Result<(), String> {
    let kind = statement.as_rule();
    let mut tokens = statement.into_inner();
    // An atom that the sequent does not have does no harm.
    let mut variable = |typed: Option<Pair<Rule>>| -> Result<Option<FormulaId>, String> {
        let typed = typed.map_or("", |typed| typed.as_str().trim());
        match read_typed(typed, &mut formulas.grow(), Equivalence::Fusion)
            .map(|id| (id, formulas[id]))
        {
            Ok((id, _)) if variables.contains(&id) => Ok(Some(id)),
            Ok((_, Formula::Atom(_))) => Ok(None),
            _ => Err(format!("{typed:.20} is no atom, and only atoms are given a value")),
        }
    };
    match (model, kind) {
        (_, Rule::refutes | Rule::matrix) | (Model::Frame { .. }, Rule::worlds) => {}
        (Model::Matrix { name, algebra, values }, Rule::value) => {
            let atom = variable(tokens.next())?;
            let value = value_named(algebra, tokens.as_str(), is_signed).ok_or_else(|| {
                let words: String = value_names(algebra).iter().map(|word| format!(" {word}")).collect();
                let or = if words.is_empty() { "" } else { ", or" };
                format!("the values of {name} are 0 to {}{or}{words}", algebra.size() - 1)
            })?;
            if atom.and_then(|atom| values.insert(atom, value)).is_some_and(|old| old != value) {
                return Err("this atom has another value already".into());
            }
        }
        (Model::Frame { worlds, names }, Rule::normal) => worlds.normal |= set_of(tokens, names)?,
        (Model::Frame { worlds, names }, Rule::truth) => {
            let atom = variable(tokens.next())?;
            let set = set_of(tokens, names)?;
            if let Some(atom) = atom {
                *worlds.truths.entry(atom).or_default() |= set;
            }
        }
        (Model::Frame { worlds, names }, Rule::star | Rule::access) => {
            for group in tokens {
                match (kind, &group_of(group, names)?[..]) {
                    (Rule::access, &[a, b, c]) => worlds.add([a, b, c]),
                    (Rule::access, _) => {
                        return Err("access lists triples of worlds, with commas between them".into());
                    }
                    (_, &[a, b]) if [(a, b), (b, a)].contains(&(worlds.star[a], worlds.star[b])) => {
                        worlds.star[a] = b;
                        worlds.star[b] = a;
                    }
                    _ => {
                        return Err(
                            "star lists pairs of worlds that it exchanges, and no world is in two of them"
                                .into(),
                        );
                    }
                }
            }
        }
        _ => return Err(
            "a countermodel is either a matrix with values, or worlds; this line belongs to the other kind"
                .into(),
        ),
    }
    Ok(())
}

fn world_named(typed: &str, names: &[String]) -> Result<World, String> {
    let name: String = typed.nfc().collect();
    names
        .iter()
        .position(|known| *known == name)
        .ok_or_else(|| format!("{name:.20} is not among the worlds"))
}

fn set_of<'a>(
    tokens: impl Iterator<Item = Pair<'a, Rule>>,
    names: &[String],
) -> Result<WorldSet, String> {
    tokens
        .map(|name| world_named(name.as_str(), names))
        .try_fold(0, |set, world| Ok(set | 1 << world?))
}

/// Worlds of one letter may be written together, as in `oaa`.
fn group_of(group: Pair<Rule>, names: &[String]) -> Result<Vec<World>, String> {
    let mut worlds = Vec::new();
    for name in group.into_inner().map(|name| name.as_str()) {
        let letters = || {
            name.chars()
                .map(|letter| world_named(&letter.to_string(), names).ok())
                .collect::<Option<Vec<_>>>()
        };
        worlds.extend(
            world_named(name, names)
                .map(|world| vec![world])
                .or_else(|cause| letters().ok_or(cause))?,
        );
    }
    Ok(worlds)
}
