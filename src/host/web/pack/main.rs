//! `cargo web`: compiles germane to WebAssembly, and packs it with the files in `../page` into one
//! page.
//!
//! `page.html` has a mark such as `@STYLE@` for each part. The program goes in gzipped and as
//! base64, so that the page needs no other file and no server.

use std::error::Error;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs};

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::Compression;
use flate2::write::GzEncoder;
use wasm_bindgen_cli_support::Bindgen;

type PackResult<T> = Result<T, Box<dyn Error>>;

const TARGET: &str = "wasm32-unknown-unknown";

/// The page's scripts, which are joined into one. Each comes after those that it depends on.
const SCRIPTS: [&str; 8] = [
    "store.js",
    "boxes.js",
    "grid.js",
    "input.js",
    "keypad.js",
    "files.js",
    "program.js",
    "main.js",
];

const NO_TARGET: &str = "this Rust cannot build for the browser yet. Install what it lacks with

    rustup target add wasm32-unknown-unknown

or, without rustup, your system's package of Rust's standard library for wasm32.";

fn main() -> ExitCode {
    match pack() {
        Ok(()) => ExitCode::SUCCESS,
        Err(cause) => {
            eprintln!("error: {cause}");
            ExitCode::FAILURE
        }
    }
}

fn pack() -> PackResult<()> {
    // This crate is in `src/host/web/pack`, four folders below the project.
    let root =
        Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(4).ok_or("no project lies above")?;
    let target =
        env::var_os("CARGO_TARGET_DIR").map_or(Ok(root.join("target")), std::path::absolute)?;
    if !has_standard_library()? {
        return Err(NO_TARGET.into());
    }
    let mut bindings = Bindgen::new()
        .input_path(compile(root, &target)?)
        .no_modules(true)?
        .remove_name_section(true)
        .remove_producers_section(true)
        .omit_default_module_path(true)
        .generate_output()?;
    let mut program = GzEncoder::new(Vec::new(), Compression::best());
    program.write_all(&bindings.wasm_mut().emit_wasm())?;

    let source = |name: &str| fs::read_to_string(root.join("src/host/web/page").join(name));
    let page = source("page.html")?
        .replace("@STYLE@", &source("page.css")?)
        .replace("@WORKER@", &(bindings.js().to_owned() + &source("worker.js")?))
        .replace("@SCRIPTS@", &SCRIPTS.map(source).into_iter().collect::<Result<String, _>>()?)
        .replace("@PROGRAM@", &BASE64_STANDARD.encode(program.finish()?));
    let path = target.join("web").join("germane.html");
    fs::create_dir_all(target.join("web"))?;
    fs::write(&path, &page)?;
    let shown = path.strip_prefix(env::current_dir()?).unwrap_or(&path);
    println!("{}: {:.2} MB. Open it in a browser.", shown.display(), page.len() as f64 / 1e6);
    Ok(())
}

/// Whether Rust's standard library for the browser is installed.
fn has_standard_library() -> PackResult<bool> {
    let rustc = env::var_os("RUSTC").unwrap_or("rustc".into());
    let folder =
        Command::new(rustc).args(["--print", "target-libdir", "--target", TARGET]).output()?.stdout;
    Ok(Path::new(String::from_utf8(folder)?.trim()).is_dir())
}

/// Builds the project at `root` into the folder `target`, and returns the path of the WebAssembly.
fn compile(root: &Path, target: &Path) -> PackResult<PathBuf> {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo.current_dir(root).args(["rustc", "--lib", "--crate-type=cdylib", "--profile=browser"]);
    cargo.args(["--target", TARGET, "--target-dir"]).arg(target);
    // The stack has 16 MiB and lies below all else in memory, so that its overflow stops the
    // program and overwrites nothing. The stack pointer is exported, since `worker.js` moves it to
    // switch between searches.
    cargo.args(["--", "-Clink-arg=--stack-first", "-Clink-arg=-zstack-size=16777216"]);
    cargo.arg("-Clink-arg=--export=__stack_pointer");
    if !cargo.status()?.success() {
        return Err("the program could not be compiled for the browser".into());
    }
    Ok(target.join(TARGET).join("browser").join("germane.wasm"))
}
