//! The dialog in which digits pick lines, and a letter picks one of the rules that fit them.
//!
//! ```text
//! 1  p -> q   premise              Enter   opens the dialog
//! 2  p        premise              1 2     picks these lines, and the menu offers →E giving q
//! 3  q        open                 e       takes that offer
//! ```
//!
//! An *offer* is a step that fits the picked lines, ready to be taken. Lines and rule may be picked
//! in either order. A rule that is named too early waits, alone in the menu, for its lines.

use crate::app::action::Action;
use crate::app::widget::ListCursor;
use crate::handwork::{Offer, TypedProof};
use crate::kernel::FitchRule;
use crate::support::budget::Budget;

/// The state of the dialog.
#[derive(Default)]
pub struct Picker {
    /// The numbers of the picked lines, in the order of picking. One may be there twice.
    pub picked: Vec<usize>,
    /// Whether the last key was a digit, so that another digit may go on with its number.
    is_in_number: bool,
    /// The rule that the menu is narrowed to, because it was named but could not be taken yet.
    named_rule: Option<FitchRule>,
    pub menu: RuleMenu,
    /// The cursor in the menu. There is none at first, so that Enter alone makes no proof.
    pub menu_cursor: Option<ListCursor>,
}

/// The rows of the menu: first the steps that fit the picked lines, and then the other rules.
#[derive(Default)]
pub struct RuleMenu {
    pub offers: Vec<Offer>,
    other_rules: Vec<FitchRule>,
}

impl RuleMenu {
    pub fn len(&self) -> usize {
        self.offers.len() + self.other_rules.len()
    }

    /// Returns the rule of a row, which has to exist.
    pub fn rule(&self, place: usize) -> FitchRule {
        match self.offers.get(place) {
            Some(offer) => offer.rule,
            None => self.other_rules[place - self.offers.len()],
        }
    }
}

/// What the user has settled on.
pub enum Picked {
    Offer(Box<Offer>),
    /// A rule that needs a formula to be typed, or that does not fit.
    Rule(FitchRule),
}

/// Returns the key that picks a rule.
pub fn letter(rule: FitchRule) -> char {
    use FitchRule::*;
    match rule {
        ImpliesElim => 'e',
        ImpliesIntro => 'i',
        Hypothesis | Premise | Open => 'h',
        SecondHypothesis => 'H',
        Reiteration | Repetition => 'r',
        AndIntro => 'a',
        AndElim => 's',
        OrIntro => 'o',
        OrElim => 'c',
        IffIntro => 'b',
        IffElim => 'B',
        Distribution => 'D',
        NegationIntro => 'n',
        Reductio => 'x',
        ModusTollens => 'm',
        DoubleNegation => 'd',
        FusionIntro => 'f',
        FusionElim => 'F',
        TruthIntro => 't',
        TruthElim => 'T',
        TopIntro => 'u',
        ZeroElim => 'z',
        BangIntro => 'p',
        BangElim => 'P',
        BangWeaken => 'w',
    }
}

impl Picker {
    /// Opens the dialog while the editor's cursor is on the line `cursor`.
    pub fn new(proof: &TypedProof, cursor: usize, budget: &Budget) -> Self {
        let mut picker = Self::default();
        picker.refresh(proof, cursor, budget);
        picker.menu_cursor = None;
        picker
    }

    /// Fills the menu for the picked lines and the named rule, and selects its first row.
    fn refresh(&mut self, proof: &TypedProof, cursor: usize, budget: &Budget) {
        let is_listed = |rule: FitchRule| self.named_rule.is_none_or(|named| named == rule);
        let mut offers = proof.offers(cursor, &self.picked, budget);
        offers.retain(|offer| is_listed(offer.rule));
        let mut other_rules = proof.available_rules();
        other_rules
            .retain(|&rule| is_listed(rule) && offers.iter().all(|offer| offer.rule != rule));
        self.menu = RuleMenu { offers, other_rules };
        self.menu_cursor = Some(ListCursor::default());
    }

    /// Handles a key or a click. Returns `None` as long as the user has settled on nothing.
    pub fn act(
        &mut self,
        action: Action,
        proof: &TypedProof,
        cursor: usize,
        budget: &Budget,
    ) -> Option<Picked> {
        // Only a digit that directly follows another can lengthen a number, so every action clears
        // the flag, and a digit that is accepted sets it again.
        let was_in_number = std::mem::take(&mut self.is_in_number);
        // Only the lines above the new one can be cited.
        let citable = 1..=proof.insertion_point(cursor).after;
        match action {
            Action::Type(sign @ '0'..='9') => {
                // A digit goes on with the last number if that gives a citable line. So in a short
                // proof, "12" picks the lines 1 and 2.
                let digit = sign as usize - '0' as usize;
                if was_in_number
                    && let Some(last) = self.picked.last_mut()
                    && citable.contains(&(*last * 10 + digit))
                {
                    *last = *last * 10 + digit;
                } else if citable.contains(&digit) {
                    self.picked.push(digit);
                } else {
                    return None;
                }
                self.is_in_number = true;
            }
            // This is a click on a line of the proof. Rows count from 0, and lines from 1.
            Action::Pick(row) if citable.contains(&(row + 1)) => self.click_line(row + 1),
            Action::Pick(_) => return None,
            // Backspace drops the picked lines one by one, and after them the named rule.
            Action::Leave => {
                if self.picked.pop().is_none() {
                    self.named_rule = None;
                }
            }
            // A letter names a rule. The menu is made anew for it, and its first row is taken.
            Action::Type(sign) => {
                let rule =
                    proof.available_rules().into_iter().find(|&rule| letter(rule) == sign)?;
                self.named_rule = Some(rule);
                self.refresh(proof, cursor, budget);
                // Among several results the user chooses, unless the first is the formula that the
                // subproof has to reach.
                let offers = &self.menu.offers;
                let needs_choice = offers.len() > 1 && !offers[0].gives_aim;
                return if needs_choice { None } else { self.settle_on(0) };
            }
            // Any other action is for the menu, whose rows are the offers and then bare rules. To
            // choose an offer takes it, and to choose a rule names it.
            _ => {
                let place =
                    ListCursor::act_from_none(&mut self.menu_cursor, action, self.menu.len())?;
                if place < self.menu.offers.len() {
                    return self.settle_on(place);
                }
                self.named_rule = Some(self.menu.rule(place));
                self.refresh(proof, cursor, budget);
                return self.settle_on(0);
            }
        }
        self.refresh(proof, cursor, budget);
        None
    }

    /// Picks a line, or drops it again. A rule may cite one line twice, so a second click on the
    /// only picked line picks it once more.
    fn click_line(&mut self, number: usize) {
        if self.picked.len() > 1 && self.picked.contains(&number) {
            self.picked.retain(|&picked| picked != number);
        } else {
            self.picked.push(number);
        }
    }

    /// Returns what a row of the menu stands for, or `None` for a rule that has too few lines yet.
    fn settle_on(&self, place: usize) -> Option<Picked> {
        if let Some(offer) = self.menu.offers.get(place) {
            return Some(Picked::Offer(offer.clone().into()));
        }
        let rule = self.menu.rule(place);
        (self.picked.len() >= rule.fewest_citations()).then_some(Picked::Rule(rule))
    }
}
