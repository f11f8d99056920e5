//! The header of a generated file: its format, and fingerprints of its inputs and of its own text.

use xxhash_rust::xxh3::Xxh3;

/// The version of the format of stored figures and indexes: see docs/formats.md.
pub const FORMAT: u32 = 2;
const FIRST_LINE: &str = "% Written by dimtex, format ";
/// These begin the comments at the end of a figure, which `dimtex.sty` reads.
const SIZES_HEADING: &str = "% dimtex.sty checks the figure against the sizes below.";
const SIZES_PREFIX: &str = "%dimtex ";

/// A hash of a sequence of fields.
#[derive(Clone, Default)]
pub struct Fingerprint(Xxh3);

impl Fingerprint {
    pub fn add(&mut self, field: impl AsRef<[u8]>) -> &mut Self {
        self.0.update(&(field.as_ref().len() as u64).to_le_bytes());
        self.0.update(field.as_ref());
        self
    }

    /// Adds text without its carriage returns. Version control may change line ends, which is no
    /// edit.
    pub fn add_text(&mut self, text: &[u8]) -> &mut Self {
        self.add(without_returns(text))
    }

    pub fn hex(&self) -> String {
        format!("{:032x}", self.0.digest128())
    }
}

pub fn without_returns(text: &[u8]) -> Vec<u8> {
    text.iter().copied().filter(|&byte| byte != b'\r').collect()
}

/// A file's bytes: the header, then `text`.
pub fn stamped(inputs: &str, text: &[u8]) -> Vec<u8> {
    let own = Fingerprint::default().add_text(text).hex();
    [format!("{FIRST_LINE}{FORMAT}\n% inputs {inputs}\n% text {own}\n").as_bytes(), text].concat()
}

pub fn sizes_as_comments(commands: &[String]) -> String {
    commands
        .iter()
        .fold(format!("{SIZES_HEADING}\n"), |text, command| text + SIZES_PREFIX + command + "\n")
}

/// What a file's header says about it.
#[derive(Debug)]
pub struct Stamp {
    /// The fingerprint of the inputs that the file was made from.
    pub inputs: String,
    /// The hash of the rest of the file as dimtex wrote it.
    pub own: String,
    pub is_edited: bool,
    /// The file without its header and its sizes.
    pub text: Vec<u8>,
    /// The commands about its sizes. A figure of format 1 has none.
    pub sizes: Vec<String>,
}

impl Stamp {
    /// Reads a file's header. `None` for a file that dimtex did not write. Lines added above the
    /// header count as edits.
    pub fn of(bytes: &[u8]) -> Option<Self> {
        let mut lines: Vec<&[u8]> = bytes.split_inclusive(|&byte| byte == b'\n').collect();
        let at = lines.iter().position(|line| {
            line.strip_prefix("\u{feff}".as_bytes())
                .unwrap_or(line)
                .starts_with(FIRST_LINE.as_bytes())
        })?;
        let field = |line: usize, label: &str| {
            Some(
                std::str::from_utf8(lines.get(at + line)?)
                    .ok()?
                    .strip_prefix(label)?
                    .trim()
                    .to_string(),
            )
        };
        let (inputs, own) = (field(1, "% inputs ")?, field(2, "% text ")?);
        lines.drain(at..at + 3);
        let is_edited = Fingerprint::default().add_text(&lines.concat()).hex() != own;
        let command = |line: &&[u8]| {
            Some(
                String::from_utf8_lossy(
                    line.strip_prefix(SIZES_PREFIX.as_bytes())?.trim_ascii_end(),
                )
                .into(),
            )
        };
        let sizes = lines.iter().filter_map(command).collect();
        lines.retain(|line| {
            ![SIZES_PREFIX, SIZES_HEADING].iter().any(|start| line.starts_with(start.as_bytes()))
        });
        Some(Self { inputs, own, is_edited, text: lines.concat(), sizes })
    }
}
