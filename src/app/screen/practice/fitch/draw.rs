//! How the Fitch editor looks: the lines, the rules beside them while one is picked, and below what to do next.

use ratatui::layout::Rect;

use super::picker::{Picker, letter};
use super::{Entry, FitchEditor, Mode};

use crate::app::screen::practice::editor::Drawn;
use crate::app::widget::{Canvas, ListCursor, draw_listing, split_bottom, split_left, split_top};
use crate::handwork::{InsertionPoint, Offer, TypedProof};
use crate::kernel::FitchRule;
use crate::output::{Line, Notation, Tone, why::counted};
use crate::prover::translate::Justification;
use crate::syntax::Charset;

impl FitchEditor {
    /// The lower pane's title and text.
    fn words(&self, width: usize) -> (String, Vec<Line>) {
        let said = self.hints.words();
        let (title, usual) = match &self.mode {
            Mode::Reading => {
                let lines =
                    [self.remains(width), vec![said.unwrap_or_else(|| self.advice())]].concat();
                return ("What remains".into(), lines);
            }
            Mode::Picking(picker) => {
                let (title, lines) = picking(picker, self.script(), self.cursor(), width);
                return (title, said.map_or(lines, |said| vec![said]));
            }
            Mode::Typing(Entry::Formula(rule, _), _) if rule.is_assumption() => (
                "Assume what?",
                "Type a formula, with -> & | ~ for the connectives, and press Enter.",
            ),
            Mode::Typing(Entry::Formula(..), _) => (
                "Which disjunction?",
                "Type the whole of it, such as p | q, with the picked line as one side.",
            ),
            Mode::Typing(..) => (
                "Type a line",
                "A formula, its rule, and the lines that it cites: q ->E 1, 2 or p hyp or p -> q ->I 2-3.",
            ),
        };
        (title.into(), [vec![said.unwrap_or(Line::faint(usual))], self.remains(width)].concat())
    }

    /// The aim at the cursor, and the hypotheses that the last line before it has yet to use.
    fn remains(&self, width: usize) -> Vec<Line> {
        let script = self.script();
        let spot = self.spot();
        if self.proof.is_ok() {
            let length = counted(script.lines.len(), "line");
            return vec![
                Line::new("✓ ", Tone::Good)
                    .and(format!("Proved and checked, in {length}."), Tone::Text),
            ];
        }
        let notation = Notation::full(&self.listing.problem, <_>::default());
        let lead = if spot.depth == 0 { "To prove: " } else { "To reach in this subproof: " };
        let aim = script.aim(spot).map(|aim| {
            Line::faint(lead).then(&notation.within(width.saturating_sub(lead.len())).formula(aim))
        });
        let mut unused = Line::default();
        let is_derived = script
            .line(spot.at)
            .is_some_and(|line| !line.rule.is_assumption() && line.depth == spot.depth);
        for number in script.assumptions(spot) {
            let is_wanted =
                |index: &&usize| !is_derived || !self.audit.indices[spot.at - 1].contains(index);
            if let Some(index) = self.audit.indices[number - 1]
                .last()
                .filter(is_wanted)
                .filter(|_| unused.width() < width)
            {
                let formula =
                    notation.within(width / 3).formula(self.listing.entries[number - 1].formula);
                let comma = if unused.is_empty() { "" } else { ", " };
                unused = unused
                    .and(comma, Tone::Faint)
                    .then(&formula)
                    .and(format!(" {{{index}}}"), Tone::Faint);
            }
        }
        let lead =
            if is_derived { format!("Not used by line {}: ", spot.at) } else { "Assumed: ".into() };
        let is_known = !unused.is_empty() && !self.audit.pending[spot.at - 1];
        aim.into_iter()
            .chain(is_known.then(|| Line::faint(lead).then(&unused).clipped(width, <_>::default())))
            .collect()
    }

    /// What is wrong with the line at the cursor, or else which key comes next.
    fn advice(&self) -> Line {
        let script = self.script();
        let cursor = self.cursor();
        let spot = self.spot();
        let mut flaws = self
            .audit
            .flaws
            .iter()
            .zip(1..)
            .filter_map(|(flaw, number)| Some((number, flaw.as_ref()?)));
        if let Some((number, flaw)) =
            flaws.clone().find(|&(number, _)| number == cursor).or(flaws.next())
        {
            return Line::new(format!("✗ line {number}: "), Tone::Bad)
                .and(format!("{flaw}. Change it with c, or delete it with d."), Tone::Text);
        }
        let is_reached = script
            .line(spot.at)
            .is_some_and(|line| Some(line.formula) == script.aim(spot) && line.depth == spot.depth);
        Line::text(match &self.proof {
            Ok(_) => "Press G for its focused form and its machine.".into(),
            Err(_) if self.is_above => "The cursor is above line 1, and a new line goes there.".into(),
            Err(_) if is_reached && script.second_case(spot).is_some() => {
                "That is the first case. Press > to assume the other.".into()
            }
            Err(cause) if is_reached && script.goals().next().is_none() && spot.depth == 0 => {
                format!("It is no proof yet: {cause}.")
            }
            Err(_) if is_reached => {
                self.closing_advice().unwrap_or_else(|| "Tab goes to the next goal.".into())
            }
            Err(_) if script.is_goal(cursor) => {
                "Press Enter for the rules that lead to this goal, or that go on from lines above it.".into()
            }
            Err(_) => {
                "Press Enter to apply a rule to lines above, > to assume something, or l to type a line."
                    .into()
            }
        })
    }

