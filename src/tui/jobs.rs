//! Work done off the screen's thread. A job belongs to whatever asked for it and is cancelled with it, so a
//! late result can never land on the wrong question.

use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use crate::budget::{Budget, Limits};
use crate::render::{Line, Tone};

pub struct Crew {
    pub limits: Limits,
    started: AtomicUsize,
    finished: Arc<AtomicUsize>,
}

impl Crew {
    pub fn new(limits: Limits) -> Self {
        Self { limits, started: AtomicUsize::new(0), finished: Arc::default() }
    }

    pub fn start<T: Send + Sync + 'static>(
        &self,
        work: impl FnOnce(&Budget) -> T + Send + 'static,
    ) -> Job<T> {
        let job = Job { result: Arc::default(), budget: self.limits.start(), since: Instant::now() };
        let (result, budget, finished) = (job.result.clone(), job.budget.clone(), self.finished.clone());
        self.started.fetch_add(1, SeqCst);
        std::thread::spawn(move || {
            _ = result.set(work(&budget));
            finished.fetch_add(1, SeqCst);
        });
        job
    }

    /// How many jobs have ended so far. When it changes there is something new to draw.
    pub fn finished(&self) -> usize {
        self.finished.load(SeqCst)
    }

    pub fn is_busy(&self) -> bool {
        self.started.load(SeqCst) > self.finished()
    }
}

pub struct Job<T> {
    result: Arc<OnceLock<T>>,
    budget: Budget,
    since: Instant,
}

impl<T> Job<T> {
    pub fn ready(result: T) -> Self {
        Self {
            result: Arc::new(result.into()),
            budget: Limits { time: Duration::ZERO, bytes: 0 }.start(),
            since: Instant::now(),
        }
    }

    pub fn get(&self) -> Option<&T> {
        self.result.get()
    }

    /// Returns whether it was still running.
    pub fn cancel(&self) -> bool {
        let running = self.get().is_none() && self.budget.check().is_ok();
        self.budget.cancel();
        running
    }

    /// What to show while it runs.
    pub fn progress(&self, doing: &str) -> Line {
        let (elapsed, line) = (self.since.elapsed(), Line::new(format!("{doing}…"), Tone::Unsure));
        if elapsed < Duration::from_millis(200) {
            return line;
        }
        let facts = Some(self.budget.facts())
            .filter(|&facts| facts > 0)
            .map_or(String::new(), |facts| format!(", {facts} facts"));
        line.and(format!(" {:.1} s{facts}. Esc cancels.", elapsed.as_secs_f64()), Tone::Text)
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.budget.cancel();
    }
}
