//! Imports run one way, the core does no I/O, and the application knows no host.

use std::path::{Path, PathBuf};

use walkdir::WalkDir;

const LAYERS: &[&str] = &[
    "budget",
    "history",
    "stack",
    "solver",
    "syntax",
    "kernel",
    "oracle",
    "paper",
    "translate",
    "search",
    "models",
    "tableau",
    "decide",
    "explain",
    "typed",
    "render",
    "report",
    "course",
    "app",
    "store",
    "terminal",
    "api",
    "web",
    "cli",
];

/// A file of the program, without its tests.
struct Source {
    path: PathBuf,
    layer: usize,
    code: String,
}

fn place(name: &str) -> Option<usize> {
    LAYERS.iter().position(|&layer| layer == name)
}

fn sources() -> Vec<Source> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut sources = Vec::new();
    for entry in WalkDir::new(&root).into_iter().map(Result::unwrap) {
        if entry.path().extension().is_none_or(|ending| ending != "rs") {
            continue;
        }
        let path = entry.path().strip_prefix(&root).unwrap().with_extension("");
        let top = path.iter().next().unwrap().to_str().unwrap();
        if ["lib", "main", "fuzz", "testing"].contains(&top) || path.iter().any(|name| name == "tests") {
            continue;
        }
        let layer = place(top).unwrap_or_else(|| panic!("{top} is in no layer"));
        let text = std::fs::read_to_string(entry.path()).unwrap();
        sources.push(Source { path, layer, code: text.split("mod tests {").next().unwrap().into() });
    }
    assert!(sources.len() > LAYERS.len());
    sources
}

#[test]
fn each_module_imports_only_from_those_above_it() {
    for Source { path, layer, code } in sources() {
        for import in code.split("crate::").skip(1) {
            let name = import.split(|sign: char| !sign.is_alphabetic()).next().unwrap();
            assert!(place(name).is_some_and(|imported| imported <= layer), "{path:?} imports {name}");
            let is_trusted = ["budget", "syntax", "kernel"].contains(&name);
            assert!(is_trusted || LAYERS[layer] != "kernel", "{path:?} imports {name}");
        }
    }
}

/// Clippy finds a wildcard arm over an enum, but not one over a tuple that holds an enum.
#[test]
fn the_kernel_has_no_wildcard_arm() {
    for Source { path, layer, code } in sources() {
        assert!(LAYERS[layer] != "kernel" || !code.contains(" _ =>"), "{path:?} has a wildcard arm");
    }
}

#[test]
fn only_a_host_knows_files_threads_the_clock_the_environment_or_a_terminal() {
    let of_a_host = [
        "std::fs",
        "std::io",
        "std::env",
        "std::process",
        "thread::",
        "println!",
        "crossterm",
        "Backend",
        "wasm_bindgen",
        "SystemTime",
        ".exists()",
        ".is_file()",
        ".is_dir()",
        "metadata()",
        ".canonicalize()",
    ];
    for Source { path, layer, code } in
        sources().into_iter().filter(|source| Some(source.layer) < place("store"))
    {
        let mut forbidden = of_a_host.to_vec();
        match LAYERS[layer] {
            // A budget reads the clock for its deadline. The application starts none but in a host's task.
            "budget" => forbidden.push("ratatui"),
            "app" => forbidden.extend(["Instant", "limits.start()"]),
            _ => forbidden.extend(["Instant", "ratatui"]),
        }
        for name in forbidden {
            assert!(!code.contains(name), "{path:?} uses {name}");
        }
    }
}

/// The names that a file takes from the files beside it and above it, as `use super::…` has them.
fn neighbours(code: &str) -> Vec<&str> {
    let paths = code.lines().filter_map(|line| line.strip_prefix("use super::"));
    paths
        .map(|path| path.split(|sign: char| !sign.is_alphanumeric() && sign != '_').next().unwrap())
        .collect()
}

#[test]
fn the_files_of_a_search_or_a_picture_import_one_another_in_no_circle() {
    let sources = sources();
    for folder in ["oracle", "oracle/net", "models", "decide", "explain", "render/picture"] {
        let mut waiting: Vec<_> =
            sources.iter().filter(|source| source.path.parent() == Some(Path::new(folder))).collect();
        assert!(waiting.len() > 2, "{folder}");
        while !waiting.is_empty() {
            let names: Vec<_> =
                waiting.iter().map(|source| source.path.file_name().unwrap().to_owned()).collect();
            waiting.retain(|source| neighbours(&source.code).iter().any(|name| names.contains(&name.into())));
            assert!(waiting.len() < names.len(), "in {folder}, among {names:?}");
        }
    }
}

/// Clippy has no lint for `let (a, b) = (x, y)`.
#[test]
fn a_let_binds_one_value() {
    for Source { path, code, .. } in sources() {
        for (before, after) in code.match_indices("let (").map(|(at, _)| code.split_at(at)) {
            let value = after.split_once('=').unwrap().1.trim_start();
            let mut depth = 0;
            let close = value.find(|sign| {
                depth += i32::from(sign == '(') - i32::from(sign == ')');
                depth == 0
            });
            let is_tuple =
                value.starts_with('(') && close.is_some_and(|close| value[close..].starts_with(");"));
            assert!(!is_tuple, "{path:?}, line {}", before.lines().count());
        }
    }
}
