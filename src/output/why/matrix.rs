//! Shows a countermodel as a matrix: the tables of its connectives, the order of its values, and
//! the value of each subformula.
//!
//! A *designated* value counts as true, and is marked with `*`. The matrix refutes a formula by
//! giving it a value that is not designated, as here for `a → a → a`. The column "since" has the
//! entry of the table of → that gives the value:
//!
//! ```text
//! formula    value  since
//! a          2*     valuation
//! a → a      1*     2 → 2
//! a → a → a  0      2 → 1
//! ```

use crate::kernel::{Algebra, Countermodel, Table, Validity, Value};
use crate::output::{Block, Border, Hasse, Line, Notation, Tone, Vertex};
use crate::prover::models::{SearchResult, matrix_logic, model_name, value_names};
use crate::syntax::{Charset, Formula, FormulaId, Problem};

/// The most columns of a formula in the table of values.
const FORMULA_COLUMNS: usize = 60;
/// The table of values lists parts before wholes, and has only this many of the last subformulas.
const MOST_SUBFORMULAS: usize = 40;
/// Of the subformulas that are left out, this many atoms are listed all the same.
const MOST_ATOMS: usize = 60;

/// The section on the countermodel, or on the search for one if none was found.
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
    let no_cursor = None;
    if let Some(order) = order(problem, model, no_cursor, charset) {
        blocks.extend([Block::Paragraph(Line::text(ORDER)), Block::Order(order)]);
    }
    blocks.extend(
        tables(problem, model.algebra(), model.values(), no_cursor).into_iter().map(Block::Table),
    );
    let notation = Notation::full(problem, Charset::Unicode).within(FORMULA_COLUMNS);
    let mut rows = vec![["formula", "value", "since"].map(Line::faint).to_vec()];
    // These are the subformulas, without an `f` that is there only because `¬A` is stored as
    // `A → f`.
    let parts = problem.visible_parts();
    let (skipped, shown) = parts.split_at(parts.len().saturating_sub(MOST_SUBFORMULAS));
    let atoms = skipped
        .iter()
        .filter(|&&id| matches!(problem.formulas()[id], Formula::Atom(_)))
        .take(MOST_ATOMS);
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

/// Says why a sequent holds in RM.
pub fn validity(validity: &Validity) -> Vec<Block> {
    let size = validity.size();
    let atoms = validity.problem().atoms().count();
    // A chain of odd size has the value 0 in its middle. The first two phrases go into the first
    // sentence below, and the third into the second.
    let (extra_value, what_each_valuation_does, zero_and_designated) = if size % 2 == 1 {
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
            "RM is decided by the Sugihara chain with two values for each atom{extra_value} \
             (Meyer). Here that is {size} values, and each of the {} valuations \
             {what_each_valuation_does}.",
            (size as u128).saturating_pow(atoms as u32)
        ),
        format!(
            "The values are −{0}, …, {0} {zero_and_designated} are designated. ¬x is −x; ∧ takes \
             the lesser and ∨ the greater; x → y is ¬x ∨ y if x ≤ y, and otherwise ¬x ∧ y.",
            size / 2
        ),
    ];
    words.map(|words| Block::Paragraph(Line::text(words))).into()
}

const ORDER: &str =
    "In the order of the values, x ∧ y is the highest below both, and x ∨ y the lowest above both.";

/// The diagram of the order of the values, or `None` if the problem has no ∧, ∨ or unit of theirs.
/// If the cursor is on a ∧ or a ∨, its value and those of its two sides stand out.
pub fn order(
    problem: &Problem,
    model: &Countermodel,
    cursor: Option<FormulaId>,
    charset: Charset,
) -> Option<Hasse> {
    if !problem.features().additive() {
        return None;
    }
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
        // A blank before the name balances the star, so that the name stays centred.
        let (pad, star) = if algebra.is_designated(value) { (" ", "*") } else { ("", "") };
        Vertex {
            label: vec![Line::text(pad).and(name(algebra, value) + star, tone)],
            border: Border::None,
        }
    };
    let vertices = (0..algebra.size()).map(vertex).collect();
    Some(Hasse::new(vertices, |x, y| algebra.below(x, y), charset))
}

/// The name of a value. FDE's four values go by words, and those of other matrices by number.
pub fn name(algebra: &Algebra, value: Value) -> String {
    // The list has a word for each value, or is empty if the values have no usual names.
    let words = value_names(algebra);
    if words.len() == 4 { words[value].into() } else { value.to_string() }
}

/// The short name of a value for the head of a table, with a star if it is designated.
pub fn heading(algebra: &Algebra, value: Value) -> String {
    initial(algebra, value) + if algebra.is_designated(value) { "*" } else { "" }
}

/// The short name of a value: its number, or the first letter of its word.
fn initial(algebra: &Algebra, value: Value) -> String {
    let name = name(algebra, value);
    if name.starts_with(char::is_alphabetic) { name[..1].into() } else { name }
}

