//! Makes blocks of a machine's drawing and of its timelines, for the exports.
//!
//! `machine_page` builds a whole page for a sequent. The screens export what is at their cursor,
//! and put that together from `drawing`, `timeline` and `with_legend`.
//!
//! A *timeline* is a table of the counters at each step along one branch of a run. It has a *band*
//! of rows for each machine that it shows: B_F, and perhaps B‡, whose counters at a step are called
//! a *cover*. B† has no band, but only a line on its *padding*: the counters that it raises and
//! lowers again at the leaf.

use std::sync::Arc;

use super::{
    Cursor, DrawableMachine, Excerpt, FormulaMachine, Highlight, MachineNames, Timeline, Titles,
    Unfolded,
};
use super::{machine_steps, why_no_cover, why_no_machine};
use crate::kernel::Proof;
use crate::output::NodeStyle;
use crate::output::picture::diagram::NodeRole;
use crate::output::{
    Block, Diagram, Letters, Line, Notation, Part, Path, Refused, Skeleton, Slide, Tone,
};
use crate::prover::paper::{CoveringVector, PaperMachine};
use crate::support::budget::Limits;
use crate::syntax::{Charset, Problem};

/// The columns of an exported drawing.
pub const WIDTH: usize = 98;
/// The columns that a drawing may take if it then needs fewer *pointers*, which are words such as
/// "to q" that stand in for a line.
const WIDEST: usize = 120;
/// A longer formula gets a number, in the drawing and the timeline.
pub const LONGEST_NAME: usize = 32;

/// A legend explains no more abbreviations than this.
pub const MOST_DEFINITIONS: usize = 400;

/// Adds what the abbreviations in the blocks stand for.
pub fn with_legend(machine: &impl DrawableMachine, mut blocks: Vec<Block>) -> Vec<Block> {
    let shown: Vec<_> =
        blocks.iter().flat_map(|block| block.lines(WIDTH, machine.charset())).collect();
    let legend = machine.legend(&shown, MOST_DEFINITIONS);
    if !legend.is_empty() {
        blocks.extend([Block::heading("Abbreviations"), Block::Lines(legend)]);
    }
    blocks
}

/// Draws an excerpt of a machine. If the drawing is too large for the slide, a table of the rules
/// takes its place.
pub fn drawing<M: DrawableMachine>(
    machine: &M,
    excerpt: &Excerpt<M::State, M::Rule>,
    cursor: Option<Cursor<M::State>>,
    slide: Option<Slide>,
) -> Vec<Block> {
    // A slide has a width of its own, so there the two layouts are the same.
    let [narrow, wide] = [WIDTH, WIDEST].map(|width| match slide {
        Some(slide) => excerpt.diagram(machine, slide.drawing_columns(), NodeStyle::Bare),
        None => excerpt.diagram(machine, width, NodeStyle::Boxed),
    });
    let pointers = |diagram: &Diagram| {
        diagram.sites.iter().filter(|site| site.role == NodeRole::Pointer).count()
    };
    let diagram = if pointers(&wide) < pointers(&narrow) { wide } else { narrow };
    if slide.is_some_and(|slide| !slide.holds(Slide::size_of(&diagram))) {
        return vec![Block::Table(excerpt.table(machine))];
    }
    let drawing = excerpt.drawing(machine, Arc::new(diagram), cursor);
    let mut blocks = vec![Block::Drawing(drawing)];
    if excerpt.is_partial {
        blocks.push(note("The machine is large, and only a part of it is drawn."));
    }
    blocks
}

