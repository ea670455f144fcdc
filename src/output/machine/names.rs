//! What the states, counters and rules of a formula's machine are called.
//!
//! The state for the goal b is `⟨b⟩`, a counter goes by its formula, and a rule reads `+a ─▶ ⟨b⟩`.
//! A formula is never cut short, since two could then look alike. A long hypothesis may have a
//! *letter*, a capital by which the proof abbreviates it. Any other formula that is too long gets a
//! *number* such as `#3`. A *legend* says what the letters and numbers in sight stand for.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::output::{Line, Notation, Tone};
use crate::prover::paper::{Configuration, PaperMachine, PaperRule, PaperState};
use crate::syntax::{Charset, FormulaId};

/// Gives names to the parts of one machine.
#[derive(Clone, Copy)]
pub struct MachineNames<'a> {
    pub paper: &'a PaperMachine,
    /// The proof's letters, and as its limit the most columns that a formula may take before it
    /// gets a number.
    pub notation: Notation<'a>,
}

impl MachineNames<'_> {
    /// A legend spells out no longer formula than this.
    const LONGEST: usize = 400;

    /// The text of a formula, or `None` if it is past the limit and has no letter.
    fn written(&self, formula: FormulaId) -> Option<String> {
        let limit = self.notation.limit;
        // Writing stops at a given width, so that a huge formula costs nothing. If it stopped at
        // the limit, every formula would seem to fit. So it goes on for some columns more.
        const EXTRA_COLUMNS: usize = 8;
        let line = self.notation.within(limit.saturating_add(EXTRA_COLUMNS)).formula(formula);
        (line.width() <= limit || self.notation.letters.of(formula).is_some())
            .then(|| line.to_string())
    }

    /// The number of a formula, which is its place among the subformulas, counted from the last.
    /// Parts come before wholes, so the whole formula has a low number. No atom has a `#` in its
    /// name.
    pub fn number(&self, formula: FormulaId) -> String {
        let all = &self.paper.subformulas;
        format!("#{}", all.len() - all.partition_point(|&smaller| smaller < formula))
    }

    /// The name of a formula: its letter, its text, or else its number.
    pub fn formula(&self, formula: FormulaId) -> String {
        self.written(formula).unwrap_or_else(|| self.number(formula))
    }

    /// Like `formula`, but in brackets where a sign before it would need them.
    fn grouped(&self, formula: FormulaId) -> String {
        match self.written(formula) {
            Some(_) => self.notation.within(usize::MAX).grouped(formula),
            None => self.number(formula),
        }
    }

    /// The name of a state. That for the goal C is `⟨C⟩`, and a state within one step of a proof is
    /// named after what it does, as `use a → b` or `get b`. In the state `drain`, which follows ⊤R
    /// and 0L, any counter may be emptied.
    pub fn state(&self, state: PaperState) -> String {
        let (open, close) = self.notation.charset.pick(('⟨', '⟩'), ('{', '}'));
        match state {
            PaperState::Goal(goal) => format!("{open}{}{close}", self.formula(goal)),
            PaperState::Using { hypothesis, .. } => format!("use {}", self.formula(hypothesis)),
            PaperState::Gaining { consequent, .. } => format!("get {}", self.formula(consequent)),
            PaperState::Drain => "drain".into(),
            PaperState::Leaf => "leaf".into(),
        }
    }

    /// Prints the state, followed by the set of its `!` hypotheses if it has any, as pieces for
    /// `flow`.
    pub fn configuration(&self, configuration: &Configuration) -> Vec<Line> {
        let mut pieces = vec![Line::new(self.state(configuration.state), Tone::Formula)];
        if !configuration.stored.is_empty() {
            pieces.push(Line::text("with"));
            pieces.extend(self.set(configuration.stored.distinct().collect()));
        }
        pieces
    }

    /// Prints a set of formulas as pieces for `flow`, such as `{a,` and `b}`.
    pub fn set(&self, mut formulas: Vec<FormulaId>) -> Vec<Line> {
        const MOST: usize = 8;
        // The rank lists outer formulas first, and then goes from left to right.
        formulas.sort_by_key(|&formula| self.paper.problem.rank(formula));
        let mut words: Vec<_> =
            formulas.iter().take(MOST).map(|&formula| self.formula(formula)).collect();
        if formulas.len() > MOST {
            words.push(format!("and {} more", formulas.len() - MOST));
        }
        // The empty set still needs one piece, to carry its braces.
        if words.is_empty() {
            words.push(String::new());
        }
        let piece = |(place, word): (usize, &String)| {
            let open = if place == 0 { "{" } else { "" };
            let close = if place + 1 == words.len() { "}" } else { "," };
            Line::new(format!("{open}{word}{close}"), Tone::Formula)
        };
        words.iter().enumerate().map(piece).collect()
    }

    /// What a rule does to the counters, as words such as `−a` and `+b`.
    pub fn effect(&self, rule: &PaperRule) -> Vec<String> {
        let taken = rule.taken().map(|formula| format!("−{}", self.grouped(formula)));
        let added = rule.added().iter().map(|&formula| format!("+{}", self.grouped(formula)));
        let changes: Vec<_> = taken.into_iter().chain(added).collect();
        match rule {
            PaperRule::Split(..) => vec!["split".into()],
            PaperRule::Fork(..) => vec!["fork".into()],
            PaperRule::ZeroTest(_) => vec!["zero test".into()],
            // A fetch adds an A, provided that `!A` is among the state's `!` hypotheses.
            PaperRule::Fetch { bang, .. } => {
                [changes, vec![format!("if {}", self.formula(*bang))]].concat()
            }
            // A shift goes on to one state, and may take and add formulas on the way.
            PaperRule::Shift { .. } if changes.is_empty() => vec!["no change".into()],
            PaperRule::Shift { .. } => changes,
        }
    }

    /// Prints a rule, such as `+a ─▶ ⟨b⟩`, as pieces for `flow`.
    pub fn rule(&self, rule: &PaperRule) -> Vec<Line> {
        let mut pieces: Vec<_> =
            self.effect(rule).iter().map(|word| Line::new(word, Tone::Rule)).collect();
        // The arrow stands before the first target, and the sign of the branching before the
        // second.
        let arrow = super::arrow(self.notation.charset).trim();
        let between = if let PaperRule::Fork(..) = rule { "&" } else { "+" };
        for (target, sign) in rule.targets().into_iter().zip([arrow, between]) {
            pieces.extend([Line::faint(sign), Line::new(self.state(target), Tone::Formula)]);
        }
        pieces
    }

    /// What a letter or a number stands for.
    pub fn definition(&self, formula: FormulaId) -> Line {
        let notation = self.notation.within(Self::LONGEST);
        let (name, whole) = match notation.letters.of(formula) {
            Some(letter) => (letter.to_owned(), notation.definition(formula)),
            None => {
                let name = self.number(formula);
                let definition = Line::new(format!("{name} = "), Tone::Formula);
                (name, definition.then(&notation.formula(formula)))
            }
        };
        // A definition that reaches the limit may have been cut, so it is not shown.
        if whole.width() < Self::LONGEST {
            return whole;
        }
        let size = self.paper.formulas().size(formula).connectives;
        Line::new(name, Tone::Formula)
            .and(format!(" is too long to show: {size} connectives"), Tone::Faint)
    }

    /// The definitions of the first `most` letters and numbers that occur in these lines, or in the
    /// definitions themselves.
    pub fn legend(&self, shown: &[Line], most: usize) -> Vec<Line> {
        self.abbreviated(shown, most).into_iter().map(|formula| self.definition(formula)).collect()
    }

    /// Like `legend`, for the numbers alone.
    pub fn numbers(&self, shown: &[Line], most: usize) -> Vec<Line> {
        let mut formulas = self.abbreviated(shown, most);
        formulas.retain(|&formula| self.notation.letters.of(formula).is_none());
        formulas.into_iter().map(|formula| self.definition(formula)).collect()
    }

    /// The formulas that `legend` defines. They are read off the lines, since only the lines tell
    /// which names are still in sight after they have been cut to fit.
    fn abbreviated(&self, shown: &[Line], most: usize) -> Vec<FormulaId> {
        let all = &self.paper.subformulas;
        let letters = self.notation.letters;
        let mut lettered = FxHashMap::default();
        if !letters.is_empty() {
            lettered
                .extend(all.iter().filter_map(|&formula| Some((letters.of(formula)?, formula))));
        }
        // This undoes `Self::number`, and so gives the formula for a word such as `#3`.
        let numbered = |word: &str| {
            let number: usize = word.strip_prefix('#')?.parse().ok()?;
            all.get(all.len().checked_sub(number)?)
        };
        // A definition may use further names, so its words join the queue.
        let mut words: VecDeque<_> = shown.iter().flat_map(words_of).collect();
        let mut defined = Vec::new();
        while defined.len() < most
            && let Some(word) = words.pop_front()
        {
            let Some(&formula) = numbered(&word).or(lettered.get(word.as_str())) else { continue };
            if !defined.contains(&formula) {
                words.extend(words_of(&self.definition(formula)));
                defined.push(formula);
            }
        }
        defined
    }
}

