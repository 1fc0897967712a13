//! Huge trees and pavings: the work of a frame follows its pixels, and nothing is lost by that.

use std::collections::BTreeSet;

use boxwise_core::search::trace::{Event, Fate, Node};
use boxwise_core::search::{Solution, Verdict};
use boxwise_core::{Answer, Interval, Run, Update};
use boxwise_state::figure::{Align, Figure, Rect, Shape};
use boxwise_state::search::{BoxesView, Curves, Layout, Paving, Plane, Tree, TreeChart};
use boxwise_state::viewport::Window;
use boxwise_state::{Inbox, Selection, read_update};

use crate::{CAMEL, CIRCLES, Solved, job};

const SIZE: [f64; 2] = [400.0, 400.0];
const DISC: &str = "variables x in [-2, 2]; y in [-2, 2]; constraints x^2 + y^2 <= 2; end";

fn shapes<T>(figure: &Figure<T>) -> usize {
    figure.layers.iter().map(|layer| layer.shapes.len()).sum()
}

fn deal(tree: &mut Tree, id: usize, splits: bool) {
    let next = tree.nodes.len() as u64;
    let split = Fate::Split { variable: 0, at: 0.0, children: [next, next + 1] };
    let fate = if splits { split } else { Fate::Kept(Verdict::Inner) };
    tree.fold(Event::Node(Node { id: id as u64, fate, detail: None }));
}

/// A tree of about 100,000 nodes, grown breadth first, in which a node is split if `splits` says so of its id.
fn grown(splits: impl Fn(usize) -> bool) -> Solved {
    let mut solved = Solved::new(&job(CIRCLES, &["hc4"]));
    let tree = &mut solved.recording.search;
    tree.fold(Event::Started(tree.start.clone().unwrap()));
    while tree.order.len() < tree.nodes.len() {
        let id = tree.order.len();
        deal(tree, id, tree.nodes.len() < 100_000 && (id == 0 || splits(id)));
    }
    solved
}

/// A balanced tree, one that leans to the right, and one whose only long path zigzags.
fn shapes_of_tree() -> [Solved; 3] {
    [grown(|_| true), grown(|id| id % 2 == 0), grown(|id| matches!(id % 4, 0 | 1))]
}

#[test]
fn zooming_reaches_single_nodes_with_little_work_on_the_way() {
    for solved in shapes_of_tree() {
        let (scene, layout) = (solved.scene(None, None), Layout::of(&solved.recording.search));
        let (about, mut window) = ([150.0, 200.0], None);
        for _ in 0..24 {
            let chart = TreeChart::new(&scene, &layout, SIZE, window);
            let figure = chart.figure();
            assert!(chart.visits() < 7000 && shapes(&figure) < 3000, "{} {}", chart.visits(), shapes(&figure));
            assert!(!figure.targets.is_empty(), "the view has gone into empty space");
            window = chart.zoomed(about, 2.0);
        }
        let chart = TreeChart::new(&scene, &layout, SIZE, window);
        let is_leaf = |(rect, target): &(Rect, Selection)| matches!(target, &Selection::Node(id) if scene.tree.nodes[id as usize].children.is_none() && rect.width() > 20.0);
        assert!(chart.figure().targets.iter().any(is_leaf));
        let out = |window: &Window| TreeChart::new(&scene, &layout, SIZE, Some(*window)).zoomed(about, 0.5);
        assert!(std::iter::successors(window, out).take(30).count() < 30, "zooming out ends at the whole tree");
    }
}

#[test]
fn any_node_can_be_revealed_and_picked() {
    for solved in shapes_of_tree() {
        let (scene, layout) = (solved.scene(None, None), Layout::of(&solved.recording.search));
        for place in [777, 50_001, 99_998] {
            let window = TreeChart::new(&scene, &layout, SIZE, None).revealing(place);
            let chart = TreeChart::new(&scene, &layout, SIZE, window);
            assert_eq!(chart.figure().pick(chart.point(place)), Some(&Selection::Node(place as u64)));
        }
    }
}

#[test]
fn a_layout_that_follows_a_run_works_only_on_what_is_new() {
    for (input, most) in [(DISC, 160), (CAMEL, 1000)] {
        let mut job = job(input, &["eval"]);
        job.settings.max_nodes = Some(4000);
        let (mut run, mut tree, mut layout) = (Run::traced(&job).unwrap(), Tree::default(), Layout::default());
        // It may have shown another search before.
        layout.follow(&Solved::new(&crate::job(CIRCLES, &[])).recording.search);
        while !run.is_finished() {
            let mut events = Vec::new();
            run.step(50, &mut events);
            events.into_iter().for_each(|event| {
                if let boxwise_core::Event::Search(event) = event {
                    tree.fold(event)
                }
            });
            assert!(layout.follow(&tree) < most + 80);
        }
        assert!(tree.nodes.len() >= 4000 && layout == Layout::of(&tree));
    }
}

