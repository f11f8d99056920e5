//! A canvas as a PDF of one page, with text that can be selected and the glyphs that it uses.

use std::collections::BTreeMap;

use pdf_writer::types::{CidFontType, FontFlags, LineCapStyle, SystemInfo, UnicodeCmap};
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref, Str, TextStr};
use subsetter::GlyphRemapper;

use super::canvas::Canvas;
use super::cluster::Cluster;
use super::fonts::Face;
use super::shape::{CanvasPoint, PaintedShape, PathStep};
use crate::diagnostic::{Diagnostic, Result};
use crate::render::colour::Rgb;

/// The units of PDF in one millimetre.
const UNITS: f64 = 72.0 / 25.4;
const IDENTITY: SystemInfo =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

/// The glyphs of one face that the page uses.
#[derive(Default)]
struct Subset {
    numbers: GlyphRemapper,
    /// The character that each glyph stands for, by the glyph's number in the subset.
    characters: BTreeMap<u16, char>,
}

struct PageWriter<'a> {
    canvas: &'a Canvas,
    content: Content,
    subsets: BTreeMap<Face, Subset>,
}

pub fn write(canvas: &Canvas) -> Result<Vec<u8>> {
    let mut page = PageWriter { canvas, content: Content::new(), subsets: BTreeMap::new() };
    let [width, height] = canvas.size.map(|side| (side * UNITS) as f32);
    page.content.set_fill_gray(1.0).rect(0.0, 0.0, width, height).fill_nonzero();
    canvas.shapes.iter().for_each(|shape| page.shape(shape));
    canvas.lines.iter().for_each(|line| page.text(&line.clusters));

    let (mut pdf, mut next) = (Pdf::new(), Ref::new(1));
    // pdflatex warns when it includes a later version.
    pdf.set_version(1, 5);
    let [catalogue, pages, page_id, content] = [(); 4].map(|()| next.bump());
    let mut fonts = Vec::new();
    for (&face, subset) in &page.subsets {
        fonts.push((resource(face), embed(face, subset, &mut pdf, &mut next)?));
    }
    pdf.catalog(catalogue).pages(pages);
    pdf.pages(pages).kids([page_id]).count(1);
    let mut own = pdf.page(page_id);
    own.parent(pages).media_box(Rect::new(0.0, 0.0, width, height)).contents(content);
    own.resources().fonts().pairs(fonts.iter().map(|(name, id)| (Name(name.as_bytes()), *id)));
    own.finish();
    pdf.stream(content, &deflated(&page.content.finish())).filter(Filter::FlateDecode);
    Ok(pdf.finish())
}

fn resource(face: Face) -> String {
    format!("F{}", face.index())
}

fn deflated(bytes: &[u8]) -> Vec<u8> {
    miniz_oxide::deflate::compress_to_vec_zlib(bytes, 6)
}

/// Rounds to three decimals. More would only make the file longer.
fn short(number: f64) -> f32 {
    ((number * 1e3).round() / 1e3) as f32
}

fn shares(colour: Rgb) -> [f32; 3] {
    colour.shares().map(short)
}

