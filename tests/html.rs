//! The web pages. Those tests that open one need Chromium, so they run only with `-- --ignored`.

#![cfg(feature = "cli")]

use std::process::Command;

use germane::{Format, Options, View};

const S: &str = "(a -> b -> c) -> (a -> b) -> a -> c";

fn page(sequent: &str, view: View) -> String {
    germane::prove(sequent, &Options::default()).unwrap().export(view, Format::Html).unwrap()
}

/// Runs a script in the page, and returns what it has passed to `say`, and any error of the page's
/// own.
fn visit(page: &str, flags: &[&str], script: &str) -> String {
    let listener =
        "<script>const heard = []; onerror = (error) => heard.push(`error: ${error}`);</script>";
    let probe = format!(
        "<script>(async () => {{
           const say = (value) => heard.push(value);
           const one = (selector) => document.querySelector(selector);
           const press = (key) => document.dispatchEvent(new KeyboardEvent('keydown', {{ key }}));
           const wait = (time) => new Promise((resume) => setTimeout(resume, time));
           {script}
           document.body.textContent = 'HEARD:' + heard.join('|') + ':HEARD';
         }})()</script></body>"
    );
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("page.html");
    std::fs::write(
        &file,
        page.replace("<body>", &format!("<body>{listener}")).replace("</body>", &probe),
    )
    .unwrap();
    let mut chromium = Command::new("chromium");
    chromium.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-sync",
    ]);
    chromium.args(["--disable-background-networking", "--disable-component-update"]);
    chromium.args(["--dump-dom", "--virtual-time-budget=100000"]).args(flags);
    // Its sandbox refuses to start for root.
    if Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n") {
        chromium.arg("--no-sandbox");
    }
    chromium.arg(format!("--user-data-dir={}", folder.path().join("profile").display())).arg(&file);
    let document =
        String::from_utf8(chromium.output().expect("chromium is not installed").stdout).unwrap();
    let heard = document.split_once(">HEARD:").and_then(|(_, rest)| rest.split_once(":HEARD"));
    heard.unwrap_or_else(|| panic!("the script did not finish:\n{document}")).0.into()
}

#[test]
fn a_page_refers_to_nothing_outside_it() {
    for page in [page(S, View::Focused), page("p & ~p -> q", View::Focused)] {
        assert!(
            ["http:", "https:", "src=", "href=", "url(", "@import"]
                .iter()
                .all(|link| !page.contains(link))
        );
    }
}

#[test]
fn a_proof_that_is_too_large_is_refused_by_name() {
    let doubling: String = (0..9).map(|n| format!("(p{n} -> p{n} -> p{}) -> ", n + 1)).collect();
    let outcome = germane::prove(&format!("{doubling}p0 -> p9"), &Options::default()).unwrap();
    let refusal = outcome.export(View::Focused, Format::Html).unwrap_err().to_string();
    assert!(refusal.contains("past the limit of 400 for HTML"), "{refusal}");
}

#[test]
#[ignore = "needs Chromium"]
fn keys_buttons_and_clicks_move_the_proof_the_drawing_and_the_counters() {
    let script = "
        const where = () => ['#place', '.sequent.current', '.now[data-state]', '.timeline:not([hidden]) tr + tr .current']
            .forEach((selector) => say(one(selector).textContent.trim()));
        for (let n = 0; n < 4; n++) press('ArrowRight');
        one('#next').click(); where();
        press('End'); where();
        one('[data-step=\"1\"]').click(); where();";
    assert_eq!(
        visit(&page(S, View::Focused), &[], script),
        "step 6 of 15|a → b, a, a, [a → b → c] ⊩ c|⟨c⟩|split|step 15 of 15|[c] ⊩ c|⟨c⟩|take|\
         step 2 of 15|a → b → c ⊩ (a → b) → a → c|⟨(a → b) → a → c⟩|add"
    );
}

#[test]
#[ignore = "needs Chromium"]
fn every_view_plays_to_its_end() {
    let script = "press('p'); say(one('#play').textContent); await wait(60000);
                  say(one('#play').textContent); say(/step (\\d+) of \\1$/.test(one('#place').textContent));";
    for view in [View::Sequent, View::Fitch, View::Lambda, View::Hilbert] {
        assert_eq!(visit(&page(S, view), &[], script), "Pause|Play|true");
    }
}

#[test]
#[ignore = "needs Chromium"]
fn pages_fit_a_phone_and_turn_dark() {
    // Chromium makes no window as narrow as a phone.
    let script = "document.body.style.width = '360px';
                  say(document.body.scrollWidth); say(getComputedStyle(document.body).backgroundColor);";
    let flags = ["--window-size=500,800", "--blink-settings=preferredColorScheme=0"];
    for sequent in ["p & (q | r) -> (p & q) | (p & r)", "(p | q) & ~p -> q"] {
        assert_eq!(visit(&page(sequent, View::Focused), &flags, script), "360|rgb(22, 24, 29)");
    }
}
