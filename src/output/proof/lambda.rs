//! The λI-term as text, with the place of each subterm in it.

use std::ops::Range;

use crate::output::{Line, Notation, Tone};
use crate::prover::translate::{TermId, TermShape, Terms, Variable};
use crate::support::stack::grow;
use crate::syntax::{Charset, FormulaId, Problem};

#[derive(Clone, Debug)]
pub struct Lambda {
    text: String,
    /// For each subterm: the step that it comes from, its type, and its bytes in the text.
    places: Vec<(usize, FormulaId, Range<usize>)>,
    variables: Vec<FormulaId>,
    /// With the formulas that only the term has.
    problem: Problem,
}

/// What a place in a term takes without brackets.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Place {
    Anything,
    Function,
    Argument,
}

enum Part {
    Text(String),
    Term(TermId, Place),
}

impl Lambda {
    pub fn new(terms: &Terms, charset: Charset) -> Self {
        let mut lambda = Self {
            text: String::new(),
            places: Vec::new(),
            variables: terms.variables.clone(),
            problem: terms.problem.clone(),
        };
        lambda.write(terms, terms.root, Place::Anything, charset);
        lambda
    }

    /// The term, with the subterm that comes from the given step under the cursor.
    pub fn term(&self, cursor: Option<usize>) -> Line {
        let span = cursor
            .and_then(|origin| self.subterm(origin))
            .map_or(0..0, |(_, _, span)| span.clone());
        let line = Line::new(&self.text[..span.start], Tone::Formula)
            .and(&self.text[span.clone()], Tone::Cursor);
        line.and(&self.text[span.end..], Tone::Formula)
    }

    /// `subterm : type`, for the subterm that comes from the given step.
    pub fn typing(&self, origin: usize, notation: &Notation) -> Line {
        self.subterm(origin).map_or_else(Line::default, |(_, formula, span)| {
            let subterm = Line::new(&self.text[span.clone()], Tone::Formula)
                .clipped(notation.limit, notation.charset);
            subterm
                .and(" : ", Tone::Formula)
                .then(&Notation { problem: &self.problem, ..*notation }.formula(*formula))
        })
    }

    /// `x : A` for each variable.
    pub fn declarations(&self, notation: &Notation) -> impl Iterator<Item = Line> {
        self.variables.iter().enumerate().map(|(index, &formula)| {
            Line::new(format!("{} : ", name(Variable::new(index))), Tone::Formula)
                .then(&Notation { problem: &self.problem, ..*notation }.formula(formula))
        })
    }

    fn subterm(&self, origin: usize) -> Option<&(usize, FormulaId, Range<usize>)> {
        self.places.iter().rfind(|(from, ..)| *from == origin)
    }

    fn write(&mut self, terms: &Terms, id: TermId, place: Place, charset: Charset) {
        use Part::{Term, Text};
        use Place::{Anything, Argument, Function};
        let term = &terms.terms[id];
        let text = |text: &str| Text(charset.fit(text).into_owned());
        let listed = |open, terms: &[TermId], close| {
            let mut parts = vec![text(open)];
            for (place, &term) in terms.iter().enumerate() {
                parts.extend([text(if place > 0 { ", " } else { "" }), Term(term, Anything)]);
            }
            parts.push(text(close));
            parts
        };
        let (binding, parts) = match term.shape {
            TermShape::Variable(variable) => (Argument, vec![Text(name(variable))]),
            TermShape::Unit => (Argument, vec![text("⟨⟩")]),
            TermShape::Hole(ref unused) => (Argument, listed("?[", unused, "]")),
            TermShape::Absorb(ref unused) => (Argument, listed("absorb[", unused, "]")),
            TermShape::Abort(ref unused) => (Argument, listed("abort[", unused, "]")),
            TermShape::Both(left, right) => (Argument, listed("(", &[left, right], ")")),
            TermShape::Project(side, of) => {
                (Function, vec![text(["fst ", "snd "][side]), Term(of, Argument)])
            }
            TermShape::Inject(side, of) => {
                (Function, vec![text(["inl ", "inr "][side]), Term(of, Argument)])
            }
            TermShape::Distribute(of) => (Function, vec![text("dist "), Term(of, Argument)]),
            TermShape::Cases { of, cases: [(one, left), (other, right)] } => {
                let first = format!(" of inl {}. ", name(one));
                let second = format!("; inr {}. ", name(other));
                (
                    Anything,
                    vec![
                        text("case "),
                        Term(of, Function),
                        Text(first),
                        Term(left, Function),
                        Text(second),
                        Term(right, Anything),
                    ],
                )
            }
            TermShape::Pair(left, right) => (
                Argument,
                vec![text("⟨"), Term(left, Anything), text(", "), Term(right, Anything), text("⟩")],
            ),
            TermShape::Apply(function, argument) => {
                (Function, vec![Term(function, Function), text(" "), Term(argument, Argument)])
            }
            TermShape::Promote(body) => (Function, vec![text("promote "), Term(body, Argument)]),
            TermShape::Derelict(of) => (Function, vec![text("derelict "), Term(of, Argument)]),
            TermShape::Lambda(variable, body) => (
                Anything,
                vec![
                    Text(format!("{}{}. ", charset.pick("λ", "\\"), name(variable))),
                    Term(body, Anything),
                ],
            ),
            TermShape::Reductio(variable, body) => (
                Anything,
                vec![Text(format!("reductio {}. ", name(variable))), Term(body, Anything)],
            ),
            TermShape::Discard(of, body) => (
                Anything,
                vec![text("discard "), Term(of, Function), text(" in "), Term(body, Anything)],
            ),
            TermShape::Let { ref names, of, body } => {
                let pattern = match names[..] {
                    [left, right] => format!("let ⟨{}, {}⟩ = ", name(left), name(right)),
                    _ => format!("let {} = ", name(names[0])),
                };
                (
                    Anything,
                    vec![text(&pattern), Term(of, Function), text(" in "), Term(body, Anything)],
                )
            }
        };
        let (open, close) = if binding < place { ("(", ")") } else { ("", "") };
        self.text += open;
        let start = self.text.len();
        for part in parts {
            match part {
                Term(subterm, place) => grow(|| self.write(terms, subterm, place, charset)),
                Text(text) => self.text += &text,
            }
        }
        self.places.push((term.origin, term.formula, start..self.text.len()));
        self.text += close;
    }
}

fn name(variable: Variable) -> String {
    const LETTERS: [char; 6] = ['x', 'y', 'z', 'u', 'v', 'w'];
    match (LETTERS[variable.index() % LETTERS.len()], variable.index() / LETTERS.len()) {
        (letter, 0) => letter.into(),
        (letter, round) => format!("{letter}{round}"),
    }
}
