//! A function's enclosures against its sampled range, on a box and on ever smaller ones, and its graph.

use boxwise_interval::float::log2;
use serde::{Deserialize, Serialize};

use super::Question;
use super::sampler::{BASES, Sampler, spread};
use crate::enclose::{Expression, read, refusal};
use crate::model::{Id, Model};
use crate::search::Enclosed;
use crate::{InputError, Interval};

/// The times that the box is halved.
const HALVINGS: u32 = 10;
/// The graph's columns, and the points in each besides the corners.
const COLUMNS: u32 = 240;
const IN_A_COLUMN: usize = 15;
/// With more operations, the answer would come too late to follow the user's dragging of the box.
const MAX_OPERATIONS: usize = 2000;

/// Asks for everything that the lab of enclosures shows.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Survey {
    /// In Minibex.
    pub expression: String,
    /// Each as `x=[0,2]`.
    pub variables: Vec<String>,
    /// The position of the variable along which the graph is drawn.
    pub along: usize,
    /// From where to where it is drawn.
    pub window: [f64; 2],
}

/// The reply to a [`Survey`].
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Surveyed {
    /// The box itself, and then each with half the sides of the one before, about the same middle.
    pub rungs: Vec<Rung>,
    /// Whether the function is undefined at some sampled point of the box.
    pub has_gaps: bool,
    /// The graph's unbroken pieces. Each column is an abscissa, and the least and greatest value sampled there.
    pub graph: Vec<Vec<[f64; 3]>>,
}

/// What is known of the function on one box.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Rung {
    /// That of the box's widest side.
    pub width: f64,
    /// From the least value found to the greatest. The true range may be wider.
    pub sampled: Option<Interval>,
    /// One for each method, in the registry's order.
    pub enclosures: Vec<Enclosed>,
}

/// How a method's excess falls as the box shrinks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Order {
    /// As this power of the width, on the narrowest boxes.
    Power(f64),
    /// It is gone from this width down.
    Exact(f64),
    /// It stays infinite.
    Unbounded,
    /// There is too little to tell by.
    Unknown,
}

impl Rung {
    /// What all the methods leave.
    pub fn common(&self) -> Interval {
        self.enclosures.iter().fold(Interval::ENTIRE, |all, own| all.intersect(own.range.unwrap_or(Interval::EMPTY)))
    }

    /// An excess up to this may be due to the sampling, or to rounding.
    fn noise(&self) -> f64 {
        let natural = self.enclosures.first().and_then(|own| own.range).filter(|range| range.is_bounded());
        let sampled = self.sampled.unwrap_or(Interval::ZERO);
        1e-6 * sampled.width() + 1e-13 * natural.unwrap_or(sampled).mag()
    }

    /// By how much a method's enclosure is wider than the sampled range: zero if by no more than noise.
    pub fn excess(&self, method: usize) -> Option<f64> {
        let range = self.enclosures.get(method)?.range?;
        let excess = range.width() - self.sampled?.width();
        Some(match () {
            () if !range.is_bounded() => f64::INFINITY,
            () if excess > self.noise() => excess,
            () => 0.0,
        })
    }
}

impl Surveyed {
    /// The order that a method shows.
    pub fn order(&self, method: usize) -> Order {
        let excesses: Vec<f64> = self.rungs.iter().map_while(|rung| rung.excess(method)).collect();
        if excesses.len() <= HALVINGS as usize {
            return Order::Unknown;
        }
        let Some(last) = excesses.iter().rposition(|&excess| excess > 0.0) else {
            return Order::Exact(self.rungs[0].width);
        };
        let power = last.checked_sub(2).map(|earlier| log2(excesses[earlier] / excesses[last]) / 2.0);
        match (power.filter(|power| power.is_finite()), self.rungs.get(last + 1)) {
            // An excess that has only sunk into the noise is not gone.
            (Some(power), Some(next)) if excesses[last] < 32.0 * next.noise() => Order::Power(power),
            (_, Some(next)) => Order::Exact(next.width),
            (Some(power), None) => Order::Power(power),
            (None, None) if excesses[last].is_infinite() => Order::Unbounded,
            (None, None) => Order::Unknown,
        }
    }
}

