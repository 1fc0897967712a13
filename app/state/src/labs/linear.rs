//! What the user has set in the lab of linear systems.

use boxwise_core::question::Precondition;
use boxwise_core::search::registry::PRECONDITIONERS;
use serde::{Deserialize, Serialize};

/// A system as it is typed, a box, and the preconditioner in focus.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct LinearLab {
    /// Row by row.
    pub a: Vec<Vec<String>>,
    /// One for each row.
    pub b: Vec<String>,
    /// The range in which each unknown is sought.
    #[serde(rename = "box")]
    pub bounds: Vec<String>,
    /// The preconditioner in focus.
    pub method: String,
    /// The unknowns that run across and up, counted from 0. The bars show the first.
    pub axes: [usize; 2],
}

impl Default for LinearLab {
    fn default() -> Self {
        let texts = |texts: [&str; 2]| texts.map(str::to_owned).to_vec();
        Self {
            a: vec![texts(["[2, 3]", "[3, 4]"]), texts(["[3, 4]", "[-3, -2]"])],
            b: texts(["[4, 8]", "[-2, 4]"]),
            bounds: texts(["[-2, 4]", "[-2, 4]"]),
            method: "inverse".to_owned(),
            axes: [0, 1],
        }
    }
}

impl LinearLab {
    /// What to ask the solver.
    pub fn question(&self) -> Precondition {
        Precondition { a: self.a.clone(), b: self.b.clone(), bounds: self.bounds.clone() }
    }

    /// The position in the registry of the preconditioner in focus.
    pub fn focus(&self) -> usize {
        PRECONDITIONERS.iter().position(|method| method.name == self.method).unwrap_or(0)
    }

    /// The numbers of equations and of unknowns.
    pub fn size(&self) -> [usize; 2] {
        [self.a.len(), self.bounds.len()]
    }

    /// The axes as two different ones of so many unknowns.
    pub fn plane(&self, unknowns: usize) -> [usize; 2] {
        let [across, up] = self.axes.map(|axis| axis.min(unknowns.saturating_sub(1)));
        [across, if up == across { usize::from(across == 0) } else { up }]
    }

    /// Keeps the entries that fit the new size. New ones are those of the identity, and new unknowns are as the last.
    pub fn resize(&mut self, [rows, columns]: [usize; 2]) {
        self.a.resize(rows, Vec::new());
        for (index, row) in self.a.iter_mut().enumerate() {
            row.truncate(columns);
            row.extend((row.len()..columns).map(|column| u8::from(column == index % columns).to_string()));
        }
        self.b.resize(rows, "[-1, 1]".to_owned());
        self.bounds.resize(columns, self.bounds.last().cloned().unwrap_or_default());
    }

    /// An entry, in a grid in which `b` is the last column and the box is the last row.
    pub fn entry(&mut self, [row, column]: [usize; 2]) -> Option<&mut String> {
        match self.a.get_mut(row) {
            Some(entries) => entries.get_mut(column).or(self.b.get_mut(row)),
            None => self.bounds.get_mut(column),
        }
    }
}
