//! Looking inside nodes: what is told is what the search did, it loses no solution, and every slide can be drawn.

use boxwise_core::question::{LookInside, Question};
use boxwise_core::search::Verdict;
use boxwise_core::search::inside::{Inside, Note};
use boxwise_core::search::pareto::Objectives;
use boxwise_core::search::registry::{BISECTORS, CONTRACTORS};
use boxwise_core::search::trace::Fate;
use boxwise_core::{Interval, Job, Kind};
use boxwise_state::Selection;
use boxwise_state::figure::Shape;
use boxwise_state::inside::{InsideView, Part, Story};
use boxwise_state::stored::View;

use crate::{CAMEL, CIRCLES, Solved, WAVE, job};

const BEADS: &str = include_str!("../../../../assets/examples/springs.mbx");
const FRONT: &str = include_str!("../../../../assets/examples/broken-front.mbx");
const DISC: &str = "variables x in [0, 2]; y in [0, 4]; minimize -x - 2*y + x*y; constraints x^2 + y^2 <= 4; end";

struct Looked {
    job: Job,
    solved: Solved,
}

impl Looked {
    fn new(mut job: Job, nodes: u64) -> Self {
        job.settings.max_nodes = Some(nodes);
        let mut solved = Solved::new(&job);
        if job.kind == Kind::Pareto {
            solved.model = Objectives::of(&solved.model).unwrap().system();
        }
        Self { job, solved }
    }

    fn question(&self, node: u64, part: Part) -> LookInside {
        InsideView::of(part).question(&self.solved.scene(None, Some(Selection::Node(node))), &self.job, 0.0).unwrap()
    }

    /// The reply as the page gets it.
    fn seen(&self, node: u64, part: Part) -> Inside {
        serde_json::from_str(&serde_json::to_string(&self.question(node, part).answer().unwrap()).unwrap()).unwrap()
    }

    fn story<'a>(&'a self, node: u64, seen: &'a Inside, view: InsideView) -> Story<'a> {
        Story::new(&self.solved.scene(None, None), node, seen, view).unwrap()
    }

    fn sentences(&self, node: u64, view: InsideView) -> Vec<String> {
        let seen = self.seen(node, view.part);
        let story = self.story(node, &seen, view);
        (0..story.length()).map(|step| story.slide(step).sentence.replace('`', "")).collect()
    }

    /// The first node with such a fate.
    fn first(&self, is_wanted: impl Fn(&Fate) -> bool) -> (u64, InsideView) {
        let tree = &self.solved.recording.search;
        let &place = tree.order.iter().find(|&&place| tree.nodes[place].fate.as_ref().is_some_and(&is_wanted)).unwrap();
        (tree.nodes[place].id, InsideView::of_fate(tree, place).unwrap())
    }

    /// Goes through every part of every node. `solutions` are points that no step may lose.
    fn check(&self, solutions: &[Vec<f64>]) {
        let tree = &self.solved.recording.search;
        for node in tree.order.iter().map(|&place| &tree.nodes[place]) {
            let detail = node.detail.as_deref().unwrap();
            let last = if matches!(node.fate, Some(Fate::Split { .. })) { Part::Split } else { Part::Verdict };
            for part in (0..detail.cuts.len().min(4)).map(Part::Call).chain([last]) {
                let seen = self.seen(node.id, part);
                let context = format!("{:?}, node {}, {part:?}", self.job.settings, node.id);
                assert!(seen.replayed && seen.detail.cuts == detail.cuts, "{context}");
                if let Part::Call(call) = part {
                    check_steps(&seen, detail.cuts[call].after.as_deref(), solutions, &context);
                }
                let story = self.story(node.id, &seen, InsideView::of(part));
                assert!(story.provenance().0.contains("bit for bit"), "{context}");
                for step in (0..story.length()).filter(|&step| step < 24 || step + 2 >= story.length()) {
                    let slide = story.slide(step);
                    assert!(
                        slide.sentence.ends_with('.') && !slide.sentence.contains("NaN"),
                        "{context}: {}",
                        slide.sentence
                    );
                    let table = slide.table.shown();
                    assert!(table.iter().all(|row| row.len() == table[0].len()), "{context}");
                    let shapes = slide
                        .figure(&self.solved.model, [170.0, 170.0])
                        .layers
                        .into_iter()
                        .flat_map(|layer| layer.shapes);
                    assert!(shapes.filter(|shape| matches!(shape, Shape::Text(..))).count() > 1, "{context}");
                }
            }
        }
    }
}

