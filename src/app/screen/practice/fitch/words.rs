//! What the Fitch editor says in its lower pane: what remains to be done, and which key comes next.
//!
//! A *goal* is a line that is written down and still to be proved. The *insertion point* is where a
//! new line would go, and the *aim* is the formula that the subproof there should end in. An
//! *offer* is a step that fits the lines which the user has picked. The `audit` is the kernel's
//! report on each line: its indices, and its *flaw* if it is wrong. Lines have numbers from 1, but
//! the audit and the `listing`, which is the proof as it is drawn, are indexed from 0.
//! `point.after` is the number of the line above the insertion point, and a *depth* counts the
//! subproofs around a place.

use super::picker::Picker;
use super::typing::TypingPurpose;
use super::{FitchEditor, FitchMode};
use crate::handwork::{InsertionPoint, Offer, TypedProof};
use crate::kernel::{FitchRule, Rejection};
use crate::output::why::counted;
use crate::output::{Line, Notation, Tone};
use crate::prover::translate::Justification;
use crate::syntax::Charset;

impl FitchEditor {
    /// Returns the title and the text of the lower pane. A hint or a remark takes the place of the
    /// usual advice.
    pub(super) fn words(&self, width: usize) -> (String, Vec<Line>) {
        let remark = self.hints.words();
        match &self.mode {
            FitchMode::Browsing => {
                let mut lines = self.what_remains(width);
                lines.push(remark.unwrap_or_else(|| self.advice()));
                ("What remains".into(), lines)
            }
            FitchMode::Picking(picker) => {
                let lines = match remark {
                    Some(remark) => vec![remark],
                    None => self.picking_advice(picker, width),
                };
                (picking_title(picker), lines)
            }
            FitchMode::Typing(purpose, _) => {
                let (title, instruction) = typing_prompt(purpose);
                let mut lines = vec![remark.unwrap_or(Line::faint(instruction))];
                lines.extend(self.what_remains(width));
                (title.into(), lines)
            }
        }
    }

    /// Names the aim at the cursor, and the assumptions that are yet to be used there.
    fn what_remains(&self, width: usize) -> Vec<Line> {
        let proof = self.proof();
        if self.checked.is_ok() {
            let words = format!("Proved and checked, in {}.", counted(proof.lines.len(), "line"));
            return vec![Line::new("✓ ", Tone::Good).and(words, Tone::Text)];
        }
        let point = self.insertion_point();
        let notation = Notation::full(&self.listing.problem, Charset::default());
        let mut lines = Vec::new();
        if let Some(aim) = proof.aim(point) {
            let lead = if point.depth == 0 { "To prove: " } else { "To reach in this subproof: " };
            let formula = notation.within(width.saturating_sub(lead.len())).formula(aim);
            lines.push(Line::faint(lead).then(&formula));
        }
        lines.extend(self.unused_assumptions(&notation, width));
        lines
    }

    /// Lists the assumptions in force that the line above the insertion point does not rest on. If
    /// that line is an assumption, or lies in another subproof, all the assumptions are listed.
    /// Returns `None` if there are none, or if the indices of that line are not known yet.
    fn unused_assumptions(&self, notation: &Notation, width: usize) -> Option<Line> {
        let proof = self.proof();
        let point = self.insertion_point();
        let above = proof.line(point.after)?;
        // A line is *pending* if it rests on a goal whose indices are not known yet.
        if self.audit.pending[point.after - 1] {
            return None;
        }
        let is_derived = !above.rule.is_assumption() && above.depth == point.depth;
        let mut list = Line::default();
        for number in proof.assumptions(point) {
            // An assumption's line has the index that names it.
            let Some(index) = self.audit.indices[number - 1].last() else { continue };
            let is_used = is_derived && self.audit.indices[point.after - 1].contains(index);
            if is_used || list.width() >= width {
                continue;
            }
            let assumed = self.listing.entries[number - 1].formula;
            let comma = if list.is_empty() { "" } else { ", " };
            list = list
                .and(comma, Tone::Faint)
                .then(&notation.within(width / 3).formula(assumed))
                .and(format!(" {{{index}}}"), Tone::Faint);
        }
        if list.is_empty() {
            return None;
        }
        let lead = if is_derived {
            format!("Not used by line {}: ", point.after)
        } else {
            "Assumed: ".into()
        };
        Some(Line::faint(lead).then(&list).clipped(width, Charset::default()))
    }

    /// Says what is wrong with a line, or else which key comes next.
    fn advice(&self) -> Line {
        if let Some((number, flaw)) = self.flaw_to_show() {
            return Line::new(format!("✗ line {number}: "), Tone::Bad)
                .and(format!("{flaw}. Change it with c, or delete it with d."), Tone::Text);
        }
        let Err(cause) = &self.checked else {
            return Line::text("Press G for its focused form and its machine.");
        };
        if self.is_above_first_line {
            Line::text("The cursor is above line 1, and a new line goes there.")
        } else if self.has_reached_aim() {
            Line::text(self.advice_at_aim(cause))
        } else if self.proof().is_goal(self.cursor()) {
            Line::text(
                "Press Enter for the rules that lead to this goal, or that go on from lines above \
                 it.",
            )
        } else {
            Line::text(
                "Press Enter to apply a rule to lines above, > to assume something, or l to type \
                 a line.",
            )
        }
    }

    /// Returns the number and the flaw of the line at the cursor, or else of the first wrong line.
    fn flaw_to_show(&self) -> Option<(usize, &String)> {
        let numbered = (1..).zip(&self.audit.flaws);
        let mut flaws = numbered.filter_map(|(number, flaw)| Some((number, flaw.as_ref()?)));
        let at_cursor = flaws.clone().find(|&(number, _)| number == self.cursor());
        at_cursor.or(flaws.next())
    }

