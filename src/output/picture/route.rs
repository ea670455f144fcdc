//! Finds a way for a line across a diagram, with few bends and crossings.
//!
//! The search is A* over pairs of a cell and the direction in which it is entered. Every step has a
//! cost, a bend costs more, and a crossing more still. A line never runs along another or through a
//! text, and it turns only in a free cell. It ends on the border of its target, or where it meets
//! an earlier line to the same node.
//!
//! ```text
//! p ── x ──────▶ q
//!                ▲
//! r ── y ─ * ────┘
//! ```
//!
//! A *loose end* is where the layout has left an arrow unfinished, here at `*`. The way into q from
//! below takes one bend, and so is the cheapest.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use unicode_width::UnicodeWidthStr;

use super::diagram::{Diagram, MARGIN, Site};
use super::grid::{GridDirection, Point, towards};

/// The cost of going on by one cell. The other costs are in the same unit, and come on top of it.
const STEP: usize = 2;
const BEND: usize = 16;
const CROSSING: usize = 60;
/// The cost of each cell in which an upright line runs right beside something else.
const CROWDING: usize = 6;
/// The cost of each column by which an arrowhead misses the middle of a node, up to three columns.
const OFF_CENTRE: usize = 3;
/// A route that costs this much more than a straight line is no help to a reader.
const MOST_EXTRA_COST: usize = 150;
/// How many cells the search for one route may visit. The limit keeps a key press quick.
const MOST_TRIES: usize = 5_000;
/// How many cells the searches for all routes of a layout may visit together.
const MOST_TRIES_IN_ALL: usize = 10_000;
/// How far a route may go beyond what is already drawn, to the right and below.
const SPARE_COLUMNS: usize = 6;
const SPARE_ROWS: usize = 3;

/// What already runs through a cell.
#[derive(Clone, Copy, Default)]
struct Cell {
    vertical: bool,
    horizontal: bool,
    /// The earlier route through this cell, if a later route to the same node may join it here.
    join: Option<JoinPoint>,
}

/// A cell of a route that has been laid.
#[derive(Clone, Copy)]
struct JoinPoint {
    /// The index of the route in `RoutingField::routes`.
    route: u16,
    /// The index of the cell in that route.
    place: u16,
}

/// A line that later routes to the same node may join.
struct LaidRoute {
    /// The index of the node that it leads to.
    target: usize,
    cells: Vec<Point>,
}

/// An entry of the search's queue. The greatest is taken first, and the fields are compared in
/// their order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct RouteCandidate {
    /// The cost so far, plus the least that the rest of the way can cost.
    estimate: Reverse<usize>,
    /// The cost so far. Of two equal estimates, the one that has come further is taken first.
    cost: usize,
    /// The cell and the direction, as `RoutingField::encode` numbers them.
    at: usize,
    /// Where the step came from, numbered likewise.
    before: usize,
    /// Whether the step enters the target, or joins a line that leads there.
    has_arrived: bool,
}

impl Cell {
    /// A cell that no line may enter.
    const SOLID: Self = Self { vertical: true, horizontal: true, join: None };

    fn is_free(self) -> bool {
        !self.vertical && !self.horizontal
    }

    /// Whether a line may pass in this direction. It may cross another, but not run along it.
    fn admits(self, direction: GridDirection) -> bool {
        if direction.is_vertical() { !self.vertical } else { !self.horizontal }
    }
}

/// The cells of a diagram, with what stands in the way in each.
pub struct RoutingField {
    /// The cells, row by row.
    cells: Vec<Cell>,
    columns: usize,
    rows: usize,
    /// How many cells all searches so far have visited.
    tries: usize,
    /// The lines that may be joined.
    routes: Vec<LaidRoute>,
}

impl RoutingField {
    /// Enters all that the diagram has so far. Routes keep to `width` columns, unless the diagram
    /// is wider already.
    pub fn new(diagram: &Diagram, width: usize) -> Self {
        let wires = || diagram.tracks.iter().flat_map(|track| &track.wires);
        let ends = wires()
            .flatten()
            .map(|&(_, column)| column)
            .chain(diagram.sites.iter().map(Site::right));
        let used = ends.max().unwrap_or(0) + 1;
        let columns = width.clamp(used, used + SPARE_COLUMNS);
        let rows = diagram.rows_in_use() + SPARE_ROWS;
        let cells = vec![Cell::default(); rows * columns];
        let mut field = Self { cells, columns, rows, tries: 0, routes: Vec::new() };
        // A *stem* leads from a node to an arrow's label, and a *wire* from there to a target. The
        // *entry* is the arrow into the first state.
        for line in
            wires().chain(diagram.tracks.iter().map(|track| &track.stem)).chain(&diagram.entry)
        {
            field.lay(line);
            // An arrowhead, or the edge of a label, must not be crossed.
            if let [.., before, last] = line[..] {
                field.reserve(towards(last, before));
            }
        }
        for track in &diagram.tracks {
            // A label is closed to routes, together with a margin on each side.
            let (row, column) = track.label_start();
            field.block(row, column - 1, column + track.label.width() + 1);
        }
        for site in &diagram.sites {
            for row in site.rows() {
                field.block(row, site.left, site.right());
            }
        }
        field
    }

