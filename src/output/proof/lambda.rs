//! Prints the λ-term of a proof, and remembers where each subterm stands so that a cursor can mark
//! it.
//!
//! The proof of `a → (a → b) → b` is printed as `λx. λy. y x`. A subterm's *origin* is the number
//! of the step of the proof that it comes from. Brackets go round a subterm only if it binds less
//! tightly than its place demands, as in `x (y z)` and `(λx. x) y`, but not in `x y z`.

use std::ops::Range;

use crate::output::{Line, Notation, Tone};
use crate::prover::translate::{TermId, TermShape, Terms, Variable};
use crate::support::stack::grow;
use crate::syntax::{Charset, FormulaId, Problem};

/// A printed term.
#[derive(Clone, Debug)]
pub struct Lambda {
    text: String,
    /// Every subterm, each after those inside it.
    subterms: Vec<PrintedSubterm>,
    /// The type of each variable.
    variables: Vec<FormulaId>,
    /// The problem, extended by the formulas that occur only as types in the term.
    problem: Problem,
}

#[derive(Clone, Debug)]
struct PrintedSubterm {
    origin: usize,
    /// Its type.
    formula: FormulaId,
    /// Where it stands in the text, without the brackets around it.
    bytes: Range<usize>,
}

/// How tightly a term binds, by the most demanding place in which it needs no brackets.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum TermTightness {
    /// A place that takes any term, such as the body of a λ.
    Anything,
    /// The left side of an application.
    Function,
    /// The right side of an application.
    Argument,
}

/// A piece of the way in which one kind of term is written.
enum TermPiece {
    Text(String),
    /// A subterm, and how tightly it has to bind to go without brackets.
    Term(TermId, TermTightness),
}

impl Lambda {
    pub fn new(terms: &Terms, charset: Charset) -> Self {
        let mut lambda = Self {
            text: String::new(),
            subterms: Vec::new(),
            variables: terms.variables.clone(),
            problem: terms.problem.clone(),
        };
        lambda.write(terms, terms.root, TermTightness::Anything, charset);
        lambda
    }

    /// The whole term, with the subterm whose origin is `cursor` marked.
    pub fn term(&self, cursor: Option<usize>) -> Line {
        let marked = cursor.and_then(|origin| self.subterm(origin));
        let span = marked.map_or(0..0, |subterm| subterm.bytes.clone());
        let line = Line::new(&self.text[..span.start], Tone::Formula)
            .and(&self.text[span.clone()], Tone::Cursor);
        line.and(&self.text[span.end..], Tone::Formula)
    }

    /// Prints `subterm : type` for the subterm with this origin, or nothing if there is none.
    pub fn typing(&self, origin: usize, notation: &Notation) -> Line {
        let Some(subterm) = self.subterm(origin) else { return Line::default() };
        let notation = Notation { problem: &self.problem, ..*notation };
        Line::new(&self.text[subterm.bytes.clone()], Tone::Formula)
            .clipped(notation.limit, notation.charset)
            .and(" : ", Tone::Formula)
            .then(&notation.formula(subterm.formula))
    }

    /// One line `x : A` for each variable.
    pub fn declarations(&self, notation: &Notation) -> impl Iterator<Item = Line> {
        self.variables.iter().enumerate().map(|(index, &formula)| {
            Line::new(format!("{} : ", name(Variable::new(index))), Tone::Formula)
                .then(&Notation { problem: &self.problem, ..*notation }.formula(formula))
        })
    }

    /// The last subterm with this origin, which lies inside no other with the same origin.
    fn subterm(&self, origin: usize) -> Option<&PrintedSubterm> {
        self.subterms.iter().rfind(|subterm| subterm.origin == origin)
    }

    /// Appends a subterm to the text, in a place that demands this tightness.
    fn write(&mut self, terms: &Terms, id: TermId, demanded: TermTightness, charset: Charset) {
        let term = &terms.terms[id];
        let (tightness, pieces) = spelling(&term.shape, charset);
        let (open, close) = if tightness < demanded { ("(", ")") } else { ("", "") };
        self.text += open;
        let start = self.text.len();
        for piece in pieces {
            match piece {
                TermPiece::Term(inner, demanded) => {
                    grow(|| self.write(terms, inner, demanded, charset))
                }
                TermPiece::Text(text) => self.text += &text,
            }
        }
        let bytes = start..self.text.len();
        self.subterms.push(PrintedSubterm { origin: term.origin, formula: term.formula, bytes });
        self.text += close;
    }
}

/// How a term of this shape is written, and how tightly it binds.
fn spelling(shape: &TermShape, charset: Charset) -> (TermTightness, Vec<TermPiece>) {
    use TermPiece::{Term, Text};
    use TermTightness::{Anything, Argument, Function};
    let text = |text: &str| Text(charset.fit(text).into_owned());
    // This writes terms between brackets and with commas, as in `⟨x, y⟩`.
    let listed = |open, terms: &[TermId], close| {
        let mut pieces = vec![text(open)];
        for (place, &term) in terms.iter().enumerate() {
            if place > 0 {
                pieces.push(text(", "));
            }
            pieces.push(Term(term, Anything));
        }
        pieces.push(text(close));
        pieces
    };
    // An arm's first value says how tightly the term itself binds, and each `Term` what its place
    // demands of a subterm. So an application is a `Function` with an `Argument` on its right:
    // `x y z` needs no brackets, but `x (y z)` does. `TermShape` says what each shape proves.
    match *shape {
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
        TermShape::Pair(left, right) => (Argument, listed("⟨", &[left, right], "⟩")),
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
        TermShape::Reductio(variable, body) => {
            (Anything, vec![Text(format!("reductio {}. ", name(variable))), Term(body, Anything)])
        }
        TermShape::Discard(of, body) => (
            Anything,
            vec![text("discard "), Term(of, Function), text(" in "), Term(body, Anything)],
        ),
        TermShape::Let { ref names, of, body } => {
            let pattern = match names[..] {
                [left, right] => format!("let ⟨{}, {}⟩ = ", name(left), name(right)),
                _ => format!("let {} = ", name(names[0])),
            };
            (Anything, vec![text(&pattern), Term(of, Function), text(" in "), Term(body, Anything)])
        }
    }
}

/// Names the variables x, y, z, u, v, w, then x1, y1, and so on.
fn name(variable: Variable) -> String {
    const LETTERS: [char; 6] = ['x', 'y', 'z', 'u', 'v', 'w'];
    match (LETTERS[variable.index() % LETTERS.len()], variable.index() / LETTERS.len()) {
        (letter, 0) => letter.into(),
        (letter, round) => format!("{letter}{round}"),
    }
}