    /// Whether the line above the insertion point has the formula of the aim, in the same subproof.
    fn has_reached_aim(&self) -> bool {
        let proof = self.proof();
        let point = self.insertion_point();
        let Some(above) = proof.line(point.after) else { return false };
        proof.aim(point) == Some(above.formula) && above.depth == point.depth
    }

    /// Says how to go on once the aim is reached. `cause` is why the whole is no proof yet.
    fn advice_at_aim(&self, cause: &Rejection) -> String {
        let proof = self.proof();
        let point = self.insertion_point();
        // `second_case` gives the side of a disjunction that is still to be assumed for ∨E.
        if proof.second_case(point).is_some() {
            "That is the first case. Press > to assume the other.".into()
        } else if proof.goals().next().is_none() && point.depth == 0 {
            format!("It is no proof yet: {cause}.")
        } else {
            self.closing_advice().unwrap_or_else(|| "Tab goes to the next goal.".into())
        }
    }

    /// Tries the key `<` on a line that has the formula of the aim, and says whether it would work.
    /// Returns `None` if there is nothing for that key to do.
    fn closing_advice(&self) -> Option<String> {
        let proof = self.proof();
        let point = self.insertion_point();
        let number = point.after;
        // The key meets the goal below this line if it can, and otherwise closes the subproof. The
        // *objection* is what would be wrong with the result.
        let objection = if proof.with_goal_met(number + 1).is_some() {
            proof.objection(number + 1, &self.budget())
        } else {
            let closed = self.discharge().ok()?.proof;
            // A subproof that ends in the aim outside it is a case, which `<` does not close.
            let depth = proof.subproofs_around(number).len().checked_sub(1)?;
            if proof.aim(InsertionPoint { depth, ..point }) == Some(proof.line(number)?.formula) {
                let words =
                    "That is the aim. For ∨E press Enter, and pick the disjunction and both cases.";
                return Some(words.into());
            }
            closed.audit(&self.budget()).ok()?.first_flaw().map(|flaw| flaw.cause)
        };
        Some(match objection {
            Some(cause) => format!("Line {number} has the formula, but will not do yet: {cause}."),
            None => format!("Line {number} is the aim. Press < to close with it."),
        })
    }

    /// Explains the selected row of the menu of rules, and the keys of that dialog.
    fn picking_advice(&self, picker: &Picker, width: usize) -> Vec<Line> {
        let keys =
            Line::faint("Digits pick lines, with a space between two. A letter picks its rule.");
        let Some(row) = &picker.menu_cursor else {
            let more = "With no line picked, the first rules work backwards from a goal. ↓ goes \
                        through the list.";
            return vec![keys, Line::faint(more)];
        };
        // The menu lists the offers first, and then bare rules.
        let rule = picker.menu.rule(row.selected);
        let mut summary = Line::new(rule.label(), Tone::Rule);
        if let Some(offer) = picker.menu.offers.get(row.selected) {
            let effect = effect(offer, self.proof(), self.cursor(), width / 2, Charset::Unicode);
            summary = summary.and(": ", Tone::Text).then(&effect);
        } else if !rule.is_assumption() {
            let request = format!(" {} needs its lines: type their numbers.", rule.pattern());
            summary = summary.and(request, Tone::Text);
        }
        vec![summary, Line::text(Justification::Rule(rule).meaning()), keys]
    }
}

fn picking_title(picker: &Picker) -> String {
    if picker.picked.is_empty() {
        return "No line is picked".into();
    }
    let numbers: Vec<_> = picker.picked.iter().map(usize::to_string).collect();
    format!("Picked: {}", numbers.join(", "))
}

/// Returns the title of the field, and the instruction below it.
fn typing_prompt(purpose: &TypingPurpose) -> (&'static str, &'static str) {
    match purpose {
        TypingPurpose::Formula(rule, _) if rule.is_assumption() => {
            ("Assume what?", "Type a formula, with -> & | ~ for the connectives, and press Enter.")
        }
        // The only other rule that leaves its formula open is ∨I.
        TypingPurpose::Formula(..) => (
            "Which disjunction?",
            "Type the whole of it, such as p | q, with the picked line as one side.",
        ),
        TypingPurpose::NewLine | TypingPurpose::ChangedLine => (
            "Type a line",
            "A formula, its rule, and the lines that it cites: q ->E 1, 2 or p hyp or \
             p -> q ->I 2-3.",
        ),
    }
}

/// Describes what an offer would write into the proof `before`. For a step forwards that is the new
/// formula, and for a step backwards its hypotheses and goals, as in "assume p, show q".
pub(super) fn effect(
    offer: &Offer,
    before: &TypedProof,
    cursor: usize,
    width: usize,
    charset: Charset,
) -> Line {
    let after = &offer.edit.proof;
    let notation = Notation::full(&after.problem, charset).within(width);
    // Only a step forwards *gives* a formula.
    if let Some(formula) = offer.gives {
        return notation.formula(formula).and(if offer.meets_goal { " ✓" } else { "" }, Tone::Good);
    }
    // The new lines start where the goal at the cursor stood.
    let added = after.lines.len() - before.lines.len();
    let mut effect = Line::default();
    for typed in &after.lines[cursor - 1..][..added] {
        let verb = match typed.line.rule {
            FitchRule::Open => "show",
            rule if rule.is_assumption() => "assume",
            _ => continue,
        };
        let comma = if effect.is_empty() { "" } else { ", " };
        effect = effect
            .and(format!("{comma}{verb} "), Tone::Text)
            .then(&notation.formula(typed.line.formula));
    }
    effect
}
