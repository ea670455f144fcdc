//! The drawing of a machine, its counters over time, and the panes beside a proof.
//!
//! The key `2` goes to the Machine tab, which opens on the drawing, and `Right` takes the next step
//! of the run there. A system opens on its drawing too.
//!
//! In a drawing, `━` is a rule that fires now, `─` one that has fired, and `╌` one that has not; in
//! ASCII they are `=`, `-` and `.`. In the *timeline* of a counter, `■` is a unit that stays, `□`
//! one that comes, and `×` one that goes. Each column is a step, `·` is a count of zero, and the
//! current step stands between two `┃`. So `· □ ■□ ■× ×` counts 0, 1, 2, 1, 0.
//!
//! `W` is `(a → a → b) → a → b`, and `S` is
//! `(a → b → c) → (a → b) → a → c`.

use std::path::Path;

use super::{Driver, S, W};
use crate::app::overlay::OutputKind;
use crate::app::{Event, Opening, Settings, dialogs};
use crate::course::SYSTEMS;
use crate::kernel::System;
use crate::output::Format;
use crate::syntax::{Charset, Logic};
use crate::testing::{budget, problem};

const DISTRIBUTION: &str = "p & (q | r) -> (p & q) | (p & r)";

/// Turns from a system's drawing, past its answer and its rules, to the page for firing by hand.
/// There Enter fires the selected rule.
const TO_FIRING_BY_HAND: &str = "Tab Tab Tab";

fn system(text: &str) -> Driver {
    Driver::new(Opening::System("mine".into(), System::read(text).unwrap()), None)
}

/// A theorem in which each hypothesis is used twice as often as the next, so that its proof has
/// 2^40 leaves.
fn doubling() -> String {
    (0..40).map(|n| format!("(p{n} -> p{n} -> p{}) -> ", n + 1)).collect::<String>() + "p0 -> p40"
}

/// The text that an export of the page on screen has in this format.
fn exported(driver: &mut Driver, format: Format) -> String {
    dialogs::exporter(OutputKind::Export(format), &mut driver.app.screens, &mut driver.app.context)
        .unwrap()(&budget())
    .unwrap()
}

/// The rows of a timeline that start with this name, without their blanks and vertical lines.
fn rows(driver: &Driver, name: &str) -> Vec<String> {
    let screen = driver.screen();
    let start = format!("│ {name}  ");
    let rows = screen.lines().filter_map(|line| line.strip_prefix(&start));
    rows.map(|row| row.replace(['┃', '│'], " ").split_whitespace().collect::<Vec<_>>().join(" "))
        .collect()
}

#[test]
fn the_classroom_examples_fit_a_projector_at_every_step() {
    // A pane says "more" on its edge if something is out of sight. The advice on `+` has that word
    // too, and is taken out first.
    let assert_whole = |driver: &mut Driver| {
        let screen =
            driver.shows("BVASS").shows("Counters over time").screen().replace("+ shows more", "");
        assert!(!screen.contains(" more "), "{screen}");
    };
    for sequent in [W, S, DISTRIBUTION] {
        let mut driver = Driver::on(sequent, None);
        // Goes through the whole run on the Machine tab.
        driver.resize(120, 36).keys("2");
        for _ in 0..32 {
            assert_whole(driver.keys("Right"));
        }
    }
    // Fires two rules of the mutex example.
    assert_whole(
        system(SYSTEMS[1].text).resize(120, 36).keys(TO_FIRING_BY_HAND).keys("Enter Enter"),
    );
}

#[test]
fn the_state_the_rule_and_the_way_so_far_show_without_colour() {
    let mut driver = Driver::on(W, None);
    driver.keys("2").shows("━ +(a → a → b) ━▶").shows("╌ +a ╌");
    driver
        // On to the fourth step.
        .keys("Right Right Right")
        .shows("─ +(a → a → b) ─▶")
        .shows("[⟨b⟩]")
        .shows("━ −(a → a → b) ━▶ use a → a → b");
    let settings = Settings { charset: Charset::Ascii, ..Settings::default() };
    let mut driver = Driver::with(Opening::Sequent(problem(W), Vec::new()), None, settings);
    driver
        // The second step of the run.
        .keys("2 Right")
        .shows("- +(a -> a -> b) ->")
        .shows("= +a =")
        .shows(". -b .>")
        .hides("more ->");
}

#[test]
fn splits_and_forks_differ_and_distribution_is_no_rule() {
    Driver::on("a -> a * a & a", None).resize(120, 36).keys("2").shows("split ╌○").shows("fork ╌◆");
    system("root p\nleaf z\np -> q & q\nq -> z + z").shows("fork ━◆").shows("split ╌○");
    // Both proofs distribute, for which the machine has no rule. That is the second step of the
    // first run, and the third of the other.
    Driver::on(DISTRIBUTION, None).keys("2 Right").shows("no rule for distribution");
    Driver::on("(a -> b -> c) & (b -> a | c) -> b -> c", None)
        .keys("2 Right Right")
        .shows("━ no rule ━");
}

#[test]
fn other_states_unfold_on_request() {
    let mut driver = Driver::on("a -> a", None);
    // `+` adds the other rules of this state.
    driver.resize(120, 36).keys("2").hides("use a → a").keys("+").shows("use a → a");
    // Another `+` shows everything, and each `-` takes one back.
    driver.keys("+").shows("all states and rules").keys("- -").hides("use a → a");
}