/// The steps add up to the recorded cut, and none rules out a solution.
fn check_steps(seen: &Inside, after: Option<&[Interval]>, solutions: &[Vec<f64>], context: &str) {
    let mut ranges = seen.start.clone();
    let holds = |range: Interval, at: f64| range.inflate(1e-9).contains(at);
    let is_in = |bounds: &[Interval], point: &[f64]| point.iter().zip(bounds).all(|(&at, &side)| holds(side, at));
    let within: Vec<_> = solutions.iter().filter(|point| !ranges.is_empty() && is_in(&ranges, point)).collect();
    for step in &seen.steps {
        for point in &within {
            let keeps = match &step.0 {
                Note::Slice(slice) => {
                    !slice.range.contains(point[slice.variable]) || holds(slice.left, point[slice.variable])
                }
                &Note::Solved(variable, [.., image]) => holds(image, point[variable]),
                &Note::Bounded(slot, side, _) => point.get(slot).is_none_or(|&at| holds(side, at)),
                Note::Planes(_, planes) => planes.iter().all(|plane| {
                    let sum: Option<f64> = plane.0.iter().map(|&(slot, factor)| Some(factor * point.get(slot)?)).sum();
                    sum.is_none_or(|sum| holds(plane.1, sum))
                }),
                Note::Polytope(.., Some(corners)) => {
                    let mut edges = corners.iter().zip(corners.iter().cycle().skip(1));
                    !corners.is_empty()
                        && edges
                            .all(|(a, b)| (b[0] - a[0]) * (point[1] - a[1]) - (b[1] - a[1]) * (point[0] - a[0]) > -1e-5)
                }
                _ => true,
            };
            assert!(keeps, "{context}: {step:?} loses {point:?}");
        }
        for &(slot, to) in &step.1 {
            assert!(to.is_subset(ranges[slot]), "{context}");
            ranges[slot] = to;
        }
    }
    match after {
        Some(after) => assert!(seen.steps.is_empty() || ranges[..after.len()] == *after, "{context}"),
        None => assert!(within.is_empty(), "{context}"),
    }
}

fn roots(input: &str) -> Vec<Vec<f64>> {
    let solved = Solved::new(&job(input, &[]));
    solved.scene(None, None).answer().iter().map(|found| found.bounds.iter().map(|side| side.mid()).collect()).collect()
}

#[test]
fn every_contractor_tells_the_cut_that_was_recorded_and_loses_no_solution() {
    let (wave, beads) = (roots(WAVE), roots(BEADS));
    assert!(wave.len() > 4 && beads.len() > 2);
    for name in CONTRACTORS.iter().map(|operator| operator.name) {
        Looked::new(job(WAVE, &[name]), 6).check(&wave);
        Looked::new(job(BEADS, &[name]), 2).check(&beads);
        Looked::new(job(DISC, &[name]), 3).check(&[]);
    }
}

#[test]
fn awkward_models_and_fronts_can_be_looked_into() {
    let models = [
        "variables x; y; constraints x^2 + y^2 = 1; y = 1/x - 2; end",
        "variables x in [0, 3]; constraints x^2 = 2; end",
        "variables x in [-2, 3]; maximize sin(3*x) - x^2/9;",
        "variables x in [-2, 3]; y in [1, 1]; minimize x; constraints sqrt(x + 1) >= y; integer(2*x); end",
        "variables x in [-2, 2]; y in [-2, 2]; constraints chi(x, ln(y), max(x, y)) <= 0.5; end",
        "variables x in [-2, 2]; y in [-2, 2]; constraints x^2 + y^2 = 1; end",
        "variables x in [1, 1]; constraints x = 1; 1 <= 2; end",
        FRONT,
    ];
    for input in models {
        Looked::new(job(input, &[]), 6).check(&[]);
        Looked::new(job(input, &["eval", "newton", "hybrid"]), 6).check(&[]);
    }
}

