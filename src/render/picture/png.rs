//! A canvas as PNG, painted by tiny-skia.

use std::collections::HashMap;

use png::{BitDepth, ColorType, Compression, Encoder, PixelDimensions, Unit};
use tiny_skia::{
    Color, FillRule, LineCap, Paint, Path, PathBuilder, Pixmap, StrokeDash, Transform,
};

use super::canvas::{Canvas, PlacedLine};
use super::shape::{PaintedShape, PathStep};
use crate::diagnostic::{Diagnostic, Result};
use crate::render::Dpi;
use crate::render::colour::Rgb;

/// The most pixels of a PNG. Each takes four bytes while it is painted, and an A4 page at 1000 dpi
/// has nearly this many.
const MOST_PIXELS: f64 = 1e8;
/// One inch in millimetres.
const INCH: f64 = 25.4;

pub fn write(canvas: &Canvas, dpi: Dpi) -> Result<Vec<u8>> {
    let scale = f64::from(dpi.get()) / INCH;
    let [width, height] = canvas.size.map(|side| (side * scale).ceil().max(1.0));
    let pixmap = (width * height <= MOST_PIXELS).then(|| Pixmap::new(width as u32, height as u32));
    let mut pixmap = pixmap.flatten().ok_or_else(|| {
        let most = (MOST_PIXELS / (width * height)).sqrt() * f64::from(dpi.get()) * 0.99;
        Diagnostic::error(format!(
            "the PNG would have {width} by {height} pixels; the limit is {} million",
            MOST_PIXELS / 1e6
        ))
        .hint(format!("use a `dpi` of at most {most:.0}, or write a PDF or an SVG"))
    })?;
    let [left, top] = canvas.corner.map(|own| -own as f32);
    let on_pixels = Transform::from_scale(scale as f32, scale as f32).pre_translate(left, top);
    pixmap.fill(Color::WHITE);
    canvas.shapes.iter().for_each(|own| shape(own, on_pixels, &mut pixmap));
    let mut outlines = HashMap::new();
    for glyph in canvas.lines.iter().flat_map(PlacedLine::glyphs) {
        let outline = outlines
            .entry((glyph.face, glyph.id))
            .or_insert_with(|| path(&glyph.face.outline(glyph.id)));
        if let Some(outline) = outline {
            let [a, b, c, d, x, y] = glyph.matrix().map(|own| own as f32);
            let transform = on_pixels.pre_concat(Transform::from_row(a, b, c, d, x, y));
            pixmap.fill_path(outline, &paint(glyph.colour), FillRule::Winding, transform, None);
        }
    }
    encoded(pixmap, (scale * 1e3).round() as u32)
        .map_err(|fault| Diagnostic::error(format!("cannot write the PNG: {fault}")))
}

fn paint(Rgb([red, green, blue]): Rgb) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, u8::MAX);
    paint
}

fn path(steps: &[PathStep]) -> Option<Path> {
    let mut path = PathBuilder::new();
    for step in steps {
        match *step {
            PathStep::Move([x, y]) => path.move_to(x as f32, y as f32),
            PathStep::Line([x, y]) => path.line_to(x as f32, y as f32),
            PathStep::Quad([a, b], [x, y]) => path.quad_to(a as f32, b as f32, x as f32, y as f32),
            PathStep::Cubic([a, b], [c, d], [x, y]) => {
                path.cubic_to(a as f32, b as f32, c as f32, d as f32, x as f32, y as f32)
            }
            PathStep::Close => path.close(),
        }
    }
    path.finish()
}

fn shape(
    PaintedShape { form, fill, stroke }: &PaintedShape,
    transform: Transform,
    pixmap: &mut Pixmap,
) {
    let Some(path) = path(&form.steps()) else { return };
    if let Some(fill) = *fill {
        pixmap.fill_path(&path, &paint(fill), FillRule::Winding, transform, None);
    }
    if let Some(own) = stroke {
        let stroke = tiny_skia::Stroke {
            width: own.width as f32,
            line_cap: if own.has_round_ends { LineCap::Round } else { LineCap::Butt },
            dash: StrokeDash::new(own.dashes.iter().map(|&dash| dash as f32).collect(), 0.0),
            ..tiny_skia::Stroke::default()
        };
        pixmap.stroke_path(&path, &paint(own.colour), &stroke, transform, None);
    }
}

/// The bytes of the PNG. It states its resolution, so that a word processor gives the picture its
/// printed size.
fn encoded(pixmap: Pixmap, per_metre: u32) -> std::result::Result<Vec<u8>, png::EncodingError> {
    let (mut bytes, width, height) = (Vec::new(), pixmap.width(), pixmap.height());
    // All pixels are opaque, so their colours are packed in place without the alpha.
    let mut pixels = pixmap.take();
    let count = pixels.len() / 4;
    for at in 0..count {
        pixels.copy_within(4 * at..4 * at + 3, 3 * at);
    }
    let mut encoder = Encoder::new(&mut bytes, width, height);
    encoder.set_color(ColorType::Rgb);
    encoder.set_depth(BitDepth::Eight);
    // The slower levels use zlib-rs, which chooses its code by processor.
    encoder.set_compression(Compression::Fast);
    let unit = Unit::Meter;
    encoder.set_pixel_dims(Some(PixelDimensions { xppu: per_metre, yppu: per_metre, unit }));
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&pixels[..3 * count])?;
    writer.finish()?;
    Ok(bytes)
}
