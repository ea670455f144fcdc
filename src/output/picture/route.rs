//! Finds a way for a line across a diagram, with few bends and crossings, by A*.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use unicode_width::UnicodeWidthStr;

use super::diagram::{Diagram, MARGIN, Site};
use super::grid::{Point, towards};

const STEP: usize = 2;
const BEND: usize = 16;
const CROSSING: usize = 60;
/// A route that costs this much more than a straight line is no help to a reader.
const LONGEST_DETOUR: usize = 150;
/// For one route, and for all of a diagram. They keep a key press quick.
const MOST_TRIES: usize = 5_000;
const MOST_TRIES_IN_ALL: usize = 10_000;

/// Up, down, left, right. The opposite of each differs from it in the last bit.
const HEADINGS: [(isize, isize); 4] = [(-1, 0), (1, 0), (0, -1), (0, 1)];
const RIGHT: usize = 3;

#[derive(Clone, Copy, Default)]
struct Cell {
    vertical: bool,
    horizontal: bool,
    /// The route that passes here, and how far along it this is. Another with the same target may join it.
    route: Option<(u16, u16)>,
}

impl Cell {
    const SOLID: Self = Self { vertical: true, horizontal: true, route: None };

    fn is_free(self) -> bool {
        !self.vertical && !self.horizontal
    }

    fn admits(self, heading: usize) -> bool {
        if heading < 2 { !self.vertical } else { !self.horizontal }
    }
}

pub struct RoutingField {
    cells: Vec<Cell>,
    columns: usize,
    rows: usize,
    tries: usize,
    /// Each with the node that it leads to, cell by cell.
    routes: Vec<(usize, Vec<Point>)>,
}

