//! A name in TeX, as it is measured, broken into lines, and set without LaTeX.

#![no_main]

use dimtex::{Block, Format};

libfuzzer_sys::fuzz_target!(|name: &str| {
    let mut block = Block::of_lists(vec![(name.into(), vec!["m".into()])]);
    block.set("names", "tex").expect("a valid option");
    for (show, format) in [("diagram", Format::Svg), ("table", Format::Markdown)] {
        if let Ok(figure) = block.set("show", show).and_then(|block| block.draw()) {
            _ = figure.render(format);
        }
    }
});
