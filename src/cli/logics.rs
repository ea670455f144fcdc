//! `germane logics`.

use super::args::{Common, Logics, MapFormat};
use super::console::{CommandError, Console, Exit};
use super::prove::sequent_text;
use crate::decide::{Effort, Place, Placing, Verdict};
use crate::explain::{left_out, summary};
use crate::render::{Export, Format, Line, Notation, Tone, why};
use crate::syntax::{Charset, Dialect, Logic};

pub fn run(
    Logics { sequent, format }: &Logics,
    common: &Common,
    console: Console,
) -> Result<Exit, CommandError> {
    let dialect = Dialect { logic: Logic::R, ..common.dialect() };
    let problem = super::prove::parse(&sequent_text(sequent)?, dialect, console)?;
    let decide = |place: Place| place.decide(&problem, Effort::Verdict, &common.limits(1).start());
    let map: Vec<_> = Place::all(&problem).into_iter().map(decide).collect();
    let sentence = || summary(&problem, &map, &common.limits(1).start());
    let page = |format| {
        let charset = if format == Format::Text { console.charset } else { Charset::Unicode };
        let headline = Line::new("Where it holds: ", Tone::Heading)
            .then(&Notation::full(&problem, charset).sequent(&[]));
        Export::plain(format, charset, headline, why::logics::blocks(&problem, &map, &sentence(), charset))
    };
    let text = match format {
        MapFormat::Text => page(Format::Text)?,
        MapFormat::Latex => page(Format::Latex)?,
        MapFormat::Svg => page(Format::Svg)?,
        MapFormat::Html => page(Format::Html)?,
        MapFormat::Tsv => map.iter().fold("logic\tverdict\n".into(), |text: String, row| {
            text + &format!("{}\t{}\n", row.place, row.verdict)
        }),
        MapFormat::Json => {
            let row =
                |row: &Placing| serde_json::json!({"logic": row.place.to_string(), "verdict": row.verdict});
            let rows: Vec<_> = map.iter().map(row).collect();
            let sentence = sentence();
            let sequent = problem.text(Charset::Ascii);
            let sentence = Charset::Ascii.fit(&sentence);
            serde_json::json!({"sequent": sequent, "negation": problem.negation, "logics": rows, "sentence": sentence}).to_string() + "\n"
        }
    };
    if let (MapFormat::Tsv, Some(note)) = (format, left_out(&problem)) {
        console.remark("note", &note);
    }
    console.print_verdict(&text)?;
    Ok(if map.iter().any(|row| row.verdict == Verdict::Unknown) { Exit::Unknown } else { Exit::Yes })
}
