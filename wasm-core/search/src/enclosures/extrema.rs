//! The revised monotonic extension f_G (Araya, Reyes and Figueroa), and two cheaper relatives.
//!
//! Where a continuously differentiable function is least on a box, each variable either makes its derivative zero, or is
//! at an end from which the function does not fall inwards. HC4 on `∂f ≤ 0` and on `∂f ≥ 0` encloses the zeros, and what
//! it removes tells the sign at the ends. The function need only be evaluated on the products of those few pieces.

use boxwise_interval::Interval;
use boxwise_model::tape::Regularity;

use super::Extension;
use super::classic::{end, extreme_face};
use crate::SetupError;
use crate::function::Function;

/// The most boxes evaluated for one bound. The pieces of any further variable are hulled.
const MAX_BOXES: usize = 243;
/// Derivatives are written out until they have this many times the function's operations, and this many more. Further
/// variables, and all past the product of variables and operations that follows, are judged by the gradient alone.
const GROWTH: (usize, usize) = (20, 2000);
const LARGEST: usize = 2_000_000;
/// The most rounds of contraction on one variable, and the share of its width that a round must remove to earn another.
const ROUNDS: usize = 30;
const EPSILON: f64 = 0.01;

/// How the candidates for an extremum are found and combined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sieve {
    /// The contractions alternate to a fixed point, and every product of pieces is evaluated.
    Pieces,
    /// The same, but each variable's pieces are hulled.
    Hulled,
    /// Each contraction runs once, on the whole box, and the pieces are hulled.
    OnePass,
}

/// What is known of one partial derivative's sign.
#[derive(Clone, Copy)]
struct Signs {
    /// Holds the variable wherever the derivative is zero.
    middle: Interval,
    /// Whether the function rises at the lower end and at the upper, unless that end is in `middle`.
    rises: [Option<bool>; 2],
}

/// The enclosures that evaluate a function only where an extremum may lie.
pub(crate) struct Extrema {
    sieve: Sieve,
    derivatives: Vec<Function>,
    own: Vec<Interval>,
    /// Each variable's candidate pieces, for the least value and for the greatest.
    pieces: [Vec<Vec<Interval>>; 2],
}

impl Extrema {
    pub fn new(function: &Function, sieve: Sieve) -> Result<Self, SetupError> {
        let (size, operations) = (function.sources.len(), function.tape().ops().len());
        let mut room = if size.saturating_mul(operations) <= LARGEST { GROWTH.0 * operations + GROWTH.1 } else { 0 };
        let mut derivatives: Vec<Function> = Vec::new();
        while derivatives.len() < size && room > 0 {
            let derivative = function.transformed(|graph, root| graph.derivative(root, derivatives.len() as u32))?;
            room = room.saturating_sub(derivative.tape().ops().len());
            derivatives.push(derivative);
        }
        Ok(Self { sieve, derivatives, own: Vec::new(), pieces: [vec![Vec::new(); size], vec![Vec::new(); size]] })
    }

    /// None unless the derivative is continuous on the box.
    fn find_signs(&mut self, bounds: &[Interval], variable: usize) -> Option<Signs> {
        let (derivative, own) = (self.derivatives.get_mut(variable)?, &mut self.own);
        derivative.gather(bounds, own);
        derivative.natural(own);
        if derivative.regularity() < Regularity::Continuous {
            return None;
        }
        let (whole, place) = (bounds[variable], derivative.sources.binary_search(&variable).ok());
        let mut signs = Signs { middle: whole, rises: [None; 2] };
        let one_pass = self.sieve == Sieve::OnePass;
        for _ in 0..ROUNDS {
            let before = signs.middle;
            // What the constraint `∂f ≤ 0` removes is rising, and the other way round.
            for (removes_rising, side) in [(true, Interval::NON_POSITIVE), (false, Interval::NON_NEGATIVE)] {
                let start = if one_pass { whole } else { signs.middle };
                derivative.gather(bounds, own);
                place.into_iter().for_each(|place| own[place] = start);
                let left = derivative.revise(own, side).map_or(Interval::EMPTY, |()| place.map_or(start, |at| own[at]));
                for (rises, at) in signs.rises.iter_mut().zip([whole.lo(), whole.hi()]) {
                    *rises = rises.or((!left.contains(at)).then_some(removes_rising));
                }
                signs.middle = signs.middle.intersect(left);
                if signs.middle.is_empty() && signs.rises.iter().all(Option::is_some) {
                    return Some(signs);
                }
            }
            if one_pass || signs.middle.width() >= (1.0 - EPSILON) * before.width() {
                break;
            }
        }
        Some(signs)
    }

    /// The least or greatest value on the products of the candidate pieces.
    fn extreme(&mut self, function: &mut Function, greatest: bool) -> f64 {
        let pieces = &mut self.pieces[usize::from(greatest)];
        let mut boxes = 1;
        for own in pieces.iter_mut() {
            if self.sieve != Sieve::Pieces || boxes * own.len() > MAX_BOXES {
                own[0] = own.iter().fold(Interval::EMPTY, |hull, piece| hull.hull(*piece));
                own.truncate(1);
            }
            boxes *= own.len();
        }
        let range = (0..boxes).fold(Interval::EMPTY, |range, mut digits| {
            self.own.clear();
            for own in pieces.iter() {
                self.own.push(own[digits % own.len()]);
                digits /= own.len();
            }
            range.hull(function.natural(&self.own))
        });
        if greatest { range.hi() } else { range.lo() }
    }
}

impl Extension for Extrema {
    fn enclose(&mut self, function: &mut Function, bounds: &[Interval]) -> Option<Interval> {
        function.differentiate(bounds)?;
        for (variable, &bound) in bounds.iter().enumerate() {
            let slope = function.gradient[variable];
            // On an unbounded range the extremum need not be reached.
            let open = slope.lo() < 0.0 && slope.hi() > 0.0 && bound.is_bounded() && !bound.is_point();
            let signs = open.then(|| self.find_signs(bounds, variable)).flatten();
            for (pieces, greatest) in self.pieces.iter_mut().zip([false, true]) {
                let own = &mut pieces[variable];
                own.clear();
                if let Some(Signs { middle, rises: [lower, upper] }) = signs {
                    own.extend((!middle.is_empty()).then_some(middle));
                    own.extend((lower == Some(!greatest)).then(|| end(bound, false)));
                    own.extend((upper == Some(greatest)).then(|| end(bound, true)));
                }
                if own.is_empty() {
                    own.push(extreme_face(bound, slope, greatest));
                }
            }
        }
        self.derivatives.iter_mut().for_each(|derivative| function.absorb_work(derivative));
        Some(Interval::new(self.extreme(function, false), self.extreme(function, true)))
    }
}
