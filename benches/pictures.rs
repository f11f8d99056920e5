//! What writing a picture adds to a figure that is drawn: `cargo bench --bench pictures`.

use dimtex::{Context, Figure, Format, Options};
use divan::Bencher;

const FORMATS: [Format; 3] = [Format::Svg, Format::Pdf, Format::Png];

fn main() {
    divan::main();
}

/// The lattice of the 30 divisors of 720, each of which is an object and an attribute.
fn divisors(notation: &str, name: fn(u32) -> String) -> Figure {
    let numbers: Vec<u32> = (1..=720).filter(|&n| 720_u32.is_multiple_of(n)).collect();
    let names = || numbers.iter().map(|&n| name(n));
    let mut options = Options::default();
    options.set("names", notation).expect("it is an option");
    Context::new(names(), names(), |g, m| numbers[m].is_multiple_of(numbers[g]))
        .and_then(|context| Figure::draw(&context, &options))
        .expect("the lattice is drawn")
}

fn write(bencher: Bencher, figure: &Figure, format: Format) {
    bencher.bench_local(|| figure.export(format, None).expect("the picture is written"));
}

#[divan::bench(args = FORMATS, sample_count = 20, sample_size = 1)]
fn words(bencher: Bencher, format: Format) {
    write(bencher, &divisors("text", |n| format!("order {n}")), format);
}

#[divan::bench(args = FORMATS, sample_count = 20, sample_size = 1)]
fn formulas(bencher: Bencher, format: Format) {
    write(bencher, &divisors("tex", |n| format!(r"$\mathbb{{Z}}_{{{n}}}$")), format);
}
