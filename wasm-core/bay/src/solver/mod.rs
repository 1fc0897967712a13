//! A bay being solved: the best plan, the lower bound, and the method that works on them.
//!
//! The first node is the whole greedy plan. After it, a node is one candidate of a beam, one move of the exact search,
//! or one container's new route. [`search`] says whose turn it is. Nothing depends on how the nodes are cut into steps.

mod search;

use serde::{Deserialize, Serialize};

use crate::bound::Bounder;
use crate::greedy::direct;
use crate::greedy::frg::Frg;
use crate::layout::Layout;
use crate::trace::{Event, Plan, Source};
use crate::{Answer, BayFile, Error, Greedy, Method, Move, Options, Status};
use search::Search;

/// A bay being solved.
pub struct Solver {
    file: BayFile,
    options: Options,
    start: Layout,
    /// Room for the first plan.
    first: (Layout, Vec<Move>),
    state: Saved,
    search: Option<Box<Search>>,
}

/// What a [`Solver`] needs, besides its bay and options, to go on in another process. The beam and the round of the
/// exact search that were under way start again.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Saved {
    nodes: u64,
    plan: Option<Vec<Move>>,
    lower_bound: usize,
    obstacle: Option<String>,
    /// What made the first plan, if the method's own greedy algorithm went round in circles.
    fallback: Option<Greedy>,
    /// How many beams have ended.
    beams: u32,
    traced: Traced,
    finished: bool,
}

/// How much the trace holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
struct Traced {
    levels: usize,
    candidate_moves: usize,
    plan_moves: usize,
    /// The length of the last plan in it.
    last_plan: usize,
    /// The node at which the count is next reported.
    next_progress: u64,
}

/// Once the trace holds this many of the plans' moves, a plan is traced only if it is 2% shorter than the last one.
const TRACED_PLAN_MOVES: usize = 50_000;

impl Solver {
    /// Prepares to solve. All the work is done in [`Solver::step`].
    pub fn new(file: BayFile, options: Options) -> Self {
        let start = Layout::new(&file.bay);
        let first = (start.clone(), Vec::with_capacity(4 * start.containers));
        Self { state: Saved { lower_bound: start.bad, ..Saved::default() }, file, options, start, first, search: None }
    }

    /// Goes on from a saved state of the same bay and options.
    pub fn resume(file: BayFile, options: Options, state: Saved) -> Result<Self, Error> {
        let fits = match &state.plan {
            Some(plan) => file.bay.check(plan).is_ok() && state.lower_bound <= plan.len(),
            None => state.nodes == 0 || state.finished,
        };
        if !fits {
            return Err(Error::new("the checkpoint is not one of this bay", "Run the job again from its start."));
        }
        Ok(Self { state, ..Self::new(file, options) })
    }

    /// Saves it for [`Solver::resume`].
    pub fn save(&self) -> Saved {
        self.state.clone()
    }

    /// Explores up to `budget` nodes and, if it is traced, appends what happened to `events`.
    pub fn step(&mut self, budget: u64, events: &mut Vec<Event>) {
        let end = self.state.nodes.saturating_add(budget);
        if self.state.nodes == 0 && budget > 0 {
            self.begin(events);
        }
        while self.state.nodes < end && !self.state.finished {
            let Self { file, options, start, state, search, .. } = self;
            let search = search.get_or_insert_with(|| Box::new(Search::new(start, options, state)));
            let mut shared = Shared { file, options, start, state, events };
            search.step(&mut shared, end);
            let nodes = shared.state.nodes;
            if options.traced && nodes >= shared.state.traced.next_progress {
                shared.state.traced.next_progress = nodes + (nodes / 32).max(10_000);
                shared.events.push(Event::Progress { nodes });
            }
        }
        if self.state.finished {
            self.search = None;
        }
    }

    /// The first node: the greedy plan or, where that goes round in circles, another's or the reason for none.
    fn begin(&mut self, events: &mut Vec<Event>) {
        let Self { file, options, start, state, first: (layout, plan), .. } = self;
        let mut shared = Shared { file, options, start, state, events };
        shared.state.nodes = 1;
        shared.report(|| Event::Started { bay: file.bay.clone(), method: options.method });
        let is_greedy = matches!(options.method, Method::Frg | Method::FrgMinus);
        if Frg::new(options.method != Method::FrgMinus).finish(layout, plan, Greedy::Frg.patience(start).max(1000)) {
            shared.offer(std::mem::take(plan), Source::Frg);
        } else {
            shared.state.obstacle = direct::obstacle(start);
            let others = [Greedy::Frg, Greedy::Keen, Greedy::Direct];
            if let Some((greedy, plan)) =
                others.into_iter().find_map(|greedy| Some((greedy, greedy.complete(&file.bay, &[])?)))
            {
                shared.state.fallback = Some(greedy);
                shared.offer(plan, Source::Fallback);
            }
        }
        if shared.state.plan.is_some() {
            shared.raise(if is_greedy { start.bad } else { Bounder::new(start).bound(start) });
        }
        state.finished |= is_greedy || state.plan.is_none();
    }

