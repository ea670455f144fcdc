//! How the Fitch editor looks: the lines, a menu beside them when there is one, and below what to do next.

use ratatui::layout::Rect;

use super::{Application, Entry, FitchEditor, Mode};
use crate::app::screen::practice::editor::Drawn;
use crate::app::widget::{Canvas, draw_listing, split_bottom, split_left, split_top};
use crate::kernel::{Cite, FitchRule, Slot};
use crate::render::{Line, Notation, Tone, why::counted};
use crate::translate::Justification;

impl FitchEditor {
    /// The lower pane's title and text.
    fn words(&self, width: usize) -> (String, Vec<Line>) {
        let meaning = |rule: FitchRule| {
            Line::new(rule.label(), Tone::Rule)
                .and(format!(": {}", Justification::Rule(rule).meaning()), Tone::Text)
        };
        let said = self.hints.words();
        let (title, usual) = match &self.mode {
            Mode::Reading => {
                return (
                    "What remains".into(),
                    [self.remains(width), vec![said.unwrap_or_else(|| self.advice())]].concat(),
                );
            }
            Mode::Rules(choice) => ("Choose a rule".into(), meaning(self.rules()[choice.selected])),
            Mode::Pointing(application, _) => (pointing(application), meaning(application.rule)),
            Mode::Picking(application, ..) => ("Choose the formula".into(), meaning(application.rule)),
            Mode::Typing(Entry::Formula(application), _) => {
                let title = if application.rule.is_assumption() { "Assume what?" } else { "Which formula?" };
                (
                    title.into(),
                    Line::faint("Type a formula, with -> & | ~ for the connectives, and press Enter."),
                )
            }
            Mode::Typing(..) => (
                "Type a line".into(),
                Line::faint(
                    "A formula, its rule, and the lines that it cites: q ->E 1, 2 or p hyp or p -> q ->I 2-3.",
                ),
            ),
        };
        (title, [vec![said.unwrap_or(usual)], self.remains(width)].concat())
    }

    /// The aim at the cursor, and the hypotheses that its line has yet to use.
    fn remains(&self, width: usize) -> Vec<Line> {
        let script = self.script();
        let at = self.at();
        if self.proof.is_ok() {
            let length = counted(script.lines.len(), "line");
            return vec![Line::new("✓ ", Tone::Good).and(
                format!("Proved and checked, in {length}. Press g for its focused form and its machine."),
                Tone::Text,
            )];
        }
        let notation = Notation::full(&self.listing.problem, <_>::default());
        let open = script.open_at(at);
        let lead = if open.is_empty() { "To prove: " } else { "To reach in this subproof: " };
        let aim = script.aim(at).map(|aim| {
            Line::faint(lead).then(&notation.within(width.saturating_sub(lead.len())).formula(aim))
        });
        let is_in_force = |number: usize| match script.lines[number - 1].line.rule {
            FitchRule::SecondHypothesis => open.contains(&(number - 1)),
            rule => rule == FitchRule::Premise || open.contains(&number),
        };
        let mut unused = Line::default();
        for number in (1..=at).filter(|&number| is_in_force(number)) {
            let index = self.audit.indices[number - 1]
                .last()
                .filter(|index| !self.audit.indices[at - 1].contains(index));
            if let Some(index) = index.filter(|_| unused.width() < width) {
                let formula = notation.within(width / 3).formula(self.listing.entries[number - 1].formula);
                let comma = if unused.is_empty() { "" } else { ", " };
                unused =
                    unused.and(comma, Tone::Faint).then(&formula).and(format!(" {{{index}}}"), Tone::Faint);
            }
        }
        let unused = (!unused.is_empty()).then(|| {
            Line::faint(format!("Not used by line {at}: ")).then(&unused).clipped(width, <_>::default())
        });
        aim.into_iter().chain(unused).collect()
    }

