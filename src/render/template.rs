//! Tera, with delimiters that leave TeX's braces and `%` alone.

use std::io::{self, Write};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, LazyLock};

use regex::{Captures, Regex};
use serde_json::Value;
use tera::{Delimiters, ErrorKind, Kwargs, State, Tera};

use crate::diagnostic::{Diagnostic, Result, Source};

/// The most bytes that a template may write.
const MOST_OUTPUT: usize = 64 << 20;
/// The most turns that all loops of a template may take together.
const MOST_TURNS: usize = 20_000_000;

/// The source of a Tera template.
#[derive(Debug, Clone)]
pub struct Template(pub Arc<Source>);

impl Template {
    /// The template for diagrams that dimtex brings under this name.
    pub fn built_in(name: &str) -> Option<Self> {
        match name {
            "fca" => Some(Self::fca()),
            "tikz" => Some(Self::tikz()),
            _ => None,
        }
    }

    pub fn fca() -> Self {
        Self(Source::new("fca", include_str!("../../templates/fca.tera")))
    }

    pub fn tikz() -> Self {
        Self(Source::new("tikz", include_str!("../../templates/tikz.tera")))
    }

    pub fn table() -> Self {
        Self(Source::new("table", include_str!("../../templates/table.tera")))
    }

    pub fn list() -> Self {
        Self(Source::new("list", include_str!("../../templates/list.tera")))
    }

    /// The filled template, without white space at its end.
    pub fn render(&self, variables: &Value) -> Result<String> {
        let (mut output, turns) = (Bounded(Vec::new()), Arc::new(AtomicUsize::new(0)));
        if render_to(&with_counted_loops(&self.0.text), variables, &turns, &mut output).is_err() {
            if turns.load(Relaxed) > MOST_TURNS {
                let message =
                    format!("in the template: its loops take more than {MOST_TURNS} turns");
                return Err(Diagnostic::error(message)
                    .at(&self.0.span(0..0))
                    .hint("nest fewer of them"));
            }
            // The author's own text fails in the same way, and at its true place.
            output.0.clear();
            render_to(&self.0.text, variables, &turns, &mut output)
                .map_err(|fault| self.diagnostic(&fault))?;
        }
        Ok(String::from_utf8_lossy(&output.0).trim_end().into())
    }

    fn diagnostic(&self, fault: &tera::Error) -> Diagnostic {
        let (message, at) = match fault.kind() {
            ErrorKind::SyntaxError(report) | ErrorKind::RenderingError(report) => {
                (report.message().to_string(), report.span().range.clone())
            }
            _ => (fault.to_string().lines().next().unwrap_or_default().to_string(), 0..0),
        };
        let at = if self.0.text.get(at.clone()).is_some() { at } else { 0..0 };
        Diagnostic::error(format!("in the template: {message}"))
            .at(&self.0.span(at))
            .hint("templates are Tera with `<< value >>` and `<% statement %>`")
    }
}

fn render_to(
    text: &str,
    variables: &Value,
    turns: &Arc<AtomicUsize>,
    output: &mut Bounded,
) -> tera::TeraResult<()> {
    let mut tera = Tera::new();
    tera.set_delimiters(Delimiters {
        block_start: "<%".into(),
        block_end: "%>".into(),
        variable_start: "<<".into(),
        variable_end: ">>".into(),
        comment_start: "<#".into(),
        comment_end: "#>".into(),
    })?;
    let turns = turns.clone();
    tera.register_function("dimtex_turn", move |_: Kwargs, _: &State| {
        match turns.fetch_add(1, Relaxed) {
            ..MOST_TURNS => Ok(""),
            _ => Err(tera::Error::message("too many turns")),
        }
    });
    tera.add_raw_template("figure", text)?;
    tera.render_to("figure", &tera::Context::from_serialize(variables)?, output)
}

/// Gives each loop a call that counts its turns and prints nothing, since Tera has no budget of its
/// own.
fn with_counted_loops(text: &str) -> String {
    static TAGS: LazyLock<Regex> = LazyLock::new(|| {
        let passed = r"<#.*?#>|<%-?\s*raw\s*-?%>.*?<%-?\s*endraw|<<.*?>>";
        Regex::new(&format!(r#"(?s){passed}|<%-?\s*for\s(?:"[^"]*"|'[^']*'|.)*?(-?)%>"#))
            .expect("a valid pattern")
    });
    let counted = |tag: &Captures| match tag.get(1) {
        Some(trim) => format!("{}<< dimtex_turn() {}>>", &tag[0], trim.as_str()),
        None => tag[0].into(),
    };
    TAGS.replace_all(text, counted).into()
}

/// Stops a template that loops without end from filling the memory.
struct Bounded(Vec<u8>);

impl Write for Bounded {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.len() > MOST_OUTPUT {
            return Err(io::Error::other("the output is over 64 MB"));
        }
        // A checkout on Windows may have changed the template's line ends.
        self.0.extend(bytes.iter().filter(|&&byte| byte != b'\r'));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