#[test]
fn an_expansion_turns_into_a_larger_vector_at_the_root() {
    let mut driver = Driver::on(W, None);
    // The Machine tab's second page has the counters twice: in B_F, which copies a on the way, and
    // in B‡, which has to bring that unit from the root.
    assert_eq!(rows(driver.keys("2 Tab"), "a"), ["· □ ■□ ■× ×", "■ ■□ ■■ ■× ×"]);
    // The steps are named above their columns, and the page speaks of B†, the third machine, too.
    driver.shows("add    copy    split").shows("B†").shows("at the leaf, of b,");
    // A click on a step moves the cursor there, on the Proof tab too.
    driver.click("split").shows("step 4 of 8").keys("1").shows("▶ a, a, [a → a → b] ⊩ b");
}

#[test]
fn the_row_of_a_near_miss_never_reaches_zero() {
    assert_eq!(rows(Driver::on("a -> b -> a", None).keys("2"), "b"), ["· □ ■ ■ ✗ never 0"]);
}

#[test]
fn a_logic_with_no_derivations_lacks_the_view() {
    let opening = Opening::Sequent(problem(W).in_logic(Logic::E).unwrap(), Vec::new());
    Driver::new(opening, None).keys("2").shows("E lacks the machine view");
}

#[test]
fn no_formula_breaks_off_in_a_side_pane() {
    let long = "(sunshine -> thunderstorm -> rainbow) -> (sunshine -> thunderstorm) -> sunshine -> rainbow";
    for sequent in [S, long, DISTRIBUTION, &doubling()] {
        let mut driver = Driver::on(sequent, None);
        for _ in 0..16 {
            let screen = driver.screen();
            assert!(screen.contains("┌ BVASS"), "{screen}");
            // These are the five rows of the side panes, in which `…` would mark a cut.
            let panes = screen.lines().skip_while(|line| !line.contains("┌ BVASS")).take(5);
            assert!(!panes.collect::<String>().contains('…'), "{screen}");
            // The next step of the proof.
            driver.keys("Right");
        }
    }
    // A formula that is too long gets a number, which is defined below it. `A` is a letter that the
    // proof has given to a long hypothesis.
    Driver::on(long, None).shows("state ⟨#1⟩").shows("#1 = A → (sunshine");
}

#[test]
fn a_large_machine_shows_a_neighbourhood_with_a_legend() {
    let mut driver = Driver::on(&doubling(), None);
    driver.resize(120, 36).keys("2").shows("the run near this step").shows("A = p0 → p0 → p1");
    // The last step, and then as much of the machine as can be unfolded.
    driver.keys("End").shows("⟨p40⟩").keys("+ +").shows("large: the states near this one");
    // A large system: 2,000 states with five rules each. Its first rule leads from q0 to q1.
    let rules: String = (0..10_000)
        .map(|n| format!("q{} -> q{} : x+{}\n", n / 5, (n * 7 + 1) % 2_000, n + 1))
        .collect();
    let mut driver = system(&format!("counters x\nroot q0\nleaf z\n{rules}"));
    driver
        .shows("large: the states near this one")
        .shows("q0")
        .keys(TO_FIRING_BY_HAND)
        .keys("Enter")
        .shows("q1");
}

#[test]
fn firing_by_hand_moves_the_drawing_and_the_counters() {
    let mutex = SYSTEMS[1].text;
    let mut driver = system(mutex);
    // Fires the first rule on offer, twice.
    driver.keys(TO_FIRING_BY_HAND).shows("━ busy+2 ━▶").keys("Enter Enter").shows("─ busy+2 ─▶");
    // Moves the selection down among the rules on offer.
    driver.shows("busy     □□       ■×    ┃ ■ ┃").keys("Down Down").shows("━ lock-1 ━▶");
}

#[test]
fn every_page_exports_itself() {
    let mut driver = Driver::on(W, None);
    driver.keys("2");
    // Tab turns through the four pages of the Machine tab.
    for text in
        ["use a → a → b", "B‡, the machine with no copying", "then split", "The oracle's facts"]
    {
        assert!(exported(&mut driver, Format::Text).contains(text), "{text}");
        for format in [Format::Svg, Format::Latex, Format::Html] {
            // The other formats only have to succeed.
            exported(&mut driver, format);
        }
        driver.keys("Tab");
    }
    let mut driver = system(SYSTEMS[0].text);
    // The same for the first four pages of a system.
    for text in ["split", "It is coverable", "root start", "Counters over time"] {
        assert!(exported(&mut driver, Format::Text).contains(text), "{text}");
        driver.keys("Tab");
    }
}

#[test]
fn the_picture_in_the_readme_is_real() {
    // The fourth step of the run.
    let picture = exported(Driver::on(W, None).keys("2 Right Right Right"), Format::Svg);
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/picture.svg");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, picture).unwrap();
    } else {
        assert!(
            std::fs::read_to_string(path).unwrap() == picture,
            "docs/picture.svg is out of date"
        );
    }
}

#[test]
fn a_run_is_played_beat_by_beat_until_its_end_or_a_key() {
    let mut driver = Driver::on(W, None);
    // Enter starts to play the run, and takes its first step at once.
    driver.keys("2 Enter").shows("playing").shows("step 2 of");
    // A wake before the next step is due does nothing. The loop then sets the clock to each time
    // that the application asks to be woken at. The last beat finds no step to take.
    driver.send(Event::Wake).shows("step 2 of");
    let mut beats = 0;
    while let Some(alarm) = driver.alarm.take() {
        driver.now = alarm;
        driver.send(Event::Wake);
        beats += 1;
    }
    driver.hides("playing").shows(&format!("step {0} of {0}", beats + 1));
    // Plays again from the start. A second Enter pauses, so the alarm takes no further step.
    driver.keys("Home Enter").shows("playing").keys("Enter").hides("playing");
    driver.now = driver.alarm.unwrap();
    driver.send(Event::Wake).shows("step 2 of");
}
