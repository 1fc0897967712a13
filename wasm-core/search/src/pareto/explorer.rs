//! The work on one node: peel it, contract it, raise its lower set, look for points in it, and choose its split.

use std::sync::{PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};

use boxwise_interval::Interval;

use super::aim::{Aim, Gap, signed};
use super::archive::{Archive, Store};
use super::cy::CyContractor;
use super::inner::Inner;
use super::lower_set::{self, LowerSet};
use super::point_finder::{PointFinder, middle};
use super::{Cy, Objectives, Options, Ub, showing, split};
use crate::bisectors::{ANY_WIDTH, Split, choose};
use crate::engine::operators::Operators;
use crate::inside::{Inside, Part, Request, Rule, Watch};
use crate::problem::{Problem, Tolerance};
use crate::ranges::Empty;
use crate::registry::{FrontBounder, defaults};
use crate::relaxation::{Lifted, MAX_DEFAULT_COLUMNS};
use crate::trace::{Cut, Detail};
use crate::workspace::Workspace;
use crate::{SetupError, registry};

/// A gap has given way if at most this share of it is left.
const YIELDING: f64 = 0.3;
/// One level of the tree in this many is split in the objectives, whatever the bisector would do.
const FAIR: u32 = 4;

/// What every thread reads. Only the archive changes.
pub(super) struct Setting {
    pub objectives: Objectives,
    pub signs: Vec<f64>,
    /// The decisions and the objectives' values, for everything about boxes.
    pub boxes: Problem,
    /// The decisions alone, with the objectives as its last roots, for everything about points.
    pub points: Problem,
    pub cy: Cy,
    pub ub: Ub,
    archive: RwLock<Archive>,
}

impl Setting {
    pub fn new(objectives: Objectives, options: &Options) -> Result<Self, SetupError> {
        let signs = objectives.signs();
        let slacks = Tolerance::new(options.eps_h, options.fixed_eps_h).slacks(&objectives.model);
        // The system's first equations define the objectives, and are exact.
        let boxes = Problem::compile(objectives.system(), &[&vec![0.0; signs.len()], &slacks[..]].concat())?;
        let points = Problem::compile(objectives.model.clone(), &slacks)?;
        let can_cut = signs.len() == 2 && Lifted::size(&boxes) <= MAX_DEFAULT_COLUMNS;
        let (cy, archive) = (if can_cut { options.cy } else { Cy::Off }, RwLock::new(Archive::new(signs.len())));
        Ok(Self { objectives, signs, boxes, points, cy, ub: options.ub, archive })
    }

    pub fn archive(&self) -> RwLockReadGuard<'_, Archive> {
        self.archive.read().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn archive_mut(&self) -> RwLockWriteGuard<'_, Archive> {
        self.archive.write().unwrap_or_else(PoisonError::into_inner)
    }

    /// A box's ranges for the objectives to minimise.
    pub fn image(&self, bounds: &[Interval]) -> impl Iterator<Item = Interval> {
        bounds[self.points.size()..].iter().zip(&self.signs).map(|(&range, &sign)| signed(range, sign))
    }

    pub fn lower_set(&self, bounds: &[Interval], cuts: &[lower_set::Cut]) -> Option<LowerSet> {
        LowerSet::new(&self.image(bounds).collect::<Vec<_>>(), cuts)
    }

    /// The chain of contractors. Peeling and cy follow it in the trace's list.
    pub fn contractors(options: &Options) -> Vec<String> {
        let mut names = options.contractors.clone().unwrap_or_else(|| vec!["hc4".to_owned()]);
        defaults::evaluate_first(&mut names);
        names
    }

    pub fn bisector<'a>(&self, options: &'a Options) -> &'a str {
        options.bisector.as_deref().unwrap_or(if self.cy == Cy::Off { "smear-sum-rel" } else { "violation" })
    }
}

/// An open node.
#[derive(Clone, Debug)]
pub(super) struct Cell {
    pub id: u64,
    pub depth: u32,
    /// The variable that its parent was split on.
    pub last: u32,
    pub bounds: Vec<Interval>,
    pub lower_set: LowerSet,
}

/// What became of a node.
pub(super) enum Finding {
    /// This contractor left nothing.
    Empty(usize),
    /// A feasible vector is better than all of it.
    Dominated,
    Split(Split),
    /// It is too small to split.
    Stuck,
}

