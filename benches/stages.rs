//! The time of each stage, and of reading large inputs: `cargo bench --features internals`.

use dimtex::internals::{Stages, read_data, read_document};
use divan::Bencher;
use divan::counter::BytesCount;
use rand_pcg::Pcg32;
use rand_pcg::rand_core::Rng;

const CONCEPTS: [usize; 4] = [12, 30, 100, 1000];
const MEGABYTES: [usize; 2] = [1, 10];

fn main() {
    divan::main();
}

/// A seeded random table with two crosses in five cells, as CSV.
fn table(objects: usize, attributes: usize) -> String {
    let mut random = Pcg32::new(1, 0);
    let header: String = (0..attributes).map(|m| format!(",attribute {m}")).collect();
    let mut row = |g| {
        (0..attributes).fold(format!("\nobject {g}"), |row, _| {
            row + if random.next_u32() % 5 < 2 { ",x" } else { "," }
        })
    };
    header + &(0..objects).map(&mut row).collect::<String>()
}

/// The longest such table that has at most so many concepts.
fn stages(concepts: usize) -> Stages {
    let attributes = concepts.ilog2().pow(2) as usize / 5 + 4;
    let fits = |&objects: &usize| {
        dimtex::internals::count_concepts(table(objects, attributes).as_bytes()) <= concepts
    };
    let objects = (1..).take_while(fits).last().expect("one object fits");
    Stages::of(table(objects, attributes).as_bytes()).expect("the table can be drawn")
}

macro_rules! stage {
    ($($name:ident),*) => {$(
        #[divan::bench(args = CONCEPTS, max_time = 2)]
        fn $name(bencher: Bencher, concepts: usize) {
            let stages = &mut stages(concepts);
            bencher.bench_local(|| stages.$name());
        }
    )*};
}

stage!(lattice, extension, projection, forces, grid, labels, render);

fn reading(bencher: Bencher, text: &str, read: impl Fn(&[u8]) -> usize) {
    assert!(read(text.as_bytes()) > 0);
    bencher.counter(BytesCount::of_str(text)).bench_local(|| read(text.as_bytes()));
}

#[divan::bench(args = MEGABYTES, max_time = 2)]
fn scan_document(bencher: Bencher, megabytes: usize) {
    let prose =
        "A \\emph{formal concept} of $\\context$ is a pair $(A, B)$, see~\\cite{book}. % remark\n"
            .repeat(100);
    let section =
        prose + "\\begin{context}\\att{a}\\att{b}\\obj{x.}{g}\\obj{.x}{h}\\end{context}\n";
    reading(bencher, &section.repeat(megabytes * 1_000_000 / section.len()), |bytes| {
        read_document(bytes, false)
    });
}

#[divan::bench(args = MEGABYTES, max_time = 2)]
fn read_csv(bencher: Bencher, megabytes: usize) {
    reading(bencher, &table(megabytes * 6_500, 100), read_data);
}

#[divan::bench(args = MEGABYTES, max_time = 2)]
fn read_burmeister(bencher: Bencher, megabytes: usize) {
    let objects = megabytes * 9_300;
    let names: String = (0..objects + 100).map(|name| format!("n{name}\n")).collect();
    let rows = ("X..X.".repeat(20) + "\n").repeat(objects);
    reading(bencher, &format!("B\n\n{objects}\n100\n\n{names}{rows}"), read_data);
}

#[divan::bench(args = MEGABYTES, max_time = 2)]
fn read_conexp(bencher: Bencher, megabytes: usize) {
    let object = |g| {
        format!(
            "<Object><Name>{g}</Name><Intent><HasAttribute AttributeIdentifier=\"0\"/></Intent></Object>"
        )
    };
    let objects: String = (0..megabytes * 11_000).map(object).collect();
    let text = format!(
        "<ConceptualSystem><Context><Attribute Identifier=\"0\"/>{objects}</Context></ConceptualSystem>"
    );
    reading(bencher, &text, read_data);
}
