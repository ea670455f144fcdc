//! The little that the application knows of where it runs.

/// The kind of program that shows the screen and carries out the effects.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum HostKind {
    #[default]
    Terminal,
    /// Files come in by a picker and go out as downloads, and there is nothing to quit.
    Browser,
}

impl HostKind {
    /// A sentence on how to raise the limits, for a search that has ended without an answer.
    pub fn how_to_allow_more(self) -> &'static str {
        match self {
            Self::Terminal => "The options --timeout and --memory allow more.",
            Self::Browser => {
                "With #timeout=60 at the end of the page's address, a search may take a minute."
            }
        }
    }
}

/// What a browser has a button for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Tool {
    /// Lists the sheets and the unsaved work that the browser has kept.
    KeptWork,
    /// Copies a link to the sequent or the sheet on screen.
    Link,
    /// Downloads the user's answers to a sheet.
    Answers,
    /// Downloads a copy of the page that opens on a sheet.
    SheetPage,
    /// Downloads a class's marks and feedback.
    Gradebook,
}
