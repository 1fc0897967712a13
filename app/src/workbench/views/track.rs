//! The chart behind the timeline's slider, drawn with plotters.

use boxwise_state::Track;
use boxwise_state::figure::{Ink, Key, Point, Swatch};
use boxwise_state::sheet::Sheet;
use leptos::prelude::{AnyView, IntoAny};
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use plotters_canvas::CanvasBackend;

use crate::platform::theme;
use crate::widgets::canvas::{Surface, canvas};
use crate::widgets::panel::legend;
use crate::widgets::save::figure_button;
use crate::workbench::Workbench;

/// The size at which the chart is saved.
const SAVED: Point = [640.0, 200.0];

fn colour(ink: Ink) -> RGBColor {
    let [red, green, blue] = theme::rgb(ink);
    RGBColor(red, green, blue)
}

fn draw(surface: &Surface, track: &Track, length: f64) -> Option<()> {
    // Plotters counts in whole pixels, so it is given the device's.
    surface.context.reset_transform().ok()?;
    let area = CanvasBackend::with_canvas_object(surface.canvas.clone())?.into_drawing_area();
    let (width, height) = area.dim_in_pixel();
    let margin = (3.0 * surface.density) as i32;
    let pixels = (0..width as i32, height as i32 - margin..margin);
    let area = area.apply_coord_spec(Cartesian2d::<RangedCoordf64, RangedCoordf64>::new(0.0..length, 0.0..1.0, pixels));
    for (ink, outline) in track.shades(length) {
        area.draw(&Polygon::new(outline, colour(ink).mix(0.12))).ok()?;
    }
    for series in &track.series {
        let (ink, line) = (series.ink, track.stairs(series));
        area.draw(&PathElement::new(line, colour(ink).stroke_width((1.5 * surface.density).round() as u32))).ok()?;
    }
    Some(())
}

/// A chart of the run, and a legend with each series' value. `track` is told how many steps can be told apart.
pub fn track_chart(workbench: Workbench, track: fn(Workbench, usize) -> Track) -> AnyView {
    let chart = canvas(move |surface| {
        let length = workbench.length();
        if length > 0 {
            draw(surface, &track(workbench, surface.size[0] as usize / 2), length as f64);
        }
    });
    let key = |series: boxwise_state::Series| {
        Key::new(Swatch::Line, series.ink, format!("{} {}", series.label, series.value))
    };
    let save = figure_button(workbench.file("-timeline"), move || Sheet {
        size: SAVED,
        figure: track(workbench, SAVED[0] as usize).figure(workbench.length() as f64, SAVED),
    });
    vec![chart, legend(move || track(workbench, 1).series.into_iter().map(key).collect()), save].into_any()
}
