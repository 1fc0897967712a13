//! The map between a problem's coordinates and pixels: panning, zooming and axis ticks.

use boxwise_core::Interval;
use serde::{Deserialize, Serialize};

use crate::figure::{Point, Rect};

/// Coordinates are kept below this, so that differences and products of them stay finite.
pub(crate) const FARTHEST: f64 = 1e150;

/// The part of the plane that is in view.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Window {
    /// At the left edge, then at the right.
    pub x: [f64; 2],
    /// At the top edge, then at the bottom.
    pub y: [f64; 2],
}

impl Window {
    /// Whether floats can tell its pixels apart.
    pub fn is_usable(self) -> bool {
        [self.x, self.y].iter().all(|&[a, b]| {
            let size = a.abs().max(b.abs());
            size <= 4.0 * FARTHEST && (b - a).abs() > (size * 1e-14).max(1.0 / FARTHEST)
        })
    }
}

/// A finite range with some width that shows an interval, with `margin` of its width on either side.
pub fn range_around(interval: Interval, margin: f64) -> [f64; 2] {
    let [lo, hi] = match (interval.lo().abs() < FARTHEST, interval.hi().abs() < FARTHEST) {
        (true, true) => [interval.lo(), interval.hi()],
        (true, false) => [interval.lo(), interval.lo() + interval.lo().abs().max(10.0)],
        (false, true) => [interval.hi() - interval.hi().abs().max(10.0), interval.hi()],
        (false, false) => [-10.0, 10.0],
    };
    let least = if lo == 0.0 && hi == 0.0 { 1e-9 } else { (lo.abs().max(hi.abs()) * 1e-13).max(1e-100) };
    let pad = ((hi - lo) * margin).max((least - (hi - lo)) / 2.0);
    [lo - pad, hi + pad]
}

/// A window laid over an area of the screen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    /// What is shown.
    pub window: Window,
    /// Where.
    pub area: Rect,
}

impl Frame {
    /// The column of an abscissa.
    pub fn x(&self, value: f64) -> f64 {
        let [a, b] = self.window.x;
        self.area.left + (value - a) / (b - a) * self.area.width()
    }

    /// The row of an ordinate.
    pub fn y(&self, value: f64) -> f64 {
        let [a, b] = self.window.y;
        self.area.top + (value - a) / (b - a) * self.area.height()
    }

    /// The coordinates at a pixel.
    pub fn value(&self, [x, y]: Point) -> Point {
        let along = |[a, b]: [f64; 2], share: f64| a + (b - a) * share;
        [
            along(self.window.x, (x - self.area.left) / self.area.width()),
            along(self.window.y, (y - self.area.top) / self.area.height()),
        ]
    }

    /// The pixels of a box, cut off just outside the area; none if it is out of view.
    pub fn rect(&self, x: Interval, y: Interval) -> Option<Rect> {
        if x.lo() > x.hi() || y.lo() > y.hi() {
            return None;
        }
        let (a, b) = (self.y(y.lo()), self.y(y.hi()));
        Rect::new(self.x(x.lo()), a.min(b), self.x(x.hi()), a.max(b)).within(self.area.grown(8.0))
    }

    /// The window after the picture has been dragged by so many pixels.
    pub fn panned(&self, [dx, dy]: Point) -> Window {
        let Rect { left, top, right, bottom } = self.area;
        self.showing(Rect::new(left - dx, top - dy, right - dx, bottom - dy))
    }

    /// The window magnified along each axis, with the point under `about` staying in place.
    pub fn zoomed(&self, [x, y]: Point, [fx, fy]: [f64; 2]) -> Window {
        let Rect { left, top, right, bottom } = self.area;
        self.showing(Rect::new(x + (left - x) / fx, y + (top - y) / fy, x + (right - x) / fx, y + (bottom - y) / fy))
    }

    /// The smallest window around this one in which a unit is equally long on both axes.
    pub fn equalised(&self) -> Window {
        let across = ((self.window.x[1] - self.window.x[0]) / self.area.width()).abs();
        let down = ((self.window.y[1] - self.window.y[0]) / self.area.height()).abs();
        let unit = across.max(down);
        self.zoomed(self.area.centre(), [across / unit, down / unit])
    }

    fn showing(&self, rect: Rect) -> Window {
        let ([x0, y0], [x1, y1]) = (self.value([rect.left, rect.top]), self.value([rect.right, rect.bottom]));
        let window = Window { x: [x0, x1], y: [y0, y1] };
        if window.is_usable() { window } else { self.window }
    }
}

/// Round values within a range, at most about `count` of them, with labels that tell them apart.
pub fn ticks([a, b]: [f64; 2], count: f64) -> Vec<(f64, String)> {
    let (lo, hi) = (a.min(b), a.max(b));
    let rough = (hi - lo) / count.max(1.0);
    if !rough.is_normal() {
        return Vec::new();
    }
    let decade = 10f64.powf(rough.log10().floor());
    let step = [1.0, 2.0, 5.0].into_iter().map(|m| m * decade).find(|&step| step >= rough).unwrap_or(10.0 * decade);
    let last_digit = (step.log10() + 1e-9).floor();
    let first_digit = lo.abs().max(hi.abs()).log10().floor();
    let label = |value: f64| match value {
        0.0 => "0".to_owned(),
        _ if (-4.0..6.0).contains(&first_digit) => format!("{value:.*}", (-last_digit).max(0.0) as usize),
        _ => format!("{value:.*e}", (first_digit - last_digit).max(0.0) as usize),
    };
    let first = (lo / step).ceil();
    (0..=count as u32 + 1)
        .map(|index| (first + f64::from(index)) * step)
        .filter(|&value| value <= hi)
        .map(|value| (value, label(value).replace('-', "−")))
        .collect()
}
