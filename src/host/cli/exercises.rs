//! `germane exercises`: turns the options into a `Recipe`, and prints the sheet that it makes.
//!
//! A *recipe* is all that decides a random sheet: how many formulas, how large, from which
//! connectives, in which logic, and the seed.

use std::time::SystemTime;

use super::args::{Common, Exercises};
use super::console::{CommandError, Console, Exit};
use crate::course::Recipe;
use crate::support::budget::Limits;
use crate::syntax::canonical_sign;

pub fn run(arguments: &Exercises, common: &Common, console: Console) -> Result<Exit, CommandError> {
    let seed = arguments.seed.clone().unwrap_or_else(|| {
        // Six digits from the clock vary enough, and are few enough to type again.
        let seed = (SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_micros() % 1_000_000)
            .to_string();
        console.remark("note", &format!("--seed {seed} makes this sheet again"));
        seed
    });
    let connectives = arguments.connectives.as_deref().map_or(Ok(Vec::new()), parse_connectives)?;
    let count = arguments.count.into();
    let size = arguments.size.into();
    // The timeout is for each exercise, so the whole sheet gets `count` times as long.
    let limits = common.limits(1);
    let budget =
        Limits { time: limits.time.saturating_mul(arguments.count.into()), ..limits }.start();
    let sheet = Recipe { count, size, seed, connectives, dialect: common.dialect() }.sheet(&budget);
    // A failure is the recipe's fault, unless the time has run out.
    let exit = if budget.check().is_ok() { Exit::BadInput } else { Exit::Unknown };
    console.print(&sheet.map_err(|cause| CommandError::Message(exit, cause))?).map(|()| Exit::Yes)
}

/// Reads the value of `--connectives`. The signs are returned in the order of the recipe's own
/// list, so that the sheet does not depend on how they are typed.
fn parse_connectives(typed: &str) -> Result<Vec<&'static str>, String> {
    // Signs may be typed with nothing between them, as in `->&`.
    let mut spaced = typed.replace(',', " ");
    for sign in ["->", "&", "|", "~", "*", "→", "∧", "∨", "¬", "∘"] {
        spaced = spaced.replace(sign, &format!(" {sign} "));
    }
    let mut chosen = Vec::new();
    for word in spaced.split_whitespace() {
        match canonical_sign(word) {
            Some(sign) if Recipe::CONNECTIVES.contains(&sign) => chosen.push(sign),
            _ => return Err(format!("{word:.20} is none of the connectives -> & | ~ *")),
        }
    }
    Ok(Recipe::CONNECTIVES.into_iter().filter(|sign| chosen.contains(sign)).collect())
}
