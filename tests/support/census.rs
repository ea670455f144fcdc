//! Every implicational formula of a given size, once up to renaming.
//!
//! First come the shapes, with a hole for each atom: two arrows give `(_ -> (_ -> _))` and
//! `((_ -> _) -> _)`. Then the holes are filled from the left, each with an atom that is already in
//! use or with the next new one.

/// A sheet, with one formula on each line.
pub fn census(arrows: usize) -> String {
    // Each text with how many different atoms it has so far.
    let mut formulas: Vec<_> = shapes(arrows).into_iter().map(|shape| (shape, 0)).collect();
    for _hole in 0..=arrows {
        let mut filled = Vec::new();
        for (text, used) in formulas {
            for atom in 0..=used {
                filled.push((text.replacen('_', &format!("p{atom}"), 1), used.max(atom + 1)));
            }
        }
        formulas = filled;
    }
    formulas.into_iter().map(|(formula, _)| formula + "\n").collect()
}

fn shapes(arrows: usize) -> Vec<String> {
    if arrows == 0 {
        return vec!["_".into()];
    }
    let mut joined = Vec::new();
    for on_the_left in 0..arrows {
        let rights = shapes(arrows - 1 - on_the_left);
        for left in shapes(on_the_left) {
            joined.extend(rights.iter().map(|right| format!("({left} -> {right})")));
        }
    }
    joined
}
