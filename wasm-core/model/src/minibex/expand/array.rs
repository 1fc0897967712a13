//! Matrices of expressions. A scalar is a matrix with one entry.

use std::fmt;
use std::ops::Deref;
use std::rc::Rc;

use crate::Id;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    pub rows: usize,
    pub columns: usize,
}

impl Shape {
    pub const SCALAR: Self = Self { rows: 1, columns: 1 };

    pub fn len(self) -> usize {
        self.rows.saturating_mul(self.columns)
    }

    pub fn transposed(self) -> Self {
        Self { rows: self.columns, columns: self.rows }
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.rows, self.columns) {
            (1, 1) => write!(f, "a scalar"),
            (rows, 1) => write!(f, "a column of {rows}"),
            (1, columns) => write!(f, "a row of {columns}"),
            (rows, columns) => write!(f, "a {rows}x{columns} matrix"),
        }
    }
}

/// Cheap to clone, so that naming a long vector in a loop costs no more than naming a scalar.
#[derive(Clone, Debug)]
pub struct Array {
    pub shape: Shape,
    /// Row by row.
    pub cells: Cells,
}

/// Most values are scalars, which need no allocation.
#[derive(Clone, Debug)]
pub enum Cells {
    One([Id; 1]),
    Many(Rc<[Id]>),
}

impl Deref for Cells {
    type Target = [Id];

    fn deref(&self) -> &[Id] {
        match self {
            Self::One(cell) => cell,
            Self::Many(cells) => cells,
        }
    }
}

impl Array {
    pub fn new(shape: Shape, cells: impl IntoIterator<Item = Id>) -> Self {
        let mut cells = cells.into_iter();
        if let Some(id) = (shape == Shape::SCALAR).then(|| cells.next()).flatten() {
            return Self::scalar(id);
        }
        let cells = Cells::Many(cells.collect());
        debug_assert_eq!(cells.len(), shape.len());
        Self { shape, cells }
    }

    pub fn scalar(id: Id) -> Self {
        Self { shape: Shape::SCALAR, cells: Cells::One([id]) }
    }

    /// The array whose entry in each row and column, counted from 0, is given by `entry`.
    pub fn from_fn(shape: Shape, mut entry: impl FnMut(usize, usize) -> Id) -> Self {
        Self::new(shape, (0..shape.len()).map(|i| entry(i / shape.columns, i % shape.columns)))
    }

    pub fn as_scalar(&self) -> Option<Id> {
        (self.shape == Shape::SCALAR).then(|| self.cells[0])
    }

    pub fn at(&self, row: usize, column: usize) -> Id {
        self.cells[row * self.shape.columns + column]
    }

    pub fn map(&self, f: impl FnMut(Id) -> Id) -> Self {
        Self::new(self.shape, self.cells.iter().copied().map(f))
    }

    pub fn transposed(&self) -> Self {
        Self::from_fn(self.shape.transposed(), |row, column| self.at(column, row))
    }
}
