//! Whose turn it is after the first plan: the shortener's, a beam's or the exact search's.

use super::{Saved, Shared, Traced};
use crate::beam::{Beam, Workers};
use crate::exact::{Exact, Finding};
use crate::layout::Layout;
use crate::shorten::Shortener;
use crate::trace::{self, Event, Source};
use crate::{Greedy, Method, Move, Options};

/// Once the trace holds this many of the candidates' moves, no new beam is sampled. At twice as many, the beam that is
/// under way stops being sampled too.
const TRACED_MOVES: usize = 120_000;
/// The most levels in a trace.
const TRACED_LEVELS: usize = 3000;
/// The moves that a beam plays between two turns of the exact search.
const EFFORT_PER_TURN: u64 = 4096;

/// The work after the first plan: the shortener, the beams and the exact search, which take turns.
pub struct Search {
    /// It goes first whenever there is a new plan.
    shortener: Option<Shortener>,
    beam: Option<Beam>,
    /// Whether more beams are to come.
    has_beams: bool,
    /// Destinations added since wider beams alone would see nothing new.
    more_destinations: usize,
    exact: Option<Exact>,
    /// The beam's effort since the exact search last had a turn, and the nodes left of that turn.
    effort: u64,
    turn: u64,
    /// The nodes of the current round.
    round_nodes: u64,
    workers: Workers,
}

fn bytes(options: &Options) -> u64 {
    options.megabytes.min(2048) << 20
}

/// The widest beam that the memory limit allows.
pub fn widest(start: &Layout, options: &Options) -> usize {
    Beam::widest(start, 2 * start.containers, bytes(options) / 4 * 3)
}

/// The greedy algorithm that guides the searches.
fn guide(options: &Options, state: &Saved) -> Greedy {
    match (options.method, state.fallback) {
        // Keen may fail at the start and still finish most candidates, so the two take turns.
        (Method::Auto, Some(Greedy::Direct)) if state.beams.is_multiple_of(2) => Greedy::Direct,
        (Method::Auto, _) => Greedy::Keen,
        (_, fallback) => fallback.unwrap_or(Greedy::Frg),
    }
}

impl Search {
    pub fn new(start: &Layout, options: &Options, state: &Saved) -> Self {
        let is_exact = matches!(options.method, Method::Auto | Method::Exact);
        let has_beams = options.method == Method::Auto || (!is_exact && state.beams == 0);
        Self {
            shortener: state.plan.as_ref().map(|plan| Shortener::new(start, plan)),
            beam: None,
            has_beams,
            more_destinations: 0,
            exact: is_exact.then(|| Exact::new(start, Greedy::Keen, bytes(options) / 4)),
            effort: 0,
            turn: 0,
            round_nodes: 0,
            workers: Workers::new(if has_beams { options.threads } else { 1 }),
        }
    }

    /// Explores at least one node, and stops at node `end` at the latest.
    #[inline]
    pub fn step(&mut self, shared: &mut Shared, end: u64) {
        if let Some(shortener) = self.shortener.as_mut().filter(|shortener| !shortener.is_finished()) {
            shared.state.nodes += 1;
            if let Some(plan) = shortener.step(shared.start) {
                self.offer(shared, plan, Source::Shortening);
            }
        } else if self.exact.is_some() && (self.turn > 0 || !self.has_beams) {
            self.deepen(shared);
        } else if self.has_beams {
            self.widen(shared, end);
        } else {
            shared.state.finished = true;
        }
    }

    fn offer(&mut self, shared: &mut Shared, plan: Vec<Move>, source: Source) {
        if source != Source::Shortening {
            self.shortener = Some(Shortener::new(shared.start, &plan));
        }
        shared.offer(plan, source);
        if let Some(exact) = self.exact.as_ref().filter(|_| shared.state.finished && self.round_nodes > 0) {
            shared.report(|| Event::Round(exact.round.clone()));
        }
    }

