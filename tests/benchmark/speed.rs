//! `cargo bench`: the oracle beside Kripke's procedure on generated problems, and the screen's
//! latency. `cargo bench -- nets terms` runs only the parts named.

mod families;
#[path = "../support/mod.rs"]
mod support;
mod tautologies;

use std::time::{Duration, Instant};

use germane::{Logic, Options, Verdict};
use support::census::census;
use support::command::germane;
use support::formula::Formula;
use support::random::random_theorem;
use support::terminal::Terminal;

const LIMIT: Duration = Duration::from_secs(1);

fn main() {
    // Launches come first: once Kripke's memo has grown the heap, forking costs more than the
    // program does.
    let parts: [(&str, fn()); 10] = [
        ("screen", screen),
        ("class", class),
        ("nets", nets),
        ("stopping", stopping),
        ("census", censuses),
        ("tautologies", classical),
        ("logics", below_r),
        ("families", scalable),
        ("terms", random_terms),
        ("near", near_theorems),
    ];
    let asked: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let all = move || {
        for (name, part) in parts {
            if asked.is_empty() || asked.iter().any(|word| word == name) {
                part();
            }
        }
    };
    println!("Milliseconds, or - for no answer in a second.");
    // Kripke's procedure and the test-side formulas recurse.
    std::thread::Builder::new().stack_size(1 << 30).spawn(all).unwrap().join().unwrap();
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, Duration) {
    let start = Instant::now();
    (work(), start.elapsed())
}

fn shown(time: Option<Duration>) -> String {
    time.map_or("-".into(), |time| format!("{:.2}", time.as_secs_f64() * 1e3))
}

fn options(logic: Logic, timeout: Duration) -> Options {
    let mut options = Options::default();
    options.logic = logic;
    options.timeout = timeout;
    options
}

/// The times of the oracle, checking included, and of Kripke's procedure, where they finish.
fn race(text: &str, provable: bool) -> [Option<Duration>; 2] {
    let (verdict, ours) = timed(|| germane::decide(text, &options(Logic::LR, LIMIT)).unwrap());
    let formula = Formula::read(text);
    let start = Instant::now();
    let (answer, theirs) =
        timed(|| support::kripke::provable(&formula, false, || start.elapsed() > LIMIT));
    let decided = (verdict != Verdict::Unknown).then_some(verdict == Verdict::Provable);
    assert!(
        [decided, answer].into_iter().flatten().all(|answer| answer == provable),
        "wrong answer on {text}"
    );
    [decided.map(|_| ours), answer.map(|_| theirs)]
}

/// 300 answers files, with the program's own Fitch proof or countermodel for each of 10 exercises.
fn class() {
    let folder = tempfile::tempdir().unwrap();
    let sheet = germane(&["exercises", "--size", "6", "--count", "10", "--seed", "class"], "").out;
    let mut answers = String::new();
    for (label, formula) in sheet.lines().filter_map(|line| line.split_once(": ")) {
        let proof = germane(&["prove", formula, "--as", "fitch"], "");
        let answer = if proof.code == 0 {
            proof.out
        } else {
            germane(&["prove", formula, "--format", "json"], "").out
        };
        answers += &format!("== {label}\n{answer}");
    }
    let path = folder.path().join("class.zip");
    let mut zip = zip::ZipWriter::new(std::fs::File::create(&path).unwrap());
    for id in 0..300 {
        let name = format!("Student {id}_{id}_assignsubmission_file_/week.answers.txt");
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        std::io::Write::write_all(&mut zip, answers.as_bytes()).unwrap();
    }
    zip.finish().unwrap();
    let grade = |more: &[&str]| {
        germane(&[&["grade", "-", path.to_str().unwrap(), "--notes"], more].concat(), &sheet)
    };
    let (ran, time) = timed(|| grade(&[]));
    let (_, with_feedback) =
        timed(|| grade(&["--feedback", folder.path().join("out").to_str().unwrap()]));
    println!(
        "\ngrading a zip of 300 students with 10 answers: {}, with feedback {}, {} correct",
        shown(Some(time)),
        shown(Some(with_feedback)),
        ran.out.matches(" correct").count()
    );
}

