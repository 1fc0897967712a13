//! An expression on the first line and a variable on each of the others, as `boxwise enclose` takes them.

#![no_main]

use boxwise_core::enclose;
use boxwise_core::model::parse;
use boxwise_core::model::tape::Tape;
use boxwise_fuzz::{check_error, values_inside};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let lines: Vec<&str> = text.split(['\n', '\r']).collect();
    let (expression, variables) = (lines[0], [&["x=[-1,2]", "y=[0.5,3]"], &lines[1..]].concat());
    let found = match enclose(expression, &variables) {
        Ok(found) => found,
        Err(error) => return check_error(error, expression),
    };
    let declarations: String = variables.iter().map(|variable| variable.replacen('=', " in ", 1) + "\n;").collect();
    let model = parse(&format!("variables {declarations} minimize\n{expression}\n;")).expect("it was just enclosed");
    let Some((values, true)) = Tape::literal(&model).ok().and_then(|tape| values_inside(&model, &tape)) else { return };
    for method in found.enclosures {
        assert!(method.range.is_some_and(|range| !range.intersect(values[0]).is_empty()), "{method:?} for {values:?}");
    }
});