/// Sets each band of a timeline as a table under its title.
pub fn timeline(
    machine: &impl DrawableMachine,
    timeline: &Timeline,
    titles: &[&str],
    highlight: Highlight,
) -> Vec<Block> {
    let (tables, hidden_counters) = timeline.tables(machine, highlight);
    let mut blocks = Vec::new();
    let caption = |title| Block::Paragraph(Line::new(title, Tone::Heading));
    for (band, (&title, table)) in titles.iter().zip(tables).enumerate() {
        // B† lies between the two machines, so its line stands before the second band.
        if band > 0
            && let Some(padding) = timeline.padding.clone()
        {
            blocks.push(Block::Prose(vec![Line::new(Titles::PADDED, Tone::Heading), padding]));
        }
        blocks.extend([caption(title), Block::Table(table)]);
    }
    if highlight == Highlight::Cursor {
        blocks.push(note(super::UNITS));
    }
    blocks.extend(omission(timeline, hidden_counters));
    blocks
}

/// Sets the bands in one table, each under its machine's name, so that one slide holds a branch.
fn timeline_on_a_slide(
    machine: &impl DrawableMachine,
    timeline: &Timeline,
    names: [&str; 2],
) -> Vec<Block> {
    let (tables, hidden_counters) = timeline.tables(machine, Highlight::None);
    // The head of the first table serves for all.
    let mut rows: Vec<_> = tables.iter().flatten().take(Timeline::HEAD_ROWS).cloned().collect();
    for (name, table) in names.iter().zip(&tables) {
        if tables.len() > 1 {
            let mut label = vec![Line::default(); table[0].len()];
            label[0] = Line::new(name, Tone::Heading);
            rows.push(label);
        }
        rows.extend_from_slice(&table[Timeline::HEAD_ROWS..]);
    }
    let padding =
        timeline.padding.iter().map(|padding| Line::new("B† ", Tone::Heading).then(padding));
    let notes = Block::Lines(padding.chain([Line::faint(super::UNITS)]).collect());
    [Block::Table(rows), notes].into_iter().chain(omission(timeline, hidden_counters)).collect()
}

/// A note that the timeline leaves out steps or counters, if it does.
fn omission(timeline: &Timeline, hidden_counters: usize) -> Option<Block> {
    // `start` is the depth of the first step shown, and `goes_on` says that steps follow the last.
    let is_partial = hidden_counters > 0 || timeline.start > 0 || timeline.goes_on;
    is_partial.then(|| note("The branch has more steps or counters than are shown."))
}

fn note(text: &str) -> Block {
    Block::Paragraph(Line::faint(text))
}

/// The timeline of B_F along the branch through `path`, with that of B‡ if its `covers` are given.
pub fn both_machines(
    machine: &FormulaMachine,
    skeleton: &Skeleton,
    path: &Path,
    covers: Option<&[CoveringVector]>,
) -> Timeline {
    let mut timeline = Timeline::new(machine, skeleton, path);
    if let Some(covers) = covers {
        // This adds B‡ as a second band.
        timeline.beside(|step| machine.cover(&covers[step.index()]));
        // The padding is at the leaf, and depends on every step of the branch, hidden or not.
        if !timeline.goes_on
            && let Some(proof) = machine.proof
        {
            // `skeleton` hides the steps that only move the focus, so the same branch is looked up
            // in the tree that hides none.
            let hidden_rules = [];
            let whole = Skeleton::of(proof, &hidden_rules);
            let branch = whole.locate(&skeleton.position(&timeline.branch));
            timeline.padding = machine.padding(&branch.steps().collect::<Vec<_>>());
        }
    }
    timeline
}

/// The counters of B‡ at each step, or `None` if the proof gives it no run within the limits.
pub fn covers(paper: &PaperMachine, proof: &Proof, limits: Limits) -> Option<Vec<CoveringVector>> {
    if why_no_cover(proof.problem(), proof).is_some() {
        return None;
    }
    paper.covering_run(proof, &limits.start()).ok()
}

/// Capital letters to stand for the long hypotheses if the sequent is longer than a line, and
/// otherwise none.
pub fn letters(problem: &Problem) -> Letters {
    let length: usize =
        problem.sequent().formulas().map(|formula| problem.formulas().text_bytes(formula)).sum();
    if length > WIDTH { Letters::new(problem) } else { Letters::default() }
}

