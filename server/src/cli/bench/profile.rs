//! The performance profile of Dolan and Moré (Benchmarking optimization software with performance profiles, 2002):
//! for each factor, the share of files on which a strategy is within that factor of the best.

use std::error::Error;
use std::io;

use boxwise_core::bench::{Measure, Results};
use plotters::prelude::*;

use crate::failure::printable;

/// Okabe and Ito's palette, which colour-blind readers can tell apart.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
];
const FONT: (&str, u32) = ("sans-serif", 18);

/// The profile as an SVG document.
pub fn draw(results: &Results, measure: Measure) -> io::Result<String> {
    let mut svg = String::new();
    chart(&mut svg, results, measure).map_err(|error| io::Error::other(error.to_string()))?;
    Ok(svg)
}

fn chart(svg: &mut String, results: &Results, measure: Measure) -> Result<(), Box<dyn Error>> {
    let (end, curves) = results.profile(measure);
    let area = SVGBackend::with_string(svg, (800, 500)).into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .margin(24)
        .x_label_area_size(52)
        .y_label_area_size(68)
        .build_cartesian_2d(0.0..end, 0.0..101.0)?;
    chart
        .configure_mesh()
        .max_light_lines(0)
        .bold_line_style(BLACK.mix(0.1))
        .label_style(FONT)
        .x_desc(format!("{} within this factor of the best", measure.name()))
        .y_desc(format!("share of the {} files", results.rows.len()))
        .x_label_formatter(&|doublings| format!("{}", (doublings.exp2() * 100.0).round() / 100.0))
        .y_label_formatter(&|share| format!("{share:.0}%"))
        .draw()?;
    for ((strategy, curve), colour) in results.strategies.iter().zip(curves).zip(COLOURS.iter().cycle()) {
        let style = colour.stroke_width(2);
        chart
            .draw_series(LineSeries::new(curve, style))?
            .label(printable(strategy))
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::LowerRight)
        .label_font(FONT)
        .background_style(WHITE.mix(0.9))
        .border_style(BLACK.mix(0.3))
        .draw()?;
    Ok(area.present()?)
}
