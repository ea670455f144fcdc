//! Recovers the text that a student typed into a course site's own editor, which saves it as HTML.
//!
//! This is no full parser. Tags are dropped, those of blocks end a line, and entities are decoded.
//! So `<p>== 1</p><p>p -&gt; p</p>` gives the lines `== 1` and `p -> p`.

/// Returns the text of an HTML document, or `None` if it does not start with a tag.
pub fn without_markup(html: &str) -> Option<String> {
    let start = html.trim_start().strip_prefix('<')?;
    if !start.starts_with(|sign: char| sign.is_ascii_alphabetic() || sign == '!') {
        return None;
    }
    let mut text = String::new();
    // Each piece is a tag, and the text up to the next one.
    for piece in start.split('<') {
        let (tag, rest) = piece.split_once('>').unwrap_or((piece, ""));
        let name =
            tag.trim_start_matches('/').split([' ', '/']).next().unwrap_or("").to_lowercase();
        let is_block =
            ["p", "br", "div", "li", "pre", "tr", "h1", "h2", "h3"].contains(&name.as_str());
        if is_block && !text.ends_with('\n') {
            text.push('\n');
        }
        let opens_hidden_text =
            !tag.starts_with('/') && ["title", "style", "script"].contains(&name.as_str());
        if !opens_hidden_text {
            push_unescaped(&mut text, rest);
        }
    }
    Some(text)
}

/// Appends `escaped` with its entities decoded. An `&` that starts no known entity stays.
fn push_unescaped(text: &mut String, escaped: &str) {
    let mut pieces = escaped.split('&');
    text.extend(pieces.next());
    for piece in pieces {
        if let Some((name, rest)) = piece.split_once(';')
            && let Some(sign) = entity(name)
        {
            text.push(sign);
            text.push_str(rest);
        } else {
            text.push('&');
            text.push_str(piece);
        }
    }
}

/// Returns the character that `&name;` stands for, if it is one that an answer may need.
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
        _ => return numbered_entity(name.strip_prefix('#')?),
    })
}

/// Returns the character with this number, which is hexadecimal if it follows an `x`.
fn numbered_entity(number: &str) -> Option<char> {
    let code = match number.split_once(['x', 'X']) {
        Some((_, digits)) => u32::from_str_radix(digits, 16),
        None => number.parse(),
    };
    char::from_u32(code.ok()?)
}
