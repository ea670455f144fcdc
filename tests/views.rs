//! Each view of a proof is read back from its export, and verified by that view's own rules.

mod support;

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use germane::{Format, Options, Outcome, Verdict, View};
use support::formula::{Formula, Tokens, bang, fusion, implies};
use support::random::{Signature, random_formula, random_theorem};

fn theorems(signature: Signature) -> Vec<(Formula, Outcome)> {
    let mut random = Rng::with_seed(11);
    let mut texts: Vec<_> =
        (0..40).map(|round| random_theorem(&mut random, 1 + round / 6, 3)).collect();
    texts.extend((0..3_000).map(|round| random_formula(&mut random, 3 + round % 6, signature)));
    if signature.bang {
        texts.extend(
            ["(a -> !b) -> a -> !!b", "(a -> b * t) -> (c -> t) -> c -> a -> b", "(~a -> a) -> a"]
                .map(String::from),
        );
    }
    if signature.lattice {
        texts.extend(
            ["(b | c) & a -> c | a & b", "(a -> b -> c) & (b -> a | c) -> b -> c"]
                .map(String::from),
        );
    }
    texts.retain(|text| germane::decide(text, &Options::default()) == Ok(Verdict::Provable));
    assert!(texts.len() > 100);
    texts
        .iter()
        .map(|text| (Formula::read(text), germane::prove(text, &Options::default()).unwrap()))
        .collect()
}

/// The lines after the headline, each cut into its columns.
fn rows(outcome: &Outcome, view: View) -> Vec<Vec<String>> {
    let text = outcome.export(view, Format::Text).unwrap();
    let cells = |line: &str| {
        line.split("  ").map(str::trim).filter(|cell| !cell.is_empty()).map(String::from).collect()
    };
    text.lines().skip(2).map(cells).collect()
}

fn numbers(text: &str) -> Vec<usize> {
    text.split(|sign: char| !sign.is_ascii_digit())
        .filter_map(|digits| digits.parse().ok())
        .collect()
}

#[test]
fn every_hilbert_line_is_an_axiom_or_follows_by_modus_ponens() {
    fn matches(
        schema: &Formula,
        formula: &Formula,
        letters: &mut BTreeMap<Formula, Formula>,
    ) -> bool {
        match (schema, formula) {
            (Formula::Implies(a, b), Formula::Implies(c, d)) => {
                matches(a, c, letters) && matches(b, d, letters)
            }
            (Formula::Implies(..), _) => false,
            _ => letters.entry(schema.clone()).or_insert_with(|| formula.clone()) == formula,
        }
    }
    for (theorem, outcome) in theorems(Signature::IMPLICATION) {
        let mut lines: Vec<Formula> = Vec::new();
        for row in rows(&outcome, View::Hilbert) {
            let formula = Formula::read(&row[1]);
            let is_instance =
                |schema| matches(&Formula::read(schema), &formula, &mut BTreeMap::new());
            let follows = match (row[2].as_str(), &numbers(&row[2])[..]) {
                ("axiom I", _) => is_instance("A -> A"),
                ("axiom B", _) => is_instance("(A -> B) -> (C -> A) -> C -> B"),
                ("axiom C", _) => is_instance("(A -> B -> C) -> B -> A -> C"),
                ("axiom W", _) => is_instance("(A -> A -> B) -> A -> B"),
                (_, &[major, minor]) => lines[major - 1] == implies(&lines[minor - 1], &formula),
                _ => false,
            };
            assert!(follows, "{}: {row:?}", outcome.sequent());
            lines.push(formula);
        }
        assert_eq!(lines.last(), Some(&theorem));
    }
}

#[derive(Clone, Debug)]
struct FitchLine {
    formula: Formula,
    indices: BTreeSet<usize>,
    /// The first lines of the subproofs that it lies in.
    inside: Vec<usize>,
}

#[test]
fn every_fitch_line_has_the_right_formula_and_indices() {
    let mut rules = BTreeSet::new();
    for (theorem, outcome) in theorems(Signature::MULTIPLICATIVE) {
        let mut lines: Vec<FitchLine> = Vec::new();
        let mut hypotheses: Vec<Formula> = Vec::new();
        for row in rows(&outcome, View::Fitch) {
            let mut inside = lines.last().map_or(Vec::new(), |last| last.inside.clone());
            inside.truncate(row[1].matches('│').count());
            if row[1].contains('┌') {
                inside.push(lines.len());
            }
            let formula = Formula::read(&row[1].replace(['│', '┌'], ""));
            let line =
                FitchLine { formula, indices: numbers(&row[2]).into_iter().collect(), inside };
            let rule = row[3].split(' ').next().unwrap();
            assert!(
                follows(&line, rule, &numbers(&row[3]), &lines, &mut hypotheses),
                "{}: {row:?}",
                outcome.sequent()
            );
            rules.insert(rule.to_owned());
            lines.push(line);
        }
        let last = lines.pop().unwrap();
        assert_eq!((last.formula, last.indices.len(), last.inside.len()), (theorem, 0, 0));
    }
    assert!(
        ["→E", "→I", "∘E", "∘I", "tE", "tI", "!E", "!I", "!W", "RAA", "reit"]
            .iter()
            .all(|&rule| rules.contains(rule)),
        "{rules:?}"
    );
}

