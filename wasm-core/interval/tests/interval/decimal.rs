//! Decimal text in and out.

use boxwise_interval::{Interval, format_down, format_up};
use proptest::prelude::*;

use crate::samples::{float, interval, seeded};

fn read(text: &str) -> Interval {
    Interval::from_decimal(text).unwrap()
}

#[test]
fn literals_get_their_tightest_enclosure() {
    for (text, value) in [("0", 0.0), ("0.0e999", 0.0), ("5.", 5.0), (".5", 0.5), ("-1.25E2", -125.0), ("+1e22", 1e22)]
    {
        assert_eq!(read(text), Interval::point(value), "{text}");
    }
    assert_eq!(read("0.1"), Interval::new(0.1_f64.next_down(), 0.1));
    assert_eq!(read("0.3"), Interval::new(0.3, 0.3_f64.next_up()));
    assert_eq!(read("1e23"), Interval::new(1e23, 1e23_f64.next_up()));
    assert_eq!(read("9007199254740993"), Interval::new(9_007_199_254_740_992.0, 9_007_199_254_740_994.0));
}

#[test]
fn extreme_literals_are_enclosed() {
    assert_eq!(read("1e99999999999999999999999"), Interval::new(f64::MAX, f64::INFINITY));
    assert_eq!(read("-1e-99999999999999999999999"), Interval::new(-5e-324, 0.0));
    let zeros = "0".repeat(1_000_000);
    assert_eq!(read(&format!("1.{zeros}1")), Interval::new(1.0, 1.0_f64.next_up()));
    assert_eq!(read(&format!("0.{zeros}2e1000001")), Interval::point(2.0));
}

#[test]
fn other_text_is_refused() {
    for text in ["", ".", "-", "e3", "1e", "1e+", "1.2.3", "--1", "1e2e3", " 1", "inf", "nan", "0x10", "1_0", "١"] {
        assert_eq!(Interval::from_decimal(text), None, "{text}");
    }
}

#[test]
fn bounds_print_outward() {
    assert_eq!(format!("{:.6}", Interval::new(-0.1, 0.1)), "[-0.100001, 0.100001]");
    assert_eq!(format!("{:.3}", Interval::new(1000.5, 99_999.0)), "[1000, 100000]");
    assert_eq!(format!("{:.0}", Interval::new(1.5e-7, 2.5e30)), "[1e-7, 3e30]");
    assert_eq!(Interval::new(-0.0, 0.001_25).to_string(), "[0, 0.00125]");
    assert_eq!([Interval::ENTIRE.to_string(), Interval::EMPTY.to_string()], ["[-inf, inf]", "[empty]"]);
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn exact_digits_read_back_as_a_point(x in float()) {
        prop_assert_eq!(read(&format_down(x, 800)), Interval::point(x));
    }

    #[test]
    fn printed_bounds_lie_outside(x in float(), digits in 1..20_usize) {
        prop_assert!(read(&format_down(x, digits)).hi() <= x && x <= read(&format_up(x, digits)).lo());
    }

    #[test]
    fn text_and_json_round_trip(x in interval()) {
        prop_assert_eq!(serde_json::from_str::<Interval>(&serde_json::to_string(&x).unwrap()).unwrap(), x);
        if let Some((lo, hi)) = x.to_string().trim_matches(['[', ']']).split_once(", ") {
            prop_assert_eq!(Interval::new(lo.parse().unwrap(), hi.parse().unwrap()), x);
        }
    }
}

#[test]
fn a_box_gets_the_digits_that_keep_it_apart_from_the_others() {
    let root = [Interval::new(1.000_000_000_000_11, 1.000_000_000_000_12), Interval::ONE];
    let digits = |x: Interval, y: Interval| Interval::digits_apart(&root, [&[x, y][..]].into_iter(), 12);
    let near = Interval::point(1.000_000_000_000_35);
    assert_eq!(digits(near, Interval::ZERO), 12);
    assert_eq!(digits(near, Interval::ONE), 14);
    assert_eq!(format!("{:.14}", root[0]), "[1.0000000000001, 1.0000000000002]");
    let exact = digits(Interval::new(root[0].hi(), 2.0), Interval::ONE);
    assert_eq!(Interval::from_decimal(&format_up(root[0].hi(), exact)), Some(Interval::point(root[0].hi())));
}
