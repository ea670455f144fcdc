//! Compiles exported LaTeX. It needs pdflatex, bussproofs and beamer, so it runs only with
//! `-- --ignored`.

#![cfg(feature = "cli")]

use std::process::Command;

use germane::{Format, Options, View};

const VIEWS: [View; 5] = [View::Focused, View::Sequent, View::Fitch, View::Lambda, View::Hilbert];

/// Returns the log.
fn compile(document: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("proof.tex"), document).unwrap();
    let run = Command::new("pdflatex")
        .args(["-halt-on-error", "-interaction=nonstopmode", "proof.tex"])
        .current_dir(&folder)
        .output();
    let status = run.expect("pdflatex is not installed").status;
    let log = String::from_utf8_lossy(&std::fs::read(folder.path().join("proof.log")).unwrap())
        .into_owned();
    assert!(status.success() && log.contains("Output written on proof."), "{log}\n{document}");
    assert!(!log.contains("Missing character"), "{log}");
    log
}

fn document(class: &str, preamble: &str, body: &str) -> String {
    format!(
        "\\documentclass{{{class}}}\\usepackage{{amssymb,bussproofs}}{preamble}\n\
         \\begin{{document}}\n{body}\\end{{document}}\n"
    )
}

fn assert_fit(fragments: &[String]) {
    let mut frames = String::new();
    for fragment in fragments {
        for options in ["", "[allowframebreaks]"] {
            frames += &format!("\\begin{{frame}}{options}{{A title}}\n{fragment}\\end{{frame}}\n");
        }
    }
    for document in [
        document("article", "", &fragments.concat()),
        document("article", "\\usepackage{graphicx}", &fragments.concat()),
        document("beamer", "", &frames),
    ] {
        let log = compile(&document);
        assert!(!log.contains("Overfull"), "{log}");
    }
}

fn export(sequent: &str, view: View, format: Format) -> String {
    germane::prove(sequent, &Options::default()).unwrap().export(view, format).unwrap()
}

#[test]
#[ignore = "needs TeX"]
fn every_view_compiles_whatever_the_atoms_are_called() {
    let awkward = "(p_1' -> φ'' -> rain_or_shine) -> (p_1' -> φ'') -> (rain_or_shine -> été₂₃ -> Ωß_) -> (雨 -> été₂₃) -> 雨 -> p_1' -> Ωß_";
    for view in VIEWS {
        compile(&export(awkward, view, Format::Latex));
    }
    for view in [View::Focused, View::Sequent, View::Fitch, View::Lambda] {
        let fragment = export("!c, ~~(a * t), a -> !b |- !!b * t", view, Format::LatexFragment);
        compile(&document("article", "", &fragment));
    }
}

#[test]
#[ignore = "needs TeX"]
fn explanations_and_proofs_cut_into_lemmas_compile() {
    let doubling: String = (0..40).map(|n| format!("(p{n} -> p{n} -> p{}) -> ", n + 1)).collect();
    for sequent in
        ["x_1 -> α' -> x_1", "~a * !b_c_d -> a -> c", "p'_1' -> q", &format!("{doubling}p0 -> p40")]
    {
        compile(&export(sequent, View::Focused, Format::Latex));
    }
}

const CHAIN: &str = "(A→B)→(B→C)→(C→D)→(D→E)→A→E";

#[test]
#[ignore = "needs TeX"]
fn fragments_fit_an_article_and_a_frame() {
    let long_chain: String = (0..9).map(|n| format!("(p{n} -> p{}) -> ", n + 1)).collect();
    let mut fragments = Vec::new();
    for sequent in ["a -> a", CHAIN, &format!("{long_chain}p0 -> p9")] {
        fragments.extend(VIEWS.map(|view| export(sequent, view, Format::LatexFragment)));
    }
    for unprovable in
        ["a -> a -> a", "(sunshine * thunderstorm -> rainbow) -> !sunshine -> hail * rainbow"]
    {
        fragments.push(export(unprovable, View::Focused, Format::LatexFragment));
    }
    assert_fit(&fragments);
}

#[test]
#[ignore = "needs TeX"]
fn a_fragment_falls_back_on_smaller_type_where_nothing_can_scale() {
    let fragment = export(CHAIN, View::Focused, Format::LatexFragment);
    let log = compile(&document("article", "\\pdfoutput=0", &fragment));
    assert!(log.contains("proof.dvi") && !log.contains("Overfull"), "{log}");
}

#[test]
#[ignore = "needs TeX"]
fn very_wide_lines_compile_in_every_view() {
    let mut fragments = Vec::new();
    for atom in
        ["雨".repeat(240), "ж".repeat(400), "W".repeat(700), format!("q{}", "\u{301}".repeat(600))]
    {
        for view in VIEWS {
            compile(&export(&format!("{atom} -> {atom}"), view, Format::Latex));
            fragments.push(export(&format!("{atom} -> {atom}"), view, Format::LatexFragment));
        }
        compile(&export(&format!("{atom} -> b -> {atom}"), View::Focused, Format::Latex));
    }
    assert_fit(&fragments);
}

#[test]
#[ignore = "needs TeX"]
fn drawings_and_timelines_compile_and_fit() {
    let part = |sequent, part, more: &[&str]| {
        let mut germane = Command::new(env!("CARGO_BIN_EXE_germane"));
        let run = germane
            .args(["prove", sequent, "--format", "latex", "--part", part])
            .args(more)
            .output();
        String::from_utf8(run.unwrap().stdout).unwrap()
    };
    let mut fragments = Vec::new();
    for sequent in [CHAIN, "p_1' & (φ | r) -> p_1' * t & φ | r", "!a -> !(a * a)", "a -> b -> a"]
    {
        for name in ["machine", "counters"] {
            let whole = part(sequent, name, &[]);
            assert!(!whole.contains("U+"), "{whole}");
            compile(&whole);
            fragments.push(part(sequent, name, &["--fragment"]));
        }
    }
    assert_fit(&fragments);
}

#[test]
#[ignore = "needs TeX"]
fn decks_compile_with_nothing_under_eight_points() {
    let deck = |arguments: &[&str], more: &[&str]| {
        let mut germane = Command::new(env!("CARGO_BIN_EXE_germane"));
        let run = germane.args(arguments).args(["--format", "beamer"]).args(more).output();
        String::from_utf8(run.unwrap().stdout).unwrap()
    };
    let mut frames = String::new();
    for arguments in [
        &["prove", "(a -> a -> b) -> a -> b"][..],
        &["prove", "(a -> b -> c) -> (a -> b) -> a -> c"],
        &["prove", CHAIN, "--as", "fitch"],
        &["prove", "(a | b) & ~a -> b"],
        &["prove", "a & (b | c) -> (a & b) | (a & c)"],
        &["prove", "(a -> b) -> (b -> c) -> a -> c", "--logic", "TW", "--as", "tableau"],
        &["prove", "(a -> b) -> (b -> c) -> a -> c", "--logic", "B"],
        &["prove", "a -> a -> a"],
        &["logics", "a -> (a -> b) -> b"],
    ] {
        let whole = deck(arguments, &[]);
        let log = compile(&whole);
        assert!(
            !log.contains("under 8 points") && !log.contains("Overfull"),
            "{arguments:?}: {log}"
        );
        assert!(!whole.contains("U+") && !whole.contains("is left out"), "{whole}");
        frames += &deck(arguments, &["--fragment"]);
    }
    let log = compile(&document("beamer", "", &frames));
    assert!(!log.contains("under 8 points") && !log.contains("Overfull"), "{log}");
}
