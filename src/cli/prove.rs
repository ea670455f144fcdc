//! `germane prove`.

use std::io::IsTerminal;
use std::path::Path;

use super::args::{Common, ProofFormat, Prove};
use super::check::read_result;
use super::console::{CommandError, Console, Exit};
use crate::budget::Budget;
use crate::explain::{Answer, Diagnosis, Effort, Explanation, Models, Reach, answer};
use crate::kernel::Standing;
use crate::render::{Export, Format, Subject, View, headline};
use crate::report::{Checked, Document, Saved, read_one};
use crate::store::{Existing, FileFault, is_json, read_text, write_atomically};
use crate::syntax::{MAX_BYTES, Note, Problem, read};

/// Reads a sequent from the command line, or with `-` from standard input.
pub fn read_sequent(argument: &str, common: &Common) -> Result<(Problem, Vec<Note>), CommandError> {
    parse(&sequent_text(argument)?, common)
}

fn sequent_text(argument: &str) -> Result<String, FileFault> {
    if argument == "-" { read_text(Path::new("-"), MAX_BYTES) } else { Ok(argument.into()) }
}

fn parse(text: &str, common: &Common) -> Result<(Problem, Vec<Note>), CommandError> {
    read(text, common.dialect()).map_err(|error| format!("{error}\n{}", error.pointer()).into())
}

pub fn run(arguments: &Prove, common: &Common, console: Console) -> Result<Exit, CommandError> {
    let (path, limits) = (Path::new(&arguments.sequent), common.limits(1));
    if path.is_file() && is_json(path) {
        return export_saved(path, arguments, common, console);
    }
    let text = sequent_text(&arguments.sequent)?;
    let budget = limits.start();
    let (problem, notes) = parse(&text, common)?;
    notes.iter().for_each(|note| console.remark("note", &note.to_string()));
    let answer = answer(&problem, Effort::Evidence, &budget);
    let export = export(&problem, arguments, console);
    if let (Some(export @ Export { format: Format::Text, part: None, .. }), None) =
        (export, &arguments.output)
    {
        return print_as_found(&export, &answer, &budget, console).map(|()| answer.verdict().into());
    }

    let explanation = Explanation::of(&problem, &answer, Reach::Any, &budget);
    let refused = |cause| format!("it is {}, but cannot be written so: {cause}", answer.verdict());
    let text = match (export, Subject::of(&answer, explanation.as_ref())) {
        (None, _) => {
            let document =
                Document::of_answer(&problem, &answer, explanation.as_ref(), &limits.for_writing());
            document.map_err(|stop| CommandError::Message(Exit::Unknown, refused(stop.to_string())))?.json()
                + "\n"
        }
        (Some(export), Ok(subject)) => export.write(subject).map_err(|cause| refused(cause.to_string()))?,
        (Some(_), Err(stop)) => {
            return Err(CommandError::Message(Exit::Unknown, format!("the verdict is unknown: {stop}")));
        }
    };
    deliver(&text, arguments, console).map(|()| answer.verdict().into())
}

/// A proof from a file, finished or not, is checked and written out with no search.
fn export_saved(
    path: &Path,
    arguments: &Prove,
    common: &Common,
    console: Console,
) -> Result<Exit, CommandError> {
    let budget = common.limits(1).for_writing();
    let checked = read_one(&read_result(path, common)?, &budget).and_then(|(saved, budget)| match saved {
        Saved::Sequent(document) => document.evidence(document.dialect()?, &budget).map(Some),
        Saved::System(_) => Ok(None),
    });
    let proof = match checked.map_err(|fault| FileFault::new(path, fault))? {
        Some(Checked::Theorem(theorem)) => theorem.derivation().ok_or("it holds no derivation")?.clone(),
        Some(Checked::Unfinished(proof)) => proof,
        _ => return Err(FileFault::new(path, "it holds no proof").into()),
    };
    let text = match export(proof.problem(), arguments, console) {
        Some(export) => export.write(Subject::Proof(&proof))?,
        None => Document::of_proof(&proof, &budget)?.json() + "\n",
    };
    deliver(&text, arguments, console)?;
    Ok(if proof.standing() == Standing::Complete { Exit::Yes } else { Exit::Unknown })
}

fn deliver(text: &str, arguments: &Prove, console: Console) -> Result<(), CommandError> {
    match &arguments.output {
        Some(path) if path != Path::new("-") => {
            Ok(write_atomically(path, text, Existing::Replace)
                .map_err(|error| FileFault::new(path, error))?)
        }
        _ => console.print_verdict(text),
    }
}

/// The verdict comes first, so that no search for an explanation delays it.
fn print_as_found(
    export: &Export,
    answer: &Answer,
    budget: &Budget,
    console: Console,
) -> Result<(), CommandError> {
    let problem = export.problem;
    console.print_verdict(&format!(
        "{}\n\n",
        headline(problem, &answer.verdict().to_string(), console.charset)
    ))?;
    match answer {
        Answer::Provable(theorem) => match export.theorem(theorem) {
            Ok(blocks) => console.print_verdict(&export.text(&blocks)),
            // The default view was not asked for, so the verdict alone is still an answer.
            Err(cause) if export.view == View::Focused => {
                console.remark("note", &format!("the proof is not printed: {cause}"));
                Ok(())
            }
            Err(cause) => Err(format!("the proof cannot be shown so: {cause}").into()),
        },
        Answer::Unprovable(refutation) => {
            let diagnosis = Diagnosis::new(problem, &budget.fraction(2));
            console.print_verdict(&(export.text(&export.diagnosis(&diagnosis)) + "\n"))?;
            let models = Models::of(problem, refutation, Reach::Any, budget);
            console.print_verdict(&export.text(&export.evidence(&models, refutation)))
        }
        Answer::Unknown(stop) => {
            console.print_verdict(&format!("The search stopped: {stop}. See --timeout and --memory.\n"))
        }
    }
}

/// `None` for JSON.
fn export<'a>(problem: &'a Problem, arguments: &Prove, console: Console) -> Option<Export<'a>> {
    let ending = arguments.output.as_ref().and_then(|path| path.extension()?.to_str());
    let format = match (arguments.format, ending) {
        (Some(ProofFormat::Json), _) | (None, Some("json")) => return None,
        (Some(ProofFormat::Svg), _) | (None, Some("svg")) => Format::Svg,
        (Some(ProofFormat::Html), _) | (None, Some("html" | "htm")) => Format::Html,
        (Some(ProofFormat::Latex) | None, _) if arguments.fragment => Format::LatexFragment,
        (Some(ProofFormat::Latex), _) | (None, Some("tex")) => Format::Latex,
        _ => Format::Text,
    };
    let width = if arguments.output.is_some() { Export::WIDTH } else { width() };
    Some(Export {
        problem,
        view: arguments.view.into(),
        part: arguments.part.map(Into::into),
        format,
        charset: console.charset,
        width,
    })
}

fn width() -> usize {
    let terminal = std::io::stdout().is_terminal().then(crossterm::terminal::size).and_then(Result::ok);
    terminal.map(|(columns, _)| columns.into()).filter(|&columns| columns >= 20).unwrap_or(Export::WIDTH)
}
