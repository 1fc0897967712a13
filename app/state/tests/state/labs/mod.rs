//! The labs: their addresses and their presets, and then each one's numbers, words and figures.

mod enclosures;
mod linear;

use boxwise_core::question::Question;
use boxwise_core::search::registry::{ENCLOSURES, PRECONDITIONERS};
use boxwise_state::figure::{Figure, Shape};
use boxwise_state::labs::{EnclosureLab, LinearLab, Preset};
use boxwise_state::route::Route;
use boxwise_state::stored::Lab;
use proptest::test_runner::{Config, RngSeed};

const SIZE: [f64; 2] = [480.0, 260.0];

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

fn presets() -> Vec<Preset> {
    serde_json::from_str(include_str!("../../../../../assets/labs/presets.json")).unwrap()
}

fn preset(title: &str) -> Lab {
    presets().into_iter().find(|preset| preset.title == title).unwrap().lab
}

/// The reply as the page gets it, by way of JSON.
fn ask<Q: Question>(question: &Q) -> Result<Q::Reply, boxwise_core::InputError> {
    serde_json::from_str(&boxwise_core::question::reply::<Q>(&serde_json::to_string(question).unwrap())).unwrap()
}

/// Fails if a figure has a coordinate that cannot be painted.
fn check_figure(figure: &Figure<usize>, subject: &str) {
    for path in figure.layers.iter().flat_map(|layer| &layer.shapes).map(Shape::path) {
        assert!(!path.contains("NaN") && !path.contains("inf"), "{subject}: {path}");
    }
}

fn open(address: &str) -> Result<Lab, String> {
    let Route::Lab(path) = Route::parse("", address) else { panic!("{address} is no lab") };
    Lab::read(&path)
}

#[test]
fn links_of_format_1_open() {
    let labs: Vec<Lab> = include_str!("../fixtures/lab-links-1.txt").lines().map(|link| open(link).unwrap()).collect();
    let [Lab::Enclosures(function), Lab::Linear(system)] = &labs[..] else { panic!("{labs:?}") };
    assert_eq!((function.function.as_str(), function.abscissa().as_str()), ("x*y - y", "y"));
    assert_eq!((function.range("x"), function.interval()), ([0.0, 2.0], [-1.0, 0.5]));
    assert_eq!((function.shown().len(), ENCLOSURES[function.focus()].name), (2, "taylor"));
    assert_eq!(system.a, [["[2, 3]", "1"], ["1/3", "-1"]]);
    assert_eq!([&system.b[..], &system.bounds[..]], [["3", "2 ± 0.1"], ["[-2, 4]", "[-5, 5]"]]);
    assert_eq!((PRECONDITIONERS[system.focus()].name, system.axes), ("lp-opt", [1, 0]));
}

#[test]
fn a_bare_address_opens_a_lab_as_it_starts_and_a_bad_one_says_why() {
    assert_eq!(open("#/lab/enclosures"), Ok(Lab::Enclosures(EnclosureLab::default())));
    assert_eq!(open("#/lab/linear/"), Ok(Lab::Linear(LinearLab::default())));
    let address = Lab::Linear(LinearLab::default()).route().address();
    let ragged = Lab::Linear(LinearLab { b: Vec::new(), ..LinearLab::default() }).route().address();
    for (address, cause) in [
        ("#/lab/chemistry", "no such lab"),
        (&address[..address.len() - 9], "cut short"),
        (&address.replacen("/1.", "/7.", 1), "format 7"),
        (&ragged, "do not fit each other"),
    ] {
        assert!(open(address).unwrap_err().contains(cause), "{address}");
    }
}

#[test]
fn every_preset_names_its_method_and_survives_its_address() {
    for Preset { title, lab, .. } in presets() {
        match &lab {
            Lab::Enclosures(lab) => assert_eq!(ENCLOSURES[lab.focus()].name, lab.method, "{title}"),
            Lab::Linear(lab) => assert_eq!(PRECONDITIONERS[lab.focus()].name, lab.method, "{title}"),
        }
        assert_eq!(open(&lab.route().address()), Ok(lab));
    }
}
