//! The dialog in which digits pick lines, and a letter picks one of the rules that fit them.

use crate::app::action::Action;
use crate::app::widget::ListCursor;
use crate::handwork::{Offer, TypedProof};
use crate::kernel::FitchRule;
use crate::support::budget::Budget;

#[derive(Default)]
pub struct Picker {
    pub picked: Vec<usize>,
    /// Whether a digit may go on with the last number.
    is_in_number: bool,
    /// The rule that was named before its lines were picked, or that has several results.
    pub only: Option<FitchRule>,
    /// What fits, and then the other rules.
    pub offers: Vec<Offer>,
    pub others: Vec<FitchRule>,
    /// Nothing is selected until something has been chosen, so that Enter alone makes no proof.
    pub choice: Option<ListCursor>,
}

pub enum Picked {
    Offer(Box<Offer>),
    /// A rule that needs a formula to be typed, or that does not fit.
    Rule(FitchRule),
}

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
    pub fn new(script: &TypedProof, cursor: usize, budget: &Budget) -> Self {
        let mut picker = Self::default();
        picker.refresh(script, cursor, budget);
        picker.choice = None;
        picker
    }

    pub fn len(&self) -> usize {
        self.offers.len() + self.others.len()
    }

    pub fn rule(&self, place: usize) -> FitchRule {
        self.offers
            .get(place)
            .map_or_else(|| self.others[place - self.offers.len()], |offer| offer.rule)
    }

    fn refresh(&mut self, script: &TypedProof, cursor: usize, budget: &Budget) {
        let is_wanted = |rule: FitchRule| self.only.is_none_or(|only| only == rule);
        self.offers = script.offers(cursor, &self.picked, budget);
        self.offers.retain(|offer| is_wanted(offer.rule));
        self.others = script.rules();
        self.others
            .retain(|&rule| is_wanted(rule) && self.offers.iter().all(|offer| offer.rule != rule));
        self.choice = Some(ListCursor::default());
    }

    pub fn act(
        &mut self,
        action: Action,
        script: &TypedProof,
        cursor: usize,
        budget: &Budget,
    ) -> Option<Picked> {
        let was_in_number = std::mem::take(&mut self.is_in_number);
        match action {
            Action::Type(sign @ '0'..='9') => {
                let digit = sign as usize - '0' as usize;
                let is_above = |number: &usize| (1..=script.spot(cursor).at).contains(number);
                match self
                    .picked
                    .last_mut()
                    .filter(|last| was_in_number && is_above(&(**last * 10 + digit)))
                {
                    Some(last) => *last = *last * 10 + digit,
                    None => self.picked.push(Some(digit).filter(is_above)?),
                }
                self.is_in_number = true;
            }
            Action::Pick(row) if row >= script.spot(cursor).at => return None,
            // A rule may cite one line twice, so only among several does a second tap take it back.
            Action::Pick(row) if self.picked.len() > 1 && self.picked.contains(&(row + 1)) => {
                self.picked.retain(|&line| line != row + 1)
            }
            Action::Pick(row) => self.picked.push(row + 1),
            Action::Leave => {
                if self.picked.pop().is_none() {
                    self.only = None;
                }
            }
            Action::Type(sign) => {
                let rule = script.rules().into_iter().find(|&rule| letter(rule) == sign)?;
                self.only = Some(rule);
                self.refresh(script, cursor, budget);
                let is_plain = self.offers.len() < 2 || self.offers[0].is_aim;
                return if is_plain { self.take(0) } else { None };
            }
            _ => {
                let length = self.len();
                let place = ListCursor::act_from_none(&mut self.choice, action, length)?;
                if place >= self.offers.len() {
                    self.only = Some(self.rule(place));
                    self.refresh(script, cursor, budget);
                    return self.take(0);
                }
                return self.take(place);
            }
        }
        self.refresh(script, cursor, budget);
        None
    }

    /// A rule that does not fit waits while more lines may make it fit.
    fn take(&self, place: usize) -> Option<Picked> {
        if let Some(offer) = self.offers.get(place) {
            return Some(Picked::Offer(offer.clone().into()));
        }
        let rule = self.rule(place);
        (self.picked.len() >= rule.fewest_citations()).then_some(Picked::Rule(rule))
    }
}