fn follows(
    line: &FitchLine,
    rule: &str,
    cited: &[usize],
    lines: &[FitchLine],
    hypotheses: &mut Vec<Formula>,
) -> bool {
    let from: Vec<_> = cited.iter().map(|&number| &lines[number - 1]).collect();
    let union = |lines: &[&FitchLine]| {
        lines.iter().flat_map(|line| line.indices.iter().copied()).collect::<BTreeSet<_>>()
    };
    let plain =
        from.iter().all(|cited| cited.inside == line.inside) && union(&from) == line.indices;
    // A subproof directly inside this one, whose last line has used all that it supposed.
    let discharges =
        |others: &[&FitchLine], first: usize, supposed: &[&FitchLine], last: &FitchLine| {
            let kept: BTreeSet<_> =
                last.indices.difference(&union(supposed)).copied().chain(union(others)).collect();
            last.inside == [&line.inside[..], &[first - 1]].concat()
                && union(supposed).is_subset(&last.indices)
                && kept == line.indices
        };
    let formula = &line.formula;
    let not = |formula: &Formula| implies(formula, &Formula::Falsity);
    match (rule, &from[..]) {
        ("hyp", []) => {
            hypotheses.push(formula.clone());
            line.indices == [hypotheses.len()].into()
        }
        ("reit" | "rep", [old]) => {
            line.inside.starts_with(&old.inside)
                && (&old.formula, &old.indices) == (formula, &line.indices)
        }
        ("→E", [major, minor]) => plain && major.formula == implies(&minor.formula, formula),
        ("∘I", [left, right]) => plain && *formula == fusion(&left.formula, &right.formula),
        ("DN", [one]) => {
            plain && (*formula == not(&not(&one.formula)) || one.formula == not(&not(formula)))
        }
        ("¬I", [one]) => {
            plain
                && matches!(&one.formula, Formula::Implies(a, b) if **b == not(a) && **b == *formula)
        }
        ("MT", [major, minor]) => {
            plain
                && matches!(&major.formula, Formula::Implies(a, b) if minor.formula == not(b) && *formula == not(a))
        }
        ("tI", []) => plain && *formula == Formula::Truth,
        ("tE", [truth, kept]) => {
            plain && truth.formula == Formula::Truth && kept.formula == *formula
        }
        ("!W", [dropped, kept]) => plain && dropped.formula.is_bang() && kept.formula == *formula,
        ("!E", [boxed]) => plain && boxed.formula == bang(formula),
        ("!I", [body]) => {
            plain
                && *formula == bang(&body.formula)
                && line.indices.iter().all(|index| hypotheses[index - 1].is_bang())
        }
        ("→I", [first, last]) => {
            discharges(&[], cited[0], &[first], last)
                && *formula == implies(&first.formula, &last.formula)
        }
        ("RAA", [first, last]) => {
            discharges(&[], cited[0], &[first], last)
                && first.formula == implies(formula, &Formula::Falsity)
                && last.formula == Formula::Falsity
        }
        ("∘E", [pair, first, last]) => {
            let second = &lines[cited[1]];
            discharges(&[pair], cited[1], &[first, second], last)
                && pair.formula == fusion(&first.formula, &second.formula)
                && last.formula == *formula
        }
        _ => false,
    }
}

/// Reads a term and works out its type and its free variables, insisting that every bound one is
/// used.
struct Typer {
    tokens: Tokens,
    declared: BTreeMap<String, Formula>,
}

type Typed = (Formula, BTreeSet<String>);

