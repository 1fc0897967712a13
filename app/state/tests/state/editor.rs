//! The editor's coloured lines and its check.

use boxwise_core::Place;
use boxwise_state::editor::{Document, escape, warned_line};

use crate::{job, parsed};

#[test]
fn only_the_lines_asked_for_are_coloured_and_text_stays_text() {
    let document = Document::new("/* one\r\n<b>two</b> */ x\rend", true);
    assert_eq!(document.lines(), 3);
    assert_eq!(document.html(1..2, None), "<span class=\"comment\">&lt;b&gt;two&lt;/b&gt; */</span> x\n");
    assert_eq!(Document::new("1 <2", false).html(0..9, None), "1 &lt;2\n");
    assert_eq!(escape("\"a\u{1}\" & b"), "&quot;a\u{fffd}&quot; &amp; b");
}

#[test]
fn a_fault_is_marked_by_characters_and_selected_by_utf16_units() {
    let document = Document::new("a\n𝑥é bad", false);
    let place = Place { line: 2, column: 4, length: 3 };
    assert_eq!(document.html(1..2, Some(place)), "𝑥é <mark class=\"\">bad</mark>\n");
    assert_eq!(document.selection(place), Some([6, 9]));
    assert_eq!(document.html(0..1, Some(Place { line: 1, column: 2, length: 1 })), "a<mark> </mark>\n");
    assert_eq!(document.selection(Place { line: 9, ..place }), None);
}

#[test]
fn the_check_gives_sizes_errors_and_the_lines_of_warnings() {
    let check = parsed(&job("// a stays free\nvariables a, b in [0, 1];\nconstraints a = b; end", &[])).check;
    assert_eq!((check.summary.as_str(), warned_line(&check.warnings[0])), ("2 variables, 1 constraint", Some(2)));
    let broken = parsed(&job("variables x;\nconstraints x + = 1; end", &[])).check;
    assert_eq!(broken.error.unwrap().place.unwrap().line, 2);
}

#[test]
fn a_very_long_line_is_coloured_only_at_its_start_and_keeps_its_fault() {
    let document = Document::new(&format!("{}<\n1", "(".repeat(100_000)), true);
    let html = document.html(0..2, Some(Place { line: 1, column: 100_001, length: 1 }));
    assert_eq!((html.matches("<span").count(), html.matches('(').count()), (10_001, 100_000));
    assert!(html.ends_with("((<mark class=\"\">&lt;</mark>\n<span class=\"number\">1</span>\n"));
}
