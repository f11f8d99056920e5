//! The time and memory that large inputs take to read: `cargo bench --features internals --bench reading`.
//! "max alloc" is the most memory in use at once, besides the file's own bytes.

use dimtex::internals::workbooks::{self, xls_number, xls_text};
use dimtex::internals::{read_data, read_document, read_scaled};
use divan::counter::BytesCount;
use divan::{AllocProfiler, Bencher};
use rand_pcg::Pcg32;
use rand_pcg::rand_core::Rng;

#[global_allocator]
static ALLOCATOR: AllocProfiler = AllocProfiler::system();

const MEGABYTES: [usize; 2] = [1, 10];
const WIDTH: usize = 20;

fn main() {
    divan::main();
}

/// A seeded random table with two crosses in five cells.
struct Table(Vec<[bool; WIDTH]>);

impl Table {
    fn of(objects: usize) -> Self {
        let mut random = Pcg32::new(1, 0);
        let row = |g| std::array::from_fn(|m| m == g % WIDTH || random.next_u32() % 5 < 2);
        Self((0..objects).map(row).collect())
    }

    /// The text of each object's row, joined.
    fn rows(&self, between: &str, row: impl Fn(usize, &[bool]) -> String) -> String {
        self.0.iter().enumerate().map(|(g, cells)| row(g, cells)).collect::<Vec<_>>().join(between)
    }

    fn names(&self, name: impl Fn(usize) -> String, between: &str) -> String {
        self.rows(between, |g, _| name(g))
    }
}

fn heads(head: impl Fn(usize) -> String, between: &str) -> String {
    (0..WIDTH).map(head).collect::<Vec<_>>().join(between)
}

fn marks(row: &[bool], yes: &str, no: &str) -> String {
    row.iter().map(|&has| if has { yes } else { no }).collect()
}

fn crosses(row: &[bool], cross: impl Fn(usize) -> String, between: &str) -> String {
    (0..WIDTH).filter(|&m| row[m]).map(cross).collect::<Vec<_>>().join(between)
}

/// The file of a table that is just long enough to have this size.
fn sized(megabytes: usize, write: impl Fn(&Table) -> Vec<u8>) -> Vec<u8> {
    let grown = |objects: usize| objects * megabytes * 1_000_000 / write(&Table::of(objects)).len();
    write(&Table::of(grown(grown(2000))))
}

fn measure(bencher: Bencher, bytes: &[u8], read: impl Fn(&[u8]) -> usize) {
    assert!(read(bytes) > 0);
    bencher.counter(BytesCount::of_slice(bytes)).bench_local(|| read(bytes));
}

macro_rules! formats {
    ($($name:ident: |$table:ident| $text:expr;)*) => {$(
        #[divan::bench(args = MEGABYTES, sample_count = 5)]
        fn $name(bencher: Bencher, megabytes: usize) {
            measure(bencher, &sized(megabytes, |$table| $text.into()), read_data);
        }
    )*};
}

