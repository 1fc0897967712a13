//! The help says what the readers of models and bays do.

use boxwise_core::model::{known_words, parse};
use boxwise_core::{Interval, bay, enclose};
use boxwise_state::help::{Entry, Reference, Section};

fn reference() -> Reference {
    serde_json::from_str(include_str!("../../../../assets/help/reference.json")).unwrap()
}

fn entries(sections: &[Section]) -> impl Iterator<Item = &Entry> {
    sections.iter().flat_map(|section| &section.entries)
}

#[test]
fn every_example_of_a_model_is_read() {
    for Entry { title, example, .. } in entries(&reference().models) {
        let text = example.join("\n");
        let model = match text.split_whitespace().next().unwrap() {
            "variables" => text,
            _ if title == "Plain mathematics" => text,
            "constants" | "function" => format!("{text}\nvariables x; minimize x;"),
            _ => format!("variables x; y; u[3]; v[3]; M[3][3]; constraints\n{text}\nend"),
        };
        let warnings = parse(&model).unwrap_or_else(|error| panic!("{title}: {error:?}")).warnings;
        // A name that is mistyped on the left of `=` would pass for a macro.
        assert_eq!(
            warnings.iter().any(|warning| warning.contains("macro")),
            title == "Macros",
            "{title}: {warnings:?}"
        );
    }
}

#[test]
fn every_example_of_a_bay_is_the_same_bay() {
    let reference = reference();
    let examples: Vec<_> = entries(&reference.bays).filter(|entry| !entry.example.is_empty()).collect();
    assert!(examples.len() >= 4);
    for Entry { title, example, .. } in examples {
        let file = bay::read(&example.join("\n"), None, None).unwrap_or_else(|error| panic!("{title}: {error:?}"));
        assert_eq!(file.bay.stacks(), [vec![3, 1], vec![2, 4, 5], vec![]], "{title}");
    }
}

#[test]
fn every_word_of_the_language_is_explained() {
    let reference = reference();
    let texts = entries(&reference.models).flat_map(|entry| entry.example.iter().chain([&entry.text, &entry.also]));
    let words: Vec<&str> = texts.flat_map(|text| text.split(|c: char| c.is_ascii() && !c.is_alphanumeric())).collect();
    assert_eq!(known_words().filter(|word| !words.contains(word)).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn the_traps_that_it_warns_of_are_real() {
    for (expression, value) in [
        ("2^3^2", 64.0),
        ("-2^2", -4.0),
        ("chi(0, 1, 2)", 1.0),
        ("sinc(0)", 1.0),
        ("log(exp(3))", 3.0),
        ("(1, 10)*trace(((2, 3); (4, 5)))", 52.0),
    ] {
        let range = enclose(expression, &[""; 0]).unwrap().enclosures[0].range.unwrap();
        assert!(range.contains(value) && range.width() < 1e-12, "{expression}: {range:?}");
    }
    let variables = parse("variables a, b in [0, 1];").unwrap().variables;
    assert_eq!([variables[0].domain, variables[1].domain], [Interval::ENTIRE, Interval::new(0.0, 1.0)]);
}

#[test]
fn a_search_puts_the_best_entry_first() {
    let models = reference().models;
    let first = |query| entries(&Section::search(&models, query)).next().map(|entry| entry.title.clone());
    for (query, title) in
        [("", "Plain mathematics"), ("LOOP", "Loops"), ("sqrt", "Powers and roots"), ("if", "A choice")]
    {
        assert_eq!(first(query).as_deref(), Some(title), "{query}");
    }
    assert_eq!(first("loop zebra"), None);
}
