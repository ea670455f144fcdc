//! `germane logics`: decides one sequent in each logic, and prints the *map* of where it holds.

use super::args::{Common, Logics, MapFormat, ProofFormat};
use super::console::{CommandError, Console, Exit};
use super::prove::sequent_text;
use crate::output::{Export, Format, Line, Notation, Tone, why};
use crate::prover::decide::{Effort, MapLogic, MapVerdict, Verdict};
use crate::prover::explain::{logics_left_out, map_summary};
use crate::syntax::{Charset, Dialect, Logic, Problem};

pub fn run(
    Logics { sequent, format, destination }: &Logics,
    common: &Common,
    console: Console,
) -> Result<Exit, CommandError> {
    // The map covers every logic, so the sequent is read as in R, whatever `--logic` says.
    let dialect = Dialect { logic: Logic::R, ..common.dialect() };
    let problem = super::prove::parse(&sequent_text(sequent)?, dialect, console)?;
    // The logics are decided one at a time, each with the whole timeout and memory.
    let decide =
        |logic: MapLogic| logic.decide(&problem, Effort::Verdict, &common.limits(1).start());
    let map: Vec<_> = MapLogic::all(&problem).into_iter().map(decide).collect();
    // The summary needs searches of its own, so it is made only for a format that shows it.
    let sentence = || map_summary(&problem, &map, &common.limits(1).start());
    let page = |format| {
        let charset = if format == Format::Text { console.charset } else { Charset::Unicode };
        let headline = Line::new("Where it holds: ", Tone::Heading)
            .then(&Notation::full(&problem, charset).sequent(&[]));
        Export::plain(
            format,
            charset,
            headline,
            why::logics::blocks(&problem, &map, &sentence(), charset),
        )
    };
    // TSV is written by `as_tsv` below. The other formats are chosen as they are for a proof.
    let named = format.map(|format| match format {
        MapFormat::Text | MapFormat::Tsv => ProofFormat::Text,
        MapFormat::Json => ProofFormat::Json,
        MapFormat::Latex => ProofFormat::Latex,
        MapFormat::Beamer => ProofFormat::Beamer,
        MapFormat::Svg => ProofFormat::Svg,
        MapFormat::Html => ProofFormat::Html,
    });
    let is_table =
        format.map_or(destination.ending() == Some("tsv"), |format| format == MapFormat::Tsv);
    // `destination.format` gives `None` for JSON, which is the last case.
    let text = if is_table {
        if let Some(note) = logics_left_out(&problem) {
            console.remark("note", &note);
        }
        as_tsv(&map)
    } else if let Some(format) = destination.format(named) {
        page(format)?
    } else {
        as_json(&problem, &map, &sentence())
    };
    destination.deliver(&text, console)?;
    // The exit code says only whether every logic was decided, and not which way.
    Ok(if map.iter().any(|row| row.verdict == Verdict::Unknown) {
        Exit::Unknown
    } else {
        Exit::Yes
    })
}

fn as_tsv(map: &[MapVerdict]) -> String {
    let mut text = String::from("logic\tverdict\n");
    for row in map {
        text += &format!("{}\t{}\n", row.place, row.verdict);
    }
    text
}

fn as_json(problem: &Problem, map: &[MapVerdict], sentence: &str) -> String {
    let rows: Vec<_> = map
        .iter()
        .map(|row| serde_json::json!({"logic": row.place.to_string(), "verdict": row.verdict}))
        .collect();
    let whole = serde_json::json!({
        "sequent": problem.text(Charset::Ascii),
        "negation": problem.negation(),
        "logics": rows,
        "sentence": Charset::Ascii.fit(sentence),
    });
    whole.to_string() + "\n"
}