#[test]
fn totals_and_fates_agree_with_a_count_at_any_moment() {
    let mut job = job(DISC, &["hc4"]);
    job.settings.max_nodes = Some(3000);
    let tree = Solved::new(&job).recording.search;
    assert!(tree.history.len() < 1200);
    for done in (0..=3000).step_by(37).chain([512, 2999, 3000]) {
        let fates = || tree.order[..done].iter().map(|&place| tree.nodes[place].fate.as_ref().unwrap());
        let splits = fates().filter(|fate| matches!(fate, Fate::Split { .. })).count();
        let kept = fates().filter(|fate| matches!(fate, Fate::Kept(_))).count();
        let totals = tree.totals(done).unwrap();
        assert_eq!([totals.nodes, totals.open, totals.found], [done, 1 + 2 * splits - done, kept].map(|n| n as u64));
        assert_eq!(tree.fates(done).iter().map(|(_, nodes)| nodes).sum::<u64>(), done as u64);
        for (kind, nodes) in tree.fates(done).into_iter().skip(1) {
            assert_eq!(fates().filter(|&fate| fate == kind).count() as u64, nodes);
        }
    }
}

#[test]
fn nodes_after_a_gap_in_the_trace_are_left_out() {
    // So goes a run that is resumed from a checkpoint of a release which traced fewer nodes.
    let mut tree = Solved::new(&job(CIRCLES, &["hc4"])).recording.search;
    tree.fold(Event::Started(tree.start.clone().unwrap()));
    deal(&mut tree, 0, true);
    tree.fold(Event::Progress(boxwise_core::Progress { nodes: 9, ..tree.totals(1).unwrap() }));
    deal(&mut tree, 1, false);
    assert_eq!((tree.order.len(), tree.length()), (1, 9));
}

/// An answer of 102,400 boxes, of which `side` gives the interval of the n-th along each axis.
fn paved(side: impl Fn(usize, usize) -> Interval) -> Solved {
    let mut solved = Solved::new(&job("variables x in [0, 1]; y in [0, 1]; constraints x + y <= 9; end", &[]));
    let Some(Answer::Solve(answer)) = solved.recording.outcome.as_mut().map(|outcome| &mut outcome.answer) else {
        panic!()
    };
    let found = |n| Solution { verdict: Verdict::Inner, bounds: vec![side(n, 0), side(n, 1)], node: 0 };
    answer.boxes = (0..320 * 320).map(found).collect();
    solved
}

#[test]
fn a_huge_paving_is_drawn_whole_with_few_shapes_and_its_boxes_can_be_picked() {
    // Squares of a grid that covers the left half of the domain.
    let solved = paved(|n, axis| {
        let (cell, cells) = if axis == 0 { (n % 320, 640.0) } else { (n / 320, 320.0) };
        Interval::new(cell as f64 / cells, (cell + 1) as f64 / cells)
    });
    let scene = solved.scene(None, None);
    let paving = Paving::of(&scene, [0, 1]);
    let plane =
        |window| Plane::new(&scene, &BoxesView { window, ..BoxesView::default() }, SIZE, false).indexed(&paving);

    let (whole, figure) = (plane(None).frame, plane(None).figure(&Curves::default()));
    assert!(shapes(&figure) < 20);
    let mut all = figure.layers.iter().flat_map(|layer| &layer.shapes);
    let Some(Shape::Shade(shade)) = all.find(|shape| matches!(shape, Shape::Shade(_))) else { panic!("no bitmap") };
    let covered: f64 = shade.runs(1..=255).iter().map(|run| run.width()).sum();
    assert!((covered / (whole.area.width() * whole.area.height()) - 0.5).abs() < 0.1, "{covered}");
    assert!(shade.runs(1..=255).iter().all(|run| run.right <= whole.x(0.5) + 1.0));
    assert!(figure.svg(SIZE, |_| "#000000".into()).contains("fill-opacity"));

    let close = plane(Some(Window { x: [0.25, 0.27], y: [0.54, 0.5] }));
    let (patches, visits) = paving.patches(&scene, close.frame);
    let in_view = |&(_, found): &(usize, &Solution)| close.frame.rect(found.bounds[0], found.bounds[1]).is_some();
    let expected: BTreeSet<_> = scene.found().filter(in_view).map(|(index, _)| index as u32).collect();
    assert_eq!(patches.iter().map(|patch| patch.index).collect::<BTreeSet<_>>(), expected);
    assert!(visits < 4 * expected.len(), "{visits} for {}", expected.len());
    let at = [close.frame.x(165.5 / 640.0), close.frame.y(165.5 / 320.0)];
    assert_eq!(close.figure(&Curves::default()).pick(at), Some(&Selection::Box(165 * 320 + 165)));
}

