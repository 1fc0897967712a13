//! The timeline: its position, and playing and stepping it.

use boxwise_state::Moment;
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::{Guarded, Workbench};
use crate::platform::browser;

/// A frame that comes later than this many seconds, as after a hidden tab, moves the cursor no further.
const LONGEST_FRAME: f64 = 0.25;

/// The timeline's signals.
pub(super) struct Playback {
    cursor: Guarded<Option<f64>>,
    playing: RwSignal<bool>,
    speed: RwSignal<Option<f64>>,
}

impl Playback {
    pub(super) fn new() -> Self {
        Self { cursor: Guarded::new(None), playing: RwSignal::default(), speed: RwSignal::default() }
    }
}

impl Workbench {
    /// The timeline's position in steps; none at its end, where it stays as the run goes on.
    pub fn cursor(self) -> ReadSignal<Option<f64>> {
        self.0.playback.cursor.reader
    }

    /// Steps per second, if the user has chosen.
    pub fn speed(self) -> RwSignal<Option<f64>> {
        self.0.playback.speed
    }

    /// Whether the timeline is playing.
    pub fn is_playing(self) -> bool {
        self.0.playback.playing.get()
    }

    /// The timeline's length. On the Compare page it is that of the longest lane.
    pub fn length(self) -> usize {
        match self.is_comparing() {
            true => self.lanes().get().into_iter().map(Self::length).max().unwrap_or(0),
            false => self.kind_views().map_or(0, |views| (views.length)(self)),
        }
    }

    /// How much of the run is shown.
    pub fn moment(self) -> Moment {
        Moment::new(self.cursor().get(), self.length())
    }

    /// Moves the cursor, even to a step that the run has not reached yet. A timeline that is playing plays on.
    pub fn set_cursor(self, cursor: Option<f64>) {
        self.0.playback.cursor.set(cursor);
    }

    /// Plays the timeline from a step, or goes to its end if there is no such step.
    pub fn play_from(self, cursor: Option<f64>) {
        self.seek(cursor);
        self.0.playback.playing.set(self.cursor().get_untracked().is_some());
    }

    /// Stops the timeline where it stands.
    pub fn stop_playing(self) {
        self.0.playback.playing.set(false);
    }

    /// Plays the timeline, from its start if it is at its end; or stops playing.
    pub fn toggle_play(self) {
        let play = !self.0.playback.playing.get_untracked() && untrack(|| self.length()) > 0;
        if play && untrack(|| self.moment()).at_end {
            self.0.playback.cursor.set(Some(0.0));
        }
        self.0.playback.playing.set(play);
    }

    /// Stops playing, and goes to a step; none is the end.
    pub fn seek(self, cursor: Option<f64>) {
        self.0.playback.playing.set(false);
        self.0.playback.cursor.set(cursor.filter(|&cursor| cursor < untrack(|| self.length()) as f64));
    }

    /// Stops playing, and moves by whole steps.
    pub fn nudge(self, steps: isize) {
        self.seek(untrack(|| self.moment().stepped(steps, self.length())));
    }

    /// Moves the cursor with the clock whenever the timeline is playing.
    pub(super) fn start_playback(self) {
        let is_looping = StoredValue::new(false);
        Effect::new(move |_| {
            if self.0.playback.playing.get() && !is_looping.get_value() {
                is_looping.set_value(true);
                spawn_local(async move {
                    let mut before = browser::frame().await;
                    while self.0.playback.playing.get_untracked() {
                        let now = browser::frame().await;
                        untrack(|| self.advance((now - before).min(LONGEST_FRAME)));
                        before = now;
                    }
                    is_looping.set_value(false);
                });
            }
        });
    }

    fn advance(self, seconds: f64) {
        if !self.0.playback.playing.get() {
            return;
        }
        let length = self.length();
        let speed = self.speed().get().unwrap_or_else(|| (length as f64 / self.kind_entry().max_play_seconds).max(1.0));
        match self
            .0
            .playback
            .cursor
            .get()
            .map(|cursor| cursor + speed * seconds)
            .filter(|&cursor| cursor < length as f64)
        {
            Some(cursor) => self.0.playback.cursor.set(Some(cursor)),
            None => self.seek(None),
        }
    }
}