fn rung(function: &mut Expression, sampler: &mut Sampler, bounds: &[Interval]) -> Result<Rung, InputError> {
    function.model.variables.iter_mut().zip(bounds).for_each(|(variable, &side)| variable.domain = side);
    let width = bounds.iter().map(|side| side.width()).fold(0.0, f64::max);
    let mut rung = Rung { width, sampled: None, enclosures: function.enclosures()? };
    // A sample's rounding errors may take it out of an enclosure, where no true value lies.
    let common = rung.common();
    let within = |value: f64| value.max(common.lo()).min(common.hi());
    let sampled = sampler.range(bounds).filter(|_| !common.is_empty());
    rung.sampled = sampled.map(|range| Interval::new(within(range.lo()), within(range.hi())));
    Ok(rung)
}

impl Survey {
    /// The most variables that a function may have.
    pub const MOST_VARIABLES: usize = BASES.len();

    /// The graph is broken where the function has no value, and where it may have a pole.
    fn graph(&self, model: &Model, function: Id, mut bounds: Vec<Interval>) -> Vec<Vec<[f64; 3]>> {
        let (Some(&side), [from, to]) = (bounds.get(self.along), self.window) else { return Vec::new() };
        let even = (0..=COLUMNS).map(|column| from + (to - from) * f64::from(column) / f64::from(COLUMNS));
        let mut abscissas: Vec<f64> =
            even.chain([side.lo(), side.hi()]).filter(|at| (from..=to).contains(at)).collect();
        abscissas.sort_unstable_by(f64::total_cmp);
        let mut is_bounded = |from: f64, to: f64| {
            bounds[self.along] = Interval::new(from, to);
            model.graph.enclose(function, &bounds).is_bounded()
        };
        let is_tame = is_bounded(from, to);
        let joins: Vec<bool> = abscissas.windows(2).map(|pair| is_tame || is_bounded(pair[0], pair[1])).collect();
        // With several variables a pole may cross every column, and then the band is all there is to draw.
        let is_band = bounds.len() > 1;

        bounds[self.along] = Interval::ZERO;
        let (places, mut sampler) = (spread(&bounds, IN_A_COLUMN), Sampler::new(model.graph.evaluator(function)));
        let mut pieces = vec![Vec::new()];
        for (column, &at) in abscissas.iter().enumerate() {
            bounds[self.along] = Interval::point(at);
            let values = places.iter().filter_map(|place| sampler.at(&bounds, place));
            let range = values.fold(Interval::EMPTY, |range, value| range.hull(Interval::point(value)));
            if let Some(piece) = pieces.last_mut().filter(|_| !range.is_empty()) {
                piece.push([at, range.lo(), range.hi()]);
            }
            if range.is_empty() || (!is_band && joins.get(column) == Some(&false)) {
                pieces.push(Vec::new());
            }
        }
        pieces.retain(|piece| !piece.is_empty());
        pieces
    }
}

impl Question for Survey {
    const NAME: &'static str = "survey";
    type Reply = Surveyed;

    fn answer(self) -> Result<Surveyed, InputError> {
        let remedy = "The command `boxwise enclose` has no such limit.";
        let too_many = || refusal(format!("the function has more than {} variables", Self::MOST_VARIABLES), remedy);
        // The page stops listing variables past the limit, and the reader would only miss the next one.
        if self.variables.len() > Self::MOST_VARIABLES {
            return Err(too_many());
        }
        let mut function = read(&self.expression, &self.variables)?;
        let (model, bounds) = (&function.model, function.bounds());
        if bounds.len() > Self::MOST_VARIABLES {
            return Err(too_many());
        }
        if model.graph.nodes().len() > MAX_OPERATIONS {
            return Err(refusal(format!("the function has more than {MAX_OPERATIONS} operations"), remedy));
        }
        if self.variables.is_empty() || !bounds.iter().all(|side| side.is_bounded() && side.width().is_finite()) {
            return Err(refusal("only a bounded box can be sampled".into(), "Give each variable a range like [0, 2]."));
        }
        let mut sampler = Sampler::new(model.graph.evaluator(function.root));
        let mut rungs = vec![rung(&mut function, &mut sampler, &bounds)?];
        let has_gaps = sampler.has_gaps;
        for halvings in 1..=HALVINGS {
            let shrink = |side: &Interval| {
                let radius = side.rad() / f64::from(1_u32 << halvings);
                Interval::new(side.mid() - radius, side.mid() + radius).intersect(*side)
            };
            let smaller: Vec<Interval> = bounds.iter().map(shrink).collect();
            if smaller.iter().all(|side| side.is_point()) {
                break;
            }
            rungs.push(rung(&mut function, &mut sampler, &smaller)?);
        }
        Ok(Surveyed { rungs, has_gaps, graph: self.graph(&function.model, function.root, bounds) })
    }
}
