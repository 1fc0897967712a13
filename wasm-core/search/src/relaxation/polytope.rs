//! A polytope over slots, and the rigorous bounds that it gives.
//!
//! Each column is scaled to `[-1, 1]` and each row to norm one. The rounding errors of doing so widen the row's bounds,
//! so the float rows that the simplex sees hold at every solution. A bound is then rebuilt from the simplex's
//! multipliers, and holds whatever they are (Neumaier and Shcherbina, 2004). This is midpoint-radius arithmetic: a float
//! sum of `k` products is within `(k + 1) ε` of the sum of their magnitudes.

mod showing;

use std::ops::Range;

use boxwise_interval::{Interval, round};
use boxwise_model::tape::{Slot, Sum};
use boxwise_simplex::{Entry, Simplex, Status};

use crate::inside::Plane;
use crate::problem::Problem;
use crate::ranges::Empty;
use crate::workspace::Hints;

/// Covers underflow in a row's products: each loses under 1e-323, so this is ample for any number of them.
const UNDERFLOW: f64 = 1e-280;
/// A slot beyond this magnitude gets no column, and a row whose terms add up beyond the next is left out. Either only
/// weakens the polytope, and keeps every sum here finite, which the bounds on their rounding assume.
const MAX_COLUMN: f64 = 1e290;
const MAX_ROW: f64 = 1e300;
/// A slot whose radius is under this share of its centre, or under the next width, is taken as its centre, and the radius
/// joins each row's error. Any value is safe; scaling so thin a range to the cube would only magnify rounding.
const THIN_SHARE: f64 = 1e-14;
const THIN_WIDTH: f64 = 1e-200;
/// An entry of a scaled row under this is too small to pivot on. It is dropped, and widens the row's bounds instead, which
/// is safe as no column exceeds 1.
const LEAST_ENTRY: f64 = 1e-10;
/// A scaled row stays within `[-1, 1]`, so a bound within this of either end says nothing. Dropping a bound is always safe.
const IDLE_MARGIN: f64 = 1e-9;
/// A bound this far beyond `[-1, 1]` cannot be met. The row's norm is 1 to within its length times `ε`, so under 1e-12.
const CONTRADICTION_MARGIN: f64 = 1e-6;
/// The roundings that a bound allows for besides one for each term: those of scaling, shifting, and the bound itself. Each
/// is under `ε/2` of the magnitudes' sum, and there are at most six.
const EXTRA_ROUNDINGS: usize = 8;

/// What a row stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// A root of the tape: a constraint or the cost.
    Root(usize),
    /// One operation.
    Operation(Slot),
    /// One objective, held under a target.
    Target(usize),
    /// Anything else.
    Other,
}

/// A slot's value: `center + entries·u ± error`, for the point `u` of the cube.
#[derive(Clone, Debug, Default)]
struct Form {
    center: f64,
    error: f64,
    /// The sum of the entries' magnitudes.
    norm: f64,
    entries: Range<usize>,
}

/// The rows of one node's relaxation, and the simplex that works on them.
#[derive(Default)]
pub(crate) struct Polytope {
    /// The number of slots after the tape's. Each is a column in `[-1, 1]`, but for the last, which is left to define.
    pub spare: usize,
    /// While it is watched, the rows that say something, as they were given.
    pub log: Option<Vec<(Origin, Plane)>>,
    simplex: Simplex,
    /// By slot.
    forms: Vec<Form>,
    entries: Vec<Entry>,
    /// The slot of each column.
    columns: Vec<Slot>,
    /// For each row, what it stands for and what it was multiplied by.
    origins: Vec<(Origin, f64)>,
    /// A dense row of zeros, and the sparse row that is gathered from it.
    dense: Vec<f64>,
    sparse: Vec<Entry>,
    /// The last objective, less the rows' multiples.
    residual: Vec<f64>,
    /// The last objective's lower bound, and the scale that turns its residual into the slot's units.
    last: (f64, f64),
    has_vertex: bool,
    /// Whether a row alone cannot be met.
    contradicted: bool,
    work: u64,
}

