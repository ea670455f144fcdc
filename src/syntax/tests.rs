//! Tests of reading and printing: the spellings of each sign, errors and notes, brackets, and
//! limits.

use super::*;
use crate::testing::{Signature, problem, random_formula};

/// Reads a text, and prints it again in canonical ASCII.
fn reading(text: &str) -> String {
    problem(text).text(Charset::Ascii)
}

fn error(text: &str) -> SyntaxError {
    read(text, Dialect::default()).expect_err(text)
}

#[test]
fn every_spelling_reads_as_its_canonical_form() {
    for (typed, meant) in [
        ("x=>y ⟶ z⇒w", "x -> y -> z -> w"),
        ("x-->y –> z -o w ⊸ v ⊃ u", "x -> y -> z -> w -> ~v | u"),
        ("X V V -> V", "X | V -> V"),
        ("x̅ & \\overline{x | y} -> y̅̅", "~x & ~(x | y) -> ~~y"),
        (r"x \(\equiv\) _|_", "~x * (f -> x)"),
        (r"$x$ $\to$ y", "x -> y"),
        ("x ⊃ y ⊃ x", "x -> y -> x"),
        (r"x, x ⊃ y \models y", "x, ~x | y |= y"),
        (r"\(\left[x \multimap y\right] \to \neg\lnot \sim z\)", "(x -> y) -> ~~~z"),
        (r"$x \circ y \otimes \mathbf{t} \vdash \bot$", "x * y * t |- f"),
        ("x o o ◦ y · (z ⊗ 1)", "x * o * y * (z * t)"),
        ("-o -o ∼o", "~o -> ~o"),
        ("𝐭 → 𝐟", "~t"),
        ("bottle -> bot", "~bottle"),
        ("{[x]}, !y * z ⊩ ~(x -> y)", "x, !y * z |- ~(x -> y)"),
        ("x -> y <-> z", "((x -> y) -> z) * (z -> x -> y)"),
        (r"\varphi_{12} -> φ_12′ -> p₁", "φ_12 -> φ_12' -> p₁"),
        ("e\u{301} -> é", "é -> é"),
        ("\u{FEFF}x\u{A0}->\ty\r\n", "x -> y"),
        ("X->.X->Y->.Z", "X -> (X -> Y) -> Z"),
        ("(X->.Y->Z)->W->V", "((X -> Y -> Z) -> W) -> V"),
        ("CCxNyCyNx", "(x -> ~y) -> y -> ~x"),
        ("Cp1p2", "p1 -> p2"),
        (r"x ∧ y /\ z ^ w \wedge v \& u", "x & y & z & w & v & u"),
        (r"v v v \/ y ⊕ z \vee ⊤ ∨ 𝟎", r"v | v | y | z | \top | 0"),
        ("(x * y) & z | (w & u) -> (x | y) & z", "x * y & z | w & u -> (x | y) & z"),
        ("x|y|-x| -y", "x | y |- x | ~y"),
        ("x + y ⅋ z", "~(~x -> y) -> z"),
        ("x | y <-> z", "(x | y -> z) & (z -> x | y)"),
        ("EKxyAxy", "(x & y -> x | y) & (x | y -> x & y)"),
        ("𝑥 ↔\u{FE0E} 𝒚\u{FE0F} → ℎ ∘ 𝑡 ∘ 𝒜", "(x -> y -> h * t * 𝒜) * ((y -> h * t * 𝒜) -> x)"),
        ("x -> y -> z.", "x -> y -> z"),
        ("$x ->. y -> z -> w.$", "x -> (y -> z) -> w"),
        ("Cxx.", "x -> x"),
        (r"{\displaystyle x,y\vdash {\sim}\mathrm{z}\to \text{rain},}", "x, y |- ~z -> rain"),
        (r"{\displaystyle x} \to {\textstyle y}", "x -> y"),
        ("x, y :|-: z", "x, y |- z"),
        ("Cold", "Cold"),
        ("Ann", "Ann"),
        ("Cxy -> Cxy", "Cxy -> Cxy"),
    ] {
        assert_eq!(reading(typed), meant, "{typed}");
    }
}