#[test]
fn boxes_that_look_the_same_are_visited_as_one() {
    let along_a_line = paved(|n, _| Interval::new(n as f64 / 102_400.0, (n + 1) as f64 / 102_400.0));
    let on_one_another = paved(|n, axis| Interval::new((n >> (2 * axis)) as f64 % 4.0 / 8.0, 1.0 - n as f64 * 1e-9));
    for solved in [along_a_line, on_one_another] {
        let scene = solved.scene(None, None);
        let frame = Plane::new(&scene, &BoxesView::default(), SIZE, false).frame;
        let (patches, visits) = Paving::of(&scene, [0, 1]).patches(&scene, frame);
        assert!(patches.len() >= 16 && visits < 1500, "{visits}");
    }
}

#[test]
fn the_index_shows_the_boxes_that_had_been_found() {
    let mut job = job(DISC, &["hc4"]);
    job.settings.eps_min = Some(0.1);
    let solved = Solved::new(&job);
    for cursor in [Some(0.0), Some(150.0), None] {
        let scene = solved.scene(cursor, None);
        let frame = Plane::new(&scene, &BoxesView::default(), [4000.0; 2], false).frame;
        let shown = Paving::of(&scene, [0, 1]).patches(&scene, frame).0;
        let shown: BTreeSet<_> = shown.iter().map(|patch| patch.index as usize).collect();
        assert_eq!(shown, scene.found().map(|(index, _)| index).collect());
    }
}

#[test]
fn an_update_reads_back_as_it_was_written() {
    let mut system = Solved::new(&job(CIRCLES, &[])).recording.outcome.unwrap();
    let Answer::Solve(answer) = &mut system.answer else { panic!() };
    answer.variables[0] = r#"","boxes":["#.to_owned();
    let optimum = Solved::new(&job(CAMEL, &[])).recording.outcome.unwrap();
    for update in [Update::Finished(system.clone()), Update::Paused(system), Update::Finished(optimum)] {
        let text = serde_json::to_string(&update).unwrap();
        assert_eq!(read_update(&text).unwrap(), update);
        assert!((0..text.len()).step_by(7).all(|end| read_update(&text[..end]).is_err()));
    }
}

#[test]
fn boxes_sent_ahead_join_their_answer_and_none_may_be_missing() {
    let whole = Solved::new(&job(CIRCLES, &[])).recording.outcome.unwrap();
    let mut bare = whole.clone();
    let Answer::Solve(answer) = &mut bare.answer else { panic!() };
    let parcels: Vec<_> = answer.boxes.drain(..).map(|found| serde_json::to_string(&[found]).unwrap()).collect();
    let (last, mut inbox) = (serde_json::to_string(&Update::Finished(bare)).unwrap(), Inbox::default());

    assert!(inbox.read(&parcels[0]).is_none() && inbox.read(&parcels[1][..9]).is_none());
    assert!(inbox.read(&last).unwrap().is_err());
    assert!(parcels.iter().all(|parcel| inbox.read(parcel).is_none()));
    assert_eq!(inbox.read(&last).unwrap().unwrap(), Update::Finished(whole));
}

#[test]
fn long_names_are_shortened_to_stay_apart_and_in_view() {
    let name = "hours_worked_in_the_first_workshop";
    let input = format!("variables {name} in [-3, 3]; y in [-3, 3]; constraints {name}^2 + y^2 = 4; {name} = y; end");
    let solved = Solved::new(&job(&input, &["eval", "newton"]));
    let scene = solved.scene(None, None);
    let figure = TreeChart::new(&scene, &Layout::of(scene.tree), SIZE, None).figure();
    let mut taken: Vec<(Rect, &str)> = Vec::new();
    for shape in figure.layers.iter().flat_map(|layer| &layer.shapes) {
        let Shape::Text([x, y], align, text) = shape else { continue };
        let length = 6.0 * text.chars().count() as f64;
        let left = if *align == Align::Right { x - length } else { *x };
        let room = Rect::new(left, y - 4.0, left + length, y + 4.0);
        assert!(left >= 0.0 && room.right <= SIZE[0] && taken.iter().all(|(other, _)| other.within(room).is_none()));
        taken.push((room, text));
    }
    assert!(taken.iter().any(|(_, text)| text.starts_with("hours") && text.ends_with('…')));
}