/// The page for `Part::Counters`, or else that for `Part::Machine`. `proof` is the proof or near
/// miss that is shown as the run.
pub fn machine_page(
    part: Part,
    problem: &Problem,
    proof: Option<&Proof>,
    charset: Charset,
    slide: Option<Slide>,
    limits: Limits,
) -> Result<Vec<Block>, Refused> {
    if let Some(cause) = why_no_machine(problem) {
        return Err(Refused(cause));
    }
    // Build the machine, with short names for long formulas. The legend at the end defines them.
    let paper = proof.map_or_else(|| PaperMachine::new(problem), PaperMachine::of);
    let letters = letters(&paper.problem);
    let notation =
        Notation { problem: &paper.problem, charset, letters: &letters, limit: LONGEST_NAME };
    let machine = FormulaMachine {
        names: MachineNames { paper: &paper, notation },
        proof: proof.map(|proof| &**proof),
    };
    let drawn = |excerpt, title: &str| {
        [vec![Block::heading(title)], drawing(&machine, &excerpt, None, slide)].concat()
    };
    // Counters need a run. The drawing shows what the run visits, or without a run as much of the
    // whole machine as it can.
    let blocks = match (part, proof) {
        (Part::Counters, Some(proof)) => branches(&machine, proof, slide, limits),
        (Part::Counters, None) => {
            return Err(Refused(
                "it has no proof and no near miss, and so no counters over time".into(),
            ));
        }
        (_, Some(proof)) => {
            let skeleton = machine_steps(proof);
            let excerpt =
                Excerpt::new(&machine, Cursor::Step(&skeleton, &skeleton.root()), Unfolded::Run);
            let run_noun = machine.run_noun();
            drawn(
                excerpt,
                &format!("{}: the states that the {run_noun} visits", Titles::of(&paper).full),
            )
        }
        (_, None) => {
            let excerpt = Excerpt::new(&machine, Cursor::State(machine.root()), Unfolded::All);
            drawn(excerpt, Titles::of(&paper).full)
        }
    };
    Ok(with_legend(&machine, blocks))
}

/// A timeline for each of the first branches of a proof.
fn branches(
    machine: &FormulaMachine,
    proof: &Proof,
    slide: Option<Slide>,
    limits: Limits,
) -> Vec<Block> {
    const MOST_BRANCHES: usize = 8;
    let skeleton = machine_steps(proof);
    let covers = covers(machine.names.paper, proof, limits);
    // For each of the two machines, `bands` has a caption and `names` a short name.
    let Titles { bands, names, .. } = Titles::of(machine.names.paper);
    let mut blocks = Vec::new();
    let mut path = skeleton.root();
    // `path` is where the current branch starts. Its timeline goes on from there by first premises.
    for number in 1..=MOST_BRANCHES {
        let counts_over_time = both_machines(machine, &skeleton, &path, covers.as_deref());
        if slide.is_some() && number == 1 && covers.is_some() {
            // The tables on slides have only short names, so the first slide explains them.
            let [copying, not_copying] = bands;
            let mut captions = vec![Line::text(copying)];
            if counts_over_time.padding.is_some() {
                captions.push(Line::text(Titles::PADDED));
            }
            captions.push(Line::text(not_copying));
            blocks.extend([Block::heading("Counters over time"), Block::Prose(captions)]);
        }
        blocks.push(Block::heading(format!("Counters on branch {number}")));
        if slide.is_some() {
            blocks.extend(timeline_on_a_slide(machine, &counts_over_time, names));
        } else {
            blocks.extend(timeline(machine, &counts_over_time, &bands, Highlight::None));
            blocks.push(note(super::UNITS));
        }
        // The next branch starts at the step that follows this one's leaf in reading order.
        let first_premise = 0;
        while skeleton.enter(&mut path, first_premise) {}
        // The closure says that no step is folded, so none is skipped.
        if !skeleton.advance(&mut path, |_| false) {
            return blocks;
        }
    }
    blocks.push(note(&format!("Only the first {MOST_BRANCHES} branches are shown.")));
    blocks
}