impl Polytope {
    /// Starts a polytope with a column for each of these slots that is bounded and not fixed.
    pub fn begin(&mut self, ranges: &[Interval], slots: &[Slot]) {
        self.forms.resize(ranges.len() + self.spare, Form::default());
        self.entries.clear();
        self.columns.clear();
        self.origins.clear();
        for &slot in slots {
            let (center, rad) = (ranges[slot].mid(), ranges[slot].rad());
            let start = self.entries.len();
            self.forms[slot] = if ranges[slot].is_empty() || ranges[slot].mag() > MAX_COLUMN {
                Form { center: 0.0, error: f64::INFINITY, norm: 0.0, entries: start..start }
            } else if rad <= THIN_SHARE * center.abs() + THIN_WIDTH {
                Form { center, error: rad, norm: 0.0, entries: start..start }
            } else {
                self.entries.push((self.columns.len() as u32, rad));
                self.columns.push(slot);
                Form { center, error: 0.0, norm: rad, entries: start..start + 1 }
            };
        }
        for slot in ranges.len()..self.forms.len().saturating_sub(1) {
            let entries = self.entries.len()..self.entries.len() + 1;
            self.forms[slot] = Form { center: 0.0, error: 0.0, norm: 1.0, entries };
            self.entries.push((self.columns.len() as u32, 1.0));
            self.columns.push(slot);
        }
        self.dense.resize(self.columns.len(), 0.0);
        self.simplex.reset(self.columns.len());
        (self.has_vertex, self.contradicted) = (false, false);
    }

    /// Lets a slot stand for a sum of slots that have columns.
    pub fn define(&mut self, slot: Slot, sum: &Sum) {
        let form = self.gather(sum.terms().iter().map(|term| (term.slot, term.factor)), sum.error());
        self.store(slot, form, sum.constant());
    }

    /// Lets a slot stand for a linear function. Bounds on that slot then hold for the function, not for the tape.
    pub fn define_guide(&mut self, slot: Slot, terms: &[(Slot, f64)]) {
        let form = self.gather(terms.iter().copied(), 0.0);
        self.store(slot, form, Interval::ZERO);
    }

    fn store(&mut self, slot: Slot, mut form: Form, constant: Interval) {
        let center = constant + form.center;
        form.entries = self.entries.len()..self.entries.len() + self.sparse.len();
        self.entries.extend_from_slice(&self.sparse);
        self.forms[slot] = Form { center: center.mid(), error: round::add_up(form.error, center.rad()), ..form };
    }

    /// Combines slots into `sparse`. Each factor may be off by the share `doubt`.
    fn gather(&mut self, terms: impl Iterator<Item = (Slot, f64)>, doubt: f64) -> Form {
        self.sparse.clear();
        // `count` starts with the roundings of one product, of its factor, and of the error bound itself.
        let (mut center, mut error, mut size, mut count) = (0.0, 0.0, 0.0, 4.0);
        for (slot, factor) in terms.filter(|(_, factor)| *factor != 0.0) {
            let form = &self.forms[slot];
            center += factor * form.center;
            error += factor.abs() * form.error;
            size += factor.abs() * (form.center.abs() + form.norm + form.error);
            count += 1.0;
            for &(column, value) in &self.entries[form.entries.clone()] {
                let sum = &mut self.dense[column as usize];
                if *sum == 0.0 {
                    self.sparse.push((column, 0.0));
                }
                *sum += factor * value;
            }
        }
        let mut norm = 0.0;
        for (column, value) in &mut self.sparse {
            *value = std::mem::take(&mut self.dense[*column as usize]);
            norm += value.abs();
        }
        self.work += 40 + 8 * self.sparse.len() as u64;
        let error = error + (doubt + count * f64::EPSILON) * size + UNDERFLOW;
        if size < MAX_ROW {
            Form { center, error, norm, entries: 0..0 }
        } else {
            self.sparse.clear();
            Form { center: 0.0, error: f64::INFINITY, norm: 0.0, entries: 0..0 }
        }
    }

