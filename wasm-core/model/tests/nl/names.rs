use boxwise_model::nl::NameFile;

use crate::*;

#[test]
fn col_and_row_files_become_comments() {
    let text = NameFile::Col.apply(WORKSHOP, &include_str!("fixtures/workshop.col").replace('\n', "\r\n")).unwrap();
    let text = NameFile::Row.apply(&text, include_str!("fixtures/workshop.row")).unwrap();
    let named = model(&text);
    assert_eq!(names(&named), ["hours", "lot[oak]", "lot[<i>pine</i>]", "kiln", "crates"]);
    assert_eq!(text.lines().nth(named.constraints[2].line as usize - 1), Some("C1\t#drying"));
    assert!(text.contains("O0 1\t#profit\n") && text.lines().count() == WORKSHOP.lines().count());
    assert_eq!(names(&model(&NameFile::Col.apply(&text, "a\nb\nc\nd\ne\nwear").unwrap())), ["a", "b", "c", "d", "e"]);
}

#[test]
fn the_names_of_another_model_are_refused() {
    assert!(NameFile::Col.apply(WORKSHOP, "a\nb").unwrap_err().contains("is 2, and that of the model's variables 5"));
    assert!(NameFile::Row.apply(WORKSHOP, &"c\n".repeat(5)).is_err());
}

#[test]
fn comments_name_what_they_can() {
    let text = file("4 0 1", 0, "O0 0|o54|3|v0 #flow|v2 # v1|v3 #weak|b|3|3|3|3 #strong");
    assert_eq!(names(&model(&text)), ["flow", "v1_1", "v1", "strong"]);
}

#[test]
fn odd_names_stay_text_and_are_respelt_for_minibex() {
    let text = NameFile::Col.apply(WORKSHOP, "end\n2 # o41\u{1b}[2J\nx['a b',1]\nx['a b',1]\nsin").unwrap();
    let odd = model(&text);
    assert_eq!(names(&odd), ["end", "2 # o41\u{fffd}[2J", "x['a b',1]", "x['a b',1]_3", "sin"]);
    let twin = model(&odd.to_minibex().unwrap());
    assert_eq!(names(&twin), ["_end", "_2_o41_2J", "x_a_b_1", "x_a_b_1__3", "sin_"]);
    assert_eq!(twin.constraints.len(), odd.constraints.len());
}
