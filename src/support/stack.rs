//! Room for the few algorithms that are far clearer with recursion. Their depth depends on
//! the input, so a stack of fixed size would not do.

/// Runs `call`, on a fresh stack segment if this one is nearly used up. Every recursive call should
/// be wrapped in this.
pub fn grow<T>(call: impl FnOnce() -> T) -> T {
    // A browser counts the calls on a stack of its own, which no program can grow.
    #[cfg(target_family = "wasm")]
    return call();
    #[cfg(not(target_family = "wasm"))]
    {
        const LEAST_FREE_BYTES: usize = 128 << 10;
        const SEGMENT_BYTES: usize = 2 << 20;
        stacker::maybe_grow(LEAST_FREE_BYTES, SEGMENT_BYTES, call)
    }
}
