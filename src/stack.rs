//! Room for the few algorithms that are far clearer with recursion.

/// Runs `call`, on a fresh stack segment if this one is nearly used up. Wrap every recursive call in it.
pub fn grow<T>(call: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 2 << 20, call)
}
