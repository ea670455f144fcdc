//! Writes a page on which a reader steps through a proof, with its machine and its counters under
//! the same cursor.
//!
//! The script knows no logic. All that any step needs is written here, and most of it is hidden.
//! Each step has a paragraph whose attributes tell the script what to show with it:
//!
//! ```text
//! <p class="said" data-drawing="0" data-states="120" data-rules="12" data-timeline="0" hidden>
//! ```
//!
//! This step shows the first drawing and the first timeline. The digits give the `Emphasis` of each
//! state and each rule of that drawing: 0 for ahead, 1 for passed and 2 for now. A *timeline* is a
//! table of the counters along one branch. The paragraphs of class `said` tell what each step does
//! in the proof, and those of class `deed` what it does in the machine.
//!
//! Steps are indexed in *reading order*: a step, then its first premise with all above it, and then
//! its second.

use std::fmt::Write;
use std::sync::Arc;

use super::blocks::{self, line, scrolling};
use crate::kernel::Proof;
use crate::output::NodeStyle;
use crate::output::export::svg::figure;
use crate::output::machine::{
    self, Cursor, DrawableMachine, Excerpt, FormulaMachine, Highlight, MachineArrow, MachineNames,
    Timeline, Titles, Unfolded, sheet,
};
use crate::output::{
    Block, Diagram, Emphasis, Export, Format, InferenceFigure, Line, Notation, Path, Refused,
    Skeleton, Tone, View, narrate,
};
use crate::prover::paper::{PaperMachine, PaperState};
use crate::support::budget::Limits;
use crate::syntax::Charset;

const SCRIPT: &str = include_str!("stepper.js");
/// The most steps of a proof, with shared subproofs counted each time that they occur.
const MOST_STEPS: u128 = 400;
const DRAWING_COLUMNS: usize = 84;

const CONTROLS: &str = "<nav><button id=\"first\" aria-label=\"First step\">«</button>\
    <button id=\"back\">‹ Back</button><button id=\"play\">Play</button>\
    <button id=\"next\">Next ›</button>\
    <button id=\"last\" aria-label=\"Last step\">»</button><output id=\"place\"></output></nav>\n";