/// The words of a line that could be an atom, a letter or a number.
fn words_of(line: &Line) -> Vec<String> {
    let text = line.to_string();
    let words = text.split(|sign: char| !sign.is_alphanumeric() && !"#_'".contains(sign));
    words.filter(|word| !word.is_empty()).map(String::from).collect()
}

/// Sets pieces after `lead`, with `gap` blanks between them, in lines of `width` columns. If there
/// is a lead, the later lines are indented. A line breaks between two pieces, and inside one only
/// if it is wider than any line.
pub fn flow(lead: &str, pieces: &[Line], gap: usize, width: usize, charset: Charset) -> Vec<Line> {
    let mut lines = Vec::new();
    let mut line = Line::faint(lead);
    let indent = Line::text(if lead.is_empty() { "" } else { "  " });
    for (place, piece) in pieces.iter().map(|piece| piece.fit(charset)).enumerate() {
        let gap = if place == 0 { 0 } else { gap };
        if line.width() + gap + piece.width() <= width {
            line = line.and(" ".repeat(gap), Tone::Text).then(&piece);
            continue;
        }
        if !line.is_empty() {
            lines.push(line);
        }
        // The piece starts a new line, and the next may follow on the last line that it takes.
        lines.extend(piece.hanging(&indent, width));
        line = lines.pop().unwrap_or_default();
    }
    if !line.is_empty() {
        lines.push(line);
    }
    lines
}
