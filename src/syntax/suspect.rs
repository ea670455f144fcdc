//! Notices atoms that were probably meant as something else.
//!
//! Any word is an atom, so `pvq`, `True` and `Γ` all parse, and give a verdict on a formula that
//! the user did not mean. Each such atom gets a note that says how it was read, and what to type.

use super::{Formulas, Note, Sequent, polish};

/// Adds a note for the first atom of each suspect kind.
pub(super) fn atoms(formulas: &Formulas, sequent: &Sequent, notes: &mut Vec<Note>) {
    // Algebraists write `e` for the constant `t`. But in an input that has `d`, it is just the next
    // letter.
    if formulas.has_constants()
        && formulas.find_atom("e").is_some()
        && formulas.find_atom("d").is_none()
    {
        Note::NoUnit.add_to(notes);
    }
    for name in formulas.names() {
        let is_one_letter = matches!(name.as_bytes(), [b'a'..=b'z']);
        if !is_one_letter && let Some(note) = suspicion(name, formulas, sequent) {
            note.add_to(notes);
        }
    }
}

fn suspicion(name: &str, formulas: &Formulas, sequent: &Sequent) -> Option<Note> {
    let is_premise =
        || formulas.find_atom(name).is_some_and(|atom| sequent.hypotheses.contains(&atom));
    let stem = name.trim_end_matches(is_index);
    match stem {
        "Γ" | "Δ" | "Σ" | "Π" | "Θ" | "Λ" | "Ξ" | "Gamma" | "Delta" => {
            Some(Note::List(name.into()))
        }
        // These also stand for single formulas, so they are suspect only as whole premises.
        "Φ" | "Ψ" | "Ω" if is_premise() => Some(Note::List(name.into())),
        "T" | "top" | "Top" | "true" | "True" | "TRUE" | "verum" if stem == name => {
            Some(Note::NoTruth(name.into()))
        }
        "F" | "bottom" | "Bot" | "false" | "False" | "FALSE" | "falsum" if stem == name => {
            Some(Note::NoFalsity(name.into()))
        }
        _ if name.len() > LONGEST => None,
        _ => match spaced(name, formulas).or_else(|| juxtaposed(name, formulas)) {
            Some(spaced) => Some(Note::Unspaced { atom: name.into(), spaced }),
            None => nearly_polish(name),
        },
    }
}

/// Whether a sign may belong to the index after a letter, as in `p_1'`.
fn is_index(sign: char) -> bool {
    sign.is_numeric() || sign == '_' || sign == '\''
}

/// No note quotes a longer atom.
const LONGEST: usize = 200;

/// Reads a name as letters with connectives between them and no spaces, and writes that out: `pvq`
/// gives `p | q`. A word such as `dog` is not read as `d * g`, because `d` is neither a usual
/// variable nor an atom of the input.
fn spaced(name: &str, formulas: &Formulas) -> Option<String> {
    const JOINTS: [(&str, &str); 5] =
        [("and", "&"), ("or", "|"), ("implies", "->"), ("o", "*"), ("v", "|")];
    const USUAL_VARIABLES: &str = "abcpqrsxyz";
    /// A letter is compared with only so many atoms, since this runs for each atom of an input that
    /// may have very many.
    const MOST_COMPARED: usize = 64;
    let mut spaced = String::new();
    let mut rest = name;
    loop {
        if let Some(body) = rest.strip_prefix("not")
            && !body.is_empty()
        {
            spaced += "~";
            rest = body;
        }
        let letter = rest.chars().next()?;
        let after = rest[letter.len_utf8()..].trim_start_matches(is_index);
        let operand = &rest[..rest.len() - after.len()];
        let may_start_a_word = letter.is_ascii_lowercase()
            || (letter.is_ascii_uppercase() && name.ends_with(char::is_lowercase));
        let is_variable = USUAL_VARIABLES.contains(letter)
            || formulas.names().take(MOST_COMPARED).any(|other| other == operand);
        if may_start_a_word && !is_variable {
            return None;
        }
        spaced += operand;
        if after.is_empty() {
            return (spaced != name).then_some(spaced);
        }
        let is_next =
            |&(word, _): &(&str, &str)| after.len() > word.len() && after.starts_with(word);
        let (word, sign) = JOINTS.into_iter().find(is_next)?;
        spaced = format!("{spaced} {sign} ");
        rest = &after[word.len()..];
    }
}

/// Both readings of a name such as `AB`, whose letters are atoms of their own. Some books write
/// that for a conjunction, and others for a fusion.
fn juxtaposed(name: &str, formulas: &Formulas) -> Option<String> {
    let letters: Vec<_> = name.chars().map(String::from).collect();
    let are_atoms =
        letters.len() > 1 && letters.iter().all(|letter| formulas.find_atom(letter).is_some());
    are_atoms.then(|| format!("{} or {}", letters.join(" & "), letters.join(" * ")))
}

/// The note for a name such as `CCpq`, which looks like Polish notation and was not read as that.
fn nearly_polish(name: &str) -> Option<Note> {
    let lacking = polish::lacking(name)?;
    let operators = name.bytes().filter(u8::is_ascii_uppercase).count();
    let has_usual_letters =
        name.bytes().all(|byte| !byte.is_ascii_lowercase() || b"pqrs".contains(&byte));
    let has_variable = name.bytes().any(|byte| byte.is_ascii_lowercase());
    // An ordinary word such as `Cold` has one capital, and other letters than p, q, r and s.
    (has_variable && (operators > 1 || has_usual_letters))
        .then(|| Note::NotPolish { atom: name.into(), lacking })
}
