//! Changes to a frame that is being built by hand.

use crate::kernel::{World, WorldSet, Worlds};

/// With worlds added or dropped at the end. `None` past the limit.
pub fn resized(worlds: &Worlds, size: usize) -> Option<Worlds> {
    let mut resized = Worlds::new(size)?;
    let kept = |set: WorldSet| {
        worlds.members(set).filter(|&world| world < size).map(|world| 1 << world).sum()
    };
    resized.normal = kept(worlds.normal);
    resized.truths = worlds.truths.iter().map(|(&atom, &set)| (atom, kept(set))).collect();
    for (world, &twin) in
        worlds.star.iter().enumerate().filter(|&(world, &twin)| world.max(twin) < size)
    {
        resized.star[world] = twin;
    }
    for triple in worlds.triples().filter(|triple| triple.iter().all(|&world| world < size)) {
        resized.add(triple);
    }
    Some(resized)
}

/// Makes the next world this one's star. Their former partners become their own.
pub fn next_star(worlds: &mut Worlds, world: World) {
    let twin = (worlds.star[world] + 1) % worlds.size();
    for former in [worlds.star[world], worlds.star[twin]] {
        worlds.star[former] = former;
    }
    worlds.star[world] = twin;
    worlds.star[twin] = world;
}
