//! Shows the map of logics: each with its verdict on the sequent, and the stronger ones higher up.
//!
//! The picture is the diagram of an order. Its columns are fixed here by hand, so that the map
//! looks the same for every sequent.

use crate::kernel::{Countermodel, Refutation};
use crate::output::{Block, Border, Hasse, Line, Tone, Vertex};
use crate::prover::decide::{Answer, MapLogic, MapVerdict, Verdict};
use crate::syntax::{Charset, Logic, Problem};

/// A verdict as a sign, so that it never rests on colour. The verdict is `None` while it is being
/// worked out.
pub fn sign(verdict: Option<Verdict>) -> Line {
    match verdict {
        Some(Verdict::Provable) => Line::new("✓", Tone::Good),
        Some(Verdict::Unprovable) => Line::new("✗", Tone::Bad),
        Some(Verdict::Unknown) => Line::new("?", Tone::Unsure),
        None => Line::faint("…"),
    }
}

/// Lays out the map. Its vertices are those of the `rows` that are drawn, in their order.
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
    let below = |lower: usize, upper: usize| {
        let (weaker, _) = rows[lower];
        let (stronger, _) = rows[upper];
        stronger.includes(weaker, problem)
    };
    Hasse::placed(rows.iter().map(vertex).collect(), below, &places, charset)
}

/// The column of a logic, and the lowest level at which it may stand. The logics below it may push
/// it higher.
fn position(place: MapLogic) -> (usize, usize) {
    const LEFT: usize = 2;
    const MIDDLE: usize = 9;
    const RIGHT: usize = 22;
    match place {
        MapLogic::Relevant(logic) if logic == Logic::LR => (LEFT, 5),
        MapLogic::Relevant(logic) if logic == Logic::RW => (RIGHT, 4),
        MapLogic::Relevant(logic) if logic == Logic::R => (MIDDLE, 6),
        MapLogic::Relevant(logic) if logic == Logic::B => (MIDDLE, 1),
        MapLogic::Intuitionistic => (RIGHT, 7),
        MapLogic::Relevant(_) | MapLogic::Classical => (MIDDLE, 0),
    }
}

/// The map for an export: the sentence that sums it up, the picture, and a table of all verdicts.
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

/// Says what the classical verdict rests on. With no answer on record, the sequent has been found
/// true in every row of its truth table.
pub fn truth_table(MapVerdict { problem, answer, .. }: &MapVerdict) -> Line {
    const MOST_ATOMS: usize = 40;
    const ATOM_COLUMNS: usize = 20;
    let row = |model: &Countermodel| {
        let value = |atom| {
            let name = problem.formulas().brief(atom, Charset::Unicode, ATOM_COLUMNS);
            let is_true = model.value(atom) == 1;
            format!("{name} is {is_true}")
        };
        problem.atoms().take(MOST_ATOMS).map(value).collect::<Vec<_>>().join(", ")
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
