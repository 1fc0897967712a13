//! The labs' cards on the home page. Their thumbnails are real: the solver answers each card's preset.

use boxwise_state::figure::{Figure, Point};
use boxwise_state::labs::{Preset, Study, Trial};
use boxwise_state::stored::Lab;
use boxwise_state::viewport::Frame;
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::parts::PRESETS;
use crate::platform::api;
use crate::platform::queries::ask;
use crate::widgets::canvas::canvas;

/// Draws a thumbnail at some size.
type Thumbnail = Box<dyn Fn(Point) -> Figure<usize> + Send + Sync>;

async fn thumbnail(lab: Lab) -> Option<Thumbnail> {
    Some(match lab {
        Lab::Enclosures(lab) => {
            let found = ask(&lab.question()).await.ok()?;
            Box::new(move |size| {
                let study = Study { lab: &lab, found: &found };
                study.graph(&Study::frame(lab.window(), study.heights(), size, false), false)
            })
        }
        Lab::Linear(lab) => {
            let found = ask(&lab.question()).await.ok()?;
            Box::new(move |size| {
                let trial = Trial { lab: &lab, found: &found };
                trial.plane(&Frame::new(trial.window(), size, false), false)
            })
        }
    })
}

fn cards(presets: Vec<Preset>) -> Vec<AnyView> {
    let (mut cards, mut waiting) = (Vec::new(), Vec::new());
    for (lab, [title, about]) in presets.into_iter().filter_map(|preset| Some((preset.lab, preset.card?))) {
        let (address, drawn) = (lab.route().address(), RwSignal::new(None::<Thumbnail>));
        let picture = canvas(move |surface| drawn.read().iter().for_each(|draw| surface.paint(&draw(surface.size))));
        let card = view! { <a class="card" href=address><div class="thumbnail">{picture}</div><h3>{title}</h3><p>{about}</p></a> };
        cards.push(card.into_any());
        waiting.push((lab, drawn));
    }
    // One after another, so that one worker does for all.
    spawn_local(async move {
        for (lab, drawn) in waiting {
            drawn.try_set(thumbnail(lab).await);
        }
    });
    cards
}

/// The home page's section.
pub fn shelf() -> AnyView {
    let presets = api::fetched::<Vec<Preset>>(PRESETS);
    let shelf = move || {
        let cards = cards(presets.get()?.ok()?);
        Some(view! {
            <section class="lab-shelf">
                <header><h2>"Labs"</h2><p>"Change one small problem, and see every method answer at once."</p></header>
                <div class="cards">{cards}</div>
            </section>
        })
    };
    shelf.into_any()
}
