//! The drawing of a machine, and its counters over time.