#[test]
fn every_bisector_shows_parts_that_add_up_to_its_scores() {
    // Its minimum lies off the axes, so that the root is split and not settled at once.
    let disc = "variables x in [0, 2]; y in [0, 4]; minimize -2*x - 2*y + 0.3*x*y; constraints x^2 + y^2 <= 3; end";
    for rule in BISECTORS {
        let mut job = job(disc, &["hc4", if rule.name == "violation" { "lifted" } else { "xtaylor" }]);
        (job.settings.bisector, job.settings.bounders) = (Some(rule.name.into()), Some(vec!["midpoint".into()]));
        let looked = Looked::new(job, 3);
        looked.check(&[]);
        let seen = looked.seen(0, Part::Split);
        assert_eq!(seen.detail.scores, looked.solved.recording.search.nodes[0].detail.as_ref().unwrap().scores);
        assert_eq!(seen.steps.len() == 1, ["round-robin", "largest-first"].contains(&rule.name), "{}", rule.name);
        for step in &seen.steps {
            let Note::Scored(_, scores, rows) = &step.0 else { continue };
            let cells = || rows.iter().flat_map(|row| &row.2);
            for (variable, score) in
                scores.iter().enumerate().filter(|_| cells().count() > 0 && rule.name != "smear-max")
            {
                let sum: f64 = cells().filter(|cell| cell.0 == variable).map(|cell| cell.2).sum();
                assert!((sum - score).abs() <= 1e-9 * score, "{}: {sum} against {score}", rule.name);
            }
        }
    }
}

#[test]
fn hc4_is_told_with_the_numbers_of_a_hand_calculation() {
    let looked = Looked::new(job("variables x in [1, 4]; y in [3, 9];\nconstraints x^2 + y = 7; end", &["hc4"]), 1);
    let told = looked.sentences(0, InsideView::default());
    assert_eq!(told[1], "Up: with x in [1, 4], x² can only take values in [1, 16].");
    assert!(told[2].contains("in [−3.001, 18.01]. Line 2 needs it to be 0"), "{}", told[2]);
    assert!(told[4].contains("narrows x from [1, 4] to [1, 2.001]. So the box shrinks."), "{}", told[4]);
    assert!(told.last().unwrap().contains("x from [1, 4] to [1, 2.001] and y from [3, 9] to [3, 6.001]"));
}

#[test]
fn each_fate_opens_to_its_reason() {
    let last = |looked: &Looked, is_wanted: fn(&Fate) -> bool| {
        let (node, view) = looked.first(is_wanted);
        looked.sentences(node, view).pop().unwrap()
    };
    let circles = Looked::new(job(CIRCLES, &["eval", "newton"]), 999);
    let emptied = last(&circles, |fate| *fate == Fate::Empty { contractor: 0 });
    assert!(emptied.contains("needs it to be 0, which is out of reach. So the box holds no solution"), "{emptied}");
    assert!(
        last(&circles, |fate| *fate == Fate::Kept(Verdict::Unique)).ends_with("The box holds exactly one solution.")
    );
    let (node, _) = circles.first(|fate| *fate == Fate::Kept(Verdict::Unique));
    let proof = circles.seen(node, Part::Verdict);
    let Note::Mapped(_, [outer, image]) = &proof.steps[2].0 else { panic!("no image in {proof:?}") };
    assert!(image.iter().zip(outer).all(|(image, outer)| image.is_interior(*outer)));

    let mut camel = job(CAMEL, &["hc4"]);
    camel.settings.bounders = Some(vec!["midpoint".into()]);
    let cut_off = last(&Looked::new(camel, 200), |fate| matches!(fate, Fate::Empty { .. }));
    assert!(cut_off.contains("holds no feasible point worth finding"), "{cut_off}");
    let bowl = Looked::new(job("variables x in [-1, 1]; minimize x^2 + 3;", &["eval"]), 9);
    let pruned = last(&bowl, |fate| *fate == Fate::Pruned);
    assert!(
        pruned.starts_with("The best point so far costs 3") && pruned.ends_with("So the box is pruned."),
        "{pruned}"
    );
    let disc = Looked::new(job("variables x in [0, 2]; y in [0, 2]; constraints x^2 + y^2 <= 3; end", &[]), 20);
    assert!(last(&disc, |fate| *fate == Fate::Kept(Verdict::Inner)).ends_with("every point of the box is a solution."));
}

