//! The solvers and the answers to questions, which a worker fetches when a message first needs them.
//!
//! What a first example needs stays in the main module: the interval search, and the reading of its input.

use std::error::Error;
use std::fmt;

use boxwise_core::kind::Start;
use boxwise_core::question::{self, Enclose, LookInside, Play, Precondition, Question, ReadModel, Recognise, Survey};
use boxwise_core::table;
use boxwise_lazy::lazy;

/// Answers one sort of question, given as JSON.
pub type Reply = fn(&str) -> String;

/// The code could not be fetched.
#[derive(Debug)]
pub struct NotFetched;

impl fmt::Display for NotFetched {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("a part of it could not be fetched")
    }
}

impl Error for NotFetched {}

/// How the kind of a name is started; none if there is no such kind.
pub async fn starter(kind: &str) -> Result<Option<Start>, NotFetched> {
    match kind {
        "solve" => Some(const { table::starter("solve") }),
        "optimize" => Some(const { table::starter("optimize") }),
        "pareto" => lazy!(front_solver, Option<Start>, const { table::starter("pareto") }).await,
        "bay" => lazy!(bay_solver, Option<Start>, const { table::starter("bay") }).await,
        _ => Some(None),
    }
    .ok_or(NotFetched)
}

/// How the question of a name is answered; none if there is no such question.
pub async fn reply(name: &str) -> Result<Option<Reply>, NotFetched> {
    let fetched = match name {
        ReadModel::NAME => Some(question::reply::<ReadModel> as Reply),
        Recognise::NAME => Some(question::reply::<Recognise> as Reply),
        LookInside::NAME => lazy!(inside_questions, Reply, question::reply::<LookInside>).await,
        Play::NAME => lazy!(hand_questions, Reply, question::reply::<Play>).await,
        Enclose::NAME => lazy!(lab_questions, Reply, question::reply::<Enclose>).await,
        Precondition::NAME => lazy!(lab_questions, Reply, question::reply::<Precondition>).await,
        Survey::NAME => lazy!(lab_questions, Reply, question::reply::<Survey>).await,
        _ => return Ok(None),
    };
    fetched.map(Some).ok_or(NotFetched)
}

#[cfg(test)]
mod tests {
    use std::pin::pin;
    use std::task::{Context, Poll, Waker};

    use super::*;

    #[test]
    fn every_kind_of_the_table_can_be_started_and_no_other() {
        let is_known = |kind| match pin!(starter(kind)).poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(start) => start.unwrap().is_some(),
            Poll::Pending => panic!("a native build has nothing to fetch"),
        };
        for kind in table::KINDS {
            assert!(is_known(kind.name), "`starter` needs a line for {}", kind.name);
        }
        assert!(!is_known("none"));
    }
}