impl Typer {
    fn term(&mut self) -> Typed {
        if self.tokens.eat("λ") {
            let name = self.tokens.next();
            let () = self.tokens.expect(".");
            let (body, free) = self.under(&[&name]);
            (implies(&self.declared[&name], &body), free)
        } else if self.tokens.eat("reductio") {
            let name = self.tokens.next();
            let () = self.tokens.expect(".");
            let (body, free) = self.under(&[&name]);
            let Formula::Implies(goal, falsity) = &self.declared[&name] else {
                panic!("{name} is no negation")
            };
            assert_eq!([&body, falsity], [&Formula::Falsity; 2]);
            (Formula::clone(goal), free)
        } else if matches!(self.tokens.peek(), "let" | "discard") {
            let mut names = Vec::new();
            if self.tokens.next() == "let" {
                names.extend(
                    std::iter::repeat_with(|| self.tokens.next()).take_while(|token| token != "="),
                );
                names.retain(|token| self.declared.contains_key(token));
            }
            let (of, outer) = self.application();
            let () = self.tokens.expect("in");
            let parts = names
                .iter()
                .map(|name| self.declared[name].clone())
                .reduce(|left, right| fusion(&left, &right));
            assert!(parts.map_or(of == Formula::Truth || of.is_bang(), |parts| parts == of));
            let (body, free) = self.under(&names.iter().collect::<Vec<_>>());
            (body, &free | &outer)
        } else {
            self.application()
        }
    }

    fn under(&mut self, bound: &[&String]) -> Typed {
        let (body, mut free) = self.term();
        assert!(bound.iter().all(|&name| free.remove(name)), "one of {bound:?} is never used");
        (body, free)
    }

    fn application(&mut self) -> Typed {
        let (mut function, mut free) = self.atom();
        while !matches!(self.tokens.peek(), ")" | "," | "⟩" | "in" | ":") {
            let (argument, more) = self.atom();
            let Formula::Implies(wanted, result) = function else {
                panic!("{function:?} is applied")
            };
            assert_eq!(*wanted, argument);
            function = Formula::clone(&result);
            free = &free | &more;
        }
        (function, free)
    }

    fn atom(&mut self) -> Typed {
        match self.tokens.next().as_str() {
            "(" => (self.term(), self.tokens.expect(")")).0,
            "⟨" if self.tokens.eat("⟩") => (Formula::Truth, BTreeSet::new()),
            "⟨" => {
                let left = self.term();
                let () = self.tokens.expect(",");
                let right = self.term();
                let () = self.tokens.expect("⟩");
                (fusion(&left.0, &right.0), &left.1 | &right.1)
            }
            "promote" => {
                let (body, free) = self.atom();
                assert!(free.iter().all(|name| self.declared[name].is_bang()));
                (bang(&body), free)
            }
            "derelict" => match self.atom() {
                (Formula::Bang(body), free) => (Formula::clone(&body), free),
                other => panic!("{other:?} has no !"),
            },
            name => (self.declared[name].clone(), [name.to_owned()].into()),
        }
    }
}

#[test]
fn every_term_has_its_type_and_uses_every_bound_variable() {
    for (theorem, outcome) in theorems(Signature::MULTIPLICATIVE) {
        let text = outcome.export(View::Lambda, Format::Text).unwrap();
        let parts: Vec<_> = text.split("\n\n").collect();
        let declarations = parts
            .get(2)
            .into_iter()
            .flat_map(|part| part.lines())
            .filter_map(|line| line.split_once(" : "));
        let declared = declarations
            .map(|(name, formula)| (name.trim().to_owned(), Formula::read(formula)))
            .collect();
        let mut typer = Typer { tokens: Tokens::new(parts[1]), declared };
        assert_eq!(typer.term(), (theorem.clone(), BTreeSet::new()), "{text}");
        typer.tokens.expect(":");
        assert_eq!(typer.tokens.implication(), theorem);
    }
}

/// The sequent view is read from its LaTeX, where the tree is a stack program.
#[test]
fn every_step_of_the_sequent_view_is_a_rule_of_gentzens() {
    type Sequent = (Vec<Formula>, Formula);
    let sorted = |parts: &[&[Formula]]| {
        parts.concat().into_iter().fold(BTreeMap::new(), |mut bag, formula| {
            *bag.entry(formula).or_insert(0) += 1;
            bag
        })
    };
    let mut checked = 0;
    for (theorem, outcome) in theorems(Signature::IMPLICATION) {
        let latex = outcome.export(View::Sequent, Format::LatexFragment).unwrap();
        if latex.contains("Abbreviations") {
            continue;
        }
        let mut stack: Vec<Option<Sequent>> = Vec::new();
        for line in latex.lines() {
            if line.contains("\\AxiomC{}") {
                stack.push(None);
            }
            let Some((label, sequent)) = line.split_once("InfC") else { continue };
            let sequent = sequent.replace("\\to", "→").replace(['$', '{', '}'], "");
            let (context, goal) = sequent.split_once("\\vdash").unwrap();
            let context: Vec<_> = context
                .split(',')
                .filter(|held| !held.trim().is_empty())
                .map(Formula::read)
                .collect();
            let goal = Formula::read(goal);
            let premises = stack.split_off(stack.len() - 1 - usize::from(label.contains("Binary")));
            let follows = match &premises[..] {
                [None] => label.contains("Id") && context == [goal.clone()],
                [Some((above, same))] if label.contains("C}") => {
                    *same == goal
                        && context.iter().any(|copy| {
                            sorted(&[above]) == sorted(&[&context, std::slice::from_ref(copy)])
                        })
                }
                [Some((above, b))] => above.iter().any(|a| {
                    goal == implies(a, b)
                        && sorted(&[above]) == sorted(&[&context, std::slice::from_ref(a)])
                }),
                [Some((left, a)), Some((right, same))] => {
                    *same == goal
                        && right.iter().any(|b| {
                            sorted(&[left, right, &[implies(a, b)]])
                                == sorted(&[&context, std::slice::from_ref(b)])
                        })
                }
                _ => false,
            };
            assert!(follows, "{line} in {}", outcome.sequent());
            stack.push(Some((context, goal)));
        }
        assert_eq!(stack, [Some((Vec::new(), theorem))]);
        checked += 1;
    }
    assert!(checked > 80);
}

