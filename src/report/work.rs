//! Any one piece of work in a text, whichever way it is written.

use std::sync::Arc;

use super::{Checked, Fault, Saved, read_one};
use crate::budget::Budget;
use crate::syntax::Dialect;
use crate::typed::{Directives, MAX_TYPED_BYTES, Script, Sketch, is_blank};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Json,
    Fitch,
    Countermodel,
}

impl Kind {
    pub fn of(text: &str) -> Option<Self> {
        let first = text.lines().find(|line| !is_blank(line)).unwrap_or("");
        let start: String =
            first.chars().filter(|sign| !sign.is_whitespace() && *sign != '\u{FEFF}').take(2).collect();
        if start == "{" || start == "{\"" {
            Some(Self::Json)
        } else if Sketch::is_one(text) {
            Some(Self::Countermodel)
        } else {
            Script::is_one(text).then_some(Self::Fitch)
        }
    }
}

/// Read, and not yet checked.
pub enum Work {
    /// With what is left of the budget.
    Saved(Saved, Budget),
    Fitch(Script),
    Countermodel(Sketch),
}

impl Work {
    /// `flags` outweigh the text's own `#!` options, and those outweigh the dialect.
    pub fn read(text: &str, flags: Directives, dialect: Dialect, budget: &Budget) -> Result<Self, Fault> {
        let kind = Kind::of(text);
        if kind == Some(Kind::Json) {
            // In an answers file, comments may stand around it.
            let is_comment = |line: &str| line.trim_start().starts_with('#');
            let bare: Option<String> =
                text.lines().any(is_comment).then(|| text.lines().filter(|line| !is_comment(line)).collect());
            return read_one(bare.as_deref().unwrap_or(text), budget)
                .map(|(saved, left)| Self::Saved(saved, left));
        }
        let dialect = flags.over(Directives::of(text)).applied(dialect);
        match kind {
            _ if text.len() > MAX_TYPED_BYTES => {
                Err(Fault::Unreadable("it is longer than the limit of 16 MiB".into()))
            }
            Some(Kind::Countermodel) if !Sketch::names_its_formula(text) => Err(Fault::Unreadable(
                "a line such as \"refutes p -> q -> p\" has to say what it refutes".into(),
            )),
            Some(Kind::Countermodel) => {
                Sketch::read(text, None, dialect).map(Self::Countermodel).map_err(Fault::Rejected)
            }
            Some(_) => Script::read(text, dialect, budget).map(Self::Fitch).map_err(|rejection| {
                match rejection.into() {
                    Fault::Rejected(cause) => Fault::Unreadable(cause),
                    stopped => stopped,
                }
            }),
            None => Err(Fault::Unreadable("it is no JSON result, no Fitch proof and no countermodel".into())),
        }
    }

    /// A JSON result is checked in the logic of `flags`, if they name one, and else in its own.
    pub fn check(&self, flags: Directives, budget: &Budget) -> Result<Checked, Fault> {
        Ok(match self {
            Self::Saved(saved, left) => saved.check(flags.logic, left)?,
            Self::Fitch(script) => Checked::Theorem(Arc::new(script.check(budget)?).into()),
            Self::Countermodel(sketch) => Checked::Refuted(sketch.check(budget)?, Vec::new()),
        })
    }
}
