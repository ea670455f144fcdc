//! Shows a countermodel as a frame: a picture of its worlds, its ternary relation R, and the
//! refutation told world by world.
//!
//! The refutation starts from the claim that the formula is false at some world. Each *episode*
//! gives the reason for one claim in terms of claims about smaller formulas, and those are
//! explained next. For `a → b → a`, the frame has a normal world o at which only a is true, and a
//! world c at which only b is:
//!
//! ```text
//! a → b → a is false at o, because Rooo, and a is true at o but b → a is false at o.
//! b → a is false at o, because Rocc, and b is true at c but a is false at c.
//! ```

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::counted;
use crate::kernel::{Frame, Triple, World, WorldSet, Worlds};
use crate::output::{Block, Border, Hasse, Line, Notation, Tone, Vertex};
use crate::prover::models::SearchResult;
use crate::syntax::{Charset, Formula, FormulaId, Problem};

/// The claim that a formula is true, or false, at a world.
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
    /// The triples of R that it rests on.
    pub triples: Vec<Triple>,
    /// The claims that it rests on.
    pub because: Vec<WorldClaim>,
    pub words: Line,
}

/// The reason for a claim, which is an `Episode` without the words that state the claim.
#[derive(Default)]
struct Grounds {
    triples: Vec<Triple>,
    because: Vec<WorldClaim>,
    why: Line,
}

impl Grounds {
    /// A reason that rests on no triple and no other claim.
    fn plain(why: impl AsRef<str>) -> Self {
        Self { why: Line::text(why), ..Self::default() }
    }
}

/// About how many columns a formula may take in an exported refutation.
const FORMULA_COLUMNS: usize = 60;
/// The most columns of an atom's name in the picture, and of a row of such names.
const ATOM_COLUMNS: usize = 12;
const ATOMS_COLUMNS: usize = 24;

/// The section on the frame, or on the search for one if none was found.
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
    let no_notes = |_| Vec::new();
    blocks.push(Block::Order(picture(worlds, names, frame.as_one_formula(), no_notes, charset)));
    let marked_triples = [];
    blocks.push(Block::Table(relation(worlds, names, &marked_triples)));
    blocks.push(Block::Paragraph(Line::text(RELATION)));
    blocks.push(Block::heading("The refutation, world by world"));
    blocks.extend(
        story(frame, FORMULA_COLUMNS).into_iter().map(|episode| Block::Paragraph(episode.words)),
    );
    blocks
}

const RELATION: &str = "Rxyz holds when z stands in row x and column y. A → B is true at x if, \
    whenever Rxyz and A is true at y, B is true at z.";

/// Introduces the frame that was found, or says why there is none.
pub fn summary(problem: &Problem, search: &SearchResult<Arc<Frame>>) -> String {
    // `searched` is the largest number of worlds at which the search found nothing.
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
            // The refuting world is the one at which the formula is false.
            let name = &frame.names()[frame.refuting()];
            let is_ordered = (0..worlds.size())
                .any(|a| (0..worlds.size()).any(|b| a != b && worlds.below(a, b)));
            let size = counted(worlds.size(), "world");
            let (what_holds, what_fails) = if problem.premises().is_empty() {
                ("A theorem is", "this")
            } else {
                ("Each premise is", "the conclusion")
            };
            let mut summary = format!(
                "A frame of {size} refutes it. {what_holds} true at every normal world (double \
                 border), and {what_fails} is false at {name}."
            );
            if is_ordered {
                summary += " What is true at a world stays true along the lines upward.";
            }
            summary
        }
    }
}

/// Draws the worlds in their order, each with its star, the atoms true at it, and the lines that
/// `notes` adds. A normal world has a double border.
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
        if problem.has_star() {
            title.push(format!("  {name}* = {}", names[worlds.star[world]]), Tone::Rule);
        }
        // `truths` has each atom with the set of worlds at which it is true.
        let true_here = worlds.truths.iter().filter(|&(_, truths)| contains(*truths, world));
        let atoms: Vec<_> = true_here
            .map(|(&atom, _)| problem.formulas().brief(atom, charset, ATOM_COLUMNS))
            .collect();
        let atoms = if atoms.is_empty() {
            Line::faint("no atom")
        } else {
            Line::new(atoms.join(", "), Tone::Formula)
        };
        let border = if contains(worlds.normal, world) { Border::Double } else { Border::Single };
        Vertex { label: [vec![title], atoms.wrapped(ATOMS_COLUMNS), notes(world)].concat(), border }
    };
    Hasse::new((0..worlds.size()).map(vertex).collect(), |a, b| worlds.below(a, b), charset)
}

