//! What the gallery lists, as the indexes in `assets` have it.

use serde::de::DeserializeOwned;

use super::Host;
use super::picture::{self, Subject};
use crate::examples::Group;
use crate::labs::Preset;
use crate::lesson::Lesson;
use crate::route::Route;

/// A heading, a line about it, and its cards or the reason why there are none.
pub struct Shelf {
    /// Its class in `style/home.css`.
    pub class: &'static str,
    pub title: String,
    pub about: String,
    pub cards: Result<Vec<Card>, String>,
}

pub struct Card {
    pub route: Route,
    pub title: String,
    pub about: String,
    /// What its picture shows; none if that cannot be read.
    pub subject: Option<Subject>,
}

impl Shelf {
    fn new(class: &'static str, title: &str, about: &str, cards: Result<Vec<Card>, String>) -> Self {
        Self { class, title: title.into(), about: about.into(), cards }
    }
}

/// The lessons, each group of examples, and the labs. A shelf without cards is left out.
pub async fn read(host: &impl Host) -> Vec<Shelf> {
    let invitation = "New here? Start with the first: predict each step, then watch the solver take it.";
    let mut shelves = vec![Shelf::new("lessons", "Lessons", invitation, lessons(host).await)];
    match index::<Group>(host, "examples/index.json").await {
        Ok(groups) => {
            for group in groups {
                shelves.push(Shelf::new("examples", &group.title, &group.about, Ok(examples(host, &group).await)));
            }
        }
        Err(cause) => shelves.push(Shelf::new("examples", "Examples", "", Err(cause))),
    }
    let invitation = "Change one small problem, and see every method answer at once.";
    shelves.push(Shelf::new("lab-shelf", "Labs", invitation, labs(host).await));
    shelves.retain(|shelf| !shelf.cards.as_ref().is_ok_and(Vec::is_empty));
    shelves
}

async fn index<T: DeserializeOwned>(host: &impl Host, path: &str) -> Result<Vec<T>, String> {
    serde_json::from_str(&host.asset(path).await?).map_err(|error| format!("assets/{path} is damaged: {error}."))
}

/// A lesson that cannot be read says why, in place of what it is about.
async fn lessons(host: &impl Host) -> Result<Vec<Card>, String> {
    let mut cards = Vec::new();
    for id in Lesson::index(&host.asset("lessons/index.json").await?)? {
        let route = Route::Lesson(id.clone(), 1);
        cards.push(match host.asset(&format!("lessons/{id}.txt")).await.and_then(|text| Lesson::read(&text)) {
            Ok(lesson) => {
                let cover = lesson.cover();
                let job = Box::new(lesson.jobs[cover.job].clone());
                let subject = Subject::Run { job, equal_scales: cover.view.boxes.equal_scales, size: picture::SMALL };
                Card { route, title: lesson.title, about: lesson.about, subject: Some(subject) }
            }
            Err(cause) => Card { route, title: id, about: cause, subject: None },
        });
    }
    Ok(cards)
}

async fn examples(host: &impl Host, group: &Group) -> Vec<Card> {
    let mut cards = Vec::new();
    for example in &group.examples {
        let subject = host.asset(&format!("examples/{}", example.file)).await.ok().map(|input| Subject::Run {
            job: Box::new(example.job(group.kind, input)),
            equal_scales: example.equal_scales,
            size: picture::WIDE,
        });
        let route = Route::Example(example.id().to_owned());
        cards.push(Card { route, title: example.title.clone(), about: example.about.clone(), subject });
    }
    cards
}

async fn labs(host: &impl Host) -> Result<Vec<Card>, String> {
    let card = |Preset { card, lab, .. }| {
        let [title, about] = card?;
        Some(Card { route: lab.route(), title, about, subject: Some(Subject::Lab(lab)) })
    };
    Ok(index(host, "labs/presets.json").await?.into_iter().filter_map(card).collect())
}
