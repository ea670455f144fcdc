//! Counters over time: a row for each counter, and a column for each step of one branch.

use rustc_hash::FxHashMap;

use super::{COPY, DrawableMachine, Tally};
use crate::kernel::StepId;
use crate::output::{Line, Path, Skeleton, Tone};
use crate::syntax::Charset;

/// How many steps on each side of the cursor are looked at.
const REACH: usize = 24;
/// A greater count is a number.
const MOST_UNITS: u64 = 4;

pub struct Timeline {
    /// The branch: through the cursor, and then by first premises.
    pub branch: Path,
    /// The depth of the first column in the branch.
    pub start: usize,
    cursor: usize,
    /// Whether the branch goes on after the last column.
    pub goes_on: bool,
    /// The steps' numbers in reading order, and their words.
    heads: Vec<[Line; 2]>,
    steps: Vec<StepId>,
    /// The step after the last column.
    next: Option<StepId>,
    /// For each machine, its counts before each column, and after the last.
    bands: Vec<Vec<Tally>>,
    /// What B† does at the leaf. It stands between the two bands.
    pub padding: Option<Line>,
    /// The counters that a near miss never brings to zero.
    stuck: Vec<usize>,
}

/// As much of a timeline as fits.
pub struct Fitted {
    pub head: Vec<Line>,
    pub bands: Vec<Vec<Line>>,
    /// The depth in the branch of each step in sight, and the columns of text that it takes.
    pub places: Vec<(usize, std::ops::Range<usize>)>,
    pub earlier: bool,
    pub later: bool,
    pub hidden_rows: usize,
}

impl Timeline {
    pub fn new(machine: &impl DrawableMachine, skeleton: &Skeleton, cursor: &Path) -> Self {
        let mut branch = cursor.clone();
        let start = cursor.depth().saturating_sub(REACH);
        while branch.depth() < start + 2 * REACH && skeleton.enter(&mut branch, 0) {}
        let mut heads = Vec::new();
        let mut tallies = Vec::new();
        let mut unspent = Vec::new();
        let mut number = 0_u128;
        let mut below = None;
        for (depth, (step, side)) in
            branch.steps().zip([0].into_iter().chain(branch.route())).enumerate()
        {
            let skipped = below
                .filter(|_| side > 0)
                .map_or(0, |below| skeleton.size(skeleton.premises(below)[0]));
            number = number.saturating_add(skipped).saturating_add(1);
            below = Some(step);
            if depth >= start {
                heads.push([Line::text(number.to_string()), machine.word(step)]);
                tallies.push(with_units(machine.tally(step), &unspent));
            }
            unspent.extend(machine.unspent(step));
        }
        let next = skeleton.premises(branch.step()).first().copied();
        let after = match next {
            None if machine.goes_to_leaf(branch.step()) => Tally::new(),
            _ => machine.tally(next.unwrap_or(branch.step())),
        };
        tallies.push(with_units(after, &unspent));
        let steps = branch.steps().skip(start).collect();
        let cursor = cursor.depth() - start;
        Self {
            branch,
            start,
            cursor,
            goes_on: next.is_some(),
            heads,
            steps,
            next,
            bands: vec![tallies],
            padding: None,
            stuck: unspent,
        }
    }

    /// Adds the counters of another machine that takes the same steps.
    pub fn beside(&mut self, tally: impl Fn(StepId) -> Tally) {
        let mut tallies: Vec<_> =
            self.steps.iter().chain(&self.next).map(|&step| tally(step)).collect();
        tallies.resize(self.heads.len() + 1, Tally::new());
        self.bands.push(tallies);
    }

    /// For each counter that is ever above zero, its counts in each band; in the order in which they come.
    fn rows(&self) -> Vec<(usize, Vec<Vec<u64>>)> {
        let mut rows = Vec::new();
        let mut places = FxHashMap::default();
        for (band, tallies) in self.bands.iter().enumerate() {
            for (column, tally) in tallies.iter().enumerate() {
                for &(counter, count) in tally {
                    let place = *places.entry(counter).or_insert(rows.len());
                    if place == rows.len() {
                        rows.push((counter, vec![vec![0; self.heads.len() + 1]; self.bands.len()]));
                    }
                    rows[place].1[band][column] = count;
                }
            }
        }
        rows
    }

    pub fn counters(&self) -> usize {
        self.rows().len()
    }

    /// For each band a table with no head, of the `most` counters that change nearest to the cursor.
    fn bodies(&self, machine: &impl DrawableMachine, most: usize) -> (Vec<Vec<Vec<Line>>>, usize) {
        let rows = self.rows();
        let mut order: Vec<_> = (0..rows.len()).collect();
        order.sort_by_cached_key(|&row| {
            let (counter, counts) = &rows[row];
            let changes =
                (1..=self.heads.len()).filter(|&column| counts[0][column] != counts[0][column - 1]);
            // The change that the cursor's step makes is the nearest, and then the one before it.
            let nearest = changes.map(|column| (4 * column).abs_diff(4 * self.cursor + 3)).min();
            (!self.stuck.contains(counter), nearest.unwrap_or(usize::MAX))
        });
        order.truncate(most);
        order.sort_unstable();
        let mut bodies = vec![Vec::new(); self.bands.len()];
        for (counter, bands) in order.iter().map(|&row| &rows[row]) {
            let is_stuck = self.stuck.contains(counter);
            let name = machine.counter(*counter);
            for (body, counts) in bodies.iter_mut().zip(bands) {
                let mut cells =
                    vec![Line::new(&name, if is_stuck { Tone::Marked } else { Tone::Formula })];
                cells.extend(counts.windows(2).map(|change| cell(change[0], change[1], is_stuck)));
                if is_stuck {
                    cells.push(Line::new("✗ never 0", Tone::Bad));
                }
                body.push(cells);
            }
        }
        (bodies, rows.len() - order.len())
    }

