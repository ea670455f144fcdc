//! `germane prove`: decides one sequent, and writes the proof or the explanation in some format.
//!
//! In place of a sequent it may be given a file of *work*: a typed Fitch proof, a typed
//! countermodel or a saved JSON result. It then checks that work and exports it as it stands, even
//! if it is unfinished. The functions that read a sequent from the command line are here too, for
//! the other commands.
//!
//! Output takes one of three routes. Plain text for standard output is printed piece by piece, as
//! it is found. JSON is a `Document`. All else is written by an `Export`, which holds the format
//! and the view. With `--part` it writes only one *part* of the answer, such as the machine.
//!
//! `common.limits(1)` is the time and memory for a problem that shares the memory with no other.
//! From it, `start` makes a budget whose clock runs, and `for_writing` one with no deadline.

use std::io::IsTerminal;
use std::path::Path;

use super::args::{Common, Prove, ViewName};
use super::check::read_result;
use super::console::{CommandError, Console, Exit};
use crate::course::{FileKind, Work, WorkKind};
use crate::host::store::{FileFault, has_ending, read_text};
use crate::kernel::{ProofKind, Rejection, Theorem};
use crate::output::json::{Checked, Document, Saved};
use crate::output::{Export, Format, Subject, View, headline};
use crate::prover::decide::{Answer, Effort, answer, by_tableau, focus_fitch};
use crate::prover::explain::{Diagnosis, Explanation, Models, regrouped};
use crate::prover::models::SearchDepth;
use crate::support::budget::{Budget, PATIENCE};
use crate::syntax::{Brackets, Dialect, MAX_BYTES, Note, Problem, SyntaxError, read};

/// Reads a sequent from the command line, or with `-` from standard input.
pub fn read_sequent(argument: &str, common: &Common) -> Result<(Problem, Vec<Note>), CommandError> {
    read(&sequent_text(argument)?, common.dialect()).map_err(with_pointer)
}

/// Returns the argument itself, or for `-` all of standard input.
pub fn sequent_text(argument: &str) -> Result<String, FileFault> {
    if argument == "-" { read_text(Path::new("-"), MAX_BYTES) } else { Ok(argument.into()) }
}

/// Reads a sequent, and prints the notes on how it was read.
pub fn parse(text: &str, dialect: Dialect, console: Console) -> Result<Problem, CommandError> {
    let (problem, notes) = read(text, dialect).map_err(with_pointer)?;
    for note in notes.iter() {
        console.remark("note", &note.to_string());
    }
    Ok(problem)
}

/// Makes an error that quotes the input, and points at the fault.
fn with_pointer(error: SyntaxError) -> CommandError {
    format!("{error}\n{}", error.pointer()).into()
}

pub fn run(arguments: &Prove, common: &Common, console: Console) -> Result<Exit, CommandError> {
    if let Some(text) = work_in_file(&arguments.sequent, common)? {
        return export_file(Path::new(&arguments.sequent), &text, arguments, common, console);
    }
    let limits = common.limits(1);
    let text = sequent_text(&arguments.sequent)?;
    let budget = limits.start();
    // `format` knows only the formats of an `Export`, and gives `None` for JSON.
    let is_json = arguments.destination.format(arguments.format).is_none();
    // JSON is for programs, so its formulas have no more brackets than they need.
    let brackets = if is_json { Some(Brackets::Minimal) } else { common.dialect().brackets };
    let problem = parse(&text, Dialect { brackets, ..common.dialect() }, console)?;
    // Decide the sequent. With `--as tableau`, a proof of another kind is replaced by a tableau.
    let mut answer = answer(&problem, Effort::Evidence, &budget);
    if let (Answer::Provable(theorem), Some(ViewName::Tableau)) = (&mut answer, arguments.view) {
        *theorem = as_tableau(theorem, &budget)?;
    }
    // `a -> a -> b -> b` is unprovable, but provable with its arrows grouped to the left, as
    // Anderson and Belnap read them. Such a sequent gets a note.
    if let Answer::Unprovable(_) = answer
        && let Some(note) = regrouped(&problem, &budget)
    {
        console.remark("note", &note.to_string());
    }
    // The first route: the whole answer as plain text, to standard output.
    let export = export_settings(&problem, arguments, common, console);
    if let Some(export @ Export { format: Format::Text, part: None, .. }) = export
        && arguments.destination.output.is_none()
    {
        print_as_found(&export, arguments.view, &answer, &budget, console)?;
        return Ok(answer.verdict().into());
    }

    // The other two routes make the whole text before they write any. `export` is `None` for JSON,
    // which can record an unknown verdict too. An export needs a `Subject`, the proof or
    // explanation to show, and an unknown verdict has none.
    // `SearchDepth::Any` lets the explanation search for models beyond the ready-made ones.
    let explanation = Explanation::of(&problem, &answer, SearchDepth::Any, &budget);
    let cannot_write =
        |cause| format!("it is {}, but cannot be written so: {cause}", answer.verdict());
    let text = match (export, Subject::of(&answer, explanation.as_ref())) {
        (None, _) => {
            let document =
                Document::of_answer(&problem, &answer, explanation.as_ref(), &limits.for_writing());
            document
                .map_err(|stop| {
                    CommandError::Message(Exit::Unknown, cannot_write(stop.to_string()))
                })?
                .json()
                + "\n"
        }
        (Some(export), Ok(subject)) => {
            export.write(subject).map_err(|cause| cannot_write(cause.to_string()))?
        }
        (Some(_), Err(stop)) => {
            // The answer's own account of why it is unknown says more than the bare `stop`.
            let stop =
                if let Answer::Unknown(undecided) = answer { undecided } else { stop.into() };
            return Err(CommandError::Message(
                Exit::Unknown,
                format!("the verdict is unknown: {stop}"),
            ));
        }
    };
    arguments.destination.deliver(&text, console).map(|()| answer.verdict().into())
}

