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

/// 100,000 rows of 20 columns, of which five are scaled to 12 attributes.
#[divan::bench(sample_count = 5)]
fn scaled_iceberg(bencher: Bencher) {
    let mut random = Pcg32::new(1, 0);
    let mut cell = |column: usize| match (column % 3, random.next_u32()) {
        (0, number) => format!(",{}.{:02}", number % 1000, number / 1000 % 100),
        (1, number) => format!(",{}", ["red", "green", "blue"][number as usize % 3]),
        (_, number) => format!(",{}", number % 100),
    };
    let header: String = (0..20).map(|column| format!(",c{column}")).collect();
    let rows =
        (0..100_000).map(|g| format!("\ng{g}{}", (0..20).map(&mut cell).collect::<String>()));
    let file = header + &rows.collect::<String>();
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
