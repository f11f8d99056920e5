//! The XML that Concept Explorer (ConExp) saves, `.cex`.

use std::collections::HashMap;

use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::context::{AttributeId, Context, ObjectId, Selection};
use crate::diagnostic::{Diagnostic, Result, Span, quoted};

/// Whether the text is XML whose outermost element is ConExp's.
pub fn recognises(text: &str) -> bool {
    if !text.trim_start().starts_with('<') {
        return false;
    }
    let mut reader = Reader::from_str(text);
    loop {
        match reader.read_event() {
            Ok(Event::Start(tag) | Event::Empty(tag)) => {
                return tag.name().as_ref() == "ConceptualSystem"
                    || text.contains("<HasAttribute ");
            }
            Ok(Event::Eof) | Err(_) => return text.contains("<ConceptualSystem"),
            Ok(_) => {}
        }
    }
}

pub fn read(file: &Span, selection: Selection, warnings: &mut Vec<Diagnostic>) -> Result<Context> {
    let mut reader = Reader::from_str(file.text());
    reader.config_mut().expand_empty_elements = true;
    let offset = |position: u64| file.text().floor_char_boundary(position as usize);
    // ConExp's contexts have no names, so `sheet` can only be a number. That tells which context to
    // keep before the whole file has been read.
    let wanted = selection.sheet.and_then(|sheet| sheet.text().parse().ok()).unwrap_or(1);
    let (mut element, mut count) = (ContextElement::default(), 0);
    loop {
        let start = offset(reader.buffer_position());
        let event = match reader.read_event() {
            Ok(Event::Eof) => break,
            Ok(event) => event,
            Err(_) if element.complete && count > wanted => break,
            Err(fault) => {
                let at = offset(reader.error_position());
                return Err(malformed(&fault).at(&file.slice(at..at)));
            }
        };
        count +=
            usize::from(matches!(&event, Event::Start(tag) if tag.name().as_ref() == "Context"));
        if count == wanted && !element.complete {
            let span = file.slice(start..offset(reader.buffer_position()));
            element.take(event, &span).map_err(|error| error.at(&span))?;
        }
    }
    if count > 0 {
        selection.choose("context", &vec![""; count], warnings)?;
    }
    element.finish()
}

fn malformed(fault: &dyn std::fmt::Display) -> Diagnostic {
    Diagnostic::error(format!("malformed XML: {fault}")).hint("save the file again from ConExp")
}

/// The value of an XML attribute of a tag.
fn property(tag: &BytesStart, key: &str) -> Result<Option<String>> {
    let Some(found) = tag.try_get_attribute(key).map_err(|fault| malformed(&fault))? else {
        return Ok(None);
    };
    let value = found.normalized_value(XmlVersion::Implicit1_0).map_err(|f| malformed(&f))?;
    Ok(Some(value.trim().into()))
}

fn required(tag: &BytesStart, key: &str) -> Result<String> {
    property(tag, key)?.ok_or_else(|| malformed(&format_args!("this element has no `{key}`")))
}

/// The innermost open element, among those that matter for reading a context.
#[derive(Default, Clone, Copy, PartialEq)]
enum OpenElement {
    #[default]
    File,
    Context,
    Attribute,
    Object,
}

/// One `Context` element, as far as it has been read.
#[derive(Default)]
struct ContextElement {
    innermost: OpenElement,
    complete: bool,
    /// The text of the `Name` element that is open.
    name: Option<String>,
    objects: Vec<String>,
    attributes: Vec<String>,
    /// The index of each attribute, by its `Identifier`.
    column_of: HashMap<String, usize>,
    /// For each cross: the object's index, the attribute's identifier, and the place in the file.
    crosses: Vec<(usize, String, Span)>,
}

impl ContextElement {
    fn take(&mut self, event: Event, span: &Span) -> Result<()> {
        match (event, &mut self.name) {
            (Event::Start(tag), _) => self.open(&tag, span)?,
            (Event::End(tag), _) => self.close(tag.name().as_ref()),
            (Event::Text(_) | Event::GeneralRef(_), Some(name)) => {
                *name += &unescape(span.text()).map_err(|fault| malformed(&fault))?;
            }
            (Event::CData(data), Some(name)) => *name += &data.xml10_content(),
            _ => {}
        }
        Ok(())
    }

    fn open(&mut self, tag: &BytesStart, span: &Span) -> Result<()> {
        match (self.innermost, tag.name().as_ref()) {
            (OpenElement::File, "Context") => {
                if let Some(kind) = property(tag, "Type")?.filter(|kind| kind != "Binary") {
                    return Err(Diagnostic::error(format!("the context is {}", quoted(&kind)))
                        .hint("scale it to a binary context first"));
                }
                self.innermost = OpenElement::Context;
            }
            (OpenElement::Context, "Attribute") => {
                let identifier = required(tag, "Identifier")?;
                if self.column_of.insert(identifier, self.attributes.len()).is_some() {
                    return Err(malformed(&"two attributes have this identifier"));
                }
                self.attributes.push(String::new());
                self.innermost = OpenElement::Attribute;
            }
            (OpenElement::Context, "Object") => {
                self.objects.push(String::new());
                self.innermost = OpenElement::Object;
            }
            (OpenElement::Attribute | OpenElement::Object, "Name") => {
                self.name = Some(String::new())
            }
            (OpenElement::Object, "HasAttribute") => {
                let identifier = required(tag, "AttributeIdentifier")?;
                self.crosses.push((self.objects.len() - 1, identifier, span.clone()));
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, tag: &str) {
        match (self.innermost, tag) {
            (OpenElement::Context, "Context") => self.complete = true,
            (OpenElement::Attribute, "Attribute") | (OpenElement::Object, "Object") => {
                self.innermost = OpenElement::Context;
            }
            (innermost, "Name") => {
                let names = if innermost == OpenElement::Object {
                    &mut self.objects
                } else {
                    &mut self.attributes
                };
                if let (Some(name), Some(slot)) = (self.name.take(), names.last_mut()) {
                    *slot = name.trim().into();
                }
            }
            _ => {}
        }
    }

    fn finish(self) -> Result<Context> {
        if !self.complete {
            return Err(Diagnostic::error("this XML file holds no complete `Context` element")
                .hint("save the file again from ConExp"));
        }
        let mut context = Context::blank(self.objects, self.attributes)?;
        for (object, identifier, span) in &self.crosses {
            let attribute = self.column_of.get(identifier).ok_or_else(|| {
                malformed(&format_args!("no attribute has the identifier {}", quoted(identifier)))
                    .at(span)
            })?;
            context.cross(ObjectId(*object), AttributeId(*attribute));
        }
        Ok(context)
    }
}
