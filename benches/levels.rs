//! From a DOT file to the SVG of an order with its names on levels: `cargo bench --bench levels`.
//! Graphviz's `dot` draws the same files beside it, if it is installed.

use std::io::Write;
use std::process::{Command, Stdio};

use dimtex::{Context, Figure, Format, Options};
use divan::Bencher;
use rand_pcg::Pcg32;
use rand_pcg::rand_core::Rng;

const ELEMENTS: [usize; 2] = [30, 300];

fn main() {
    divan::main();
}

/// A seeded order with about as many levels as each has elements. Each element is above one to
/// three on the level below. Unless the order is graded, one in five of those is a level lower still.
fn file(elements: usize, is_graded: bool) -> String {
    let (mut random, width) = (Pcg32::new(1, 0), elements.isqrt());
    let mut below = |bound: usize| random.next_u32() as usize % bound;
    let mut text = String::from("digraph { rankdir=BT; node [shape=plain];\n");
    for upper in 0..elements {
        text += &format!("v{upper};\n");
        let level = upper / width;
        for _ in 0..(1 + below(3)) * level.min(1) {
            let depth = if !is_graded && level > 1 && below(5) == 0 { 2 } else { 1 };
            text += &format!("v{} -> v{upper};\n", (level - depth) * width + below(width));
        }
    }
    text + "}\n"
}

/// The names of 300 elements need a poster.
fn draw(bencher: Bencher, elements: usize, is_graded: bool) {
    let (file, mut options) = (file(elements, is_graded), Options::default());
    if elements > 100 {
        let poster = options.set("width", "800mm").and_then(|set| set.set("height", "1100mm"));
        poster.expect("both are options");
    }
    bencher.bench_local(|| {
        Context::parse("order.dot", file.as_bytes())
            .and_then(|context| Figure::draw(&context, &options)?.render(Format::Svg))
            .expect("the order is drawn")
    });
}

/// The time includes the start of the program.
fn run_dot(bencher: Bencher, elements: usize, is_graded: bool) {
    let file = file(elements, is_graded);
    let run = || {
        let mut dot =
            Command::new("dot").arg("-Tsvg").stdin(Stdio::piped()).stdout(Stdio::null()).spawn()?;
        dot.stdin.take().map_or(Ok(()), |mut input| input.write_all(file.as_bytes()))?;
        dot.wait()
    };
    if run().is_ok() {
        bencher.bench_local(run);
    }
}

#[divan::bench(args = ELEMENTS, sample_count = 10)]
fn graded(bencher: Bencher, elements: usize) {
    draw(bencher, elements, true);
}

#[divan::bench(args = ELEMENTS, sample_count = 10)]
fn graded_by_dot(bencher: Bencher, elements: usize) {
    run_dot(bencher, elements, true);
}

#[divan::bench(args = ELEMENTS, sample_count = 10)]
fn long_edges(bencher: Bencher, elements: usize) {
    draw(bencher, elements, false);
}

#[divan::bench(args = ELEMENTS, sample_count = 10)]
fn long_edges_by_dot(bencher: Bencher, elements: usize) {
    run_dot(bencher, elements, false);
}
