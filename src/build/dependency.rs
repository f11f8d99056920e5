//! What a figure is made from outside its own block, in a form that TeX can check.

use std::path::{Component, Path, PathBuf};

use md5::{Digest, Md5};

use crate::document::Block;

/// A file or another block that a figure is made from.
#[derive(Debug, Clone, PartialEq)]
pub enum Dependency {
    /// A data file or a template, with the checksums that count as unchanged.
    File { path: PathBuf, checksums: Vec<String> },
    /// A block that `from` or `like` leads to, which TeX finds again in the text of its file.
    Block { name: String, path: PathBuf },
}

impl Dependency {
    /// The dependency on a file. Version control may convert line ends, so the file counts with
    /// either kind.
    pub fn file(path: &Path, bytes: &[u8]) -> Self {
        let lines = || bytes.split_inclusive(|&byte| byte == b'\n');
        let with_ends = |end: &[u8]| {
            lines().fold(Md5::new(), |sum, line| match line.strip_suffix(b"\n") {
                Some(line) => {
                    sum.chain_update(line.strip_suffix(b"\r").unwrap_or(line)).chain_update(end)
                }
                None => sum.chain_update(line),
            })
        };
        let returns = lines().filter(|line| line.ends_with(b"\r\n")).count();
        let is_mixed =
            returns > 0 && returns < lines().filter(|line| line.ends_with(b"\n")).count();
        let sums = [with_ends(b"\n"), with_ends(b"\r\n")]
            .into_iter()
            .chain(is_mixed.then(|| Md5::new_with_prefix(bytes)));
        let hex = |sum: Md5| sum.finalize().iter().map(|byte| format!("{byte:02X}")).collect();
        Self::File { path: path.into(), checksums: sums.map(hex).collect() }
    }

    /// The dependency on a block. `None` if the block is spelled so that reading its file line by
    /// line would miss it.
    pub fn block(name: &str, block: &Block) -> Option<Self> {
        let (source, body) = (&block.head.source, block.body.span());
        let line = source.text[..block.head.range.start].rsplit('\n').next().unwrap_or_default();
        let is_plain = block.head.text() == "\\begin{context}"
            && source.text[body.range.end..].starts_with("\\end{context}")
            && !source.text[block.head.range.end..body.range.end].contains("^^")
            && !line.contains('%');
        is_plain.then(|| Self::Block { name: name.into(), path: source.name.clone().into() })
    }

    /// The path from the root file's folder, unless it cannot be written for TeX.
    pub fn path_for_tex(&self, home: &Path) -> Option<String> {
        let (Self::File { path, .. } | Self::Block { path, .. }) = self;
        // The line must not depend on the folder that dimtex is run in.
        let parts = path.strip_prefix(home).unwrap_or(path).components();
        let path: PathBuf = parts.filter(|part| *part != Component::CurDir).collect();
        let path = path.to_str()?.replace(std::path::MAIN_SEPARATOR, "/");
        let is_unsafe = path.contains(|c: char| c.is_control() || "%#{}\\\"$|".contains(c))
            || path.contains("^^")
            || path.contains("  ");
        (!is_unsafe).then_some(path)
    }

    /// Its line in the index, if it has a path there.
    pub fn command(&self, figure: &str, home: &Path) -> Option<String> {
        let path = self.path_for_tex(home)?;
        Some(match self {
            Self::File { checksums, .. } => {
                format!("\\DimtexFile{{{figure}}}{{{path}}}{{{}}}", checksums.join(","))
            }
            Self::Block { name, .. } => format!("\\DimtexFrom{{{figure}}}{{{path}}}{{{name}}}"),
        })
    }
}
