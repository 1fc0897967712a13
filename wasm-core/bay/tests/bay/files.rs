//! Reading and writing bay files.

use boxwise_bay::{Format, file_name, read, write};

use crate::{bay, random};

#[test]
fn the_same_bay_is_read_however_it_was_saved() {
    for (text, format) in [
        ("3 5\n2 3 1\n3 2 4 5\n0\n", Format::Counted),
        ("\u{feff}# a comment\r\n3 5 \r\n\r\n2 3 1 # two\r\n3\t2\u{a0}4 5\r\n0", Format::Counted),
        ("3,5,,\n2,3,1,\n3,2,4,5\n0,,,\n", Format::Counted),
        (
            "Label : tiny\nWidth : 3\nHeight : 5\nContainers : 5\nStack 1 : 3 1\nStack 2 : 2 4 5\nStack 3 :",
            Format::BortfeldtForster,
        ),
        ("Name: a: b\n\nTIERS: 5\nStacks: 3\nStack 0: 3    1\nStack 1: 2 4 5\nStack 2:\n", Format::Exposito),
        ("0 0 0\n0 0 0\n0 5 0\n1 4 0\n3 2 0\n\n", Format::Grid),
        (";;\r\n;;\r\n;5;\r\n1;4;\r\n3;2;\r\n;;\r\n", Format::Grid),
        ("\t\t\n\t\t\n\t5\t\n1\t4\t\n3\t2\t\n", Format::Grid),
        ("sep=,\r,,\r,,\r,5\r1,4\r3,2", Format::Grid),
        (
            "Bay 7, north quay\n,,,\nS1,S2,S3,\n0,0,0,\n0,0,0,\n\n0,5.0,0,\n\"1\",4,0,\n3,+2,0,\nSaved on Monday",
            Format::Grid,
        ),
        (";A;B;C\nTier 5;;;\nTier 4;;;\nTier 3;;5;\nTier 2;1,00;4;\nTier 1;3;2;\n", Format::Grid),
        ("```\nStack,1,2,3\nT5,0,0,0\nT4,0,0,0\nT3,0,5,0\nT2,1,4,0\nT1,3,2,0\n```\n", Format::Grid),
        (". . .\n. . .\n. 5 .\n1 4 .\n3 2 .", Format::Grid),
        ("– – –\u{2028}– – –\u{b}– ５ –\u{2029}1 4 –\u{85}3 2 –", Format::Grid),
        ("0 0 0\n0 0 0\n0 5.000000000000000000e+00 0\n1E+00 4 0E+00\n3 2 0", Format::Grid),
        ("0\t0\t0\n0\t0\t0\n0\t5,00\t0\n1,0\t4,0\t0\n3\t2\t0", Format::Grid),
        ("2026 plan, week 3\n*** north ***\n0，0，0\n0，0，0\n0，“5”，0\n1，4，0\n3，2，0", Format::Grid),
        ("| A | B | C |\n|---|:-:|--:|\n| | | |\n| | | |\n| | 5 | |\n| 1 | 4 | |\n| 3 | 2 | |", Format::Grid),
        ("┌─┬─┬─┐\n│ │ │ │\n│ │ │ │\n│ │5│ │\n│1│4│ │\n├─┼─┼─┤\n│3│2│ │\n└─┴─┴─┘", Format::Grid),
        (
            "\\begin{tabular}{|c|c|c|}\n&&\\\\\n&&\\\\\n&5&\\\\ \\hline\n1&4&\\\\\n\\hline 3&2&\n\\end{tabular}",
            Format::Grid,
        ),
        (",0,1,2\n0,0,0,0\n1,0,0,0\n2,0,5,0\n3,1,4,0\n4,3,2,0\n", Format::Grid),
        ("Tier,A,B,C\n5,,,\n4,,,\n3,,5,\n2,1,4,\n1,3,2,\n", Format::Grid),
        (",,S1,S2,S3,\n,,,,,\n,,,,,\n,,,5,,\n,,1,4,,\n,,3,2,,\n,,,,,\n", Format::Grid),
        ("A,B,C\n0,0,\n0,0,\n0,5,\n1,4,\n3,2,\n", Format::Grid),
        ("1 Height : 5\n2 Stack 1 : 3,00 1,00\n3 Stack 2 : 2,4,5\n4 Stack 3：", Format::BortfeldtForster),
    ] {
        let file = read(text, None, None).unwrap_or_else(|error| panic!("{text:?}: {error}"));
        assert_eq!((file.bay, file.format), (bay(&[&[3, 1], &[2, 4, 5], &[]], 5), format), "{text:?}");
    }
}

#[test]
fn a_grid_of_two_stacks_is_not_taken_for_counts() {
    let file = read("4 7\n1 2\n3 5\n", None, None).unwrap();
    assert_eq!((file.bay, file.warnings.len()), (bay(&[&[3, 1, 4], &[5, 2, 7]], 3), 1));
    assert_eq!(read(",5,6\n1,2,3\n", None, None).unwrap().bay, bay(&[&[1], &[2, 5], &[3, 6]], 2));
}

