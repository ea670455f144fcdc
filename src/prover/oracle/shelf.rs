//! The rows of one state, side by side, so that a scan reads memory in order.

#[derive(Clone)]
pub struct Shelf<T> {
    rows: Vec<u64>,
    labels: Vec<T>,
}

impl<T> Default for Shelf<T> {
    fn default() -> Self {
        Self { rows: Vec::new(), labels: Vec::new() }
    }
}

impl<T: Copy> Shelf<T> {
    pub fn rows(&self) -> &[u64] {
        &self.rows
    }

    /// The newest row that passes the test.
    pub fn find(
        &self,
        stride: usize,
        work: &mut u64,
        test: impl Fn(&[u64], T) -> bool,
    ) -> Option<(&[u64], T)> {
        for (place, &label) in self.labels.iter().enumerate().rev() {
            let row = &self.rows[place * stride..][..stride];
            if test(row, label) {
                *work += 4 + (self.labels.len() - place) as u64;
                return Some((row, label));
            }
        }
        *work += 4 + self.labels.len() as u64;
        None
    }

    /// Adds a row, and removes those that it beats.
    pub fn insert(
        &mut self,
        row: &[u64],
        label: T,
        work: &mut u64,
        beats: impl Fn(&[u64], T) -> bool,
    ) {
        let stride = row.len();
        let mut place = 0;
        *work += 16 + self.labels.len() as u64;
        while place < self.labels.len() {
            if beats(&self.rows[place * stride..][..stride], self.labels[place]) {
                self.labels.swap_remove(place);
                let last = self.labels.len() * stride;
                self.rows.copy_within(last.., place * stride);
                self.rows.truncate(last);
            } else {
                place += 1;
            }
        }
        self.rows.extend_from_slice(row);
        self.labels.push(label);
    }
}