/// Introduces the matrix that was found, or says how far the search got.
pub fn summary(problem: &Problem, search: &SearchResult<Countermodel>) -> String {
    let Some(model) = &search.found else {
        // `searched` is the largest size at which the search found nothing.
        return match search.searched {
            // No matrix with fewer than two values can refute anything.
            ..2 => "None was found: time ran out before any size was searched through.".into(),
            size if problem.is_below_r() => format!(
                "None was found among the matrices of {} with up to {size} values. {} has more, \
                 which were not tried.",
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
    // A matrix with three named values is still shown by numbers, so the names are given here.
    if let words @ [_, _, _] = &value_names(algebra)[..] {
        title += &format!(", whose 0, 1, 2 are {}", words.join(", "));
    }
    let verb = if designated.len() == 1 { "counts" } else { "count" };
    let criterion = if problem.premises().is_empty() {
        "a theorem is true whatever its atoms are"
    } else {
        "true premises have to give a true conclusion"
    };
    format!(
        "{size} values{title}. Only {} {verb} as true (\"designated\", *), and {criterion}.",
        designated.join(", ")
    )
}

/// Says how the matrix refutes the problem.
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

/// One table for each connective of the problem. `values` has the value of each formula, and the
/// cell that gives `cursor` its value is marked.
pub fn tables(
    problem: &Problem,
    algebra: &Algebra,
    values: &[Value],
    cursor: Option<FormulaId>,
) -> Vec<Vec<Vec<Line>>> {
    let mut used: Vec<_> =
        problem.visible_parts().into_iter().filter_map(|part| sign(problem, part)).collect();
    // A sequent is read as an implication.
    if !problem.sequent().hypotheses.is_empty() {
        used.push("→");
    }
    let mut tables = Vec::new();
    for (connective, table) in operations(algebra) {
        if let Some(table) = table
            && used.contains(&connective)
        {
            let mut operands = Vec::new();
            if let Some(formula) = cursor
                && sign(problem, formula) == Some(connective)
            {
                operands
                    .extend(problem.formulas()[formula].parts().map(|part| values[part.index()]));
            }
            tables.push(table_cells(algebra, connective, &table, &operands));
        }
    }
    tables
}

/// Each connective with its table, if the algebra has one. The table of ¬ or ! has a single column.
fn operations(algebra: &Algebra) -> [(&'static str, Option<Table>); 6] {
    let tables = algebra.tables();
    let column = |values: Vec<Value>| values.into_iter().map(|value| vec![value]).collect();
    // ¬x is x → f.
    let negation =
        tables.falsity.map(|f| column(tables.implication.iter().map(|row| row[f]).collect()));
    // The meet is the table of ∧, and the join that of ∨. An algebra has both or neither.
    let [meet, join] = algebra.lattice().map_or([None, None], |both| both.clone().map(Some));
    [
        ("→", Some(tables.implication)),
        ("¬", negation),
        ("∧", meet),
        ("∨", join),
        ("∘", tables.fusion),
        ("!", tables.bang.map(column)),
    ]
}

/// Sets the table of one connective, and marks the cell for the one or two values in `operands`, if
/// there are any.
fn table_cells(algebra: &Algebra, sign: &str, table: &Table, operands: &[Value]) -> Vec<Vec<Line>> {
    let header = |value: Value| Line::new(heading(algebra, value), Tone::Rule);
    let initials: Vec<_> = (0..algebra.size()).map(|value| initial(algebra, value)).collect();
    let mut head = Vec::new();
    if matches!(sign, "¬" | "!") {
        head.push(Line::new("x", Tone::Formula));
        head.push(Line::new(format!("{sign}x"), Tone::Formula));
    } else {
        head.push(Line::new(sign, Tone::Formula));
        head.extend((0..algebra.size()).map(header));
    }
    let mut rows = vec![head];
    for (x, results) in table.iter().enumerate() {
        let mut row = vec![header(x)];
        for (y, &result) in results.iter().enumerate() {
            // The first operand picks the row. The second picks the column, unless there is only
            // one.
            let is_marked =
                operands.first() == Some(&x) && (results.len() == 1 || operands.get(1) == Some(&y));
            row.push(Line::new(
                &initials[result],
                if is_marked { Tone::Cursor } else { Tone::Text },
            ));
        }
        rows.push(row);
    }
    rows
}

/// The sign of a formula's outermost connective, or `None` for an atom or a constant.
fn sign(problem: &Problem, formula: FormulaId) -> Option<&'static str> {
    if problem.formulas().negated(formula).is_some() {
        return Some("¬");
    }
    Some(match problem.formulas()[formula] {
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

/// One row of the table of values: a subformula, its value, and where that comes from.
pub fn evaluation(
    algebra: &Algebra,
    values: &[Value],
    formula: FormulaId,
    notation: &Notation,
) -> Vec<Line> {
    let of = |part: FormulaId| name(algebra, values[part.index()]);
    let shape = notation.problem.formulas()[formula];
    let operands: Vec<_> = shape.parts().map(of).collect();
    // `¬A` is stored as `A → f`, so it has a second operand, which is not shown.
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