#[test]
fn a_header_may_count_the_tiers_too_in_any_order() {
    for header in ["4 7 6", "4 6 7", "7 4 6", "7 6 4", "6 4 7", "6 7 4", "4\n7\n6", "S H N\n4,7,6,"] {
        let file = read(&format!("{header}\n2 3 1\n3 2 4 5\n0\n1 9\n"), None, None).unwrap();
        assert_eq!((file.bay, file.format), (bay(&[&[3, 1], &[2, 4, 5], &[], &[9]], 7), Format::Counted), "{header}");
        assert!(file.height_reason.contains("file states") && file.warnings.len() == header.matches('S').count());
    }
    for header in ["6 4", "4", "4\n6"] {
        let file = read(&format!("{header}\n0\n2 3 1\n3 2 4 5\n1 9\n"), None, None).unwrap();
        assert_eq!(file.bay, bay(&[&[], &[3, 1], &[2, 4, 5], &[9]], 5), "{header}");
    }
}

#[test]
fn a_file_that_is_counted_or_a_grid_is_never_read_in_silence() {
    let file = read("2 5 4\n2 7 9\n2 8 6\n", None, None).unwrap();
    assert_eq!(file.bay, bay(&[&[7, 9], &[8, 6]], 5));
    assert!(file.warnings[0].contains("could be a grid"), "{:?}", file.warnings);
    let grid = bay(&[&[2, 2, 2], &[8, 7, 5], &[6, 9, 4]], 3);
    assert_eq!(read("T3 2 5 4\nT2 2 7 9\nT1 2 8 6\n", None, None).unwrap().bay, grid);
    assert_eq!(read(&write(&grid, Format::Grid).unwrap(), None, None).unwrap().bay, grid);
    let miscounted = read("2 5 3\n2 7 9\n2 8 6\n", None, None).unwrap_err();
    assert!(miscounted.message.contains("announces 3 containers") && miscounted.remedy.contains("label"));
    let roomy = read("2 0 4\n2 7 9\n2 8 6\n", None, None).unwrap();
    assert_eq!((roomy.format, roomy.warnings.len()), (Format::Grid, 1));
}

#[test]
fn what_may_have_been_meant_otherwise_is_pointed_out() {
    for (text, doubt) in [
        ("1 0 0\n2 0 4\n3 2 5", "only numbers the rows"),
        ("0 0 0\n2 5 4\n1 2 3", "only numbers the stacks"),
        ("3 2 6\n9 4 7\n8 1 5", "only counts the stacks, tiers and containers"),
        ("0,,0\n1,,3", "blank column after stack 1"),
        ("1,2,\n3,4,", "read as an empty stack"),
        ("|1|2|6|\n|3|4|5|", "frame"),
    ] {
        let warnings = read(text, None, None).unwrap().warnings;
        assert!(warnings.len() == 1 && warnings[0].contains(doubt), "{text}: {warnings:?}");
    }
    assert_eq!(read("0 0 0\n6 5 4\n1 2 3", None, None).unwrap().warnings, [""; 0]);
}

#[test]
fn the_height_comes_from_the_setting_the_file_or_its_name() {
    let counted = "3 5\n2 3 1\n3 2 4 5\n0\n";
    for (text, name, set, height, reason, warns) in [
        (counted, Some("data4-3-1.dat"), Some(9), 9, "as set", false),
        (counted, Some("C:\\bays\\data4-3-1 (2).dat"), None, 6, "CVS", false),
        (counted, Some("BF/cpmp_3_4_5_5_2_1.bay"), None, 4, "BF", false),
        (counted, Some("data4-8-1.dat"), None, 5, "tallest stack plus 2", true),
        (counted, None, None, 5, "tallest stack plus 2", true),
        ("Height : 7\nStack 1 : 1", Some("data4-1-1.dat"), None, 7, "file states", false),
        ("0 0 0\n1 2 3", None, None, 2, "rows", false),
    ] {
        let file = read(text, name, set).unwrap();
        assert_eq!((file.bay.height(), !file.warnings.is_empty()), (height, warns), "{name:?}");
        assert!(file.height_reason.contains(reason), "{}", file.height_reason);
    }
}

