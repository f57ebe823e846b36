//! Standard error: warnings, the progress bar and the timings.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::HashSet;
use std::fmt::Display;
use std::io::{IsTerminal, Write};
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use poynting::green::Diagnostic;
use poynting::green::units::significant;
use poynting::study::{Antenna, Progress, SearchProgress, TimeSpent};
use poynting::wires::{SolveProgress, SolveStage};

use crate::advice;

/// Quicker work shows no progress.
const PATIENCE: Duration = Duration::from_secs(1);

/// The time between two lines about a search, where standard error is no terminal.
const LOG_SECONDS: u64 = 5;

/// A smaller matrix is solved too quickly for its progress to be read.
const FEWEST_SHOWN: usize = 200;

#[derive(Clone, Copy)]
pub(crate) enum Phase {
    Read,
    Compute,
    Write,
}

pub(crate) struct Console {
    pub(crate) bar: ProgressBar,
    /// The running phase, and since when.
    current: Cell<(Phase, Instant)>,
    spent: [Cell<Duration>; 3],
    antenna: OnceCell<Antenna>,
    /// The warnings that have been printed.
    told: RefCell<HashSet<String>>,
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template)
        .unwrap_or_else(|_| ProgressStyle::default_spinner())
        .progress_chars("=> ")
        .tick_chars("|/-\\ ")
}

impl Console {
    pub(crate) fn start() -> Self {
        let bar = ProgressBar::hidden().with_style(style("{spinner} {msg} {elapsed}"));
        if std::io::stderr().is_terminal() {
            let waiting = bar.clone();
            std::thread::spawn(move || {
                std::thread::sleep(PATIENCE);
                waiting.set_draw_target(ProgressDrawTarget::stderr());
                waiting.enable_steady_tick(Duration::from_millis(100));
            });
        }
        let console = Self {
            bar,
            current: Cell::new((Phase::Read, Instant::now())),
            spent: Default::default(),
            antenna: OnceCell::new(),
            told: RefCell::default(),
        };
        console.enter(Phase::Read);
        console
    }

    /// Counts the time from now on towards `phase`.
    pub(crate) fn enter(&self, phase: Phase) {
        let now = Instant::now();
        let (last, since) = self.current.replace((phase, now));
        self.spent[last as usize].update(|spent| spent + (now - since));
        self.bar.set_message(["reading", "computing", "writing"][phase as usize]);
    }

    /// Turns the spinner into a bar of so many steps.
    pub(crate) fn expect(&self, steps: usize) {
        self.bar.set_style(style("{spinner} {msg} [{bar:30}] {percent}% {elapsed}"));
        self.bar.set_length(steps as u64);
    }

    pub(crate) fn say(&self, line: impl Display) {
        // With standard error gone there is nobody left to tell.
        self.bar.suspend(|| _ = writeln!(std::io::stderr(), "{line}"));
    }

    /// Prints the warnings that are new. Each result repeats those of the step that it came from.
    pub(crate) fn warn(&self, diagnostics: &[Diagnostic]) {
        self.warn_in_words(advice::sentences(diagnostics));
    }

    /// The same for warnings about the command line itself.
    pub(crate) fn warn_in_words(&self, warnings: impl IntoIterator<Item = String>) {
        for warning in warnings {
            if self.told.borrow_mut().insert(warning.clone()) {
                self.say(format_args!("warning: {warning}"));
            }
        }
    }

    /// The same antenna, whose progress moves the bar, and whose times are told in the end.
    pub(crate) fn watch(&self, antenna: Antenna) -> Antenna {
        let (bar, begun, logged, is_terminal) =
            (self.bar.clone(), Instant::now(), AtomicU64::new(0), std::io::stderr().is_terminal());
        let antenna = antenna.with_progress(move |progress| match progress {
            Progress::Finished(steps) => bar.inc(steps as u64),
            Progress::Solving(SolveProgress { stage, unknowns, share, .. }) if unknowns >= FEWEST_SHOWN => {
                let doing = if stage == SolveStage::Filling { "filling" } else { "factoring" };
                bar.set_message(format!("{doing} the matrix of {unknowns} unknowns: {:.0}%", 100.0 * share));
            }
            Progress::Searching(SearchProgress { evaluations, best, is_met, .. }) => {
                let verdict = if is_met { "" } else { ", which misses a requirement" };
                let best = best
                    .map(|best| format!("; the best has {}{verdict}", significant(best, 4)))
                    .unwrap_or_default();
                let message = format!("{evaluations} designs{best}");
                // A log has no bar, and gets a line now and then.
                let due = begun.elapsed().as_secs() / LOG_SECONDS;
                if !is_terminal && logged.fetch_max(due, Ordering::Relaxed) < due {
                    _ = writeln!(std::io::stderr(), "{} s: {message}", begun.elapsed().as_secs());
                }
                bar.set_message(message);
            }
            _ => {}
        });
        self.antenna.get_or_init(|| antenna).clone()
    }

    pub(crate) fn print_timings(&self, is_full: bool) {
        self.enter(Phase::Write);
        let [read, compute, write] = self.spent.each_ref().map(Cell::get);
        let TimeSpent { solve, second_opinion, .. } =
            self.antenna.get().map(Antenna::time_spent).unwrap_or_default();
        let figures = compute.saturating_sub(solve + second_opinion);
        let parts = [("solve", solve), ("second opinion", second_opinion), ("figures", figures)];
        let lines = [("read", read), ("compute", compute), ("write", write)]
            .into_iter()
            .chain(parts.into_iter().filter(|_| is_full));
        let digits = if is_full { 4 } else { 3 };
        lines.for_each(|(name, spent)| self.say(format_args!("{name}: {:.digits$} s", spent.as_secs_f64())));
    }
}
