//! What happened inside a node of a search.

use serde::{Deserialize, Serialize};

use super::Question;
use crate::search::inside::{Inside, Request};
use crate::solver::pareto_job;
use crate::solver::search_job;
use crate::{InputError, Job, Kind};

/// Asks for one part of the work on one node of a job's search.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LookInside(pub Job, pub Request);

impl Question for LookInside {
    const NAME: &'static str = "inside";
    type Reply = Inside;

    fn answer(self) -> Result<Inside, InputError> {
        let Self(mut job, request) = self;
        job.settings.validate(job.kind)?;
        job.settings.threads = None;
        let look = |request: &Request| -> Result<_, InputError> {
            Ok(match job.kind {
                Kind::Solve | Kind::Optimize => search_job::start(&job, false, None)?.search.look_inside(request),
                Kind::Pareto => pareto_job::start(&job, false, None)?.search.look_inside(request),
                Kind::Bay => None,
            })
        };
        let mut seen = look(&request)?;
        if seen.is_none() && request.turn.is_some() {
            seen = look(&Request { turn: None, ..request })?;
        }
        seen.ok_or_else(|| InputError {
            message: "this node does not belong to the job's search".into(),
            remedy: Some("Run the job again, and select a node.".into()),
            place: None,
        })
    }
}
