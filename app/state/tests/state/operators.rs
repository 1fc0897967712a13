//! The pictures of what single operators did: TEC's subtree, and a schedule's choices in the tree.

use boxwise_state::Selection;
use boxwise_state::figure::{Brush, Figure, Ink, Shape};
use boxwise_state::search::{
    BoxesView, ContractorMarks, Curves, Effect, Layout, Plane, TecSubtree, TreeChart, boxes_legend,
};

use crate::{CAMEL, CIRCLES, Solved, WAVE, job};

fn shapes<T>(figure: &Figure<T>, ink: Ink, brush: Brush) -> Vec<&Shape> {
    let layers = figure.layers.iter().filter(|layer| (layer.ink, layer.brush) == (ink, brush));
    layers.flat_map(|layer| &layer.shapes).collect()
}

#[test]
fn a_subtree_has_its_leaves_inside_their_hull_and_on_one_side_of_each_cut() {
    let disc = "variables x in [-2, 2]; y in [-2, 2]; constraints x^2 + y^2 <= 1; x*y >= 0.2; end";
    let mut job = job(disc, &["hc4", "graham-tec", "xtaylor"]);
    job.settings.max_nodes = Some(1);
    let solved = Solved::new(&job);
    assert!(TecSubtree::all(&solved.scene(None, None)).is_empty());
    let scene = solved.scene(None, Some(Selection::Node(0)));
    let subtree = TecSubtree::all(&scene)[0];
    assert_eq!((subtree.title().as_str(), subtree.pairs()), ("Graham-TEC’s subtree", vec![[0, 1]]));
    let figure = subtree.figure([0, 1], [250.0, 240.0]);
    let [Shape::Rect(hull)] = shapes(&figure, Ink::TEXT, Brush::Dashes(1.25))[..] else { panic!("no hull") };
    let (leaves, cuts) =
        (shapes(&figure, Ink::ACCENT, Brush::Stroke(1.0)), shapes(&figure, Ink::UNDECIDED, Brush::Stroke(1.5)));
    assert!(subtree.note().ends_with(&format!("the hull of {} leaves.", leaves.len())));
    assert!(!cuts.is_empty() && cuts.len() == subtree.cuts().len());
    let rects = leaves.iter().filter_map(|leaf| if let Shape::Rect(rect) = leaf { Some(*rect) } else { None });
    assert!(rects.clone().all(|leaf| leaf.within(*hull) == Some(leaf)));
    for cut in cuts {
        let Shape::Segment([x0, y0], [x1, y1]) = cut else { panic!("a cut is a line") };
        let side = |[x, y]: [f64; 2]| (x1 - x0) * (y - y0) > (y1 - y0) * (x - x0);
        assert!(rects.clone().all(|leaf| side(leaf.centre()) == side(hull.centre())));
    }

    let plane = Plane::new(&scene, &BoxesView::default(), [400.0; 2], true).figure(&Curves::default());
    assert_eq!(shapes(&plane, Ink::ACCENT, Brush::Stroke(1.0)).len(), leaves.len());
    assert_eq!(shapes(&plane, Ink::UNDECIDED, Brush::Stroke(1.5)).len(), subtree.cuts().len());
    assert!(boxes_legend(&scene, true).iter().any(|key| key.label == "learned cut"));
}

#[test]
fn every_subtree_can_be_drawn() {
    for input in [CIRCLES, CAMEL, "variables x in [-9, 9]; constraints x*sin(x) - x/2 = 1; end"] {
        let mut job = job(input, &["hc4", "lgt:p=2"]);
        job.settings.max_nodes = Some(12);
        let solved = Solved::new(&job);
        let mut drawn = 0;
        for node in &solved.recording.search.nodes {
            for subtree in TecSubtree::all(&solved.scene(None, Some(Selection::Node(node.id)))) {
                let svg =
                    subtree.figure(subtree.pairs()[0], [250.0, 240.0]).svg([250.0, 240.0], |ink| ink.0.to_owned());
                assert!(!svg.contains("NaN") && !svg.contains("inf"), "{svg}");
                drawn += 1;
            }
        }
        assert!(drawn > 0);
    }
}

#[test]
fn the_tree_shows_each_call_and_each_skip_that_the_solver_counted() {
    let mut job = job(WAVE, &["hc4", "xtaylor", "newton"]);
    job.settings.schedule = Some("adaptive:cluster=0".into());
    let solved = Solved::new(&job);
    let scene = solved.scene(None, None);
    let (contractor_marks, usage) = (ContractorMarks::new(&scene, 1), &scene.outcome.unwrap().operators[1]);
    let nodes = |turn| (0..scene.tree.nodes.len()).filter(|&place| contractor_marks.at(place) == turn).count() as u64;
    assert!(usage.skipped > 0 && usage.calls > 0);
    assert_eq!(
        [Effect::Useful, Effect::Useless, Effect::Skipped].map(nodes),
        [usage.paid, usage.calls - usage.paid, usage.skipped]
    );
    assert_eq!(
        Some(contractor_marks.under(0)),
        (0..scene.tree.nodes.len()).map(|place| contractor_marks.at(place)).max()
    );
    assert_eq!(ContractorMarks::new(&solved.scene(Some(0.0), None), 1).under(0), Effect::Unknown);

    let figure = TreeChart::new(&scene, &Layout::of(scene.tree), [4000.0, 900.0], None).marked_by(Some(1)).figure();
    assert_eq!(shapes(&figure, Effect::Skipped.look().ink, Brush::Stroke(1.25)).len() as u64, usage.skipped);
}
