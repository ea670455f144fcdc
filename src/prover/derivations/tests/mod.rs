mod by_hand;
mod machines;
mod systems;
