//! Changes to a frame that is being built by hand.
//!
//! The result need not meet the conditions of any logic. The one thing that is kept is that the
//! star pairs the worlds off: if a* is b, then b* is a.

use crate::kernel::{World, WorldSet, Worlds};

/// Returns the frame with worlds added or dropped at the end, so that it has `size` of them.
/// Whatever mentions a dropped world goes too. Returns `None` if no frame can be that large.
pub fn resized(worlds: &Worlds, size: usize) -> Option<Worlds> {
    let mut resized = Worlds::new(size)?;
    let is_kept = |world: World| world < size;
    let kept_of = |set: WorldSet| -> WorldSet {
        worlds.members(set).filter(|&world| is_kept(world)).map(|world| 1 << world).sum()
    };
    resized.normal = kept_of(worlds.normal);
    resized.truths = worlds.truths.iter().map(|(&atom, &set)| (atom, kept_of(set))).collect();
    // A world whose partner is dropped stays its own star, as in any new frame.
    for (world, &partner) in worlds.star.iter().enumerate() {
        if is_kept(world) && is_kept(partner) {
            resized.star[world] = partner;
        }
    }
    for triple in worlds.triples() {
        if triple.into_iter().all(is_kept) {
            resized.add(triple);
        }
    }
    Some(resized)
}

/// Moves the star of `world` on by one world, and from the last world back to the first. Each world
/// that loses its partner by this becomes its own star. With three worlds where 0* is 1, doing this
/// to world 0 makes 0* = 2, 2* = 0 and 1* = 1.
pub fn cycle_star(worlds: &mut Worlds, world: World) {
    let partner = (worlds.star[world] + 1) % worlds.size();
    for former in [worlds.star[world], worlds.star[partner]] {
        worlds.star[former] = former;
    }
    worlds.star[world] = partner;
    worlds.star[partner] = world;
}
