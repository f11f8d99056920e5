//! The JSON of conexp-clj, fcaR, FCApy and the Python package `concepts`.
//!
//! Values stay slices of the file until they are needed: that keeps their places for messages, and
//! a large file small in memory.

use std::borrow::Cow;

use serde::Deserialize;
use serde_json::value::RawValue;
use unicode_normalization::UnicodeNormalization;

use crate::context::{AttributeId, Context, Kind, Listing, ObjectId, check_size, numbered};
use crate::diagnostic::{Diagnostic, Result, Span, counted, quoted};

/// A JSON value that has not been parsed yet, as a slice of the file.
type Raw<'a> = &'a RawValue;

/// A JSON object with every key that one of the formats has. Those that are present tell the
/// format.
#[derive(Deserialize, Default)]
#[serde(default, bound(deserialize = "'de: 'a"))]
struct Keys<'a> {
    objects: Option<Raw<'a>>,
    attributes: Option<Raw<'a>>,
    incidence: Option<Raw<'a>>,
    #[serde(rename = "adjacency-list", alias = "formal_context")]
    adjacency: Option<Raw<'a>>,
    properties: Option<Raw<'a>>,
    context: Option<Raw<'a>>,
    #[serde(rename = "ObjNames")]
    object_names: Option<Raw<'a>>,
    #[serde(rename = "Params")]
    parameters: Option<Raw<'a>>,
    #[serde(rename = "AttrNames")]
    attribute_names: Option<Raw<'a>>,
    #[serde(rename = "Data")]
    rows: Option<Raw<'a>>,
    #[serde(rename = "type")]
    class: Option<Raw<'a>>,
    #[serde(rename = "I")]
    matrix: Option<Raw<'a>>,
    is_many_valued: Option<Raw<'a>>,
}

/// Whether the text begins like JSON or like a Python literal, which no table does.
pub fn recognises(text: &str) -> bool {
    let mut starts = text.chars().filter(|c| !c.is_whitespace());
    match (starts.next(), starts.next()) {
        (Some('{'), Some('"' | '\'')) | (Some('['), Some('{' | '[' | '"')) => true,
        (Some('{' | '['), _) => serde_json::from_str::<Raw>(text).is_ok(),
        _ => false,
    }
}

/// Returns `None` if the JSON is in none of the known formats.
pub fn read(file: &Span) -> Option<Result<Context>> {
    let json = Json(file);
    let whole: Raw = match json.parse(file.text()) {
        Ok(whole) => whole,
        Err(error) => return file.text().contains('"').then_some(Err(error)),
    };
    let keys = |raw: Raw<'_>| raw.get().starts_with('{');
    if !keys(whole) {
        let (head, body): (Raw, Raw) = serde_json::from_str(whole.get()).ok()?;
        let [head, body] =
            [head, body].map(|part| json.parse::<Keys>(part.get()).ok().filter(|_| keys(part)));
        return Some(json.fcapy(&head?, body?.rows?));
    }
    let mut found: Keys = json.parse(whole.get()).ok()?;
    // conexp-clj saves a context together with its lattice.
    if let Some(inner) = found.context.filter(|&inner| keys(inner)) {
        found = json.parse(inner.get()).ok()?;
    }
    Some(match found {
        Keys { class: Some(class), matrix: Some(matrix), .. }
            if class.get().contains("\"FormalContext\"") =>
        {
            json.fcar(&found, matrix)
        }
        Keys {
            objects: Some(objects), properties: Some(attributes), context: Some(rows), ..
        } => json.concepts(objects, attributes, rows),
        Keys { incidence: Some(values), .. } if keys(values) => Err(json.many_valued(values)),
        Keys { objects: Some(_), attributes: Some(_), incidence: Some(_), .. }
        | Keys { adjacency: Some(_), .. } => json.conexp(&found),
        _ => return None,
    })
}

/// The file, whose parts are parsed one by one with errors that point into it.
#[derive(Clone, Copy)]
struct Json<'a>(&'a Span);

