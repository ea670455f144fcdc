//! A page with a proof, its machine and its counters under one cursor.
//!
//! Every step is set here, and the script only says which one shows.

use std::fmt::Write;
use std::sync::Arc;

use super::blocks::{self, line, scrolling};
use crate::kernel::Proof;
use crate::output::Nodes;
use crate::output::export::svg::figure;
use crate::output::machine::{
    self, Cursor, DrawableMachine, Excerpt, Highlight, MachineNames, OfFormula, Titles, Unfolded,
    sheet,
};
use crate::output::{
    Block, Emphasis, Export, Format, Line, Notation, Path, Refused, Skeleton, Tone, View, narrate,
};
use crate::prover::paper::PaperMachine;
use crate::support::budget::Limits;
use crate::syntax::Charset;

const SCRIPT: &str = include_str!("stepper.js");
const MOST_STEPS: u128 = 400;
const COLUMNS: usize = 84;

const CONTROLS: &str = "<nav><button id=\"first\" aria-label=\"First step\">«</button>\
    <button id=\"back\">‹ Back</button><button id=\"play\">Play</button><button id=\"next\">Next ›</button>\
    <button id=\"last\" aria-label=\"Last step\">»</button><output id=\"place\"></output></nav>\n";

pub fn stepper(
    headline: &Line,
    proof: &Proof,
    view: View,
    limits: Limits,
) -> Result<String, Refused> {
    let view = view.for_proof(proof);
    let tree_view = if view.is_tree() { view } else { View::Focused.for_proof(proof) };
    let skeleton = tree_view.skeleton(proof);
    if skeleton.total() > MOST_STEPS {
        return Err(Refused(format!(
            "the proof has {} steps, past the limit of {MOST_STEPS} for HTML; text and LaTeX take more",
            skeleton.total()
        )));
    }
    let paper = PaperMachine::of(proof);
    let letters = sheet::letters(proof.problem());
    let charset = Charset::Unicode;
    let notation = Notation { letters: &letters, ..Notation::full(&paper.problem, charset) };
    let names = MachineNames { paper: &paper, notation: notation.within(sheet::LONGEST_NAME) };
    let machine = OfFormula { names, proof: Some(proof) };
    let paths: Vec<_> = (0..skeleton.total()).map(|index| skeleton.at_index(index)).collect();

    let shown = if view.is_tree() {
        let inference = |path: &Path| {
            let mut inference = view.inference(proof, path.step(), &notation);
            let mut next = skeleton.index(path) + 1;
            for &premise in skeleton.premises(path.step()) {
                inference.premises.push(next as usize);
                next += skeleton.size(premise);
            }
            inference
        };
        scrolling("", &blocks::tree(&paths.iter().map(inference).collect::<Vec<_>>()))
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
    let mut page = Parts {
        machine,
        skeleton: &skeleton,
        paths: &paths,
        frames: vec![String::new(); paths.len()],
        texts: Vec::new(),
    };
    let drawings = page.drawings();
    let counters = page.counters(proof, limits);

    let mut body = format!("<header>\n{CONTROLS}<div aria-live=\"polite\">\n");
    let mut deeds = String::new();
    for (index, (path, frame)) in paths.iter().zip(&page.frames).enumerate() {
        let step = path.step();
        let hidden = hidden(index);
        let mut said = Line::text(narrate::step(proof, step, view, &notation));
        if !view.is_tree() {
            said = notation
                .judgement(&proof[step].conclusion, tree_view.calculus())
                .and("  ", Tone::Text)
                .then(&said);
        }
        _ = writeln!(body, "<p class=\"said\"{frame}{hidden}>{}</p>", line(&said));
        _ = writeln!(deeds, "<p class=\"deed\"{hidden}>{}</p>", line(&machine.sentence(step)));
    }
    let mut legend = names.numbers(&page.texts, sheet::MOST_DEFINITIONS);
    legend.extend(notation.legend());
    _ = write!(
        body,
        "</div></header>\n<main class=\"panes\">\n<section id=\"proof\"><h2>{}</h2>\n{shown}</section>\n\
         <section id=\"machine\"><h2>{}</h2>\n{drawings}{deeds}</section>\n\
         <section id=\"counters\"><h2>Counters over time</h2>\n{counters}<p class=\"faint key\">{}</p></section>\n",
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
    body += "</main>\n<footer class=\"faint\">← and → step, P plays and pauses, and a click on a sequent or a column goes there.</footer>\n";
    super::document(headline, &format!("{body}<script>\n{SCRIPT}</script>\n"))
}

/// With no script, the page shows the first step.
fn hidden(place: usize) -> &'static str {
    if place > 0 { " hidden" } else { "" }
}

struct Parts<'a> {
    machine: OfFormula<'a>,
    skeleton: &'a Skeleton,
    paths: &'a [Path],
    /// For each step, the attributes that say what shows.
    frames: Vec<String>,
    /// What the legend has to explain.
    texts: Vec<Line>,
}

