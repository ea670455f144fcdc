//! Finite models. Every theorem of a logic is true in each of its models, so a model in which a
//! sequent is not true refutes it. There are two kinds.
//!
//! An *algebra*, or matrix, gives each formula one of a few values, by a table for each connective.
//! `algebra.rs` checks the laws of the tables, and `countermodel.rs` that a valuation refutes a
//! sequent. `sugihara.rs` proves a sequent of RM by trying every valuation in one algebra.
//!
//! A *frame* makes each formula true or false at each of a few worlds. `worlds.rs` says where a
//! formula is true, `conditions.rs` finds where the worlds break a logic's conditions, and
//! `frame.rs` is the checker that puts the two together.

pub mod algebra;
pub mod conditions;
pub mod countermodel;
pub mod frame;
pub mod sugihara;
pub mod worlds;