impl<'a> Json<'a> {
    /// Reads a part of the file.
    fn parse<T: Deserialize<'a>>(self, part: &'a str) -> Result<T> {
        serde_json::from_str(part).map_err(|fault| {
            let line: usize =
                part.split_inclusive('\n').take(fault.line().saturating_sub(1)).map(str::len).sum();
            let at = part.floor_char_boundary(line + fault.column().saturating_sub(1));
            let message = fault.to_string();
            Diagnostic::error(format!(
                "malformed JSON: {}",
                message.split(" at line ").next().unwrap_or_default()
            ))
            .at(&self.0.locate(&part[at..at]))
            .hint("write the file again with the program that made it")
        })
    }

    fn list(self, raw: Raw<'a>) -> Result<Vec<Raw<'a>>> {
        self.parse(raw.get())
    }

    /// The name that a value gives: the content of a string, or any other value as it is written.
    fn name(self, raw: Raw<'a>) -> Result<Cow<'a, str>> {
        let text = raw.get();
        Ok(match text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
            Some(inner) if inner.contains('\\') => {
                self.parse::<String>(text)?.nfc().collect::<String>().into()
            }
            inner => inner.unwrap_or(text).into(),
        })
    }

    fn names(self, raw: Raw<'a>) -> Result<Vec<String>> {
        self.list(raw)?.into_iter().map(|name| Ok(self.name(name)?.into())).collect()
    }

    fn fault(self, raw: Raw, message: String, hint: &str) -> Diagnostic {
        Diagnostic::error(message).at(&self.0.locate(raw.get())).hint(hint)
    }

    fn many_valued(self, raw: Raw) -> Diagnostic {
        self.fault(raw, "the context is many-valued".into(), "scale it to a binary context first")
    }

    /// Reads the format of conexp-clj, which has pairs of names, or a list of attributes for each
    /// object.
    fn conexp(self, keys: &Keys<'a>) -> Result<Context> {
        #[derive(Deserialize)]
        struct AdjacencyEntry<'a> {
            #[serde(borrow)]
            object: Raw<'a>,
            #[serde(borrow)]
            attributes: Raw<'a>,
        }
        let list = |raw: Option<Raw<'a>>| raw.map_or(Ok(Vec::new()), |raw| self.list(raw));
        let mut listing = Listing::default();
        list(keys.objects)?
            .into_iter()
            .try_for_each(|g| listing.object(&self.name(g)?).map(drop))?;
        list(keys.attributes)?
            .into_iter()
            .try_for_each(|m| listing.attribute(&self.name(m)?).map(drop))?;
        let declared = listing.counts();
        let mut add = |object: Raw<'a>, attributes: &[Raw<'a>]| {
            let unlisted = |raw: Raw, noun: &str| {
                let message = format!(
                    "the {noun} {} is not in the file's list of {noun}s",
                    quoted(raw.get().trim_matches('"'))
                );
                Err(self.fault(raw, message, "add it there, or correct its spelling"))
            };
            let number = listing.object(&self.name(object)?)?;
            if keys.objects.is_some() && listing.counts().0 > declared.0 {
                return unlisted(object, "object");
            }
            for &attribute in attributes {
                listing.cross(number, &self.name(attribute)?)?;
                if keys.attributes.is_some() && listing.counts().1 > declared.1 {
                    return unlisted(attribute, "attribute");
                }
            }
            Ok(())
        };
        for pair in list(keys.incidence)? {
            let (object, attribute) = self.parse(pair.get())?;
            add(object, &[attribute])?;
        }
        for entry in list(keys.adjacency)? {
            let AdjacencyEntry { object, attributes } = self.parse(entry.get())?;
            add(object, &self.list(attributes)?)?;
        }
        // A program wrote these names, so the warnings about likely typing errors are dropped.
        listing.finish(&mut Vec::new())
    }

    /// The elements of an R vector. R writes a vector of one element without brackets, and `NULL`
    /// as `{}`.
    fn vector(self, raw: Option<Raw<'a>>) -> Result<Vec<Raw<'a>>> {
        match raw {
            Some(raw) if raw.get().starts_with('[') => self.list(raw),
            _ => Ok(Vec::from_iter(raw.filter(|raw| !raw.get().starts_with('{')))),
        }
    }

    /// Reads the format of fcaR. Its matrix is sparse: three vectors have the attribute, the object
    /// and the grade of each entry.
    fn fcar(self, keys: &Keys<'a>, matrix: Raw<'a>) -> Result<Context> {
        #[derive(Deserialize)]
        struct Matrix<'a> {
            #[serde(borrow)]
            indices: Raw<'a>,
            #[serde(borrow)]
            columns: Raw<'a>,
            #[serde(borrow)]
            values: Raw<'a>,
        }
        if let Some(flag) = keys.is_many_valued.filter(|flag| flag.get().contains("true")) {
            return Err(self.many_valued(flag));
        }
        let names = |raw| -> Result<Vec<String>> {
            self.vector(raw)?.into_iter().map(|name| Ok(self.name(name)?.into())).collect()
        };
        let mut context = Context::blank(names(keys.objects)?, names(keys.attributes)?)?;
        let Matrix { indices, columns, values } = self.parse(matrix.get())?;
        let [attributes, objects, grades] =
            [indices, columns, values].map(|raw| self.vector(Some(raw)));
        let (attributes, objects, grades) = (attributes?, objects?, grades?);
        if attributes.len() != grades.len() || objects.len() != grades.len() {
            let message = "`indices`, `columns` and `values` differ in length".into();
            return Err(self.fault(matrix, message, "write the file again with fcaR"));
        }
        for ((object, attribute), grade) in objects.into_iter().zip(attributes).zip(grades) {
            let g = self.index(object, &context, Kind::Objects)?;
            let m = self.index(attribute, &context, Kind::Attributes)?;
            match grade.get().parse::<f64>() {
                Ok(1.0) => context.cross(ObjectId(g), AttributeId(m)),
                Ok(0.0) => {}
                _ => {
                    let (object, attribute) =
                        (quoted(&context.objects[g]), quoted(&context.attributes[m]));
                    let message = format!(
                        "the context is fuzzy: {object} has {attribute} to the degree {}",
                        quoted(grade.get())
                    );
                    let hint = "dimtex draws binary contexts; save the grades as CSV, and cut them as with `scale={>=0.5}`";
                    return Err(self.fault(grade, message, hint));
                }
            }
        }
        Ok(context)
    }

    /// Reads the index of an object or an attribute, and checks that the context has it.
    fn index(self, raw: Raw<'a>, context: &Context, kind: Kind) -> Result<usize> {
        let (index, noun) = (self.parse(raw.get())?, kind.noun());
        if index >= context.names(kind).len() {
            let message = format!("there is no {noun} number {index}");
            return Err(self.fault(raw, message, &format!("{noun}s are counted from 0")));
        }
        Ok(index)
    }

    /// Reads the format of the Python package `concepts`.
    fn concepts(self, objects: Raw<'a>, attributes: Raw<'a>, rows: Raw<'a>) -> Result<Context> {
        self.by_indices(Some(self.names(objects)?), self.names(attributes)?, rows, Ok)
    }

    /// Reads the format of FCApy, in which the names are optional.
    fn fcapy(self, head: &Keys<'a>, rows: Raw<'a>) -> Result<Context> {
        #[derive(Deserialize)]
        struct FcapyRow<'a> {
            #[serde(borrow, rename = "Inds")]
            indices: Option<Raw<'a>>,
        }
        let indices = |row: Raw<'a>| {
            self.parse::<FcapyRow>(row.get())?.indices.ok_or_else(|| self.many_valued(row))
        };
        let parameters: Option<Keys> =
            head.parameters.map(|raw| self.parse(raw.get())).transpose()?;
        let attributes = match parameters.and_then(|keys| keys.attribute_names) {
            Some(names) => self.names(names)?,
            None => {
                let mut count = 0;
                for row in self.list(rows)? {
                    let last = self.parse::<Vec<usize>>(indices(row)?.get())?.into_iter().max();
                    count = count.max(last.map_or(0, |last| last.saturating_add(1)));
                }
                check_size(0, count)?;
                numbered(count)
            }
        };
        let objects = head.object_names.map(|names| self.names(names)).transpose()?;
        self.by_indices(objects, attributes, rows, indices)
    }

    /// Reads a context whose rows list their attributes by index, from 0. `all` is the list of the
    /// rows, and `indices` finds the list of indices within a row.
    fn by_indices(
        self,
        objects: Option<Vec<String>>,
        attributes: Vec<String>,
        all: Raw<'a>,
        indices: impl Fn(Raw<'a>) -> Result<Raw<'a>>,
    ) -> Result<Context> {
        let rows = self.list(all)?;
        check_size(rows.len(), attributes.len())?;
        let mut context = match objects {
            Some(objects) => Context::blank(objects, attributes)?,
            None => Context::unnamed(rows.len(), attributes)?,
        };
        if rows.len() != context.objects.len() {
            let (rows, objects) =
                (counted(rows.len(), "row"), counted(context.objects.len(), "object"));
            return Err(self.fault(
                all,
                format!("this list has {rows} for {objects}"),
                "give one row for each object",
            ));
        }
        for (object, row) in rows.into_iter().enumerate() {
            for attribute in self.parse::<Vec<usize>>(indices(row)?.get())? {
                if attribute >= context.attributes.len() {
                    let message = format!("there is no attribute number {attribute}");
                    return Err(self.fault(row, message, "attributes are counted from 0"));
                }
                context.cross(ObjectId(object), AttributeId(attribute));
            }
        }
        Ok(context)
    }
}
