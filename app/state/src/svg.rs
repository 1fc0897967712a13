//! Figures as SVG, for legends and for export.

use std::fmt::Write;

use crate::editor::escape;
use crate::figure::{Align, Brush, Figure, Ink, Point, Rect, Shape};
use crate::raster::Shade;

impl Shape {
    /// The `d` attribute of an SVG path; empty for a text or a bitmap.
    pub fn path(&self) -> String {
        let through = |points: &[Point]| {
            let points: Vec<_> = points.iter().map(|[x, y]| format!("{x:.2} {y:.2}")).collect();
            format!("M{}", points.join("L"))
        };
        match self {
            Self::Rect(r) => format!("M{:.2} {:.2}H{:.2}V{:.2}H{:.2}Z", r.left, r.top, r.right, r.bottom, r.left),
            Self::Segment(from, to) => through(&[*from, *to]),
            Self::Line(points) => through(points),
            Self::Polygon(points) => through(points) + "Z",
            Self::Circle([x, y], r) => {
                format!("M{:.2} {y:.2}a{r:.2} {r:.2} 0 1 0 {d:.2} 0a{r:.2} {r:.2} 0 1 0 -{d:.2} 0Z", x - r, d = 2.0 * r)
            }
            Self::Text(..) | Self::Shade(_) => String::new(),
        }
    }
}

impl Align {
    /// The value of `text-anchor`.
    pub(crate) fn anchor(self) -> &'static str {
        match self {
            Self::Left => "start",
            Self::Centre => "middle",
            Self::Right => "end",
        }
    }
}

impl Shade {
    /// A path for each quarter of the range of opacity.
    pub(crate) fn svg(&self) -> String {
        let level = |(range, opacity)| {
            let run = |run: Rect| format!("M{} {}h{}v1H{}Z", run.left, run.top, run.width(), run.left);
            let path: String = self.runs(range).into_iter().map(run).collect();
            (!path.is_empty()).then(|| format!("<path fill-opacity=\"{opacity}\" d=\"{path}\"/>"))
        };
        [(1..=95, 0.25), (96..=159, 0.5), (160..=223, 0.75), (224..=255, 1.0)].into_iter().filter_map(level).collect()
    }
}

impl<T> Figure<T> {
    /// A standalone SVG document of this size.
    pub fn svg(&self, [width, height]: Point, colour: impl Fn(Ink) -> String) -> String {
        let mut out = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {height}\" width=\"{width}\" \
             height=\"{height}\" font-family=\"Inter, Helvetica, Arial, sans-serif\" stroke-linejoin=\"round\">\n\
             <rect width=\"100%\" height=\"100%\" fill=\"{}\"/>\n",
            escape(&colour(Ink::PAPER))
        );
        for (index, layer) in self.layers.iter().enumerate() {
            let ink = escape(&colour(layer.ink));
            let mut style = match layer.brush {
                Brush::Fill => format!("fill=\"{ink}\""),
                Brush::Stroke(width) => format!("fill=\"none\" stroke=\"{ink}\" stroke-width=\"{width}\""),
                Brush::Dashes(width) => {
                    format!("fill=\"none\" stroke=\"{ink}\" stroke-width=\"{width}\" stroke-dasharray=\"4 3\"")
                }
                Brush::Text(size) => format!("fill=\"{ink}\" font-size=\"{size}\""),
            };
            if let Some(clip) = layer.clip {
                let _ =
                    writeln!(out, "<clipPath id=\"c{index}\"><path d=\"{}\"/></clipPath>", Shape::Rect(clip).path());
                let _ = write!(style, " clip-path=\"url(#c{index})\"");
            }
            let _ = write!(out, "<g {style} opacity=\"{}\">", layer.opacity);
            let path: String = layer.shapes.iter().map(Shape::path).collect();
            if !path.is_empty() {
                let _ = write!(out, "<path d=\"{path}\"/>");
            }
            for shape in &layer.shapes {
                if let Shape::Shade(shade) = shape {
                    out += &shade.svg();
                }
                let Shape::Text([x, y], align, text) = shape else { continue };
                let (anchor, text) = (align.anchor(), escape(text));
                let _ =
                    write!(out, "<text x=\"{x:.2}\" y=\"{y:.2}\" dy=\".35em\" text-anchor=\"{anchor}\">{text}</text>");
            }
            out.push_str("</g>\n");
        }
        out + "</svg>\n"
    }
}