/// Writes the page for a proof. Fails if the proof has too many steps.
pub fn stepper(
    headline: &Line,
    proof: &Proof,
    view: View,
    limits: Limits,
) -> Result<String, Refused> {
    // A proof in LR→ has no focus to show, so it gets the sequent view in place of the focused one.
    let view = view.for_proof(proof);
    // The cursor moves through a tree of sequents even where the proof is shown in another view.
    let tree_view = if view.is_tree() { view } else { View::Focused.for_proof(proof) };
    let skeleton = tree_view.skeleton(proof);
    if skeleton.total() > MOST_STEPS {
        return Err(Refused(format!(
            "the proof has {} steps, past the limit of {MOST_STEPS} for HTML; text and LaTeX take \
             more",
            skeleton.total()
        )));
    }
    // Set up the proof's machine, and the short names for long formulas that all panes share. A
    // skeleton is the bare shape of the tree, and a path picks one occurrence of a step in it.
    let paper = PaperMachine::of(proof);
    let letters = sheet::letters(proof.problem());
    let charset = Charset::Unicode;
    let notation = Notation { letters: &letters, ..Notation::full(&paper.problem, charset) };
    let names = MachineNames { paper: &paper, notation: notation.within(sheet::LONGEST_NAME) };
    let machine = FormulaMachine { names, proof: Some(proof) };
    let paths: Vec<_> = (0..skeleton.total()).map(|index| skeleton.at_index(index)).collect();

    // The proof's pane has a tree with one figure for each path, so that shared parts are written
    // out. Any other view is set as in a plain export.
    let proof_html = if view.is_tree() {
        let figures =
            written_out(&skeleton, &paths, |path| view.inference(proof, path.step(), &notation));
        // `scrolling` wraps HTML in a box that scrolls. Its first argument is a further CSS class.
        scrolling("", &blocks::tree(&figures))
    } else {
        let export = Export {
            problem: proof.problem(),
            view,
            part: None,
            format: Format::Html,
            charset,
            width: Export::WIDTH,
            limits,
        };
        blocks::all(&export.proof(proof)?)
    };
    // Write the panes of the machine and the counters. This also fills in each step's attributes,
    // and gathers the `texts` whose abbreviations the legend has to explain.
    let mut page = StepperPanes {
        machine,
        skeleton: &skeleton,
        paths: &paths,
        attributes: vec![String::new(); paths.len()],
        texts: Vec::new(),
    };
    let drawings = page.drawings();
    let counters = page.counters(proof, limits);

    // Write the two paragraphs of each step: `said` into the header, and `deed` for the machine's
    // pane. All but the first step's are hidden.
    let mut body = format!("<header>\n{CONTROLS}<div aria-live=\"polite\">\n");
    let mut machine_sentences = String::new();
    for (index, (path, attributes)) in paths.iter().zip(&page.attributes).enumerate() {
        let step = path.step();
        let hidden = hidden(index);
        let mut said = Line::text(narrate::step(proof, step, view, &notation));
        // Such a view shows no sequents, so the paragraph starts with the step's own.
        if !view.is_tree() {
            said = notation
                .judgement(&proof[step].conclusion, tree_view.calculus())
                .and("  ", Tone::Text)
                .then(&said);
        }
        _ = writeln!(body, "<p class=\"said\"{attributes}{hidden}>{}</p>", line(&said));
        _ = writeln!(
            machine_sentences,
            "<p class=\"deed\"{hidden}>{}</p>",
            line(&machine.sentence(step))
        );
    }
    // Put the page together: the three panes, the legend if any is needed, and the script.
    // The legend explains the numbers that stand for long formulas in the machine's panes, and then
    // the letters that stand for long hypotheses.
    let mut legend = names.numbers(&page.texts, sheet::MOST_DEFINITIONS);
    legend.extend(notation.legend());
    _ = write!(
        body,
        "</div></header>\n<main class=\"panes\">\n<section \
         id=\"proof\"><h2>{}</h2>\n{proof_html}</section>\n\
         <section id=\"machine\"><h2>{}</h2>\n{drawings}{machine_sentences}</section>\n\
         <section id=\"counters\"><h2>Counters over time</h2>\n{counters}\
         <p class=\"faint key\">{}</p></section>\n",
        view.title(proof),
        Titles::of(&paper).full,
        machine::UNITS
    );
    if !legend.is_empty() {
        _ = writeln!(
            body,
            "<section><h2>Abbreviations</h2>{}</section>",
            blocks::all(&[Block::Lines(legend)])
        );
    }
    body += "</main>\n<footer class=\"faint\">← and → step, P plays and pauses, \
        and a click on a sequent or a column goes there.</footer>\n";
    super::document(headline, &format!("{body}<script>\n{SCRIPT}</script>\n"))
}

/// The tree with one figure for each of the paths, which are all of the skeleton's in reading
/// order.
fn written_out(
    skeleton: &Skeleton,
    paths: &[Path],
    figure: impl Fn(&Path) -> InferenceFigure,
) -> Vec<InferenceFigure> {
    let mut figures = Vec::with_capacity(paths.len());
    for (index, path) in paths.iter().enumerate() {
        let mut figure = figure(path);
        // The first premise comes right after its step, and the second after the first's subtree.
        let mut next = index + 1;
        for &premise in skeleton.premises(path.step()) {
            figure.premises.push(next);
            next += skeleton.size(premise) as usize;
        }
        figures.push(figure);
    }
    figures
}

/// Writes each mark as the digit by which the script knows it.
fn digits(marks: &[Emphasis]) -> String {
    marks.iter().map(|&mark| (mark as u8).to_string()).collect()
}

/// The attribute that hides all but the first of a list, so that with no script the page shows the
/// first step.
fn hidden(place: usize) -> &'static str {
    if place > 0 { " hidden" } else { "" }
}

/// Writes the panes for the machine and its counters, and notes what each step shows in them.
struct StepperPanes<'a> {
    machine: FormulaMachine<'a>,
    skeleton: &'a Skeleton,
    /// Every step, in reading order.
    paths: &'a [Path],
    /// For each step, the attributes of its paragraph.
    attributes: Vec<String>,
    /// The texts in the panes, whose abbreviations the legend has to explain.
    texts: Vec<Line>,
}

