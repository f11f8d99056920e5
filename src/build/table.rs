//! A block's table, and the steps from what was read to the context that the block shows.

use std::path::Path;

use crate::context::typed::{Escape, Typed, members};
use crate::context::{Cells, Context, Kind, Notation, Selection};
use crate::data::{self, Data};
use crate::diagnostic::{Diagnostic, Result};
use crate::document::Encoding;
use crate::document::body::Content;
use crate::figure::options::{Options, Show};
use crate::figure::table::TableStyle;
use crate::render::TexEscaper;
use crate::table::scale::{self, Rule, Scaling};
use crate::table::values::Values;
use crate::tex::undressed;

/// A context and what goes with it, which several blocks can share.
#[derive(Debug, Clone, Default)]
pub struct Table {
    pub context: Context,
    pub style: TableStyle,
    /// The many-valued table that it is made from.
    pub values: Option<Values>,
    /// Whether it has values and no scales yet, and so no attributes.
    pub is_raw: bool,
    /// The encoding of the source that its names were typed in.
    pub encoding: Encoding,
    /// The warnings to show when the table is drawn.
    pub warnings: Vec<Diagnostic>,
}

/// The columns that the rules name.
pub fn scaled_columns(rules: &[Rule]) -> Vec<Typed> {
    rules.iter().map(|rule| rule.column.clone()).collect()
}

/// How a table with these options and scaled columns is to be read.
pub fn selection<'a>(options: &'a Options, scaled: &'a [Typed]) -> Selection<'a> {
    let cells = match scaled {
        [] if options.order => Cells::Marks,
        [] if options.scale.is_some() || options.show == Show::Values => Cells::Either,
        [] => Cells::Marks,
        _ => Cells::Values(scaled),
    };
    Selection {
        sheet: options.sheet.as_ref(),
        cross: &options.cross,
        cells,
        is_order: options.order,
        header: options.header.as_ref(),
        object_column: options.object_column.as_ref(),
        missing: &options.missing,
        used: if options.transpose { &options.objects } else { &options.attributes }.as_ref(),
    }
}

/// The table without the columns that `attributes` plainly leaves out, so that the option `scale`
/// cannot fail on those. `None` unless each entry of the list holds the name of a column.
fn used_columns(values: &Values, scaling: &Scaling, options: &Options) -> Option<Values> {
    let plain = |text: &str| undressed(text).replace('\\', "").to_lowercase();
    let list = options.attributes.as_ref().filter(|_| scaling.default.is_some())?;
    let entries: Vec<String> = Typed::list(list).iter().map(|entry| plain(&entry.text)).collect();
    let names: Vec<String> = values.columns.names.iter().map(|name| plain(name)).collect();
    let is_in = |entry: &String, name: &String| {
        entry == name || !scaling.has_short_names && entry.contains(name.as_str())
    };
    let has_rule =
        |name: &String| scaling.rules.iter().any(|rule| plain(&rule.column.text) == *name);
    let is_used =
        |&at: &usize| has_rule(&names[at]) || entries.iter().any(|e| is_in(e, &names[at]));
    let kept: Vec<usize> = (0..names.len()).filter(is_used).collect();
    let are_plain = entries.iter().all(|entry| names.iter().any(|name| is_in(entry, name)));
    are_plain.then(|| Values { extras: values.extras.clone(), ..values.with_columns(&kept) })
}

