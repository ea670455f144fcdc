//! Gradescope's export: a folder `submission_ID` for each submission, and the names in one YAML file.

use std::collections::BTreeMap;

use saphyr_parser::{Event, Parser};

use super::export::{Attribution, CourseExport, is_number};
use super::files::{Content, HandedFile, stem};

const METADATA: &str = "submission_metadata.yml";

pub fn export(files: &[HandedFile]) -> CourseExport {
    let mut export = CourseExport::new("Gradescope");
    let metadata = files.iter().filter(|file| file.name() == METADATA);
    // Without the metadata, such folders may be one student's own.
    if metadata.clone().next().is_none() {
        return export;
    }
    let mut submitters = BTreeMap::new();
    for text in metadata.filter_map(HandedFile::text) {
        submitters.extend(read_submitters(&text));
    }
    let mut unseen = submitters.clone();
    for file in files.iter().filter(|file| file.name() != METADATA) {
        let is_folder = |name: &str| stem(name).strip_prefix("submission_").is_some_and(is_number);
        let Some(key) =
            file.path.iter().find(|name| submitters.contains_key(*name) || is_folder(name))
        else {
            export.strays.push(file.clone());
            continue;
        };
        unseen.remove(key);
        let note = Some(format!("{METADATA} has no name for it"));
        let nameless = vec![Attribution { name: key.clone(), note, ..Attribution::default() }];
        let people = submitters.get(key).unwrap_or(&nameless);
        export.claims.extend(people.iter().map(|claim| (claim.clone(), file.clone())));
    }
    for (key, people) in unseen {
        let note = Some(format!("{key} is not in the export"));
        let nothing = HandedFile::known(vec![key], Content::Folder);
        for claim in people {
            export.claims.push((Attribution { note: note.clone(), ..claim }, nothing.clone()));
        }
    }
    export
}

/// For each key at the top, the people under its own `:submitters:`. Reading ends where the file is damaged.
fn read_submitters(yaml: &str) -> BTreeMap<String, Vec<Attribution>> {
    enum Level {
        /// With the key whose value is being read.
        Mapping(Option<String>),
        List,
    }
    let mut found: BTreeMap<String, Vec<Attribution>> = BTreeMap::new();
    let mut levels = Vec::new();
    let mut person = Attribution::default();
    for (event, _) in Parser::new_from_str(yaml).map_while(Result::ok) {
        let (submission, field) = match &levels[..] {
            [
                Level::Mapping(Some(top)),
                Level::Mapping(Some(list)),
                Level::List,
                Level::Mapping(field),
            ] if list.trim_start_matches(':') == "submitters" => (
                Some(top.clone()),
                field.as_deref().map(|field| field.trim_start_matches(':').to_owned()),
            ),
            _ => (None, None),
        };
        match (event, levels.last_mut()) {
            (Event::Scalar(text, ..), Some(Level::Mapping(key @ None))) => {
                *key = Some(text.into());
                continue;
            }
            (Event::MappingStart(..), _) => {
                levels.push(Level::Mapping(None));
                continue;
            }
            (Event::SequenceStart(..), _) => {
                levels.push(Level::List);
                continue;
            }
            (Event::Scalar(text, ..), _) if !["", "~", "null"].contains(&&*text) => {
                match field.as_deref() {
                    Some("name") => person.name = text.into(),
                    Some("email") => person.id = text.into(),
                    Some("sid") if person.id.is_empty() => person.id = text.into(),
                    _ => {}
                }
            }
            (Event::MappingEnd | Event::SequenceEnd, _) => {
                levels.pop();
                let Attribution { name, id, .. } =
                    if submission.is_some() { std::mem::take(&mut person) } else { <_>::default() };
                if let Some(attempt) = submission.filter(|_| !name.is_empty() || !id.is_empty()) {
                    let name = if name.is_empty() { id.clone() } else { name };
                    // With no address, two people of one name cannot be told from one who handed in twice.
                    let id = if id.is_empty() { attempt.clone() } else { id };
                    found.entry(attempt.clone()).or_default().push(Attribution {
                        name,
                        id,
                        attempt,
                        note: None,
                    });
                }
            }
            _ => {}
        }
        // A value has ended.
        if let Some(Level::Mapping(key)) = levels.last_mut() {
            *key = None;
        }
    }
    found
}