/// The table of R, in which row x and column y list every z with Rxyz. The `marked` triples are
/// shown as under the cursor.
pub fn relation(worlds: &Worlds, names: &[String], marked: &[Triple]) -> Vec<Vec<Line>> {
    let header = |name: &String| Line::new(name, Tone::Rule);
    let mut rows = vec![[Line::faint("R")].into_iter().chain(names.iter().map(header)).collect()];
    for (x, name) in names.iter().enumerate() {
        let mut row = vec![header(name)];
        for y in 0..worlds.size() {
            let mut cell = Line::default();
            // `onward` is the set of all z with Rxyz.
            for z in worlds.members(worlds.onward(x, y)) {
                if !cell.is_empty() {
                    cell.push(",", Tone::Faint);
                }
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

/// Tells the refutation from the whole formula down to its atoms, and then why each premise holds.
/// Formulas are cut to about `width` columns.
pub fn story(frame: &Frame, width: usize) -> Vec<Episode> {
    const MOST_EPISODES: usize = 200;
    let Some(narrator) =
        FrameNarrator::new(frame.worlds(), frame.names(), frame.as_one_formula(), width)
    else {
        return Vec::new();
    };
    // The story starts from these claims: the goal, with any hypotheses as its antecedents, at the
    // refuting world, and each premise of `⊨` at each normal world.
    let mut roots = vec![narrator.claim(frame.as_one_formula().stated().goal, frame.refuting())];
    for &premise in frame.problem().premises().iter().take(MOST_EPISODES) {
        roots.extend(
            frame
                .worlds()
                .members(frame.worlds().normal)
                .map(|world| narrator.claim(premise, world)),
        );
    }
    let mut pending: Vec<_> = roots.iter().rev().copied().collect();
    let mut told = FxHashSet::default();
    let mut story = Vec::new();
    while story.len() < MOST_EPISODES
        && let Some(claim) = pending.pop()
    {
        // The picture shows the atoms, so an atom gets an episode only if it is the goal or a
        // premise.
        let is_atom = frame.worlds().truths.contains_key(&claim.formula);
        if told.insert(claim) && (!is_atom || roots.contains(&claim)) {
            let episode = narrator.episode(claim);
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
    /// For each formula, the worlds at which it is true.
    values: Vec<WorldSet>,
    notation: Notation<'a>,
}

impl<'a> FrameNarrator<'a> {
    /// The problem must have no hypotheses. Returns `None` if it has a `!`, which has no meaning in
    /// a frame.
    pub fn new(
        worlds: &'a Worlds,
        names: &'a [String],
        problem: &'a Problem,
        width: usize,
    ) -> Option<Self> {
        let notation = Notation::full(problem, Charset::Unicode).within(width);
        Some(Self { worlds, names, values: worlds.values(problem)?, notation })
    }

    /// Gives the reason for a claim, which has to be a true one such as `claim` returns.
    pub fn episode(&self, claim: WorldClaim) -> Episode {
        let Grounds { triples, because, why } = self.grounds(claim);
        let words = self.said(claim).and(", because ", Tone::Text).then(&why).and(".", Tone::Text);
        Episode { claim, triples, because, words }
    }

    /// Says why a formula is true or false at a world: in words (`why`), and by the triples and the
    /// claims about smaller formulas (`because`) that this rests on.
    fn grounds(&self, claim: WorldClaim) -> Grounds {
        let problem = self.notation.problem;
        let WorldClaim { formula, world, holds } = claim;
        let here = self.name(world);
        // With a star, `¬A` is explained by A at the twin world. Without one it is the implication
        // `A → f`, and is explained as such below.
        if problem.has_star()
            && let Some(body) = problem.formulas().negated(formula)
        {
            let there = self.claim(body, self.worlds.star[world]);
            let why = Line::text(format!("{here}* is {}, and ", self.name(there.world)))
                .then(&self.said(there));
            return Grounds { triples: Vec::new(), because: vec![there], why };
        }
        match problem.formulas()[formula] {
            Formula::Implies(a, b) => self.implication(claim, a, b),
            Formula::Fusion(a, b) => self.fusion(claim, a, b),
            shape @ (Formula::And(a, b) | Formula::Or(a, b)) => {
                // Only a side with the same truth value as the whole can be a reason for it.
                let mut because = vec![self.claim(a, world), self.claim(b, world)];
                because.retain(|side| side.holds == holds);
                because.dedup();
                // A true conjunction and a false disjunction rest on both sides, and otherwise one
                // is enough.
                let needs_both = matches!(shape, Formula::And(..)) == holds;
                if !needs_both {
                    because.truncate(1);
                }
                Grounds { triples: Vec::new(), why: self.listed(&because, " and "), because }
            }
            Formula::Truth => {
                let not = if holds { "" } else { "not " };
                Grounds::plain(format!("{here} is {not}normal"))
            }
            // `f` is `¬t`, so it is true at a world just if that world's star is not normal.
            Formula::Falsity if problem.has_star() => {
                let star = self.name(self.worlds.star[world]);
                let not = if holds { "not " } else { "" };
                Grounds::plain(format!("{here}* is {star}, which is {not}normal"))
            }
            // ⊤ is true everywhere, and 0 false everywhere.
            Formula::Top | Formula::Zero => Grounds::plain("it is so at every world"),
            // This is an atom, or `f` where there is no star.
            _ => Grounds::plain("the valuation says so"),
        }
    }

    /// `a → b` is false at x if some Rxyz has `a` true at y and `b` false at z, and otherwise true.
    fn implication(&self, claim: WorldClaim, a: FormulaId, b: FormulaId) -> Grounds {
        let worlds = self.worlds;
        let from_here: Vec<_> = worlds.triples().filter(|&[x, ..]| x == claim.world).collect();
        // Only the triples whose y makes the antecedent true put the implication to a test.
        let tests: Vec<_> =
            from_here.iter().copied().filter(|&[_, y, _]| self.claim(a, y).holds).collect();
        if let Some(&triple @ [_, y, z]) = tests.iter().find(|&&[.., z]| !self.claim(b, z).holds) {
            let because = vec![self.claim(a, y), self.claim(b, z)];
            let why = Line::text(self.triples(&[triple]) + ", and ")
                .then(&self.listed(&because, " but "));
            return Grounds { triples: vec![triple], because, why };
        }
        // The implication is true: each triple has the consequent true at z, or the antecedent
        // false at y.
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
        Grounds { triples: tests, because, why }
    }

    /// `a ∘ b` is true at z if some Rxyz has `a` true at x and `b` true at y, and otherwise false.
    fn fusion(&self, claim: WorldClaim, a: FormulaId, b: FormulaId) -> Grounds {
        let to_here: Vec<_> = self.worlds.triples().filter(|&[.., z]| z == claim.world).collect();
        let halves = |[x, y, _]: Triple| [self.claim(a, x), self.claim(b, y)];
        if let Some(&triple) =
            to_here.iter().find(|&&triple| halves(triple).iter().all(|half| half.holds))
        {
            let why = Line::text(self.triples(&[triple]) + ", and ")
                .then(&self.listed(&halves(triple), " and "));
            return Grounds { triples: vec![triple], because: halves(triple).into(), why };
        }
        // The fusion is false: each triple has a half that fails.
        let because = to_here
            .iter()
            .filter_map(|&triple| halves(triple).into_iter().find(|half| !half.holds))
            .collect();
        let why = Line::text(format!("R x y {} never holds with ", self.name(claim.world)))
            .then(&self.notation.formula(a))
            .and(" true at x and ", Tone::Text)
            .then(&self.notation.formula(b))
            .and(" true at y", Tone::Text);
        Grounds { triples: to_here, because, why }
    }

    /// The true claim about a formula at a world.
    pub fn claim(&self, formula: FormulaId, world: World) -> WorldClaim {
        WorldClaim { formula, world, holds: contains(self.values[formula], world) }
    }

    /// States a claim, as in "a is true at o".
    fn said(&self, WorldClaim { formula, world, holds }: WorldClaim) -> Line {
        self.notation
            .formula(formula)
            .and(format!(" is {holds} at {}", self.name(world)), Tone::Text)
    }

    /// States several claims, with `joint` between them.
    fn listed(&self, claims: &[WorldClaim], joint: &str) -> Line {
        let said = claims.iter().map(|&claim| self.said(claim));
        said.reduce(|line, next| line.and(joint, Tone::Text).then(&next)).unwrap_or_default()
    }

    /// Writes triples as `Roaa, Rooo`, or with spaces if some world's name is longer than a letter.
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

/// Whether a world is in a set, which has one bit for each world.
fn contains(set: WorldSet, world: World) -> bool {
    set >> world & 1 == 1
}