impl RoutingField {
    pub fn new(diagram: &Diagram, width: usize) -> Self {
        let wires = || diagram.tracks.iter().flat_map(|track| &track.wires);
        let ends =
            wires().flatten().map(|point| point.1).chain(diagram.sites.iter().map(Site::right));
        let used = ends.max().unwrap_or(0) + 1;
        let columns = width.clamp(used, used + 6);
        let rows = diagram.spans().len() + 3;
        let cells = vec![Cell::default(); rows * columns];
        let mut field = Self { cells, columns, rows, tries: 0, routes: Vec::new() };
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

    fn block(&mut self, row: usize, left: usize, right: usize) {
        for column in left..=right.min(self.columns - 1) {
            self.reserve((row, column));
        }
    }

    pub fn reserve(&mut self, (row, column): Point) {
        self.cells[row * self.columns + column] = Cell::SOLID;
    }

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
    pub fn offer(&mut self, node: usize, corners: &[Point]) {
        let mut cells: Vec<_> = corners.iter().copied().take(1).collect();
        for &corner in corners {
            while let Some(&last) = cells.last().filter(|&&last| last != corner) {
                cells.push(towards(last, corner));
            }
        }
        for (place, three) in cells.windows(3).enumerate() {
            let is_corner = three[0].0 != three[2].0 && three[0].1 != three[2].1;
            let cell = &mut self.cells[three[1].0 * self.columns + three[1].1];
            // Nobody could tell which line is joined at a crossing, or at an arrowhead.
            if is_corner || cell.vertical != cell.horizontal {
                cell.route = Some((self.routes.len() as u16, place as u16 + 1));
            }
        }
        self.routes.push((node, cells));
    }

    /// The cells from a loose end, which heads right, to the border of the target.
    pub fn route(&mut self, start: Point, target: &Site) -> Option<Vec<Point>> {
        let mut cells = self.search(start, target)?;
        let [.., head, last] = cells[..] else { return None };
        for &point in &cells[..cells.len() - 1] {
            if !self.cell(point).is_free() {
                self.reserve(point);
            }
        }
        self.lay(&cells);
        match self.cell(last).route {
            Some((route, place)) => {
                cells.extend(&self.routes[usize::from(route)].1[usize::from(place) + 1..])
            }
            None => self.reserve(head),
        }
        self.offer(target.node, &cells);
        Some(cells)
    }

    fn search(&mut self, start: Point, target: &Site) -> Option<Vec<Point>> {
        let distance = |(row, column): Point| {
            let across = target.left.saturating_sub(column) + column.saturating_sub(target.right());
            STEP * (across + row.abs_diff(target.row).saturating_sub(1))
        };
        let columns = self.columns;
        let number = |(row, column): Point, heading| (row * columns + column) * 4 + heading;
        let point = |number: usize| (number / 4 / columns, number / 4 % columns);
        // For each cell and heading that has been reached, the one before, plus one.
        let mut came_from = vec![0_u32; self.cells.len() * 4];
        let first = number(start, RIGHT);
        // A node that starts a row below is best entered from the left, as one reads.
        let askew = if target.left == MARGIN && target.row > start.0 {
            distance(start) + 4 * BEND
        } else {
            0
        };
        let mut queue = BinaryHeap::from([(Reverse(distance(start)), 0, first, first, false)]);
        let most_tries = MOST_TRIES_IN_ALL.min(self.tries + MOST_TRIES);
        while let Some((Reverse(estimate), cost, at, before, has_arrived)) = queue.pop() {
            if came_from[at] > 0 {
                continue;
            }
            came_from[at] = before as u32 + 1;
            self.tries += 1;
            if estimate > distance(start) + LONGEST_DETOUR || self.tries > most_tries {
                return None;
            }
            if has_arrived {
                let back = |&at: &usize| (at != first).then(|| came_from[at] as usize - 1);
                let mut cells: Vec<_> = std::iter::successors(Some(at), back).map(point).collect();
                cells.reverse();
                return Some(cells);
            }
            let here = point(at);
            let heading = at % 4;
            let may_turn = at == first || self.cell(here).is_free();
            for turn in (0..4).filter(|&turn| turn == heading || (may_turn && turn != heading ^ 1))
            {
                let Some(next) = self.neighbour(here, turn) else { continue };
                let bend = if turn == heading { 0 } else { BEND };
                let (price, has_arrived) = if enters(target, next, turn) {
                    // An arrowhead needs a cell of its own, with a straight piece behind it.
                    if !may_turn || turn != heading {
                        continue;
                    }
                    let aside = if turn == RIGHT {
                        0
                    } else {
                        next.1.abs_diff(target.left + target.width / 2)
                    };
                    (if turn == RIGHT { 0 } else { askew } + aside.min(3) * 3, true)
                } else if self
                    .cell(next)
                    .route
                    .is_some_and(|(route, _)| self.routes[usize::from(route)].0 == target.node)
                {
                    (bend + askew, true)
                } else if self.cell(next).admits(turn) {
                    (bend + self.price(next, turn), false)
                } else {
                    continue;
                };
                let estimate = cost + price + if has_arrived { 0 } else { distance(next) };
                queue.push((Reverse(estimate), cost + price, number(next, turn), at, has_arrived));
            }
        }
        None
    }

    fn neighbour(&self, (row, column): Point, heading: usize) -> Option<Point> {
        let (down, across) = HEADINGS[heading];
        let next = (row.checked_add_signed(down)?, column.checked_add_signed(across)?);
        (next.0 < self.rows && next.1 < self.columns).then_some(next)
    }

    fn price(&self, point: Point, heading: usize) -> usize {
        if !self.cell(point).is_free() {
            return STEP + CROSSING;
        }
        // A line that hugs another, or a box, is hard to follow.
        let is_taken =
            |side| self.neighbour(point, side).is_some_and(|beside| !self.cell(beside).is_free());
        STEP + if heading < 2 && (is_taken(2) || is_taken(3)) { 6 } else { 0 }
    }
}

/// Whether a step in this heading ends on a node's border: from the left, or from above or below but at no corner.
fn enters(site: &Site, (row, column): Point, heading: usize) -> bool {
    if heading < 2 {
        site.rows().contains(&row) && site.left < column && column < site.right()
    } else {
        heading == RIGHT && (row, column) == (site.row, site.left)
    }
}
