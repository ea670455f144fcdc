//! The report on why a sequent is unprovable, for the screen and for every export.
//!
//! In full it has the reason in a sentence, the near miss, the repairs, a frame, a matrix and the
//! certificate. An `Extent` picks one of those parts, or a few lines on each. The caller puts
//! `diagnosis` and `evidence` together, since on screen the models arrive later than the sentence.

use super::counting::CountingNarrator;
use super::{certificate_summary, counted, frame, matrix, no_near_miss};
use crate::kernel::{Countermodel, Proof, Refutation};
use crate::output::{Block, Line, Notation, Tone, table};
use crate::prover::explain::{Diagnosis, Models, Repair, RepairKind};
use crate::syntax::{Charset, ModelKind, Problem};

/// One part of an answer, as `--part` names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Reason,
    NearMiss,
    Frame,
    Countermodel,
    Certificate,
    /// The drawing of the machine.
    Machine,
    /// The counters over time.
    Counters,
}

/// How much of the report is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Whole,
    Only(Part),
    /// A few lines on each part, for a screen with so many columns.
    Summary(usize),
}

pub struct WhyReport<'a> {
    pub problem: &'a Problem,
    pub charset: Charset,
    pub extent: Extent,
}

impl WhyReport<'_> {
    /// The reason, the near miss and the repairs. `show` sets a near miss under its heading, in the
    /// style of proof that the reader has chosen.
    pub fn diagnosis(
        &self,
        diagnosis: &Diagnosis,
        show: impl FnOnce(&Proof) -> Vec<Block>,
    ) -> Vec<Block> {
        // The near miss is shown in the whole report, or when it alone is asked for. Only in the
        // second case is a missing one remarked on.
        let near_miss = match (&diagnosis.near_miss, self.extent) {
            (Some(proof), Extent::Whole | Extent::Only(Part::NearMiss)) => show(proof),
            (None, Extent::Only(Part::NearMiss)) => {
                vec![Block::Paragraph(Line::text(no_near_miss(self.problem, diagnosis)))]
            }
            _ => Vec::new(),
        };
        // For any single part but the reason, the near miss is all that there can be here.
        if matches!(self.extent, Extent::Only(part) if part != Part::Reason) {
            return near_miss;
        }
        [self.reason(diagnosis), near_miss, self.repairs(&diagnosis.offered_repairs(self.problem))]
            .concat()
    }

    /// The sentence, and below it the sequent with the assumptions that the sentence names marked.
    pub fn reason(&self, diagnosis: &Diagnosis) -> Vec<Block> {
        // A summary has the sentence as a heading, and cuts the sequent off after about four lines.
        let (sentence, limit) = match self.extent {
            Extent::Summary(columns) => (Block::heading(&diagnosis.sentence), 4 * columns),
            _ => (Block::Paragraph(Line::text(&diagnosis.sentence)), usize::MAX),
        };
        let mut blocks = vec![sentence];
        let marked =
            Notation::full(self.problem, Charset::Unicode).within(limit).sequent(&diagnosis.blamed);
        if marked.spans().any(|(_, tone)| tone == Tone::Marked) {
            blocks.push(Block::Display(marked));
        }
        blocks
    }

    /// The repairs as a table. In a summary, each row starts with the key that opens it on screen:
    /// 7, 8, 9 or 0.
    fn repairs(&self, repairs: &[&Repair]) -> Vec<Block> {
        const COLUMN_GAP: usize = 2;
        if repairs.is_empty() {
            return Vec::new();
        }
        let Extent::Summary(columns) = self.extent else {
            let rows: Vec<_> =
                repairs.iter().map(|each| repair(each, usize::MAX).to_vec()).collect();
            return vec![
                Block::heading("Repairs, each confirmed provable"),
                Block::Lines(table(&rows, COLUMN_GAP, self.charset)),
            ];
        };
        let mut rows = Vec::new();
        for (each, key) in repairs.iter().zip("7890".chars()) {
            let [change, sequent] = repair(each, columns);
            rows.push(vec![Line::new(key.to_string(), Tone::Key), change, sequent]);
        }
        let mut lines = table(&rows, COLUMN_GAP, self.charset);
        if repairs.iter().any(|repair| repair.change == RepairKind::Reuse) {
            lines.push(Line::faint("An assumption with ! may go unused."));
        }
        vec![
            Block::heading("Repairs that are provable; press the key for the proof"),
            Block::Lines(lines),
        ]
    }

    /// The frame, the matrix and the certificate. `waiting` is the line that a summary shows in
    /// place of a matrix that is still being looked for.
    pub fn evidence(
        &self,
        models: &Models,
        refutation: &Refutation,
        waiting: Option<Line>,
    ) -> Vec<Block> {
        let mut parts =
            [self.worlds(models), self.matrix(models, waiting), self.certificate(refutation)];
        if self.problem.model_kind() == ModelKind::FourValues {
            // FDE is taught by its four values, so they come before the worlds.
            parts.swap(0, 1);
        }
        parts.concat()
    }

    /// The section on the frame. The whole report leaves it out if the problem has no frames. A
    /// summary has the first sentence of the refutation, if a frame was found and the logic is not
    /// FDE.
    fn worlds(&self, models: &Models) -> Vec<Block> {
        match (self.extent, &models.frame.found) {
            (Extent::Whole, _) if !self.problem.has_frames() => Vec::new(),
            (Extent::Whole | Extent::Only(Part::Frame), _) => {
                frame::blocks(self.problem, &models.frame, self.charset)
            }
            (Extent::Summary(columns), Some(found))
                if self.problem.model_kind() != ModelKind::FourValues =>
            {
                let lead = Line::text(format!(
                    "In a frame of {}, ",
                    counted(found.worlds().size(), "world")
                ));
                vec![
                    Block::heading("Worlds"),
                    Block::Prose(vec![lead.then(&frame::story(found, columns / 2)[0].words)]),
                ]
            }
            _ => Vec::new(),
        }
    }

    /// The section on the matrix. A summary has its description and its valuation, and no tables.
    fn matrix(&self, models: &Models, waiting: Option<Line>) -> Vec<Block> {
        // That no matrix was found is worth saying only where one was to be expected: no frame
        // stands in for it, and the logic is not below R, where not all matrices are tried.
        let is_expected = models.frame.found.is_none() && !self.problem.is_below_r();
        match self.extent {
            Extent::Whole if models.matrix.found.is_none() && !is_expected => Vec::new(),
            Extent::Whole | Extent::Only(Part::Countermodel) => {
                matrix::blocks(self.problem, &models.matrix, self.charset)
            }
            Extent::Summary(columns) => {
                let mut lines =
                    vec![waiting.unwrap_or_else(|| {
                        Line::text(matrix::summary(self.problem, &models.matrix))
                    })];
                if let Some(model) = &models.matrix.found {
                    lines.push(Line::text(
                        self.valuation(model, columns) + &matrix::conclusion(self.problem, model),
                    ));
                }
                vec![Block::heading("Matrix"), Block::Prose(lines)]
            }
            Extent::Only(_) => Vec::new(),
        }
    }

    /// The sentence that gives each atom its value, with a space after it. It is empty if there is
    /// no atom.
    fn valuation(&self, model: &Countermodel, columns: usize) -> String {
        const MOST_ATOMS: usize = 40;
        let notation = Notation::full(self.problem, self.charset).within(columns);
        let value = |atom| {
            format!(
                "{} = {}",
                notation.name(atom),
                matrix::name(model.algebra(), model.value(atom))
            )
        };
        let mut values: Vec<_> = self.problem.atoms().take(MOST_ATOMS).map(value).collect();
        if self.problem.atoms().count() > MOST_ATOMS {
            values.push("and the rest as on the Matrix page".into());
        }
        if values.is_empty() { String::new() } else { format!("Take {}. ", values.join(", ")) }
    }

    /// The section on the certificate. The oracle's certificate is told as a counting argument,
    /// which a summary leaves out. Any other refutation gets one paragraph, if this part alone is
    /// asked for, or in the whole report if it is the end of a complete search.
    fn certificate(&self, refutation: &Refutation) -> Vec<Block> {
        const FORMULA_COLUMNS: usize = 40;
        let words = Line::text(certificate_summary(refutation));
        match (self.extent, refutation) {
            (Extent::Whole | Extent::Only(Part::Certificate), Refutation::Certified(certified)) => {
                let counting = CountingNarrator {
                    certified,
                    notation: Notation::full(self.problem, Charset::Unicode)
                        .within(FORMULA_COLUMNS),
                };
                let sentences =
                    counting.sentences().into_iter().map(|(_, sentence)| Line::text(sentence));
                vec![
                    Block::heading("Certificate"),
                    Block::Prose([words].into_iter().chain(sentences).collect()),
                ]
            }
            (Extent::Only(Part::Certificate), _) | (Extent::Whole, Refutation::Exhausted(_)) => {
                vec![Block::heading("Certificate"), Block::Paragraph(words)]
            }
            (Extent::Summary(_), Refutation::Certified(_)) => {
                vec![Block::heading("Certificate"), Block::Prose(vec![words])]
            }
            _ => Vec::new(),
        }
    }
}

