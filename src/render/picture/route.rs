//! Finds a way for a line across a diagram, with few bends and crossings, by A*.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use unicode_width::UnicodeWidthStr;

use super::diagram::{Diagram, Site};
use super::grid::Point;

const STEP: usize = 2;
const BEND: usize = 8;
const CROSSING: usize = 14;
/// A route that costs this much more than a straight line is no help to a reader.
const LONGEST_DETOUR: usize = 200;
const MOST_TRIES: usize = 12_000;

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

pub struct Field {
    cells: Vec<Cell>,
    columns: usize,
    /// The rows that stay anyway. A line along another one makes the diagram taller.
    busy: Vec<bool>,
    /// Each with the node that it leads to, cell by cell.
    routes: Vec<(usize, Vec<Point>)>,
    pub crossings: Vec<Point>,
}

impl Field {
    pub fn new(diagram: &Diagram, mut busy: Vec<bool>, width: usize) -> Self {
        let wires = || diagram.tracks.iter().flat_map(|track| &track.wires);
        let ends = wires().flatten().map(|point| point.1).chain(diagram.sites.iter().map(Site::right));
        let used = ends.max().unwrap_or(0) + 1;
        let columns = width.clamp(used, used + 6);
        busy.resize(busy.len() + 3, false);
        let cells = vec![Cell::default(); busy.len() * columns];
        let mut field = Self { cells, columns, busy, routes: Vec::new(), crossings: Vec::new() };
        for line in wires().chain(diagram.tracks.iter().map(|track| &track.stem)).chain(&diagram.entry) {
            field.lay(line);
            // An arrowhead, or the edge of a label, must not be crossed.
            line.last().into_iter().for_each(|&(row, column)| field.block(row, column - 1, column));
        }
        for track in &diagram.tracks {
            let (row, column) = track.label_start();
            field.block(row, column - 1, column + track.label.width() + 1);
        }
        for site in &diagram.sites {
            site.rows().for_each(|row| field.block(row, site.left, site.right()));
        }
        field
    }

    fn cell(&self, (row, column): Point) -> Cell {
        self.cells[row * self.columns + column]
    }

    fn block(&mut self, row: usize, left: usize, right: usize) {
        (left..=right.min(self.columns - 1)).for_each(|column| self.reserve((row, column)));
    }

    pub fn reserve(&mut self, (row, column): Point) {
        self.cells[row * self.columns + column] = Cell::SOLID;
    }

    fn lay(&mut self, line: &[Point]) {
        for pair in line.windows(2).filter(|pair| pair[0] != pair[1]) {
            let ((top, left), (bottom, right)) = (pair[0].min(pair[1]), pair[0].max(pair[1]));
            for row in top..=bottom {
                for cell in &mut self.cells[row * self.columns..][left..=right] {
                    cell.vertical |= left == right;
                    cell.horizontal |= top == bottom;
                }
            }
            self.busy[top] |= top == bottom;
        }
    }

    /// The cells from a loose end, which heads right, to the border of the target.
    pub fn route(&mut self, start: Point, target: &Site) -> Option<Vec<Point>> {
        let mut cells = self.search(start, target)?;
        let (own, last) = (cells.len(), *cells.last()?);
        let crossed = cells[1..own - 1].iter().filter(|&&point| !self.cell(point).is_free());
        let crossed: Vec<_> = crossed.copied().collect();
        let joined = self.cell(last).route;
        self.lay(&cells);
        for (place, &(row, column)) in cells.iter().enumerate().take(own - 1) {
            let route = (self.routes.len() as u16, place as u16);
            self.cells[row * self.columns + column].route = Some(route);
        }
        crossed.iter().for_each(|&point| self.reserve(point));
        self.crossings.extend(crossed);
        match joined {
            Some((route, place)) => {
                cells.extend(&self.routes[usize::from(route)].1[usize::from(place) + 1..])
            }
            None => {
                self.reserve(cells[own - 2]);
                self.busy[cells[own - 2].0] = true;
            }
        }
        self.routes.push((target.node, cells.clone()));
        Some(cells)
    }

    fn search(&self, start: Point, target: &Site) -> Option<Vec<Point>> {
        let distance = |(row, column): Point| {
            let across = target.left.saturating_sub(column) + column.saturating_sub(target.right());
            STEP * (across + row.abs_diff(target.row).saturating_sub(1))
        };
        let number = |(row, column): Point, heading| (row * self.columns + column) * 4 + heading;
        let point = |number: usize| (number / 4 / self.columns, number / 4 % self.columns);
        // For each cell and heading that has been reached, the one before, plus one.
        let mut came_from = vec![0_u32; self.cells.len() * 4];
        let first = number(start, RIGHT);
        let mut queue = BinaryHeap::from([(Reverse(distance(start)), 0, first, first, false)]);
        let mut tries = 0;
        while let Some((Reverse(estimate), cost, at, before, has_arrived)) = queue.pop() {
            if came_from[at] > 0 {
                continue;
            }
            came_from[at] = before as u32 + 1;
            tries += 1;
            if estimate > distance(start) + LONGEST_DETOUR || tries > MOST_TRIES {
                return None;
            }
            if has_arrived {
                let back = |&at: &usize| (at != first).then(|| came_from[at] as usize - 1);
                let mut cells: Vec<_> = std::iter::successors(Some(at), back).map(point).collect();
                cells.reverse();
                return Some(cells);
            }
            let (here, heading) = (point(at), at % 4);
            let may_turn = at == first || self.cell(here).is_free();
            for turn in (0..4).filter(|&turn| turn == heading || (may_turn && turn != heading ^ 1)) {
                let Some(next) = self.neighbour(here, turn) else { continue };
                let bend = if turn == heading { 0 } else { BEND };
                let (price, has_arrived) = if enters(target, next, turn) {
                    // An arrowhead needs a cell of its own, and looks best with a straight piece behind it.
                    if !may_turn {
                        continue;
                    }
                    let aside =
                        if turn == RIGHT { 0 } else { next.1.abs_diff(target.left + target.width / 2) };
                    (bend * if target.is_boxed { 8 } else { 2 } + aside.min(3) * 3, true)
                } else if self
                    .cell(next)
                    .route
                    .is_some_and(|(route, _)| self.routes[usize::from(route)].0 == target.node)
                {
                    (bend, true)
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
        (next.0 < self.busy.len() && next.1 < self.columns).then_some(next)
    }

    fn price(&self, point: Point, heading: usize) -> usize {
        if !self.cell(point).is_free() {
            return STEP + CROSSING;
        }
        let is_taken = |side| self.neighbour(point, side).is_some_and(|beside| !self.cell(beside).is_free());
        let is_awkward = if heading < 2 { is_taken(2) || is_taken(3) } else { !self.busy[point.0] };
        STEP + usize::from(is_awkward) * if heading < 2 { 4 } else { 1 }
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
