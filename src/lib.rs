//! A prover for relevance logic, where `A → B` holds only if `A` is really used to get `B`.
//!
//! It implements Sylvain Schmitz, *Implicational Relevance Logic is 2-ExpTime-Complete*. Every
//! verdict comes with evidence that a small checker has accepted.
//!
//! ```
//! use germane::{Format, Options, Verdict, View};
//!
//! let options = Options::default();
//! let outcome = germane::prove("(a -> a -> b) -> a -> b", &options)?;
//! assert_eq!(outcome.verdict(), Verdict::Provable);
//! assert!(outcome.export(View::Lambda, Format::Text)?.contains("λx. λy. x y y"));
//!
//! // A saved result can be checked again, with no search.
//! germane::check(&outcome.json()?, &options)?;
//!
//! let outcome = germane::prove("a -> b -> a", &options)?;
//! assert_eq!(outcome.sentence(), Some("b is assumed and no proof can use it."));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | to | use |
//! |---|---|
//! | decide a text | [`decide`], or [`prove`] for the evidence too |
//! | parse, build, print or take apart a question | [`Formula`], [`Shape`], [`Sequent`] |
//! | choose the logic, or a sum of postulates | [`Options`] |
//! | read the evidence | [`Outcome`], [`Derivation`], [`Frame`], [`Matrix`] |
//! | check a saved result | [`verify`], [`check`] |
//!
//! The default feature `cli` adds the screen and the command line. With `default-features = false`
//! the crate is the prover alone.

#![warn(missing_docs)]
// Without the command line, there is no use for all that only the commands and the screen call.
#![cfg_attr(any(target_family = "wasm", not(feature = "cli")), allow(dead_code, unused_imports))]

// Each module imports only from those above it. docs/architecture.md says what each is for.
mod support;

mod syntax;

mod kernel;

mod prover;

mod handwork;

mod output;

mod api;

#[cfg(feature = "cli")]
mod course;

#[cfg(feature = "cli")]
mod app;

#[cfg(feature = "cli")]
mod host;

#[cfg(test)]
mod testing;

pub use api::{
    Derivation, Formula, Frame, Matrix, Options, Outcome, Postulate, Sequent, Shape, Step,
    UnknownLogic, check, decide, prove, verify,
};
#[cfg(all(feature = "cli", not(target_family = "wasm")))]
pub use host::cli::run;
pub use output::json::Fault;
pub use output::{Format, Refused, View};
pub use prover::decide::Verdict;
pub use support::budget::Stop;
pub use syntax::{LogicName as Logic, Negation, SyntaxError, Turnstile};
