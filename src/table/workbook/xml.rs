//! The tags and text of an XML stream. A sheet has millions of tags, so they are cut out of a buffer
//! as bytes, and only the values that a reader asks for are decoded.

use std::io::Read;

use memchr::memmem;

use super::limits::damaged;
use crate::diagnostic::{Diagnostic, Result};

/// The most bytes in one tag or text, which bounds the buffer. That is ample, as a cell of Excel
/// holds 32,767 characters.
pub const MOST_PIECE_BYTES: usize = 8 << 20;

/// Reads XML from a stream, tag by tag.
pub struct Xml<'a> {
    source: Box<dyn Read + 'a>,
    /// How many more bytes the source may give.
    left: u64,
    buffer: Vec<u8>,
    /// The first byte of the buffer that has not been passed.
    at: usize,
}

/// An opening, closing or empty tag.
#[derive(Clone, Copy)]
pub struct XmlTag<'a> {
    /// The name with its prefix, as in `table:table-cell`.
    pub name: &'a [u8],
    attributes: &'a [u8],
    /// An empty element both opens and closes.
    pub opens: bool,
    pub closes: bool,
}

impl<'a> Xml<'a> {
    /// A source that gives more than `size` bytes is taken for damaged.
    pub fn new(source: impl Read + 'a, size: u64) -> Self {
        Self { source: Box::new(source), left: size, buffer: Vec::new(), at: 0 }
    }

    /// Reads more bytes into the buffer, and returns whether there were any.
    fn fill(&mut self) -> Result<bool> {
        self.buffer.drain(..std::mem::take(&mut self.at));
        let kept = self.buffer.len();
        if kept > MOST_PIECE_BYTES {
            return Err(too_long());
        }
        self.buffer.resize(kept + kept.max(1 << 16), 0);
        let read = self.source.read(&mut self.buffer[kept..]).map_err(damaged)?;
        self.buffer.truncate(kept + read);
        let left = self.left.checked_sub(read as u64);
        self.left = left.ok_or_else(|| damaged("a part is larger than the archive states"))?;
        Ok(read > 0)
    }

    /// The next tag, or `None` at the end. The text before it is added to `text`.
    #[inline]
    fn advance(&mut self, mut text: Option<&mut String>) -> Result<Option<XmlTag<'_>>> {
        let range = loop {
            let rest = &self.buffer[self.at..];
            let start = if rest.first() == Some(&b'<') { Some(0) } else { find(b'<', rest) };
            let Some((start, end)) = start.and_then(|at| Some((at, at + length(&rest[at..])?)))
            else {
                match self.fill()? {
                    true => continue,
                    false if start.is_some() => return Err(unfinished()),
                    false => return Ok(None),
                }
            };
            let inside = &rest[start + 1..end - 1];
            let is_element = !matches!(inside.first(), Some(b'!' | b'?'));
            if let Some(text) = text.as_deref_mut() {
                push_unescaped(text, &rest[..start])?;
                if let Some(data) = inside.strip_prefix(b"![CDATA[") {
                    *text += str::from_utf8(&data[..data.len() - 2]).map_err(damaged)?;
                }
            }
            self.at += end;
            if is_element {
                break self.at - 1 - inside.len()..self.at - 1;
            }
        };
        let (inside, opens, closes) = match &self.buffer[range] {
            [b'/', inside @ ..] => (inside, false, true),
            [inside @ .., b'/'] => (inside, true, true),
            inside => (inside, true, false),
        };
        let space = find_below(b'!', 0, inside).unwrap_or(inside.len());
        Ok(Some(XmlTag { name: &inside[..space], attributes: &inside[space..], opens, closes }))
    }

    /// The next tag, or `None` at the end.
    pub fn tag(&mut self) -> Result<Option<XmlTag<'_>>> {
        self.advance(None)
    }

    /// The next tag inside an element. The text before it is added to `text`.
    pub fn inner(&mut self, text: Option<&mut String>) -> Result<XmlTag<'_>> {
        self.advance(text)?.ok_or_else(unfinished)
    }

    /// If exactly `before`, some text and `after` come next, passes them, adds the text to `text`,
    /// and returns true. Most cells are written alike, and this takes them in one step.
    #[inline]
    pub fn read_between(&mut self, before: &[u8], after: &[u8], text: &mut String) -> Result<bool> {
        let rest = self.buffer[self.at..].strip_prefix(before).unwrap_or_default();
        let Some(end) = find(b'<', rest).filter(|&end| rest[end..].starts_with(after)) else {
            return Ok(false);
        };
        self.at += before.len() + end + after.len();
        push_unescaped(text, &rest[..end]).map(|()| true)
    }

    /// Passes the rest of the element that has just been opened.
    pub fn skip_element(&mut self) -> Result<()> {
        let mut depth = 1;
        while depth > 0 {
            let tag = self.inner(None)?;
            depth += i64::from(tag.opens) - i64::from(tag.closes);
        }
        Ok(())
    }

    /// Goes to the next occurrence of `wanted`, or to the end, many times faster than tag by tag.
    /// `passed` is called with the bytes that are skipped.
    pub fn skip_to(
        &mut self,
        wanted: &[u8],
        passed: &mut dyn FnMut(&[u8]) -> Result<()>,
    ) -> Result<()> {
        loop {
            let rest = &self.buffer[self.at..];
            let found = memmem::find(rest, wanted);
            let end = found.unwrap_or(rest.len().saturating_sub(wanted.len()));
            passed(&rest[..end])?;
            self.at += end;
            if found.is_some() {
                return Ok(());
            }
            if !self.fill()? {
                self.at = self.buffer.len();
                return Ok(());
            }
        }
    }
}

