//! Greek letters and their LaTeX commands, for reading atoms and for writing them in exports.

#[rustfmt::skip]
const LETTERS: [(&str, char); 40] = [
    ("alpha", 'α'), ("beta", 'β'), ("gamma", 'γ'), ("delta", 'δ'), ("varepsilon", 'ε'), ("epsilon", 'ϵ'),
    ("zeta", 'ζ'), ("eta", 'η'), ("theta", 'θ'), ("vartheta", 'ϑ'), ("iota", 'ι'), ("kappa", 'κ'),
    ("lambda", 'λ'), ("mu", 'μ'), ("nu", 'ν'), ("xi", 'ξ'), ("pi", 'π'), ("varpi", 'ϖ'), ("rho", 'ρ'),
    ("varrho", 'ϱ'), ("sigma", 'σ'), ("varsigma", 'ς'), ("tau", 'τ'), ("upsilon", 'υ'), ("varphi", 'φ'),
    ("phi", 'ϕ'), ("chi", 'χ'), ("psi", 'ψ'), ("omega", 'ω'), ("Gamma", 'Γ'), ("Delta", 'Δ'),
    ("Theta", 'Θ'), ("Lambda", 'Λ'), ("Xi", 'Ξ'), ("Pi", 'Π'), ("Sigma", 'Σ'), ("Upsilon", 'Υ'),
    ("Phi", 'Φ'), ("Psi", 'Ψ'), ("Omega", 'Ω'),
];

/// The letter of a command that is given without its backslash, such as `phi`.
pub(super) fn greek_letter(command: &str) -> Option<char> {
    LETTERS.iter().find(|(name, _)| *name == command).map(|&(_, letter)| letter)
}

/// The command of a letter, without its backslash.
pub fn greek_command(letter: char) -> Option<&'static str> {
    LETTERS.iter().find(|(_, known)| *known == letter).map(|&(name, _)| name)
}
