//! A prover for relevance logic, where `A → B` holds only if `A` is really used to get `B`.
//!
//! It implements Sylvain Schmitz, *Implicational Relevance Logic is 2-ExpTime-Complete*. Every verdict
//! comes with evidence that a small checker has accepted.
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

#![warn(missing_docs)]
// The browser has no command line, and so no use for all that only the commands call.
#![cfg_attr(target_family = "wasm", allow(dead_code, unused_imports))]

// Each module imports only from those above it; docs/architecture.md says what each must not know.
mod budget;

mod history;
mod solver;
mod stack;

mod syntax;

mod kernel;

mod oracle;
mod paper;
mod translate;

mod search;

mod models;

mod tableau;

mod decide;

mod explain;

mod typed;

mod render;
mod report;

mod app;
mod course;

mod store;

#[cfg(not(target_family = "wasm"))]
mod terminal;

mod api;

// It is compiled and tested everywhere, but only a browser calls it.
#[allow(dead_code)]
mod web;

#[cfg(not(target_family = "wasm"))]
mod cli;

#[cfg(test)]
mod fuzz;
#[cfg(test)]
mod testing;

pub use api::{Options, Outcome, check, decide, prove};
pub use budget::Stop;
#[cfg(not(target_family = "wasm"))]
pub use cli::run;
pub use decide::Verdict;
pub use render::{Format, Refused, View};
pub use report::Fault;
pub use syntax::{LogicName as Logic, Negation, SyntaxError};