#[test]
fn errors_name_the_place_and_the_cause() {
    for (typed, column, cause) in [
        ("", 1, "no formula"),
        ("x -> ", 5, "formula is missing after ->"),
        ("-> x", 1, "formula is missing before ->"),
        ("x -> -> y", 6, "between -> and ->"),
        ("x -> ()", 7, "between ( and )"),
        ("x y", 3, "connective is missing"),
        ("x → (y", 5, "never closed"),
        ("(x]", 3, "does not match"),
        ("x)", 2, "closes nothing"),
        ("x and y", 3, "written &"),
        ("x | y + z", 7, "brackets"),
        ("(x, y) -> x", 3, "comma"),
        ("(x |- y) -> x", 4, "turnstile"),
        (r"\Diamond x \to x", 1, r"\Diamond"),
        (r"x \strictif y", 3, r"\strictif"),
        ("xv~y", 3, "spaces"),
        ("x-", 2, "quote"),
        ("x →ₑx", 4, "subscript"),
        ("◇x", 1, "necessity"),
        ("x; y |- x", 2, "comma"),
        ("x, y", 5, "|-"),
        ("x |- y, z", 7, "exactly one formula"),
        ("x |-", 5, "formula is missing"),
        (r"x -> \foo", 6, "LaTeX"),
        ("$x", 1, "pair"),
        ("x -> \u{1b}[2J", 6, "control character"),
    ] {
        let error = error(typed);
        assert!(error.message().contains(cause), "{typed}: {error}");
        assert_eq!(error.column(), column, "{typed}: {error}");
        // The pointer quotes the input, and must not pass an escape character on to the terminal.
        assert!(!error.pointer().contains('\u{1b}'));
    }
}

#[test]
fn ambiguous_signs_get_one_note_each() {
    let notes = |text| read(text, Dialect::default()).unwrap().1;
    assert_eq!(notes("!x ⊃ !t ⊃ ⊥"), [Note::Bang, Note::Horseshoe, Note::Truth, Note::Bottom]);
    assert_eq!(notes("Cxx"), [Note::Polish]);
    assert_eq!(notes("~x -> 1"), []);
}

#[test]
fn an_atom_that_was_probably_meant_otherwise_gets_a_note() {
    let notes = |text| {
        read(text, Dialect::default()).unwrap().1.iter().map(Note::to_string).collect::<String>()
    };
    for (typed, said) in [
        (r"\Delta_1, x |- x", "Δ_1 was read as one atom"),
        ("CCxyCNyN", "lacks a letter"),
        ("Cpqr", "left over"),
        ("Cpq |- Cpq", "whole input"),
        ("XoYoZ", "type X * Y * Z"),
        ("xy -> x & y", "type x & y or x * y"),
        ("p1vq'", "type p1 | q'"),
        ("pandnotq", "type p & ~q"),
        ("x -> top", "top was read as an atom"),
        ("F -> x", "F was read as an atom"),
    ] {
        assert!(notes(typed).contains(said), "{typed}: {}", notes(typed));
    }
    // Ordinary words and names get no note.
    assert_eq!(notes("dog -> Cold -> Bob -> note -> A -> φ -> T1 -> AE"), "");
}

#[test]
fn brackets_follow_the_input_unless_they_are_chosen_and_files_stay_canonical() {
    for (typed, brackets, shown) in [
        ("x -> (y -> z & w)", None, "x -> (y -> (z & w))"),
        ("x -> (y -> z)", Some(Brackets::Minimal), "x -> y -> z"),
        ("(x -> y) -> ~x -> z", Some(Brackets::Full), "(x -> y) -> (~x -> z)"),
        ("(x -> y) -> x -> (z)", None, "(x -> y) -> x -> z"),
        ("(x & y) | z -> x & y & z", None, "(x & y) | z -> x & y & z"),
        ("x & y | z", None, "x & y | z"),
    ] {
        let problem = read(typed, Dialect { brackets, ..Dialect::default() }).unwrap().0;
        // `shown` is for people, and follows the chosen brackets. `text` is for files, and does
        // not.
        assert_eq!(problem.shown(Charset::Ascii), shown);
        assert_eq!(problem.text(Charset::Ascii), reading(shown));
    }
}

#[test]
fn without_constants_the_letters_are_atoms_and_the_constants_print_differently() {
    let (problem, _) =
        read("t -> f -> 1 * ⊥", Dialect { constants: false, ..Dialect::default() }).unwrap();
    assert_eq!(problem.text(Charset::Ascii), "t -> f -> 1 * bot");
    assert_eq!(problem.atoms().count(), 2);
}