    /// Whether the method has ended. `auto` and `exact` end only with a proof.
    pub fn is_finished(&self) -> bool {
        self.state.finished
    }

    /// Nodes explored so far.
    pub fn nodes(&self) -> u64 {
        self.state.nodes
    }

    /// The lower bound, and the length of the best plan.
    pub fn bounds(&self) -> (usize, Option<usize>) {
        (self.state.lower_bound, self.state.plan.as_ref().map(Vec::len))
    }

    /// What is known so far. Its plan is replayed here by the separate checker.
    pub fn answer(&self) -> Answer {
        let Saved { plan, lower_bound, obstacle, .. } = self.state.clone();
        let plan = plan.filter(|plan| self.file.bay.check(plan).is_ok());
        let status = match (&plan, &obstacle) {
            (Some(plan), _) if plan.len() == lower_bound => Status::Optimal,
            (Some(_), _) => Status::Feasible,
            (None, Some(_)) => Status::Infeasible,
            (None, None) => Status::Limit,
        };
        let (bay, height_reason) = (self.file.bay.clone(), self.file.height_reason.clone());
        Answer {
            status,
            bay,
            height_reason,
            moves: plan.unwrap_or_default(),
            lower_bound,
            method: self.options.method,
            obstacle,
        }
    }

    /// What the user should know about the file and the answer.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = self.file.warnings.clone();
        if let Some(obstacle) = &self.state.obstacle {
            let advice = match self.start.stacks {
                ..3 => "Add an empty stack.".to_owned(),
                _ => format!("Try a higher limit, such as --height {}.", self.start.height + 2),
            };
            warnings.push(format!("{obstacle} {advice}"));
        }
        if self.state.fallback.is_some() && matches!(self.options.method, Method::Frg | Method::FrgMinus) {
            let method = self.options.method.name();
            warnings.push(format!(
                "The method {method} goes round in circles on this bay, so a sturdier rule made this plan."
            ));
        }
        let widest = search::widest(&self.start, &self.options);
        if self.options.width.is_some_and(|width| width > widest) {
            warnings.push(format!("The beam's width is held to {widest}, to stay within the memory limit."));
        }
        warnings
    }
}

/// What the parts of a search share.
struct Shared<'a> {
    file: &'a BayFile,
    options: &'a Options,
    start: &'a Layout,
    state: &'a mut Saved,
    events: &'a mut Vec<Event>,
}

impl Shared<'_> {
    #[inline]
    fn report(&mut self, event: impl FnOnce() -> Event) {
        if self.options.traced {
            self.events.push(event());
        }
    }

    /// The length of the best plan.
    #[inline]
    fn best(&self) -> usize {
        self.state.plan.as_ref().map_or(usize::MAX, Vec::len)
    }

    /// Takes a plan that is shorter than the best.
    fn offer(&mut self, moves: Vec<Move>, source: Source) {
        debug_assert_eq!(self.file.bay.check(&moves), Ok(()), "{source:?} made a faulty plan");
        let traced = &mut self.state.traced;
        let is_wanted = traced.plan_moves < TRACED_PLAN_MOVES || 50 * moves.len() <= 49 * traced.last_plan;
        if self.options.traced && is_wanted && self.file.bay.check(&moves).is_ok() {
            (traced.plan_moves, traced.last_plan) = (traced.plan_moves + moves.len(), moves.len());
            self.events.push(Event::Plan(Plan { moves: moves.clone(), source, nodes: self.state.nodes }));
        }
        self.state.finished |= moves.len() == self.state.lower_bound;
        self.state.plan = Some(moves);
    }

    /// Takes a proof that no plan is shorter than this.
    fn raise(&mut self, moves: usize) {
        let nodes = self.state.nodes;
        self.report(|| Event::Bound { moves, nodes });
        self.state.lower_bound = moves;
        self.state.finished |= moves == self.best();
    }
}