formats! {
    csv: |table| heads(|m| format!(",m{m}"), "") + &table.rows("", |g, row| format!("\ng{g}{}", marks(row, ",1", ",0")));
    pairs: |table| table.rows("", |g, row| crosses(row, |m| format!("g{g},m{m}\n"), ""));
    bars: |table| format!("||{}|\n", heads(|m| format!("m{m}"), "|")) + &table.rows("", |g, row| format!("|g{g}|{}\n", marks(row, "x|", "|")));
    burmeister: |table| format!(
        "B\n\n{}\n{WIDTH}\n\n{}\n{}\n{}",
        table.0.len(), table.names(|g| format!("g{g}"), "\n"), heads(|m| format!("m{m}"), "\n"),
        table.rows("\n", |_, row| marks(row, "X", "."))
    );
    conexp: |table| format!(
        "<ConceptualSystem><Context>{}{}</Context></ConceptualSystem>",
        heads(|m| format!("<Attribute Identifier=\"{m}\"/>"), ""),
        table.rows("", |g, row| format!("<Object><Name>g{g}</Name>{}</Object>", crosses(row, |m| format!("<HasAttribute AttributeIdentifier=\"{m}\"/>"), "")))
    );
    json_conexp: |table| format!(
        r#"{{"objects":[{}],"attributes":[{}],"incidence":[{}]}}"#,
        table.names(|g| g.to_string(), ","), heads(|m| m.to_string(), ","),
        table.rows(",", |g, row| crosses(row, |m| format!("[{g},{m}]"), ","))
    );
    json_fcapy: |table| format!(
        r#"[{{"ObjNames":[{}],"Params":{{"AttrNames":[{}]}}}},{{"Data":[{}]}}]"#,
        table.names(|g| format!("\"g{g}\""), ","), heads(|m| format!("\"m{m}\""), ","),
        table.rows(",", |_, row| format!(r#"{{"Inds":[{}]}}"#, crosses(row, |m| m.to_string(), ",")))
    );
    json_concepts: |table| format!(
        r#"{{"objects":[{}],"properties":[{}],"context":[{}]}}"#,
        table.names(|g| format!("\"g{g}\""), ","), heads(|m| format!("\"m{m}\""), ","),
        table.rows(",", |_, row| format!("[{}]", crosses(row, |m| m.to_string(), ",")))
    );
    slf: |table| format!(
        "[Lattice]\n{}\n{WIDTH}\n[Objects]\n{}\n[Attributes]\n{}\n[relation]\n{}",
        table.0.len(), table.names(|g| format!("g{g}"), "\n"), heads(|m| format!("m{m}"), "\n"),
        table.rows("\n", |_, row| marks(row, "1 ", "0 "))
    );
    csc: |table| format!(
        "FORMAL_CONTEXT\nK =\nOBJECTS\n{}\nATTRIBUTES\n{}\nRELATION\n{}, {WIDTH}\n{}\n;",
        table.names(|g| format!("{g} G{g} \"g{g}\""), "\n"), heads(|m| format!("{m} M{m} \"m{m}\""), "\n"),
        table.0.len(), table.rows("\n", |_, row| marks(row, "*", "."))
    );
    con: |table| table.rows("\n", |g, row| format!("g{g}: {};", crosses(row, |m| format!("m{m}"), " ")));
    oal: |table| table.rows("\n", |g, row| format!("g{g}:{}", crosses(row, |m| format!("m{m}"), ";")));
    fimi: |table| table.rows("\n", |_, row| crosses(row, |m| m.to_string(), " "));
}

formats! {
    xls: |table| {
        let names: Vec<String> = (0..WIDTH + table.0.len()).map(|index| format!("n{index}")).collect();
        let mut cells: Vec<u8> = (0..WIDTH).flat_map(|m| xls_text(0, m as u16 + 1, m as u32)).collect();
        for (g, row) in table.0.iter().enumerate() {
            cells.extend(xls_text(g as u16 + 1, 0, (WIDTH + g) as u32));
            cells.extend((0..WIDTH).flat_map(|m| xls_number(g as u16 + 1, m as u16 + 1, u8::from(row[m]).into())));
        }
        workbooks::xls(&names.iter().map(String::as_str).collect::<Vec<_>>(), &cells)
    };
}

/// A table of 20 columns of numbers, read and scaled. Every other column shows two decimals.
mod rows {
    use super::*;

    const ROWS: [usize; 2] = [10_000, 100_000];

    /// How a format writes a text, a number and a row. Each is told its row, and a cell its column.
    struct Writer {
        text: fn(usize, char, &str) -> String,
        number: fn(usize, char, f64, bool) -> String,
        row: fn(usize, Vec<String>) -> String,
    }

    fn table(objects: usize, Writer { text, number, row }: Writer) -> String {
        let (mut random, columns) = (Pcg32::new(1, 0), || ('B'..).take(WIDTH));
        let heads = ('A'..).take(WIDTH + 1).map(|m| text(1, m, &format!("m{m}")));
        let mut all = row(1, heads.collect());
        for g in 2..objects + 2 {
            let mut cells = vec![text(g, 'A', &format!("g{g}"))];
            for (m, has_cents) in columns().zip([false, true].into_iter().cycle()) {
                let cents = random.next_u32() % 10_000;
                let value = if has_cents { f64::from(cents) / 100.0 } else { (cents / 100).into() };
                cells.push(number(g, m, value, has_cents));
            }
            all += &row(g, cells);
        }
        all
    }

    fn shown(value: f64, has_cents: bool) -> String {
        format!("{value:.*}", if has_cents { 2 } else { 0 })
    }

    fn measure_scaled(bencher: Bencher, bytes: &[u8]) {
        measure(bencher, bytes, |bytes| read_scaled(bytes, ">=50"));
    }

    #[divan::bench(args = ROWS, sample_count = 5)]
    fn csv(bencher: Bencher, objects: usize) {
        let writer = Writer {
            text: |_, _, text| text.into(),
            number: |_, _, value, has_cents| shown(value, has_cents),
            row: |_, cells| cells.join(",") + "\n",
        };
        measure_scaled(bencher, table(objects, writer).as_bytes());
    }

    #[divan::bench(args = ROWS, sample_count = 5)]
    fn xlsx(bencher: Bencher, objects: usize) {
        let writer = Writer {
            text: |g, m, text| format!(r#"<c r="{m}{g}" t="inlineStr"><is><t>{text}</t></is></c>"#),
            number: |g, m, value, has_cents| {
                format!(r#"<c r="{m}{g}" s="{}"><v>{value}</v></c>"#, u8::from(has_cents))
            },
            row: |g, cells| format!(r#"<row r="{g}">{}</row>"#, cells.concat()),
        };
        let sheet = format!("<sheetData>{}</sheetData>", table(objects, writer));
        measure_scaled(bencher, &workbooks::xlsx(&sheet));
    }

    /// The cells are as long as those that LibreOffice writes.
    #[divan::bench(args = ROWS, sample_count = 5)]
    fn ods(bencher: Bencher, objects: usize) {
        fn cell(kind: &str, attributes: &str, text: &str) -> String {
            format!(
                r#"<table:table-cell office:value-type="{kind}"{attributes} calcext:value-type="{kind}"><text:p>{text}</text:p></table:table-cell>"#
            )
        }
        let writer = Writer {
            text: |_, _, text| cell("string", "", text),
            number: |_, _, value, has_cents| {
                let style = if has_cents { r#" table:style-name="cents""# } else { "" };
                cell(
                    "float",
                    &format!(r#" office:value="{value}"{style}"#),
                    &shown(value, has_cents),
                )
            },
            row: |_, cells| format!("<table:table-row>{}</table:table-row>", cells.concat()),
        };
        measure_scaled(bencher, &workbooks::ods(&table(objects, writer)));
    }
}

/// A small archive with more cells than the limit, until it is refused.
#[divan::bench(sample_count = 5)]
fn refused_workbook(bencher: Bencher) {
    let row = format!("<row>{}</row>", "<c><v>1</v></c>".repeat(WIDTH));
    let bytes = workbooks::xlsx(&row.repeat(1_000_000));
    measure(bencher, &bytes, |bytes| usize::from(read_data(bytes) == 0));
}

#[divan::bench(args = MEGABYTES, sample_count = 5)]
fn tabular(bencher: Bencher, megabytes: usize) {
    let block = |table: &Table| {
        let rows =
            table.rows("", |g, row| format!("g{g}{} \\\\\n", marks(row, r" & $\times$", " &")));
        format!(r"\begin{{context}}{} \\{rows}\end{{context}}", heads(|m| format!(" & m{m}"), ""))
            .into()
    };
    measure(bencher, &sized(megabytes, block), |bytes| read_document(bytes, false));
}

#[divan::bench(args = MEGABYTES, sample_count = 5)]
fn document(bencher: Bencher, megabytes: usize) {
    let prose =
        "A \\emph{formal concept} of $\\context$ is a pair $(A, B)$, see~\\cite{book}. % remark\n"
            .repeat(100);
    let section =
        prose + "\\begin{context}\\att{a}\\att{b}\\obj{x.}{g}\\obj{.x}{h}\\end{context}\n";
    let text = section.repeat(megabytes * 1_000_000 / section.len());
    measure(bencher, text.as_bytes(), |bytes| read_document(bytes, false));
}
