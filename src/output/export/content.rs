//! Turns the *subject* of an export, which is the proof, tableau or explanation to be shown, into
//! blocks.
//!
//! The blocks depend on the format mostly through their size: a tree is cut into lemmas until each
//! fits a page or a slide, and what would be too large to write out is refused before it is built.
//! A *lemma* here is just a subtree that is shown by itself under a name.
//!
//! `Slide::of(format)` is the room on a slide, or `None` for a format that has no slides.

use super::latex;
use super::request::{Export, Format, Subject};
use crate::kernel::{Derivation, Proof, ProofKind, Refutation, Standing, Theorem};
use crate::output::why::page::{Extent, Part, WhyReport};
use crate::output::{
    Block, InferenceFigure, Lambda, Letters, Line, Listing, Notation, Refused, Room, Slide, Tone,
    View, machine, narrate, pieces, tableau, why,
};
use crate::prover::explain::{Diagnosis, Explanation, Models};
use crate::prover::tableau::TableauDraft;
use crate::prover::translate::Terms;

/// If a sequent takes more bytes than this, long hypotheses get letters. A slide has its own limit.
const LONGEST_PLAIN_SEQUENT: usize = 130;
/// The room for one tree in every format but plain text.
const TREE_ROOM: Room = Room { steps: 60, columns: 260 };
/// To fit a slide, trees are not cut into parts with fewer steps than about this.
const FEWEST_STEPS: usize = 4;
/// About how many bytes a row of a tableau takes beside its formula.
const TABLEAU_ROW_BYTES: usize = 40;

