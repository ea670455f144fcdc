//! Themes, which give each `Tone` of text its colours and its style.
//!
//! A theme is a TOML file with a table `[tones]`, and optionally a `[palette]` that names colours.
//! The built-in themes are in the folder `themes`.

use std::collections::BTreeMap;

use ratatui::style::{Color, Modifier, Style};
use serde::Deserialize;

use crate::output::Tone;
use crate::syntax::printable;

/// The name and the text of each built-in theme. The first is the default.
const BUILT_IN: [(&str, &str); 5] = [
    ("terminal", include_str!("../../themes/terminal.toml")),
    ("dark", include_str!("../../themes/dark.toml")),
    ("light", include_str!("../../themes/light.toml")),
    ("projector", include_str!("../../themes/projector.toml")),
    ("mono", include_str!("../../themes/mono.toml")),
];

/// A style for each tone.
#[derive(Clone, Debug, Default)]
pub struct Theme {
    /// A built-in name, or the full path of a file.
    pub name: String,
    styles: BTreeMap<Tone, Style>,
}

/// A theme as it is written.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ThemeFile {
    #[serde(default)]
    palette: BTreeMap<String, String>,
    tones: BTreeMap<Tone, StyleFile>,
}

/// The style of one tone as it is written. A colour keeps its place in the text, for errors.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct StyleFile {
    fg: Option<toml::Spanned<String>>,
    bg: Option<toml::Spanned<String>>,
    bold: bool,
    dim: bool,
    italic: bool,
    underline: bool,
    reverse: bool,
}

impl StyleFile {
    fn modifiers(&self) -> Modifier {
        let mut modifiers = Modifier::empty();
        modifiers.set(Modifier::BOLD, self.bold);
        modifiers.set(Modifier::DIM, self.dim);
        modifiers.set(Modifier::ITALIC, self.italic);
        modifiers.set(Modifier::UNDERLINED, self.underline);
        modifiers.set(Modifier::REVERSED, self.reverse);
        modifiers
    }
}

impl Theme {
    pub fn built_in() -> Vec<Self> {
        BUILT_IN.into_iter().filter_map(|(name, text)| Self::read(name, text).ok()).collect()
    }

    pub fn built_in_named(name: &str) -> Option<Self> {
        let (name, text) = BUILT_IN.into_iter().find(|&(known, _)| known == name)?;
        Self::read(name, text).ok()
    }

    /// Every theme on offer, with the one to start with first.
    pub fn all(first: Option<Self>) -> Vec<Self> {
        let mut themes = Self::built_in();
        let Some(first) = first else { return themes };
        match themes.iter().position(|theme| theme.name == first.name) {
            Some(place) => themes.rotate_left(place),
            None => themes.insert(0, first),
        }
        themes
    }

    /// Reads the text of a theme. An error names the line at fault.
    pub fn read(name: &str, text: &str) -> Result<Self, String> {
        let fault = |at: usize, cause: &str| {
            let line = text.bytes().take(at).filter(|&byte| byte == b'\n').count() + 1;
            format!("line {line} of the theme: {}", printable(cause))
        };
        let ThemeFile { palette, tones } = toml::from_str(text)
            .map_err(|error| fault(error.span().map_or(0, |span| span.start), error.message()))?;
        let colour = |named: toml::Spanned<String>| {
            let name = palette.get(named.get_ref()).unwrap_or(named.get_ref());
            let cause = format!(
                "\"{name}\" is no colour; \
                 use a name from [palette], one like \"red\", or \"#rrggbb\""
            );
            name.parse::<Color>().map_err(|_| fault(named.span().start, &cause))
        };
        // A theme that forgets the cursor must not hide it.
        let mut styles =
            BTreeMap::from([(Tone::Cursor, Style::new().add_modifier(Modifier::REVERSED))]);
        for (tone, written) in tones {
            let mut style = Style::new().add_modifier(written.modifiers());
            style.fg = written.fg.map(colour).transpose()?;
            style.bg = written.bg.map(colour).transpose()?;
            styles.insert(tone, style);
        }
        Ok(Self { name: name.into(), styles })
    }

    /// The style of a tone. What the theme leaves open is taken from the style of `Tone::Text`.
    pub(super) fn style(&self, tone: Tone) -> Style {
        let own = |tone| self.styles.get(&tone).copied().unwrap_or_default();
        // A theme has no entry for the strokes of a drawing, which get the style of a border.
        own(Tone::Text).patch(own(tone.named()))
    }
}
