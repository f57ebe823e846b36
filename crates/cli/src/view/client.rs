//! One open page: its newest request, its result, and what it has pinned.

use std::sync::{Arc, Mutex};

use poynting::green::Cancellation;
use poynting::plot::{Page, Stage};
use serde_json::{Value, json};

use super::file::Reading;
use super::lock::lock;
use super::settings::Settings;
use crate::advice;
use crate::failure::{Failure, Result};

#[derive(Default)]
pub(super) struct Client(Mutex<State>);

#[derive(Default)]
struct State {
    /// The number of the newest request, and the switch that stops its work.
    serial: u64,
    running: Cancellation,
    shown: Option<Shown>,
    pinned: Option<(Arc<Page>, Cancellation)>,
}

/// The last result that could be found.
#[derive(Clone)]
struct Shown {
    serial: u64,
    page: Arc<Page>,
    /// All that its sweep depends on: the file's version, and the settings but for the frequency.
    origin: (String, Settings),
}

/// The answer to a request that a newer one has replaced.
fn superseded() -> Value {
    json!({ "isSuperseded": true })
}

impl Client {
    /// Stops the work of the older requests, and gives the switch for this one's. There is none if it is not the newest.
    fn begin(&self, serial: u64) -> Option<Cancellation> {
        let mut state = lock(&self.0);
        (serial > state.serial).then(|| {
            std::mem::take(&mut state.running).cancel();
            state.serial = serial;
            state.running.clone()
        })
    }

    /// Stops the work of a request that nobody waits for any more.
    pub(super) fn abandon(&self, serial: u64) {
        let state = lock(&self.0);
        if state.serial == serial {
            state.running.cancel();
        }
    }

    /// Stops all its work.
    pub(super) fn close(&self) {
        let state = lock(&self.0);
        state.pinned.iter().map(|(_, switch)| switch).chain([&state.running]).for_each(Cancellation::cancel);
    }

    /// The controls and the first sections for some settings, with any error.
    pub(super) fn answer(
        &self,
        serial: u64,
        settings: &Settings,
        read: impl FnOnce() -> Reading,
        reference: f64,
    ) -> Value {
        let Some(switch) = self.begin(serial) else { return superseded() };
        let Reading { version, antenna, error } = read();
        let Some(own) = antenna else { return json!({ "version": version, "error": error }) };
        let changed = settings.applied_to(&own);
        let controls = settings.controls(&own, changed.as_ref().unwrap_or(&own));
        let page = changed.and_then(|antenna| {
            let page = Page::at(
                &antenna.clone().with_cancellation(switch.clone()),
                settings.frequency_for(&antenna)?,
            )?;
            Ok(page.with_reference(reference)?.with_wording(advice::sentences))
        });
        let mut reply = match page {
            Ok(page) => {
                let mut origin = (version.clone(), settings.clone());
                origin.1.frequency = None;
                self.show(serial, page, origin);
                self.sections(serial, Stage::Answer)
            }
            Err(failure) => json!({ "error": failure.to_string() }),
        };
        (reply["version"], reply["controls"]) = (json!(version), controls);
        if let Some(error) = error {
            reply["error"] = json!(error);
        }
        if switch.check().is_ok() { reply } else { superseded() }
    }

    fn show(&self, serial: u64, page: Page, origin: (String, Settings)) {
        let mut state = lock(&self.0);
        if state.serial == serial {
            let page = Arc::new(match &state.shown {
                Some(earlier) if earlier.origin == origin => page.with_sweep_of(&earlier.page),
                _ => page,
            });
            state.shown = Some(Shown { serial, page, origin });
        }
    }

    /// The sections of one stage, for the result of a request.
    pub(super) fn sections(&self, serial: u64, stage: Stage) -> Value {
        let is_newest = |state: &State| state.serial == serial && state.running.check().is_ok();
        let (page, pinned) = {
            let state = lock(&self.0);
            let Some(shown) =
                state.shown.as_ref().filter(|shown| shown.serial == serial && is_newest(&state))
            else {
                return superseded();
            };
            (Arc::clone(&shown.page), state.pinned.as_ref().map(|(page, _)| Arc::clone(page)))
        };
        let sections =
            page.sections(stage, pinned.as_deref()).into_iter().map(|section| (section.id, section.html));
        let reply = json!({ "sections": Value::from_iter(sections), "isPinned": pinned.is_some() });
        if is_newest(&lock(&self.0)) { reply } else { superseded() }
    }

    /// Keeps the result that is shown for comparison, or lets it go.
    pub(super) fn pin(&self, is_pinned: bool, reference: f64) -> Result<()> {
        let (shown, switch) = (lock(&self.0).shown.clone().filter(|_| is_pinned), Cancellation::new());
        // The next request cancels the shown page's work, so the pinned one is made anew.
        let page = shown.map(|Shown { page, .. }| {
            let antenna = page.antenna().clone().with_cancellation(switch.clone());
            Page::at(&antenna, page.frequency())
                .and_then(|own| Ok(own.with_reference(reference)?.with_sweep_of(&page)))
        });
        let pinned = page.transpose()?.map(|page| (Arc::new(page), switch));
        if let Some((_, earlier)) = std::mem::replace(&mut lock(&self.0).pinned, pinned) {
            earlier.cancel();
        }
        Ok(())
    }

    /// The deck that is shown.
    pub(super) fn deck(&self) -> Result<Vec<u8>> {
        let shown = lock(&self.0).shown.clone().ok_or_else(|| Failure::new("nothing is shown yet"))?;
        Ok(shown.page.antenna().deck_file()?)
    }
}