#[test]
fn a_view_that_does_not_apply_says_why() {
    let outcome = germane::prove("!a -> a", &Options::default()).unwrap();
    assert!(
        outcome
            .export(View::Hilbert, Format::Text)
            .unwrap_err()
            .to_string()
            .contains("do not cover !")
    );
}

/// Whether a formula is an instance of a scheme, whose atoms stand for any formulas.
fn matches(scheme: &Formula, formula: &Formula, bound: &mut BTreeMap<Formula, Formula>) -> bool {
    use Formula::{And, Atom, Fusion, Implies, Or};
    match (scheme, formula) {
        (Atom(_), _) => bound.entry(scheme.clone()).or_insert(formula.clone()) == formula,
        (Implies(a, b), Implies(c, d))
        | (Fusion(a, b), Fusion(c, d))
        | (And(a, b), And(c, d))
        | (Or(a, b), Or(c, d)) => matches(a, c, bound) && matches(b, d, bound),
        _ => scheme == formula,
    }
}

#[test]
fn with_every_connective_a_hilbert_line_is_an_axiom_of_r_or_follows_by_a_rule() {
    let axioms = [
        "(x -> y) -> (z -> x) -> z -> y",
        "(x -> y -> z) -> y -> x -> z",
        "x -> x",
        "(x -> x -> y) -> x -> y",
        "x & y -> x",
        "x & y -> y",
        "(x -> y) & (x -> z) -> x -> y & z",
        "x -> x | y",
        "y -> x | y",
        "(x -> z) & (y -> z) -> x | y -> z",
        "x & (y | z) -> x & y | x & z",
        "~~x -> x",
        "x -> y -> x * y",
        "(x -> y -> z) -> x * y -> z",
        "t",
        "t -> x -> x",
        "x -> \\top",
        "0 -> x",
    ]
    .map(Formula::read);
    for (theorem, outcome) in theorems(Signature { bang: false, ..Signature::EVERYTHING }) {
        let mut lines: Vec<Formula> = Vec::new();
        for row in rows(&outcome, View::Hilbert).iter().take_while(|row| !row.is_empty()) {
            let formula = Formula::read(&row[1]);
            let cited = numbers(&row[2]);
            let follows = match row[2].split(' ').next().unwrap() {
                "MP" => lines[cited[0] - 1] == implies(&lines[cited[1] - 1], &formula),
                "Adj" => {
                    formula
                        == Formula::And(
                            lines[cited[0] - 1].clone().into(),
                            lines[cited[1] - 1].clone().into(),
                        )
                }
                _ => axioms.iter().any(|axiom| matches(axiom, &formula, &mut BTreeMap::new())),
            };
            assert!(follows, "{row:?} in {}", outcome.sequent());
            lines.push(formula);
        }
        assert_eq!(lines.last(), Some(&theorem));
    }
}

/// The view is refused unless the kernel accepts it.
#[test]
fn every_theorem_has_a_fitch_view() {
    for (_, outcome) in theorems(Signature::EVERYTHING) {
        assert!(outcome.export(View::Fitch, Format::Text).is_ok(), "{}", outcome.sequent());
    }
}

#[test]
fn svg_needs_nothing_from_outside_and_escapes_its_text() {
    let svg = germane::prove("a -> a * a", &Options::default())
        .unwrap()
        .export(View::Lambda, Format::Svg)
        .unwrap();
    assert!(svg.starts_with("<svg xmlns") && svg.contains("λx. ⟨x, x⟩") && !svg.contains("href"));
    assert_eq!(svg.matches('<').count(), svg.matches('>').count());
}