impl StepperPanes<'_> {
    /// Writes one drawing, or for a large machine one for each stretch of the run.
    fn drawings(&mut self) -> String {
        let machine = &self.machine;
        let mut html = String::new();
        // An excerpt is the choice of states and rules to draw, and a diagram is its layout. A
        // drawing adds the emphasis for one step.
        let mut current: Option<(Excerpt<PaperState, MachineArrow>, Arc<Diagram>)> = None;
        let mut drawings_written = 0;
        for (path, attributes) in self.paths.iter().zip(&mut self.attributes) {
            let cursor = Cursor::Step(self.skeleton, path);
            // A drawing is kept for as long as it shows the cursor.
            let is_new =
                !current.as_ref().is_some_and(|(excerpt, _)| excerpt.serves(machine, cursor));
            if is_new {
                current = None;
            }
            let (excerpt, diagram) = current.get_or_insert_with(|| {
                let excerpt = Excerpt::new(machine, cursor, Unfolded::Run);
                let diagram = Arc::new(excerpt.diagram(machine, DRAWING_COLUMNS, NodeStyle::Boxed));
                (excerpt, diagram)
            });
            let drawing = excerpt.drawing(machine, Arc::clone(diagram), Some(cursor));
            let states = digits(&drawing.nodes);
            let rules = digits(&drawing.arrows);
            if is_new {
                self.texts.extend(drawing.lines());
                let figure = scrolling("machine", &figure(&Block::Drawing(drawing)));
                _ = write!(
                    html,
                    "<div class=\"drawing\"{}>{figure}</div>",
                    hidden(drawings_written)
                );
                drawings_written += 1;
            }
            _ = write!(
                attributes,
                " data-drawing=\"{}\" data-states=\"{states}\" data-rules=\"{rules}\"",
                drawings_written - 1
            );
        }
        html
    }

    /// Writes one timeline for each branch, or for each stretch of a long one.
    fn counters(&mut self, proof: &Proof, limits: Limits) -> String {
        // These are the counters of B‡ at each step, if the proof gives it a run.
        let covers = sheet::covers(self.machine.names.paper, proof, limits);
        let mut html = String::new();
        // These are the captions of the two tables of a timeline, for B_F and for B‡.
        let titles = Titles::of(self.machine.names.paper).bands;
        // For each timeline so far, the indices of its steps. Consecutive steps often have the same
        // timeline, which is then written only once.
        let mut written = Vec::new();
        for (path, attributes) in self.paths.iter().zip(&mut self.attributes) {
            let timeline =
                sheet::both_machines(&self.machine, self.skeleton, path, covers.as_deref());
            // List the step of each column, so that the script can match columns with the cursor.
            let columns = timeline.start..=timeline.branch.depth();
            let steps: Vec<_> = columns
                .map(|depth| self.skeleton.index(&timeline.branch.ancestor(depth)).to_string())
                .collect();
            let steps = steps.join(" ");
            if written.last() != Some(&steps) {
                _ = write!(
                    html,
                    "<div class=\"timeline\" data-steps=\"{steps}\"{}>",
                    hidden(written.len())
                );
                // There is one table for each machine. No column is marked, since several steps
                // share this timeline.
                let (tables, _counters_left_out) = timeline.tables(&self.machine, Highlight::None);
                for (title, table) in titles.iter().zip(tables) {
                    let table_html = scrolling("", &blocks::table(&table, Timeline::HEAD_ROWS));
                    _ = write!(html, "<h3>{title}</h3>{table_html}");
                    // The first cell of each row names its counter.
                    self.texts.extend(table.into_iter().filter_map(|row| row.into_iter().next()));
                }
                // The padding is a sentence on what B† adds at the end of the branch.
                if let Some(padding) = &timeline.padding {
                    _ = write!(
                        html,
                        "<h3>Between the two is {}</h3><p>{}</p>",
                        Titles::PADDED,
                        line(padding)
                    );
                    self.texts.push(padding.clone());
                }
                html += "</div>\n";
                written.push(steps);
            }
            // The step shows the latest timeline, whether that is new or not.
            _ = write!(attributes, " data-timeline=\"{}\"", written.len() - 1);
        }
        html
    }
}
