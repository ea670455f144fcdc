//! The screen on a real pseudo-terminal.
#![cfg(feature = "cli")]
#![cfg(unix)]

mod support;

use std::process::Command;

use support::terminal::Terminal;

/// The right arrow twice, which in the proof of contraction leads to the step that copies.
const TWO_STEPS_ON: &str = "\u{1b}[C\u{1b}[C";
const CONTROL_C: &str = "\u{3}";

/// Sends a signal to the job in the foreground.
fn signal(terminal: &Terminal, name: &str) {
    let command = format!("kill -{name} {}", terminal.master.process_group_leader().unwrap());
    assert!(Command::new("sh").args(["-c", &command]).status().unwrap().success());
}

fn assert_restored(terminal: &Terminal) {
    let screen = terminal.emulator.screen();
    assert!(!screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste());
    assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
}

#[test]
fn the_second_line_of_an_unmarked_paste_is_not_run_as_keys() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::start(home.path(), &[]);
    terminal.wait_for("How to type");
    terminal.send("p -> p\rq -> q\r");
    terminal.wait_for("p -> p q -> q");
}

#[test]
fn a_pasted_formula_is_proved_and_the_terminal_is_given_back() {
    let home = tempfile::tempdir().unwrap();
    for ending in ["q", CONTROL_C, "TERM", "HUP"] {
        let mut terminal = Terminal::start(home.path(), &[]);
        terminal.wait_for("How to type");
        assert!(terminal.emulator.screen().alternate_screen());
        // A terminal puts these two marks around a paste.
        terminal.send("\u{1b}[200~(a → a → b) → a → b\u{1b}[201~\r");
        terminal.wait_for("step 1 of 11");
        terminal.send(TWO_STEPS_ON);
        terminal.wait_for("so it is copied");
        if ["TERM", "HUP"].contains(&ending) {
            signal(&terminal, ending)
        } else {
            terminal.send(ending)
        }
        let status = terminal.finish();
        match ending {
            "TERM" => assert!(status.signal().unwrap().starts_with("Terminated")),
            "HUP" => assert!(status.signal().unwrap().starts_with("Hangup")),
            _ => assert!(status.success()),
        }
        assert_restored(&terminal);
    }
}

#[test]
fn unsaved_work_outlives_a_kill_and_two_copies_keep_theirs_apart() {
    let home = tempfile::tempdir().unwrap();
    let at_work = |sequent| {
        let mut terminal = Terminal::start(home.path(), &[sequent]);
        terminal.wait_for("✓ provable");
        assert!(!terminal.emulator.screen().contents().contains("unsaved"));
        // Goes to the Prove it tab, and assumes the formula that is suggested.
        terminal.send("4>\r");
        terminal.wait_for("line 1 of 2");
        terminal
    };
    for mut terminal in [at_work("rain -> rain"), at_work("snow -> snow")] {
        signal(&terminal, "KILL");
        terminal.finish();
    }
    let mut terminal = Terminal::start(home.path(), &[]);
    terminal.wait_for("recover  rain → rain");
    terminal.wait_for("recover  snow → snow");
    // Enter recovers the first of the two.
    terminal.send("\r");
    terminal.wait_for("line 1 of 2");
}

#[test]
fn the_chosen_theme_is_remembered() {
    let home = tempfile::tempdir().unwrap();
    let mut first = Terminal::start(home.path(), &["a -> a"]);
    first.wait_for("✓ provable");
    // Goes two themes on, to the light one, and quits.
    first.send("ttq");
    first.finish();
    let mut second = Terminal::start(home.path(), &["a -> a"]);
    second.wait_for("✓ provable");
    assert_eq!(
        second.emulator.screen().cell(0, 0).unwrap().bgcolor(),
        vt100::Color::Rgb(0xfb, 0xfa, 0xf6)
    );
}

#[test]
fn a_stopped_job_takes_the_terminal_again_in_the_foreground() {
    let home = tempfile::tempdir().unwrap();
    for (stop, resume) in [("TSTP", "fg\n"), ("TSTP", "bg; fg\n"), ("STOP", "stty sane; fg\n")] {
        let mut terminal = Terminal::shell(home.path());
        let modes = terminal.master.get_termios();
        terminal.send("\"$GERMANE\" '(a -> a -> b) -> a -> b'\n");
        terminal.wait_for("step 1 of 11");
        signal(&terminal, stop);
        terminal.wait_for("Stopped");
        if stop == "TSTP" {
            assert_restored(&terminal);
        }
        terminal.emulator.process(b"\x1b[2J");
        terminal.send(resume);
        terminal.wait_for("step 1 of 11");
        assert!(terminal.emulator.screen().alternate_screen());
        assert_ne!(terminal.master.get_termios(), modes);
        // With no line end, these keys arrive only in raw mode.
        terminal.send(TWO_STEPS_ON);
        terminal.wait_for("so it is copied");
        terminal.send("q");
        terminal.wait_for("ready>");
    }
}

#[test]
fn a_long_paste_without_brackets_needs_no_further_key() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::start(home.path(), &[]);
    terminal.wait_for("How to type");
    terminal.send(&format!("a ->{}a\r", " ".repeat(2_500)));
    terminal.wait_for("step 1 of");
}

#[test]
fn keys_are_read_when_the_sequent_came_through_a_pipe() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::shell(home.path());
    terminal.send("echo '(a -> a -> b) -> a -> b' | \"$GERMANE\" -\n");
    terminal.wait_for("step 1 of 11");
    terminal.send(TWO_STEPS_ON);
    terminal.wait_for("so it is copied");
}