    /// Adds the row `Σ factor·slot ∈ range`, unless it says nothing.
    pub fn add_row(&mut self, terms: impl IntoIterator<Item = (Slot, f64)> + Clone, range: Interval, origin: Origin) {
        if range.is_empty() || range == Interval::ENTIRE {
            return;
        }
        let form = self.gather(terms.clone().into_iter(), 0.0);
        let scale = 1.0 / (form.norm + UNDERFLOW);
        // Entries too small to pivot on go into the bounds, and so do the errors of scaling.
        let mut blur = (self.sparse.len() + EXTRA_ROUNDINGS) as f64 * f64::EPSILON;
        self.sparse.retain_mut(|(_, value)| {
            *value *= scale;
            blur += if value.abs() < LEAST_ENTRY { value.abs() } else { 0.0 };
            value.abs() >= LEAST_ENTRY
        });
        // The row is now over the cube, less its value at the centre, and within `[-1, 1]` all over it.
        let shifted = (range - form.center).inflate(form.error);
        let (lo, hi) = (shifted.lo() * scale - blur, shifted.hi() * scale + blur);
        let (has_lo, has_hi) = (lo > -1.0 + IDLE_MARGIN, hi < 1.0 - IDLE_MARGIN);
        if self.log.is_some() && (has_lo || has_hi) && !self.contradicted {
            self.log_row(&mut terms.into_iter(), range, origin);
        }
        self.contradicted |= lo > 1.0 + CONTRADICTION_MARGIN || hi < -1.0 - CONTRADICTION_MARGIN;
        if (has_lo || has_hi) && !self.sparse.is_empty() && !self.contradicted {
            let (lo, hi) = (if has_lo { lo } else { f64::NEG_INFINITY }, if has_hi { hi } else { f64::INFINITY });
            self.simplex.add_row(&self.sparse, lo, hi);
            self.origins.push((origin, scale));
        }
    }

    /// Whether the polytope can bound this slot.
    pub fn is_free(&self, slot: Slot) -> bool {
        self.forms[slot].norm > THIN_WIDTH && self.forms[slot].error.is_finite()
    }

    /// Whether the last program ended at a feasible vertex.
    pub fn has_vertex(&self) -> bool {
        self.has_vertex
    }

    /// A slot's value at the last vertex.
    #[inline]
    pub fn value(&self, slot: Slot) -> f64 {
        let (form, point) = (&self.forms[slot], self.simplex.point());
        let entries = self.entries[form.entries.clone()].iter();
        entries.fold(form.center, |sum, &(column, value)| sum + value * point[column as usize])
    }

    /// A proved lower bound on `sign` times a slot, if the simplex gives one; or a proof that the polytope is empty.
    pub fn minimize(&mut self, slot: Slot, sign: f64) -> Result<Option<f64>, Empty> {
        self.minimize_above(slot, sign, f64::NEG_INFINITY)
    }

    /// The same, but it gives up once it knows that the bound cannot be above `enough`.
    pub fn minimize_above(&mut self, slot: Slot, sign: f64, enough: f64) -> Result<Option<f64>, Empty> {
        if self.contradicted {
            return Err(Empty);
        }
        if !self.is_free(slot) {
            return Ok(None);
        }
        let form = self.forms[slot].clone();
        self.sparse.clear();
        self.sparse
            .extend(self.entries[form.entries].iter().map(|&(column, value)| (column, sign * value / form.norm)));
        let status = self.simplex.minimize(&self.sparse, (enough - sign * form.center) / form.norm);
        self.has_vertex = matches!(status, Status::Optimal | Status::Enough);
        if status == Status::Enough {
            return Ok(None);
        }
        if status == Status::Infeasible {
            // A ray proves it if it bounds the objective zero above zero.
            self.sparse.clear();
            return if self.dual_bound() > 0.0 { Err(Empty) } else { Ok(None) };
        }
        let scaled = self.dual_bound();
        if !scaled.is_finite() {
            return Ok(None);
        }
        let lower = (Interval::point(scaled) * form.norm + sign * form.center - form.error).lo();
        self.last = (lower, form.norm);
        Ok(Some(lower))
    }