/// All that one thread needs to explore a front's nodes.
pub(super) struct Explorer {
    operators: Operators,
    /// The place of peeling in the trace's list of contractors. Cy has the next.
    peeling: usize,
    /// Whether the bisector was left to the search.
    adapts: bool,
    cy_contractor: Option<CyContractor>,
    finder: PointFinder,
    inner: Option<Inner>,
    tries_middle: bool,
    gap: Gap,
    /// The inside of this node, if it is to be reported.
    detail: Option<Detail>,
}

impl Explorer {
    pub fn new(setting: &Setting, options: &Options, seed: u64) -> Result<Self, SetupError> {
        let problem = &setting.boxes;
        let names = Setting::contractors(options);
        let named = options.bounders.iter().flatten().map(|name| registry::front_bounder(name).map(|(_, made)| made));
        let named: Vec<FrontBounder> = named.collect::<Result<_, _>>()?;
        let uses = |bounder: FrontBounder| match options.bounders {
            Some(_) => named.contains(&bounder),
            None => bounder != FrontBounder::InnerPolytope || problem.size() > crate::bounding::MAX_VARIABLES,
        };
        Ok(Self {
            operators: Operators::new(problem, &names, options.schedule.as_deref(), setting.bisector(options), seed)?,
            peeling: names.len(),
            adapts: options.bisector.is_none(),
            cy_contractor: (setting.cy != Cy::Off).then(|| CyContractor::new(setting)),
            finder: PointFinder::new(setting, uses(FrontBounder::Local)),
            inner: uses(FrontBounder::InnerPolytope).then(|| Inner::new(setting, seed)),
            tries_middle: uses(FrontBounder::Midpoint),
            gap: Gap::default(),
            detail: None,
        })
    }

    /// Explores a cell, and leaves its contracted box and raised lower set in it.
    pub fn explore(
        &mut self,
        setting: &Setting,
        aim: &Aim,
        cell: &mut Cell,
        detailed: bool,
    ) -> (Finding, Option<Detail>) {
        self.detail = detailed.then(|| Detail { before: cell.bounds.clone(), ..Detail::default() });
        self.finder.verifier.node = cell.id;
        self.operators.node.load(&setting.boxes, &cell.bounds);
        let finding = self.work(setting, aim, cell).unwrap_or_else(|end| end);
        cell.bounds.copy_from_slice(self.operators.node.ranges.bounds());
        if let (Some(detail), Finding::Split(_)) = (&mut self.detail, &finding) {
            detail.scores.clone_from(&self.operators.scores);
        }
        (finding, self.detail.take())
    }

    /// Explores a cell, and reports on one part of that.
    pub fn look_inside(&mut self, setting: &Setting, aim: &Aim, cell: &mut Cell, request: &Request) -> Inside {
        self.operators.node.watch = Watch::new(&setting.boxes, request);
        let (finding, detail) = self.explore(setting, aim, cell, true);
        if matches!((&finding, request.part), (Finding::Dominated, Part::Verdict)) {
            self.show_rivals(setting, Part::Verdict, Some(&cell.lower_set));
        }
        let split = if let Finding::Split(split) = finding { Some(split.place()) } else { None };
        self.operators.node.watch.finish(&setting.boxes, detail, split)
    }

    /// Begins a part, if it is watched, with what the front holds against the box.
    fn show_rivals(&mut self, setting: &Setting, part: Part, lower_set: Option<&LowerSet>) {
        let Workspace { watch, ranges, .. } = &mut self.operators.node;
        watch.begin(part, &setting.boxes, ranges);
        if let Some(probe) = watch.on() {
            probe.note(&setting.boxes, ranges.all(), showing::rivals(setting, ranges.bounds(), lower_set));
        }
    }

