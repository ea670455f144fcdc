//! How the course systems name a student's files in an export.

use rustc_hash::{FxHashMap, FxHashSet};

use super::export::{Attribution, CourseExport, is_number};
use super::files::{Content, HandedFile, ending};
use super::gradescope;

impl CourseExport {
    fn of(
        system: &'static str,
        files: &[HandedFile],
        claim: fn(&str) -> Option<Attribution>,
    ) -> Self {
        let mut export = Self::new(system);
        for file in files {
            match file.path.iter().find_map(|name| claim(name)) {
                Some(claim) => export.claims.push((claim, file.clone())),
                None => export.strays.push(file.clone()),
            }
        }
        export
    }

    /// That of the system which accounts for the most files, if any does.
    pub fn recognise(files: &[HandedFile]) -> Option<Self> {
        let all = [
            canvas(files),
            gradescope::export(files),
            blackboard(files),
            Self::of("Moodle", files, moodle),
        ];
        all.into_iter()
            .rev()
            .filter(|export| !export.claims.is_empty())
            .min_by_key(|export| export.strays.len())
    }
}

/// `NAME_ID_assignsubmission_…`. A team may have no id.
fn moodle(name: &str) -> Option<Attribution> {
    let (head, _) = name.split_once("_assignsubmission_")?;
    let (name, id) = head.rsplit_once('_').filter(|(_, id)| is_number(id)).unwrap_or((head, ""));
    Some(Attribution { name: name.into(), id: id.into(), ..Attribution::default() })
}

/// People give their own files such names too, so most of the files have to fit, and have to lie side by side.
fn canvas(files: &[HandedFile]) -> CourseExport {
    let export = CourseExport::of("Canvas", files, canvas_claim);
    let mut folders = FxHashSet::default();
    let mut numbers = FxHashSet::default();
    let mut names = FxHashSet::default();
    for (claim, file) in &export.claims {
        let place = file.path.iter().position(|name| canvas_claim(name).is_some()).unwrap_or(0);
        // A zip that lies beside what it unpacks to is no second folder.
        if file.path[..place].iter().all(|name| ending(name) != "zip") {
            folders.insert(&file.path[..place]);
        }
        numbers.insert((&claim.id, &claim.attempt));
        names.insert(&file.path[place]);
    }
    let has_many_a_folder = folders.len() == 1 || 2 * folders.len() <= names.len();
    let share_a_date = numbers.len() == 1 && names.len() > 1;
    let is_export =
        has_many_a_folder && !share_a_date && export.claims.len() >= export.strays.len();
    let claims = export.claims.into_iter().filter(|_| is_export);
    // The number is a file's, not a submission's.
    let claims = claims
        .map(|(claim, file)| (Attribution { attempt: String::new(), ..claim }, file))
        .collect();
    CourseExport { claims, ..export }
}

/// `name_ID_NUMBER_FILE` or `name_LATE_ID_NUMBER_FILE`; what was typed into the site has `text.html` after the id.
fn canvas_claim(name: &str) -> Option<Attribution> {
    let parts: Vec<_> = name.split('_').collect();
    let at = (1..parts.len()).find(|&at| match parts[at..] {
        [id, "text.html" | "link.html"] => is_number(id),
        [id, number, _, ..] => is_number(id) && is_number(number),
        _ => false,
    })?;
    let is_late = at > 1 && parts[at - 1].eq_ignore_ascii_case("late");
    Some(Attribution {
        name: parts[..at - usize::from(is_late)].join("_"),
        id: parts[at].into(),
        attempt: parts[at + 1].into(),
        note: is_late.then(|| "handed in late".into()),
    })
}

/// Both the task and the user may have `_` in them. A receipt says where they part, and else what all names share.
fn blackboard(files: &[HandedFile]) -> CourseExport {
    let mut export = CourseExport::of("Blackboard", files, blackboard_claim);
    let mut people = FxHashMap::default();
    for (claim, file) in &mut export.claims {
        let is_receipt = file.name().ends_with(&format!("_attempt_{}.txt", claim.attempt));
        let Some(receipt) = is_receipt.then(|| file.text()).flatten() else { continue };
        let named = receipt.lines().find_map(|line| line.strip_prefix("Name:")).map(str::trim);
        let typed = field(&receipt, "Submission Field:", "Comments:");
        if let Some(named) = named {
            people.insert(claim.id.clone(), named.to_owned());
        }
        if field(&receipt, "Comments:", "Files:").is_some() {
            claim.note = Some("the receipt has a comment".into());
        }
        *file = HandedFile::known(file.path.clone(), typed.map_or(Content::Folder, Content::Text));
    }
    let heads: Vec<String> = export.claims.iter().map(|(claim, _)| claim.id.clone()).collect();
    let first = heads.first().map_or("", String::as_str);
    let mut tasks = first.rmatch_indices('_').map(|(at, _)| &first[..=at]);
    let task = tasks.find(|task| heads.iter().all(|head| head.starts_with(task)));
    for (claim, _) in &mut export.claims {
        let user = task
            .map_or(claim.id.rsplit('_').next(), |task| claim.id.strip_prefix(task))
            .unwrap_or("");
        claim.name = match people.get(&claim.id) {
            Some(named) if named.ends_with(')') => named.clone(),
            Some(named) if !named.is_empty() => format!("{named} ({user})"),
            _ => user.into(),
        };
    }
    export
}

/// `TASK_USER_attempt_DATE_FILE`, or the receipt `TASK_USER_attempt_DATE.txt`.
fn blackboard_claim(name: &str) -> Option<Attribution> {
    let (head, rest) = name.split_once("_attempt_")?;
    let date = rest.split(['_', '.']).next()?;
    let is_date = date.len() >= 8 && date.split('-').all(is_number);
    (is_date && head.contains('_')).then(|| Attribution {
        id: head.into(),
        attempt: date.into(),
        ..Attribution::default()
    })
}

/// What the student wrote between two of a receipt's headings.
fn field(receipt: &str, heading: &str, next: &str) -> Option<String> {
    let (_, rest) = receipt.split_once(&format!("\n{heading}"))?;
    let text = rest.rsplit_once(&format!("\n{next}")).map_or(rest, |(text, _)| text);
    let text = text.split("\nFiles:").next()?.trim();
    let is_blank =
        ["There is no student", "There are no student"].iter().any(|start| text.starts_with(start));
    (!text.is_empty() && !is_blank).then(|| text.into())
}