impl PageWriter<'_> {
    fn on_page(&self, [x, y]: CanvasPoint) -> [f32; 2] {
        let Canvas { corner: [left, top], size: [_, height], .. } = *self.canvas;
        [x - left, top + height - y].map(|own| short(own * UNITS))
    }

    fn path(&mut self, steps: &[PathStep]) {
        let mut last = [0.0; 2];
        for &step in steps {
            // PDF has no quadratic curve, but each is a cubic one too.
            let towards = |from: CanvasPoint, to: CanvasPoint| {
                [0, 1].map(|at| (from[at] + 2.0 * to[at]) / 3.0)
            };
            let curve = match step {
                PathStep::Quad(a, p) => Some([towards(last, a), towards(p, a)]),
                PathStep::Cubic(a, b, _) => Some([a, b]),
                _ => None,
            };
            last = step.end().unwrap_or(last);
            let [x, y] = self.on_page(last);
            match (step, curve.map(|controls| controls.map(|own| self.on_page(own)))) {
                (_, Some([[a, b], [c, d]])) => self.content.cubic_to(a, b, c, d, x, y),
                (PathStep::Move(_), _) => self.content.move_to(x, y),
                (PathStep::Close, _) => self.content.close_path(),
                _ => self.content.line_to(x, y),
            };
        }
    }

    fn shape(&mut self, PaintedShape { form, fill, stroke }: &PaintedShape) {
        if let Some([red, green, blue]) = fill.map(shares) {
            self.content.set_fill_rgb(red, green, blue);
        }
        if let Some(stroke) = stroke {
            let [red, green, blue] = shares(stroke.colour);
            let ends =
                if stroke.has_round_ends { LineCapStyle::RoundCap } else { LineCapStyle::ButtCap };
            self.content
                .set_stroke_rgb(red, green, blue)
                .set_line_width(short(stroke.width * UNITS))
                .set_line_cap(ends)
                .set_dash_pattern(stroke.dashes.iter().map(|dash| short(dash * UNITS)), 0.0);
        }
        self.path(&form.steps());
        match (fill, stroke) {
            (Some(_), Some(_)) => self.content.fill_nonzero_and_stroke(),
            (Some(_), None) => self.content.fill_nonzero(),
            (None, Some(_)) => self.content.stroke(),
            (None, None) => self.content.end_path(),
        };
    }

    fn text(&mut self, clusters: &[Cluster]) {
        let mut current = None;
        self.content.begin_text();
        for cluster in clusters {
            // An accented letter or a formula is copied as its text, and not glyph by glyph.
            let is_spelled =
                cluster.glyphs.iter().map(|own| own.character).eq(cluster.text.chars());
            if !is_spelled {
                let mut span = self.content.begin_marked_content_with_properties(Name(b"Span"));
                span.properties().actual_text(TextStr(&cluster.text));
            }
            for glyph in &cluster.glyphs {
                let (size, [red, green, blue]) = (short(glyph.size * UNITS), shares(glyph.colour));
                let font = Some((glyph.face, size, glyph.colour));
                if std::mem::replace(&mut current, font) != font {
                    self.content.set_font(Name(resource(glyph.face).as_bytes()), size);
                    self.content.set_fill_rgb(red, green, blue);
                }
                let subset = self.subsets.entry(glyph.face).or_default();
                let number = subset.numbers.remap(glyph.id);
                subset.characters.entry(number).or_insert(glyph.character);
                let [x, y] = self.on_page(glyph.at);
                let matrix = [short(glyph.stretch), 0.0, short(glyph.slant), 1.0, x, y];
                self.content.set_text_matrix(matrix).show(Str(&number.to_be_bytes()));
            }
            if !is_spelled {
                self.content.end_marked_content();
            }
        }
        self.content.end_text();
    }
}

/// Writes the subset as a font, and returns the reference to that.
fn embed(face: Face, subset: &Subset, pdf: &mut Pdf, next: &mut Ref) -> Result<Ref> {
    let [font, glyphs, descriptor, characters, file] = [(); 5].map(|()| next.bump());
    let tables = face.font();
    let bytes = subsetter::subset(tables.raw_face().data, 0, &subset.numbers)
        .map_err(|fault| Diagnostic::error(format!("cannot embed {}: {fault}", face.name())))?;
    // Six capitals tell a subset from others of its font, when pictures come together in one file.
    let hash = xxhash_rust::xxh3::xxh3_64(&bytes).to_le_bytes();
    let tag: String = hash[..6].iter().map(|byte| char::from(b'A' + byte % 26)).collect();
    let name = format!("{tag}+{}", face.name());
    let name = Name(name.as_bytes());

    pdf.type0_font(font)
        .base_font(name)
        .encoding_predefined(Name(b"Identity-H"))
        .descendant_font(glyphs)
        .to_unicode(characters);
    let widths = subset.numbers.remapped_gids().map(|id| short(1e3 * face.advance(id)));
    pdf.cid_font(glyphs)
        .subtype(CidFontType::Type2)
        .base_font(name)
        .system_info(IDENTITY)
        .font_descriptor(descriptor)
        .cid_to_gid_map_predefined(Name(b"Identity"))
        .widths()
        .consecutive(0, widths);
    let (length, bounds) =
        (|units: i16| short(1e3 * f64::from(units) / face.units()), tables.global_bounding_box());
    let [left, bottom, right, top] =
        [bounds.x_min, bounds.y_min, bounds.x_max, bounds.y_max].map(length);
    pdf.font_descriptor(descriptor)
        .name(name)
        .flags(FontFlags::SYMBOLIC | FontFlags::SERIF)
        .bbox(Rect::new(left, bottom, right, top))
        .italic_angle(tables.italic_angle())
        .ascent(length(tables.ascender()))
        .descent(length(tables.descender()))
        .cap_height(length(tables.capital_height().unwrap_or(tables.ascender())))
        .stem_v(70.0)
        .font_file2(file);
    let mut map = UnicodeCmap::new(Name(b"Custom"), IDENTITY);
    subset.characters.iter().for_each(|(&number, &character)| map.pair(number, character));
    pdf.stream(characters, &deflated(&map.finish())).filter(Filter::FlateDecode);
    pdf.stream(file, &deflated(&bytes))
        .filter(Filter::FlateDecode)
        .pair(Name(b"Length1"), bytes.len() as i32);
    Ok(font)
}
