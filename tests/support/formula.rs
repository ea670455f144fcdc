//! Formulas as plain trees, with a small parser of their own for canonical notation.
//!
//! The tests read germane's output back with these, so that they do not rely on the code that they
//! test.

use std::rc::Rc;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Formula {
    Atom(Rc<str>),
    Truth,
    Falsity,
    Implies(Rc<Formula>, Rc<Formula>),
    Fusion(Rc<Formula>, Rc<Formula>),
    Bang(Rc<Formula>),
    And(Rc<Formula>, Rc<Formula>),
    Or(Rc<Formula>, Rc<Formula>),
    Top,
    Zero,
}

pub fn implies(antecedent: &Formula, consequent: &Formula) -> Formula {
    Formula::Implies(antecedent.clone().into(), consequent.clone().into())
}

pub fn fusion(left: &Formula, right: &Formula) -> Formula {
    Formula::Fusion(left.clone().into(), right.clone().into())
}

pub fn bang(body: &Formula) -> Formula {
    Formula::Bang(body.clone().into())
}

impl Formula {
    pub fn read(text: &str) -> Self {
        let canonical = text.replace("->", "→").replace('*', "∘").replace('~', "¬");
        let canonical = canonical.replace('&', "∧").replace('|', "∨").replace("\\top", "⊤");
        let mut tokens = Tokens::new(&canonical);
        let formula = tokens.implication();
        assert_eq!(tokens.next(), "", "{text}");
        formula
    }

    pub fn is_bang(&self) -> bool {
        matches!(self, Self::Bang(_))
    }
}

/// The words and single signs of a text, with the next one last.
pub struct Tokens(Vec<String>);

impl Tokens {
    pub fn new(text: &str) -> Self {
        let signs: Vec<char> = text.chars().collect();
        let in_word = |sign: &char| sign.is_ascii_alphanumeric() || *sign == '_';
        let tokens =
            signs.chunk_by(|one, other| in_word(one) && in_word(other)).map(String::from_iter);
        Self(tokens.filter(|token| !token.trim().is_empty()).rev().collect())
    }

    pub fn peek(&self) -> &str {
        self.0.last().map_or("", String::as_str)
    }

    pub fn next(&mut self) -> String {
        self.0.pop().unwrap_or_default()
    }

    /// Takes the next token if it is this one, and returns whether it was.
    pub fn eat(&mut self, token: &str) -> bool {
        self.0.pop_if(|next| next == token).is_some()
    }

    pub fn expect(&mut self, token: &str) {
        assert_eq!(self.next(), token);
    }

    /// Reads a whole formula.
    pub fn implication(&mut self) -> Formula {
        let left = self.infix(0);
        if self.eat("→") { implies(&left, &self.implication()) } else { left }
    }

    /// Reads operands that are joined by ∨ at level 0, by ∧ at level 1, or by ∘ at level 2. These
    /// group to the left.
    fn infix(&mut self, level: usize) -> Formula {
        let Some(sign) = ["∨", "∧", "∘"].get(level) else { return self.operand() };
        let mut left = self.infix(level + 1);
        while self.eat(sign) {
            let connective = [Formula::Or, Formula::And, Formula::Fusion][level];
            left = connective(left.into(), self.infix(level + 1).into());
        }
        left
    }

    fn operand(&mut self) -> Formula {
        match self.next().as_str() {
            "(" => {
                let inside = self.implication();
                self.expect(")");
                inside
            }
            "¬" => implies(&self.operand(), &Formula::Falsity),
            "!" => bang(&self.operand()),
            "t" => Formula::Truth,
            "f" => Formula::Falsity,
            "⊤" => Formula::Top,
            "0" => Formula::Zero,
            name => Formula::Atom(name.into()),
        }
    }
}