#[test]
fn a_fault_is_named_and_placed() {
    for (text, cause, place) in [
        ("", "empty", None),
        ("dear reader", "no rows of numbers", None),
        ("3 6\n2 3 1\n3 2 4 5\n0\n", "announces 6 containers, but lists 5", Some((1, 3))),
        ("4 5\n2 3 1\n3 2 4 5\n0\n", "announces 4 stacks", Some((1, 1))),
        ("3 4 6\n2 3 1\n3 2 4 5\n0\n", "announces 6 containers, but lists 5", Some((1, 5))),
        ("4 6 5\n2 3 1\n3 2 4 5\n0\n", "announces 4 stacks", Some((1, 1))),
        ("3 2 5\n2 3 1\n3 2 4 5\n0\n", "over the height limit of 2", Some((3, 7))),
        ("3 5\n2 3 1\n4 2 4 5\n0\n", "said to hold 4", Some((3, 1))),
        ("3,6,,\n2,3,1,\n3,2,4,5\n0,,,\n", "announces 6", Some((1, 3))),
        ("3 5\n2 3 l\n3 2 4 5\n0\n", "\"l\" is not a whole number", Some((2, 5))),
        ("0 x 0\n1 2 3", "\"x\"", Some((1, 3))),
        (",,\n,about 5,\n1,2,3", "\"about 5\"", Some((2, 2))),
        ("NaN,,\n1,2,3", "\"NaN\"", Some((1, 1))),
        ("x,7,\n1,2,3", "\"x\"", Some((1, 1))),
        ("0;1.000;0\n1;2;3", "\"1.000\"", Some((1, 3))),
        ("0\t1,000\t0\n1\t2\t3", "separator of thousands", Some((1, 3))),
        ("0\t1\u{202f}000\n1\t2\u{202f}000", "separator of thousands", Some((2, 3))),
        ("Stack 1 : 1,500 2,300", "separator of thousands", Some((1, 11))),
        ("0,1.23457E+11,0\n1,2,3", "may have been rounded", Some((1, 3))),
        ("0,2.5e0,0\n1,2,3", "not a whole number", Some((1, 3))),
        ("[[0 5 0]\n [1 2 3]]", "a tier or a stack", Some((2, 2))),
        ("5 (reefer),,\n1,2,3", "not a whole number", Some((1, 1))),
        ("0,1,0\r\r\n1,2,x", "\"x\"", Some((3, 5))),
        ("0,#N/A,0\n1,2,3", "#N/A", Some((1, 3))),
        ("0 99999999999999999999 0\n1 2 3", "limit", Some((1, 3))),
        ("0 5 0\n1 0 3", "free slot under it", Some((1, 3))),
        ("0 5 0 0\n1 2 3", "has 4 cells", Some((1, 1))),
        ("Height : 1\nStack 1 : 1 2", "over the height limit of 1", Some((2, 13))),
        ("Stack 1 : 1\nStack 3 : 2", "stack 2 should come here", Some((2, 1))),
        ("Width : 1\nWidth : 1\nStack 1 : 1", "twice", Some((2, 1))),
        ("Height : 4000000000\nStack 1 : 1", "height limit", None),
        (&"1 ".repeat(65), "limit of 64", None),
        (&"1 1 1\n".repeat(65), "limit of 64 tiers", None),
        (&"1 1 1\n".repeat(300), "limit of 64 tiers", None),
        (&"1 1 1\n".repeat(200_000), "limit of 1 MB", None),
    ] {
        let error = read(text, None, None).unwrap_err();
        assert!(error.message.contains(cause), "{cause}: {error}");
        assert_eq!(error.span.map(|span| (span.line, span.column)), place, "{error}");
    }
}

#[test]
fn what_is_written_is_read_back() {
    for seed in 0..200 {
        let (stacks, height) = (1 + seed % 6, 1 + seed % 5);
        let bay = random(stacks, height, seed % (stacks * height + 1), 1 + seed % 7, seed as u64);
        for format in [Format::Counted, Format::BortfeldtForster, Format::Exposito, Format::Grid] {
            let text = write(&bay, format).unwrap();
            assert_eq!(read(&text, Some(&file_name(&bay, format)), None).unwrap().bay, bay, "{text}");
        }
    }
    assert!(write(&bay(&[&[0]], 1), Format::Grid).is_err());
}

#[test]
fn a_mangled_file_is_refused_at_a_place_or_read_as_a_bay_that_can_be_written() {
    const SPARES: [&str; 16] =
        ["", "\n", "\r", ";", ",", "\t", "|", "\"", ":", "#", "0", "7", "é", "\u{2028}", "\\\\", ".0e1"];
    for seed in 0..4000 {
        let format = [Format::Counted, Format::BortfeldtForster, Format::Exposito, Format::Grid][seed % 4];
        let mut text = write(&random(2 + seed % 3, 3, 5, 4, seed as u64), format).unwrap();
        for edit in [seed * 7919, seed / 3 * 104_729, seed / 7 * 1009] {
            let at = text.floor_char_boundary(edit / SPARES.len() % text.len());
            text.replace_range(at..text.ceil_char_boundary(at + edit % 3 % 2), SPARES[edit / 5 % SPARES.len()]);
        }
        match read(&text, None, None) {
            Ok(file) => {
                let written = write(&file.bay, Format::Exposito).unwrap();
                assert_eq!(read(&written, None, None).unwrap().bay, file.bay, "{text:?}");
            }
            Err(error) => {
                let lines = text.split(['\n', '\r']).count();
                assert!(error.span.is_none_or(|span| (1..=lines).contains(&(span.line as usize))), "{text:?}");
            }
        }
    }
}