#[test]
fn limits_hold_exactly_and_are_named() {
    let nested = |depth| format!("{}x{}", "(".repeat(depth), ")".repeat(depth));
    assert_eq!(reading(&nested(1000)), "x");
    assert!(error(&nested(1001)).message().contains("1,000"));
    let arrows = |count| "x -> ".repeat(count) + "x";
    assert_eq!(reading(&arrows(100_000)), arrows(100_000));
    assert!(error(&arrows(100_001)).message().contains("100,000"));
    assert!(error(&("~".repeat(3 << 20) + "x")).message().contains("100,000"));
    assert!(error(&"(x), ".repeat(100_001)).message().contains("100,000"));
    // `N` is negation in Polish notation.
    assert!(error(&("N".repeat(100_001) + "x")).message().contains("100,000"));
    // Each `<->` doubles the formula, so a short input can pass the limit.
    assert!(error(&("x <-> ".repeat(80) + "x")).message().contains("each <-> written out"));
    assert!(error(&"x".repeat(MAX_BYTES + 1)).message().contains("4 MiB"));
}

#[test]
fn printing_and_reading_are_inverse() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let first = problem(&random_formula(&mut random, 9, Signature::EVERYTHING));
        for charset in [Charset::Unicode, Charset::Ascii] {
            // In a copy of the same arena, equal formulas get equal ids, so the sequents can be
            // compared.
            let mut formulas = Formulas::clone(first.formulas());
            assert_eq!(
                read_sequent(&first.text(charset), &mut formulas).unwrap().0,
                *first.sequent()
            );
        }
    }
}

#[test]
fn the_title_names_the_logic_and_the_part_of_it_that_holds_the_input() {
    for (text, classical, intuitionistic) in [
        ("x -> y", "R→", "R→"),
        ("x * t", "R, →, ∘ and t", "R, →, ∘ and t"),
        ("~x", "R, → and ¬", "R, → and ¬ (intuitionistic)"),
        ("~x | !x", "R", "R (intuitionistic)"),
    ] {
        let name = |negation| problem(text).with_negation(negation).title(Charset::Unicode);
        assert_eq!(
            [name(Negation::Classical), name(Negation::Intuitionistic)],
            [classical, intuitionistic]
        );
    }
}

#[test]
fn signs_from_papers_and_other_programs_get_a_note_or_an_error() {
    let notes = |text| {
        let (_, notes) = read(text, Dialect::default()).unwrap();
        notes.iter().map(Note::to_string).collect::<Vec<_>>().join("; ")
    };
    for (text, words) in [
        ("p -> q ==> ~q -> ~p", "type p -> q |= ~q -> ~p"),
        ("p ⇒ q → q", "type p |= q → q"),
        ("(p \\to q) \\Longrightarrow (r \\to q)", "type (p \\to q) |= (r \\to q)"),
        ("(p => q) -> (p => q) -> r", "type |= between"),
        ("\\bot -> p", "type 0"),
        ("x · e -> x", "the constant"),
    ] {
        assert!(notes(text).contains(words), "{text}: {}", notes(text));
    }
    // One spelling of the arrow throughout needs no note, and nor does `e` next to `d`.
    for text in ["p => q => p", "d -> e", "p |- q -> p"] {
        assert_eq!(notes(text), "", "{text}");
    }
    // A logic's name on a sign, and a sign for "therefore", are errors that say what to type.
    for (texts, words) in [
        (
            &["⊢_B p → p", "p |=_{FDE} p", "\\vdash_R p", "⊢^B p", "⊢ᴮp", "⊢R p → p", "p ->_E p"][..],
            "--logic",
        ),
        (
            &["p, p -> q ∴ q", "∴ p", "p \\therefore p", "p :. p", "p, q / p", "p therefore p"],
            "type |=",
        ),
    ] {
        for text in texts {
            let error = read(text, Dialect::default()).unwrap_err();
            assert!(error.message().contains(words), "{text}: {error}");
        }
    }
}

#[test]
fn another_logic_starts_again_from_what_was_asked() {
    let classical = Negation::Classical;
    for (text, by_way_of) in [
        ("p -> q | ~q", Logic::FDE),
        ("p, q |- p", Logic::FDE),
        ("p ⊃ q", Logic::FDE),
        ("(p <-> q) -> q -> p", Logic::B),
    ] {
        let typed = problem(text);
        // A problem that the program has built has no text to go back to.
        let built = typed.with_negation(classical);
        for first in [typed, built] {
            // The problem goes to a logic that reads it differently, if that takes it, and back to
            // R. Both that and the text that it keeps of the question have to give the first
            // problem again.
            let Ok((there, _)) = first.asked_in(by_way_of, classical) else { continue };
            let (back, _) = there.asked_in(Logic::R, classical).unwrap();
            assert!(back.is_same(&first) && problem(&there.as_asked()).is_same(&first), "{text}");
        }
    }
    let in_e = problem("~p -> ~p").in_logic(Logic::E).unwrap();
    // E takes only classical negation.
    assert!(in_e.asked_in(Logic::E, Negation::Intuitionistic).is_err());
}
