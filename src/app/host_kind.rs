//! The little that the application knows of where it runs.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum HostKind {
    #[default]
    Terminal,
    /// Files come in by a picker and go out as downloads, and there is nothing to quit.
    Browser,
}

impl HostKind {
    /// For a search that has ended without an answer.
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
    KeptWork,
    Link,
    Answers,
    SheetPage,
    Gradebook,
}