#[test]
fn a_node_that_a_replay_does_not_reach_is_explored_afresh_and_says_so() {
    let looked = Looked::new(job(WAVE, &["hc4"]), 9);
    let tree = &looked.solved.recording.search;
    let second = tree.nodes[tree.order[1]].id;
    let mut question = looked.question(second, Part::Call(0));
    question.1.turn = Some(0);
    let seen = question.clone().answer().unwrap();
    assert!(!seen.replayed && !looked.story(second, &seen, InsideView::default()).provenance().1);

    // HC4 cuts the root, which evaluation cannot.
    let mut question = looked.question(0, Part::Call(0));
    question.0.settings.contractors = Some(vec!["eval".into()]);
    let seen = question.clone().answer().unwrap();
    let (text, warns) = looked.story(0, &seen, InsideView::default()).provenance();
    assert!(warns && text.contains("differ from those recorded"));

    question.1.bounds.pop();
    assert!(question.answer().unwrap_err().message.contains("does not belong"));
}

#[test]
fn a_large_model_is_told_one_folded_constraint_at_a_time() {
    let input = "variables x[300] in [0, 1]; constraints sum(i = 1:300, sin(x(i))) = 1; for i = 1:299; x(i)^2 <= x(i+1); end end";
    let looked = Looked::new(job(input, &["hc4"]), 1);
    let (seen, view) = (looked.seen(0, Part::Call(0)), InsideView::default());
    let (all, one) = (looked.story(0, &seen, view), looked.story(0, &seen, InsideView { constraint: Some(7), ..view }));
    assert!(all.length() > 900 && one.length() < 12 && all.functions().len() == 300);
    let figure = all.slide(150).figure(&looked.solved.model, [700.0, 400.0]);
    let texts: Vec<_> = figure
        .layers
        .iter()
        .flat_map(|layer| &layer.shapes)
        .filter_map(|shape| if let Shape::Text(.., text) = shape { Some(&text[..]) } else { None })
        .collect();
    assert!(texts.contains(&"sin(x(150))") && texts.contains(&"297 more") && texts.len() < 60, "{texts:?}");
}

#[test]
fn a_front_shows_the_point_that_beats_a_pruned_box_and_what_peeling_takes() {
    let towns = include_str!("../../../../assets/examples/three-towns.mbx");
    let mirrored = "variables x in [0, 1]; y in [0, 1]; maximize x; minimize x^2 + y + sin(9*x)/4;";
    for input in [FRONT, towns, mirrored] {
        let looked = Looked::new(job(input, &[]), 60);
        let tree = &looked.solved.recording.search;
        let peeling = tree.start.as_ref().unwrap().contractors.iter().position(|name| name == "peeling");
        let mut shown = 0;
        for node in tree.order.iter().map(|&place| &tree.nodes[place]) {
            let cuts = &node.detail.as_ref().unwrap().cuts;
            let call = cuts.iter().position(|cut| Some(cut.contractor) == peeling).map(Part::Call);
            let Some(part) = (node.fate == Some(Fate::Pruned)).then_some(Part::Verdict).or(call) else { continue };
            let seen = looked.seen(node.id, part);
            let Note::Beaten(rivals) = &seen.steps[1].0 else { panic!("no rivals in {:?}", seen.steps) };
            assert!(!rivals.vectors.is_empty());
            let story = looked.story(node.id, &seen, InsideView::of(part));
            let slide = story.slide(usize::from(part != Part::Verdict));
            let ending = if part == Part::Verdict { "the box is pruned." } else { "That narrows" };
            assert!(slide.sentence.contains("so far reaches") && slide.sentence.contains(ending), "{}", slide.sentence);
            assert!(!slide.figure(&looked.solved.model, [700.0, 400.0]).layers.is_empty());
            shown += 1;
            if shown == 4 {
                break;
            }
        }
        assert!(shown > 0, "{input}");
    }
}