    /// A lower bound on the objective in `sparse`, over the polytope.
    fn dual_bound(&mut self) -> f64 {
        self.residual.clear();
        self.residual.resize(self.columns.len(), 0.0);
        self.sparse.iter().for_each(|&(column, value)| self.residual[column as usize] += value);
        // For any multipliers y, c·u = y·(A·u) + (c - yᵀA)·u. The rows bound the first part, and the cube the second.
        let (mut bound, mut size) = (0.0, if self.sparse.is_empty() { UNDERFLOW } else { 1.0 });
        for &(row, dual) in self.simplex.multipliers() {
            let (entries, lo, hi) = self.simplex.row(row);
            let side = if dual > 0.0 { lo } else { hi };
            if side.is_finite() {
                bound += dual * side;
                size += dual.abs() * (side.abs() + 1.0);
                entries.iter().for_each(|&(column, value)| self.residual[column as usize] -= dual * value);
            }
        }
        self.work += 100 + 10 * self.columns.len() as u64;
        let rounding =
            (self.simplex.multipliers().len() + self.columns.len() + EXTRA_ROUNDINGS) as f64 * f64::EPSILON * size;
        bound - self.residual.iter().map(|value| value.abs()).sum::<f64>() - rounding
    }

    /// Narrows each column by its reduced cost, given that the last objective is at most `ceiling`.
    pub fn reduce(
        &self,
        ceiling: f64,
        mut narrow: impl FnMut(Slot, Interval) -> Result<(), Empty>,
    ) -> Result<(), Empty> {
        let slack = round::div_up(round::sub_up(ceiling, self.last.0), self.last.1);
        for (&slot, &cost) in self.columns.iter().zip(&self.residual).filter(|(_, cost)| 2.0 * cost.abs() > slack) {
            // The bound took the column at its cheap end, and each step from there costs more.
            let reach = Interval::new(-1.0, round::sub_up(round::div_up(slack, cost.abs()), 1.0));
            let form = &self.forms[slot];
            narrow(slot, reach * form.norm.copysign(cost) + form.center)?;
        }
        Ok(())
    }

    /// The last multipliers, each for its row as it was added.
    pub fn multipliers(&self) -> impl Iterator<Item = (Origin, f64)> {
        let unscaled = |&(row, dual): &(usize, f64)| (self.origins[row].0, dual * self.origins[row].1 * self.last.1);
        self.simplex.multipliers().iter().map(unscaled)
    }

    /// Passes the last minimiser and its multipliers on.
    pub fn write_hints(&self, problem: &Problem, hints: &mut Hints) {
        hints.forget_relaxation();
        if !self.has_vertex {
            return;
        }
        hints.point.extend((0..problem.size()).map(|variable| self.value(variable)));
        hints.multipliers.resize(problem.rows.len() + 1, 0.0);
        for (origin, dual) in self.multipliers() {
            if let Origin::Root(root) = origin {
                hints.multipliers[root] += dual;
            }
        }
        hints.impacts.resize(problem.size(), 0.0);
        for &(row, dual) in self.simplex.multipliers() {
            for &(column, value) in self.simplex.row(row).0 {
                if let Some(impact) = hints.impacts.get_mut(self.columns[column as usize]) {
                    *impact += (dual * value).abs();
                }
            }
        }
    }

    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work) + self.simplex.take_work()
    }
}
