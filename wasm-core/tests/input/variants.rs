//! Every example of the gallery, saved and pasted as people do it, is the same problem as the clean file.

use std::fs;

use boxwise_core::Kind;
use boxwise_core::bay::{self, Format};
use boxwise_core::model::parse;
use boxwise_core::text::decode;

/// What a way of saving or copying does to a text.
type Change = fn(&str) -> String;

fn each_line(text: &str, change: impl Fn(usize, &str) -> String) -> String {
    text.lines().enumerate().map(|(index, line)| change(index, line) + "\n").collect()
}

fn replaced(text: &str, pairs: &[(&str, &str)]) -> String {
    pairs.iter().fold(text.to_owned(), |text, (from, to)| text.replace(from, to))
}

const ANY_TEXT: [Change; 11] = [
    str::to_owned,
    |text| text.replace('\n', "\r\n"),
    |text| text.replace('\n', "\r"),
    |text| text.replace('\n', "\r\r\n"),
    |text| text.replace('\n', "\u{2028}"),
    |text| text.replace('\n', " \t\n\n"),
    |text| text.replace(' ', "\u{a0}"),
    |text| format!("\n\n{}", text.trim_end()),
    |text| format!("# Größe: 5 €, “final” – año 2026\n{text}"),
    |text| format!("```text\n{text}```\n"),
    |text| each_line(text, |_, line| format!("\u{1b}[32m{line}\u{1b}[0m")),
];

const MODELS: [Change; 7] = [
    |text| text.replace(' ', "\t"),
    |text| replaced(text, &[("<=", "≤"), (">=", "≥"), ("-", "−"), (" in ", " ∈ "), ("*", " × "), ("'", "’")]),
    |text| replaced(text, &[("^2 ", "² "), ("^2;", "²;"), ("^2)", "²)"), ("^3 ", "³ "), ("-", "–"), ("*", "⋅")]),
    |text| replaced(text, &[("ff", "ﬀ"), ("fi", "ﬁ"), ("fl", "ﬂ"), ("st", "ﬆ"), ("variables", "vari\u{ad}ables")]),
    |text| replaced(text, &[("x", "𝑥"), ("(", "（"), (")", "）"), (";", "；"), (",", "，"), ("1", "１")]),
    |text| each_line(text, |index, line| format!("{:3}  {line}", index + 1)),
    with_equation_numbers,
];

/// A number after each line that ends a statement.
fn with_equation_numbers(text: &str) -> String {
    each_line(text, |index, line| {
        let so_far: String = text.lines().take(index + 1).collect();
        let is_closed = so_far.matches('(').count() == so_far.matches(')').count();
        if is_closed && line.ends_with(';') { format!("{line}  ({index})") } else { line.into() }
    })
}

/// These start from a grid with commas, and with 0 for a free slot.
const GRIDS: [Change; 11] = [
    |grid| grid.replace(',', ";"),
    |grid| grid.replace(',', "\t"),
    |grid| grid.replace(',', ", "),
    |grid| format!("Bay 7, north quay\n\n{grid}\nSaved on Monday\n"),
    |grid| format!("sep=;\n;;\n{};;\n;;\n", grid.replace(',', ",00;")),
    |grid| each_line(grid, |_, row| format!("\"{}\",", row.replace(',', "\",\""))),
    |grid| each_line(grid, |_, row| format!("{}.0e+00", row.replace(',', ".0e+00 "))),
    |grid| each_line(grid, |_, row| format!("| {} |", row.replace(',', " | "))),
    |grid| each_line(grid, |_, row| format!("{} \\\\ \\hline", row.replace(',', " & "))),
    |grid| headed(grid, "S", &each_line(grid, |tier, row| format!("Tier {tier},{}", blanked(row)))),
    |grid| headed(grid, "", &each_line(grid, |tier, row| format!("{tier},{row}"))),
];

fn blanked(row: &str) -> String {
    row.split(',').map(|cell| if cell == "0" { "" } else { cell }).collect::<Vec<_>>().join(",")
}

fn headed(grid: &str, prefix: &str, rows: &str) -> String {
    let stacks = grid.lines().next().unwrap().split(',').count();
    (0..stacks).map(|stack| format!(",{prefix}{stack}")).collect::<String>() + "\n" + rows
}

/// The text in each encoding that can hold it.
fn encodings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let special =
        |c: char| [('€', 0x80), ('’', 0x92), ('“', 0x93), ('”', 0x94), ('–', 0x96)].into_iter().find(|own| own.0 == c);
    let windows = text.chars().map(|c| special(c).map(|own| own.1).or(u8::try_from(c).ok())).collect();
    let unicode = [utf16(&marked, u16::to_le_bytes), utf16(&marked, u16::to_be_bytes), utf16(text, u16::to_le_bytes)];
    [text.into(), marked.into()].into_iter().chain(unicode).chain::<Option<Vec<u8>>>(windows).collect()
}

/// All that the answer depends on.
fn problem(bytes: &[u8]) -> Result<(Kind, String), String> {
    let text = decode(bytes).map_err(|error| error.message)?;
    let kind = Kind::guess(&text);
    if kind == Kind::Bay {
        return Ok((kind, format!("{:?}", bay::read(&text, None, None).map_err(|error| error.to_string())?.bay)));
    }
    let model = parse(&text).map_err(|error| error.to_string())?;
    let constraints: Vec<_> = model.constraints.iter().map(|own| (own.expression, own.relation)).collect();
    Ok((kind, format!("{:?}", (model.graph.nodes(), &model.variables, &model.objectives, constraints))))
}

#[track_caller]
fn assert_alike(clean: &str, text: &str, changes: &[Change]) {
    let expected = Ok(problem(clean.as_bytes()).unwrap());
    for changed in changes.iter().map(|change| change(text)) {
        for bytes in encodings(&changed) {
            assert_eq!(problem(&bytes), expected, "{changed}");
        }
    }
}

fn examples(extension: &str) -> Vec<String> {
    let files = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../assets/examples")).unwrap();
    let paths =
        files.map(|file| file.unwrap().path()).filter(|path| path.extension().is_some_and(|own| own == extension));
    let texts: Vec<_> = paths.map(|path| fs::read_to_string(path).unwrap()).collect();
    assert!(!texts.is_empty());
    texts
}

#[test]
fn variants_of_each_model_are_read_alike() {
    for model in examples("mbx") {
        assert_alike(&model, &model, &ANY_TEXT);
        assert_alike(&model, &model, &MODELS);
    }
}

#[test]
fn variants_of_each_bay_are_read_alike() {
    for clean in examples("txt") {
        let bay = bay::read(&clean, None, None).unwrap().bay;
        assert_alike(&clean, &clean, &ANY_TEXT);
        assert_alike(&clean, &bay::write(&bay, Format::Grid).unwrap(), &GRIDS);
        for format in [Format::Grid, Format::Counted, Format::BortfeldtForster, Format::Exposito] {
            let text = bay::write(&bay, format).unwrap();
            assert_alike(&text, &text, &ANY_TEXT);
        }
    }
}
