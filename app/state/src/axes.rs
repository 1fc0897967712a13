//! The axes around a plane: the room that they take, their grid, and their names.

use crate::figure::{Align, Brush, Figure, Ink, Point, Rect, Shape};
use crate::viewport::{Frame, Window, ticks};

impl Frame {
    /// A window on a canvas of this size, with room for labelled axes or, for a thumbnail, without.
    pub fn new(window: Window, [width, height]: Point, labelled: bool) -> Self {
        let longest = ticks(window.y, height / 56.0).iter().map(|(_, label)| label.chars().count()).max();
        let area = match labelled {
            true => Rect::new(14.0 + 6.2 * longest.unwrap_or(0).max(4) as f64, 10.0, width - 12.0, height - 24.0),
            false => Rect::new(0.0, 0.0, width, height).grown(-10.0),
        };
        Self { window, area }
    }

    /// Adds the grid, with its labels.
    pub fn paint_grid<T>(&self, figure: &mut Figure<T>) {
        let Frame { window, area } = *self;
        let (mut lines, mut labels) = (Vec::new(), Vec::new());
        let longest = ticks(window.x, area.width() / 56.0).iter().map(|(_, label)| label.chars().count()).max();
        for (value, label) in ticks(window.x, area.width() / (longest.unwrap_or(0) as f64 * 6.2 + 20.0).max(56.0)) {
            let x = self.x(value);
            lines.push(Shape::Segment([x, area.top], [x, area.bottom + 4.0]));
            labels.push(Shape::Text([x, area.bottom + 13.0], Align::Centre, label));
        }
        // With room for fewer than five, there may be only one, which gives no scale.
        for (value, label) in ticks(window.y, (area.height() / 50.0).max((area.height() / 30.0).min(5.0))) {
            let y = self.y(value);
            lines.push(Shape::Segment([area.left - 4.0, y], [area.right, y]));
            labels.push(Shape::Text([area.left - 7.0, y], Align::Right, label));
        }
        figure.paint(Ink::GRID, 1.0, Brush::Stroke(1.0), lines);
        figure.paint(Ink::MUTED, 1.0, Brush::Text(10.0), labels);
    }

    /// Adds the names of what runs across and up.
    pub fn paint_names<T>(&self, figure: &mut Figure<T>, [across, up]: [&str; 2]) {
        let area = self.area;
        let (across, up) = (format!("{across} →"), format!("↑ {up}"));
        let half = |name: &str| 3.3 * name.chars().count() as f64 + 5.0;
        let places =
            [[area.right - half(&across) - 2.0, area.bottom - 10.0], [area.left + half(&up) + 2.0, area.top + 10.0]];
        for (name, [x, y]) in [across, up].into_iter().zip(places) {
            let plate = Rect::new(x - half(&name), y - 8.0, x + half(&name), y + 8.0);
            figure.paint(Ink::PAPER, 0.85, Brush::Fill, [Shape::Rect(plate)]);
            figure.paint(Ink::TEXT, 1.0, Brush::Text(11.0), [Shape::Text([x, y], Align::Centre, name)]);
        }
    }
}