/// Returns the text of the file that `argument` names, if that holds work. With `None`, the
/// argument is to be read as a sequent.
fn work_in_file(argument: &str, common: &Common) -> Result<Option<String>, CommandError> {
    let path = Path::new(argument);
    if !path.is_file() {
        return Ok(None);
    }
    // `p` is an atom even if a file happens to be called `p`, unless that file holds work.
    let is_sequent = read(argument, common.dialect()).is_ok();
    // `read_result` gives the text of the file, whatever kind of work it holds.
    let text = match read_result(path, common) {
        Ok(text) => text,
        Err(_) if is_sequent => return Ok(None),
        Err(error) => return Err(error),
    };
    if !is_sequent && FileKind::of(&text) == FileKind::Answers {
        let file = path.display();
        let cause = format!(
            "it is an answers file, not one proof; \"germane SHEET {file}\" shows it, and \
             \"germane grade SHEET {file}\" grades it"
        );
        return Err(FileFault::new(path, cause).into());
    }
    let holds_work = has_ending(path, "json") || WorkKind::of(&text).is_some();
    Ok(holds_work.then_some(text))
}

/// Checks the work in a file and writes it out as it stands. That may be a proof, finished or not,
/// or a typed countermodel.
fn export_file(
    path: &Path,
    text: &str,
    arguments: &Prove,
    common: &Common,
    console: Console,
) -> Result<Exit, CommandError> {
    let budget = common.limits(1).for_writing();
    let dialect = common.dialect();
    // The `flags` are the options that were given on the command line, which outweigh the file's.
    let work = Work::read(text, common.flags(), dialect, &budget);
    // A wrong Fitch proof is written out with its faults marked. The check below then refuses it.
    if let Ok(Work::Fitch(typed)) = &work
        && let Err(Rejection::Invalid(_)) = typed.check(&budget)
        && let Some(export) = export_settings(&typed.problem, arguments, common, console)
    {
        let marked_proof = Export { part: None, ..export }.script(typed)?;
        arguments.destination.deliver(&marked_proof, console)?;
    }
    let checked = work.and_then(|work| match work {
        // A saved result is read in its own logic unless a flag overrides that, and with the
        // brackets of the command line.
        Work::Saved(Saved::Sequent(document), budget_left) => {
            let saved_dialect = common.flags().applied_to(document.dialect()?);
            document.evidence(Dialect { brackets: dialect.brackets, ..saved_dialect }, &budget_left)
        }
        _ => work.check(common.flags(), &budget),
    });
    // Unfinished work has no verdict, so it is written out at once and exits as unknown. Finished
    // work becomes an answer, as if the prover had found it.
    let (problem, answer, explanation) =
        match checked.map_err(|fault| FileFault::new(path, fault))? {
            Checked::Unfinished(proof) => {
                let text = match export_settings(proof.problem(), arguments, common, console) {
                    Some(export) => export.write(Subject::Proof(&proof))?,
                    None => Document::of_proof(&proof, &budget)?.json() + "\n",
                };
                return arguments.destination.deliver(&text, console).map(|()| Exit::Unknown);
            }
            Checked::OpenTableau(draft) => {
                let text = match export_settings(&draft.problem, arguments, common, console) {
                    Some(export) => export.write(Subject::Tableau(&draft))?,
                    None => Document::of_tableau(&draft, &budget)?.json() + "\n",
                };
                return arguments.destination.deliver(&text, console).map(|()| Exit::Unknown);
            }
            Checked::Theorem(theorem) => (
                theorem.problem().clone(),
                Answer::Provable(in_view(theorem, arguments, common)?),
                None,
            ),
            // Of refutations, only a typed countermodel is exported, and no saved JSON one.
            Checked::Refuted(refutation, _) if WorkKind::of(text) != Some(WorkKind::Json) => {
                let problem = refutation.problem().clone();
                let answer = Answer::Unprovable(refutation);
                let explanation =
                    Explanation::of(&problem, &answer, SearchDepth::Any, &common.limits(1).start());
                (problem, answer, explanation)
            }
            _ => return Err(FileFault::new(path, "it holds no proof").into()),
        };
    // Having no export settings means that JSON was asked for.
    let text = match export_settings(&problem, arguments, common, console) {
        Some(export) => export.write(Subject::of(&answer, explanation.as_ref())?)?,
        None => {
            Document::of_answer(&problem, &answer, explanation.as_ref(), &budget)?.json() + "\n"
        }
    };
    arguments.destination.deliver(&text, console).map(|()| answer.verdict().into())
}

