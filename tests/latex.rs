//! Compiles exported LaTeX. It needs pdflatex and bussproofs, so it runs only with `-- --ignored`.

use std::process::Command;

use germane::{Format, Options, View};

fn compile(document: &str) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("proof.tex"), document).unwrap();
    let run = Command::new("pdflatex")
        .args(["-halt-on-error", "-interaction=nonstopmode", "proof.tex"])
        .current_dir(&folder)
        .output();
    let log = String::from_utf8_lossy(&run.expect("pdflatex is not installed").stdout).into_owned();
    assert!(log.contains("Output written on proof.pdf"), "{log}\n{document}");
    assert!(
        !std::fs::read_to_string(folder.path().join("proof.log"))
            .unwrap_or_default()
            .contains("Missing character")
    );
}

fn export(sequent: &str, view: View, format: Format) -> String {
    germane::prove(sequent, &Options::default()).unwrap().export(view, format).unwrap()
}

#[test]
#[ignore = "needs TeX"]
fn every_view_compiles_whatever_the_atoms_are_called() {
    let awkward = "(p_1' -> φ'' -> rain_or_shine) -> (p_1' -> φ'') -> (rain_or_shine -> été₂₃ -> Ωß_) -> (雨 -> été₂₃) -> 雨 -> p_1' -> Ωß_";
    for view in [View::Focused, View::Sequent, View::Fitch, View::Lambda, View::Hilbert] {
        compile(&export(awkward, view, Format::Latex));
    }
    for view in [View::Focused, View::Sequent, View::Fitch, View::Lambda] {
        let fragment = export("!c, ~~(a * t), a -> !b |- !!b * t", view, Format::LatexFragment);
        compile(&format!(
            "\\documentclass{{article}}\\usepackage{{amssymb,bussproofs}}\\begin{{document}}\n{fragment}\\end{{document}}"
        ));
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
