//! Saved figures and tables.

use boxwise_core::Interval;
use boxwise_state::csv::Csv;
use boxwise_state::figure::{Figure, Ink, Key, Shape, Swatch};
use boxwise_state::sheet::Sheet;

#[test]
fn a_cell_keeps_its_text_or_its_bits() {
    let mut csv = Csv::default();
    csv.text("=1+1").text("a,\"b\"").word("-x").word("@a").word("lp-opt").end_row();
    csv.number(0.1 + 0.2).number(None).whole(-3).interval(Interval::EMPTY).end_row();
    assert_eq!(csv.finish(), "\"'=1+1\",\"a,\"\"b\"\"\",\"'-x\",\"'@a\",lp-opt\n0.30000000000000004,,-3,,\n");
}

#[test]
fn a_legend_wraps_under_its_figure_and_stays_text() {
    let keys = ["x < y & z", "a second label", "a label that is much wider than the figure itself"];
    let sheet = Sheet::of(&Figure::<()>::default(), [120.0, 80.0]);
    let Sheet { size, figure } = sheet.with_legend(&keys.map(|label| Key::new(Swatch::Line, Ink::TEXT, label)));
    let shapes = figure.layers.iter().flat_map(|layer| &layer.shapes);
    let rows: Vec<f64> =
        shapes.filter_map(|shape| if let Shape::Text([_, y], ..) = shape { Some(*y) } else { None }).collect();
    assert!(80.0 < rows[0] && rows[0] == rows[1] && rows[1] < rows[2] && rows[2] < size[1] && size[0] > 250.0);
    assert!(figure.svg(size, |_| "#000".to_owned()).contains("x &lt; y &amp; z"));
}