impl Export<'_> {
    /// All that stands below the headline.
    pub(super) fn body(&self, subject: Subject) -> Result<Vec<Block>, Refused> {
        // `part` is the one part that was asked for, if any. Every subject may be asked for its
        // machine or its counters. Any other part belongs to an explanation, and `why` picks it
        // out.
        match (subject, self.part) {
            (_, Some(part @ (Part::Machine | Part::Counters))) => {
                let run = match subject {
                    Subject::Proof(proof) => Some(proof),
                    Subject::Explanation(explanation, _) => {
                        // A near miss is shown as the run, if the machine has all its other rules.
                        explanation.diagnosis.near_run().map(|proof| &**proof)
                    }
                    Subject::Lines(..) | Subject::Tableau(_) | Subject::Theorem(_) => None,
                };
                self.machine(part, run)
            }
            (Subject::Explanation(Explanation { diagnosis, models }, refutation), _) => {
                Ok([self.diagnosis(diagnosis), self.evidence(models, refutation)].concat())
            }
            (_, Some(_)) => {
                Err(Refused("that is a part of an explanation, and this has a proof".into()))
            }
            (Subject::Proof(proof), None) => {
                let mut blocks = self.proof(proof)?;
                // Slides of a focused proof go on with its machine, if the logic has one.
                if Slide::of(self.format).is_some() && self.view == View::Focused {
                    for part in [Part::Machine, Part::Counters] {
                        blocks.extend(self.machine(part, Some(proof)).unwrap_or_default());
                    }
                }
                Ok(blocks)
            }
            (Subject::Lines(listing, _), None) => self.listing(listing.clone()),
            (Subject::Tableau(draft), None) => self.tableau(draft),
            (Subject::Theorem(theorem), None) => self.theorem(theorem),
        }
    }

    fn machine(&self, part: Part, proof: Option<&Proof>) -> Result<Vec<Block>, Refused> {
        machine::machine_page(
            part,
            self.problem,
            proof,
            self.charset,
            Slide::of(self.format),
            self.limits,
        )
    }

    /// Shows what a theorem rests on. The default view, `Focused`, stands for whichever view its
    /// proof has.
    pub fn theorem(&self, theorem: &Theorem) -> Result<Vec<Block>, Refused> {
        let no_such_view = |kind: &str| {
            let logic = self.problem.logic();
            Err(Refused(format!("its proof in {logic} is {kind}, which has no such view")))
        };
        match (theorem.evidence(), self.view) {
            (ProofKind::Derivation(proof), _) => self.proof(proof),
            (ProofKind::Tableau(tableau), View::Tableau | View::Focused) => {
                self.tableau(&TableauDraft::of(tableau))
            }
            (ProofKind::Tableau(_), _) => no_such_view("a tableau"),
            (ProofKind::Fitch(proof), View::Fitch | View::Focused) => {
                self.listing(Listing::of_proof(proof))
            }
            (ProofKind::Fitch(_), _) => no_such_view("a Fitch proof"),
            (ProofKind::Valuations(validity), View::Focused) => Ok(why::matrix::validity(validity)),
            (ProofKind::Valuations(_), _) => no_such_view("a check of every valuation"),
        }
    }

    pub fn tableau(&self, tableau: &TableauDraft) -> Result<Vec<Block>, Refused> {
        let claims = tableau.steps().iter().flat_map(|step| step.branches.iter().flatten());
        let mut bytes = 0;
        // `signed` gives the formula of a claim, and `None` for a fact about worlds.
        for (formula, ..) in claims.filter_map(|claim| claim.signed()) {
            bytes += TABLEAU_ROW_BYTES + tableau.problem.formulas().text_bytes(formula);
        }
        self.within_limit(bytes)?;
        let width = if self.format == Format::Text {
            // Text indents the tree by two columns.
            self.width.saturating_sub(2)
        } else {
            Slide::of(self.format).map_or(Self::WIDTH, Slide::text_columns)
        };
        Ok(tableau::blocks(tableau, width, self.charset))
    }

    fn why(&self) -> WhyReport<'_> {
        WhyReport {
            problem: self.problem,
            charset: self.charset,
            extent: self.part.map_or(Extent::Whole, Extent::Only),
        }
    }

    /// The first half of an explanation: the reason in a sentence, the near miss and the repairs.
    pub fn diagnosis(&self, diagnosis: &Diagnosis) -> Vec<Block> {
        self.why().diagnosis(diagnosis, |near_miss| self.near_miss(near_miss))
    }

    /// The second half of an explanation: the models and the certificate.
    pub fn evidence(&self, models: &Models, refutation: &Refutation) -> Vec<Block> {
        // Only a screen has a line to show while the search for a matrix goes on.
        let waiting_line = None;
        self.why().evidence(models, refutation, waiting_line)
    }

    /// Shows a near miss under a heading, or says why it is left out.
    fn near_miss(&self, near_miss: &Proof) -> Vec<Block> {
        // A near miss has no Hilbert proof and no tableau.
        let view = match self.view {
            View::Hilbert | View::Tableau => View::Focused,
            view => view,
        };
        let mut blocks = vec![Block::heading(match view {
            View::Fitch => "Near miss: a proof but for the lines marked ✗",
            View::Lambda => "Near miss: a term in which a variable goes unused",
            _ => "Near miss: a proof but for the steps marked idle",
        })];
        let export = Self { view, ..*self };
        match export.proof(near_miss) {
            Ok(proof) => blocks.extend(proof),
            Err(Refused(cause)) => {
                blocks.push(Block::Paragraph(Line::text(format!("It is left out, since {cause}."))))
            }
        }
        blocks
    }

    /// Shows a derivation in the view of this export.
    pub fn proof(&self, proof: &Proof) -> Result<Vec<Block>, Refused> {
        // A proof in LR→ has no focus to show, so it gets the sequent view in place of the focused
        // one.
        let view = self.view.for_proof(proof);
        let export = Export { problem: proof.problem(), ..*self };
        // The Fitch, Hilbert and λ views are all made from the proof's λ-terms.
        let terms = || Terms::new(proof.problem(), proof);
        let mut blocks = match view {
            View::Focused | View::Sequent => export.trees(proof, view)?,
            View::Fitch => export.listing(Listing::fitch(
                &terms()?,
                proof.standing(),
                &self.limits.for_writing(),
            )?)?,
            View::Hilbert => export.listing(Listing::hilbert(&terms()?, proof.standing())?)?,
            View::Lambda => export.lambda(&terms()?),
            View::Tableau => return Err(Refused("an unfinished proof has no tableau".into())),
        };
        // Where distribution could matter, a finished proof says whether it uses that.
        if proof.problem().distributes() && proof.standing() == Standing::Complete {
            // In a Fitch proof the remark is a comment, so that the proof can still be read back.
            let lead = if view == View::Fitch && self.format == Format::Text { "# " } else { "" };
            let remark = narrate::distribution(proof);
            blocks.push(Block::Paragraph(Line::faint(format!("{lead}{remark}"))));
        }
        Ok(blocks)
    }

    /// Shows the term with its type, and then the types of its variables.
    fn lambda(&self, terms: &Terms) -> Vec<Block> {
        let notation = Notation::full(self.problem, self.charset);
        let lambda = Lambda::new(terms, self.charset);
        let goal = notation.formula(self.problem.sequent().goal);
        let mut blocks =
            vec![Block::Display(lambda.term(None).and(" : ", Tone::Formula).then(&goal))];
        if !terms.variables.is_empty() {
            blocks.push(Block::Heading(Line::text("where")));
            blocks.push(Block::Lines(lambda.declarations(&notation).collect()));
        }
        blocks
    }

    pub fn listing(&self, listing: Listing) -> Result<Vec<Block>, Refused> {
        // Every line is padded to the widest, and the bar of each subproof, `│ `, takes four bytes.
        let formulas = listing.problem.formulas();
        let line_bytes = listing
            .entries
            .iter()
            .map(|entry| formulas.text_bytes(entry.formula) + 4 * entry.depth);
        let widest = line_bytes.max().unwrap_or(0);
        self.within_limit(widest.saturating_mul(listing.entries.len()))?;
        Ok(vec![Block::Listing(listing)])
    }

    /// Shows a derivation as trees: the abbreviations if any are needed, the lemmas, and the proof
    /// itself.
    fn trees(&self, proof: &Derivation, view: View) -> Result<Vec<Block>, Refused> {
        let formulas = self.problem.formulas();
        // These are the bytes of the longest sequent and of all of them. Each formula is counted
        // with two more, for the comma and the blank after it.
        let mut longest = 0;
        let mut total = 0;
        for step in proof.ids() {
            let sequent = proof[step].conclusion.sequent();
            let bytes: usize = sequent.formulas().map(|id| formulas.text_bytes(id) + 2).sum();
            longest = longest.max(bytes);
            total += bytes;
        }
        self.within_limit(total)?;
        let limit = Slide::of(self.format).map_or(LONGEST_PLAIN_SEQUENT, Slide::text_columns);
        let letters = if longest > limit { Letters::new(self.problem) } else { Letters::default() };
        let notation = Notation { letters: &letters, ..Notation::full(self.problem, self.charset) };
        let mut blocks = Vec::new();
        if !letters.is_empty() {
            blocks.push(Block::heading("Abbreviations"));
            blocks.push(Block::Lines(notation.legend().collect()));
        }
        for (name, tree) in self.lemmas(proof, view, &notation) {
            match name {
                Some(name) => blocks.push(Block::heading(name)),
                None if blocks.is_empty() => {}
                None => blocks.push(Block::heading("Proof")),
            }
            blocks.push(Block::Tree(tree));
        }
        Ok(blocks)
    }

    /// Cuts a derivation into named lemmas and a last, unnamed tree for the root. For slides it
    /// cuts ever finer, until every part fits.
    fn lemmas(
        &self,
        proof: &Derivation,
        view: View,
        notation: &Notation,
    ) -> Vec<(Option<String>, Vec<InferenceFigure>)> {
        let slide = Slide::of(self.format);
        // A skeleton is the bare shape of the tree, with the steps that this view shows.
        let skeleton = view.skeleton(proof);
        let mut room = if self.format == Format::Text { Room::UNLIMITED } else { TREE_ROOM };
        loop {
            let parts =
                pieces(&skeleton, room, "Lemma", |step| view.inference(proof, step, notation));
            let holds_all =
                |slide: Slide| parts.iter().all(|(_, tree)| slide.holds(latex::tree_points(tree)));
            if room.steps <= FEWEST_STEPS || slide.is_none_or(holds_all) {
                return parts;
            }
            room.steps = room.steps * 3 / 4;
        }
    }

    /// Refuses an export whose text would take more bytes than its format allows.
    fn within_limit(&self, bytes: usize) -> Result<(), Refused> {
        let (mebibytes, name) =
            if self.format == Format::Text { (64, "text") } else { (2, "LaTeX, SVG and HTML") };
        if bytes > mebibytes << 20 {
            return Err(Refused(format!(
                "written out it would pass the limit of {mebibytes} MiB for {name}; JSON is more \
                 compact"
            )));
        }
        Ok(())
    }
}
