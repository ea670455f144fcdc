//! Works through a stream on several threads, and prints the results in order as they become ready.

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

#[derive(Default)]
struct Outbox {
    /// Results that wait for an earlier one, and about how many bytes they hold.
    early: BTreeMap<u64, Printed>,
    early_bytes: usize,
    next: u64,
    ready: Printed,
    waiting_workers: usize,
}

/// Workers pause once this much output is held back, so that memory stays flat however long the stream.
const BACKLOG: usize = 1 << 20;
const TICK: Duration = Duration::from_millis(20);

/// `on_tick` gets the number of items done and a closure that prints, which it must call.
pub fn run<T>(
    items: impl Iterator<Item = T> + Send,
    jobs: usize,
    work: impl Fn(T) -> Printed + Sync,
    mut on_tick: impl FnMut(u64, &mut dyn FnMut()),
    on_failure: impl FnOnce(io::Error),
) {
    let items = Mutex::new(items.zip(0_u64..));
    let outbox = Mutex::new(Outbox::default());
    let room = Condvar::new();
    let abandoned = AtomicBool::new(false);
    let (wake, woken) = mpsc::channel();
    std::thread::scope(|scope| {
        for wake in std::iter::repeat_n(wake, jobs) {
            let items = &items;
            let outbox = &outbox;
            let room = &room;
            let abandoned = &abandoned;
            let work = &work;
            scope.spawn(move || {
                let next = || locked(items).next().filter(|_| !abandoned.load(Relaxed));
                while let Some((item, place)) = next() {
                    let printed = work(item);
                    let mut outbox = locked(outbox);
                    outbox.file(place, printed);
                    while outbox.is_full() && !abandoned.load(Relaxed) {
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
        loop {
            let finished = woken.recv_timeout(TICK) == Err(mpsc::RecvTimeoutError::Disconnected);
            let (ready, done) = {
                let mut outbox = locked(&outbox);
                if outbox.waiting_workers > 0 && !outbox.ready.result.is_empty() {
                    room.notify_all();
                }
                (std::mem::take(&mut outbox.ready), outbox.next)
            };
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
    fn file(&mut self, place: u64, printed: Printed) {
        let bytes = |printed: &Printed| 128 + printed.result.len() + printed.remarks.len();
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

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
