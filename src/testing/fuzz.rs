//! Damaged input to every reader: none may panic, and none may let a non-theorem through.
//! `FUZZ_ROUNDS=1000000 cargo test fuzz` makes a long run of it.

use std::sync::Arc;

use fastrand::Rng;

use crate::app::Theme;
use crate::course::{Answers, Detail, Gradebook, Grader, Sheet, Work};
use crate::host::store::{pack, unpack};
use crate::kernel::System;
use crate::output::json::Checked;
use crate::prover::decide::{Effort, Verdict, answer};
use crate::prover::paper::Bvas;
use crate::support::budget::Limits;
use crate::syntax::{Charset, Dialect, read, read_sequent};
use crate::testing::budget;

/// Pieces of text to put into a sample. Each means something to some reader, or is hard for all, as
/// a lone accent, a null character and a number past 64 bits are.
#[rustfmt::skip]
const SPLINTERS: [&str; 30] = [
    "(", ")", "[", "}", "->", "<->", "→", "-", "o", ".", ",", "|-", "$", "\\", "_{", "'", ":", "#", "\n", " ", "\"",
    "\u{301}", "\u{0}", "雨", "t", "C", "0", "7", "null", "99999999999999999999",
];

/// Copies of a sample, each with up to three short stretches replaced by a splinter or cut out.
pub fn damaged(seed: u64, sample: &str) -> impl Iterator<Item = String> {
    let mut random = Rng::with_seed(seed);
    let rounds = std::env::var("FUZZ_ROUNDS").ok().and_then(|rounds| rounds.parse().ok());
    (0..rounds.unwrap_or(3_000)).map(move |_| {
        let mut signs: Vec<char> = sample.chars().collect();
        for _ in 0..random.usize(1..4) {
            let start = random.usize(..=signs.len());
            let end = (start + random.usize(..3)).min(signs.len());
            let splinter = SPLINTERS[random.usize(..SPLINTERS.len())];
            // Now and then only the start of the splinter goes in, or none of it.
            signs.splice(start..end, splinter.chars().take(random.usize(..25)));
        }
        signs.into_iter().collect()
    })
}

#[test]
fn sequents_and_sheets() {
    for text in damaged(1, r"$\left(p_{1} \to. ~q'\right) o !t, [a <-> ⊥] |- CNpq$")
        .chain(damaged(2, "CCpNqEq1t"))
    {
        match read(&text, Dialect::default()) {
            Ok((problem, _)) => {
                assert_eq!(
                    read_sequent(
                        &problem.text(Charset::Ascii),
                        &mut (**problem.formulas()).clone()
                    ),
                    Ok((problem.stated().clone(), problem.turnstile())),
                    "{text}"
                );
            }
            Err(error) => {
                assert!(
                    text.get(error.span()).is_some() && !error.pointer().contains('\0'),
                    "{text}"
                )
            }
        }
    }
    for text in damaged(3, include_str!("../../tests/formats/sheet.txt")) {
        assert!(
            Sheet::read(&text, <_>::default(), Dialect::default(), &budget())
                .unwrap()
                .exercises()
                .all(|exercise| !exercise.label.contains(char::is_control))
        );
    }
}

#[test]
fn systems_and_themes() {
    for system in damaged(4, include_str!("../../tests/formats/system.bvass"))
        .filter_map(|text| System::read(&text).ok())
    {
        assert_eq!(System::read(&system.to_string()).unwrap().to_string(), system.to_string());
    }
    for bvas in damaged(5, include_str!("../../tests/formats/system.bvas"))
        .filter_map(|text| Bvas::read(&text).ok())
    {
        assert_eq!(Bvas::read(&bvas.to_string()).unwrap().to_string(), bvas.to_string());
    }
    for error in damaged(6, include_str!("../../tests/formats/theme.toml"))
        .filter_map(|text| Theme::read("own", &text).err())
    {
        assert!(error.starts_with("line ") && !error.contains(char::is_control), "{error}");
    }
}

