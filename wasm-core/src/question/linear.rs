//! A linear system `A·x = b` with intervals in it: the box that each preconditioner leaves, and the exact hull.

use serde::{Deserialize, Serialize};

use super::Question;
use super::hull::{Row, contract, hull, is_regular};
use crate::enclose::{read, refusal};
use crate::search::registry::PRECONDITIONERS;
use crate::{InputError, Interval, Place};

/// Larger entries are refused, so that no product of them overflows.
const LARGEST: f64 = 1e30;

/// Asks for everything that the lab of linear systems shows. Each entry is a constant in Minibex, or `2 ± 0.1`.
///
/// An error's place is an entry: its line is the row, with the box after the last, and `b` is the last column.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Precondition {
    /// Row by row.
    pub a: Vec<Vec<String>>,
    /// One for each row.
    pub b: Vec<String>,
    /// The range in which each unknown is sought.
    pub bounds: Vec<String>,
}

/// The reply to a [`Precondition`].
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Contest {
    /// The system as it was read.
    pub rows: Vec<Row>,
    /// The box as it was read.
    pub bounds: Vec<Interval>,
    /// The least box around the solutions, to the tolerance of linear programs. It holds them all; none proves that there
    /// are none.
    pub hull: Option<Vec<Interval>>,
    /// For a square system, whether every matrix in `A` is proved to have an inverse.
    pub is_regular: Option<bool>,
    /// One for each preconditioner, in the registry's order.
    pub entrants: Vec<Entrant>,
}

/// What one preconditioner does.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Entrant {
    /// The rows of `P`.
    pub preconditioner: Vec<Vec<f64>>,
    /// Those of `P·A·x = P·b`.
    pub rows: Vec<Row>,
    /// What Gauss-Seidel leaves of the box. None proves that it holds no solution.
    pub bounds: Option<Vec<Interval>>,
}

/// Reads one entry, which errors call `name`.
fn entry(text: &str, name: String, [row, column]: [usize; 2]) -> Result<Interval, InputError> {
    let constant = match text.split_once('±').or_else(|| text.split_once("+/-")) {
        Some((centre, radius)) => format!("<{centre},{radius}>"),
        None => text.to_owned(),
    };
    let value = read(&constant, &[] as &[&str]).map(|own| own.model.graph.enclose(own.root, &own.bounds()));
    let fault = match value {
        _ if text.trim().is_empty() => "is blank",
        Err(_) => "cannot be read",
        Ok(value) if value.is_empty() => "holds no number",
        Ok(value) if value.mag() > LARGEST => "is unbounded, or beyond ±1e30",
        Ok(value) => return Ok(value),
    };
    let remedy = "Write a number such as `-1.5` or `1/3`, or an interval such as `[1, 2]` or `2 +/- 0.1`.";
    let place = Some(Place { line: row as u32 + 1, column: column as u32 + 1, length: 1 });
    Err(InputError { place, ..refusal(format!("{name} {fault}"), remedy) })
}

impl Precondition {
    /// The most equations, and the most unknowns. The exact hull takes twice as long with each unknown.
    pub const MOST: usize = 8;

    /// Whether it has a shape that can be answered.
    pub fn is_well_formed(&self) -> bool {
        let (rows, columns) = (self.a.len(), self.bounds.len());
        let is_full = self.b.len() == rows && self.a.iter().all(|row| row.len() == columns);
        is_full && (1..=Self::MOST).contains(&rows) && (2..=Self::MOST).contains(&columns)
    }

    fn row(&self, row: usize) -> Result<Row, InputError> {
        let read = |(column, text): (usize, &String)| {
            entry(text, format!("row {}, column {} of A", row + 1, column + 1), [row, column])
        };
        let entries = self.a[row].iter().enumerate().map(read).collect::<Result<_, _>>()?;
        Ok(Row { entries, right: entry(&self.b[row], format!("row {} of b", row + 1), [row, self.bounds.len()])? })
    }
}

impl Question for Precondition {
    const NAME: &'static str = "precondition";
    type Reply = Contest;

    fn answer(self) -> Result<Contest, InputError> {
        if !self.is_well_formed() {
            let message = format!("the system is not one of 1 to {0} equations in 2 to {0} unknowns", Self::MOST);
            return Err(refusal(message, "Give each row an entry for each unknown, and one in b."));
        }
        let rows: Vec<Row> = (0..self.a.len()).map(|row| self.row(row)).collect::<Result<_, _>>()?;
        let side = |(column, text): (usize, &String)| {
            entry(text, format!("the range of x{}", column + 1), [rows.len(), column])
        };
        let bounds: Vec<Interval> = self.bounds.iter().enumerate().map(side).collect::<Result<_, _>>()?;
        let entrants = PRECONDITIONERS.iter().map(|method| contract(method.name, &rows, &bounds));
        let entrants: Vec<Entrant> = entrants.collect::<Result<_, _>>()?;
        let common = entrants.iter().try_fold(bounds.clone(), |common, entrant| {
            Some(common.iter().zip(entrant.bounds.as_ref()?).map(|(side, own)| side.intersect(*own)).collect())
        });
        let hull = common.map_or(Ok(None), |common: Vec<Interval>| hull(&rows, &common))?;
        let is_regular = (rows.len() == bounds.len()).then(|| is_regular(&rows));
        Ok(Contest { rows, bounds, hull, is_regular, entrants })
    }
}
