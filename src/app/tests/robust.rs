//! Presses random keys in windows of any size, and checks what has to hold whatever is pressed.

use std::time::Duration;

use fastrand::Rng;

use super::{Driver, S, W};
use crate::app::action::{Action, Tab};
use crate::app::keys::{KeyScope, active};
use crate::app::overlay::{Overlay, PromptPurpose};
use crate::app::work_version::WorkVersion;
use crate::app::{Event, Opening, Settings};
use crate::course::{SYSTEMS, Work};
use crate::kernel::System;
use crate::prover::decide::{Effort, Verdict, answer};
use crate::support::budget::Limits;
use crate::syntax::Charset;
use crate::testing::{budget, problem};

/// Eight sequents, the example systems, and the input line.
fn openings() -> impl Iterator<Item = Opening> {
    let sequents = [
        W,
        S,
        "a -> b -> a",
        "!(a -> t) * ~~b |- a -> b * t",
        "a * !b -> ~a -> c",
        "a |- a",
        "p & (q | ~r) -> p | q",
        "p & ~p -> q",
    ];
    let systems = SYSTEMS
        .iter()
        .map(|example| Opening::System(example.name.into(), System::read(example.text).unwrap()));
    sequents
        .into_iter()
        .map(|text| Opening::Sequent(problem(text), Vec::new()))
        .chain(systems)
        .chain([Opening::Welcome])
}

/// Sends mostly a key that means something on this screen, and now and then a click or a turn of
/// the wheel.
fn send_random_input(driver: &mut Driver, random: &mut Rng) {
    let bound = active(&driver.app.scopes()).into_iter().flat_map(|binding| binding.keys);
    let mut names = Vec::new();
    for &(name, action) in bound {
        // The keys that get somewhere are listed several times, so that some proofs get finished.
        let makes_progress = matches!(
            action,
            Action::Enter | Action::Down | Action::Force | Action::Hint | Action::TurnPage(1)
        );
        let weight = if makes_progress { 8 } else { 1 };
        names.extend(vec![if name == " " { "Space" } else { name }; weight]);
    }
    let size = driver.cells.area;
    let column = random.u16(..=size.width);
    let row = random.u16(..=size.height);
    let is_picking = driver.app.scopes().contains(&KeyScope::Picking);
    match (&driver.app.context.overlay, random.usize(..12)) {
        // Esc cancels the prompt, since nothing is to be written to disk.
        (Some(Overlay::Prompt { purpose: PromptPurpose::Write(_), .. }), _) => driver.keys("Esc"),
        (Some(Overlay::Prompt { .. }), 0..4) => driver.type_in("a"),
        // In a Fitch proof, digits pick lines and these letters pick rules.
        (None, 2..9) if is_picking => {
            driver.keys(&char::from(*random.choice(b"1234eiasocrxn").unwrap()).to_string())
        }
        (_, 0) => driver.send(Event::Click { column, row }),
        (_, 1) => driver.send(Event::Scroll { columns: 0, rows: [-1, 1][random.usize(..2)] }),
        _ => driver.keys(names[random.usize(..names.len())]),
    };
}

#[test]
fn no_keys_and_no_size_cause_a_panic_and_ascii_stays_ascii() {
    let mut random = Rng::with_seed(1);
    for opening in openings() {
        // Whether a search ends in time is all the same here.
        let limits = Limits { time: Duration::from_millis(200), ..Limits::default() };
        let mut driver = Driver::with(
            opening,
            None,
            Settings { limits, charset: Charset::Ascii, ..Settings::default() },
        );
        for _ in 0..500 {
            send_random_input(&mut driver, &mut random);
            if random.usize(..6) == 0 {
                // The smallest window that is drawn has 40 columns and 14 rows.
                let columns = [0, 1, 39, 40, 41, 57, 80, 130, 200];
                let rows = [0, 1, 13, 14, 15, 24, 24, 60];
                driver.resize(
                    columns[random.usize(..columns.len())],
                    rows[random.usize(..rows.len())],
                );
            }
            assert!(driver.screen().is_ascii(), "{}", driver.screen());
        }
    }
}

#[test]
fn no_keys_finish_a_proof_that_the_checker_rejects() {
    let mut random = Rng::with_seed(2);
    let mut finished = 0;
    // The first eight are the sequents.
    for opening in openings().take(8) {
        let mut driver = Driver::new(opening, None);
        for _ in 0..500 {
            if driver.app.context.overlay.is_none() && driver.app.screens.tab != Tab::Practice {
                // Back to the work by hand.
                driver.keys("4");
            }
            send_random_input(&mut driver, &mut random);
            if let Some((version, true)) =
                driver.app.screens.practice.as_ref().and_then(|practice| practice.work_to_keep())
            {
                let text = version.file(&budget()).unwrap();
                let work = Work::read(&text, <_>::default(), <_>::default(), &budget()).unwrap();
                work.check(<_>::default(), &budget()).unwrap();
                let verdict = answer(version.problem(), Effort::Verdict, &budget()).verdict();
                assert_eq!(
                    verdict == Verdict::Unprovable,
                    matches!(version, WorkVersion::Model(_)),
                    "{text}"
                );
                finished += 1;
            }
        }
    }
    assert!(finished > 20, "{finished}");
}