fn scalable() {
    type Family = fn(usize, bool) -> String;
    let all: [(&str, Family, [usize; 3]); 10] = [
        ("chain", families::chain, [5, 100, 1000]),
        ("exchange", families::exchange, [5, 100, 1000]),
        ("loops", families::loops, [2, 50, 500]),
        ("doubling", families::doubling, [2, 6, 10]),
        ("tower", families::tower, [2, 50, 250]),
        ("pigeons", families::pigeons, [3, 8, 12]),
        ("conjuncts", families::conjuncts, [5, 100, 1000]),
        ("diamonds", families::diamonds, [1, 8, 50]),
        ("cases", families::cases, [2, 6, 10]),
        ("crowding", families::crowding, [2, 3, 4]),
    ];
    println!(
        "\n{:<14}{:>10}{:>10}{:>10}{:>10}{:>12}",
        "family", "oracle", "Kripke", "flawed", "Kripke", "proof KiB"
    );
    for (name, family, sizes) in all {
        for size in sizes {
            let times =
                [race(&family(size, false), true), race(&family(size, true), false)].concat();
            let proved =
                germane::prove(&family(size, false), &options(Logic::LR, 10 * LIMIT)).unwrap();
            let evidence = proved.json().unwrap().len() >> 10;
            let times: String =
                times.into_iter().map(|time| format!("{:>10}", shown(time))).collect();
            println!("{:<14}{times}{evidence:>12}", format!("{name} {size}"));
        }
    }
}

fn random_terms() {
    println!("\n{:<22}{:>10}{:>10}{:>10}", "types of 10 terms", "oracle", "median", "Kripke");
    let mut random = fastrand::Rng::with_seed(2);
    for applications in [6, 12, 25, 50, 100, 200, 840] {
        let texts: Vec<_> = (0..10)
            .map(|round| random_theorem(&mut random, applications, 3 + applications * round / 12))
            .collect();
        let mut times: Vec<_> = texts.iter().map(|text| race(text, true)).collect();
        times.sort_by_key(|[ours, _]| ours.unwrap_or(Duration::MAX));
        let decided = |who: usize| times.iter().filter(|times| times[who].is_some()).count();
        let arrows = texts.iter().map(|text| text.matches("->").count()).sum::<usize>() / 10;
        println!(
            "{:<22}{:>10}{:>10}{:>10}",
            format!("about {arrows} arrows"),
            decided(0),
            shown(times[5][0]),
            decided(1)
        );
    }
}

/// A theorem with three more of its own atoms assumed. Most are no theorems, and the kernel checks
/// either verdict.
fn near_theorems() {
    println!("\n{:<22}{:>10}{:>10}{:>10}", "20 near-theorems", "decided", "refuted", "median");
    let mut random = fastrand::Rng::with_seed(3);
    for applications in [25, 50, 100, 200] {
        let mut outcomes = Vec::new();
        let mut arrows = 0;
        for round in 0..20 {
            let theorem =
                random_theorem(&mut random, applications, 3 + applications * (round + 4) / 30);
            let atoms: Vec<_> = theorem
                .split(|sign: char| !sign.is_alphanumeric())
                .filter(|word| !word.is_empty())
                .collect();
            let idle = [(); 3].map(|()| atoms[random.usize(..atoms.len())]);
            let text = format!("{} -> {theorem}", idle.join(" -> "));
            arrows += text.matches("->").count();
            outcomes.push(timed(|| germane::decide(&text, &options(Logic::R, LIMIT)).unwrap()));
        }
        outcomes.sort_by_key(|&(_, time)| time);
        let count = |wanted| outcomes.iter().filter(|&&(verdict, _)| verdict == wanted).count();
        let name = format!("about {} arrows", arrows / 20);
        let decided = 20 - count(Verdict::Unknown);
        println!(
            "{name:<22}{decided:>10}{:>10}{:>10}",
            count(Verdict::Unprovable),
            shown(Some(outcomes[10].1))
        );
    }
}