    /// For a line that has the formula of the aim.
    fn closing_advice(&self) -> Option<String> {
        let script = self.script();
        let spot = self.spot();
        let objection = if script.settled(spot.at + 1).is_some() {
            script.objection(spot.at + 1, &self.budget())
        } else {
            let closed = self.discharged().ok()?.script;
            let outside = self.script().open_at(spot.at).len().checked_sub(1)?;
            let wanted = script.aim(InsertionPoint { depth: outside, ..spot });
            if wanted == Some(script.line(spot.at)?.formula) {
                return Some(
                    "That is the aim. For ∨E press Enter, and pick the disjunction and both cases."
                        .into(),
                );
            }
            closed.audit(&self.budget()).ok()?.first_flaw().map(|flaw| flaw.cause)
        };
        Some(match objection {
            Some(cause) => {
                format!("Line {} has the formula, but will not do yet: {cause}.", spot.at)
            }
            None => format!("Line {} is the aim. Press < to close with it.", spot.at),
        })
    }
}

/// The lower pane while a rule is picked.
fn picking(
    picker: &Picker,
    script: &TypedProof,
    cursor: usize,
    width: usize,
) -> (String, Vec<Line>) {
    let numbers: Vec<_> = picker.picked.iter().map(usize::to_string).collect();
    let title = if numbers.is_empty() {
        "No line is picked".into()
    } else {
        format!("Picked: {}", numbers.join(", "))
    };
    let how = Line::faint("Digits pick lines, with a space between two. A letter picks its rule.");
    let Some(choice) = &picker.choice else {
        let more = "With no line picked, the first rules work backwards from a goal. ↓ goes through the list.";
        return (title, vec![how, Line::faint(more)]);
    };
    let rule = picker.rule(choice.selected);
    let label = Line::new(rule.label(), Tone::Rule);
    let effect = match picker.offers.get(choice.selected) {
        Some(offer) => label.and(": ", Tone::Text).then(&effect(
            offer,
            script,
            cursor,
            width / 2,
            Charset::Unicode,
        )),
        None if rule.is_assumption() => label,
        None => label
            .and(format!(" {} needs its lines: type their numbers.", rule.pattern()), Tone::Text),
    };
    (title, vec![effect, Line::text(Justification::Rule(rule).meaning()), how])
}

/// The new line, or the hypotheses and goals that a step backwards writes.
fn effect(
    offer: &Offer,
    before: &TypedProof,
    cursor: usize,
    width: usize,
    charset: Charset,
) -> Line {
    let after = &offer.edit.script;
    let notation = Notation::full(&after.problem, charset).within(width);
    if let Some(formula) = offer.gives {
        return notation.formula(formula).and(if offer.meets_goal { " ✓" } else { "" }, Tone::Good);
    }
    let mut effect = Line::default();
    for typed in &after.lines[cursor - 1..cursor - 1 + after.lines.len() - before.lines.len()] {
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

impl Drawn for FitchEditor {
    fn status(&self) -> Line {
        match self.audit.flaws.iter().flatten().count() {
            _ if self.proof.is_ok() => Line::new("✓ proved", Tone::Good),
            0 => Line::new("unfinished", Tone::Unsure),
            wrong => Line::new(format!("✗ {}", counted(wrong, "wrong line")), Tone::Bad),
        }
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let width = usize::from(area.width).saturating_sub(4);
        let (title, words) = self.words(width);
        let words: Vec<_> = words.iter().flat_map(|line| canvas.wrap(line, width)).collect();
        let is_typing = matches!(self.mode, Mode::Typing(..));
        let [top, bottom] =
            split_bottom(area, (words.len() + usize::from(is_typing)).clamp(4, 7) + 2);
        let picker = if let Mode::Picking(picker) = &self.mode { Some(picker) } else { None };
        let menu_width = if picker.is_some() { (area.width * 3 / 8).clamp(14, 50) } else { 0 };
        let [lines, menu] = split_left(top, top.width.saturating_sub(menu_width));
        let notation = Notation::full(&self.listing.problem, canvas.charset);

        let heading = if self.is_above { "▶ above line 1" } else { "Your Fitch proof" };
        if self.listing.entries.is_empty() {
            canvas.message(lines, heading, &Line::faint("It has no line yet."));
        } else {
            let row = (!self.is_above).then_some(&mut self.row);
            let picked = picker.map_or(&[][..], |picker| &picker.picked);
            draw_listing(canvas, lines, heading, &self.listing, row, picked, &notation);
        }
        let [typed, rest] = split_top(canvas.pane(bottom, &title), is_typing.into());
        canvas.lines(rest, &words);
        let cursor = self.cursor();
        match &mut self.mode {
            Mode::Picking(picker) => {
                canvas.pick_in(lines);
                draw_rules(canvas, menu, picker, self.history.now(), cursor);
            }
            Mode::Typing(_, field) => field.draw(canvas, typed, None),
            Mode::Reading => {}
        }
    }
}

fn draw_rules(
    canvas: &mut Canvas,
    area: Rect,
    picker: &mut Picker,
    script: &TypedProof,
    cursor: usize,
) {
    let mut choice = picker.choice.take();
    let charset = canvas.charset;
    let row = |place: usize, width: usize| {
        let rule = picker.rule(place);
        let key = Line::new(format!("{} ", letter(rule)), Tone::Key);
        match picker.offers.get(place) {
            Some(offer) => key
                .and(rule.label(), Tone::Rule)
                .padded(7)
                .then(&effect(offer, script, cursor, width, charset)),
            None if rule == FitchRule::SecondHypothesis => key.and("hyp  a second", Tone::Faint),
            None => key.and(rule.label(), Tone::Faint).padded(7).and(rule.pattern(), Tone::Faint),
        }
    };
    match &mut choice {
        Some(choice) => choice.draw_rows(canvas, area, "Rules", picker.len(), row),
        None => ListCursor::draw_unselected(canvas, area, "Rules", picker.len(), row),
    }
    picker.choice = choice;
}
