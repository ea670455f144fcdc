//! Drives the browser's host with no browser: a map stands for its database.
//!
//! Keys are sent by their names in the key table. On a sheet, Enter opens the exercise under the
//! cursor. In the Fitch editor, `>` offers a hypothesis, which Enter accepts, and `<` closes the
//! subproof. So `Enter > Enter <` solves the first exercise of `SHEET`, `p -> p`, and without the
//! `<` it stops one key short. `> q Enter` types the formula `q` as the hypothesis instead, which
//! is a false start. The digits go to the tabs, of which 4 is Prove it.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use super::host::Session;
use super::link::{self, Link};
use super::message::{Changes, File, Input, PageRequest, Start};
use super::storage::file_name;
use crate::app::Tool;
use crate::course::{Answers, Help};
use crate::host::store::pack;
use crate::syntax::{Logic, Negation};

type Records = BTreeMap<String, String>;

const SHEET: &str = "# Week 1\nq1: p -> p\nq2: p -> q -> p\n";

/// A session, with what the page's scripts would keep for it.
struct BrowserTab {
    session: Session,
    records: Records,
    /// The text of each row of the screen.
    rows: BTreeMap<usize, String>,
    requests: Vec<PageRequest>,
    bookmark: Option<String>,
}

impl BrowserTab {
    fn start(start: Start) -> Self {
        static RUNS: AtomicUsize = AtomicUsize::new(0);
        let run = RUNS.fetch_add(1, Ordering::Relaxed).to_string();
        let records = start.records.clone();
        let session = Session::new(Start { columns: 100, rows: 30, run, ..start });
        let mut tab =
            Self { session, records, rows: BTreeMap::new(), requests: Vec::new(), bookmark: None };
        tab.settle();
        tab
    }

    /// Opens the page at a link, with this database.
    fn on(link: &str, records: &Records) -> Self {
        Self::start(Start { link: link.into(), records: records.clone(), ..Start::default() })
    }

    fn on_sheet(text: &str, records: &Records) -> Self {
        Self::on(&link::to_sheet(&File { name: "week1.txt".into(), text: text.into() }), records)
    }

    /// Reloads the page. `mishap` is the message after a trap.
    fn restarted(&self, mishap: Option<&str>) -> Self {
        Self::start(Start {
            records: self.records.clone(),
            bookmark: self.bookmark.clone(),
            is_reload: true,
            mishap: mishap.map(String::from),
            ..Start::default()
        })
    }

    /// Runs all waiting tasks, and takes in the report.
    fn settle(&mut self) -> &mut Self {
        while let Some(task) = self.session.next_task(|| {}) {
            task.run();
            self.session.take(Input::Wake, Duration::ZERO);
        }
        let report = self.session.report();
        for (number, runs) in report.picture.rows {
            self.rows.insert(number, runs.into_iter().map(|run| run.text).collect());
        }
        for (key, value) in report.changes {
            match value {
                Some(value) => self.records.insert(key, value),
                None => self.records.remove(&key),
            };
        }
        self.requests.extend(report.requests);
        self.bookmark = report.bookmark.or(self.bookmark.take());
        self
    }

    fn send(&mut self, input: Input) -> &mut Self {
        self.session.take(input, Duration::ZERO);
        self.settle()
    }

    /// Presses the keys whose names are given, with spaces between them.
    fn keys(&mut self, names: &str) -> &mut Self {
        for name in names.split(' ') {
            self.send(Input::Key(name.into()));
        }
        self
    }

    /// Drops a file on the page.
    fn drop_in(&mut self, name: &str, bytes: impl Into<Vec<u8>>) -> &mut Self {
        self.session.open(name, bytes.into(), Duration::ZERO);
        self.settle()
    }

    /// Takes over the other tab's database, as the page does before each input if that tab has
    /// written last.
    fn follow(&mut self, other: &Self) -> &mut Self {
        let keys = self.records.keys().chain(other.records.keys());
        let changes: Changes =
            keys.map(|key| (key.clone(), other.records.get(key).cloned())).collect();
        self.records = other.records.clone();
        self.send(Input::Changed(changes))
    }

