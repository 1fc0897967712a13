//! A model's text as the page knows it, once a worker has parsed it.

use std::sync::Arc;

use boxwise_core::model::Model;
use boxwise_core::question::{ParsedModel, ReadModel};
use boxwise_core::search::pareto::Objectives;
use boxwise_core::{InputError, Job, Kind};

use crate::editor::Check;
use crate::numbers::counted;

/// All that the editor and the views take from one parse.
#[derive(Clone, Debug, Default)]
pub struct ParsedInput {
    /// Its size, its fault and its warnings.
    pub check: Check,
    /// The model as its search sees it, if it can be searched. That of a trade-off has a variable for each objective.
    pub model: Option<Arc<Model>>,
    /// The decisions and objectives of a trade-off.
    pub objectives: Option<Arc<Objectives>>,
}

impl ParsedInput {
    /// What to ask a worker about a job.
    pub fn question(job: &Job) -> ReadModel {
        ReadModel { input: job.input.clone(), is_trade_off: job.kind == Kind::Pareto }
    }

    /// Takes in the worker's reply.
    pub fn new(reply: Result<ParsedModel, InputError>) -> Self {
        let damaged = || InputError::unreadable("the parsed model is damaged");
        reply
            .and_then(|parsed| Self::rebuild(parsed).ok_or_else(damaged))
            .unwrap_or_else(|error| Self { check: Check { error: Some(error), ..Check::default() }, ..Self::default() })
    }

    fn rebuild(parsed: ParsedModel) -> Option<Self> {
        Some(match parsed {
            ParsedModel::Plain(model) => {
                let model = model.into_model()?;
                Self { check: check(&model, None), model: Some(Arc::new(model)), objectives: None }
            }
            ParsedModel::TradeOff { decisions, names, system } => {
                let model = decisions.into_model()?;
                let check = check(&model, Some(names.len()));
                let objectives = Some(Arc::new(Objectives { model, names }));
                Self { check, model: Some(Arc::new(system.into_model()?)), objectives }
            }
            ParsedModel::NoTradeOff(model, error) => {
                Self { check: Check { error: Some(error), ..check(&model.into_model()?, None) }, ..Self::default() }
            }
        })
    }
}

/// The summary counts the objectives of a trade-off, and the constraints of any other model.
fn check(model: &Model, objectives: Option<usize>) -> Check {
    let variables = counted(model.variables.len() as u64, "variable", "variables");
    let rest = match objectives {
        Some(objectives) => format!("{objectives} objectives"),
        None => counted(model.constraints.len() as u64, "constraint", "constraints"),
    };
    Check { summary: format!("{variables}, {rest}"), error: None, warnings: model.warnings.clone() }
}