fn below_r() {
    use Logic::{B, DJ, DK, DW, E, EW, R, RW, T, TW};
    let decide = |text: &str, logic| germane::decide(text, &options(logic, LIMIT)).unwrap();
    let is_theorem = |text: &str| decide(text, R) == Verdict::Provable;
    let sample = tautologies::sample_of(2_000, 10, &["->", "->", "&", "|", "~"], is_theorem);
    println!("\n{:<22}{:>10}{:>10}{:>10}", "2,000 theorems of R", "provable", "unknown", "time");
    for logic in [B, DW, DJ, DK, TW, EW, RW, T, E] {
        let (verdicts, time) =
            timed(|| sample.iter().map(|text| decide(text, logic)).collect::<Vec<_>>());
        let count = |wanted| verdicts.iter().filter(|&&verdict| verdict == wanted).count();
        println!(
            "{logic:<22}{:>10}{:>10}{:>10}",
            count(Verdict::Provable),
            count(Verdict::Unknown),
            shown(Some(time))
        );
    }
}

fn classical() {
    let sample = tautologies::sample(20_000);
    let options = options(Logic::R, LIMIT);
    let verdicts =
        || sample.iter().map(|text| germane::decide(text, &options).unwrap()).collect::<Vec<_>>();
    let (verdicts, time) = timed(verdicts);
    let count = |wanted| verdicts.iter().filter(|&&verdict| verdict == wanted).count();
    println!("\n{:<22}{:>10}{:>10}{:>10}", "tautologies in R", "provable", "unknown", "time");
    let provable = count(Verdict::Provable);
    let unknown = count(Verdict::Unknown);
    println!("{:<22}{provable:>10}{unknown:>10}{:>10}", sample.len(), shown(Some(time)));
    for (text, _) in
        sample.iter().zip(&verdicts).filter(|&(_, &verdict)| verdict == Verdict::Unknown)
    {
        println!("  unknown: {text}");
    }
}

/// How long after its timeout the process ends, on input near the size limit.
fn stopping() {
    let idle = (0..90_000).map(|n| format!("p{n} -> ")).collect::<String>() + "p0";
    let fusions = format!("a -> a{}", " * a".repeat(90_000));
    let prove = &["prove", "-", "--format", "json"][..];
    let cover = &["bvass", "cover", "-"][..];
    println!("\n{:<22}{:>10}{:>10}", "late after", "0.5 s", "2 s");
    for (name, command, input) in [
        ("chain 45,000", prove, families::chain(45_000, false)),
        ("90,000 idle atoms", prove, idle),
        ("90,000 fusions", prove, fusions),
        ("ring 100,000", cover, families::ring(100_000, true)),
    ] {
        let late = [0.5, 2.0].map(|seconds: f64| {
            let (_, time) = timed(|| {
                germane(&[command, &["--timeout", &seconds.to_string()]].concat(), &input)
            });
            shown(Some(time.saturating_sub(Duration::from_secs_f64(seconds))))
        });
        println!("{name:<22}{:>10}{:>10}", late[0], late[1]);
    }
}

fn censuses() {
    println!("\n{:<22}{:>10}{:>10}{:>10}", "census", "formulas", "theorems", "time");
    for (arrows, flags) in [(6, &["--explain"][..]), (7, &[])] {
        let sheet = census(arrows);
        let arguments = [&["batch", "-", "--format", "tsv"], flags].concat();
        let (ran, time) = timed(|| germane(&arguments, &sheet));
        assert_eq!(ran.code, 0, "{}", ran.err);
        println!(
            "{:<22}{:>10}{:>10}{:>10}",
            format!("{arrows} arrows {}", flags.concat()),
            sheet.lines().count(),
            ran.out.matches("\tprovable").count(),
            shown(Some(time))
        );
    }
}

