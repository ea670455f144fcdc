//! `germane bvass`: solves and translates branching vector addition systems, here called *systems*.
//!
//! The constructions are in `prover::paper`. This file reads their input and prints their results.
//!
//! The three *tasks* `cover`, `reach` and `comprehensive` each ask whether a system has a deduction
//! tree of some kind. The other commands translate: a sequent into a system, a system into a
//! formula (its *encoding*), or one kind of system into another. To *read back* is to turn a proof
//! of the encoding into a deduction tree. A `Bvas` is a system without states.

use std::path::Path;

use super::args::{AnswerFormat, BvassCommand, Common, MachineStage, Solve, SystemFormat};
use super::console::{CommandError, Console, Exit};
use super::prove::read_sequent;
use crate::host::store::{FileFault, read_text};
use crate::kernel::{System, SystemTask};
use crate::output::json::SystemDocument;
use crate::output::system::{invariant_lines, run_lines};
use crate::output::{Line, dot};
use crate::prover::derivations::{SystemSolution, read_back, solve};
use crate::prover::paper::{Bvas, Encoding, MAX_FILE_BYTES, StagedSystem};
use crate::syntax::Charset;

/// Reads a system from a `.bvass` file, or with `-` from standard input.
pub fn read_system(file: &Path) -> Result<System, FileFault> {
    parse(file, &read_text(file, MAX_FILE_BYTES)?)
}

fn parse(file: &Path, text: &str) -> Result<System, FileFault> {
    System::read(text).map_err(|error| FileFault::new(file, error))
}

pub fn run(
    command: &BvassCommand,
    common: &Common,
    console: Console,
) -> Result<Exit, CommandError> {
    let written = |system: System, format: &SystemFormat| match format {
        SystemFormat::Bvass => system.to_string(),
        SystemFormat::Dot => dot(&system),
    };
    // A task prints its own verdict and returns. A translation gives a text, printed at the end.
    let text = match command {
        BvassCommand::Cover(arguments) => {
            return decide(SystemTask::Cover, arguments, common, console);
        }
        BvassCommand::Reach(arguments) => {
            return decide(SystemTask::Reach, arguments, common, console);
        }
        BvassCommand::Comprehensive(arguments) => {
            return decide(SystemTask::Comprehensive, arguments, common, console);
        }
        BvassCommand::From { sequent, stage, format } => {
            let (problem, notes) = read_sequent(sequent, common)?;
            for note in notes.iter() {
                console.remark("note", &note.to_string());
            }
            // The three stages are the paper's machines B_F, B† and B‡.
            let expansive = System::expansive(&problem)?;
            let system = match stage {
                MachineStage::Expansive => expansive,
                MachineStage::Padded => expansive.padded()?,
                MachineStage::Covering => expansive.covering()?,
            };
            written(system, format)
        }
        BvassCommand::Encode { file, as_is, read_back } => {
            let system = read_system(file)?;
            // The formula is provable just if the system is coverable, or with `--as-is` just if it
            // is comprehensively reachable.
            let encoding =
                if *as_is { Encoding::as_is(&system) } else { Encoding::of_coverability(&system) }?;
            if *read_back {
                return prove_encoding(&system, &encoding, common, console);
            }
            encoding.problem.text(Charset::Ascii) + "\n"
        }
        BvassCommand::Ordinary { file, format } => {
            written(StagedSystem::ordinary(&read_system(file)?)?.system, format)
        }
        BvassCommand::ToBvas { file } => Bvas::of(&read_system(file)?)?.to_string(),
        BvassCommand::FromBvas { file, format } => {
            let bvas = Bvas::read(&read_text(file, MAX_FILE_BYTES)?)
                .map_err(|error| FileFault::new(file, error))?;
            written(bvas.to_system(), format)
        }
    };
    console.print(&text).map(|()| Exit::Yes)
}

/// Solves a task for a system, and prints the answer with its deduction tree or its invariant.
fn decide(
    task: SystemTask,
    Solve { file, format }: &Solve,
    common: &Common,
    console: Console,
) -> Result<Exit, CommandError> {
    // Parsing counts against the timeout; waiting for standard input does not.
    let source = read_text(file, MAX_FILE_BYTES)?;
    let budget = common.limits(1).start();
    let system = parse(file, &source)?;
    drop(source);
    if let Some(cause) = task.refusal(&system) {
        return Err(FileFault::new(file, cause).into());
    }
    let solution = solve(&system, task, &budget);
    let text = match (format, &solution) {
        (AnswerFormat::Json, _) => SystemDocument::new(&system, task, &solution).json() + "\n",
        (_, Ok(SystemSolution::Yes(run))) => {
            report(&format!("yes: {}", task.yes()), &run_lines(&system, run, console.charset))
        }
        (_, Ok(SystemSolution::No(posed, certificate))) => report(
            &format!("no: {}", task.no()),
            &invariant_lines(posed, certificate, console.charset),
        ),
        (_, Err(stop)) => format!("unknown: {stop}\n"),
    };
    console.print_verdict(&text)?;
    Ok(match solution {
        Ok(SystemSolution::Yes(_)) => Exit::Yes,
        Ok(SystemSolution::No(..)) => Exit::No,
        Err(_) => Exit::Unknown,
    })
}

/// Decides the formula that encodes a system, and prints the deduction tree that its proof gives.
fn prove_encoding(
    system: &System,
    encoding: &Encoding,
    common: &Common,
    console: Console,
) -> Result<Exit, CommandError> {
    let (text, exit) = match read_back(encoding, system, &common.limits(1).start()) {
        Ok(Some(run)) => {
            let lines = run_lines(encoding.system_read_back(system), &run, console.charset);
            let verdict =
                format!("yes: the formula is provable, so the system is {}", encoding.task().yes());
            (report(&verdict, &lines), Exit::Yes)
        }
        Ok(None) => (
            format!("no: the formula is unprovable, so the system is {}\n", encoding.task().no()),
            Exit::No,
        ),
        Err(stop) => (format!("unknown: {stop}\n"), Exit::Unknown),
    };
    console.print_verdict(&text).map(|()| exit)
}

/// Returns the verdict, a blank line, and the lines of the evidence.
fn report(verdict: &str, lines: &[Line]) -> String {
    let mut text = format!("{verdict}\n\n");
    for line in lines {
        text += line.to_string().trim_end();
        text.push('\n');
    }
    text
}
