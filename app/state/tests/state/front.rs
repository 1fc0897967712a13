//! A front's views: picking, filtering, steering, and what is stored of them.

use boxwise_core::model::parse;
use boxwise_core::search::pareto::Objectives;
use boxwise_core::{Answer, Interval};
use boxwise_state::figure::{Figure, Ink, Shape};
use boxwise_state::front::report::{comparison, rates, report};
use boxwise_state::front::{Chart, FrontView, Parallel, Scene, Space, Target, words};
use boxwise_state::stored::View;
use boxwise_state::viewport::Window;
use boxwise_state::{Moment, Recording};

use crate::{job, record};

const LINE: &str = "variables t in [0,1]; minimize 2*t; maximize 6*t; constraints t <= 0.75; end";
const TOWNS: &str = include_str!("../../../../assets/examples/three-towns.mbx");
const BROKEN: &str = include_str!("../../../../assets/examples/broken-front.mbx");
const SIZE: [f64; 2] = [500.0, 400.0];

struct Solved(Objectives, Recording);

impl Solved {
    fn new(input: &str) -> Self {
        let mut job = job(input, &[]);
        job.settings.eps_rel = Some(0.05);
        Self(Objectives::of(&parse(input).unwrap()).unwrap(), record(&job))
    }

    fn at<'a>(&'a self, cursor: Option<f64>, view: &'a FrontView) -> Option<Scene<'a>> {
        let tree = &self.1.search;
        Scene::new(&self.0, tree, self.1.outcome.as_ref(), Moment::new(cursor, tree.length()), view)
    }
}

fn assert_on_canvas(figure: &Figure<Target>) {
    let paths = figure.layers.iter().flat_map(|layer| &layer.shapes);
    let points =
        paths.flat_map(|shape| if let Shape::Line(path) | Shape::Polygon(path) = shape { &path[..] } else { &[] });
    assert!(points.flatten().all(|pixel| (-20.0..520.0).contains(pixel)));
}

#[test]
fn a_click_within_a_segment_gives_its_variables_slack_and_rates() {
    let (solved, mut view) = (Solved::new(LINE), FrontView::default());
    let scene = solved.at(None, &view).unwrap();
    let chart = Chart::new(&scene, SIZE, true);
    let pixel = chart.at(&[0.6, 1.8]);
    assert!(matches!(chart.figure().pick(pixel), Some(Target::Front(..))));
    let picked = chart.pick(pixel).unwrap();
    assert!((picked.point[0] - 0.3).abs() < 1e-9, "{picked:?}");
    assert_eq!(rates(&scene, &picked)[0], ("f1".to_owned(), "costs 3 in f2".to_owned()));

    view.picked = Some(picked);
    view.toggle_pin();
    let scene = solved.at(None, &view).unwrap();
    assert_eq!(report(&scene).title, "Pin A");
    assert_eq!(report(&scene).sections[2].rows, [("line 1".to_owned(), "0.45".to_owned())]);
    assert_eq!(comparison(&scene)[1].cells, [("1.8".to_owned(), false)]);
}

#[test]
fn the_band_narrows_along_the_timeline_and_stays_on_the_canvas_at_any_zoom() {
    let solved = Solved::new(BROKEN);
    for window in [
        None,
        Some(Window { x: [0.5, 0.500_001], y: [2.4, 2.399_999] }),
        Some(Window { x: [-1e9, 1e9], y: [1e9, -1e9] }),
    ] {
        let view = FrontView { window, ..FrontView::default() };
        let [early, late] = [Some(1.0), None].map(|cursor| solved.at(cursor, &view).unwrap());
        assert!(early.front.gap > 2.0 * late.front.gap);
        [early, late].iter().for_each(|scene| assert_on_canvas(&Chart::new(scene, SIZE, true).figure()));
    }
}

#[test]
fn a_brush_filters_every_view_and_becomes_the_focus() {
    let (solved, mut view) = (Solved::new(TOWNS), FrontView::default());
    assert_eq!(view.steering(3), Default::default());
    let range = Parallel::new(&solved.at(None, &view).unwrap(), SIZE).brushed(2, 300.0, 1000.0);
    assert!(range.lo() == f64::NEG_INFINITY && (1.0..3.0).contains(&range.hi()), "{range}");
    view.filter(2, range);
    view.window = Some(Window { x: [0.0, 9.0], y: [8.0, 1.0] });
    assert_eq!(view.steering(3).focus.unwrap(), [Interval::new(0.0, 9.0), Interval::new(1.0, 8.0), range]);

    let scene = solved.at(None, &view).unwrap();
    let corner = [0.0, 400.0];
    let picks = [
        Chart::new(&scene, SIZE, true).pick(corner),
        Space::new(&scene, SIZE).pick(corner),
        Parallel::new(&scene, SIZE).pick(corner),
    ];
    assert!(picks.iter().all(|picked| range.contains(picked.as_ref().unwrap().objectives[2])));
    assert!(words::csv(scene.front).starts_with("\"west\",\"east\",\"north\",\"x\",\"y\"\n"));
}

#[test]
fn a_stored_view_opens_and_what_does_not_fit_is_left_out() {
    let stored: View = serde_json::from_str(include_str!("fixtures/front-view-1.json")).unwrap();
    let mut solved = Solved::new(BROKEN);
    let scene = solved.at(None, &stored.front).unwrap();
    assert_eq!((scene.pins().count(), stored.front.steering(2).eps), (1, Some(0.0025)));
    assert_eq!(serde_json::from_str::<View>(&serde_json::to_string(&stored).unwrap()).unwrap(), stored);

    let other = Solved::new(TOWNS);
    let scene = other.at(None, &stored.front).unwrap();
    assert!(scene.pins().count() == 0 && scene.picked().is_none());
    assert_on_canvas(&Parallel::new(&scene, SIZE).figure());

    let Some(Answer::Pareto(front)) = solved.1.outcome.as_mut().map(|outcome| &mut outcome.answer) else { panic!() };
    front.points[0].objectives.pop();
    assert!(solved.at(None, &stored.front).is_none());
}

#[test]
fn pins_keep_their_letters_and_no_two_letters_overlap() {
    let letters = |view: &FrontView| view.lettered().map(|(letter, _)| letter).collect::<String>();
    let stored: View = serde_json::from_str(include_str!("fixtures/front-view-1-letters.json")).unwrap();
    assert_eq!(letters(&stored.front), "CA");

    let (solved, mut view) = (Solved::new(BROKEN), FrontView::default());
    let points = solved.at(None, &view).unwrap().front.points.clone();
    let mut toggle = |index: usize| {
        view.picked = Some(points[index].clone());
        view.toggle_pin();
        letters(&view)
    };
    assert_eq!([0, 1, 2, 0, 3].map(&mut toggle), ["A", "AB", "ABC", "BC", "BCA"]);
    let figure = Chart::new(&solved.at(None, &view).unwrap(), SIZE, true).figure();
    let shapes = figure.layers.iter().filter(|layer| layer.ink == Ink::PAPER).flat_map(|layer| &layer.shapes);
    let at: Vec<_> = shapes.filter_map(|shape| if let Shape::Text(at, ..) = shape { Some(at) } else { None }).collect();
    assert_eq!(at.len(), 3);
    assert!([(0, 1), (0, 2), (1, 2)].iter().all(|&(a, b)| (at[a][0] - at[b][0]).hypot(at[a][1] - at[b][1]) > 15.0));
}