#[inline]
fn find(wanted: u8, bytes: &[u8]) -> Option<usize> {
    find_below(1, wanted, bytes)
}

/// The first byte that is below `bound` once the bits of `flip` are inverted. It takes eight bytes
/// at a time, which within a tag is faster than `memchr`.
#[inline]
fn find_below(bound: u8, flip: u8, bytes: &[u8]) -> Option<usize> {
    let (words, rest) = bytes.as_chunks::<8>();
    let each = |byte: u8| u64::from_le_bytes([byte; 8]);
    for (index, word) in words.iter().enumerate() {
        let word = u64::from_le_bytes(*word) ^ each(flip);
        let borrows = word.wrapping_sub(each(bound)) & !word & each(0x80);
        if borrows != 0 {
            return Some(8 * index + borrows.trailing_zeros() as usize / 8);
        }
    }
    Some(8 * words.len() + rest.iter().position(|byte| byte ^ flip < bound)?)
}

/// The length of the markup that begins `bytes`, if its end is there.
#[inline]
fn length(bytes: &[u8]) -> Option<usize> {
    for (opening, closing) in [(&b"<!--"[..], b"-->"), (b"<![CDATA[", b"]]>")] {
        if bytes.get(1) == Some(&b'!') && bytes.starts_with(opening) {
            return Some(opening.len() + memmem::find(&bytes[opening.len()..], closing)? + 3);
        }
    }
    let end = find(b'>', bytes)? + 1;
    // The value of an attribute may hold a `>`, but never a `<`.
    if bytes.get(end) == Some(&b'<') {
        return Some(end);
    }
    let mut quote = None;
    let is_end = |&byte: &u8| {
        match quote {
            None if byte == b'"' || byte == b'\'' => quote = Some(byte),
            Some(open) if open == byte => quote = None,
            _ => {}
        }
        byte == b'>' && quote.is_none()
    };
    Some(bytes.iter().position(is_end)? + 1)
}

impl<'a> XmlTag<'a> {
    /// The name without its prefix.
    pub fn local_name(self) -> &'a [u8] {
        local(self.name)
    }

    /// The name and the value of each XML attribute. The values are still escaped.
    pub fn attributes(self) -> impl Iterator<Item = (&'a [u8], &'a [u8])> {
        let mut rest = self.attributes;
        std::iter::from_fn(move || {
            let (name, after) = rest.split_at(find(b'=', rest)?);
            let (quote, after) = after[1..].trim_ascii_start().split_first()?;
            let (value, after) = after.split_at(find(*quote, after)?);
            rest = &after[1..];
            Some((name.trim_ascii(), value))
        })
    }

    /// The value of the attribute that has this name after its prefix. Empty if there is none.
    pub fn get(self, name: &str) -> &'a [u8] {
        let mut attributes = self.attributes();
        attributes.find(|found| local(found.0) == name.as_bytes()).map_or(b"", |found| found.1)
    }

    pub fn text(self, name: &str) -> Result<String> {
        let mut text = String::new();
        push_unescaped(&mut text, self.get(name)).map(|()| text)
    }

    pub fn is_set(self, name: &str) -> bool {
        matches!(self.get(name), b"1" | b"true")
    }
}

fn local(name: &[u8]) -> &[u8] {
    name.iter().position(|&byte| byte == b':').map_or(name, |colon| &name[colon + 1..])
}

/// Parses an unsigned integer. One that is too large gives `u32::MAX`.
pub fn whole(bytes: &[u8]) -> Option<u32> {
    let digits = Some(bytes.trim_ascii()).filter(|digits| !digits.is_empty())?;
    digits.iter().try_fold(0u32, |sum, &digit| {
        Some(sum.saturating_mul(10).saturating_add(char::from(digit).to_digit(10)?))
    })
}

#[inline]
pub fn push_unescaped(text: &mut String, escaped: &[u8]) -> Result<()> {
    if escaped.is_empty() {
        return Ok(());
    }
    let piece = str::from_utf8(escaped).map_err(damaged)?;
    if escaped.contains(&b'&') {
        *text += &quick_xml::escape::unescape(piece).map_err(damaged)?;
    } else {
        *text += piece;
    }
    if text.len() > MOST_PIECE_BYTES { Err(too_long()) } else { Ok(()) }
}

pub fn too_long() -> Diagnostic {
    damaged(format_args!("it has a text of more than {} MB", MOST_PIECE_BYTES >> 20))
}

fn unfinished() -> Diagnostic {
    damaged("its XML ends too early")
}