impl Table {
    /// Reads a data file. Warnings stay with the table. If reading fails, they go to the
    /// `diagnostics` and may explain why.
    pub fn of_file(
        path: &Path,
        bytes: &[u8],
        options: &Options,
        rules: &[Rule],
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Self> {
        let name = path.display().to_string();
        Self::read(options, rules, diagnostics, |selection, warnings| {
            data::read(&name, bytes, selection, warnings)
        })
    }

    /// The table that a reader finds. Its warnings go where those of [`Self::of_file`] do.
    pub fn read(
        options: &Options,
        rules: &[Rule],
        diagnostics: &mut Vec<Diagnostic>,
        reader: impl FnOnce(Selection, &mut Vec<Diagnostic>) -> Result<Data>,
    ) -> Result<Self> {
        let (scaled, mut warnings) = (scaled_columns(rules), Vec::new());
        let data = reader(selection(options, &scaled), &mut warnings);
        let data = data.inspect_err(|_| diagnostics.append(&mut warnings))?;
        Ok(Self {
            context: Context { notation: options.names, ..data.context },
            style: TableStyle { marks: data.marks, ..TableStyle::default() },
            is_raw: data.values.is_some(),
            values: data.values.map(|values| Values { notation: options.names, ..values }),
            warnings,
            ..Self::default()
        })
    }

    /// Takes the rows that are typed in a block.
    pub fn of_body(body: &mut Content) -> Self {
        let empty = Context { notation: Notation::Tex, ..Context::default() };
        let (context, values) = (body.context.take().unwrap_or(empty), body.values.clone());
        let warnings = context.repeated_names().collect();
        Self { context, is_raw: values.is_some(), values, warnings, ..Self::default() }
    }

    /// Applies all steps that the options ask for to a table outside any document.
    pub fn derived(self, options: &Options, rules: &[Rule]) -> Result<Self> {
        let table = self.ordered(options)?;
        let table = if options.transpose { table.transposed() } else { table };
        let scaling = Scaling {
            rules,
            default: options.scale.as_ref(),
            decimal: options.decimal,
            has_short_names: options.short_names,
            block: &|_| None,
        };
        let is_scaled = !rules.is_empty() || table.is_raw && options.scale.is_some();
        let table = if is_scaled { table.scaled(&scaling, options, false)? } else { table };
        let table = table.narrowed(options)?;
        table.check_shown(options).map(|()| table)
    }

    /// The order that a square table holds, if the option `order` asks for it.
    pub fn ordered(self, options: &Options) -> Result<Self> {
        if !options.order || self.context.is_order {
            return Ok(self);
        }
        self.check_scaled()?;
        Ok(Self { context: self.context.into_order()?, style: self.style.bare(), ..self })
    }

    /// The transposed table. If it has values and no scales yet, the values are transposed;
    /// otherwise the context is.
    pub fn transposed(&self) -> Self {
        let values = self.values.as_ref().filter(|_| self.is_raw).map(Values::transposed);
        let context = match &values {
            Some(values) => Context {
                objects: values.objects.names.clone(),
                has_numbered_objects: false,
                ..self.context.clone()
            },
            None => self.context.transposed(),
        };
        Self { context, style: self.style.transposed(), values, ..self.clone() }
    }

    pub fn scaled(
        mut self,
        scaling: &Scaling,
        options: &Options,
        is_ascii_only: bool,
    ) -> Result<Self> {
        let mut values = self.values.take().unwrap_or_else(|| Values::of_context(&self.context));
        values.missing.add(&options.missing);
        let used = used_columns(&values, scaling, options);
        let context = self.respelling(is_ascii_only, |escape, warnings| {
            scaling.apply(used.as_ref().unwrap_or(&values), escape, warnings)
        })?;
        let title =
            Some(self.context.title.clone()).filter(|_| context.notation == self.context.notation);
        self.warnings.extend(
            context.repeated_names().filter(|warning| warning.message.contains("attribute name")),
        );
        Ok(Self {
            context: Context {
                title: title.unwrap_or(context.title.clone()),
                has_numbered_objects: self.context.has_numbered_objects,
                ..context
            },
            style: self.style.bare(),
            values: Some(values),
            is_raw: false,
            ..self
        })
    }

    /// The apposition or the subposition.
    pub fn joined(mut self, other: &Self, is_ascii_only: bool) -> Result<Self> {
        self.check_scaled().and(other.check_scaled())?;
        let own = std::mem::take(&mut self.context);
        let context =
            self.respelling(is_ascii_only, |escape, _| own.joined(&other.context, escape))?;
        let is_new =
            |warning: &Diagnostic| !self.warnings.iter().any(|own| own.message == warning.message);
        let warnings: Vec<_> =
            other.warnings.iter().cloned().chain(context.repeated_names()).filter(is_new).collect();
        self.warnings.extend(warnings);
        let mut style = self.style.bare();
        style.add_definitions(&other.style.definitions);
        let encoding =
            if other.encoding == Encoding::Legacy { other.encoding } else { self.encoding };
        Ok(Self { context, style, values: None, encoding, ..self })
    }

    /// Runs a step that may have to write text as TeX.
    fn respelling<T>(
        &mut self,
        is_ascii_only: bool,
        step: impl FnOnce(Escape, &mut Vec<Diagnostic>) -> Result<T>,
    ) -> Result<T> {
        let mut escaper = TexEscaper::new(Notation::Text, is_ascii_only);
        let result = step(&mut |text| escaper.escape(text), &mut self.warnings)?;
        self.warnings.extend(escaper.warning());
        if is_ascii_only {
            self.encoding = Encoding::Legacy;
        }
        Ok(result)
    }

    /// The subcontext that `objects` and `attributes` name, and then the reduced context.
    pub fn narrowed(mut self, options: &Options) -> Result<Self> {
        if let Some(names) = &options.objects {
            let objects = self.context.named(Kind::Objects, names)?;
            let all = Vec::from_iter(0..self.context.attributes.len());
            self = self.part(
                &objects,
                if self.context.is_order && options.attributes.is_none() { &objects } else { &all },
            );
        }
        match (&options.attributes, &self.values) {
            (Some(names), Some(values)) if options.show == Show::Values => {
                let columns =
                    members(names, &values.columns.names, values.notation, &[], "column")?;
                self.values = Some(values.with_columns(&columns));
            }
            (Some(names), _) => {
                self.check_scaled()?;
                let attributes = self.context.named(Kind::Attributes, names)?;
                self = self.part(&Vec::from_iter(0..self.context.objects.len()), &attributes);
            }
            (None, _) => {}
        }
        if options.reduce && !self.is_raw {
            let [objects, attributes] = self.context.irreducibles()?;
            self = self.part(&objects, &attributes);
            self.context.is_order = false;
        }
        Ok(self)
    }

    fn part(&self, objects: &[usize], attributes: &[usize]) -> Self {
        let rotated =
            attributes.iter().filter_map(|&m| self.style.rotated.get(m).copied()).collect();
        Self {
            context: self.context.part(objects, attributes),
            style: TableStyle { rotated, ..self.style.bare() },
            values: self.values.as_ref().map(|values| values.with_objects(objects)),
            warnings: self.warnings.clone(),
            ..*self
        }
    }

    /// Refuses a table that lacks what these options show.
    pub fn check_shown(&self, options: &Options) -> Result<()> {
        if options.show == Show::Values { Ok(()) } else { self.check_scaled() }
    }

    /// Refuses a table that has no context yet.
    pub fn check_scaled(&self) -> Result<()> {
        let Some(values) = self.values.as_ref().filter(|_| self.is_raw) else { return Ok(()) };
        let error = Diagnostic::error("the table is not binary, and has no scales")
            .hint("without them it only serves for `show=values`");
        Err(scale::advice::lines(values).into_iter().fold(error, Diagnostic::note))
    }
}