    fn cell(&self, (row, column): Point) -> Cell {
        self.cells[row * self.columns + column]
    }

    /// Closes the cells of a row from `left` to `right` to all routes.
    fn block(&mut self, row: usize, left: usize, right: usize) {
        for column in left..=right.min(self.columns - 1) {
            self.reserve((row, column));
        }
    }

    /// Closes a cell to all routes.
    pub fn reserve(&mut self, (row, column): Point) {
        self.cells[row * self.columns + column] = Cell::SOLID;
    }

    /// Enters a line, which is given by its corners, as an obstacle.
    fn lay(&mut self, line: &[Point]) {
        for pair in line.windows(2).filter(|pair| pair[0] != pair[1]) {
            let (top, left) = pair[0].min(pair[1]);
            let (bottom, right) = pair[0].max(pair[1]);
            for row in top..=bottom {
                for cell in &mut self.cells[row * self.columns..][left..=right] {
                    cell.vertical |= left == right;
                    cell.horizontal |= top == bottom;
                }
            }
        }
    }

    /// Lets later routes to the same node join a line that has been laid.
    pub fn allow_joining(&mut self, node: usize, corners: &[Point]) {
        // Fill in the cells between the corners.
        let mut cells = Vec::from_iter(corners.first().copied());
        for &corner in corners {
            while let Some(&last) = cells.last()
                && last != corner
            {
                cells.push(towards(last, corner));
            }
        }
        for place in 1..cells.len().saturating_sub(1) {
            let (row_before, column_before) = cells[place - 1];
            let (row, column) = cells[place];
            let (row_after, column_after) = cells[place + 1];
            let is_corner = row_before != row_after && column_before != column_after;
            let cell = &mut self.cells[row * self.columns + column];
            // Nobody could tell which line is joined at a crossing, or at an arrowhead.
            // Both flags are set at those, and at a corner, where joining is fine.
            if is_corner || cell.vertical != cell.horizontal {
                cell.join =
                    Some(JoinPoint { route: self.routes.len() as u16, place: place as u16 });
            }
        }
        self.routes.push(LaidRoute { target: node, cells });
    }

    /// Finds and lays a line from a loose end, which heads right, to the border of the target.
    /// Returns all its cells, or `None` if there is no good route.
    pub fn route(&mut self, start: Point, target: &Site) -> Option<Vec<Point>> {
        let mut cells = self.search(start, target)?;
        let [.., arrowhead, last] = cells[..] else { return None };
        // No third line may pass where this one crosses another.
        for &point in &cells[..cells.len() - 1] {
            if !self.cell(point).is_free() {
                self.reserve(point);
            }
        }
        self.lay(&cells);
        // A route that joins another goes on along that one to the target. One that enters the
        // target itself has an arrowhead, which no later route may cross.
        match self.cell(last).join {
            Some(JoinPoint { route, place }) => {
                let joined = &self.routes[usize::from(route)];
                cells.extend(&joined.cells[usize::from(place) + 1..]);
            }
            None => self.reserve(arrowhead),
        }
        self.allow_joining(target.node, &cells);
        Some(cells)
    }

