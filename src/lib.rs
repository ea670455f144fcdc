//! A prover for relevance logic.

mod budget;
mod id;
mod stack;
mod syntax;
mod calculus;
mod bvass;
mod oracle;
mod search;
mod explain;
mod report;
mod render;
mod course;
mod store;
mod tui;
