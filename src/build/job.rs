//! One figure to be made, with everything that it depends on at hand.

use std::collections::HashMap;
use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::dependency::Dependency;
use super::package::LIST_SUPPORT;
use super::stamp::Fingerprint;
use super::table::Table;
use crate::context::{Context, Notation, ScaleAttribute};
use crate::diagnostic::{Diagnostic, Result, Source, Span};
use crate::document::Encoding;
use crate::figure::list::List;
use crate::figure::options::{Basis, Options, Show};
use crate::figure::text::measures::Measures;
use crate::figure::touch_up::TouchUp;
use crate::figure::{BaseFigure, Reuse};
use crate::figure::{Diagram, Request};
use crate::page::Page;
use crate::progress::Progress;
use crate::render::{self, Template, sizes};
use crate::table::values::Values;

/// A block with its table derived, its options merged and its template read.
#[derive(Debug, Clone)]
pub struct Job {
    pub name: String,
    /// Where messages about the whole figure point.
    pub head: Span,
    pub table: Arc<Table>,
    pub options: Options,
    pub touch_ups: Vec<TouchUp>,
    pub page: Page,
    pub template: Template,
    /// Whether names from a data file must be escaped to ASCII.
    pub is_ascii_only: bool,
    /// The encoding in which the figure's file is written.
    pub encoding: Encoding,
    pub dependencies: Vec<Dependency>,
    pub measures: Option<Arc<Measures>>,
    pub base: Option<(Reuse, Arc<BaseFigure>)>,
}

impl Job {
    /// The job for a table outside any document, on the page of an article.
    pub fn alone(name: &str, table: Table, options: &Options, template: Template) -> Self {
        Self {
            name: String::new(),
            head: Source::new(name, "").whole(),
            table: Arc::new(table),
            options: options.clone(),
            touch_ups: Vec::new(),
            page: Page::default(),
            template,
            is_ascii_only: false,
            encoding: Encoding::Utf8,
            dependencies: Vec::new(),
            measures: None,
            base: None,
        }
    }

