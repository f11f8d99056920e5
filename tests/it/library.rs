//! The library's `Block`, which the Python module is built on.

use std::sync::Arc;

use dimtex::{Block, Cell, Format, Frame};

use crate::support::*;

fn texts(words: &[&str]) -> Vec<Cell> {
    words.iter().map(|&word| Cell::Text(word.into())).collect()
}

#[test]
fn a_block_gives_the_bytes_of_the_command_from_a_file_and_from_a_frame() {
    let folder = Folder::with("d.csv", "car,colour\nAnt,red\nBee,blue\nCat,red\n");
    let printed = folder.dimtex("draw d.csv --set scale=nominal").exits(0).out;
    let mut frame = Frame::new(3, 1).unwrap();
    frame.index("car", texts(&["Ant", "Bee", "Cat"])).unwrap();
    frame.column("colour", texts(&["red", "blue", "red"]), Vec::new()).unwrap();
    for mut block in [Block::of_file(folder.path("d.csv")), Block::of_frame(frame)] {
        let figure = block.set("scale", "nominal").unwrap().draw().unwrap();
        assert_eq!(figure.render(Format::Fca).unwrap(), printed);
    }
}

#[test]
fn a_column_that_does_not_fit_its_frame_is_refused() {
    let mut frame = Frame::new(1, 1).unwrap();
    let mut fault = |cells| frame.column("v", cells, Vec::new()).unwrap_err().to_string();
    assert!(fault(texts(&["a", "b"])).contains("has 2 cells, but the frame has 1 row"));
    assert!(fault(vec![Cell::Number("NaN".into())]).contains("`NaN` under `v` is not a number"));
    assert!(Frame::new(usize::MAX, 2).unwrap_err().to_string().contains("10 million cells"));
}

#[test]
fn a_drawing_that_is_told_to_stop_ends_with_an_error() {
    let block = Block::of_file(repository("examples/lattices/planets.csv"));
    let error = block.draw_until(Arc::new(true.into())).unwrap_err();
    assert!(error.to_string().contains("the drawing was stopped"));
}
