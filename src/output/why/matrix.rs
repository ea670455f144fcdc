//! A countermodel as a matrix: its tables, its order, and the value of each subformula.

use crate::kernel::{Algebra, Countermodel, Table, Validity, Value};
use crate::output::{Block, Border, Hasse, Line, Notation, Tone, Vertex};
use crate::prover::models::{SearchResult, matrix_logic, model_name, value_names};
use crate::syntax::{Charset, Formula, FormulaId, Problem};

pub fn blocks(
    problem: &Problem,
    search: &SearchResult<Countermodel>,
    charset: Charset,
) -> Vec<Block> {
    let mut blocks = vec![
        Block::heading("Countermodel"),
        Block::Paragraph(Line::text(summary(problem, search))),
    ];
    let Some(model) = &search.found else { return blocks };
    if let Some(order) = order(problem, model, None, charset) {
        blocks.extend([Block::Paragraph(Line::text(ORDER)), Block::Order(order)]);
    }
    blocks.extend(
        tables(problem, model.algebra(), model.values(), None).into_iter().map(Block::Table),
    );
    let notation = Notation::full(problem, Charset::Unicode).within(60);
    let mut rows = vec![["formula", "value", "since"].map(Line::faint).to_vec()];
    let parts = problem.visible_parts();
    let (skipped, shown) = parts.split_at(parts.len().saturating_sub(40));
    let atoms =
        skipped.iter().filter(|&&id| matches!(problem.formulas()[id], Formula::Atom(_))).take(60);
    rows.extend(
        atoms
            .chain(shown)
            .map(|&formula| evaluation(model.algebra(), model.values(), formula, &notation)),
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
    let (more, holds, values) = if size % 2 == 1 {
        (
            " and one more",
            "that makes the premises designated makes the conclusion so",
            "with 0, and those from 0 up",
        )
    } else {
        ("", "gives a designated one", "without 0, and the positive ones")
    };
    let words = [
        format!(
            "RM is decided by the Sugihara chain with two values for each atom{more} (Meyer). Here that is {size} values, and each of the {} valuations {holds}.",
            (size as u128).saturating_pow(atoms as u32)
        ),
        format!(
            "The values are −{0}, …, {0} {values} are designated. ¬x is −x; ∧ takes the lesser and ∨ the greater; x → y is ¬x ∨ y if x ≤ y, and otherwise ¬x ∧ y.",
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
    let cursor =
        cursor.filter(|&id| matches!(problem.formulas()[id], Formula::And(..) | Formula::Or(..)));
    let vertex = |value| {
        let is_result = cursor.is_some_and(|id| model.value(id) == value);
        let is_operand = cursor.is_some_and(|id| {
            problem.formulas()[id].parts().any(|part| model.value(part) == value)
        });
        let tone = if is_result {
            Tone::Cursor
        } else if is_operand {
            Tone::Focus
        } else {
            Tone::Text
        };
        let (pad, star) = if algebra.is_designated(value) { (" ", "*") } else { ("", "") };
        Vertex {
            label: vec![Line::text(pad).and(name(algebra, value) + star, tone)],
            border: Border::None,
        }
    };
    let vertices = (0..algebra.size()).map(vertex).collect();
    problem.features().additive().then(|| Hasse::new(vertices, |x, y| algebra.below(x, y), charset))
}

/// FDE's values go by their words, and those of other matrices by number.
pub fn name(algebra: &Algebra, value: Value) -> String {
    let words = value_names(algebra);
    if words.len() == 4 { words[value].into() } else { value.to_string() }
}

/// For a table, with a mark if it is designated.
pub fn heading(algebra: &Algebra, value: Value) -> String {
    initial(algebra, value) + if algebra.is_designated(value) { "*" } else { "" }
}

fn initial(algebra: &Algebra, value: Value) -> String {
    let name = name(algebra, value);
    if name.starts_with(char::is_alphabetic) { name[..1].into() } else { name }
}

pub fn summary(problem: &Problem, search: &SearchResult<Countermodel>) -> String {
    let Some(model) = &search.found else {
        return match search.searched {
            ..2 => "None was found: time ran out before any size was searched through.".into(),
            size if problem.is_below_r() => format!(
                "None was found among the matrices of {} with up to {size} values. {} has more, which were not tried.",
                matrix_logic(problem),
                problem.logic()
            ),
            size => {
                format!("None was found: the search got through every size up to {size} values.")
            }
        };
    };
    let algebra = model.algebra();
    let designated: Vec<_> = algebra.designated().map(|value| name(algebra, value)).collect();
    let mut title = model_name(algebra).map_or(String::new(), |name| format!(": {name}"));
    let size = algebra.size();
    if let words @ [_, _, _] = &value_names(algebra)[..] {
        title += &format!(", whose 0, 1, 2 are {}", words.join(", "));
    }
    let verb = if designated.len() == 1 { "counts" } else { "count" };
    let test = if problem.premises().is_empty() {
        "a theorem is true whatever its atoms are"
    } else {
        "true premises have to give a true conclusion"
    };
    format!(
        "{size} values{title}. Only {} {verb} as true (\"designated\", *), and {test}.",
        designated.join(", ")
    )
}

pub fn conclusion(problem: &Problem, model: &Countermodel) -> String {
    let value = name(model.algebra(), model.sequent_value());
    if !problem.premises().is_empty() {
        return format!(
            "Each premise is designated. The conclusion takes the value {value}, which is not."
        );
    }
    let whole = if problem.sequent().hypotheses.is_empty() {
        "The formula"
    } else {
        "Read as one implication, the sequent"
    };
    format!("{whole} takes the value {value}, which is not designated.")
}

/// One table for each connective of the problem. The cell that gives `cursor` its value is under the cursor.
pub fn tables(
    problem: &Problem,
    algebra: &Algebra,
    values: &[Value],
    cursor: Option<FormulaId>,
) -> Vec<Vec<Vec<Line>>> {
    let tables = algebra.tables();
    let shape = cursor.map(|formula| problem.formulas()[formula]);
    let operands: Vec<_> =
        shape.iter().flat_map(|shape| shape.parts()).map(|part| values[part.index()]).collect();
    let header = |value: Value| Line::new(heading(algebra, value), Tone::Rule);
    let initials: Vec<_> = (0..algebra.size()).map(|value| initial(algebra, value)).collect();
    let grid = |sign: &str, table: &Table, columns: Vec<Line>, active: bool| {
        let row = |(x, row): (Value, &Vec<Value>)| {
            let looked_up =
                |y: Value| active && operands[0] == x && (row.len() == 1 || operands[1] == y);
            let cells = row.iter().enumerate().map(|(y, z)| {
                Line::new(&initials[*z], if looked_up(y) { Tone::Cursor } else { Tone::Text })
            });
            [header(x)].into_iter().chain(cells).collect()
        };
        let top = [Line::new(sign, Tone::Formula)].into_iter().chain(columns).collect();
        [top].into_iter().chain(table.iter().enumerate().map(row)).collect()
    };
    let columns = || (0..algebra.size()).map(header).collect();
    let sign_of = |formula: FormulaId| sign(problem, formula);
    let mut signs: Vec<_> = problem.visible_parts().into_iter().filter_map(sign_of).collect();
    signs.extend((!problem.sequent().hypotheses.is_empty()).then_some("→"));
    let column = |values: Vec<Value>| values.into_iter().map(|value| vec![value]).collect();
    let negation =
        tables.falsity.map(|f| column(tables.implication.iter().map(|row| row[f]).collect()));
    let [meet, join] = algebra.lattice().map_or([None, None], |both| both.clone().map(Some));
    let all = [
        ("→", Some(tables.implication)),
        ("¬", negation),
        ("∧", meet),
        ("∨", join),
        ("∘", tables.fusion),
        ("!", tables.bang.map(column)),
    ];
    let mut grids = Vec::new();
    for (sign, table) in all.into_iter().filter(|(sign, _)| signs.contains(sign)) {
        let is_active = cursor.and_then(sign_of) == Some(sign);
        grids.extend(table.map(|table| match sign {
            "¬" | "!" => {
                grid("x", &table, vec![Line::new(format!("{sign}x"), Tone::Formula)], is_active)
            }
            _ => grid(sign, &table, columns(), is_active),
        }));
    }
    grids
}

fn sign(problem: &Problem, formula: FormulaId) -> Option<&'static str> {
    Some(match problem.formulas()[formula] {
        _ if problem.formulas().negated(formula).is_some() => "¬",
        Formula::Implies(..) => "→",
        Formula::And(..) => "∧",
        Formula::Or(..) => "∨",
        Formula::Fusion(..) => "∘",
        Formula::Bang(_) => "!",
        Formula::Atom(_) | Formula::Truth | Formula::Falsity | Formula::Top | Formula::Zero => {
            return None;
        }
    })
}

/// A subformula, its value, and where that comes from.
pub fn evaluation(
    algebra: &Algebra,
    values: &[Value],
    formula: FormulaId,
    notation: &Notation,
) -> Vec<Line> {
    let of = |part: FormulaId| name(algebra, values[part.index()]);
    let shape = notation.problem.formulas()[formula];
    let operands: Vec<_> = shape.parts().map(of).collect();
    let since = match (sign(notation.problem, formula), &operands[..]) {
        (Some(sign @ ("¬" | "!")), [only, ..]) => {
            Line::new(format!("{sign}{only}"), Tone::Formula)
        }
        (Some(sign), [left, right]) => Line::new(format!("{left} {sign} {right}"), Tone::Formula),
        _ => Line::faint(if matches!(shape, Formula::Atom(_)) { "valuation" } else { "constant" }),
    };
    let value = values[formula.index()];
    let (star, tone) =
        if algebra.is_designated(value) { ("*", Tone::Good) } else { ("", Tone::Bad) };
    vec![notation.formula(formula), Line::new(of(formula) + star, tone), since]
}
