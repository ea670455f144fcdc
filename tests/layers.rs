//! Imports run one way, and the core does no I/O.

use walkdir::WalkDir;

const LAYERS: [&str; 17] = [
    "budget",
    "stack",
    "syntax",
    "kernel",
    "oracle",
    "paper",
    "translate",
    "search",
    "explain",
    "typed",
    "render",
    "report",
    "course",
    "store",
    "tui",
    "api",
    "cli",
];

#[test]
fn each_module_imports_only_from_those_above_it() {
    let source = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let place = |name: &str| LAYERS.iter().position(|&layer| layer == name);
    let mut files = 0;
    for entry in
        WalkDir::new(&source).into_iter().map(Result::unwrap).filter(|entry| entry.file_type().is_file())
    {
        let path = entry.path().strip_prefix(&source).unwrap().with_extension("");
        let layer = path.iter().next().and_then(|name| place(name.to_str()?));
        let Some(layer) = layer.filter(|_| path.iter().all(|name| name != "tests")) else { continue };
        let text = std::fs::read_to_string(entry.path()).unwrap();
        let code = text.split("mod tests {").next().unwrap();
        for import in code.split("crate::").skip(1) {
            let name = import.split(|sign: char| !sign.is_alphabetic()).next().unwrap();
            assert!(place(name).is_some_and(|imported| imported <= layer), "{path:?} imports {name}");
            let is_trusted = ["budget", "syntax", "kernel"].contains(&name);
            assert!(is_trusted || LAYERS[layer] != "kernel", "{path:?} imports {name}");
        }
        // Clippy finds a wildcard arm over an enum, but not one over a tuple that holds an enum.
        assert!(LAYERS[layer] != "kernel" || !code.contains(" _ =>"), "{path:?} has a wildcard arm");
        let does_io = ["std::fs", "std::io", "std::env", "println!", "ratatui", "crossterm"]
            .iter()
            .any(|name| code.contains(name));
        assert!(!does_io || Some(layer) >= place("store"), "{path:?} does I/O");
        files += 1;
    }
    assert!(files > LAYERS.len());
}
