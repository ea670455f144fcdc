//! `germane exercises`.

use std::time::SystemTime;

use super::args::{Common, Exercises};
use super::console::{CommandError, Console, Exit};
use crate::course::Recipe;
use crate::support::budget::Limits;
use crate::syntax::canonical_sign;

pub fn run(arguments: &Exercises, common: &Common, console: Console) -> Result<Exit, CommandError> {
    let seed = arguments.seed.clone().unwrap_or_else(|| {
        let seed = (SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_micros() % 1_000_000)
            .to_string();
        console.remark("note", &format!("--seed {seed} makes this sheet again"));
        seed
    });
    let connectives = arguments.connectives.as_deref().map_or(Ok(Vec::new()), connectives)?;
    let count = arguments.count.into();
    let size = arguments.size.into();
    // The timeout is for each problem.
    let limits = common.limits(1);
    let budget =
        Limits { time: limits.time.saturating_mul(arguments.count.into()), ..limits }.start();
    let sheet = Recipe { count, size, seed, connectives, dialect: common.dialect() }.sheet(&budget);
    let exit = if budget.check().is_ok() { Exit::BadInput } else { Exit::Unknown };
    console.print(&sheet.map_err(|cause| CommandError::Message(exit, cause))?).map(|()| Exit::Yes)
}

/// In the order of the recipe's own list, so that the sheet does not depend on how they are typed.
fn connectives(typed: &str) -> Result<Vec<&'static str>, String> {
    let spaced = ["->", "&", "|", "~", "*", "→", "∧", "∨", "¬", "∘"]
        .iter()
        .fold(typed.replace(',', " "), |text, sign| text.replace(sign, &format!(" {sign} ")));
    let known = |word| canonical_sign(word).filter(|sign| Recipe::CONNECTIVES.contains(sign));
    let signs = spaced.split_whitespace().map(|word| {
        known(word).ok_or_else(|| format!("{word:.20} is none of the connectives -> & | ~ *"))
    });
    let signs = signs.collect::<Result<Vec<_>, _>>()?;
    Ok(Recipe::CONNECTIVES.into_iter().filter(|sign| signs.contains(sign)).collect())
}
