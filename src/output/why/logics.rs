//! The map of logics: each with its verdict, and the stronger ones higher up.

use crate::kernel::{Countermodel, Refutation};
use crate::output::{Block, Border, Hasse, Line, Tone, Vertex};
use crate::prover::decide::{Answer, MapLogic, MapVerdict, Verdict};
use crate::syntax::{Charset, Logic, Problem};

/// A verdict as a sign, so that it never rests on colour. `None` while it is being worked out.
pub fn sign(verdict: Option<Verdict>) -> Line {
    match verdict {
        Some(Verdict::Provable) => Line::new("✓", Tone::Good),
        Some(Verdict::Unprovable) => Line::new("✗", Tone::Bad),
        Some(Verdict::Unknown) => Line::new("?", Tone::Unsure),
        None => Line::faint("…"),
    }
}

/// Its vertices are the rows that are drawn, in their order.
pub fn picture(
    problem: &Problem,
    rows: &[(MapLogic, Option<Verdict>)],
    cursor: Option<MapLogic>,
    charset: Charset,
) -> Hasse {
    let rows: Vec<_> = rows.iter().copied().filter(|&(place, _)| place.is_drawn()).collect();
    let vertex = |&(place, verdict): &(MapLogic, Option<Verdict>)| {
        let name = Line::new(
            place.to_string(),
            if cursor == Some(place) { Tone::Cursor } else { Tone::Heading },
        );
        Vertex { label: vec![sign(verdict).and(" ", Tone::Text).then(&name)], border: Border::None }
    };
    let places: Vec<_> = rows.iter().map(|&(place, _)| position(place)).collect();
    let below = |x: usize, y: usize| rows[y].0.includes(rows[x].0, problem);
    Hasse::placed(rows.iter().map(vertex).collect(), below, &places, charset)
}

/// Its column, and its level if the logics below it do not give it one.
fn position(place: MapLogic) -> (usize, usize) {
    match place {
        MapLogic::Relevant(logic) if logic == Logic::LR => (2, 5),
        MapLogic::Relevant(logic) if logic == Logic::RW => (22, 4),
        MapLogic::Relevant(logic) if logic == Logic::R => (9, 6),
        MapLogic::Relevant(logic) if logic == Logic::B => (9, 1),
        MapLogic::Intuitionistic => (22, 7),
        MapLogic::Relevant(_) | MapLogic::Classical => (9, 0),
    }
}

pub fn blocks(
    problem: &Problem,
    map: &[MapVerdict],
    sentence: &str,
    charset: Charset,
) -> Vec<Block> {
    let rows: Vec<_> = map.iter().map(|placing| (placing.place, Some(placing.verdict))).collect();
    let row = |placing: &MapVerdict| {
        let verdict = sign(Some(placing.verdict)).and(format!(" {}", placing.verdict), Tone::Text);
        vec![Line::text(placing.place.to_string()), verdict, Line::faint(placing.place.gloss())]
    };
    let header = ["logic", "verdict", ""].map(Line::faint).to_vec();
    vec![
        Block::Paragraph(Line::text(sentence)),
        Block::Order(picture(problem, &rows, None, charset)),
        Block::Table([header].into_iter().chain(map.iter().rev().map(row)).collect()),
    ]
}

/// What the classical verdict rests on.
pub fn truth_table(MapVerdict { problem, answer, .. }: &MapVerdict) -> Line {
    let row = |model: &Countermodel| {
        let value = |atom| {
            format!(
                "{} is {}",
                problem.formulas().brief(atom, Charset::Unicode, 20),
                model.value(atom) == 1
            )
        };
        problem.atoms().take(40).map(value).collect::<Vec<_>>().join(", ")
    };
    Line::text(match answer {
        None => format!(
            "The checker has tried all 2^{} rows of the truth table, and it is true in each.",
            problem.atoms().count()
        ),
        Some(Answer::Unprovable(Refutation::Modelled(model))) => {
            format!("It is false in this row of the truth table: {}.", row(model))
        }
        Some(_) => "The truth table is too large to go through in the time allowed.".into(),
    })
}