    /// What is wrong with the line at the cursor, or else which key comes next.
    fn advice(&self) -> Line {
        let script = self.script();
        let at = self.at();
        let wrong = |number: usize, flaw: &str| {
            Line::new(format!("✗ line {number}: "), Tone::Bad)
                .and(format!("{flaw}. Change it with c, or delete it with d."), Tone::Text)
        };
        let mut flaws =
            self.audit.flaws.iter().zip(1..).filter_map(|(flaw, number)| Some((number, flaw.as_ref()?)));
        if let Some((number, flaw)) = flaws.clone().find(|&(number, _)| number == at).or(flaws.next()) {
            return wrong(number, flaw);
        }
        let aim = script.aim(at);
        let open = script.open_at(at);
        let is_reached = aim.is_some() && script.line(at).map(|line| line.formula) == aim;
        match &self.proof {
            Ok(_) => Line::default(),
            Err(_) if is_reached && !open.is_empty() => {
                Line::text("That is the aim: < closes the subproof, if it has used its hypothesis.")
            }
            Err(cause) if is_reached => Line::text(format!("It is no proof yet: {cause}.")),
            Err(_) if aim.is_some_and(|aim| script.problem.formulas[aim].is_implication()) => {
                Line::text("To prove an implication, press > and assume its antecedent.")
            }
            Err(_) => Line::text("Press Enter to apply a rule to lines above, or l to type a line."),
        }
    }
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
        let [top, bottom] = split_bottom(area, (words.len() + usize::from(is_typing)).clamp(4, 7) + 2);
        let menu_width = match self.mode {
            Mode::Rules(_) if area.width < 64 => 11,
            Mode::Rules(_) => 22,
            Mode::Picking(..) => area.width / 3,
            _ => 0,
        };
        let [lines, menu] = split_left(top, top.width.saturating_sub(menu_width));
        let rules = self.rules();
        let notation = Notation::full(&self.listing.problem, canvas.charset);
        let pointer =
            if let Mode::Pointing(_, pointer) = &mut self.mode { pointer } else { &mut self.cursor };
        if self.listing.entries.is_empty() {
            canvas.message(lines, "Your Fitch proof", &Line::faint("It has no line yet."));
        } else {
            draw_listing(canvas, lines, "Your Fitch proof", &self.listing, pointer, &notation);
        }
        let [typed, rest] = split_top(canvas.pane(bottom, &title), is_typing.into());
        canvas.lines(rest, &words);
        // While a menu is open, a click belongs to it.
        canvas.clicks.retain(|(target, _)| menu_width == 0 || !target.intersects(lines));
        match &mut self.mode {
            Mode::Rules(choice) => choice.draw_rows(canvas, menu, "Rules", rules.len(), |index, width| {
                let cites = if width < 10 {
                    String::new()
                } else if rules[index] == FitchRule::SecondHypothesis {
                    "a second".into()
                } else {
                    rules[index].pattern()
                };
                Line::new(rules[index].label(), Tone::Rule).padded(5).and(cites, Tone::Faint)
            }),
            Mode::Picking(_, script, formulas, choice) => {
                choice.draw_rows(canvas, menu, "Which?", formulas.len(), |index, width| {
                    Notation { problem: &script.problem, ..notation }.within(width).formula(formulas[index])
                })
            }
            Mode::Typing(_, field) => field.draw(canvas, typed, None),
            Mode::Reading | Mode::Pointing(..) => {}
        }
    }
}

fn pointing(Application { rule, cites }: &Application) -> String {
    let so_far: String = cites.iter().map(|cite: &Cite| format!("{cite}, ")).collect();
    let wanted = match rule.slots().get(cites.len()) == Some(&Slot::Subproof) {
        true if *rule == FitchRule::OrElim => "a case: an implication, or a subproof's hypothesis",
        true => "a subproof",
        false => "a line",
    };
    format!("{} {so_far}…: point at {wanted}", rule.label())
}
