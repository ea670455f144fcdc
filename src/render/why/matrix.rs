//! A countermodel as a matrix: its tables, its order, and the value of each subformula.

use crate::kernel::{Algebra, Countermodel, Table, Validity, Value};
use crate::models::{Search, model_name};
use crate::render::{Block, Border, Hasse, Line, Notation, Tone, Vertex};
use crate::syntax::{Charset, Formula, FormulaId, Problem};

pub fn blocks(problem: &Problem, search: &Search<Countermodel>, charset: Charset) -> Vec<Block> {
    let mut blocks = vec![Block::heading("Countermodel"), Block::Paragraph(Line::text(summary(search)))];
    let Some(model) = &search.found else { return blocks };
    if let Some(order) = order(problem, model, None, charset) {
        blocks.extend([Block::Paragraph(Line::text(ORDER)), Block::Order(order)]);
    }
    blocks.extend(tables(problem, model.algebra(), model.values(), None).into_iter().map(Block::Table));
    let notation = Notation::full(problem, Charset::Unicode).within(60);
    let mut rows = vec![["formula", "value", "since"].map(Line::faint).to_vec()];
    let (skipped, shown) = problem.subformulas.split_at(problem.subformulas.len().saturating_sub(40));
    let atoms = skipped.iter().filter(|&&id| matches!(problem.formulas[id], Formula::Atom(_))).take(60);
    rows.extend(
        atoms.chain(shown).map(|&formula| evaluation(model.algebra(), model.values(), formula, &notation)),
    );
    blocks.push(Block::Table(rows));
    if !skipped.is_empty() {
        blocks.push(Block::Paragraph(Line::text(
            "Smaller subformulas are left out; the JSON has the whole valuation.",
        )));
    }
    blocks.push(Block::Paragraph(Line::text(conclusion(problem, model))));
    blocks
}

/// Why a sequent holds in RM.
pub fn validity(validity: &Validity) -> Vec<Block> {
    let size = validity.size();
    let atoms = validity.problem().atoms().count();
    let words = [
        format!(
            "RM is decided by the Sugihara chain with two values for each atom (Meyer). Here that is {size} values, and each of the {} valuations gives a designated one.",
            (size as u128).saturating_pow(atoms as u32)
        ),
        format!(
            "The values are −{0}, …, {0} without 0, and the positive ones are designated. ¬x is −x; ∧ takes the lesser and ∨ the greater; x → y is ¬x ∨ y if x ≤ y, and otherwise ¬x ∧ y.",
            size / 2
        ),
    ];
    words.map(|words| Block::Paragraph(Line::text(words))).into()
}

const ORDER: &str =
    "In the order of the values, x ∧ y is the highest below both, and x ∨ y the lowest above both.";

/// The lattice, for a problem that has its connectives. The value of a ∧ or ∨ under the cursor stands out.
pub fn order(
    problem: &Problem,
    model: &Countermodel,
    cursor: Option<FormulaId>,
    charset: Charset,
) -> Option<Hasse> {
    let algebra = model.algebra();
    let cursor = cursor.filter(|&id| matches!(problem.formulas[id], Formula::And(..) | Formula::Or(..)));
    let vertex = |value| {
        let is_result = cursor.is_some_and(|id| model.value(id) == value);
        let is_operand =
            cursor.is_some_and(|id| problem.formulas[id].parts().any(|part| model.value(part) == value));
        let tone = if is_result {
            Tone::Cursor
        } else if is_operand {
            Tone::Focus
        } else {
            Tone::Text
        };
        let (pad, star) = if algebra.is_designated(value) { (" ", "*") } else { ("", "") };
        Vertex { label: vec![Line::text(pad).and(format!("{value}{star}"), tone)], border: Border::None }
    };
    let vertices = (0..algebra.size()).map(vertex).collect();
    problem.features.additive().then(|| Hasse::new(vertices, |x, y| algebra.below(x, y), charset))
}

pub fn summary(search: &Search<Countermodel>) -> String {
    let Some(model) = &search.found else {
        return match search.searched {
            ..2 => "None was found: time ran out before any size was searched through.".into(),
            size => format!("None was found: the search got through every size up to {size} values."),
        };
    };
    let algebra = model.algebra();
    let designated: Vec<_> = algebra.designated().map(|value| value.to_string()).collect();
    let name = model_name(algebra).map_or(String::new(), |name| format!(": {name}"));
    let size = algebra.size();
    let verb = if designated.len() == 1 { "counts" } else { "count" };
    format!(
        "{size} values{name}. Only {} {verb} as true (\"designated\", *), and a theorem is true whatever its atoms are.",
        designated.join(", ")
    )
}

pub fn conclusion(problem: &Problem, model: &Countermodel) -> String {
    let whole = if problem.sequent.hypotheses.is_empty() {
        "The formula"
    } else {
        "Read as one implication, the sequent"
    };
    format!("{whole} takes the value {}, which is not designated.", model.sequent_value())
}

/// One table for each connective of the problem. The cell that gives `cursor` its value is under the cursor.
pub fn tables(
    problem: &Problem,
    algebra: &Algebra,
    values: &[Value],
    cursor: Option<FormulaId>,
) -> Vec<Vec<Vec<Line>>> {
    let tables = algebra.tables();
    let shape = cursor.map(|formula| problem.formulas[formula]);
    let operands: Vec<_> =
        shape.iter().flat_map(|shape| shape.parts()).map(|part| values[part.index()]).collect();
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
    let columns = || (0..algebra.size()).map(header).collect();
    let mut grids =
        vec![grid("→", &tables.implication, columns(), shape.is_some_and(Formula::is_implication))];
    if let Some(fusion) = tables.fusion.filter(|_| problem.features.fusion) {
        grids.push(grid("∘", &fusion, columns(), matches!(shape, Some(Formula::Fusion(..)))));
    }
    if let Some(bang) = tables.bang.filter(|_| problem.features.bang) {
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
pub fn evaluation(algebra: &Algebra, values: &[Value], formula: FormulaId, notation: &Notation) -> Vec<Line> {
    let of = |part: FormulaId| values[part.index()];
    let joined = |a, sign, b| Line::new(format!("{} {sign} {}", of(a), of(b)), Tone::Formula);
    let since = match notation.problem.formulas[formula] {
        Formula::Atom(_) => Line::faint("valuation"),
        Formula::Truth | Formula::Falsity | Formula::Top | Formula::Zero => Line::faint("constant"),
        Formula::And(a, b) => joined(a, "∧", b),
        Formula::Or(a, b) => joined(a, "∨", b),
        Formula::Implies(a, b) => joined(a, "→", b),
        Formula::Fusion(a, b) => joined(a, "∘", b),
        Formula::Bang(a) => Line::new(format!("!{}", of(a)), Tone::Formula),
    };
    let value = of(formula);
    let (star, tone) = if algebra.is_designated(value) { ("*", Tone::Good) } else { ("", Tone::Bad) };
    vec![notation.formula(formula), Line::new(format!("{value}{star}"), tone), since]
}