    fn work(&mut self, setting: &Setting, aim: &Aim, cell: &mut Cell) -> Result<Finding, Finding> {
        if cell.bounds.iter().any(|bound| bound.is_empty()) {
            return Err(Finding::Empty(0));
        }
        self.peel(setting)?;
        self.contract(setting)?;
        self.measure(setting, aim, cell)?;
        let (size, before) = (setting.points.size(), self.gap.size);
        if let Some(inner) = self.inner.as_mut().filter(|_| before > aim.eps) {
            inner.search(setting, aim, &self.gap, &self.operators.node.ranges.bounds()[..size], &mut self.finder);
        }
        let mut is_tight = self.gap.size <= aim.eps;
        if !is_tight
            && self
                .cy_contractor
                .as_mut()
                .is_some_and(|cy_contractor| cy_contractor.begin(setting, &mut self.operators.node))
        {
            is_tight = self.slant(setting, aim, cell)?;
        } else if !is_tight {
            self.prospect(setting, aim, None);
            self.measure(setting, aim, cell)?;
            if self.gap.size > aim.eps && self.peel(setting)? {
                self.contract(setting)?;
                self.measure(setting, aim, cell)?;
            }
        }
        let problem = &setting.boxes;
        self.operators.node.watch.begin(Part::Split, problem, &self.operators.node.ranges);
        let is_due = self.cy_contractor.is_some() && (cell.depth + 1).is_multiple_of(FAIR);
        if self.gap.size <= aim.eps || (self.adapts && (is_tight || is_due)) {
            // Within the precision, a node only needs to be set aside. Its halves wait for a finer one.
            self.operators.node.hints.forget_relaxation();
            split::by_objectives(setting, &self.operators.node, &self.gap, &mut self.operators.scores);
            self.operators.node.watch.score(Rule::Objectives, &self.operators.scores);
        } else {
            self.operators.score(problem, cell.last);
            if self.adapts && self.cy_contractor.is_none() {
                let point = self.blend(setting);
                split::by_probing(setting, &self.operators.node, &self.gap, &point, &mut self.operators.scores);
                self.operators.node.watch.score(Rule::Probing, &self.operators.scores);
            }
        }
        Ok(choose(problem, &self.operators.node, &mut self.operators.scores, ANY_WIDTH)
            .map_or(Finding::Stuck, Finding::Split))
    }

    /// Works on the widest gaps in turn, from both sides. Says whether each of them gave way.
    fn slant(&mut self, setting: &Setting, aim: &Aim, cell: &mut Cell) -> Result<bool, Finding> {
        let (cy, size) = (self.peeling + 1, setting.points.size());
        let mut is_tight = true;
        let mut slope = None;
        while let Some(cy_contractor) = self.cy_contractor.as_mut().filter(|cy_contractor| cy_contractor.targets > 0) {
            let result = cy_contractor.raise(setting, &mut self.operators.node, &self.gap, aim.eps);
            if let Some(cut) = result.map_err(|Empty| self.record(cy, false))? {
                cell.lower_set.cuts.push(cut);
                slope = Some(cut.slope);
            }
            let asked = self.gap.clone();
            self.measure(setting, aim, cell)?;
            let widest = std::mem::replace(&mut self.gap, asked);
            let left = self.gap_at_target(setting, cell);
            let has_shrunk = |left: f64, before: f64| left <= (YIELDING * before).max(aim.eps) && left < f64::INFINITY;
            let before = self.gap.size;
            if left > 0.7 * aim.eps {
                self.gap.size = left;
                let hint = self.operators.node.hints.point.get(..size).map(<[f64]>::to_vec);
                self.prospect(setting, aim, hint);
                is_tight = has_shrunk(self.gap_at_target(setting, cell), before);
                self.measure(setting, aim, cell)?;
            } else {
                self.gap = widest;
            }
            if !is_tight || self.gap.size <= aim.eps {
                break;
            }
        }
        if self.gap.size > aim.eps && setting.cy == Cy::Full && !is_tight {
            self.peel(setting)?;
            let image: Vec<Interval> = setting.image(self.operators.node.ranges.bounds()).collect();
            let Some(cy_contractor) = &mut self.cy_contractor else { return Ok(is_tight) };
            if let (Some(slope), Store::Two(skyline)) = (slope, &setting.archive().store) {
                cy_contractor.cap(setting, slope, skyline.ceiling(slope, [image[0], image[1]]));
            }
            cy_contractor.shrink(setting, &mut self.operators.node).map_err(|Empty| self.record(cy, false))?;
            self.record(cy, true);
            self.contract(setting)?;
            self.measure(setting, aim, cell)?;
        }
        Ok(is_tight)
    }

    /// What is left of the gap along the line through its target.
    fn gap_at_target(&self, setting: &Setting, cell: &Cell) -> f64 {
        let Gap { target, unit, .. } = &self.gap;
        let height = cell.lower_set.height(target, unit);
        if !height.is_finite() {
            return f64::INFINITY;
        }
        let foot: Vec<f64> = target.iter().zip(unit).map(|(at, step)| (at - height * step).min(f64::MAX)).collect();
        setting.archive().gain(&foot, unit)
    }