#[test]
fn stepping_on_passes_every_call_of_every_node_and_stepping_back_retraces_it() {
    let looked = Looked::new(job(CIRCLES, &["eval", "newton"]), 7);
    let tour = |mut node: u64, mut view: InsideView, way: usize| {
        let mut stops = vec![(node, view.part)];
        while let Some(stop) = looked.story(node, &looked.seen(node, view.part), view).neighbours()[way] {
            (node, view) = (stop.node.map_or(node, |(id, _)| id), stop.view);
            stops.push((node, view.part));
        }
        stops
    };
    let mut onward = tour(0, InsideView::default(), 1);
    let calls = looked.solved.recording.search.nodes.iter().flat_map(|node| &node.detail).map(|it| it.cuts.len());
    assert_eq!(onward.iter().filter(|(_, part)| matches!(part, Part::Call(_))).count(), calls.sum::<usize>());
    onward.reverse();
    assert_eq!(tour(onward[0].0, InsideView::of(onward[0].1), 0), onward);
}

#[test]
fn a_table_is_saved_with_every_row_and_every_digit() {
    let looked = Looked::new(job("variables x[250] in [0, 1/3]; constraints x(1) = x(2); end", &["eval", "newton"]), 1);
    let seen = looked.seen(0, Part::Call(1));
    let table = looked.story(0, &seen, InsideView::of(Part::Call(1))).slide(0).table;
    let (shown, csv) = (table.shown(), table.csv());
    assert_eq!((shown.len(), shown[1][1].as_str(), csv.lines().count()), (202, "[0, 0.3334]", 251));
    assert!(csv.starts_with(r#""Variable","At the start lower","At the start upper","Now lower","Now upper""#));
    assert!(csv.contains(r#""x(250)",0.0,0.33333333333333337,"#), "{csv}");
}

#[test]
fn views_of_format_1_open_inside_a_node_or_as_before() {
    let views: Vec<View> = serde_json::from_str(include_str!("fixtures/inside-views-1.json")).unwrap();
    let call = InsideView { part: Part::Call(1), step: 3, constraint: Some(1), axes: [2, 0] };
    let verdict = InsideView { step: InsideView::LAST, ..InsideView::of(Part::Verdict) };
    let opened: Vec<_> = views.iter().map(|view| view.inside).collect();
    assert_eq!(opened, [Some(call), Some(InsideView::of(Part::Split)), Some(verdict), None]);
    for view in views {
        assert_eq!(serde_json::from_str::<View>(&serde_json::to_string(&view).unwrap()).unwrap(), view);
    }
}

#[test]
fn newton_on_one_variable_is_told_in_short_numbers() {
    let looked = Looked::new(job("variables x in [1, 3]; constraints x^2 = 2; end", &["newton"]), 1);
    let told = looked.sentences(0, InsideView::of(Part::Call(1)));
    assert!(told[2].contains("[0.4999, 1.501]·(x − 2) lies in [−0.50001, −0.49999]"), "{}", told[2]);
    assert!(told[2].ends_with("from [1, 3] to [1, 1.667]."), "{}", told[2]);
}