    fn head(&self) -> Vec<Vec<Line>> {
        let row = |(row, title)| {
            let cells = self.heads.iter().map(|head: &[Line; 2]| Line::clone(&head[row]));
            [Line::faint(title)].into_iter().chain(cells).collect()
        };
        [(0_usize, "step"), (1, "rule")].map(row).to_vec()
    }

    /// A table for each band, with two rows of head, and how many counters are left out.
    pub fn tables(
        &self,
        machine: &impl DrawableMachine,
        highlight: Highlight,
    ) -> (Vec<Vec<Vec<Line>>>, usize) {
        const MOST_ROWS: usize = 40;
        let (bodies, hidden) = self.bodies(machine, MOST_ROWS);
        let mut head = self.head();
        for row in head.iter_mut().filter(|_| highlight == Highlight::Cursor) {
            row[self.cursor + 1] = row[self.cursor + 1].toned(Tone::Cursor);
        }
        let mut tables = Vec::new();
        for body in bodies {
            tables.push([head.clone(), body].concat());
            // The machine beside the first has no expansions.
            for word in head[1].iter_mut().filter(|word| word.to_string() == COPY) {
                *word = Line::faint("wait");
            }
        }
        (tables, hidden)
    }

    /// With at most `rows` counters in each band.
    pub fn fit(&self, machine: &impl DrawableMachine, width: usize, rows: usize) -> Fitted {
        let charset = machine.charset();
        let head = self.head();
        let (bodies, hidden_rows) = self.bodies(machine, rows);
        let mut widths = vec![0; self.heads.len() + 2];
        for row in head.iter().chain(bodies.iter().flatten()) {
            for (width, cell) in widths.iter_mut().zip(row) {
                *width = (cell.fit(charset).width() + 2).max(*width);
            }
        }
        // Columns join on each side of the cursor in turn, for as long as they fit.
        let mut first = self.cursor + 1;
        let mut last = self.cursor + 1;
        let mut room = width.saturating_sub(widths[0] + widths[first]);
        loop {
            let before = (first, last);
            if last + 1 < widths.len() && widths[last + 1] <= room {
                last += 1;
                room -= widths[last];
            }
            if first > 1 && widths[first - 1] <= room {
                first -= 1;
                room -= widths[first];
            }
            if before == (first, last) {
                break;
            }
        }
        let spare = (room / (last - first + 1)).min(2);
        for width in widths[first..=last].iter_mut() {
            *width += spare;
        }
        let mut places = Vec::new();
        let mut left = widths[0];
        for (column, width) in
            widths.iter().enumerate().take(last.min(self.steps.len()) + 1).skip(first)
        {
            places.push((self.start + column - 1, left..left + width));
            left += width;
        }
        let set =
            |row: &Vec<Line>, is_head| self.set(row, &widths, first..last + 1, is_head, charset);
        Fitted {
            head: head.iter().map(|row| set(row, true)).collect(),
            bands: bodies
                .iter()
                .map(|body| body.iter().map(|row| set(row, false)).collect())
                .collect(),
            places,
            earlier: self.start > 0 || first > 1,
            later: self.goes_on || last < self.heads.len(),
            hidden_rows,
        }
    }

    /// The cursor's column stands between rails, so that it shows without colour.
    fn set(
        &self,
        row: &[Line],
        widths: &[usize],
        shown: std::ops::Range<usize>,
        is_head: bool,
        charset: Charset,
    ) -> Line {
        let mut line = row[0].fit(charset).padded(widths[0]);
        for (column, cell) in row.iter().enumerate().take(shown.end).skip(shown.start) {
            let room = widths[column].saturating_sub(2);
            let cell = cell.fit(charset);
            let cell = Line::default()
                .padded(room.saturating_sub(cell.width()) / 2)
                .then(&cell)
                .padded(room);
            if column == self.cursor + 1 {
                let cell = if is_head { cell.toned(Tone::Cursor) } else { cell };
                let rail = charset.pick("┃", "|");
                line = line.and(rail, Tone::Key).then(&cell).and(rail, Tone::Key);
            } else {
                line = line.and(" ", Tone::Text).then(&cell).and(" ", Tone::Text);
            }
        }
        line
    }
}

fn with_units(mut tally: Tally, units: &[usize]) -> Tally {
    for &unit in units {
        match tally.iter_mut().find(|(counter, _)| *counter == unit) {
            Some((_, count)) => *count += 1,
            None => tally.push((unit, 1)),
        }
    }
    tally
}

/// `■` is a unit that stays, `□` one that the column's rule brings, and `×` one that it takes or sends the other way.
fn cell(before: u64, count: u64, is_stuck: bool) -> Line {
    let (kept, come) = if is_stuck { (Tone::Bad, Tone::Bad) } else { (Tone::Rule, Tone::Good) };
    if count == 0 && before == 0 {
        Line::faint("·")
    } else if count.max(before) == u64::MAX {
        Line::new("over 2^64", kept)
    } else if count.max(before) > MOST_UNITS {
        let figures =
            if count == before { count.to_string() } else { format!("{before}→{count}") };
        Line::new(figures, if count > before { come } else { kept })
    } else {
        Line::new("■".repeat(count.min(before) as usize), kept)
            .and("□".repeat(count.saturating_sub(before) as usize), come)
            .and("×".repeat(before.saturating_sub(count) as usize), Tone::Unsure)
    }
}

/// What stands out in an exported timeline.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Highlight {
    None,
    Cursor,
}
