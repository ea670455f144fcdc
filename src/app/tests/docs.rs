//! The parts of the manual that the program itself produces. `UPDATE_DOCS=1 cargo test` rewrites
//! them.

use std::fs;
use std::path::Path;

use super::{Driver, S, W};
use crate::app::keys::BINDINGS;

/// Compares what stands between `<!-- name -->` and `<!-- end -->` in a file with the text. With
/// `UPDATE_DOCS` set, it writes the text there instead.
fn keep_current(file: &str, name: &str, text: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(file);
    let page = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
    let marker = format!("<!-- {name} -->\n");
    let start = page.find(&marker).unwrap() + marker.len();
    let end = start + page[start..].find("<!-- end -->").unwrap();
    if std::env::var_os("UPDATE_DOCS").is_some() {
        fs::write(path, [&page[..start], text, &page[end..]].concat()).unwrap();
    } else {
        assert_eq!(&page[start..end], text, "{file} is out of date");
    }
}

#[test]
fn the_screens_in_the_manual_are_real() {
    let fenced = |driver: &Driver| format!("```text\n{}```\n", driver.screen());
    let in_manual = |name, driver: &Driver| keep_current("docs/screens.md", name, &fenced(driver));
    let fresh = || tempfile::tempdir().unwrap();

    // The third step of the proof.
    keep_current("README.md", "proof", &fenced(Driver::on(W, None).keys("Right Right")));
    in_manual("why", &Driver::on("a -> a -> a", None));

    let choose_logic_b = "L Home Down Enter";
    let go_to_step_9 = "Right Right Right Right Right Right Right Right";
    in_manual(
        "tableau",
        Driver::on("(a -> b) -> a & c -> b", None).keys(choose_logic_b).keys(go_to_step_9),
    );

    in_manual(
        "tutor",
        Driver::on(S, Some(fresh().path()))
            // Work by hand, in the focused calculus, with all forced moves made.
            .keys("4 g f")
            // Focuses on a → b → c, and begins the split that uses it.
            .keys("Enter Enter")
            // Sends a → b to the right branch, and a to both.
            .keys("Right Right Down Right"),
    );
    in_manual(
        "fitch",
        Driver::on(S, Some(fresh().path()))
            // Work by hand. Three times, Enter lists the rules and `i` applies →I backwards.
            .keys("4 Enter i Enter i Enter i")
            // Lists the rules again, and picks lines 2 and 3.
            .keys("Enter 2 3"),
    );
    // Work by hand: `R` turns to refuting, `+` adds a world, and Down Enter makes p true at o.
    in_manual(
        "builder",
        Driver::on("p -> (q -> p)", Some(fresh().path())).keys("4 R + Down Enter"),
    );
}

#[test]
fn the_page_of_keys_is_the_key_table() {
    let mut text = String::new();
    for group in BINDINGS.chunk_by(|one, other| one.scope == other.scope) {
        text += &format!("\n## {}\n\n| key | action |\n|---|---|\n", group[0].scope.title());
        text.extend(
            group.iter().map(|binding| format!("| `{}` | {} |\n", binding.label, binding.help)),
        );
    }
    keep_current("docs/keys.md", "keys", &(text + "\n"));
}
