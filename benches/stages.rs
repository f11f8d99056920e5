//! The time of each stage: `cargo bench --features internals --bench stages`.

use dimtex::internals::Stages;
use divan::Bencher;
use rand_pcg::Pcg32;
use rand_pcg::rand_core::Rng;

const CONCEPTS: [usize; 4] = [12, 30, 100, 1000];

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

stage!(lattice, extension, projection, forces, grid, page, labels, render, whole);

/// The search for a nested diagram's split among 30 attributes, by the number of objects.
#[divan::bench(args = [10, 15, 20, 30], max_time = 2)]
fn split(bencher: Bencher, objects: usize) {
    let table = table(objects, 30);
    bencher.bench(dimtex::internals::split_counter(table.as_bytes()).expect("it is small enough"));
}