/// The two cells of a repair: what to change, and the sequent that results. The sequent is cut to
/// about `limit` columns. So is the change, unless it names hypotheses, where it has a fixed limit.
fn repair(repair: &Repair, limit: usize) -> [Line; 2] {
    const NAME_COLUMNS: usize = 24;
    const CHANGE_COLUMNS: usize = 36;
    let notation = Notation::full(&repair.problem, Charset::Unicode);
    let names: Vec<_> = repair
        .hypotheses
        .iter()
        .map(|&hypothesis| notation.within(NAME_COLUMNS).name(hypothesis))
        .collect();
    let verb = match repair.change {
        RepairKind::Drop => "drop ".into(),
        RepairKind::Reuse => "put ! on ".into(),
        RepairKind::Conjoin => "conjoin ".into(),
        RepairKind::Preserve => "ask ⊨ for ⊢".into(),
        RepairKind::Reorder => "swap the premises".into(),
        RepairKind::Strengthen => format!("in {}", repair.problem.logic()),
    };
    let change = Line::text(verb)
        .and(names.join(", "), Tone::Formula)
        .clipped(if names.is_empty() { limit } else { CHANGE_COLUMNS }, Charset::Unicode)
        .and(":", Tone::Text);
    [change, notation.within(limit).sequent(&[])]
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::prover::models::quick_truth_table;
    use crate::syntax::Logic;

    use crate::testing::{Signature, budget, problem, proof, random_formula};

    /// The sentence, and each marked stretch of the formula with the column that it starts in.
    fn sentence_and_marks(problem: &Problem) -> (String, Vec<(usize, String)>) {
        let diagnosis = Diagnosis::new(problem, &budget());
        let mut marks = Vec::new();
        let page = WhyReport { problem, charset: Charset::Unicode, extent: Extent::Whole };
        if let [_, Block::Display(line)] = &page.reason(&diagnosis)[..] {
            let mut column = 0;
            for (text, tone) in line.spans() {
                if tone == Tone::Marked {
                    marks.push((column, text.to_owned()));
                }
                column += text.chars().count();
            }
        }
        (diagnosis.sentence, marks)
    }

    #[test]
    fn a_sentence_and_its_marks_name_the_same_thing() {
        let mut random = Rng::with_seed(24);
        let mut marked = 0;
        // This counts the sentences about a fork, which start with "The assumption".
        let mut forks = 0;
        while marked < 400 {
            let size = random.usize(3..8);
            let problem = problem(&random_formula(&mut random, size, Signature::EVERYTHING))
                .in_logic_if_possible(Logic::LR);
            // Only the sequents that have no proof, and that the truth table does not refute, are
            // wanted.
            if quick_truth_table(&problem).is_some() || proof(&problem).is_some() {
                continue;
            }
            let (sentence, marks) = sentence_and_marks(&problem);
            forks += usize::from(sentence.contains("The assumption"));
            marked += usize::from(!marks.is_empty());
            for (_, mark) in marks {
                let bare =
                    mark.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(&mark);
                // These are the phrases in which a sentence may name a formula, at the `_`.
                let phrases = [
                    "The assumption _ is used",
                    "the case _ reaches",
                    "_ is assumed",
                    "assume _ somewhere",
                    "both _ and",
                    "of _, ",
                    ", _, ",
                    ", _ and ",
                    " and _: one",
                ];
                let names = |name: &str| {
                    phrases.iter().any(|phrase| sentence.contains(&phrase.replace('_', name)))
                };
                assert!(
                    names(&mark) || names(bare),
                    "{}: {mark} in {sentence}",
                    problem.text(Charset::Ascii)
                );
            }
        }
        // The sample has to include enough of the sentences about a fork.
        assert!(forks > 10, "{forks}");
    }

    #[test]
    fn only_assumptions_are_marked() {
        let (sentence, marks) = sentence_and_marks(&problem("(p & q -> r) -> p -> q -> r"));
        // Each of p and q occurs twice, yet there is just one mark, on what the sentence names.
        let [(_, mark)] = &marks[..] else { panic!("{marks:?}") };
        assert!(sentence.starts_with(&format!("The assumption {mark} is used")), "{sentence}");
        // The q at the head of the first hypothesis is not assumed.
        assert_eq!(
            sentence_and_marks(&problem("q -> !(p -> q) -> r -> r")).1,
            [(0, "q".to_owned())]
        );
    }
}
