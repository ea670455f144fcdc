//! A frame: a picture of its worlds, its ternary relation, and the refutation told world by world.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::counted;
use crate::kernel::{Frame, Triple, World, WorldSet, Worlds};
use crate::output::{Block, Border, Hasse, Line, Notation, Tone, Vertex};
use crate::prover::models::SearchResult;
use crate::syntax::{Charset, Formula, FormulaId, Problem};

/// That a formula is true, or false, at a world.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct WorldClaim {
    pub formula: FormulaId,
    pub world: World,
    pub holds: bool,
}

/// One sentence of the refutation.
#[derive(Clone, Debug)]
pub struct Episode {
    pub claim: WorldClaim,
    pub triples: Vec<Triple>,
    /// The claims that it rests on.
    pub because: Vec<WorldClaim>,
    pub words: Line,
}

pub fn blocks(
    problem: &Problem,
    search: &SearchResult<Arc<Frame>>,
    charset: Charset,
) -> Vec<Block> {
    let heading = Block::heading("Worlds");
    let mut blocks = vec![heading, Block::Paragraph(Line::text(summary(problem, search)))];
    let Some(frame) = &search.found else { return blocks };
    let worlds = frame.worlds();
    let names = frame.names();
    blocks.push(Block::Order(picture(
        worlds,
        names,
        frame.as_one_formula(),
        |_| Vec::new(),
        charset,
    )));
    blocks.push(Block::Table(relation(worlds, names, &[])));
    blocks.push(Block::Paragraph(Line::text(RELATION)));
    blocks.push(Block::heading("The refutation, world by world"));
    blocks.extend(story(frame, 60).into_iter().map(|episode| Block::Paragraph(episode.words)));
    blocks
}

const RELATION: &str = "Rxyz holds when z stands in row x and column y. A → B is true at x if, whenever Rxyz and A is true at y, B is true at z.";

pub fn summary(problem: &Problem, search: &SearchResult<Arc<Frame>>) -> String {
    match (&search.found, search.searched) {
        (None, _) if !problem.has_frames() => {
            "There are no frames for !, so only a matrix can refute it.".into()
        }
        (None, 0) => {
            "No frame was found: time ran out before any size was searched through.".into()
        }
        (None, size) => {
            format!("No frame was found: there is none with up to {}.", counted(size, "world"))
        }
        (Some(frame), _) => {
            let worlds = frame.worlds();
            let name = &frame.names()[frame.refuting()];
            let is_ordered = (0..worlds.size())
                .any(|a| (0..worlds.size()).any(|b| a != b && worlds.below(a, b)));
            format!(
                "A frame of {} refutes it. {} true at every normal world (double border), and {} is false at {name}.{}",
                counted(worlds.size(), "world"),
                if problem.premises().is_empty() { "A theorem is" } else { "Each premise is" },
                if problem.premises().is_empty() { "this" } else { "the conclusion" },
                if is_ordered {
                    " What is true at a world stays true along the lines upward."
                } else {
                    ""
                }
            )
        }
    }
}

/// The worlds in their order, each with its star, the atoms true at it, and whatever `notes` adds.
pub fn picture(
    worlds: &Worlds,
    names: &[String],
    problem: &Problem,
    notes: impl Fn(World) -> Vec<Line>,
    charset: Charset,
) -> Hasse {
    let vertex = |world: World| {
        let name = &names[world];
        let mut title = Line::new(name, Tone::Heading);
        if problem.has_classical_models() {
            title.push(format!("  {name}* = {}", names[worlds.star[world]]), Tone::Rule);
        }
        let true_here = worlds.truths.iter().filter(|&(_, truths)| truths >> world & 1 == 1);
        let atoms: Vec<_> =
            true_here.map(|(&atom, _)| problem.formulas().brief(atom, charset, 12)).collect();
        let atoms = if atoms.is_empty() {
            Line::faint("no atom")
        } else {
            Line::new(atoms.join(", "), Tone::Formula)
        };
        let border = if worlds.normal >> world & 1 == 1 { Border::Double } else { Border::Single };
        Vertex { label: [vec![title], atoms.wrapped(24), notes(world)].concat(), border }
    };
    Hasse::new((0..worlds.size()).map(vertex).collect(), |a, b| worlds.below(a, b), charset)
}

