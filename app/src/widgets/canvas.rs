//! A canvas that fills its parent, is sharp on any screen, and repaints when a signal, its size or the theme changes.

use std::f64::consts::TAU;

use boxwise_state::figure::{Align, Brush, Figure, Ink, Layer, Point, Shape};
use boxwise_state::raster::Shade;
use leptos::html::Canvas;
use leptos::prelude::*;
use wasm_bindgen::Clamped;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, ResizeObserver};

use crate::platform::{presentation, theme};

/// A layer with more shapes than this has its rectangles drawn one by one, which takes a fraction of a path's time.
const CROWD: usize = 128;

#[wasm_bindgen]
extern "C" {
    type ImageData;

    #[wasm_bindgen(constructor, catch)]
    fn new(rgba: Clamped<&[u8]>, width: usize) -> Result<ImageData, JsValue>;

    type Scratch;

    #[wasm_bindgen(method, js_name = putImageData)]
    fn put(context: &Scratch, image: &ImageData, x: f64, y: f64);
}

thread_local! {
    /// Where a bitmap is put, from which it can be drawn with a scale, a clip and an opacity.
    static SCRATCH: Option<HtmlCanvasElement> = document().create_element("canvas").ok().map(JsCast::unchecked_into);
}

/// A cleared canvas, whose context counts in CSS pixels.
pub struct Surface {
    /// The element.
    pub canvas: HtmlCanvasElement,
    /// Its context.
    pub context: CanvasRenderingContext2d,
    /// Its width and height.
    pub size: Point,
    /// Device pixels to a CSS pixel.
    pub density: f64,
}

impl Surface {
    /// Clears a canvas, and gives it this size and density.
    pub fn new(canvas: HtmlCanvasElement, size: Point, density: f64) -> Option<Self> {
        resize(&canvas, size.map(|side| (side * density).round() as u32));
        let context: CanvasRenderingContext2d = canvas.get_context("2d").ok()??.unchecked_into();
        context.set_transform(density, 0.0, 0.0, density, 0.0, 0.0).ok()?;
        context.clear_rect(0.0, 0.0, size[0] + 1.0, size[1] + 1.0);
        context.set_line_join("round");
        context.set_text_baseline("middle");
        Some(Self { canvas, context, size, density })
    }

    /// Paints a figure.
    pub fn paint<T>(&self, figure: &Figure<T>) {
        figure.layers.iter().for_each(|layer| self.layer(layer));
    }

    fn layer(&self, layer: &Layer) {
        let (context, colour) = (&self.context, theme::token(layer.ink));
        context.save();
        if let Some(clip) = layer.clip {
            context.begin_path();
            context.rect(clip.left, clip.top, clip.width(), clip.height());
            context.clip();
        }
        context.set_global_alpha(layer.opacity);
        context.set_fill_style_str(&colour);
        context.set_stroke_style_str(&colour);
        match layer.brush {
            Brush::Fill => {}
            Brush::Stroke(width) => context.set_line_width(width * presentation::line_weight()),
            Brush::Dashes(width) => {
                context.set_line_width(width * presentation::line_weight());
                let _ = context.set_line_dash(&js_sys::Array::of2(&4.into(), &3.into()));
            }
            Brush::Text(size) => context.set_font(&format!("{size}px {}", theme::token(Ink("sans")))),
        }
        if layer.shapes.len() > CROWD && layer.shapes.iter().all(|shape| matches!(shape, Shape::Rect(_))) {
            context.set_line_join("miter");
            let draw = match layer.brush {
                Brush::Fill => CanvasRenderingContext2d::fill_rect,
                _ => CanvasRenderingContext2d::stroke_rect,
            };
            for shape in &layer.shapes {
                let Shape::Rect(rect) = shape else { continue };
                draw(context, rect.left, rect.top, rect.width(), rect.height());
            }
        } else {
            // Browsers take more than linear time over one long path.
            for shapes in layer.shapes.chunks(64) {
                context.begin_path();
                shapes.iter().for_each(|shape| self.trace(shape, layer.ink));
                if layer.brush == Brush::Fill { context.fill() } else { context.stroke() }
            }
        }
        context.restore();
    }

