//! A list of *rows*, each of which is a fact or a goal packed into a fixed number of words. They
//! are stored end to end, so that a scan reads memory in order.
//!
//! The descent keeps such lists for each state: one of the facts that it has proved, and others of
//! the goals that have failed. Each method adds the work that it does to `work`.

/// Rows, each with a small label of type `T`.
#[derive(Clone)]
pub struct RowList<T> {
    rows: Vec<u64>,
    labels: Vec<T>,
}

impl<T> Default for RowList<T> {
    fn default() -> Self {
        Self { rows: Vec::new(), labels: Vec::new() }
    }
}

impl<T: Copy> RowList<T> {
    /// Returns all rows, one after another.
    pub fn rows(&self) -> &[u64] {
        &self.rows
    }

    /// Returns the last row that passes the test, and its label. A row has `stride` words.
    pub fn find(
        &self,
        stride: usize,
        work: &mut u64,
        test: impl Fn(&[u64], T) -> bool,
    ) -> Option<(&[u64], T)> {
        for (place, &label) in self.labels.iter().enumerate().rev() {
            let row = &self.rows[place * stride..][..stride];
            if test(row, label) {
                let rows_read = self.labels.len() - place;
                *work += 4 + rows_read as u64;
                return Some((row, label));
            }
        }
        *work += 4 + self.labels.len() as u64;
        None
    }

    /// Removes the rows that `is_replaced` picks, and adds `row` at the end.
    pub fn insert(
        &mut self,
        row: &[u64],
        label: T,
        work: &mut u64,
        is_replaced: impl Fn(&[u64], T) -> bool,
    ) {
        let stride = row.len();
        *work += 16 + self.labels.len() as u64;
        let mut place = 0;
        while place < self.labels.len() {
            if is_replaced(&self.rows[place * stride..][..stride], self.labels[place]) {
                self.swap_remove(place, stride);
            } else {
                place += 1;
            }
        }
        self.rows.extend_from_slice(row);
        self.labels.push(label);
    }

    /// Removes a row by moving the last one into its place.
    fn swap_remove(&mut self, place: usize, stride: usize) {
        self.labels.swap_remove(place);
        let start_of_last = self.labels.len() * stride;
        self.rows.copy_within(start_of_last.., place * stride);
        self.rows.truncate(start_of_last);
    }
}
