//! Which theme to start with, and themes from files.

use std::path::Path;

use crate::app::Theme;
use crate::host::store::{FileFault, Home, read_text};

/// Returns the built-in theme of this name, or else reads the theme file at this path.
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
    // The name is remembered, so it has to lead to the file from any folder.
    let full_name = path.canonicalize().unwrap_or(path.into()).display().to_string();
    const MAX_THEME_BYTES: usize = 1 << 20;
    let text = read_text(path, MAX_THEME_BYTES)?;
    Theme::read(&full_name, &text).map_err(|cause| FileFault::new(path, cause))
}

/// Returns the theme to start with: the `chosen` one, which is then remembered; or `mono` under
/// NO_COLOR; or the remembered one. `None` leaves it to the application.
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