/// Row x and column y list every z with Rxyz. The `marked` triples are under the cursor.
pub fn relation(worlds: &Worlds, names: &[String], marked: &[Triple]) -> Vec<Vec<Line>> {
    let header = |name: &String| Line::new(name, Tone::Rule);
    let mut rows = vec![[Line::faint("R")].into_iter().chain(names.iter().map(header)).collect()];
    for (x, name) in names.iter().enumerate() {
        let mut row = vec![header(name)];
        for y in 0..worlds.size() {
            let mut cell = Line::default();
            for z in worlds.members(worlds.onward(x, y)) {
                cell.push(if cell.is_empty() { "" } else { "," }, Tone::Faint);
                cell.push(
                    &names[z],
                    if marked.contains(&[x, y, z]) { Tone::Cursor } else { Tone::Text },
                );
            }
            row.push(if cell.is_empty() { Line::faint("-") } else { cell });
        }
        rows.push(row);
    }
    rows
}

/// From the whole formula down to its atoms, with formulas cut to about `width` columns.
pub fn story(frame: &Frame, width: usize) -> Vec<Episode> {
    const MOST_EPISODES: usize = 200;
    let Some(teller) =
        FrameNarrator::new(frame.worlds(), frame.names(), frame.as_one_formula(), width)
    else {
        return Vec::new();
    };
    let mut roots = vec![teller.claim(frame.as_one_formula().stated().goal, frame.refuting())];
    for &premise in frame.problem().premises().iter().take(MOST_EPISODES) {
        roots.extend(
            frame.worlds().members(frame.worlds().normal).map(|world| teller.claim(premise, world)),
        );
    }
    let mut pending: Vec<_> = roots.iter().rev().copied().collect();
    let mut told = FxHashSet::default();
    let mut story = Vec::new();
    while let Some(claim) = pending.pop().filter(|_| story.len() < MOST_EPISODES) {
        let is_given = frame.worlds().truths.contains_key(&claim.formula);
        if told.insert(claim) && (!is_given || roots.contains(&claim)) {
            let episode = teller.episode(claim);
            pending.extend(episode.because.iter().rev());
            story.push(episode);
        }
    }
    story
}

/// Says why a subformula is true or false at a world, whether or not the worlds make a frame.
pub struct FrameNarrator<'a> {
    worlds: &'a Worlds,
    names: &'a [String],
    values: Vec<WorldSet>,
    notation: Notation<'a>,
}

impl<'a> FrameNarrator<'a> {
    /// The problem has no hypotheses. `None` if it has a `!`.
    pub fn new(
        worlds: &'a Worlds,
        names: &'a [String],
        problem: &'a Problem,
        width: usize,
    ) -> Option<Self> {
        let notation = Notation::full(problem, Charset::Unicode).within(width);
        Some(Self { worlds, names, values: worlds.values(problem)?, notation })
    }

    pub fn episode(&self, claim: WorldClaim) -> Episode {
        let problem = self.notation.problem;
        let worlds = self.worlds;
        let WorldClaim { formula, world, holds } = claim;
        let here = self.name(claim.world);
        let plainly = |why: String| (Vec::new(), Vec::new(), Line::text(why));
        let (triples, because, why) =
            match (problem.formulas()[formula], problem.formulas().negated(formula)) {
                (_, Some(body)) if problem.has_classical_models() => {
                    let there = self.claim(body, worlds.star[world]);
                    let why = Line::text(format!("{here}* is {}, and ", self.name(there.world)))
                        .then(&self.said(there));
                    (Vec::new(), vec![there], why)
                }
                (Formula::Implies(a, b), _) => self.implication(claim, a, b),
                (Formula::Fusion(a, b), _) => self.fusion(claim, a, b),
                (shape @ (Formula::And(a, b) | Formula::Or(a, b)), _) => {
                    let mut parts: Vec<_> = [a, b].map(|part| self.claim(part, world)).into();
                    parts.retain(|part| part.holds == holds);
                    parts.dedup();
                    parts.truncate(if matches!(shape, Formula::And(..)) == holds { 2 } else { 1 });
                    (Vec::new(), parts.clone(), self.listed(&parts, " and "))
                }
                (Formula::Truth, _) => {
                    plainly(format!("{here} is {}normal", if holds { "" } else { "not " }))
                }
                (Formula::Falsity, _) if problem.has_classical_models() => plainly(format!(
                    "{here}* is {}, which is {}normal",
                    self.name(worlds.star[world]),
                    if holds { "not " } else { "" }
                )),
                (Formula::Top | Formula::Zero, _) => plainly("it is so at every world".into()),
                _ => plainly("the valuation says so".into()),
            };
        let words = self.said(claim).and(", because ", Tone::Text).then(&why).and(".", Tone::Text);
        Episode { claim, triples, because, words }
    }

