//! Finite models, which refute what they make false.

pub mod algebra;
pub mod conditions;
pub mod countermodel;
pub mod frame;
pub mod sugihara;
pub mod worlds;
