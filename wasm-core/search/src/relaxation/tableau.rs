//! A simplex in exact fractions, for small programs whose columns need no bounds (Dutertre and de Moura, 2006).
//!
//! Each row is a variable of its own, defined as a combination of the columns, so every constraint is a bound. Nothing is
//! rounded, and Bland's rule keeps it from cycling: what it finds is proved, even where the program is degenerate.

use boxwise_model::exact::Rational;

/// The work, some tens of milliseconds', after which a program is given up.
const MAX_WORK: u64 = 50_000_000;

/// A lower and an upper bound, each unless it is infinite.
pub(crate) type Limits = [Option<Rational>; 2];

/// The program has had its share of work.
pub(crate) struct GivenUp;

/// How far a variable can go.
pub(crate) enum Extremum {
    Attained(Rational),
    /// It improves without end as each column moves at this rate.
    Ray(Vec<Rational>),
}

/// The columns are the first variables, and the rows follow.
#[derive(Default)]
pub(crate) struct Tableau {
    limits: Vec<Limits>,
    /// A point that meets the rows' definitions, and the limits of each variable that is not basic.
    pub values: Vec<Rational>,
    basic: Vec<usize>,
    nonbasic: Vec<usize>,
    /// For each basic variable, its rate of change with each that is not.
    rates: Vec<Vec<Rational>>,
    pub work: u64,
}

impl Tableau {
    /// No pair of limits may be crossed.
    pub fn new(columns: Vec<Limits>, rows: Vec<(Vec<Rational>, Limits)>) -> Self {
        let start = |[low, high]: &Limits| low.iter().chain(high).next().cloned().unwrap_or(Rational::ZERO);
        let values = columns.iter().map(start).collect();
        let mut tableau = Self { nonbasic: (0..columns.len()).collect(), limits: columns, values, ..Self::default() };
        for (coefficients, limits) in rows {
            let terms = coefficients.iter().zip(&tableau.values).filter(|(by, _)| !by.is_zero());
            let value = terms.fold(Rational::ZERO, |sum, (by, at)| &sum + &(by * at));
            tableau.work += coefficients.len() as u64 * value.work();
            tableau.basic.push(tableau.values.len());
            tableau.values.push(value);
            tableau.limits.push(limits);
            tableau.rates.push(coefficients);
        }
        tableau
    }

    /// How far a variable may rise or fall. It is negative beyond the limit, and none without one.
    fn room(&self, variable: usize, rising: bool) -> Option<Rational> {
        let (limit, value) = (self.limits[variable][usize::from(rising)].as_ref()?, &self.values[variable]);
        Some(if rising { limit - value } else { value - limit })
    }

    /// Bland's choice among the nonbasic variables that can move a variable this way: its place, and whether it rises.
    fn entering(&self, variable: usize, rising: bool) -> Option<(usize, bool)> {
        let row = self.basic.iter().position(|&basic| basic == variable);
        let candidate = |(place, &own): (usize, &usize)| {
            let sign = row.map_or(usize::from(own == variable).cmp(&0), |row| self.rates[row][place].sign());
            let rises = sign.is_gt() == rising;
            (sign.is_ne() && self.room(own, rises).is_none_or(|room| !room.is_zero())).then_some((own, place, rises))
        };
        self.nonbasic.iter().enumerate().filter_map(candidate).min().map(|(_, place, rises)| (place, rises))
    }

    fn slide(&mut self, place: usize, step: &Rational) {
        let own = self.nonbasic[place];
        self.values[own] = &self.values[own] + step;
        for (&basic, rates) in self.basic.iter().zip(&self.rates).filter(|(_, rates)| !rates[place].is_zero()) {
            self.values[basic] = &self.values[basic] + &(&rates[place] * step);
            self.work += 4 * self.values[basic].work();
        }
    }

    fn pivot(&mut self, row: usize, place: usize) -> Result<(), GivenUp> {
        let mut solved = std::mem::take(&mut self.rates[row]);
        let pivot = -&std::mem::replace(&mut solved[place], -&Rational::ONE);
        solved.iter_mut().filter(|rate| !rate.is_zero()).for_each(|rate| *rate = &*rate / &pivot);
        for rates in self.rates.iter_mut().filter(|rates| rates.get(place).is_some_and(|rate| !rate.is_zero())) {
            let factor = std::mem::replace(&mut rates[place], Rational::ZERO);
            for (rate, own) in rates.iter_mut().zip(&solved).filter(|(_, own)| !own.is_zero()) {
                *rate = &*rate + &(&factor * own);
                self.work += 2 * rate.work();
            }
        }
        self.rates[row] = solved;
        std::mem::swap(&mut self.basic[row], &mut self.nonbasic[place]);
        if self.work > MAX_WORK { Err(GivenUp) } else { Ok(()) }
    }

    /// Moves to a point within all limits, and says whether there is one.
    pub fn make_feasible(&mut self) -> Result<bool, GivenUp> {
        loop {
            let sides = self.basic.iter().enumerate().flat_map(|(row, &own)| [(own, row, false), (own, row, true)]);
            let excess = |(own, row, above): (usize, usize, bool)| {
                self.room(own, above).filter(|room| room.sign().is_lt()).map(|room| (own, row, above, room))
            };
            let Some((own, row, above, room)) = sides.filter_map(excess).min() else { return Ok(true) };
            let Some((place, _)) = self.entering(own, !above) else { return Ok(false) };
            self.slide(place, &(&if above { room } else { -&room } / &self.rates[row][place]));
            self.pivot(row, place)?;
        }
    }

    /// Takes a variable as high or as low as it goes, from a feasible point.
    pub fn optimize(&mut self, variable: usize, rising: bool) -> Result<Extremum, GivenUp> {
        while let Some((place, rises)) = self.entering(variable, rising) {
            let own = self.nonbasic[place];
            let obstacle = |(row, (&basic, rates)): (usize, (&usize, &Vec<Rational>))| {
                let rate = Some(&rates[place]).filter(|rate| !rate.is_zero())?;
                Some((&self.room(basic, rate.sign().is_gt() == rises)? / &rate.abs(), basic, Some(row)))
            };
            let obstacles = self.basic.iter().zip(&self.rates).enumerate().filter_map(obstacle);
            let first = obstacles.chain(self.room(own, rises).map(|room| (room, own, None))).min();
            let Some((step, _, row)) = first else { return Ok(Extremum::Ray(self.ray(place, rises))) };
            self.slide(place, &if rises { step } else { -&step });
            row.into_iter().try_for_each(|row| self.pivot(row, place))?;
        }
        Ok(Extremum::Attained(self.values[variable].clone()))
    }

    fn ray(&self, place: usize, rises: bool) -> Vec<Rational> {
        let mut ray = vec![Rational::ZERO; self.values.len()];
        ray[self.nonbasic[place]] = Rational::ONE;
        self.basic.iter().zip(&self.rates).for_each(|(&basic, rates)| ray[basic] = rates[place].clone());
        ray.iter().take(self.nonbasic.len()).map(|rate| if rises { rate.clone() } else { -rate }).collect()
    }

    /// The least and the greatest value of a variable, from a feasible point.
    pub fn range(&mut self, variable: usize) -> Result<Limits, GivenUp> {
        let attained = |extremum| if let Extremum::Attained(value) = extremum { Some(value) } else { None };
        Ok([attained(self.optimize(variable, false)?), attained(self.optimize(variable, true)?)])
    }
}