impl Parts<'_> {
    /// One drawing, or for a large machine one for each stretch of the run.
    fn drawings(&mut self) -> String {
        let machine = &self.machine;
        let mut html = String::new();
        let mut current = None;
        let mut count = 0;
        for (path, frame) in self.paths.iter().zip(&mut self.frames) {
            let cursor = Cursor::Step(self.skeleton, path);
            current
                .take_if(|(excerpt, _): &mut (Excerpt<_, _>, _)| !excerpt.serves(machine, cursor));
            let is_new = current.is_none();
            let (excerpt, diagram) = current.get_or_insert_with(|| {
                let excerpt = Excerpt::new(machine, cursor, Unfolded::Run);
                let diagram = Arc::new(excerpt.diagram(machine, COLUMNS, Nodes::Boxed));
                (excerpt, diagram)
            });
            let drawing = excerpt.drawing(machine, Arc::clone(diagram), Some(cursor));
            let digits = |marks: &[Emphasis]| {
                marks.iter().map(|&mark| (mark as u8).to_string()).collect::<String>()
            };
            let states = digits(&drawing.nodes);
            let rules = digits(&drawing.arrows);
            if is_new {
                self.texts.extend(drawing.lines());
                let figure = scrolling("machine", &figure(&Block::Drawing(drawing)));
                _ = write!(html, "<div class=\"drawing\"{}>{figure}</div>", hidden(count));
                count += 1;
            }
            _ = write!(
                frame,
                " data-drawing=\"{}\" data-states=\"{states}\" data-rules=\"{rules}\"",
                count - 1
            );
        }
        html
    }

    /// One timeline for each branch, or for each stretch of a long one.
    fn counters(&mut self, proof: &Proof, limits: Limits) -> String {
        let covers = sheet::covers(self.machine.names.paper, proof, limits);
        let mut html = String::new();
        let mut known = Vec::new();
        for (path, frame) in self.paths.iter().zip(&mut self.frames) {
            let timeline =
                sheet::both_machines(&self.machine, self.skeleton, path, covers.as_deref());
            let columns = timeline.start..=timeline.branch.depth();
            let steps: Vec<_> = columns
                .map(|depth| self.skeleton.index(&timeline.branch.ancestor(depth)).to_string())
                .collect();
            let steps = steps.join(" ");
            if known.last() != Some(&steps) {
                _ = write!(
                    html,
                    "<div class=\"timeline\" data-steps=\"{steps}\"{}>",
                    hidden(known.len())
                );
                for (title, table) in Titles::of(self.machine.names.paper)
                    .bands
                    .iter()
                    .zip(timeline.tables(&self.machine, Highlight::None).0)
                {
                    _ = write!(
                        html,
                        "<h3>{title}</h3>{}",
                        scrolling("", &blocks::table(&table, 2))
                    );
                    self.texts.extend(table.into_iter().filter_map(|row| row.into_iter().next()));
                }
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
                known.push(steps);
            }
            _ = write!(frame, " data-timeline=\"{}\"", known.len() - 1);
        }
        html
    }
}
