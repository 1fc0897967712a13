//! AMPL's `.nl` files, and the changes that names and a choice of objective make to their text.

#![no_main]

use boxwise_core::model::nl::{NameFile, is_nl, with_objective};
use boxwise_core::model::{Model, parse};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    boxwise_fuzz::check_model_file(bytes);
    let Some(text) = str::from_utf8(bytes).ok().filter(|text| is_nl(text)) else { return };
    let Ok(model) = parse(text) else { return };
    let sizes = |model: &Model| (model.variables.len(), model.constraints.len());
    for kind in NameFile::ALL {
        if let Ok(named) = kind.apply(text, &"a #b\n".repeat(model.variables.len())) {
            assert_eq!(parse(&named).map(|named| named.graph.nodes().to_vec()).as_deref(), Ok(model.graph.nodes()));
        }
    }
    for kept in [None, model.objectives.len().checked_sub(1)] {
        let single = parse(&with_objective(text, kept)).expect("dropping objectives leaves a file sound");
        assert_eq!((sizes(&single), single.objectives.len()), (sizes(&model), 1));
    }
});
