//! Shows the counters over time, with a row for each counter and a column for each step of one
//! branch.
//!
//! ```text
//! step       1    2    3     4      5
//! rule       add  add  copy  split  take
//! a → a → b  □    ■    ■     ×      ·
//! a          ·    □    ■□    ■×     ×
//! ```
//!
//! A cell compares the counts before and after its step: `■` is a unit that stays, `□` one that
//! comes, and `×` one that is taken or sent into the other branch. The rows of one machine are a
//! *band*. A second band below it can show another machine that takes the same steps. The table
//! above is the first branch of the proof of `(a → a → b) → a → b`.
//!
//! Steps are numbered through the whole tree in *reading order*: a step, then its first premise
//! with all above it, and then its second. So the numbers jump where a branch takes a second
//! premise. A counter is *stuck* if a near miss drops a unit of it. No rule of the machine does
//! that, so the unit stays in the table to the end.
//!
//! In a row of cells, column 0 has the name of the counter, so the step with index i is in column
//! i + 1.

use std::ops::{Range, RangeInclusive};

use rustc_hash::FxHashMap;

use super::{COPY, DrawableMachine, Tally};
use crate::kernel::StepId;
use crate::output::{Line, Path, Skeleton, Tone};
use crate::syntax::Charset;

/// How many steps on each side of the cursor are looked at.
const REACH: usize = 24;
/// A greater count is written as a number, and not as a row of signs.
const MOST_UNITS: u64 = 4;

/// The counters along a stretch of one branch, around the cursor.
pub struct Timeline {
    /// The path to the last step shown. It runs through the cursor, and from there by first
    /// premises.
    pub branch: Path,
    /// The depth in the branch of the first step shown.
    pub start: usize,
    /// The index of the cursor among the steps shown.
    cursor: usize,
    /// Whether the branch goes on after the last column.
    pub goes_on: bool,
    heads: Vec<ColumnHead>,
    /// The steps shown.
    steps: Vec<StepId>,
    /// The step after the last column.
    next: Option<StepId>,
    /// For each machine, its counts before each column, and after the last.
    bands: Vec<Vec<Tally>>,
    /// What the padded machine B† does at the leaf. It is shown between the two bands.
    pub padding: Option<Line>,
    /// The counters that a near miss never brings to zero.
    stuck: Vec<usize>,
}

/// What stands above the column of a step.
struct ColumnHead {
    /// The step's number in reading order, from 1.
    number: Line,
    /// What happens at the step, such as "copy".
    word: Line,
}

/// The counts of one counter.
struct CounterHistory {
    counter: usize,
    /// For each band, the count before each step and after the last.
    bands: Vec<Vec<u64>>,
}

/// Rows of cells.
type CellTable = Vec<Vec<Line>>;

/// As much of a timeline as fits a pane, set as lines.
pub struct Fitted {
    /// The two rows with the steps' numbers and words.
    pub head: Vec<Line>,
    /// The rows of each band.
    pub bands: Vec<Vec<Line>>,
    /// The depth in the branch of each step in sight, and the columns of text that it takes.
    pub places: Vec<(usize, Range<usize>)>,
    /// Whether steps are left out on the left.
    pub earlier: bool,
    /// Whether steps are left out on the right.
    pub later: bool,
    /// How many counters are left out.
    pub hidden_rows: usize,
}

impl Timeline {
    /// How many rows at the top of a table are its head.
    pub const HEAD_ROWS: usize = 2;

