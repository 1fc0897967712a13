//! Shortens a finished plan, one container at a time.
//!
//! Take a container out of the plan, and leave all other moves as they are. Its best route through them is then a
//! shortest path: it may sit anywhere that the other moves neither dig under nor fill to the limit, and costs a move
//! each time it changes stacks. This is the local search of Feillet, Parragh & Tricoire (2019) for the block relocation
//! problem, with an ordered bay as the goal. It finds every container moved twice where once would do, and more.

use crate::layout::Layout;
use crate::{MAX_STACKS, Move};

/// The cheapest known way to be in some slot.
#[derive(Clone, Copy)]
struct Route {
    moves: u16,
    /// Its last hop.
    hop: u32,
}

const NO_ROUTE: Route = Route { moves: u16::MAX, hop: u32::MAX };

/// One move of the container.
#[derive(Clone, Copy)]
struct Hop {
    /// How many of the other moves come before it.
    time: usize,
    step: Move,
    previous: u32,
}

/// Tries the containers in turn until none has a shorter route.
pub struct Shortener {
    plan: Vec<Move>,
    /// The container of each move, named by the slot where it starts.
    movers: Vec<usize>,
    /// The containers still to try.
    waiting: Vec<usize>,
    /// The bay at the end of the plan, and where each container is then.
    end: Layout,
    slots: Vec<usize>,
    routes: Vec<Route>,
    hops: Vec<Hop>,
}

impl Shortener {
    pub fn new(start: &Layout, plan: &[Move]) -> Self {
        let height = start.height;
        let (mut end, mut slots) = (start.clone(), (0..start.stacks * height).collect::<Vec<_>>());
        let mut counts = vec![0; slots.len()];
        let mut movers = Vec::with_capacity(plan.len());
        for step in plan {
            let (from, to) = step.ends();
            let mover = slots[from * height + end.len(from) - 1];
            slots[to * height + end.len(to)] = mover;
            end.shift(from, to);
            movers.push(mover);
            counts[mover] += 1;
        }
        // A badly placed container that moves once cannot do better.
        let needs = |slot: usize| usize::from(slot % height >= start.good(slot / height));
        let waiting = (0..slots.len()).filter(|&slot| counts[slot] > needs(slot)).collect();
        Self { plan: plan.to_vec(), movers, waiting, end, slots, routes: Vec::new(), hops: Vec::new() }
    }

    pub fn is_finished(&self) -> bool {
        self.waiting.is_empty()
    }

    /// Tries one container, and returns the plan if that has made it shorter.
    pub fn step(&mut self, start: &Layout) -> Option<Vec<Move>> {
        let container = self.waiting.pop()?;
        let others = self.plan.iter().zip(&self.movers).filter(|&(_, &mover)| mover != container);
        let mut plan: Vec<Move> = others.map(|(&step, _)| step).collect();
        let enough = (self.plan.len() - plan.len()).min(usize::from(u16::MAX - 1)) as u16;
        let lens = self.explore(start, container, &plan, enough);
        let mut hop = self.best_end(start, container, &lens).filter(|route| route.moves < enough)?.hop;
        while let Some(&Hop { time, step, previous }) = self.hops.get(hop as usize) {
            plan.insert(time, step);
            hop = previous;
        }
        // Every container gets another try, first those that have not had one lately.
        *self = Self::new(start, &plan);
        let untried = self.waiting.partition_point(|&other| other < container);
        self.waiting.rotate_left(untried);
        Some(plan)
    }

    /// Finds the routes of fewer than `enough` moves to each slot, through the other containers' `moves`. A slot is a
    /// stack and a count of other containers underneath. Returns the stacks' final heights without the container.
    fn explore(&mut self, start: &Layout, container: usize, moves: &[Move], enough: u16) -> [usize; MAX_STACKS] {
        let (stacks, height) = (start.stacks, start.height);
        let slot = |s: usize, under: usize| s * (height + 1) + under;
        let mut lens: [usize; MAX_STACKS] = std::array::from_fn(|s| start.len(s));
        lens[container / height] -= 1;
        self.hops.clear();
        self.routes.clear();
        self.routes.resize(stacks * (height + 1), NO_ROUTE);
        self.routes[slot(container / height, container % height)].moves = 0;
        for time in 0..=moves.len() {
            let tops = (0..stacks).map(|s| (self.routes[slot(s, lens[s])], s));
            let (best, from) = tops.min_by_key(|(route, _)| route.moves).unwrap_or((NO_ROUTE, 0));
            if best.moves < enough - 1 {
                for to in (0..stacks).filter(|&to| lens[to] < height) {
                    let route = &mut self.routes[slot(to, lens[to])];
                    if best.moves + 1 < route.moves {
                        *route = Route { moves: best.moves + 1, hop: self.hops.len() as u32 };
                        self.hops.push(Hop { time, step: Move::new(from, to), previous: best.hop });
                    }
                }
            }
            let Some((from, to)) = moves.get(time).map(|step| step.ends()) else { break };
            self.routes[slot(from, lens[from])] = NO_ROUTE;
            lens[from] -= 1;
            lens[to] += 1;
            if lens[to] == height {
                self.routes[slot(to, 0)..=slot(to, height)].fill(NO_ROUTE);
            }
        }
        lens
    }

    /// The cheapest route to a slot where the container is in order at the end.
    fn best_end(&self, start: &Layout, container: usize, lens: &[usize]) -> Option<Route> {
        let height = start.height;
        let rank = start.at(container / height, container % height + 1);
        let fitting = (0..start.stacks).flat_map(|s| {
            let others = self.end.stack(s).iter().zip(&self.slots[s * height..]).filter(|&(_, &id)| id != container);
            let larger = others.clone().filter(|&(&other, _)| other > rank).count();
            let smaller = others.filter(|&(&other, _)| other < rank).count();
            &self.routes[s * (height + 1)..][larger..=lens[s] - smaller]
        });
        fitting.copied().min_by_key(|route| route.moves)
    }
}
