//! Atoms that were probably meant as something else.

use super::{Formula, Formulas, Note, Sequent, polish};

/// Adds a note for the first atom of each suspect kind.
pub(super) fn atoms(formulas: &Formulas, sequent: &Sequent, notes: &mut Vec<Note>) {
    // After d, an e is just the next letter.
    if formulas.has_constants()
        && formulas.find_atom("e").is_some()
        && formulas.find_atom("d").is_none()
    {
        Note::NoUnit.add_to(notes);
    }
    for name in formulas.names().filter(|name| !matches!(name.as_bytes(), [b'a'..=b'z'])) {
        let is_premise = || {
            sequent
                .hypotheses
                .iter()
                .any(|&held| matches!(formulas[held], Formula::Atom(atom) if formulas.name(atom) == name))
        };
        let stem = name.trim_end_matches(|sign: char| sign.is_numeric() || "_'".contains(sign));
        let note = match stem {
            "Γ" | "Δ" | "Σ" | "Π" | "Θ" | "Λ" | "Ξ" | "Gamma" | "Delta" => {
                Some(Note::List(name.into()))
            }
            "Φ" | "Ψ" | "Ω" if is_premise() => Some(Note::List(name.into())),
            "T" | "top" | "Top" | "true" | "True" | "TRUE" | "verum" if stem == name => {
                Some(Note::NoTruth(name.into()))
            }
            "F" | "bottom" | "Bot" | "false" | "False" | "FALSE" | "falsum" if stem == name => {
                Some(Note::NoFalsity(name.into()))
            }
            _ if name.len() > LONGEST => None,
            _ => spaced(name, formulas)
                .or_else(|| juxtaposed(name, formulas))
                .map(|spaced| Note::Unspaced { atom: name.into(), spaced })
                .or_else(|| nearly_polish(name)),
        };
        if let Some(note) = note {
            _ = note.add_to(notes);
        }
    }
}

/// No note quotes a longer atom.
const LONGEST: usize = 200;

/// `p v q` for `pvq`. Words such as `dog` are told apart by their letters, which nobody uses as variables.
fn spaced(name: &str, formulas: &Formulas) -> Option<String> {
    const JOINTS: [(&str, &str); 5] =
        [("and", "&"), ("or", "|"), ("implies", "->"), ("o", "*"), ("v", "|")];
    let mut spaced = String::new();
    let mut rest = name;
    loop {
        if let Some(body) = rest.strip_prefix("not").filter(|body| !body.is_empty()) {
            spaced += "~";
            rest = body;
        }
        let letter = rest.chars().next()?;
        let after = rest[letter.len_utf8()..]
            .trim_start_matches(|sign: char| sign.is_numeric() || "_'".contains(sign));
        let operand = &rest[..rest.len() - after.len()];
        let is_word = letter.is_ascii_lowercase()
            || (letter.is_ascii_uppercase() && name.ends_with(char::is_lowercase));
        if is_word
            && !"abcpqrsxyz".contains(letter)
            && formulas.names().take(64).all(|other| other != operand)
        {
            return None;
        }
        spaced += operand;
        if after.is_empty() {
            return (spaced != name).then_some(spaced);
        }
        let (word, sign) = JOINTS
            .into_iter()
            .find(|(word, _)| after.len() > word.len() && after.starts_with(word))?;
        spaced = format!("{spaced} {sign} ");
        rest = &after[word.len()..];
    }
}

/// Some books write `AB` for a conjunction, and others for a fusion.
fn juxtaposed(name: &str, formulas: &Formulas) -> Option<String> {
    let letters: Vec<_> = name.chars().map(String::from).collect();
    let are_atoms =
        letters.len() > 1 && letters.iter().all(|letter| formulas.find_atom(letter).is_some());
    are_atoms.then(|| format!("{} or {}", letters.join(" & "), letters.join(" * ")))
}

fn nearly_polish(name: &str) -> Option<Note> {
    let lacking = polish::lacking(name)?;
    let operators = name.bytes().filter(u8::is_ascii_uppercase).count();
    let has_usual_letters =
        name.bytes().all(|byte| !byte.is_ascii_lowercase() || b"pqrs".contains(&byte));
    let has_variable = name.bytes().any(|byte| byte.is_ascii_lowercase());
    (has_variable && (operators > 1 || has_usual_letters))
        .then(|| Note::NotPolish { atom: name.into(), lacking })
}
