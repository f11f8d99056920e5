//! The seconds that the canonical basis of each data file takes, as the best of five runs:
//! `cargo bench --features internals --bench basis -- FILE…`. scripts/compare_basis.py calls it.

use std::time::Instant;

fn main() {
    for path in std::env::args().skip(1).filter(|argument| !argument.starts_with("--")) {
        let bytes = std::fs::read(&path).expect("the file can be read");
        let count = dimtex::internals::basis_counter(&bytes).expect("the file holds a context");
        let run = |_| {
            let start = Instant::now();
            std::hint::black_box(count());
            start.elapsed().as_secs_f64()
        };
        println!("{:.7} {path}", (0..5).map(run).fold(f64::INFINITY, f64::min));
    }
}
