//! From a many-valued file to a figure: `cargo bench --bench scaling`.
//! "max alloc" is the most memory in use at once, besides the file's own bytes.

use dimtex::{Context, Figure, Format, Options};
use divan::{AllocProfiler, Bencher};
use rand_pcg::Pcg32;
use rand_pcg::rand_core::Rng;

#[global_allocator]
static ALLOCATOR: AllocProfiler = AllocProfiler::system();

fn main() {
    divan::main();
}

/// A file of 20 columns: by turns decimals that seldom repeat, three words, and a hundred integers.
fn file(rows: usize) -> String {
    let mut random = Pcg32::new(1, 0);
    let mut cell = |column: usize| match (column % 3, random.next_u32()) {
        (0, number) => format!(",{}.{:02}", number % 1000, number / 1000 % 100),
        (1, number) => format!(",{}", ["red", "green", "blue"][number as usize % 3]),
        (_, number) => format!(",{}", number % 100),
    };
    let header: String = (0..20).map(|column| format!(",c{column}")).collect();
    let rows = (0..rows).map(|g| format!("\ng{g}{}", (0..20).map(&mut cell).collect::<String>()));
    header + &rows.collect::<String>()
}

/// Reads the file and scales all its columns, to 60 attributes.
#[divan::bench(args = [10_000, 100_000], sample_count = 5)]
fn all_columns(bencher: Bencher, rows: usize) {
    let kinds = ["cuts={250, 500}", "nominal", "<=30, 30<..70, !=50"];
    let scales: String = (0..20).map(|c| format!("\\scale{{c{c}}}{{{}}}", kinds[c % 3])).collect();
    let file = file(rows);
    bencher.bench_local(|| {
        Context::parse_scaled("table.csv", file.as_bytes(), &scales).expect("the table is scaled")
    });
}

/// Reads 100,000 rows, scales five columns to 12 attributes, and draws the iceberg.
#[divan::bench(sample_count = 5)]
fn scaled_iceberg(bencher: Bencher) {
    let file = file(100_000);
    let scales = r"\scale{c0}{<250, <500, >=500} \scale{c1}{nominal} \scale{c2}{<=30, <=70}
        \scale{c3}{100..600, >600} \scale{c4}{=red, =blue}";
    let mut options = Options::default();
    options
        .set("labels", "counts")
        .and_then(|set| set.set("min-support", "0.15"))
        .expect("both are options");
    bencher.bench_local(|| {
        Context::parse_scaled("table.csv", file.as_bytes(), scales)
            .and_then(|context| Figure::draw(&context, &options)?.render(Format::Fca))
            .expect("the table is drawn")
    });
}
