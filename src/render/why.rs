//! The parts of an explanation, for the Why view and for export.

use super::page::Block;
use super::{Line, Notation, Tone, narrate};
use crate::explain::{Attempt, Change, Diagnosis, Impasse, ModelSearch, Repair, model_name};
use crate::kernel::{Countermodel, Refutation, Rule, Table, Value};
use crate::syntax::{Charset, Formula, FormulaId, Problem};

/// The sentence, and the formula with its core marked.
pub fn opening(problem: &Problem, diagnosis: &Diagnosis, limit: usize) -> Vec<Block> {
    let mut blocks = vec![Block::Paragraph(Line::text(&diagnosis.sentence))];
    let marked = Notation::full(problem, Charset::Unicode).within(limit).sequent(&diagnosis.core);
    if marked.spans().any(|(_, tone)| tone == Tone::Marked) {
        blocks.push(Block::Display(marked));
    }
    blocks
}

/// What to change, and the sequent that results.
pub fn repair(repair: &Repair, limit: usize) -> [Line; 2] {
    let notation = Notation::full(&repair.problem, Charset::Unicode);
    let names: Vec<_> =
        repair.hypotheses.iter().map(|&hypothesis| notation.within(24).name(hypothesis)).collect();
    let verb = if repair.change == Change::Drop { "drop " } else { "put ! on " };
    let change = Line::text(verb)
        .and(names.join(", "), Tone::Formula)
        .clipped(36, Charset::Unicode)
        .and(":", Tone::Text);
    [change, notation.within(limit).sequent(&[])]
}

/// The countermodel and the certificate.
pub fn evidence(problem: &Problem, search: &ModelSearch, refutation: &Refutation) -> Vec<Block> {
    let mut blocks = vec![Block::Heading(Line::new("Countermodel", Tone::Heading))];
    blocks.push(Block::Paragraph(Line::text(model_summary(search))));
    if let Some(model) = &search.model {
        blocks.extend(tables(problem, model, None).into_iter().map(Block::Table));
        let notation = Notation::full(problem, Charset::Unicode).within(60);
        let mut rows = vec![["formula", "value", "since"].map(Line::faint).to_vec()];
        let (skipped, shown) = problem.subformulas.split_at(problem.subformulas.len().saturating_sub(40));
        let atoms = skipped.iter().filter(|&&id| matches!(problem.formulas[id], Formula::Atom(_))).take(60);
        rows.extend(atoms.chain(shown).map(|&formula| evaluation(model, formula, &notation)));
        blocks.push(Block::Table(rows));
        if !skipped.is_empty() {
            blocks.push(Block::Paragraph(Line::text(
                "Smaller subformulas are left out; the JSON has the whole valuation.",
            )));
        }
        blocks.push(Block::Paragraph(Line::text(model_conclusion(problem, model))));
    }
    blocks.push(Block::Heading(Line::new("Certificate", Tone::Heading)));
    blocks.push(Block::Paragraph(Line::text(certificate_summary(refutation))));
    blocks
}

pub fn model_summary(search: &ModelSearch) -> String {
    let Some(model) = &search.model else {
        return match search.searched {
            ..2 => "None was found: time ran out before any size was searched through.".into(),
            size => format!("None was found: the search got through every size up to {size} values."),
        };
    };
    let algebra = model.algebra();
    let designated: Vec<_> = algebra.designated().map(|value| value.to_string()).collect();
    let name = model_name(algebra).map_or(String::new(), |name| format!(": {name}"));
    let (size, verb) = (algebra.size(), if designated.len() == 1 { "counts" } else { "count" });
    format!(
        "{size} values{name}. Only {} {verb} as true (\"designated\", *), and a theorem is true whatever its atoms are.",
        designated.join(", ")
    )
}

pub fn model_conclusion(problem: &Problem, model: &Countermodel) -> String {
    let whole = if problem.sequent.hypotheses.is_empty() {
        "The formula"
    } else {
        "Read as one implication, the sequent"
    };
    format!("{whole} takes the value {}, which is not designated.", model.sequent_value(problem))
}

pub fn certificate_summary(refutation: &Refutation) -> String {
    let Refutation::Certified(certified) = refutation else {
        return "The oracle gave none; the checked countermodel settles the verdict.".into();
    };
    let facts = &certified.certificate().invariant().facts;
    let (count, states) = (facts.iter().map(Vec::len).sum(), facts.len());
    if count == 0 {
        return "Checked: no state of the machine has a run that could be part of a proof.".into();
    }
    format!(
        "Checked: the machine has no run, by an invariant of {} over {}.",
        counted(count, "fact"),
        counted(states, "state")
    )
}