    fn implication(
        &self,
        claim: WorldClaim,
        a: FormulaId,
        b: FormulaId,
    ) -> (Vec<Triple>, Vec<WorldClaim>, Line) {
        let worlds = self.worlds;
        let from_here: Vec<_> = worlds.triples().filter(|&[x, ..]| x == claim.world).collect();
        let mut tests = from_here.iter().copied().filter(|&[_, y, _]| self.claim(a, y).holds);
        if let Some(triple @ [_, y, z]) = tests.clone().find(|&[.., z]| !self.claim(b, z).holds) {
            let because = vec![self.claim(a, y), self.claim(b, z)];
            let why = Line::text(self.triples(&[triple]) + ", and ")
                .then(&self.listed(&because, " but "));
            return (vec![triple], because, why);
        }
        let tests: Vec<_> = tests.by_ref().collect();
        let mut because: Vec<_> = tests.iter().map(|&[.., z]| self.claim(b, z)).collect();
        because.extend(
            from_here
                .iter()
                .map(|&[_, y, _]| self.claim(a, y))
                .filter(|antecedent| !antecedent.holds),
        );
        let lead = Line::text(format!("R {} y z ", self.name(claim.world)));
        let antecedent = self.notation.formula(a).and(" true at y", Tone::Text);
        let why = if tests.is_empty() {
            lead.and("never holds with ", Tone::Text).then(&antecedent)
        } else {
            lead.and("holds with ", Tone::Text)
                .then(&antecedent)
                .and(format!(" only as {}, and there ", self.triples(&tests)), Tone::Text)
                .then(&self.notation.formula(b))
                .and(" is true at z", Tone::Text)
        };
        (tests, because, why)
    }

    fn fusion(
        &self,
        claim: WorldClaim,
        a: FormulaId,
        b: FormulaId,
    ) -> (Vec<Triple>, Vec<WorldClaim>, Line) {
        let to_here: Vec<_> = self.worlds.triples().filter(|&[.., z]| z == claim.world).collect();
        let halves = |[x, y, _]: Triple| [self.claim(a, x), self.claim(b, y)];
        if let Some(&triple) =
            to_here.iter().find(|&&triple| halves(triple).iter().all(|half| half.holds))
        {
            let why = Line::text(self.triples(&[triple]) + ", and ")
                .then(&self.listed(&halves(triple), " and "));
            return (vec![triple], halves(triple).into(), why);
        }
        let because = to_here
            .iter()
            .filter_map(|&triple| halves(triple).into_iter().find(|half| !half.holds))
            .collect();
        let why = Line::text(format!("R x y {} never holds with ", self.name(claim.world)))
            .then(&self.notation.formula(a))
            .and(" true at x and ", Tone::Text)
            .then(&self.notation.formula(b))
            .and(" true at y", Tone::Text);
        (to_here, because, why)
    }

    pub fn claim(&self, formula: FormulaId, world: World) -> WorldClaim {
        WorldClaim { formula, world, holds: self.values[formula] >> world & 1 == 1 }
    }

    fn said(&self, WorldClaim { formula, world, holds }: WorldClaim) -> Line {
        self.notation
            .formula(formula)
            .and(format!(" is {holds} at {}", self.name(world)), Tone::Text)
    }

    fn listed(&self, claims: &[WorldClaim], joint: &str) -> Line {
        let said = claims.iter().map(|&claim| self.said(claim));
        said.reduce(|line, next| line.and(joint, Tone::Text).then(&next)).unwrap_or_default()
    }

    /// `Roaa, Rooo`, or with spaces if a world's name is longer than a letter.
    fn triples(&self, triples: &[Triple]) -> String {
        let gap = if self.names.iter().all(|name| name.chars().count() == 1) { "" } else { " " };
        let written = triples
            .iter()
            .map(|triple| format!("R{gap}{}", triple.map(|world| self.name(world)).join(gap)));
        written.collect::<Vec<_>>().join(", ")
    }

    fn name(&self, world: World) -> &str {
        &self.names[world]
    }
}
