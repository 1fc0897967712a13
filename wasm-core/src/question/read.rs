//! Reading an input without solving it. A large model takes seconds to parse, which would freeze the page.

use boxwise_model::{PortableModel, parse};
use boxwise_search::pareto::Objectives;
use serde::{Deserialize, Serialize};

use super::Question;
use crate::{InputError, Kind};

/// Asks for [`Kind::guess`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Recognise {
    /// Any text, perhaps half typed.
    pub input: String,
}

impl Question for Recognise {
    const NAME: &'static str = "recognise";
    type Reply = Kind;

    fn answer(self) -> Result<Kind, InputError> {
        Ok(Kind::guess(&self.input))
    }
}

/// Asks for a model to be parsed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ReadModel {
    /// In Minibex or the `.nl` format.
    pub input: String,
    /// Whether it is to be read as a trade-off between several objectives.
    pub is_trade_off: bool,
}

/// The reply to [`ReadModel`].
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum ParsedModel {
    /// A system or an optimisation.
    Plain(PortableModel),
    /// A trade-off.
    TradeOff {
        /// [`Objectives::model`].
        decisions: PortableModel,
        /// [`Objectives::names`].
        names: Vec<String>,
        /// [`Objectives::system`].
        system: PortableModel,
    },
    /// A model that was to be a trade-off, and why it is none.
    NoTradeOff(PortableModel, InputError),
}

impl Question for ReadModel {
    const NAME: &'static str = "read-model";
    type Reply = ParsedModel;

    fn answer(self) -> Result<ParsedModel, InputError> {
        let model = parse(&self.input)?;
        Ok(match self.is_trade_off.then(|| Objectives::of(&model)) {
            None => ParsedModel::Plain((&model).into()),
            Some(Ok(objectives)) => ParsedModel::TradeOff {
                decisions: (&objectives.model).into(),
                system: (&objectives.system()).into(),
                names: objectives.names,
            },
            Some(Err(error)) => ParsedModel::NoTradeOff((&model).into(), error.into()),
        })
    }
}
