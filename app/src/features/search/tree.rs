//! The search tree's panel.

use boxwise_state::figure::Point;
use boxwise_state::numbers::count;
use boxwise_state::search::report::caption;
use boxwise_state::search::{ContractorMarks, Layout, Look, Scene, TreeChart, Walk, contractor_title, tree_legend};
use boxwise_state::{Phase, Selection};
use leptos::prelude::*;

use super::{search_state, with_run, with_scene};
use crate::widgets::controls::{Button, menu};
use crate::widgets::icon::Icon;
use crate::widgets::panel::{figure_panel, legend, placeholder};
use crate::widgets::plot::{Gesture, Plot};
use crate::workbench::Workbench;

const LABEL: &str = "Search tree. The arrow keys walk from node to node, and the inspector describes each.";

/// The panel.
pub fn tree(workbench: Workbench) -> AnyView {
    titled_tree(workbench, "Search tree")
}

/// The panel, where there are two to tell apart.
pub fn titled_tree(workbench: Workbench, title: &'static str) -> AnyView {
    let growth = Memo::new(move |_| {
        let tree = &workbench.recording().read().search;
        (tree.nodes.len(), tree.order.len())
    });
    let layout = Memo::new_owning(move |layout: Option<Layout>| {
        let mut layout = layout.unwrap_or_default();
        layout.follow(&workbench.recording().read().search);
        (layout, true)
    });
    let (marked_by, marks) = marks(workbench);
    let plot = Plot::new();
    let picture = plot.view(
        LABEL,
        move |size| {
            with_scene(workbench, |scene| {
                TreeChart::new(scene, &layout.read(), size, search_state(workbench).tree.get())
                    .marked_by(marked_by.get())
                    .figure()
            })
        },
        move |&target| {
            let below = if let Selection::Node(id) = target { layout.read().size(id as usize) - 1 } else { 0 };
            let below = if below > 2 { format!(" · {} nodes below", count(below)) } else { String::new() };
            with_scene(workbench, |scene| caption(scene, target)) + &below
        },
        move |gesture, size| act(workbench, layout, gesture, size),
    );
    let traced = move || {
        let (traced, all) =
            workbench.recording().with(|recording| (recording.search.order.len(), recording.search.length()));
        (traced < all).then(|| format!("first {} nodes", count(traced as u64)))
    };
    let fit = Button::tool(Icon::FIT, "Show the whole tree", move || search_state(workbench).tree.set(None));
    let tools = vec![
        view! { <span class="aside">{traced}</span> }.into_any(),
        marks,
        fit.enabled(move || search_state(workbench).tree.get().is_some()).view(),
        plot.save_button(workbench.file("-tree")),
    ];
    let empty = placeholder(move || match (growth.get(), workbench.phase()) {
        ((0, ..), _) => Some("The tree grows here as the search runs."),
        ((1, 1), Phase::Finished) => Some("Settled at the root, without a split. A plainer strategy grows a tree."),
        _ => None,
    });
    let keys = move || match marked_by.get() {
        Some(_) => ContractorMarks::legend(),
        None => with_run(workbench, |scene| {
            let parked = Some(Look::of_unexplored(scene)).filter(|&look| look == Look::PARKED);
            tree_legend(scene.tree).into_iter().chain(parked.map(Look::key)).collect()
        }),
    };
    figure_panel("tree", title, tools, vec![picture, empty, legend(keys)])
}

/// The contractor by whose calls the nodes are marked, if any, and the menu that picks it.
fn marks(workbench: Workbench) -> (Memo<Option<usize>>, AnyView) {
    let titles = Memo::new(move |_| {
        let tree = &workbench.recording().read().search;
        let count = tree.start.as_ref().map_or(0, |start| start.contractors.len());
        (0..count).map(|index| contractor_title(tree, index).to_owned()).collect::<Vec<_>>()
    });
    let wanted = RwSignal::new(None::<String>);
    let marked_by = Memo::new(move |_| titles.read().iter().position(|title| wanted.read().as_ref() == Some(title)));
    let choice = move || {
        let choices = std::iter::once("Fates".to_owned()).chain(titles.get()).collect();
        let choose = move |index: usize| wanted.set(index.checked_sub(1).and_then(|i| titles.read().get(i).cloned()));
        let label = "Mark the nodes by their fates, or by what one contractor did in them";
        (titles.read().len() > 1)
            .then(|| menu(label, choices, move || marked_by.get().map_or(0, |index| index + 1), choose))
    };
    (marked_by, choice.into_any())
}

fn act(workbench: Workbench, layout: Memo<Layout>, gesture: Gesture<Selection>, size: Point) {
    let (mut window, mut selection) = (search_state(workbench).tree.get(), workbench.selection().get());
    with_scene(workbench, |scene| {
        let layout = layout.read();
        let chart = TreeChart::new(scene, &layout, size, window);
        match gesture {
            Gesture::Click(point, target) => match chart.jumped(point) {
                Some(jumped) => window = Some(jumped),
                None => {
                    selection = target;
                    let place = Scene { selection, ..*scene }.selected_node();
                    window = place.and_then(|place| chart.unfolding(place)).or(window);
                }
            },
            Gesture::Drag(by) => window = Some(chart.panned(by)),
            Gesture::Zoom(about, factor) => window = chart.zoomed(about, factor),
            Gesture::Reset => window = None,
            Gesture::Arrow(direction) => {
                let walk = match direction {
                    [-1, _] => Walk::Left,
                    [1, _] => Walk::Right,
                    [_, -1] => Walk::Up,
                    _ => Walk::Down,
                };
                let next =
                    scene.focus().map_or(scene.tree.place(0), |from| scene.tree.walk(from, walk, scene.moment.done));
                if let Some(place) = next {
                    selection = Some(Selection::Node(scene.tree.nodes[place].id));
                    window = chart.revealing(place).or(window);
                }
            }
        }
    });
    search_state(workbench).tree.set(window);
    if selection != workbench.selection().get() {
        workbench.selection().set(selection);
    }
}