/// Converts a proof to the kind that the options need. With `--as tableau` that is a tableau. The
/// other views and the parts are made from a focused derivation, so for them a Fitch proof is
/// converted to such a derivation, unless its logic is below R and has none.
fn in_view(theorem: Theorem, arguments: &Prove, common: &Common) -> Result<Theorem, CommandError> {
    if matches!(arguments.view, Some(ViewName::Tableau)) {
        return as_tableau(&theorem, &common.limits(1).start());
    }
    let needs_derivation = arguments.view.is_some_and(|view| View::from(view) != View::Fitch)
        || arguments.part.is_some();
    match theorem.evidence() {
        ProofKind::Fitch(proof) if needs_derivation && !proof.problem().is_below_r() => {
            let focused = focus_fitch(proof, &common.limits(1).start()).map(|(theorem, _)| theorem);
            focused.map_err(|stop| {
                CommandError::Message(Exit::Unknown, format!("it cannot be focused: {stop}"))
            })
        }
        _ => Ok(theorem),
    }
}

/// Proves a theorem again, by a tableau.
fn as_tableau(theorem: &Theorem, budget: &Budget) -> Result<Theorem, CommandError> {
    by_tableau(theorem, budget).map_err(|rejection| match rejection {
        Rejection::Invalid(cause) => format!("it is provable, but {cause}").into(),
        Rejection::Stopped(stop) => CommandError::Message(
            Exit::Unknown,
            format!("it is provable, but no tableau was found: {stop}"),
        ),
    })
}

/// Prints an answer as text, piece by piece. The verdict comes first, so that no search for an
/// explanation delays it. `chosen_view` is the value of `--as`.
fn print_as_found(
    export: &Export,
    chosen_view: Option<ViewName>,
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
        // The focused view is also the default, under which any kind of proof may be printed. But
        // if it was asked for by name, the proof has to be a derivation.
        Answer::Provable(theorem)
            if chosen_view.is_some()
                && export.view == View::Focused
                && theorem.derivation().is_none() =>
        {
            Err(format!("the proof cannot be shown so: {} has no focused view", problem.logic())
                .into())
        }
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
            // The reason comes first. Its search gets half the time that is left, and about two
            // seconds' work at most, so that time remains to look for countermodels.
            let diagnosis = Diagnosis::new(problem, &budget.fraction(2).turn(PATIENCE));
            console.print_verdict(&(export.text(&export.diagnosis(&diagnosis)) + "\n"))?;
            let models = Models::of(problem, refutation, SearchDepth::Any, budget);
            console.print_verdict(&export.text(&export.evidence(&models, refutation)))
        }
        Answer::Unknown(stop) => console
            .print_verdict(&format!("The search stopped: {stop}. See --timeout and --memory.\n")),
    }
}

/// Returns the export that the options ask for, or `None` if they ask for JSON.
fn export_settings<'a>(
    problem: &'a Problem,
    arguments: &Prove,
    common: &Common,
    console: Console,
) -> Option<Export<'a>> {
    let format = arguments.destination.format(arguments.format)?;
    let view = arguments.view.map_or(View::Focused, View::from);
    let width = if arguments.destination.output.is_some() { Export::WIDTH } else { output_width() };
    Some(Export {
        problem,
        view,
        part: arguments.part.map(Into::into),
        format,
        charset: console.charset,
        width,
        limits: common.limits(1),
    })
}

/// Returns the terminal's width, or the usual one if the output goes elsewhere.
fn output_width() -> usize {
    const NARROWEST: u16 = 20;
    if std::io::stdout().is_terminal()
        && let Ok((columns, _)) = crossterm::terminal::size()
        && columns >= NARROWEST
    {
        return columns.into();
    }
    Export::WIDTH
}
