//! Works through a stream on several threads, and prints the results in order as they become ready.
//!
//! Each worker takes the next item, and puts its result into a shared `Outbox`. If item 2 is done
//! before item 1, its result waits there for the result of item 1. At every *tick*, 20 ms apart,
//! the calling thread prints what is ready, so output is written in large pieces, and yet promptly.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError, mpsc};
use std::time::Duration;

/// What one item adds to standard output, and to standard error.
#[derive(Default)]
pub struct Printed {
    pub result: String,
    pub remarks: String,
}

/// The results that have not been printed yet.
#[derive(Default)]
struct Outbox {
    /// The results that wait for an earlier one, by their place in the stream.
    early: BTreeMap<u64, Printed>,
    /// About how much memory `early` takes.
    early_bytes: usize,
    /// The place of the first item whose result is missing.
    next: u64,
    /// The results before `next`, joined.
    ready: Printed,
    /// How many workers are pausing because the outbox is full.
    waiting_workers: usize,
}

/// Workers pause once this much output is held back, so that memory stays flat however long the
/// stream.
const BACKLOG: usize = 1 << 20;
/// How often results are printed.
const TICK: Duration = Duration::from_millis(20);

/// Applies `work` to every item on `jobs` threads, and prints the results.
///
/// At each tick, `on_tick` gets the number of items done and a closure that prints, which it must
/// call. If printing fails, `on_failure` gets the error, and no more items are begun.
pub fn run<T>(
    items: impl Iterator<Item = T> + Send,
    jobs: usize,
    work: impl Fn(T) -> Printed + Sync,
    mut on_tick: impl FnMut(u64, &mut dyn FnMut()),
    on_failure: impl FnOnce(io::Error),
) {
    let items = Mutex::new(items.zip(0_u64..));
    let outbox = Mutex::new(Outbox::default());
    // Workers wait on `room` while the outbox is full. `abandoned` is set if printing fails.
    let room = Condvar::new();
    let abandoned = AtomicBool::new(false);
    // A worker sends on this channel to wake the printing thread before the next tick.
    let (wake, woken) = mpsc::channel();
    std::thread::scope(|scope| {
        // Each worker owns a sender, so the channel closes when the last of them ends.
        for wake in std::iter::repeat_n(wake, jobs) {
            let items = &items;
            let outbox = &outbox;
            let room = &room;
            let abandoned = &abandoned;
            let work = &work;
            scope.spawn(move || {
                loop {
                    // The lock is let go before the work begins.
                    let Some((item, place)) = locked(items).next() else { break };
                    if abandoned.load(Relaxed) {
                        break;
                    }
                    let printed = work(item);
                    let mut outbox = locked(outbox);
                    outbox.insert_result(place, printed);
                    while outbox.is_full() && !abandoned.load(Relaxed) {
                        // Have the printing thread make room before its next tick.
                        _ = wake.send(());
                        outbox.waiting_workers += 1;
                        outbox = room
                            .wait_timeout(outbox, TICK)
                            .unwrap_or_else(PoisonError::into_inner)
                            .0;
                        outbox.waiting_workers -= 1;
                    }
                }
            });
        }
        // This thread prints. It takes all that is ready out of the outbox, which makes room for
        // any waiting workers, and writes it with the lock let go. One last round follows the end
        // of the last worker.
        loop {
            let finished = woken.recv_timeout(TICK) == Err(mpsc::RecvTimeoutError::Disconnected);
            let (ready, done) = {
                let mut outbox = locked(&outbox);
                if outbox.waiting_workers > 0 && !outbox.ready.result.is_empty() {
                    room.notify_all();
                }
                (std::mem::take(&mut outbox.ready), outbox.next)
            };
            // The printing closure returns nothing, so it leaves its outcome here.
            let mut written = Ok(());
            on_tick(done, &mut || {
                _ = io::stderr().write_all(ready.remarks.as_bytes());
                written = io::stdout()
                    .write_all(ready.result.as_bytes())
                    .and_then(|()| io::stdout().flush());
            });
            if let Err(error) = written {
                abandoned.store(true, Relaxed);
                return on_failure(error);
            }
            if finished {
                return;
            }
        }
    });
}

impl Outbox {
    /// Adds one result, and moves to `ready` every result that has no gap before it.
    fn insert_result(&mut self, place: u64, printed: Printed) {
        /// A rough allowance for the entry in the map and its two strings.
        const OVERHEAD_BYTES: usize = 128;
        let bytes =
            |printed: &Printed| OVERHEAD_BYTES + printed.result.len() + printed.remarks.len();
        self.early_bytes += bytes(&printed);
        self.early.insert(place, printed);
        while let Some(printed) = self.early.remove(&self.next) {
            self.early_bytes -= bytes(&printed);
            self.ready.result += &printed.result;
            self.ready.remarks += &printed.remarks;
            self.next += 1;
        }
    }

    fn is_full(&self) -> bool {
        self.early_bytes.max(self.ready.result.len()) > BACKLOG
    }
}

/// Locks a mutex even if a worker has panicked. The scope passes that panic on at its end.
fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