#[test]
fn answers_files() {
    let sheet = Sheet::read(
        include_str!("../../tests/formats/homework/week.txt"),
        <_>::default(),
        Dialect::default(),
        &budget(),
    )
    .unwrap();
    let whole = budget();
    let grader = Grader::new(&sheet, Limits::default(), &whole);
    for text in damaged(8, include_str!("../../tests/formats/homework/week.answers.txt")) {
        assert!(grader.grade(&text, false, &[]).len() <= 7, "{text}");
        let mut answers = Answers::read(&text).unwrap();
        answers.set("contraction", &[], "1 a hyp\n", "");
        let kept = answers.to_string();
        assert!(
            text.lines().all(|line| line.contains("#!") || kept.contains(line.trim())),
            "{text}"
        );
    }
}

#[test]
fn zips_rtf_and_metadata() {
    let sheet = include_str!("../../tests/formats/homework/week.txt");
    let sheet =
        Arc::new(Sheet::read(sheet, <_>::default(), Dialect::default(), &budget()).unwrap());
    let grade = |zip| {
        let Ok(collection) = unpack("in.zip", zip, 1 << 20) else { return };
        let limits = Limits::default();
        let book = Gradebook::new(
            ("week.txt", sheet.clone()),
            &collection,
            None,
            Detail::Feedback,
            limits,
            &budget(),
        );
        let book = book.unwrap();
        assert!(
            book.feedback_names()
                .iter()
                .all(|name| !name.contains(['/', '\\']) && !name.starts_with('.'))
        );
        for student in &book.students {
            let text = book.feedback_text(student, Charset::Unicode, limits, &budget());
            assert!(!text.contains(|sign: char| sign.is_control() && sign != '\n'), "{text}");
        }
    };
    let rtf = include_str!("../../tests/formats/answers.rtf");
    let metadata =
        "submission_1:\n  :submitters:\n  - :name: \"A \\u00e9\"\n    :email: &x a\n  - *x\n";
    let zip = |rtf: String, metadata: String| {
        pack(&[("submission_1/a.rtf".into(), rtf), ("submission_metadata.yml".into(), metadata)])
            .unwrap()
    };
    let whole = zip(rtf.into(), metadata.into());
    let mut random = Rng::with_seed(9);
    for (rtf, metadata) in damaged(10, rtf).zip(damaged(11, metadata)).step_by(3) {
        grade(zip(rtf, metadata));
        let mut bytes = whole.clone();
        for _ in 0..random.usize(1..4) {
            bytes[random.usize(..whole.len())] = [0, 0xFF, random.u8(..)][random.usize(..3)];
        }
        grade(bytes);
    }
}

#[test]
fn saved_results_and_typed_work() {
    let samples = [
        include_str!("../../tests/formats/proof.json"),
        include_str!("../../tests/formats/sequent-proof.json"),
        include_str!("../../tests/formats/refutation.json"),
        include_str!("../../tests/formats/system-yes.json"),
        include_str!("../../tests/formats/system-no.json"),
        include_str!("../../tests/formats/distribution.json"),
        include_str!("../../tests/formats/frame.json"),
        include_str!("../../tests/formats/entailment.json"),
        include_str!("../../tests/formats/mingle.json"),
        include_str!("../../tests/formats/exhausted.json"),
        include_str!("../../tests/formats/tableau.json"),
        include_str!("../../tests/formats/four-values.txt"),
        include_str!("../../tests/formats/fitch.txt"),
        include_str!("../../tests/formats/no-bars.txt"),
        include_str!("../../tests/formats/worlds.txt"),
        include_str!("../../tests/formats/matrix.txt"),
    ];
    for text in samples.into_iter().flat_map(|sample| damaged(7, sample)) {
        let work = Work::read(&text, <_>::default(), Dialect::default(), &budget());
        let (problem, verdict) = match work.and_then(|work| work.check(<_>::default(), &budget())) {
            Ok(Checked::Theorem(theorem)) => (theorem.problem().clone(), Verdict::Provable),
            Ok(Checked::Refuted(refutation, _)) => {
                (refutation.problem().clone(), Verdict::Unprovable)
            }
            _ => continue,
        };
        assert_eq!(answer(&problem, Effort::Verdict, &budget()).verdict(), verdict, "{text}");
    }
}
