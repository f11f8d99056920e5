//! What `\begin` and `\end` mean to the walk: blocks, verbatim text, and boxes that narrow the line.

use super::contents::{Block, Exhibit};
use super::part::Replaceable;
use super::walk::{OpenFile, Walk};
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::geometry::Mm;
use crate::page::{Length, Page};
use crate::tex::Balanced;
use crate::tex::{Landmark, Scanner};

impl Walk<'_> {
    pub(super) fn begin(&mut self, file: &mut OpenFile, start: usize) {
        let Some((name, is_angled)) = file.scanner.environment() else { return };
        let head = file.scanner.since(start);
        match name.text() {
            "context" => match self.block(file, head, "context", is_angled) {
                Ok(block) => {
                    self.document.exhibits.push(Exhibit::Block(self.document.blocks.len()));
                    self.note_replaceable(
                        file,
                        start,
                        Replaceable::Block(self.document.blocks.len()),
                    );
                    self.document.blocks.push(block);
                }
                Err(error) => self.diagnostics.push(error),
            },
            _ if !file.is_running() => {}
            "cxt" => {
                let table = self.block(file, head, "cxt", false).ok();
                self.document.exhibits.extend(table.map(|table| Exhibit::Table(Box::new(table))));
            }
            "diagram" | "tikzdiagram" => {
                let body = body(&mut file.scanner, &head, name.text()).ok();
                self.document.exhibits.extend(body.map(|body| Exhibit::Diagram { head, body }));
            }
            "document" => {
                (self.is_in_preamble, self.has_begun) = (false, true);
                self.document.parts[file.part]
                    .replaceables
                    .push((head.slice(0..0), Replaceable::BeginDocument));
            }
            name if self.verbatim.contains(name.trim_end_matches('*')) => {
                file.scanner.skip_past(&format!("\\end{{{name}}}"))
            }
            name => {
                let page = self.boxed_page(&mut file.scanner, name);
                self.boxes.extend(page.map(|page| (name.into(), page)));
            }
        }
    }

    pub(super) fn end(&mut self, file: &mut OpenFile, start: usize) {
        let Some((name, _)) = file.scanner.environment() else { return };
        match name.text() {
            "document" if self.document.parts[file.part].is_document => {
                self.document.parts[file.part].read.end = start;
                file.is_over = true;
            }
            "document" => self.is_over = file.ends_document(),
            "context" => self.diagnostics.push(
                Diagnostic::error("this ends a block that was never begun")
                    .at(&file.scanner.since(start))
                    .hint("add `\\begin{context}`"),
            ),
            name => {
                self.boxes.pop_if(|(open, _)| open == "\\column" && name == "columns");
                self.boxes.pop_if(|(open, _)| open == name);
            }
        }
    }

    /// Follows beamer's `\column{width}`, which lasts until the next one or to the end of `columns`.
    pub(super) fn column(&mut self, file: &mut OpenFile) {
        self.boxes.pop_if(|(open, _)| open == "\\column");
        let page = self.boxed_page(&mut file.scanner, "column");
        self.boxes.extend(page.map(|page| ("\\column".into(), page)));
    }

    fn page(&self) -> Page {
        self.boxes.last().map_or_else(|| self.text_block.page(), |(_, page)| *page)
    }

    /// The page inside this environment, if that has a width of its own.
    fn boxed_page(&self, scanner: &mut Scanner, name: &str) -> Option<Page> {
        let page = self.page();
        // Arguments are only looked at: a block may stand in what seems to be one.
        let mut scanner = scanner.clone();
        match name {
            "figure*" | "table*" => return Some(page.with_width(page.text_width)),
            "multicols" => {
                let columns: u8 = scanner.group()?.text().trim().parse().ok()?;
                return Some(self.text_block.in_columns(page, columns.max(1).into()));
            }
            "wrapfigure" | "wraptable" => _ = (scanner.optional(), scanner.group()),
            "minipage" | "subfigure" | "subtable" | "column" => _ = scanner.angled(),
            _ => return None,
        }
        for _ in 0..3 {
            scanner.optional();
        }
        let width = scanner.group().and_then(|width| Length::parse(width.text()));
        Some(
            width
                .map(|width| width.on(&page))
                .filter(|&width| width >= Mm(10.0))
                .map_or(page, |width| page.with_width(width.min(Mm(4000.0)))),
        )
    }

    fn block(
        &mut self,
        file: &mut OpenFile,
        head: Span,
        name: &str,
        is_angled: bool,
    ) -> Result<Block> {
        let has_options = file.scanner.cursor.clone().skip_token("[");
        let inside = Balanced::check(body(&mut file.scanner, &head, name)?)?;
        let mut items = inside.items();
        let options = if has_options { items.delimited("[", "]")? } else { None };
        let text = self.document.parts[file.part].text.text();
        let is_in_display =
            file.display.is_around(&file.scanner.cursor, text, head.range.start..file.scanner.at());
        Ok(Block {
            macros: self.document.macros.count(),
            is_in_display,
            head,
            options,
            body: inside.part(items.rest()),
            encoding: self.document.parts[file.part].encoding,
            defaults: self.document.defaults.len(),
            page: self.page(),
            folders: file.folders.clone(),
            is_angled,
        })
    }
}

/// The text up to the end of the environment `name`. If another block or the end of the document comes
/// first, that is an error, and the cursor stays before it so that the walk can go on there.
fn body(scanner: &mut Scanner, head: &Span, name: &str) -> Result<Span> {
    let from = scanner.at();
    while let Some(landmark) = scanner.landmark() {
        let Landmark::Command(command @ ("begin" | "end"), start) = landmark else { continue };
        let Some((other, _)) = scanner.environment() else { continue };
        if command == "end" && other.text() == name {
            return Ok(scanner.span(from, start));
        }
        if [name, "context", "document"].contains(&other.text()) {
            scanner.go_to(start);
            break;
        }
    }
    Err(Diagnostic::error("this block is never closed")
        .at(head)
        .hint(format!("add `\\end{{{name}}}` after its last row")))
}