    /// The box's middle, but with the coordinates of a nearby point of the front wherever they lie in the box.
    fn blend(&self, setting: &Setting) -> Vec<f64> {
        let (bounds, archive) = (self.operators.node.ranges.bounds(), setting.archive());
        let mut point = middle(&bounds[..setting.points.size()]);
        let corner: Vec<f64> = setting.image(bounds).map(|range| range.lo()).collect();
        let known = archive.nearest(&corner, &self.gap.unit).map_or(&[][..], |found| &found.point);
        for ((at, &known), bound) in point.iter_mut().zip(known).zip(bounds) {
            if bound.inflate(0.01 * bound.width()).contains(known) {
                *at = known.max(bound.lo()).min(bound.hi());
            }
        }
        point
    }

    /// Tries the relaxation's minimiser and points of the box until one gains, and then searches from there.
    fn prospect(&mut self, setting: &Setting, aim: &Aim, hint: Option<Vec<f64>>) {
        let middle = middle(&self.operators.node.ranges.bounds()[..setting.points.size()]);
        let mut points =
            hint.map_or_else(|| vec![middle.clone(), self.blend(setting)], |hint| vec![hint, middle.clone()]);
        if !self.finder.projects() {
            // Where the feasible set comes to a cusp, the middles of ever smaller boxes may all miss it.
            let Workspace { ranges, random, .. } = &mut self.operators.node;
            points.push(ranges.bounds()[..middle.len()].iter().map(|&bound| random.within(bound)).collect());
        }
        // Functions are often singular on a box's edge.
        let mut start: Vec<f64> = points[0].iter().zip(middle).map(|(at, mid)| at + 1e-3 * (mid - at)).collect();
        let is_first = setting.archive().len() == 0;
        if is_first {
            self.finder.descend(setting, aim, &self.gap, &mut start);
        }
        let tries = points.iter_mut().filter(|_| self.tries_middle);
        let gained = tries.map(|point| self.finder.try_point(setting, aim, &self.gap, point)).find(|&gain| gain > 0.0);
        if !is_first && gained.is_none_or(|gain| gain < 0.7 * self.gap.size) {
            self.finder.descend(setting, aim, &self.gap, &mut start);
        }
    }

    fn contract(&mut self, setting: &Setting) -> Result<(), Finding> {
        self.operators
            .chain
            .contract(&setting.boxes, &mut self.operators.node, self.detail.as_mut())
            .map_err(|by| Finding::Empty(by.0))
    }

    /// Says whether it removed much.
    fn peel(&mut self, setting: &Setting) -> Result<bool, Finding> {
        let before: Vec<Interval> = setting.image(self.operators.node.ranges.bounds()).collect();
        let mut image = before.clone();
        setting.archive().peel(&mut image);
        if let Some(call) = self.detail.as_ref().map(|detail| detail.cuts.len())
            && image != before
            && image.iter().all(|range| !range.is_empty())
        {
            self.show_rivals(setting, Part::Call(call), None);
        }
        for (axis, &range) in image.iter().enumerate() {
            let (slot, range) = (setting.points.size() + axis, signed(range, setting.signs[axis]));
            self.operators.node.ranges.narrow(&setting.boxes, slot, range).map_err(|Empty| Finding::Dominated)?;
        }
        if image != before {
            self.operators.node.watch.end(&setting.boxes, &self.operators.node.ranges, false);
            self.record(self.peeling, true);
        }
        Ok(image.iter().zip(&before).any(|(new, old)| new.width() < 0.7 * old.width()))
    }

    /// Brings the lower set and the gap up to date.
    fn measure(&mut self, setting: &Setting, aim: &Aim, cell: &mut Cell) -> Result<(), Finding> {
        let lower_set = setting.lower_set(self.operators.node.ranges.bounds(), &cell.lower_set.cuts);
        cell.lower_set = lower_set.ok_or_else(|| self.record(self.peeling + 1, false))?;
        let archive = setting.archive();
        aim.measure(&archive, &cell.lower_set, &mut self.gap);
        let is_dominated = self.gap.size < 0.0 && archive.distance(&cell.lower_set, &aim.scale, &mut Vec::new()) < 0.0;
        if is_dominated { Err(Finding::Dominated) } else { Ok(()) }
    }

    /// Notes a call of a contractor that is not in the chain, and gives the finding for one that left nothing.
    fn record(&mut self, contractor: usize, survived: bool) -> Finding {
        if let Some(detail) = &mut self.detail {
            let after = survived.then(|| self.operators.node.ranges.bounds().to_vec());
            detail.cuts.push(Cut { contractor, after, ..Cut::default() });
        }
        Finding::Empty(contractor)
    }
}