    /// Follows the branch through `cursor`, as far as `REACH` allows.
    pub fn new(machine: &impl DrawableMachine, skeleton: &Skeleton, cursor: &Path) -> Self {
        // The stretch starts up to `REACH` steps before the cursor. Beyond the cursor it goes on by
        // first premises, until it is `2 * REACH` steps deep or meets a leaf.
        let mut branch = cursor.clone();
        let start = cursor.depth().saturating_sub(REACH);
        let first_premise = 0;
        while branch.depth() < start + 2 * REACH && skeleton.enter(&mut branch, first_premise) {}
        // Walk the branch from the root, since a step's number and the units dropped so far depend
        // on the steps before the stretch too. Each step within it gets a head, and a tally of the
        // counters before it. `route` says which premise is taken at each depth.
        let mut heads = Vec::new();
        let mut tallies = Vec::new();
        // This lists a counter once for each unit that a near miss has dropped from it.
        let mut unspent = Vec::new();
        let route = branch.route();
        let mut number = 0_u128;
        let mut conclusion = None;
        for (depth, step) in branch.steps().enumerate() {
            // In reading order, a second premise comes after the whole subtree of the first.
            if let Some(conclusion) = conclusion
                && route[depth - 1] > 0
            {
                let first = skeleton.premises(conclusion)[0];
                number = number.saturating_add(skeleton.size(first));
            }
            number = number.saturating_add(1);
            conclusion = Some(step);
            if depth >= start {
                heads.push(ColumnHead {
                    number: Line::text(number.to_string()),
                    word: machine.word(step),
                });
                // A unit that a near miss has dropped is still there for the machine.
                tallies.push(with_units(machine.tally(step), &unspent));
            }
            unspent.extend(machine.unspent(step));
        }
        // A cell compares two tallies, so the last column needs one more. It is that of the next
        // step, or all zero if the machine goes to its leaf, or else the same again.
        let next = skeleton.premises(branch.step()).first().copied();
        let after = match next {
            Some(next) => machine.tally(next),
            None if machine.goes_to_leaf(branch.step()) => Tally::new(),
            None => machine.tally(branch.step()),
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
        // If no step follows the last column, the counts after it are all zero.
        tallies.resize(self.heads.len() + 1, Tally::new());
        self.bands.push(tallies);
    }

    /// The history of each counter that is ever above zero, in the order in which they first are.
    fn histories(&self) -> Vec<CounterHistory> {
        let mut histories = Vec::new();
        // For each counter, this has the index of its history.
        let mut places = FxHashMap::default();
        for (band, tallies) in self.bands.iter().enumerate() {
            for (time, tally) in tallies.iter().enumerate() {
                for &(counter, count) in tally {
                    let place = *places.entry(counter).or_insert(histories.len());
                    if place == histories.len() {
                        let bands = vec![vec![0; self.heads.len() + 1]; self.bands.len()];
                        histories.push(CounterHistory { counter, bands });
                    }
                    histories[place].bands[band][time] = count;
                }
            }
        }
        histories
    }

    /// How many counters are ever above zero.
    pub fn counters(&self) -> usize {
        self.histories().len()
    }

    /// Ranks a counter by its change nearest to the cursor, in the first band. A change at the
    /// cursor ranks first, then one a step before it, then one a step after it, and so on.
    fn distance_to_change(&self, history: &CounterHistory) -> usize {
        let counts = &history.bands[0];
        let changes = (0..self.heads.len()).filter(|&step| counts[step] != counts[step + 1]);
        let rank = |step: usize| {
            if step < self.cursor { 2 * (self.cursor - step) - 1 } else { 2 * (step - self.cursor) }
        };
        changes.map(rank).min().unwrap_or(usize::MAX)
    }

    /// Returns a table with no head for each band, and how many counters are left out. At most
    /// `most` are kept: the stuck ones, and then those that change nearest to the cursor.
    fn bodies(&self, machine: &impl DrawableMachine, most: usize) -> (Vec<CellTable>, usize) {
        let rows = self.histories();
        let mut order: Vec<_> = (0..rows.len()).collect();
        // `false` sorts before `true`, so the stuck counters come first.
        order.sort_by_cached_key(|&row| {
            let is_stuck = self.stuck.contains(&rows[row].counter);
            (!is_stuck, self.distance_to_change(&rows[row]))
        });
        order.truncate(most);
        // Those that are kept stay in their own order, so that rows do not jump as the cursor
        // moves.
        order.sort_unstable();
        let mut bodies = vec![Vec::new(); self.bands.len()];
        for CounterHistory { counter, bands } in order.iter().map(|&row| &rows[row]) {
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

    fn head(&self) -> CellTable {
        let mut numbers = vec![Line::faint("step")];
        let mut words = vec![Line::faint("rule")];
        for head in &self.heads {
            numbers.push(head.number.clone());
            words.push(head.word.clone());
        }
        vec![numbers, words]
    }

    fn cursor_column(&self) -> usize {
        self.cursor + 1
    }

    /// Returns a table for each band, with `HEAD_ROWS` rows of head, and how many counters are left
    /// out.
    pub fn tables(
        &self,
        machine: &impl DrawableMachine,
        highlight: Highlight,
    ) -> (Vec<CellTable>, usize) {
        const MOST_ROWS: usize = 40;
        let (bodies, hidden) = self.bodies(machine, MOST_ROWS);
        let mut head = self.head();
        if highlight == Highlight::Cursor {
            let column = self.cursor_column();
            for row in &mut head {
                row[column] = row[column].toned(Tone::Cursor);
            }
        }
        let mut tables = Vec::new();
        for body in bodies {
            tables.push([head.clone(), body].concat());
            // The second band's machine never copies, so it waits where the first does.
            let rule_row = &mut head[1];
            for word in rule_row.iter_mut().filter(|word| word.to_string() == COPY) {
                *word = Line::faint("wait");
            }
        }
        (tables, hidden)
    }

    /// Sets the timeline within `width` columns of text, with at most `rows` counters in each band.
    pub fn fit(&self, machine: &impl DrawableMachine, width: usize, rows: usize) -> Fitted {
        let charset = machine.charset();
        let head = self.head();
        let (bodies, hidden_rows) = self.bodies(machine, rows);
        // Each column is two wider than its widest cell, for the blanks or the cursor's rails
        // around it. Beside the steps there is a column for the names, and one for the remark on a
        // stuck counter.
        let mut widths = vec![0; self.heads.len() + 2];
        for row in head.iter().chain(bodies.iter().flatten()) {
            for (width, cell) in widths.iter_mut().zip(row) {
                *width = (cell.fit(charset).width() + 2).max(*width);
            }
        }
        // Choose the columns around the cursor that fit beside the names.
        let (shown, room_left) = self.columns_that_fit(&widths, width);
        let (first, last) = shown.clone().into_inner();
        // Room that is left over widens each column a little.
        let spare = (room_left / (last - first + 1)).min(2);
        for width in &mut widths[first..=last] {
            *width += spare;
        }
        // Note each shown step's depth and its columns of text, so that a click can find it. The
        // column of remarks is no step, and is left out.
        let mut places = Vec::new();
        let mut left = widths[0];
        let last_step = last.min(self.steps.len());
        for (column, width) in widths.iter().enumerate().take(last_step + 1).skip(first) {
            places.push((self.start + column - 1, left..left + width));
            left += width;
        }
        // Only in the head does the cursor's column take the cursor's tone.
        let as_line =
            |row: &Vec<Line>, cursor_tone| self.set_row(row, &widths, &shown, cursor_tone, charset);
        Fitted {
            head: head.iter().map(|row| as_line(row, Some(Tone::Cursor))).collect(),
            bands: bodies
                .iter()
                .map(|body| body.iter().map(|row| as_line(row, None)).collect())
                .collect(),
            places,
            earlier: self.start > 0 || first > 1,
            later: self.goes_on || last < self.heads.len(),
            hidden_rows,
        }
    }

    /// Returns the columns around the cursor that fit beside the names, and the room that is left.
    /// Columns are added on the right and on the left in turn.
    fn columns_that_fit(&self, widths: &[usize], width: usize) -> (RangeInclusive<usize>, usize) {
        let mut first = self.cursor_column();
        let mut last = first;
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
                return (first..=last, room);
            }
        }
    }

    /// Sets the name and the `shown` columns of a row. The cursor's cell stands between rails, `┃`
    /// on either side, so that it shows without colour, and gets `cursor_tone` if there is one.
    fn set_row(
        &self,
        row: &[Line],
        widths: &[usize],
        shown: &RangeInclusive<usize>,
        cursor_tone: Option<Tone>,
        charset: Charset,
    ) -> Line {
        let mut line = row[0].fit(charset).padded(widths[0]);
        for (column, cell) in row.iter().enumerate().take(shown.end() + 1).skip(*shown.start()) {
            // The cell is centred in its column, less the blank or the rail on each side.
            let room = widths[column].saturating_sub(2);
            let cell = cell.fit(charset);
            let cell = Line::default()
                .padded(room.saturating_sub(cell.width()) / 2)
                .then(&cell)
                .padded(room);
            if column == self.cursor_column() {
                let cell = match cursor_tone {
                    Some(tone) => cell.toned(tone),
                    None => cell,
                };
                let rail = charset.pick("┃", "|");
                line = line.and(rail, Tone::Key).then(&cell).and(rail, Tone::Key);
            } else {
                line = line.and(" ", Tone::Text).then(&cell).and(" ", Tone::Text);
            }
        }
        line
    }
}

/// Adds one to the count of each counter in `units`, as often as it is listed.
fn with_units(mut tally: Tally, units: &[usize]) -> Tally {
    for &unit in units {
        match tally.iter_mut().find(|(counter, _)| *counter == unit) {
            Some((_, count)) => *count += 1,
            None => tally.push((unit, 1)),
        }
    }
    tally
}

/// The cell for a counter that goes from `before` to `count`. One that is stuck is shown as a
/// fault.
fn cell(before: u64, count: u64, is_stuck: bool) -> Line {
    let (kept, come) = if is_stuck { (Tone::Bad, Tone::Bad) } else { (Tone::Rule, Tone::Good) };
    if count == 0 && before == 0 {
        Line::faint("·")
    } else if count.max(before) == u64::MAX {
        // Counts saturate, so the greatest stands for any that is too large to hold.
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
