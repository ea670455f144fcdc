//! Room for the few algorithms that are far clearer with recursion.

/// Runs `call`, on a fresh stack segment if this one is nearly used up. Wrap every recursive call in it.
pub fn grow<T>(call: impl FnOnce() -> T) -> T {
    // A browser counts the calls on a stack of its own, which no program can grow.
    #[cfg(target_family = "wasm")]
    return call();
    #[cfg(not(target_family = "wasm"))]
    stacker::maybe_grow(128 << 10, 2 << 20, call)
}