    fn shade(&self, shade: &Shade, ink: Ink) -> Option<()> {
        let [red, green, blue] = theme::rgb(ink);
        let pixels: Vec<_> = shade.opacities.iter().map(|&opacity| [red, green, blue, opacity]).collect();
        let image = ImageData::new(Clamped(pixels.as_flattened()), shade.columns).ok()?;
        let scratch = SCRATCH.with(Clone::clone)?;
        resize(&scratch, [shade.columns, pixels.len() / shade.columns].map(|cells| cells as u32));
        scratch.get_context("2d").ok()??.unchecked_into::<Scratch>().put(&image, 0.0, 0.0);
        self.context.set_image_smoothing_enabled(false);
        self.context.draw_image_with_html_canvas_element(&scratch, shade.corner[0], shade.corner[1]).ok()
    }

    fn trace(&self, shape: &Shape, ink: Ink) {
        let context = &self.context;
        let through = |points: &[Point]| {
            points.iter().take(1).for_each(|&[x, y]| context.move_to(x, y));
            points.iter().skip(1).for_each(|&[x, y]| context.line_to(x, y));
        };
        match shape {
            Shape::Rect(rect) => context.rect(rect.left, rect.top, rect.width(), rect.height()),
            Shape::Segment(from, to) => through(&[*from, *to]),
            Shape::Line(points) => through(points),
            Shape::Polygon(points) => {
                through(points);
                context.close_path();
            }
            Shape::Circle([x, y], radius) => {
                context.move_to(x + radius, *y);
                let _ = context.arc(*x, *y, *radius, 0.0, TAU);
            }
            Shape::Shade(shade) => _ = self.shade(shade, ink),
            Shape::Text([x, y], align, text) => {
                context.set_text_align(match align {
                    Align::Left => "left",
                    Align::Centre => "center",
                    Align::Right => "right",
                });
                let _ = context.fill_text(text, *x, *y + 0.5);
            }
        }
    }
}

/// Setting a canvas's size, even to what it is, frees its memory.
fn resize(canvas: &HtmlCanvasElement, [width, height]: [u32; 2]) {
    if (canvas.width(), canvas.height()) != (width, height) {
        canvas.set_width(width);
        canvas.set_height(height);
    }
}

/// Reports an element's size until it is dropped.
struct Observer {
    observer: ResizeObserver,
    _callback: Closure<dyn Fn()>,
}

impl Drop for Observer {
    fn drop(&mut self) {
        self.observer.disconnect();
    }
}

/// A canvas on which `draw` paints. Its parent must be positioned.
pub fn canvas(draw: impl Fn(&Surface) + 'static) -> AnyView {
    build(Box::new(draw))
}

fn build(draw: Box<dyn Fn(&Surface)>) -> AnyView {
    let element = NodeRef::<Canvas>::new();
    let size = RwSignal::new([0.0; 2]);
    let observer = StoredValue::new_local(None);
    Effect::new(move |_| {
        let canvas = element.get()?;
        let measured = canvas.clone();
        let _callback = Closure::<dyn Fn()>::new(move || {
            size.try_set([measured.client_width(), measured.client_height()].map(f64::from));
        });
        let watcher = ResizeObserver::new(_callback.as_ref().unchecked_ref()).ok()?;
        watcher.observe(&canvas);
        observer.set_value(Some(Observer { observer: watcher, _callback }));
        Some(())
    });
    Effect::new(move |_| {
        let size = size.get();
        if let Some(surface) = element.get().filter(|_| size[0] * size[1] > 0.0).and_then(|canvas| {
            Surface::new(canvas, size, window().device_pixel_ratio() * presentation::magnification())
        }) {
            draw(&surface);
        }
    });
    view! { <canvas node_ref=element aria-hidden="true"></canvas> }.into_any()
}