    /// Downloads the answers file, and returns its text.
    fn answers(&mut self) -> String {
        match self.send(Input::Tool(Tool::Answers)).requests.pop() {
            Some(PageRequest::Download(file)) => file.text,
            other => panic!("{other:?} in\n{}", self.screen()),
        }
    }

    fn screen(&self) -> String {
        self.rows.values().map(|row| row.trim_end().to_owned() + "\n").collect()
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Self {
        assert!(self.screen().contains(text), "no {text:?} in\n{}", self.screen());
        self
    }
}

#[test]
fn a_link_is_read_as_programs_and_as_people_write_it() {
    for (fragment, sequent) in [
        ("#sequent=p%20%26%20q%20-%3E%20p&logic=LR", "p & q -> p"),
        ("#logic=lr&sequent=p&q->p", "p&q->p"),
        ("#sequent=p&rain=>p&logic=LR&", "p&rain=>p"),
        ("#sequent=%C2%ACp+100%&logic=LR", "¬p+100%"),
    ] {
        let link = Link::read(fragment);
        assert_eq!((link.sequent.as_deref(), link.options.logic), (Some(sequent), Some(Logic::LR)));
        assert_eq!(link.faults, [""; 0]);
    }
}

#[test]
fn a_link_with_a_fault_says_so_and_stops_at_the_input_line() {
    for (fault, words) in [
        ("logic=S4", "\"S4\" is no logic"),
        ("logik=E", "\"logik\" is no setting"),
        ("timeout=-1", "no number of seconds"),
        ("negation=odd", "not \"odd\""),
        ("theme=pink", "\"pink\" is no theme"),
        ("sheet=%E2%86", "cut short"),
    ] {
        BrowserTab::on(&format!("sequent=a-%3Ea&{fault}"), &Records::new())
            .shows(words)
            .shows("› a->a");
    }
}

#[test]
fn a_copied_link_leads_to_the_same_sequent_or_sheet() {
    // `k` copies a link to what is on the screen.
    let mut tab =
        BrowserTab::on("sequent=~~a-%3Ea%26a&logic=LR&negation=intuitionistic", &Records::new());
    let Some(PageRequest::CopyLink(copied)) = tab.shows("unprovable").keys("k").requests.pop()
    else {
        panic!()
    };
    let link = Link::read(&copied);
    assert_eq!(link.sequent.as_deref(), Some("~~a -> a & a"));
    assert_eq!(
        (link.options.logic, link.options.negation),
        (Some(Logic::LR), Some(Negation::Intuitionistic))
    );

    let text = "# 100% \"é\" &name=x </script>\nq1: p & q -> p";
    let Some(PageRequest::CopyLink(copied)) =
        BrowserTab::on_sheet(text, &Records::new()).keys("Enter k").requests.pop()
    else {
        panic!()
    };
    assert_eq!(
        Link::read(&copied).sheet,
        Some(File { name: "week1.txt".into(), text: text.into() })
    );
}

#[test]
fn a_links_logic_stays_with_its_sheet() {
    BrowserTab::on("sheet=a-%3Ea&logic=E", &Records::new())
        .shows("in E")
        .restarted(None)
        .shows("in E");
}

#[test]
fn a_reload_comes_back_to_the_same_screen() {
    let sheet = link::to_sheet(&File { name: "week1.txt".into(), text: SHEET.into() });
    for (link, keys) in [
        // A formula that is half typed.
        ("", "a - >"),
        // A passage of a lesson.
        ("", "Tab Down Enter Down"),
        // A lesson's exercise, with a hypothesis assumed.
        ("", "Tab End Up Up Up Enter Down Enter > Enter"),
        // The tabs Why, Machine and Prove it.
        ("sequent=a-%3Ea&logic=E", "3"),
        ("sequent=a-%3Eb-%3Ea", "2"),
        ("sequent=a-%3Ea", "4 > Enter"),
        // The sheet's second exercise, with a hypothesis assumed.
        (&sheet, "Down Enter > Enter"),
    ] {
        let mut tab = BrowserTab::on(link, &Records::new());
        assert_eq!(tab.keys(keys).restarted(None).screen(), tab.screen(), "{keys}");
    }
}

#[test]
fn after_a_trap_the_work_is_back_and_a_sequent_waits_in_the_input_line() {
    BrowserTab::on("sequent=a-%3Ea", &Records::new())
        .restarted(Some("Oh dear."))
        .shows("Oh dear.")
        .shows("› a -> a");
    let mut tab = BrowserTab::on_sheet(SHEET, &Records::new());
    tab.keys("Enter > Enter")
        .restarted(Some("Oh dear."))
        .shows("Oh dear.")
        .keys("<")
        .shows("✓ proved");
}

#[test]
fn a_link_does_not_get_round_a_sheet_that_gives_no_verdicts() {
    let sheet = File { name: "exam.txt".into(), text: "#! hints off\nq1: p -> p".into() };
    BrowserTab::start(Start {
        sheet: Some(sheet),
        link: "sequent=p-%3Ep".into(),
        ..Start::default()
    })
    .shows("gives no hints, verdicts or proofs");
}

#[test]
fn a_corrected_sheet_keeps_its_answers_and_another_of_that_name_has_its_own() {
    let mut tab = BrowserTab::on_sheet(SHEET, &Records::new());
    tab.keys("Enter > Enter <");
    BrowserTab::on_sheet(&SHEET.replace("q -> p", "p -> p"), &tab.records).shows("1 of 2 solved");
    let mut other = BrowserTab::on_sheet("q1: r -> r", &tab.records);
    other.shows("week1-2.txt").shows("0 of 1 solved");
    BrowserTab::on("", &other.records)
        .send(Input::Tool(Tool::KeptWork))
        // Open the last but one in the list of kept work, which is the first sheet.
        .keys("End Up Enter")
        .shows("1 of 2 solved");
}

#[test]
fn two_tabs_lose_none_of_each_others_answers() {
    let mut one = BrowserTab::on_sheet(SHEET, &Records::new());
    let mut other = BrowserTab::on_sheet(SHEET, &one.records);
    other.keys("Enter");
    one.keys("Enter > Enter <");
    // The other tab's move in q1 comes too late. It goes back to the sheet, and begins q2.
    other.follow(&one).keys("> q Enter").shows("in another tab").keys("Esc Esc Down Enter > Enter");
    let answers = one.follow(&other).answers();
    assert!(answers.starts_with("== q1\n1  | p") && answers.contains("== q2"), "{answers}");
    one.keys("Esc").shows("1 of 2 solved");
}

#[test]
fn a_reload_does_not_undo_a_correction() {
    let mut tab = BrowserTab::on_sheet(SHEET, &Records::new());
    tab.drop_in("week1.txt", SHEET.replace("q -> p", "r -> p"));
    BrowserTab::on_sheet(SHEET, &tab.records).shows("r → p");
    let unnamed = link::to_sheet(&File { name: "week1".into(), text: SHEET.into() });
    let mut tab = BrowserTab::on(&unnamed, &Records::new());
    tab.drop_in("week1.txt", SHEET.replace("q -> p", "r -> p"));
    BrowserTab::on(&unnamed, &tab.records).shows("r → p");
}

#[test]
fn no_answers_file_replaces_finished_work() {
    let mut tab = BrowserTab::on_sheet(SHEET, &Records::new());
    let own = tab.keys("Enter > Enter <").answers();
    tab.drop_in("week2.answers.txt", "== q1\n#! revealed\n1 | r hyp").shows("open its sheet first");
    assert_eq!(
        // `Down Enter` chooses to take the file's answers as one's own.
        tab.drop_in("mine.txt", "== q1\n1 | r hyp").keys("Down Enter").answers().trim(),
        own.trim()
    );
}

#[test]
fn a_lesson_asks_before_it_gives_away_an_exercise_of_the_sheet() {
    BrowserTab::on_sheet(SHEET, &Records::new())
        // Leave the sheet, open the first lesson, and go down to its example `p -> q -> p`.
        .keys("Backspace Home Enter Down Down Down Down Down Enter")
        .shows("This is exercise q2");
}

#[test]
fn a_page_is_not_saved_with_a_bad_line_unremarked() {
    BrowserTab::on_sheet("q1: p -> p\nq2: p ->", &Records::new())
        // `P` saves a copy of the page with the sheet.
        .keys("P")
        .shows("1 line of it cannot be read");
}

#[test]
fn a_tab_keeps_its_safety_copy_whatever_another_does_with_it() {
    let mut one = BrowserTab::on("sequent=a-%3Ea", &Records::new());
    one.keys("4 > Enter");
    let mut other = BrowserTab::on("", &one.records);
    other.send(Input::Tool(Tool::KeptWork)).keys("Delete");
    assert!(other.records.keys().all(|key| !key.starts_with("unsaved/")));
    one.follow(&other).restarted(None).keys("<").shows("✓ proved");
}

#[test]
fn a_download_does_not_end_the_safety_copy() {
    let mut tab = BrowserTab::on("sequent=a-%3Ea", &Records::new());
    // Begin a proof, and save it under the name that is offered.
    tab.keys("4 > Enter s Enter").shows("Downloaded as proof.txt");
    let Some(PageRequest::Download(file)) = tab.requests.pop() else { panic!() };
    tab.restarted(None).keys("<").shows("✓ proved");
    BrowserTab::on("", &Records::new())
        .drop_in(&file.name, file.text)
        .restarted(None)
        .keys("<")
        .shows("✓ proved");
}

#[test]
fn answers_go_to_another_browser_with_their_record_of_help() {
    // `h y` asks for a hint, and agrees to have that recorded.
    let answers =
        BrowserTab::on_sheet(SHEET, &Records::new()).keys("Enter h y > Enter <").answers();
    BrowserTab::on("", &Records::new())
        .drop_in("week1.answers.txt", answers.clone())
        .shows("open its sheet first");
    // The other browser has a false start for q1. `Down Enter` says that the file is the user's
    // own.
    let mut tab = BrowserTab::on_sheet(SHEET, &Records::new());
    tab.keys("Enter > q Enter")
        .drop_in("week1.answers (1).txt", answers.clone())
        .keys("Down Enter")
        .shows("1 answer")
        .shows("1 of 2");
    let merged = tab.answers();
    assert!(Help::of(Answers::read(&merged).unwrap().get("q1", &[]).unwrap()).hinted);
    // The false start has made way, and is kept as a comment.
    assert!(merged.lines().any(|line| line.starts_with("# 1") && line.contains('q')), "{merged}");
    // The same file again adds nothing: the answer and the false start have one hypothesis each.
    let merged_again = tab.drop_in("week1.answers.txt", answers).keys("Down Enter").answers();
    assert_eq!(merged_again.matches("hyp").count(), 2);
}

#[test]
fn each_kind_of_file_opens_or_says_why_not() {
    let utf16: Vec<u8> = "\u{FEFF}é: p → p\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let mut tab = BrowserTab::on("", &Records::new());
    tab.drop_in("week.txt", utf16).shows("é: p → p");
    tab.drop_in("net.bvass", include_str!("../../../tests/formats/system.bvass")).shows("6 System");
    tab.drop_in("proof.json", include_str!("../../../tests/formats/proof.json"))
        .shows("✓ provable");
    tab.drop_in("mine.toml", include_str!("../../../tests/formats/theme.toml"))
        .shows("Theme: mine.toml");
    tab.drop_in("bad.toml", "[tones").shows("bad.toml: line 1 of the theme");
    tab.drop_in("week.pdf", "%PDF-1.7\n")
        .shows("week.pdf: it is no sheet: it seems to be a PDF file");
}

#[test]
fn a_students_file_is_looked_at_and_nothing_of_it_is_kept() {
    let mut tab = BrowserTab::on_sheet(SHEET, &Records::new());
    let before = tab.records.clone();
    tab.drop_in("lee_11_501_week1.answers.txt", "== Q1\n1 | p hyp\n2 p -> q ->I 1-1").keys("Enter");
    // The keys that would delete a line, assume and give a hint do nothing here.
    tab.shows("read only").shows("✗ line 2").keys("Enter d > h Esc").shows("0 of 2 solved");
    assert_eq!(tab.records, before);
}

#[test]
fn a_zip_on_an_open_sheet_is_graded_and_goes_out_with_feedback() {
    let answers = String::from("== q1\n1 | p hyp\n2 p -> p ->I 1-1");
    let zip =
        pack(&[("class/ann.txt".into(), answers), ("class/bo.pdf".into(), "%PDF-1.4".into())])
            .unwrap();
    BrowserTab::on("", &Records::new())
        .drop_in("in.zip", zip.clone())
        .shows("open its sheet first");
    let mut tab = BrowserTab::on_sheet(SHEET, &Records::new());
    tab.drop_in("in.zip", zip).shows("2 students").shows("it is a PDF file");
    // `-` and `+` change which level of folders is taken for the students' names. Enter opens a
    // student, and Right goes to the next.
    tab.keys("-")
        .shows("1 student.")
        .keys("+ Enter")
        .shows("1 of 2 correct")
        .keys("Right")
        .shows("0 of 2 correct");
    // `B` downloads the gradebook.
    let Some(PageRequest::DownloadBytes(name, bytes)) = tab.keys("B").requests.pop() else {
        panic!()
    };
    let mut archive = zip::ZipArchive::new(std::io::Cursor::new(bytes)).unwrap();
    let table = std::io::read_to_string(archive.by_name("gradebook.tsv").unwrap()).unwrap();
    assert!(
        name == "week1.graded.zip" && table.contains("\nann\tcorrect\tmissing\t1\t\n"),
        "{table}"
    );
    assert!(archive.by_name("feedback/bo.feedback.txt").is_ok());
}

#[test]
fn nothing_quits() {
    BrowserTab::on("", &Records::new()).keys("Esc Esc").shows("Type a formula");
    assert!(!BrowserTab::on("sequent=a-%3Ea", &Records::new()).keys("q").screen().contains("quit"));
}

#[test]
fn a_name_leads_into_no_folder() {
    for (typed, name) in [
        ("../../a.txt", "a.txt"),
        ("C:\\b\\c?.tex", "c_.tex"),
        ("..", "untitled"),
        ("a/", "untitled"),
    ] {
        assert_eq!(file_name(typed).to_str(), Some(name));
    }
}

#[test]
fn what_a_released_page_has_kept_opens_whole() {
    let records: Records =
        serde_json::from_str(include_str!("../../../tests/formats/browser/records.json")).unwrap();
    let mut tab = BrowserTab::on("", &records);
    // The kept theme is in force, with its colour for the page's background.
    assert!(
        serde_json::to_string(&tab.session.report()).unwrap().contains("\"paper\":\"#fffff0\"")
    );
    // Up recalls the last input, and `O` lists the work that is kept.
    tab.keys("Up").shows("› kept -> kept").keys("Enter 4").shows("[FR→]");
    // The list has only what is not open, so its first entry is the sheet and then the scratch
    // work.
    tab.keys("O Enter").shows("1 of 2 solved");
    tab.keys("O Enter").shows("scratch → scratch").keys("<").shows("✓ proved");
}

#[test]
fn fuzzed_links_open_or_name_their_fault() {
    let sample = "sequent=p%26q-%3Ep%E2%88%A8r&logic=B%2Bsuffixing&timeout=2&theme=dark&name=w.txt&sheet=1.%20p-%3Ep%0A2.%20~p";
    for (round, text) in crate::testing::fuzz::damaged(12, sample).enumerate() {
        let faults = Link::read(&text).faults;
        assert!(faults.iter().all(|fault| !fault.contains(char::is_control)), "{faults:?}");
        if round % 30 == 0 {
            assert!(
                faults.is_empty()
                    || BrowserTab::on(&text, &Records::new()).screen().contains("fault"),
                "{text}"
            );
            BrowserTab::on(&text, &Records::new()).keys("Enter");
        }
    }
}