fn nets() {
    println!("\n{:<14}{:>10}{:>10}", "net, in 10 s", "safe", "unsafe");
    for stations in [10, 100, 1000, 10_000, 100_000] {
        let times = [false, true].map(|flawed| {
            let (ran, time) = timed(|| {
                germane(
                    &["bvass", "cover", "-", "--timeout", "10"],
                    families::ring(stations, flawed),
                )
            });
            assert!(ran.code == 3 || ran.code == i32::from(!flawed));
            shown((ran.code != 3).then_some(time))
        });
        println!("{:<14}{:>10}{:>10}", format!("ring {stations}"), times[0], times[1]);
    }
}

/// Times are from the key or the launch to the finished screen, through a pseudo-terminal.
fn screen() {
    let home = tempfile::tempdir().unwrap();
    let report = |name: &str, mut times: Vec<Duration>| {
        times.sort();
        println!(
            "{name:<44}{:>10}{:>10}",
            shown(Some(times[times.len() / 2])),
            shown(times.last().copied())
        );
    };
    println!("\n{:<44}{:>10}{:>10}", "screen", "median", "worst");
    let mut random = fastrand::Rng::with_seed(3);
    let launches = (0..30).map(|round| {
        let text = random_theorem(&mut random, 12, 2 + round % 6);
        let start = Instant::now();
        let mut terminal = Terminal::start(home.path(), &[&text]);
        terminal.wait_for("step 1 of");
        start.elapsed()
    });
    report("launch to proof, about 25 arrows", launches.collect());

    let mut terminal = Terminal::start(home.path(), &[&families::chain(2_500, false)]);
    terminal.wait_for("step 1 of 10003");
    terminal.send("\u{1b}[F");
    terminal.wait_for("step 10003 of");
    let mut presses = Vec::new();
    for (leaps, step) in
        (0..100).map(|round| (if round == 0 { 0 } else { 10 }, 10_002 - 101 * round)).take(98)
    {
        terminal.send(&"\u{1b}[5~".repeat(leaps));
        terminal.wait_for(&format!("step {} of", step + 1));
        presses.push(
            timed(|| (terminal.send("\u{1b}[D"), terminal.wait_for(&format!("step {step} of")))).1,
        );
    }
    report("a key in a proof of 10,003 steps", presses);

    let mut terminal = Terminal::start(home.path(), &["(a -> b -> c) -> (a -> b) -> a -> c"]);
    terminal.wait_for("✓ provable");
    terminal.send("4g");
    let marks = (0..20).map(|_| {
        terminal.send("f");
        terminal.wait_for("step 4 of 4");
        let time = timed(|| (terminal.send("\u{1b}[B\r"), terminal.wait_for("lost the proof"))).1;
        terminal.send("uu");
        terminal.wait_for("step 1 of 1");
        time
    });
    report("a losing move to its mark", marks.collect());

    let file = home.path().join("long.txt");
    let lines: String =
        (3..=200).map(|number| format!("{number} p ->E 1, {}\n", number - 1)).collect();
    std::fs::write(&file, format!("1 p -> p premise\n2 p premise\n{lines}")).unwrap();
    let mut terminal = Terminal::start(home.path(), &[file.to_str().unwrap()]);
    terminal.wait_for("line 200 of 200");
    let mut press =
        |keys, then: String| timed(|| (terminal.send(keys), terminal.wait_for(&then))).1;
    let moves =
        (150..200).rev().map(|line| press("\u{1b}[A", format!("line {line} of 200"))).collect();
    report("a key in a Fitch proof of 200 lines", moves);
    let mut edits = Vec::new();
    for _ in 0..50 {
        edits.push(press("d", "unfinished".into()));
        press("u", "✓ proved".into());
        press("\u{1b}[F\u{1b}[A", "line 199 of 200".into());
    }
    report("a line deleted from it, checked and kept", edits);
}
