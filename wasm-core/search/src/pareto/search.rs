//! The search for a front: set-up, steering, checkpoints and the answer.

use std::collections::VecDeque;
use std::sync::Arc;

use boxwise_interval::Interval;
use boxwise_model::Model;
use serde::{Deserialize, Serialize};

use super::aim::{Aim, signed};
use super::archive::{Source, Store};
use super::explorer::{Cell, Explorer, Setting};
use super::lower_set::{Cut, LowerSet};
use super::pool::{Pool, Schedule};
use super::verifier::{Found, FrontVerifier};
use super::{Front, Objectives, Options, Steering, advice, report};
use crate::engine::driver::{self, Nodes};
use crate::engine::recorder::Recorder;
use crate::engine::setup::{capacity, foreign_checkpoint, memory_warning, seeds};
use crate::inside::{Inside, Request};
use crate::trace::{Event, Progress, Start};
use crate::{SetupError, registry};

/// What an open node takes besides its box and corner: its cuts, its entry in the pool, and the allocator's share.
const CELL_BYTES: u64 = 256;

/// A search for a Pareto front that can be advanced node by node and steered, and always has a rigorous answer.
pub struct Search {
    setting: Arc<Setting>,
    pool: Pool,
    /// One for each thread.
    explorers: Vec<Explorer>,
    /// The steering that is still to come.
    script: VecDeque<Steering>,
    start: Start,
    max_memory: u64,
}

/// What a [`Search`] needs, besides its model and options, to go on elsewhere. Its points and segments are proved
/// again when it is read.
///
/// Its serialised form is stored by users: a new field needs a default.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Checkpoint {
    nodes: u64,
    next_id: u64,
    open: Vec<SavedCell>,
    stuck: Vec<SavedCell>,
    /// Each with its node. One point, or the two ends of a segment.
    pieces: Vec<(u64, Vec<Vec<f64>>)>,
    extent: Vec<f64>,
    steering: Vec<Steering>,
    script: VecDeque<Steering>,
    recorder: Option<Recorder>,
}

/// An open node in a checkpoint.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct SavedCell {
    id: u64,
    depth: u32,
    last: u32,
    bounds: Vec<Interval>,
    cuts: Vec<Cut>,
}

impl Search {
    /// Sets a search up. It does no solving.
    pub fn new(model: &Model, options: &Options) -> Result<Self, SetupError> {
        let setting = Setting::new(Objectives::of(model)?, options)?;
        let (bounds, extent) = (setting.boxes.domain.clone(), vec![1.0; setting.signs.len()]);
        let open = vec![SavedCell { id: 0, depth: 0, last: bounds.len() as u32 - 1, bounds, cuts: Vec::new() }];
        let ((stuck, pieces, steering), script) = (Default::default(), options.steering.clone().into());
        Self::start(
            setting,
            options,
            Checkpoint { nodes: 0, next_id: 1, open, stuck, pieces, extent, steering, script, recorder: None },
        )
    }

    /// Goes on from a checkpoint of the same model and options, with the steering that it had.
    pub fn resume(model: &Model, options: &Options, saved: Checkpoint) -> Result<Self, SetupError> {
        let start =
            |options: &Options, saved| Self::start(Setting::new(Objectives::of(model)?, options)?, options, saved);
        // Its points may owe their feasibility to a default `eps_h` that was not scaled to the equations.
        start(options, saved.clone()).or_else(|_| start(&Options { fixed_eps_h: true, ..options.clone() }, saved))
    }

