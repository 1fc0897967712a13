//! The labs: that of [`enclosures`] and that of [`linear`] systems, and the page that keeps one's state in its address.

mod enclosures;
mod linear;
mod parts;

use boxwise_state::labs::{EnclosureLab, LinearLab};
use boxwise_state::stored::Lab;
use enclosures::enclosure_lab;
use leptos::prelude::*;
use leptos::task::spawn_local;
use linear::linear_lab;

use crate::platform::browser;
use crate::widgets::controls::{Button, copyable, dialog, segmented};
use crate::widgets::toolbar::toolbar;
use crate::workbench::feature::Labs;

/// The entry points.
pub static LABS: Labs = Labs {
    page: |path| Lab::read(path).map(page),
    alone: |lab| match lab {
        Lab::Enclosures(lab) => enclosure_lab(RwSignal::new(lab)),
        Lab::Linear(lab) => linear_lab(RwSignal::new(lab)),
    },
};

/// Milliseconds without a change after which the address is rewritten. Browsers limit how often that may be done.
const PAUSE: i32 = 150;

/// The page of both labs, with one of them in front. The other keeps its state until the page is left.
fn page(lab: Lab) -> AnyView {
    let is_linear = RwSignal::new(matches!(lab, Lab::Linear(_)));
    let (enclosures, linear) = match lab {
        Lab::Enclosures(lab) => (RwSignal::new(lab), RwSignal::new(LinearLab::default())),
        Lab::Linear(lab) => (RwSignal::new(EnclosureLab::default()), RwSignal::new(lab)),
    };
    let route =
        move || if is_linear.get() { Lab::Linear(linear.get()) } else { Lab::Enclosures(enclosures.get()) }.route();
    let changes = StoredValue::new(0_u64);
    Effect::new(move |before: Option<()>| {
        let _ = (is_linear.track(), enclosures.track(), linear.track());
        changes.update_value(|changes| *changes += 1);
        let (change, address) = (changes.get_value(), browser::route());
        spawn_local(async move {
            browser::sleep(PAUSE).await;
            if before.is_some() && changes.try_get_value() == Some(change) && browser::route() == address {
                browser::set_route(&untrack(route), false);
            }
        });
    });

    let sharing = RwSignal::new(false);
    let share = move || {
        let link = copyable("Link to this lab", browser::url(&route().address()));
        view! { <section><p>"The link holds the whole state of the lab. Nothing is stored on the server."</p>{link}</section> }
            .into_any()
    };
    let tab = |label, own: bool| Button::new(label, move || is_linear.set(own)).pressed(move || is_linear.get() == own);
    let controls = vec![
        segmented("Lab", vec![tab("Enclosures", false), tab("Linear systems", true)]),
        view! { <div class="file-controls">{Button::new("Share", move || sharing.set(true)).view()}</div> }.into_any(),
        crate::widgets::help::toolbar_button(),
        dialog("Share", sharing, share),
    ];
    let content = move || {
        let is_linear = is_linear.get();
        untrack(|| if is_linear { linear_lab(linear) } else { enclosure_lab(enclosures) })
    };
    let title = move || if is_linear.get() { "Lab of linear systems" } else { "Lab of enclosures" };
    view! { <div class="workbench labs">{toolbar(controls)}<main><h1 class="unseen">{title}</h1>{content}</main></div> }
        .into_any()
}
