//! A search that is steered by hand, replayed from its first move.

use serde::{Deserialize, Serialize};

use super::Question;
use crate::search::hand::{Effect, Hand, Move, Waiting};
use crate::search::trace::Event;
use crate::solver::search_job::{self, SearchJob};
use crate::{ENGINE, InputError, Job, Kind, Outcome, Settings};

/// Asks where some moves lead.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Play {
    /// A system or an optimisation. Its limits on time and nodes do not apply.
    pub job: Job,
    /// In order.
    pub moves: Vec<Move>,
    /// A waiting node about which the solver's advice is wanted.
    pub advise: Option<u64>,
}

/// The search after the moves.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Played {
    /// The moves that were made: all, unless one was refused.
    pub made: usize,
    /// Why the next was not.
    pub refusal: Option<InputError>,
    /// What the last one that was made did.
    pub effect: Effect,
    /// The trace.
    pub events: Vec<Event>,
    /// The rigorous answer so far, without a time.
    pub outcome: Outcome,
    /// The nodes that a move may name, by their numbers.
    pub waiting: Vec<Waiting>,
    /// The one that the solver would take next.
    pub next: Option<u64>,
    /// The nodes that the solver has dealt with.
    pub delegated: u64,
    /// Whether the solver will go no further than a node at a time.
    pub is_spent: bool,
    /// What the solver would do with the node that was asked about.
    pub advice: Option<Effect>,
}

impl Question for Play {
    const NAME: &'static str = "play";
    type Reply = Played;

    fn answer(self) -> Result<Played, InputError> {
        let Self { job, moves, advise } = self;
        if !matches!(job.kind, Kind::Solve | Kind::Optimize) {
            let message = "only a system or an optimisation can be searched by hand".into();
            return Err(InputError { message, remedy: None, place: None });
        }
        let job = Job { settings: Settings { threads: None, ..job.settings }, ..job };
        job.settings.validate(job.kind)?;
        let SearchJob { search, warnings } = *search_job::start(&job, true, None)?;
        let mut hand = Hand::new(search);
        let (mut made, mut refusal, mut effect, mut delegated) = (0, None, Effect::default(), 0);
        for step in &moves {
            match hand.play(step) {
                Ok(done) => (made, effect) = (made + 1, done),
                Err(error) => {
                    refusal = Some(error.into());
                    break;
                }
            }
            if matches!(step, Move::Delegate { .. } | Move::Branch { .. } | Move::Run { .. }) {
                delegated += effect.nodes;
            }
        }
        let search = hand.search();
        let outcome = Outcome {
            answer: search_job::answer(search),
            nodes: search.nodes(),
            seconds: 0.0,
            engine: ENGINE.into(),
            warnings: warnings.into_iter().chain(search.warnings()).collect(),
            operators: hand.usage(),
        };
        let (events, waiting, next, is_spent) = (hand.events(), hand.waiting(), hand.due(), hand.is_spent());
        let advice = advise.and_then(|node| hand.play(&Move::Delegate { node }).ok());
        Ok(Played { made, refusal, effect, events, outcome, waiting, next, delegated, is_spent, advice })
    }
}
