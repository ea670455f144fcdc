//! Every implicational formula of a given size, once up to renaming.

/// A sheet, with one formula on each line.
pub fn census(arrows: usize) -> String {
    fn shapes(arrows: usize) -> Vec<String> {
        let joined = |k| {
            shapes(k).into_iter().flat_map(move |left| {
                shapes(arrows - 1 - k).into_iter().map(move |right| format!("({left} -> {right})"))
            })
        };
        if arrows == 0 { vec!["_".into()] } else { (0..arrows).flat_map(joined).collect() }
    }
    let mut formulas: Vec<_> = shapes(arrows).into_iter().map(|shape| (shape, 0)).collect();
    for _ in 0..=arrows {
        let named = |(shape, used): (String, usize)| {
            (0..=used)
                .map(move |atom| (shape.replacen('_', &format!("p{atom}"), 1), used.max(atom + 1)))
        };
        formulas = formulas.into_iter().flat_map(named).collect();
    }
    formulas.into_iter().map(|(formula, _)| formula + "\n").collect()
}
