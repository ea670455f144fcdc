//! The field in which the user types a formula or a whole line of a Fitch proof.
//!
//! Text that cannot be read stays in the field, with the reason below it. Text that can be read
//! goes into the proof, even if it makes a wrong line.

use super::{FitchEditor, FitchMode};
use crate::app::action::Action;
use crate::app::widget::Field;
use crate::handwork::{Edit, TypedLine, TypedProof};
use crate::kernel::{Cite, FitchRule};
use crate::output::{Line, Tone};
use crate::syntax::{Charset, MAX_BRACKETS, read_typed};

/// What the text in the field is for.
pub enum TypingPurpose {
    /// It is the formula of a new line that has this rule and these citations.
    Formula(FitchRule, Vec<Cite>),
    /// It is a whole new line.
    NewLine,
    /// It takes the place of the line at the cursor.
    ChangedLine,
}

impl FitchEditor {
    /// Opens the field for the formula of a new line, with our best guess in it.
    pub(super) fn ask_for_formula(&mut self, rule: FitchRule, cites: Vec<Cite>) {
        let mut proof = self.working_copy();
        let guess = match proof.conclusions(self.insertion_point(), rule, &cites).first() {
            Some(&formula) => proof.problem.formulas().brief(formula, Charset::Ascii, usize::MAX),
            None => String::new(),
        };
        let purpose = TypingPurpose::Formula(rule, cites);
        self.mode = FitchMode::Typing(purpose, Field::suggesting(&guess));
    }

    pub(super) fn ask_for_new_line(&mut self) {
        self.mode = FitchMode::Typing(TypingPurpose::NewLine, Field::default());
    }

    /// Opens the field with the text of the line at the cursor, which has to be on a line.
    pub(super) fn ask_for_changed_line(&mut self) {
        let proof = self.proof();
        let text = proof.lines[self.cursor() - 1].columns(proof.problem.formulas()).join("  ");
        self.mode = FitchMode::Typing(TypingPurpose::ChangedLine, Field::new(text.trim_end()));
    }

    /// Takes the text on Enter. The keys that edit it go straight to the field, and not through
    /// here.
    pub(super) fn act_while_typing(
        &mut self,
        action: Action,
        purpose: TypingPurpose,
        field: Field,
    ) {
        if action == Action::Enter {
            let text = field.text();
            let outcome = match &purpose {
                TypingPurpose::Formula(rule, cites) => self.with_formula(text, *rule, cites),
                TypingPurpose::NewLine => self.with_new_line(text),
                TypingPurpose::ChangedLine => self.with_changed_line(text),
            };
            match outcome {
                Ok(edit) => return self.commit(edit),
                Err(cause) => self.hints.remark = Some(Line::new(cause, Tone::Bad)),
            }
        }
        self.mode = FitchMode::Typing(purpose, field);
    }

    fn with_formula(&self, text: &str, rule: FitchRule, cites: &[Cite]) -> Result<Edit, String> {
        let mut proof = self.working_copy();
        let equivalence = proof.problem.equivalence();
        let formula = read_typed(text, &mut proof.formulas_mut(), equivalence)
            .map_err(|error| error.message().to_owned())?;
        Ok(proof.with_line(self.insertion_point(), rule, cites, formula, &self.budget()))
    }

    fn with_new_line(&self, text: &str) -> Result<Edit, String> {
        let mut proof = self.working_copy();
        let point = self.insertion_point();
        let mut typed = self.read_line(text, &mut proof)?;
        let line = &mut typed.line;
        // The depth is the number of subproofs around the line. It is the number of `|` typed
        // before the formula, or without any it follows from the rule.
        line.depth = match line.depth {
            0 => proof.depth_for(point, line.rule, &line.cites),
            bars => bars.min(MAX_BRACKETS),
        };
        let cursor = proof.add_line(point, typed, &self.budget());
        Ok(Edit { proof, cursor })
    }

    /// The changed line keeps its depth and its comments.
    fn with_changed_line(&self, text: &str) -> Result<Edit, String> {
        let mut proof = self.working_copy();
        let cursor = self.cursor();
        let mut line = self.read_line(text, &mut proof)?.line;
        let old = &mut proof.lines[cursor - 1];
        // A subproof may start with two hypotheses. The second is typed as `hyp` too, and must not
        // open a subproof of its own.
        if old.line.rule == FitchRule::SecondHypothesis && line.rule == FitchRule::Hypothesis {
            line.rule = FitchRule::SecondHypothesis;
        }
        line.depth = old.line.depth;
        old.line = line;
        old.misread = None;
        Ok(Edit { proof, cursor })
    }

    /// Reads a line that is typed at the cursor, and adds its formula to the arena of `proof`.
    fn read_line(&self, text: &str, proof: &mut TypedProof) -> Result<TypedLine, String> {
        let typed = proof.read_line(text, self.insertion_point().after);
        match &typed.misread {
            Some(misread) => Err(format!("This is no line yet: {}.", misread.cause)),
            None => Ok(typed),
        }
    }
}