/// `1 fact`, `2 facts`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// One table for each connective of the problem. The cell that gives `cursor` its value is under the cursor.
pub fn tables(problem: &Problem, model: &Countermodel, cursor: Option<FormulaId>) -> Vec<Vec<Vec<Line>>> {
    let (algebra, tables) = (model.algebra(), model.algebra().tables());
    let shape = cursor.map(|formula| problem.formulas[formula]);
    let operands: Vec<_> =
        shape.iter().flat_map(|shape| shape.parts()).map(|part| model.value(part)).collect();
    let header = |value: Value| {
        Line::new(format!("{value}{}", if algebra.is_designated(value) { "*" } else { "" }), Tone::Rule)
    };
    let grid = |sign: &str, table: &Table, columns: Vec<Line>, active: bool| {
        let row = |(x, row): (Value, &Vec<Value>)| {
            let looked_up =
                |y: Value| active && operands[0] == x && operands.get(1).is_none_or(|&right| right == y);
            let cells = row
                .iter()
                .enumerate()
                .map(|(y, z)| Line::new(z.to_string(), if looked_up(y) { Tone::Cursor } else { Tone::Text }));
            [header(x)].into_iter().chain(cells).collect()
        };
        let top = [Line::new(sign, Tone::Formula)].into_iter().chain(columns).collect();
        [top].into_iter().chain(table.iter().enumerate().map(row)).collect()
    };
    let values = || (0..algebra.size()).map(header).collect();
    let mut grids =
        vec![grid("→", &tables.implication, values(), shape.is_some_and(Formula::is_implication))];
    if let Some(fusion) = tables.fusion.filter(|_| problem.features.fusion) {
        grids.push(grid("∘", &fusion, values(), matches!(shape, Some(Formula::Fusion(..)))));
    }
    if let Some(bang) = tables.bang {
        let column = bang.into_iter().map(|value| vec![value]).collect();
        grids.push(grid(
            "x",
            &column,
            vec![Line::new("!x", Tone::Formula)],
            shape.is_some_and(Formula::is_bang),
        ));
    }
    grids
}

/// A subformula, its value, and where that comes from.
pub fn evaluation(model: &Countermodel, formula: FormulaId, notation: &Notation) -> Vec<Line> {
    let value = model.value(formula);
    let since = match notation.problem.formulas[formula] {
        Formula::Atom(_) => Line::faint("valuation"),
        Formula::Truth | Formula::Falsity => Line::faint("constant"),
        Formula::Implies(a, b) => {
            Line::new(format!("{} → {}", model.value(a), model.value(b)), Tone::Formula)
        }
        Formula::Fusion(a, b) => Line::new(format!("{} ∘ {}", model.value(a), model.value(b)), Tone::Formula),
        Formula::Bang(a) => Line::new(format!("!{}", model.value(a)), Tone::Formula),
    };
    let (star, tone) = if model.algebra().is_designated(value) { ("*", Tone::Good) } else { ("", Tone::Bad) };
    vec![notation.formula(formula), Line::new(format!("{value}{star}"), tone), since]
}

/// What was tried at a dead end, and what came of it.
pub fn attempt(attempt: &Attempt, notation: &Notation) -> [Line; 2] {
    let sequent = |judgement| notation.judgement(judgement, true);
    let tried = match &attempt.premises[..] {
        [left, right] => sequent(left).and("  and  ", Tone::Faint).then(&sequent(right)),
        _ => {
            let copy =
                if attempt.keeps_copy && attempt.by.rule == Rule::Focus { ", keeping a copy" } else { "" };
            narrate::title(attempt.by, notation).and(copy, Tone::Text)
        }
    };
    let failed = Line::new("✗ ", Tone::Bad);
    let outcome = match &attempt.impasse {
        None => Line::new("✓ leads to a proof", Tone::Good),
        Some(Impasse::Unknown(stop)) => Line::new(format!("? not known: {stop}"), Tone::Unsure),
        Some(Impasse::WrongHead(head)) => failed
            .and(format!("wrong head: it ends in {}, not in the goal", notation.name(*head)), Tone::Text),
        Some(Impasse::Blocked(obstacle)) => failed.and(narrate::obstacle(*obstacle, notation), Tone::Text),
        Some(Impasse::Repeat(earlier)) => {
            failed.and("a repeat: it comes back to ", Tone::Text).then(&sequent(earlier))
        }
        Some(Impasse::Premise(premise)) => failed.and("no proof of ", Tone::Text).then(&sequent(premise)),
    };
    [tried, outcome]
}