    /// Returns the cells of the cheapest way from `start` to the target, or to a line that leads
    /// there.
    fn search(&mut self, start: Point, target: &Site) -> Option<Vec<Point>> {
        // For each cell and direction, the one before it plus one, or 0 if it has not been reached.
        let mut came_from = vec![0_u32; self.cells.len() * GridDirection::ALL.len()];
        // `encode` makes one number of a cell and a direction. A loose end points to the right.
        let first = self.encode(start, GridDirection::Right);
        let straight_cost = least_cost(start, target);
        // A node that starts a row below is best entered from the left, as one reads. Any other way
        // in is made to cost more than a detour with four bends.
        let starts_later_row = target.left == MARGIN && target.row > start.0;
        let other_entry_cost = if starts_later_row { straight_cost + 4 * BEND } else { 0 };
        let mut queue = BinaryHeap::from([RouteCandidate {
            estimate: Reverse(straight_cost),
            cost: 0,
            at: first,
            before: first,
            has_arrived: false,
        }]);
        // `self.tries` runs on through all the routes of a layout, so this limits both this search
        // and their sum.
        let most_tries = MOST_TRIES_IN_ALL.min(self.tries + MOST_TRIES);
        while let Some(candidate) = queue.pop() {
            let RouteCandidate { estimate: Reverse(estimate), cost, at, before, has_arrived } =
                candidate;
            // Candidates come out cheapest first, so only the first to reach a place counts.
            if came_from[at] > 0 {
                continue;
            }
            came_from[at] = before as u32 + 1;
            self.tries += 1;
            // Give up on a way that is too roundabout to help a reader, or too slow to find.
            if estimate > straight_cost + MOST_EXTRA_COST || self.tries > most_tries {
                return None;
            }
            if has_arrived {
                return Some(self.trace_back(&came_from, first, at));
            }
            // Queue each step that can follow: straight on or round a corner, but never back.
            let (here, heading) = self.decode(at);
            // A turn on another line would look like a junction.
            let may_turn = at == first || self.cell(here).is_free();
            for direction in GridDirection::ALL {
                let is_straight = direction == heading;
                if !is_straight && (!may_turn || direction == heading.opposite()) {
                    continue;
                }
                let Some(next) = self.neighbour(here, direction) else { continue };
                let bend = if is_straight { 0 } else { BEND };
                // A step may enter the target, join a line that leads there, or just move on to a
                // cell that lets it through. The first two end the way.
                let (price, has_arrived) = if enters(target, next, direction) {
                    // An arrowhead needs a cell of its own, with a straight piece behind it.
                    if !may_turn || !is_straight {
                        continue;
                    }
                    if direction == GridDirection::Right {
                        (0, true)
                    } else {
                        (other_entry_cost + off_centre_cost(next, target), true)
                    }
                } else if self.joins_route_to(next, target) {
                    (bend + other_entry_cost, true)
                } else if self.cell(next).admits(direction) {
                    (bend + self.step_cost(next, direction), false)
                } else {
                    continue;
                };
                let cost = cost + price;
                let remaining = if has_arrived { 0 } else { least_cost(next, target) };
                queue.push(RouteCandidate {
                    estimate: Reverse(cost + remaining),
                    cost,
                    at: self.encode(next, direction),
                    before: at,
                    has_arrived,
                });
            }
        }
        None
    }

    /// Gives each pair of a cell and a direction a number of its own.
    fn encode(&self, (row, column): Point, direction: GridDirection) -> usize {
        (row * self.columns + column) * GridDirection::ALL.len() + direction as usize
    }

    fn decode(&self, number: usize) -> (Point, GridDirection) {
        let cell = number / GridDirection::ALL.len();
        let direction = GridDirection::ALL[number % GridDirection::ALL.len()];
        ((cell / self.columns, cell % self.columns), direction)
    }

    /// The cells by which the search came from `first` to `last`.
    fn trace_back(&self, came_from: &[u32], first: usize, last: usize) -> Vec<Point> {
        let mut cells = Vec::new();
        let mut at = last;
        loop {
            let (point, _) = self.decode(at);
            cells.push(point);
            if at == first {
                break;
            }
            at = came_from[at] as usize - 1;
        }
        cells.reverse();
        cells
    }

    /// Whether a line to the target may be joined in this cell.
    fn joins_route_to(&self, point: Point, target: &Site) -> bool {
        self.cell(point)
            .join
            .is_some_and(|join| self.routes[usize::from(join.route)].target == target.node)
    }

    /// The next cell in a direction, or `None` at the edge of the field.
    fn neighbour(&self, (row, column): Point, direction: GridDirection) -> Option<Point> {
        let (row, column) = match direction {
            GridDirection::Up => (row.checked_sub(1)?, column),
            GridDirection::Down => (row + 1, column),
            GridDirection::Left => (row, column.checked_sub(1)?),
            GridDirection::Right => (row, column + 1),
        };
        (row < self.rows && column < self.columns).then_some((row, column))
    }

    fn step_cost(&self, point: Point, direction: GridDirection) -> usize {
        if !self.cell(point).is_free() {
            return STEP + CROSSING;
        }
        // A line that hugs another, or a box, is hard to follow.
        let is_taken =
            |side| self.neighbour(point, side).is_some_and(|beside| !self.cell(beside).is_free());
        let is_crowded = direction.is_vertical()
            && (is_taken(GridDirection::Left) || is_taken(GridDirection::Right));
        if is_crowded { STEP + CROWDING } else { STEP }
    }
}

/// The cost of the steps from a point to the target if nothing is in the way.
fn least_cost((row, column): Point, target: &Site) -> usize {
    let across = target.left.saturating_sub(column) + column.saturating_sub(target.right());
    // A box reaches one row above and below its name.
    let down = row.abs_diff(target.row).saturating_sub(1);
    STEP * (across + down)
}

/// The cost of entering a node from above or below at this point, and not in its middle.
fn off_centre_cost((_, column): Point, target: &Site) -> usize {
    let middle = target.left + target.width / 2;
    column.abs_diff(middle).min(3) * OFF_CENTRE
}

/// Whether a step to this point enters a node: from the left, or from above or below but at no
/// corner.
fn enters(site: &Site, (row, column): Point, direction: GridDirection) -> bool {
    match direction {
        GridDirection::Up | GridDirection::Down => {
            site.rows().contains(&row) && site.left < column && column < site.right()
        }
        GridDirection::Right => (row, column) == (site.row, site.left),
        GridDirection::Left => false,
    }
}