    fn start(setting: Setting, options: &Options, saved: Checkpoint) -> Result<Self, SetupError> {
        let (size, objectives) = (setting.points.size(), setting.signs.len());
        saved.steering.iter().chain(&saved.script).try_for_each(|steering| steering.check(objectives))?;
        let mut verifier = FrontVerifier::new(&setting.points);
        let fits = saved.open.iter().chain(&saved.stuck).all(|cell| cell.bounds.len() == size + objectives)
            && saved.extent.len() == objectives
            && saved.pieces.iter().all(|(node, points)| restore(&setting, &mut verifier, *node, points).is_some());
        if !fits {
            return Err(foreign_checkpoint());
        }
        // An explorer takes 8 kB, and collecting through `Result` would hold several copies of it on the stack.
        let mut explorers = Vec::new();
        for seed in seeds(options.threads, options.random_seed) {
            explorers.push(Explorer::new(&setting, options, seed)?);
        }
        let mut contractors = Setting::contractors(options);
        contractors.extend(["peeling", "cy"].map(String::from));
        let (variables, domain) = (setting.boxes.names.clone(), setting.boxes.domain.clone());
        let start =
            Start { variables, domain, contractors, bisector: setting.bisector(options).into(), maximize: false };
        let revive = |SavedCell { id, depth, last, bounds, cuts }| {
            // A cell that is empty is left for the search to find so.
            let lower_set =
                setting.lower_set(&bounds, &cuts).unwrap_or_else(|| LowerSet::at(&vec![f64::NEG_INFINITY; objectives]));
            Cell { id, depth, last, bounds, lower_set }
        };
        let [open, stuck] = [saved.open, saved.stuck].map(|cells| cells.into_iter().map(revive).collect::<Vec<_>>());
        let Model { graph, objectives: expressions, .. } = &setting.objectives.model;
        let ranges = expressions.iter().map(|each| graph.enclose(each.expression, &setting.points.domain));
        let ranges = ranges.zip(&setting.signs).map(|(range, &sign)| signed(range, sign)).collect();
        let setting = Arc::new(setting);
        let mut pool = Pool {
            setting: Arc::clone(&setting),
            precision: options.precision,
            order: registry::front_selection(options.select.as_deref().unwrap_or("min-lb"))?.1,
            steering: saved.steering,
            aim: Arc::new(Aim::new(options.precision, None, &setting.signs, saved.extent)),
            heap: Default::default(),
            in_hand: Vec::new(),
            stuck,
            nodes: saved.nodes,
            next_id: saved.next_id,
            recorder: options.traced.then(|| saved.recorder.unwrap_or_default()),
            capacity: capacity(options.max_memory, size + 2 * objectives, CELL_BYTES),
            ranges,
            is_bottomless: false,
            schedule: Schedule::default(),
        };
        pool.turn(open);
        Ok(Self { setting, pool, explorers, script: saved.script, start, max_memory: options.max_memory })
    }

    /// Explores up to `budget` nodes and, if the search is traced, appends what happened to `events`.
    pub fn step(&mut self, budget: u64, events: &mut Vec<Event>) {
        self.announce(events);
        let end = self.pool.nodes.saturating_add(budget);
        loop {
            let (nodes, is_idle) = (self.pool.nodes, self.pool.is_finished());
            match self.script.pop_front_if(|next| next.after <= nodes || is_idle) {
                Some(steering) => self.apply(steering, events),
                None if nodes >= end || is_idle => return,
                None => {
                    let until = self.script.front().map_or(end, |next| next.after.min(end));
                    driver::step(&*self.setting, &mut self.pool, &mut self.explorers, until - nodes, events);
                }
            }
        }
    }

    /// Takes a new search to a node, and reports on one part of the work there. None if it does not lead to that node.
    #[doc(hidden)]
    pub fn look_inside(mut self, request: &Request) -> Option<Inside> {
        self.step(request.turn.unwrap_or(0), &mut Vec::new());
        let (mut cell, aim, _) = self.pool.take(&self.setting, &mut self.explorers[0])?;
        request.admits(cell.id, &mut cell.bounds, &mut cell.last).then(|| Inside {
            replayed: request.turn.is_some(),
            ..self.explorers[0].look_inside(&self.setting, &aim, &mut cell, request)
        })
    }

