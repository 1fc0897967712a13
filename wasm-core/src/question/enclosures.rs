//! An expression's enclosures.

use serde::{Deserialize, Serialize};

use super::Question;
use crate::{Enclosures, InputError};

/// Asks for [`enclose`](crate::enclose).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Enclose {
    /// In Minibex.
    pub expression: String,
    /// Each as `x=[0,2]`.
    pub variables: Vec<String>,
}

impl Question for Enclose {
    const NAME: &'static str = "enclose";
    type Reply = Enclosures;

    fn answer(self) -> Result<Enclosures, InputError> {
        crate::enclose(&self.expression, &self.variables)
    }
}
