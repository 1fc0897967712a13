//! How a change of view reaches the solver.

use boxwise_core::search::pareto::{Point, Steering};
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::state::front_state;
use super::with_scene;
use crate::platform::browser::sleep;
use crate::workbench::Workbench;

/// Milliseconds for which a view must rest before the solver follows it.
const REST: i32 = 200;
/// A run that cannot be steered is repeated in the browser unasked, if it took no more than this many seconds.
const QUICK: f64 = 2.0;

/// Shows a solution in the inspector, and so in every view.
pub fn pick(workbench: Workbench, solution: Option<Point>) {
    if solution.is_some() {
        workbench.selection().set(None);
        front_state(workbench).view.update(|view| view.picked = solution);
    }
}

/// The steering that the view asks for, if the run has not been given it yet.
pub fn unsent_steering(workbench: Workbench) -> Option<Steering> {
    let own = with_scene(workbench, |scene| scene.latest.steering.last().cloned().unwrap_or_default())?;
    let wanted = front_state(workbench).view.read().steering(front_state(workbench).objectives());
    (!wanted.agrees(&front_state(workbench).sent.get().unwrap_or(own))).then_some(wanted)
}

/// Tells the run what the view asks for, or starts one in the browser that will do it.
pub fn steer(workbench: Workbench) {
    if let Some(wanted) = untrack(|| unsent_steering(workbench)) {
        front_state(workbench).sent.set(Some(wanted.clone()));
        workbench.steer(wanted);
    }
}

/// Whether a change of view reaches the solver by itself.
pub fn is_automatic(workbench: Workbench) -> bool {
    let is_quick = workbench.with_outcome(|outcome| outcome.is_some_and(|outcome| outcome.seconds <= QUICK));
    workbench.can_steer() || (is_quick && !workbench.is_stopping())
}

/// Steers the run whenever the view has come to rest, for as long as the front is shown.
pub fn follow_view(workbench: Workbench) {
    let wanted = Memo::new(move |_| front_state(workbench).view.read().steering(front_state(workbench).objectives()));
    let has_front = Memo::new(move |_| with_scene(workbench, |_| ()).is_some());
    let changes = StoredValue::new(0u64);
    Effect::new(move |_| {
        wanted.track();
        changes.update_value(|count| *count += 1);
        let change = has_front.get().then(|| changes.get_value());
        spawn_local(async move {
            sleep(REST).await;
            if change.is_some() && changes.try_get_value() == change && untrack(|| is_automatic(workbench)) {
                steer(workbench);
            }
        });
    });
}