    fn announce(&mut self, events: &mut Vec<Event>) {
        self.pool.recorder.iter_mut().for_each(|recorder| recorder.announce(&self.start, events));
    }

    /// Changes where the search works. One that had finished may have more to do.
    pub fn steer(&mut self, steering: Steering, events: &mut Vec<Event>) -> Result<(), SetupError> {
        steering.check(self.setting.signs.len())?;
        self.script.clear();
        self.announce(events);
        self.apply(steering, events);
        Ok(())
    }

    fn apply(&mut self, steering: Steering, events: &mut Vec<Event>) {
        if !steering.agrees(self.pool.steering.last().unwrap_or(&Steering::default())) {
            self.pool.steering.push(Steering { after: self.pool.nodes, ..steering });
            self.pool.turn(Vec::new());
            self.pool.snapshot(events);
        }
    }

    /// Whether the search has done what it was last asked, or has reached its limit on memory.
    pub fn is_finished(&self) -> bool {
        self.pool.is_finished() && self.script.is_empty()
    }

    /// The totals so far.
    pub fn progress(&self) -> Progress {
        self.pool.progress()
    }

    /// Nodes explored so far.
    pub fn nodes(&self) -> u64 {
        self.pool.nodes
    }

    /// What is proved so far.
    pub fn answer(&self) -> Front {
        report::front(&self.pool, false)
    }

    /// What a user should know about the answer, each as a sentence.
    pub fn warnings(&self) -> Vec<String> {
        match self.pool.is_full() {
            true => vec![memory_warning(self.max_memory)],
            false => advice::of_front(&self.pool).into_iter().map(String::from).collect(),
        }
    }

    /// Saves the search for [`Search::resume`].
    pub fn checkpoint(&self) -> Checkpoint {
        let Pool { nodes, next_id, heap, stuck, aim, steering, recorder, .. } = &self.pool;
        let save = |Cell { id, depth, last, bounds, lower_set }: &Cell| SavedCell {
            id: *id,
            depth: *depth,
            last: *last,
            bounds: bounds.clone(),
            cuts: lower_set.cuts.clone(),
        };
        let archive = self.setting.archive();
        let alone = |point: &Found| (point.node, vec![point.point.clone()]);
        let mut pieces: Vec<_> = match &archive.store {
            Store::Many(index) => index.items().into_iter().map(alone).collect(),
            Store::Two(skyline) => {
                let points = skyline.spans().filter_map(|span| match &span.source {
                    Source::Point(point) => Some(alone(point)),
                    Source::Segment(_) => None,
                });
                points.collect()
            }
        };
        let ends = |ends: &[Found; 2]| ends.iter().map(|end| end.point.clone()).collect();
        pieces.extend(archive.segments().into_iter().map(|bridge| (bridge.node, ends(&bridge.ends))));
        Checkpoint {
            nodes: *nodes,
            next_id: *next_id,
            open: heap.iter().map(|entry| save(&entry.cell)).collect(),
            stuck: stuck.iter().map(save).collect(),
            pieces,
            extent: aim.extent.clone(),
            steering: steering.clone(),
            script: self.script.clone(),
            recorder: recorder.clone(),
        }
    }
}

/// Proves a saved point or segment, and puts it in the archive.
fn restore(setting: &Setting, verifier: &mut FrontVerifier, node: u64, points: &[Vec<f64>]) -> Option<()> {
    let problem = &setting.points;
    verifier.node = node;
    let mut prove = |point: &[f64]| (point.len() == problem.size()).then(|| verifier.prove(problem, point))?;
    match points {
        [point] => setting.archive_mut().add_point(&prove(point)?),
        [a, b] if setting.signs.len() == 2 => {
            let (a, b) = (prove(a)?, prove(b)?);
            setting.archive_mut().add_segment(verifier.bridge(problem, &a, &b)?);
        }
        _ => return None,
    }
    Some(())
}
