//! What must hold for any input, shared by the targets. See docs/fuzzing.md.

use boxwise_core::model::tape::{Enclosure, Regularity, Tape};
use boxwise_core::model::{Model, Variable, highlight, parse};
use boxwise_core::search::pareto::Objectives;
use boxwise_core::text::decode;
use boxwise_core::{InputError, Interval, Kind};

/// Larger models are read, and not looked at further: that would only slow the fuzzer down.
const MOST_NODES: usize = 2000;

/// A refusal has a cause, a place within the text if any, and can be shown.
pub fn check_error(error: impl Into<InputError>, text: &str) {
    let error = error.into();
    assert!(!error.message.is_empty() && !error.render(text).is_empty());
    if let Some(place) = error.place {
        let text = text.replace("\r\n", "\n");
        let line = text.split(['\n', '\r']).nth(place.line as usize - 1).expect("the line exists");
        assert!(place.column >= 1 && place.length >= 1, "{error:?}");
        assert!((place.column + place.length) as usize <= line.chars().count() + 2, "{error:?}");
    }
}

/// Takes a file the way that the page does, from its bytes to its tapes.
pub fn check_model_file(bytes: &[u8]) {
    let Ok(text) = decode(bytes) else { return };
    let mut end = 0;
    for token in highlight(&text) {
        assert!(token.span.start >= end && !text[token.span.clone()].is_empty());
        end = token.span.end;
    }
    match parse(&text) {
        Ok(model) if model.graph.nodes().len() + model.variables.len() + model.constraints.len() <= MOST_NODES => {
            assert_ne!(Kind::guess(&text), Kind::Bay);
            assert!(model.variables.iter().all(|variable| variable.inner.is_subset(variable.domain)));
            check_tapes(&model);
            if let Ok(objectives) = Objectives::of(&model) {
                check_tapes(&objectives.system());
            }
        }
        Ok(_) => {}
        Err(error) => check_error(error, &text),
    }
}

/// Where the constraints are surely defined, the tape that is rewritten and the one that is not enclose the same values.
fn check_tapes(model: &Model) {
    let values = |tape: Result<Tape, _>| values_inside(model, &tape.expect("a small model is within the limits"));
    if let (Some((rewritten, _)), Some((written, true))) = (values(Tape::compile(model)), values(Tape::literal(model)))
    {
        for (own, other) in rewritten.into_iter().zip(written) {
            assert!(!own.intersect(other).is_empty(), "{own} rewritten, {other} as written");
        }
    }
}

/// The roots' enclosures at a point of the domain, if it has one, and whether all are surely defined there.
pub fn values_inside(model: &Model, tape: &Tape) -> Option<(Vec<Interval>, bool)> {
    let inside = |(index, Variable { inner, .. }): (usize, &Variable)| {
        (!inner.is_empty()).then(|| Interval::point((0.3 * index as f64 - 0.7).clamp(inner.lo(), inner.hi())))
    };
    let point: Vec<Interval> = model.variables.iter().enumerate().map(inside).collect::<Option<_>>()?;
    let mut enclosure = Enclosure::new(tape);
    enclosure.differentiate(tape, point);
    let is_defined = tape.roots().iter().all(|&root| enclosure.regularity(root) >= Regularity::Defined);
    Some((tape.roots().iter().map(|&root| enclosure.ranges()[root]).collect(), is_defined))
}
