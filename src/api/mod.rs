//! The library's public surface, which every later release has to keep.
//!
//! The types here are thin handles on the program's own. They stand in between, so that the inside
//! can change while these stay, and so that nobody outside can make evidence that the kernel has
//! not checked.
//!
//! | file | what a user gets |
//! |---|---|
//! | `formula.rs`, `sequent.rs` | questions: parsed, built, printed and taken apart |
//! | `options.rs` | the logic and the limits |
//! | `outcome.rs` | the verdict, and exports of its evidence |
//! | `derivation.rs`, `model.rs` | that evidence, to read step by step or cell by cell |

mod derivation;
mod formula;
mod model;
mod options;
mod outcome;
mod sequent;

pub use derivation::{Derivation, Step};
pub use formula::{Formula, Shape};
pub use model::{Frame, Matrix};
pub use options::{Options, Postulate, UnknownLogic};
pub use outcome::Outcome;
pub use sequent::Sequent;

use crate::output::json::{Checked, Fault, read_one};
use crate::prover::decide::{Answer, Effort, Verdict, answer};
use crate::syntax::SyntaxError;

/// Finds just the verdict. It is checked like that of [`prove`], but sooner, since the evidence
/// need not be fit to read.
///
/// ```
/// use germane::{Options, Verdict};
///
/// assert_eq!(germane::decide("a -> b -> a", &Options::default())?, Verdict::Unprovable);
/// # Ok::<(), germane::SyntaxError>(())
/// ```
pub fn decide(sequent: &str, options: &Options) -> Result<Verdict, SyntaxError> {
    let problem = options.read(sequent)?;
    Ok(answer(&problem, Effort::Verdict, &options.limits().start()).verdict())
}

/// Finds the verdict and its evidence. At classroom size and with → alone, the proof has a shortest
/// λ-term.
pub fn prove(sequent: &str, options: &Options) -> Result<Outcome, SyntaxError> {
    Ok(Outcome::search(options.read(sequent)?, options.limits()))
}

/// Checks that a JSON result's evidence bears out its verdict. Of the options only the limits
/// apply.
///
/// It takes the result for a sequent or for a system. [`verify`] also returns what was checked.
pub fn check(json: &str, options: &Options) -> Result<(), Fault> {
    checked(json, options)?;
    Ok(())
}

/// Checks the JSON result for a sequent, and returns its verdict with the evidence that was
/// accepted. Of the options only the limits apply, since a result names its own logic.
///
/// ```
/// use germane::{Options, Verdict};
///
/// let options = Options::default();
/// let json = germane::prove("a -> b -> a", &options)?.json()?;
///
/// let outcome = germane::verify(&json, &options)?;
/// assert_eq!(outcome.verdict(), Verdict::Unprovable);
/// assert_eq!(outcome.sequent(), "a -> b -> a");
///
/// // The evidence for one sequent is none for another.
/// assert!(germane::verify(&json.replace("a -> b -> a", "a -> a"), &options).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn verify(json: &str, options: &Options) -> Result<Outcome, Fault> {
    let limits = options.limits();
    match checked(json, options)? {
        Checked::Theorem(theorem) => {
            Ok(Outcome::new(theorem.problem().clone(), Answer::Provable(theorem), limits))
        }
        Checked::Refuted(first, others) => {
            let outcome = Outcome::new(first.problem().clone(), Answer::Unprovable(first), limits);
            Ok(outcome.also_refuted_by(others))
        }
        Checked::Unfinished(_) | Checked::OpenTableau(_) => {
            Err(Fault::Rejected("it is unfinished".into()))
        }
        Checked::System(..) => Err(Fault::Unreadable("it is about a system, not a sequent".into())),
    }
}

fn checked(json: &str, options: &Options) -> Result<Checked, Fault> {
    let (saved, budget) = read_one(json, &options.limits().start())?;
    saved.check(None, &budget)
}
