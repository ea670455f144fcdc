//! Which theme to start with, and themes from files.

use std::path::Path;

use crate::app::Theme;
use crate::host::store::{FileFault, Home, read_text};

pub fn find_theme(name: &str) -> Result<Theme, FileFault> {
    if let Some(theme) = Theme::built_in_named(name) {
        return Ok(theme);
    }
    let path = Path::new(name);
    if !path.exists() {
        let cause =
            "no such theme or file; the themes are terminal, dark, light, projector and mono";
        return Err(FileFault::new(path, cause));
    }
    let full_name = path.canonicalize().unwrap_or(path.into()).display().to_string();
    Theme::read(&full_name, &read_text(path, 1 << 20)?).map_err(|cause| FileFault::new(path, cause))
}

/// The one that was asked for, or else the remembered one.
pub fn first_theme(chosen: Option<Theme>, home: &Home) -> Result<Option<Theme>, FileFault> {
    if let Some(theme) = chosen {
        // Asking for a theme by name outweighs NO_COLOR.
        crossterm::style::force_color_output(true);
        _ = home.remember("theme", &theme.name);
        return Ok(Some(theme));
    }
    let no_colour = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    let name = if no_colour { Some("mono".into()) } else { home.setting("theme") };
    name.map(|name| find_theme(&name)).transpose()
}
