//! The parts of the manual that the program itself produces. `UPDATE_DOCS=1 cargo test` rewrites them.

use std::fs;
use std::path::Path;

use super::{Driver, S, W};
use crate::app::keys::BINDINGS;

/// Compares what stands between `<!-- name -->` and `<!-- end -->` with the text.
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
    keep_current("README.md", "proof", &fenced(Driver::on(W, None).keys("Right Right")));
    keep_current("docs/screens.md", "why", &fenced(&Driver::on("a -> a -> a", None)));
    let weak = "L Home Down Enter Right Right Right Right Right Right Right Right";
    keep_current(
        "docs/screens.md",
        "tableau",
        &fenced(Driver::on("(a -> b) -> a & c -> b", None).keys(weak)),
    );
    let fresh = || tempfile::tempdir().unwrap();
    keep_current(
        "docs/screens.md",
        "tutor",
        &fenced(
            Driver::on(S, Some(fresh().path())).keys("4 g f Enter Enter Right Right Down Right"),
        ),
    );
    keep_current(
        "docs/screens.md",
        "fitch",
        &fenced(Driver::on(S, Some(fresh().path())).keys("4 Enter i Enter i Enter i Enter 2 3")),
    );
    keep_current(
        "docs/screens.md",
        "builder",
        &fenced(Driver::on("p -> (q -> p)", Some(fresh().path())).keys("4 R + Down Enter")),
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
