//! A bay's timeline, picture, edits and game.

use boxwise_core::bay::{Bay, Illegal, Move};
use boxwise_core::{Answer, Job};
use boxwise_state::Moment;
use boxwise_state::bay::edit::{self, Edit};
use boxwise_state::bay::{Advice, Geometry, Hand, Mode, MoveList, Pick, Picture, Replay, Slot, Tab, words};
use boxwise_state::figure::Shape;
use boxwise_state::stored::View;

use crate::{job, record};

const SMALL: &str = "0 0 0\n0 5 0\n1 4 0\n3 2 0\n";

fn bay(job: &Job) -> Bay {
    edit::file(job).unwrap().bay
}

#[test]
fn a_forged_plan_is_neither_played_nor_put_in_words() {
    let job = job(SMALL, &[]);
    let recording = record(&job);
    let Answer::Bay(mut answer) = recording.outcome.unwrap().answer else { panic!("not a bay") };
    assert_eq!(words::answer(&answer, &bay(&job)).unwrap().claim, "2 moves, and no plan is shorter.");
    answer.moves[0] = Move::new(200, 0);
    assert_eq!(words::answer(&answer, &bay(&job)), None);
    let list = MoveList::watched(&bay(&job), &recording.bay, Some(&answer), Some(Pick::Candidate(9, 9, 9)));
    assert_eq!(Replay::new(&list).steps, []);
}

#[test]
fn the_crane_never_jumps_and_shows_every_container_once() {
    let job = job(include_str!("../../../../assets/examples/first-bay.txt"), &[]);
    let replay = Replay::new(&MoveList::watched(&bay(&job), &record(&job).bay, None, None));
    let mut before: Option<[f64; 2]> = None;
    for tick in 0..200 * replay.steps.len() {
        let moment = Moment::new(Some(tick as f64 / 200.0), replay.steps.len());
        let picture =
            Picture { bay: &replay.after(moment.done), crane: replay.crane(moment), cursor: None, hint: None };
        let figure = picture.figure([400.0, 400.0]);
        let shapes = |prefix: &'static str| {
            figure.layers.iter().filter(move |layer| layer.ink.0.starts_with(prefix)).flat_map(|layer| &layer.shapes)
        };
        assert_eq!(shapes("bay-on").filter(|shape| matches!(shape, Shape::Text(..))).count(), replay.bay.containers());
        let Some(Shape::Rect(grip)) = shapes("bay-crane").next() else { panic!("no crane") };
        let [x, y] = grip.centre();
        assert!(before.is_none_or(|[a, b]| (x - a).hypot(y - b) < 20.0), "at {moment:?}");
        before = Some([x, y]);
    }
}

#[test]
fn a_point_finds_its_slot() {
    let geometry = Geometry::new(&bay(&job(SMALL, &[])), [500.0, 300.0]);
    let slot = Slot { stack: 1, tier: 2 };
    assert_eq!(geometry.locate(geometry.slot(slot).centre()), slot);
    assert_eq!(geometry.locate([1e4, -1e4]), Slot { stack: 2, tier: 3 });
}

#[test]
fn an_edited_bay_is_read_back_with_its_height() {
    let slot = |stack, tier| Slot { stack, tier };
    let mut job = job("3 5\n2 3 1\n3 2 4 5\n0\n", &[]);
    job.settings.height = Some(3);
    assert_eq!(Edit::Shift(slot(0, 0), slot(1, 0)).apply(&bay(&job)), Err(Illegal::Full(1).to_string()));
    for edit in [Edit::Shift(slot(1, 1), slot(0, 1)), Edit::RemoveStack, Edit::Set(slot(1, 9), 0), Edit::Height(7)] {
        let changed = edit.apply(&bay(&job)).unwrap();
        edit::store(&mut job, &changed);
        assert_eq!(bay(&job), changed);
    }
    assert_eq!(bay(&job), Bay::new(vec![vec![3, 4, 1], vec![2, 5, 0]], 7).unwrap());
}

#[test]
fn a_move_in_the_past_replaces_those_after_it() {
    let bay = bay(&job(SMALL, &[]));
    let (mut hand, best) = (Hand::of(&bay, None), Advice::search(&bay).unwrap());
    hand.play(0, Move::new(0, 1)).unwrap();
    hand.hand_over(1, &best.after(&bay, &hand.moves).unwrap());
    assert_eq!((bay.check(&hand.moves), hand.handed_over), (Ok(()), Some(1)));
    assert_eq!(hand.play(1, Move::new(0, 1)), Err(Illegal::Full(1)));
    hand.play(0, Move::new(1, 2)).unwrap();
    assert_eq!((&hand.moves[..], hand.handed_over), (&[Move::new(1, 2)][..], None));
}

#[test]
fn version_1_of_a_bays_view_still_opens() {
    let view = serde_json::from_str::<View>(include_str!("fixtures/bay-view-1.json")).unwrap().bay;
    assert_eq!((view.mode, view.tab, view.pass, view.level), (Mode::Play, Some(Tab::Beam), Some(1), 2));
    assert_eq!(view.pick, Some(Pick::Candidate(1, 2, 3)));
    assert_eq!(Hand::of(&bay(&job(SMALL, &[])), view.hand.as_ref()).moves, [Move::new(1, 2)]);
}