    pub fn request(&self) -> Request<'_> {
        let Self { table, options, touch_ups, page, .. } = self;
        Request {
            context: &table.context,
            table: &table.style,
            options,
            touch_ups,
            page,
            measures: self.measures.as_deref(),
            base: self.base.as_ref().map(|(reuse, base)| (*reuse, &**base)),
        }
    }

    pub fn add_dependencies(&mut self, dependencies: Vec<Dependency>) {
        let new =
            dependencies.into_iter().filter(|dependency| !self.dependencies.contains(dependency));
        self.dependencies.extend(new.collect::<Vec<_>>());
    }

    /// The figure as TeX and the commands about its sizes, or `None` with an error among the `diagnostics`.
    pub fn tex(
        &self,
        progress: &Progress,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<(String, Vec<String>)> {
        let request = self.request();
        if self.options.show.is_list() {
            let text = self.list(diagnostics).map_err(|error| diagnostics.push(error)).ok();
            let is_sound = !diagnostics.iter().any(|diagnostic| diagnostic.is_error);
            return text.filter(|_| is_sound).map(|text| (text, vec![sizes::LIST.into()]));
        }
        let diagram = match self.options.show.has_diagram() {
            true => Some(request.draw(progress, diagnostics)?),
            false => None,
        };
        let text =
            render::tex(request, diagram.as_ref(), &self.template, self.is_ascii_only, diagnostics);
        let sizes = sizes::commands(
            request,
            diagram.as_ref(),
            !self.options.has_own_template(),
            self.is_ascii_only,
        );
        Some((text.map_err(|error| diagnostics.push(error)).ok()?, sizes))
    }

    /// The figure as TeX that needs nothing of dimtex.sty.
    pub fn self_contained(
        &self,
        progress: &Progress,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<String> {
        let (text, _) = self.tex(progress, diagnostics)?;
        Some(match self.options.show.is_list() && text.contains("\\begin{dimtexlist}") {
            true => format!("\\ifdefined\\dimtexlist\\else\n{LIST_SUPPORT}\\fi\n{text}"),
            false => text,
        })
    }

    /// The diagram, whatever the block shows.
    pub fn diagram(
        &self,
        progress: &Progress,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Diagram> {
        self.table.check_scaled().map_err(|error| diagnostics.push(error)).ok()?;
        self.request().draw(progress, diagnostics)
    }

    /// The figure as JSON. A list of implications does without the diagram if its lattice is too
    /// large.
    pub fn json(&self, progress: &Progress, diagnostics: &mut Vec<Diagnostic>) -> Option<String> {
        let request = self.request();
        let is_listed = self.options.show == Show::Implications;
        let diagram = match is_listed.then(|| request.lattice().err()).flatten() {
            Some(fault) => {
                let message = format!("the JSON has no diagram: {}", fault.message);
                diagnostics.push(Diagnostic { is_error: false, message, ..fault });
                None
            }
            None => Some(self.diagram(progress, diagnostics)?),
        };
        let rules = is_listed.then(|| request.listed_implications(diagnostics)).transpose();
        let rules = rules.map_err(|error| diagnostics.push(error)).ok()?;
        Some(render::json::figure(request, diagram.as_ref(), rules.as_deref()))
    }

    fn list(&self, diagnostics: &mut Vec<Diagnostic>) -> Result<String> {
        let list = List::of(self.request(), self.table.values.as_ref(), diagnostics)?;
        let template =
            if self.options.has_own_template() { self.template.clone() } else { Template::list() };
        render::list::tex(self.request(), &list, &template, self.is_ascii_only, diagnostics)
    }

    /// A command as it reads back from the figure's file, which may not be UTF-8.
    pub fn as_stored(&self, command: &str) -> String {
        String::from_utf8_lossy(&self.encoding.encode(command)).into()
    }

    /// The fingerprint of the inputs. Stored figures are compared by it, so what goes in and in
    /// which order is part of the figure format. It leaves out dimtex's version and its own
    /// templates and what TeX has measured on purpose: a paper's figures hold still across upgrades.
    pub fn fingerprint(&self) -> String {
        let mut hash = self.own_inputs();
        let first = self.base.as_ref();
        for (reuse, base) in std::iter::successors(first, |(_, earlier)| earlier.base.as_ref()) {
            let request = base.request();
            add_context(hash.add([u8::from(*reuse == Reuse::Like)]), request.context);
            add_shaping(&mut hash, request, |touch_up| touch_up.action.arranges());
        }
        hash.hex()
    }

    /// The fingerprint of a figure with `from` that was drawn without regard to its source's arrangement,
    /// as in format 1 and early in format 2. Such a figure is current too.
    pub fn unbound_fingerprint(&self) -> Option<String> {
        matches!(self.base, Some((Reuse::Same, _))).then(|| self.own_inputs().hex())
    }

    /// The fingerprint of the block's own inputs without its touch-ups.
    pub fn untouched_fingerprint(&self) -> String {
        Self { touch_ups: Vec::new(), ..self.clone() }.own_inputs().hex()
    }

    /// What tells its drawing from any other: the inputs, and what TeX has measured.
    pub fn drawing_id(&self) -> String {
        self.fingerprint() + self.measures.as_ref().map_or("", |measures| &measures.id)
    }

    fn own_inputs(&self) -> Fingerprint {
        let Table { context, style, encoding, .. } = &*self.table;
        let mut hash = Fingerprint::default();
        add_context(&mut hash, context);
        let is_escaped = context.notation == Notation::Text;
        hash.add(
            [is_escaped, is_escaped && self.is_ascii_only, *encoding == Encoding::Legacy]
                .map(u8::from),
        );
        if let Some(values) =
            self.table.values.as_ref().filter(|_| self.options.show == Show::Values)
        {
            add_values(&mut hash, values);
        }
        if context.is_order {
            hash.add("order");
        }
        if self.options.nested.is_some() {
            context.origins.iter().fold(&mut hash, Fingerprint::add);
        }
        if self.options.basis == Basis::Relative {
            add_scales(&mut hash, context);
        }
        if self.options.show.has_table() {
            hash.add(
                style.rotated.iter().map(|&is_rotated| u8::from(is_rotated)).collect::<Vec<u8>>(),
            );
            hash.add(style.marks.concat());
            style
                .commands
                .iter()
                .fold(&mut hash, |hash, (after, command)| hash.add(format!("{after} {command}")));
        }
        // A table alone has its definitions among its commands already.
        let is_passed_on =
            |text: &&String| self.options.show == Show::Table && style.is_passed_on(text);
        style
            .definitions
            .iter()
            .filter(|text| !is_passed_on(text))
            .fold(&mut hash, Fingerprint::add);
        add_shaping(&mut hash, self.request(), |_| true);
        if self.options.has_own_template() {
            hash.add_text(self.template.0.text.as_bytes());
        }
        hash
    }
}

fn add_context(hash: &mut Fingerprint, context: &Context) {
    hash.add(&context.title);
    for names in [&context.objects, &context.attributes] {
        names.iter().fold(hash.add(names.len().to_string()), Fingerprint::add);
    }
    context.columns.iter().fold(hash, add_set);
}

fn add_set<'a>(hash: &'a mut Fingerprint, set: &FixedBitSet) -> &'a mut Fingerprint {
    hash.add(set.ones().flat_map(|member| (member as u32).to_le_bytes()).collect::<Vec<u8>>())
}

/// For each attribute of a scale: which it is, the first attribute of its column, and its extent there.
fn add_scales(hash: &mut Fingerprint, context: &Context) {
    let mut firsts = HashMap::new();
    for (attribute, scaled) in context.scales.iter().enumerate() {
        let Some(ScaleAttribute { extents, index }) = scaled else { continue };
        let (first, extent) =
            (firsts.entry(Arc::as_ptr(extents)).or_insert(attribute), &extents[*index]);
        add_set(hash.add(format!("{attribute} {first} {}", extent.len())), extent);
    }
}

fn add_values(hash: &mut Fingerprint, values: &Values) {
    hash.add(&values.corner).add([u8::from(values.notation == Notation::Text)]);
    for (name, &place) in values.columns.names.iter().zip(&values.columns.places) {
        let cells = (0..values.objects.names.len()).map(|object| values.cell(object, place));
        cells.fold(hash.add(name), |hash, cell| hash.add(cell.map_or("", |cell| cell.text)));
    }
}

/// Adds the options, the touch-ups for which `counts` holds, and the estimate of the page.
fn add_shaping(hash: &mut Fingerprint, request: Request, counts: impl Fn(&&TouchUp) -> bool) {
    for (key, value) in &request.options.given {
        if !matches!(key.as_str(), "name" | "file" | "from") {
            hash.add(format!("{key}={value}"));
        }
    }
    for touch_up in request.touch_ups.iter().filter(counts) {
        hash.add(touch_up.span.text().split_whitespace().collect::<Vec<_>>().join(" "));
    }
    let (room, page) = (Request { measures: None, ..request }.bounds(), request.page);
    hash.add(format!("{:.1} {:.1} {} {}", room.x, room.y, page.base_size, page.is_slide));
}
