//! The text of what a student has typed into a course site's own editor, which saves it as HTML.

/// `None` unless it starts with a tag.
pub fn without_markup(html: &str) -> Option<String> {
    let start = html.trim_start().strip_prefix('<')?;
    start.starts_with(|sign: char| sign.is_ascii_alphabetic() || sign == '!').then_some(())?;
    let mut text = String::new();
    for piece in start.split('<') {
        let (tag, rest) = piece.split_once('>').unwrap_or((piece, ""));
        let name =
            tag.trim_start_matches('/').split([' ', '/']).next().unwrap_or("").to_lowercase();
        let is_block =
            ["p", "br", "div", "li", "pre", "tr", "h1", "h2", "h3"].contains(&name.as_str());
        if is_block && !text.ends_with('\n') {
            text.push('\n');
        }
        if tag.starts_with('/') || !["title", "style", "script"].contains(&name.as_str()) {
            push_unescaped(&mut text, rest);
        }
    }
    Some(text)
}

fn push_unescaped(text: &mut String, escaped: &str) {
    let mut pieces = escaped.split('&');
    text.extend(pieces.next());
    for piece in pieces {
        match piece.split_once(';').and_then(|(name, rest)| Some((entity(name)?, rest))) {
            Some((sign, rest)) => text.extend([&sign.to_string(), rest]),
            None => text.extend(["&", piece]),
        }
    }
}

fn entity(name: &str) -> Option<char> {
    Some(match name {
        "amp" => '&',
        "lt" => '<',
        "gt" => '>',
        "quot" => '"',
        "nbsp" => ' ',
        "not" => '¬',
        "and" => '∧',
        "or" => '∨',
        "rarr" => '→',
        "harr" => '↔',
        "ndash" => '–',
        _ => match name.strip_prefix('#')?.split_once(['x', 'X']) {
            Some((_, digits)) => char::from_u32(u32::from_str_radix(digits, 16).ok()?)?,
            None => char::from_u32(name[1..].parse().ok()?)?,
        },
    })
}
