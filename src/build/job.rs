//! One figure to be made, with everything that it depends on at hand.

use std::sync::Arc;

use super::ingredient::Ingredient;
use super::stamp::Fingerprint;
use super::table::Table;
use crate::context::{Context, Notation};
use crate::diagnostic::{Diagnostic, Span};
use crate::document::Encoding;
use crate::figure::Request;
use crate::figure::measures::Measures;
use crate::figure::options::{Options, Show};
use crate::figure::page::Page;
use crate::figure::series::{Bond, Precedent};
use crate::figure::touch_up::TouchUp;
use crate::progress::Progress;
use crate::render::{self, Template, sizes};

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
    pub ingredients: Vec<Ingredient>,
    pub measures: Option<Arc<Measures>>,
    pub precedent: Option<(Bond, Arc<Precedent>)>,
}

impl Job {
    pub fn request(&self) -> Request<'_> {
        let Self { table, options, touch_ups, page, .. } = self;
        Request {
            context: &table.context,
            table: &table.style,
            options,
            touch_ups,
            page,
            measures: self.measures.as_deref(),
            precedent: self.precedent.as_ref().map(|(bond, precedent)| (*bond, &**precedent)),
        }
    }

    pub fn add_ingredients(&mut self, ingredients: Vec<Ingredient>) {
        let new =
            ingredients.into_iter().filter(|ingredient| !self.ingredients.contains(ingredient));
        self.ingredients.extend(new.collect::<Vec<_>>());
    }

    /// The figure as TeX and the commands about its sizes, or `None` with an error among the `diagnostics`.
    pub fn tex(
        &self,
        progress: &Progress,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<(String, Vec<String>)> {
        let request = self.request();
        let diagram = match self.options.show {
            Show::Table => None,
            Show::Diagram | Show::Both => Some(request.draw(progress, diagnostics)?),
        };
        let text =
            render::tex(request, diagram.as_ref(), &self.template, self.is_ascii_only, diagnostics);
        let sizes = sizes::commands(
            request,
            diagram.as_ref(),
            !self.has_own_template(),
            self.is_ascii_only,
        );
        Some((text.map_err(|error| diagnostics.push(error)).ok()?, sizes))
    }

    pub fn has_own_template(&self) -> bool {
        self.options.template.as_ref().is_some_and(|name| Template::built_in(name.text()).is_none())
    }

    /// A command as it reads back from the figure's file, which may not be UTF-8.
    pub fn as_stored(&self, command: &str) -> String {
        String::from_utf8_lossy(&self.table.encoding.encode(command)).into()
    }

    /// The fingerprint of the inputs. Stored figures are compared by it, so what goes in and in
    /// which order is part of the figure format. It leaves out dimtex's version and its own
    /// templates and what TeX has measured on purpose: a paper's figures hold still across upgrades.
    pub fn fingerprint(&self) -> String {
        let mut hash = self.own_inputs();
        let first = self.precedent.as_ref();
        for (bond, precedent) in
            std::iter::successors(first, |(_, earlier)| earlier.precedent.as_ref())
        {
            let request = precedent.request();
            add_context(hash.add([u8::from(*bond == Bond::Like)]), request.context);
            add_shaping(&mut hash, request, |touch_up| touch_up.action.arranges());
        }
        hash.hex()
    }

    /// That of a figure with `from` which was drawn without regard to its source's arrangement, as
    /// in format 1 and early in format 2. Such a figure is current too.
    pub fn unbound_fingerprint(&self) -> Option<String> {
        matches!(self.precedent, Some((Bond::Same, _))).then(|| self.own_inputs().hex())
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
        if self.options.show != Show::Diagram {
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
        if self.has_own_template() {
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
    for column in &context.columns {
        hash.add(
            column.ones().flat_map(|object| (object as u32).to_le_bytes()).collect::<Vec<u8>>(),
        );
    }
}

/// The options, those touch-ups that count, and the estimate of the page.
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
