//! `dimtex._native`: the public Rust API for the Python files in `python/dimtex/`, which turn
//! Python's values into plain ones and hold the documented interface.

mod worker;

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Arc;

use dimtex::{Cell, Format, Output};
use pyo3::create_exception;
use pyo3::exceptions::PyException;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyBytes, PyList, PyString};

create_exception!(dimtex, Error, PyException, "Why a table could not be read, drawn or written.");

/// The status with which a Rust program ends after a panic.
const PANIC_STATUS: u8 = 101;

type Sides = (Vec<usize>, Vec<usize>);

/// Python names the kind of a message itself, so the command's word for it is left off.
fn without_kind(message: &str) -> String {
    message.strip_prefix("error: ").or(message.strip_prefix("warning: ")).unwrap_or(message).into()
}

fn raised(error: dimtex::Error) -> PyErr {
    Error::new_err(without_kind(&error.to_string()))
}

/// Any value but `None`, a `bool` and a `str` is a number, and prints as `str` writes it.
fn cells(values: &Bound<PyList>) -> PyResult<Vec<Cell>> {
    let cell = |value: Bound<PyAny>| {
        Ok(if value.is_none() {
            Cell::Missing
        } else if let Ok(truth) = value.cast::<PyBool>() {
            Cell::Truth(truth.is_true())
        } else if let Ok(text) = value.cast::<PyString>() {
            // A lone surrogate must not be an error in a column that the figure does not use.
            Cell::Text(text.to_string_lossy().into())
        } else {
            Cell::Number(value.str()?.to_cow()?.into())
        })
    };
    values.iter().map(cell).collect()
}

#[pyclass(module = "dimtex._native")]
struct Frame(dimtex::Frame);

#[pymethods]
impl Frame {
    #[new]
    fn new(rows: usize, columns: usize) -> PyResult<Self> {
        dimtex::Frame::new(rows, columns).map(Self).map_err(raised)
    }

    fn column(&mut self, name: String, values: &Bound<PyList>, order: Vec<String>) -> PyResult<()> {
        self.0.column(&name, cells(values)?, order).map(drop).map_err(raised)
    }

    fn index(&mut self, name: String, values: &Bound<PyList>) -> PyResult<()> {
        self.0.index(&name, cells(values)?).map(drop).map_err(raised)
    }

    /// Hands the cells over without copying them, which leaves this frame empty.
    fn block(&mut self) -> PyResult<Block> {
        let frame = std::mem::replace(&mut self.0, Self::new(0, 0)?.0);
        Ok(Block(dimtex::Block::of_frame(frame).into()))
    }
}

/// It is shared only with the thread that draws it, after the last change.
#[pyclass(module = "dimtex._native")]
struct Block(Arc<dimtex::Block>);

#[pymethods]
impl Block {
    #[staticmethod]
    fn of_file(path: PathBuf) -> Self {
        Self(dimtex::Block::of_file(path).into())
    }

    #[staticmethod]
    fn of_lists(objects: Vec<(String, Vec<String>)>) -> Self {
        Self(dimtex::Block::of_lists(objects).into())
    }

    #[staticmethod]
    fn of_order(pairs: Vec<(String, String)>) -> Self {
        Self(dimtex::Block::of_order(pairs).into())
    }

    fn set(&mut self, key: String, value: String) -> PyResult<()> {
        Arc::make_mut(&mut self.0).set(&key, &value).map(drop).map_err(raised)
    }

    fn scale(&mut self, column: String, scale: String) -> PyResult<()> {
        Arc::make_mut(&mut self.0).scale(&column, &scale).map(drop).map_err(raised)
    }

    fn scale_lines(&mut self, lines: String) -> PyResult<()> {
        Arc::make_mut(&mut self.0).scale_lines(&lines).map(drop).map_err(raised)
    }

    fn draw(&self, py: Python) -> PyResult<Figure> {
        let block = Arc::clone(&self.0);
        let figure = worker::run(py, move |stop| block.draw_until(stop))?;
        Ok(Figure(figure.map_err(raised)?.into()))
    }
}

#[pyclass(module = "dimtex._native", frozen)]
struct Figure(Arc<dimtex::Figure>);

impl Figure {
    fn ask<T: Send + 'static>(
        &self,
        py: Python,
        question: impl FnOnce(&dimtex::Figure) -> Result<T, dimtex::Error> + Send + 'static,
    ) -> PyResult<T> {
        let figure = Arc::clone(&self.0);
        worker::run(py, move |_| question(&figure))?.map_err(raised)
    }
}

fn warnings_of(output: &Output) -> Vec<String> {
    output.warnings().map(|warning| without_kind(&warning)).collect()
}

#[pymethods]
impl Figure {
    fn warnings(&self) -> Vec<String> {
        self.0.warnings().map(|warning| without_kind(&warning)).collect()
    }

    /// The `str` or the `bytes`, and the warnings that writing them gave.
    fn export<'py>(
        &self,
        py: Python<'py>,
        format: String,
        dpi: Option<u32>,
    ) -> PyResult<(Bound<'py, PyAny>, Vec<String>)> {
        let format: Format = format.parse().map_err(raised)?;
        let output = self.ask(py, move |figure| figure.export(format, dpi))?;
        let content = match format.is_text() {
            true => PyString::new(py, &String::from_utf8_lossy(output.bytes())).into_any(),
            false => PyBytes::new(py, output.bytes()).into_any(),
        };
        Ok((content, warnings_of(&output)))
    }

    /// Returns the warnings that writing gave.
    fn save(&self, py: Python, path: PathBuf, dpi: Option<u32>) -> PyResult<Vec<String>> {
        Ok(warnings_of(&self.ask(py, move |figure| figure.save(path, dpi))?))
    }

    fn objects(&self) -> &[String] {
        self.0.objects()
    }

    fn attributes(&self) -> &[String] {
        self.0.attributes()
    }

    fn concepts(&self, py: Python) -> PyResult<Vec<Sides>> {
        self.ask(py, dimtex::Figure::concepts)
    }

    fn edges(&self, py: Python) -> PyResult<Vec<(usize, usize)>> {
        self.ask(py, dimtex::Figure::edges)
    }

    fn implications(&self, py: Python) -> PyResult<Vec<Sides>> {
        self.ask(py, dimtex::Figure::implications)
    }
}

/// Runs the `dimtex` command, and returns its exit status.
#[pyfunction]
fn command(py: Python, words: Vec<OsString>) -> u8 {
    py.detach(|| {
        std::panic::catch_unwind(|| dimtex::cli::main_with(&words)).unwrap_or(PANIC_STATUS)
    })
}

#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add("Error", module.py().get_type::<Error>())?;
    module.add_class::<Frame>()?;
    module.add_class::<Block>()?;
    module.add_class::<Figure>()?;
    module.add_function(wrap_pyfunction!(command, module)?)
}
