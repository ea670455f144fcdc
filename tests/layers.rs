//! Holds the source to its architecture: imports run one way, and only a host touches the world.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use walkdir::WalkDir;

/// Each may import only from those before it.
const LAYERS: &[&str] = &[
    "support",
    "syntax",
    "kernel",
    "prover::oracle",
    "prover::paper",
    "prover::translate",
    "prover::derivations",
    "prover::models",
    "prover::tableau",
    "prover::decide",
    "prover::explain",
    "handwork",
    "output",
    "api",
    "course",
    "app",
    "host::store",
    "host::terminal",
    "host::web",
    "host::cli",
];

/// A file of the program, without its tests and its comments.
struct Source {
    /// Its path from `src`, such as `prover::oracle::plan` or `kernel::mod`.
    module: String,
    code: String,
}

impl Source {
    fn is_in(&self, folder: &str) -> bool {
        self.module.starts_with(&format!("{folder}::"))
    }

    /// Whatever follows each `crate::` in it.
    fn imports(&self) -> impl Iterator<Item = &str> {
        self.code.split("crate::").skip(1)
    }
}

/// The place in `LAYERS` of the layer that a path leads into.
fn layer_of(path: &str) -> Option<usize> {
    LAYERS.iter().position(|layer| path.starts_with(layer))
}

fn sources() -> Vec<Source> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut sources = Vec::new();
    for entry in WalkDir::new(&root).into_iter().map(Result::unwrap) {
        if entry.path().extension().is_none_or(|ending| ending != "rs") {
            continue;
        }
        let path = entry.path().strip_prefix(&root).unwrap().with_extension("");
        let names: Vec<_> = path.iter().map(|name| name.to_str().unwrap()).collect();
        let module = names.join("::");
        let only_lists_modules = ["lib", "main", "prover::mod", "host::mod"].contains(&&*module);
        if only_lists_modules || names.contains(&"testing") || names.contains(&"tests") {
            continue;
        }
        let text = std::fs::read_to_string(entry.path()).unwrap();
        let lines = text.split("mod tests {").next().unwrap().split_inclusive('\n');
        let code = lines.filter(|line| !line.trim_start().starts_with("//")).collect();
        sources.push(Source { module, code });
    }
    assert!(sources.len() > LAYERS.len());
    sources
}

#[test]
fn each_layer_imports_only_from_those_before_it() {
    for source in sources() {
        let module = &source.module;
        let own = layer_of(module).unwrap_or_else(|| panic!("{module} is in no layer"));
        for import in source.imports() {
            let is_earlier = layer_of(import).is_some_and(|imported| imported <= own);
            assert!(is_earlier, "{module} imports {import:.40}");
        }
    }
}

#[test]
fn of_the_support_the_kernel_trusts_only_the_budget() {
    for source in sources().iter().filter(|source| source.is_in("kernel")) {
        for import in source.imports().filter(|import| import.starts_with("support")) {
            let module = &source.module;
            assert!(import.starts_with("support::budget"), "{module} imports {import:.40}");
        }
    }
}

/// Clippy finds a wildcard arm over an enum, but not one over a tuple that holds an enum.
#[test]
fn the_kernel_has_no_wildcard_arm() {
    for source in sources().iter().filter(|source| source.is_in("kernel")) {
        assert!(!source.code.contains(" _ =>"), "{} has a wildcard arm", source.module);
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
    for source in sources().iter().filter(|source| !source.is_in("host")) {
        let mut forbidden = of_a_host.to_vec();
        if source.module == "support::budget" {
            // A budget reads the clock for its deadline.
            forbidden.push("ratatui");
        } else if source.is_in("app") {
            // The application starts a clock only inside a task that a host runs.
            forbidden.extend(["Instant", "limits.start()"]);
        } else {
            forbidden.extend(["Instant", "ratatui"]);
        }
        for name in forbidden {
            assert!(!source.code.contains(name), "{} uses {name}", source.module);
        }
    }
}

/// The names that a file takes by `use super::…`. Those of the files beside it are among them.
fn taken_from_beside(code: &str) -> BTreeSet<&str> {
    let is_part_of_name = |sign: char| sign.is_alphanumeric() || sign == '_';
    let mut names = BTreeSet::new();
    for import in code.split("use super::").skip(1) {
        let path = import.split(';').next().unwrap();
        let items = match path.strip_prefix('{') {
            Some(list) => list.split(',').collect(),
            None => vec![path],
        };
        for item in items {
            names.extend(item.trim().split(|sign| !is_part_of_name(sign)).next());
        }
    }
    names
}

#[test]
fn the_files_of_a_folder_import_one_another_in_no_circle() {
    let sources = sources();
    let mut folders: BTreeMap<&str, BTreeMap<&str, BTreeSet<&str>>> = BTreeMap::new();
    for source in &sources {
        let (folder, file) = source.module.rsplit_once("::").unwrap();
        folders.entry(folder).or_default().insert(file, taken_from_beside(&source.code));
    }
    for (folder, mut waiting) in folders {
        // Files that import none of those still waiting are taken away, until none is left.
        while !waiting.is_empty() {
            let names: BTreeSet<_> = waiting.keys().copied().collect();
            waiting.retain(|_, imports| !imports.is_disjoint(&names));
            assert!(waiting.len() < names.len(), "in {folder}, among {names:?}");
        }
    }
}