    /// One node of the exact search.
    fn deepen(&mut self, shared: &mut Shared) {
        let Some(exact) = &mut self.exact else { return };
        if self.round_nodes == 0 {
            exact.begin(shared.state.lower_bound);
        }
        shared.state.nodes += 1;
        self.round_nodes += 1;
        self.turn = self.turn.saturating_sub(1);
        match exact.step(shared.best()) {
            Finding::Plan(plan) => self.offer(shared, plan, Source::Exact),
            Finding::Exhausted => {
                shared.report(|| Event::Round(exact.round.clone()));
                shared.raise(exact.round.budget + 1);
                self.round_nodes = 0;
            }
            // Eight reports each time the round doubles.
            Finding::Nothing
                if self.round_nodes >= 1024 && self.round_nodes.trailing_zeros() + 3 >= self.round_nodes.ilog2() =>
            {
                shared.report(|| Event::Round(exact.round.clone()));
            }
            Finding::Nothing => {}
        }
    }

    /// The settings of the next beam.
    fn next_beam(&self, shared: &Shared) -> trace::Beam {
        let Shared { start, options, state, .. } = shared;
        let widest = widest(start, options);
        let width = match options.method {
            // 2, 8, 32, then doubling.
            Method::Auto => (2 << (state.beams + state.beams.min(2)).min(24)).min(options.width.unwrap_or(widest)),
            _ => options.width.unwrap_or(100),
        };
        // More destinations pay where stacks are few, and most in the wide beams of `auto`.
        let (single_moves, most) = if options.method == Method::Auto { (30, 3) } else { (18, 2) };
        let usual = (single_moves / start.stacks).clamp(1, most);
        let destinations = options.destinations.unwrap_or(usual + self.more_destinations);
        trace::Beam {
            width: width.clamp(1, widest),
            destinations: destinations.min(start.stacks - 1).max(1),
            compound: options.method != Method::BeamSingle,
            greedy: guide(options, state),
        }
    }

    /// Some nodes of a beam.
    fn widen(&mut self, shared: &mut Shared, end: u64) {
        let Some(beam) = &mut self.beam else {
            let settings = self.next_beam(shared);
            let Traced { levels, candidate_moves: moves, .. } = shared.state.traced;
            let seed = shared.options.seed.wrapping_add(u64::from(shared.state.beams) << 32);
            self.beam = Some(Beam::new(shared.start, settings, seed, shared.options.traced && moves < TRACED_MOVES));
            shared.state.nodes += 1;
            if levels < TRACED_LEVELS {
                shared.report(|| Event::Beam(settings));
            }
            return;
        };
        let findings = beam.step(shared.best(), end - shared.state.nodes, &self.workers);
        shared.state.nodes += findings.nodes;
        let width = beam.settings.width;
        if let Some(level) =
            findings.level.filter(|_| shared.options.traced && shared.state.traced.levels < TRACED_LEVELS)
        {
            let Traced { levels, candidate_moves: moves, .. } = &mut shared.state.traced;
            *levels += 1;
            *moves += level.candidates.iter().map(|candidate| 12 + candidate.moves.len()).sum::<usize>();
            if *moves >= 2 * TRACED_MOVES {
                beam.summarise();
            }
            shared.events.push(Event::Level(level));
        }
        if beam.is_finished() {
            // A beam that kept everything would be no better for being wider.
            let is_spent = !beam.overflowed
                && (shared.options.destinations.is_some() || beam.settings.destinations + 1 >= shared.start.stacks);
            self.more_destinations += usize::from(!beam.overflowed);
            self.has_beams = shared.options.method == Method::Auto && !is_spent;
            shared.state.beams = shared.state.beams.saturating_add(1);
            self.beam = None;
        }
        if let Some(plan) = findings.plan {
            self.offer(shared, plan, Source::Beam(width));
        }
        self.effort += findings.effort + 1;
        if self.effort >= EFFORT_PER_TURN {
            self.turn =
                std::mem::take(&mut self.effort) / effort_per_exact_node(shared.best() - shared.state.lower_bound);
        }
    }
}

/// Shares the time by the gap between plan and bound: each round of the exact search costs several times the last, so
/// it can only hope to close a small one. One of its nodes takes as long as about eight moves of a beam.
fn effort_per_exact_node(gap: usize) -> u64 {
    match gap {
        ..=2 => 4,
        3 => 10,
        4 => 32,
        5..=6 => 96,
        _ => 384,
    }
}
