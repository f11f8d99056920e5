//! Ways into single stages, for the benchmarks, the fuzzers and the property tests.
//!
//! This is not part of the public interface and may change in any release.

pub mod workbooks;

use std::path::Path;

use crate::build::job::Job;
use crate::build::table::{Table, selection};
use crate::context::{Context, Selection};
use crate::data;
use crate::diagnostic::{Diagnostic, Result, Source};
use crate::document::body;
use crate::document::diagram::WrittenDiagram;
use crate::document::{Document, Exhibit, NoFiles, Part};
use crate::figure::options::{Options, Setting};
use crate::figure::printed::PrintedDiagram;
use crate::figure::{Diagram, Request, arrange, label_sizes, labels};
use crate::geometry::Point;
use crate::lattice::{Lattice, implications};
use crate::layout::constraints::Constraints;
use crate::layout::extension::{self, Extension};
use crate::layout::familiar::Familiar;
use crate::layout::projection::AdditiveSpace;
use crate::layout::sides::Sides;
use crate::layout::{Additive, Effort, LayoutSettings, forces, grid};
use crate::progress::Progress;
use crate::random::Random;
use crate::render::{self, Template};
use crate::review;

fn context(bytes: &[u8], warnings: &mut Vec<Diagnostic>) -> Result<Context> {
    Ok(data::read("data", bytes, Selection::default(), warnings)?.context)
}

/// Reads a data file and renders its messages. Returns the number of objects.
pub fn read_data(bytes: &[u8]) -> usize {
    let mut diagnostics = Vec::new();
    let context = context(bytes, &mut diagnostics).map_err(|error| diagnostics.push(error));
    diagnostics.iter().for_each(|diagnostic| _ = diagnostic.render(false));
    context.map_or(0, |context| context.objects.len())
}

/// Reads the bytes as the inside of each kind of workbook. Returns the most objects that any has.
pub fn read_workbook(inside: &[u8]) -> usize {
    let text = String::from_utf8_lossy(inside);
    let files =
        [workbooks::xlsx(&text), workbooks::ods(&text), workbooks::xls(&["g", "m", "x"], inside)];
    files.iter().map(|file| read_data(file)).max().unwrap_or(0)
}

/// Reads a data file under each ending that has a say, and with options.
pub fn read_data_every_way(bytes: &[u8]) {
    let (cross, sheet) = (["x".to_string(), "2".into()], Source::new("option", "2").whole());
    for name in ["d.csv", "d.con", "d.oal", "d.dat"] {
        _ = data::read(name, bytes, Selection::default(), &mut Vec::new())
            .map_err(|error| error.render(false));
    }
    _ = data::read(
        "data",
        bytes,
        Selection { sheet: Some(&sheet), ..Selection::default() },
        &mut Vec::new(),
    );
    _ = data::read(
        "data",
        bytes,
        Selection { cross: &cross, ..Selection::default() },
        &mut Vec::new(),
    );
    for scale in ["nominal", "interordinal", "<2, 1..5"] {
        read_scaled(bytes, scale);
    }
}

/// Reads a data file with the option `scale`. Returns the number of attributes.
pub fn read_scaled(bytes: &[u8], scale: &str) -> usize {
    let mut options = Options::default();
    options
        .set(&Setting::of("option", &format!("scale={scale}")))
        .and_then(|()| Table::of_file(Path::new("data"), bytes, &options, &[], &mut Vec::new()))
        .and_then(|table| table.derived(&options, &[]))
        .map_err(|error| error.render(false))
        .map_or(0, |table| table.context.attributes.len())
}

/// The concepts of a data file; `usize::MAX` if it has too many or cannot be read.
pub fn count_concepts(bytes: &[u8]) -> usize {
    let lattice =
        context(bytes, &mut Vec::new()).and_then(|context| Lattice::of(&context, 0, 1000));
    lattice.map_or(usize::MAX, |lattice| lattice.order.len())
}

/// Reads a data file. The result finds its canonical basis and returns the size of that.
pub fn basis_counter(bytes: &[u8]) -> Option<impl Fn() -> Option<usize> + use<>> {
    let context = context(bytes, &mut Vec::new()).ok()?;
    Some(move || Some(implications::basis(&context, &Default::default(), 0).ok()?.len()))
}

/// Reads a data file. The result searches for the splits of a nested diagram and returns their number.
pub fn split_counter(bytes: &[u8]) -> Option<impl Fn() -> usize + use<>> {
    let context = context(bytes, &mut Vec::new()).ok()?;
    let lattice = Lattice::of(&context, 0, 2000).ok()?;
    Some(move || arrange::outer::splits(&context, &lattice).len())
}

/// Scans a document, parses all that it holds and renders its messages; if `draws`, it also draws
/// the small tables and tidies the diagrams. Returns the number of blocks.
pub fn read_document(bytes: &[u8], draws: bool) -> usize {
    let Ok(part) = Part::new(Path::new("document.tex"), bytes.into()) else { return 0 };
    let mut diagnostics = Vec::new();
    _ = part.declared_root();
    let document = Document::read(part, &mut NoFiles, &mut diagnostics);
    for block in &document.blocks {
        let mut options = Options::default();
        let lists = document.defaults[..block.defaults]
            .iter()
            .map(|set| &set.settings)
            .chain(&block.options);
        diagnostics.extend(
            lists
                .flat_map(|list| list.settings())
                .filter_map(|setting| options.set(&setting).err()),
        );
        let mut body =
            body::parse(block, &document.macros, selection(&options, &[]), &mut diagnostics);
        diagnostics.extend(body.warnings.iter().cloned());
        if !draws || diagnostics.iter().any(|diagnostic| diagnostic.is_error) {
            continue;
        }
        options.layout.effort = Effort::Quick;
        let table = Table { style: body.style.clone(), ..Table::of_body(&mut body) };
        match table.derived(&options, &body.scales) {
            Ok(table) if table.context.attributes.len() <= 6 => {
                let job = Job::alone("block", table, &options, Template::fca());
                let job = Job { touch_ups: body.touch_ups, page: block.page, ..job };
                job.tex(&Progress::default(), &mut diagnostics);
            }
            other => diagnostics.extend(other.err()),
        }
    }
    for exhibit in &document.exhibits {
        match exhibit {
            Exhibit::Diagram { body, .. } if draws => {
                diagnostics.extend(review::tidy::edits(body, &LayoutSettings::default()).err())
            }
            Exhibit::Diagram { body, .. } => diagnostics.extend(WrittenDiagram::parse(body).err()),
            Exhibit::Block(_) | Exhibit::Table(_) => {}
        }
    }
    diagnostics.iter().take(50).for_each(|diagnostic| _ = diagnostic.render(false));
    document.blocks.len()
}

/// One context with the result of every stage, so that each stage can be run again by itself.
pub struct Stages {
    context: Context,
    diagram: Diagram,
    extensions: Vec<Extension>,
    projected: Vec<Vec<Point>>,
    relaxed: Vec<Vec<Point>>,
}

impl Stages {
    /// `None` unless the bytes are a data file whose lattice can be drawn.
    pub fn of(bytes: &[u8]) -> Option<Self> {
        let context = context(bytes, &mut Vec::new()).ok()?;
        let diagram =
            with_request(&context, |request| request.draw(&Progress::default(), &mut Vec::new()))?;
        let mut stages = Self {
            context,
            diagram,
            extensions: Vec::new(),
            projected: Vec::new(),
            relaxed: Vec::new(),
        };
        stages.extension();
        stages.projection();
        stages.forces();
        Some(stages)
    }

    /// Finds concepts and covers, and returns how many concepts there are.
    pub fn lattice(&self) -> usize {
        Lattice::of(&self.context, 0, 1000).map_or(0, |lattice| lattice.order.len())
    }

    /// Searches for two-dimensional extensions.
    pub fn extension(&mut self) {
        let (order, progress) = (&self.diagram.lattice.order, Progress::default());
        self.extensions = extension::search(
            order,
            &LayoutSettings::default(),
            &progress.task(1),
            &mut Vec::new(),
        )
        .0;
    }

    /// Builds the additive space and projects each extension.
    pub fn projection(&mut self) {
        let space = AdditiveSpace::new(&self.diagram.lattice.order, Additive::Both);
        self.projected =
            self.extensions.iter().map(|found| space.rising_vectors(&found.positions())).collect();
    }

    /// Relaxes each projection, on one thread.
    pub fn forces(&mut self) {
        let space = AdditiveSpace::new(&self.diagram.lattice.order, Additive::Both);
        let evaluations = Effort::Normal.evaluations(space.order);
        let relax = |start: &Vec<Point>| {
            forces::relax(&space, start.clone(), evaluations, &mut Random::new(0, 0))
        };
        self.relaxed = self.projected.iter().map(relax).collect();
    }

    /// Searches the grid, and says whether that gave a drawing.
    pub fn grid(&self) -> bool {
        self.snap(&Constraints::default())
    }

    /// Searches the grid and then the page, with the labels' rough sizes.
    pub fn page(&self) -> bool {
        let lattice = &self.diagram.lattice;
        let label_texts = &labels::label_texts(&self.context, lattice, &Options::default());
        let page_spec =
            with_request(&self.context, |own| label_sizes::rough(own, &lattice.order, label_texts));
        self.snap(&Constraints { page_spec, ..Constraints::default() })
    }

    fn snap(&self, constraints: &Constraints) -> bool {
        let space = &AdditiveSpace::new(&self.diagram.lattice.order, Additive::Both);
        let (settings, sides) = (&LayoutSettings::default(), &Sides::of_table(space.order, &[]));
        let search =
            grid::GridSearch { space, settings, constraints, sides, rise: None, is_planar: false };
        search.snap(&self.relaxed, &Familiar::default(), &Progress::default().task(1)).is_some()
    }

    /// Does all the stages, with the search for a drawing that suits the labels.
    pub fn whole(&self) -> bool {
        with_request(&self.context, |request| request.draw(&Progress::default(), &mut Vec::new()))
            .is_some()
    }

    /// Chooses the size and places the labels, and returns how many there are.
    pub fn labels(&self) -> usize {
        let Diagram { lattice, node_layout, .. } = &self.diagram;
        let label_texts = &labels::label_texts(&self.context, lattice, &Options::default());
        with_request(&self.context, |request| {
            PrintedDiagram::of(request, lattice, node_layout, label_texts).labels.len()
        })
    }

    /// Fills the default template.
    pub fn render(&self) -> Option<String> {
        with_request(&self.context, |request| {
            render::tex(request, Some(&self.diagram), &Template::fca(), false, &mut Vec::new()).ok()
        })
    }
}

fn with_request<T>(context: &Context, work: impl FnOnce(Request) -> T) -> T {
    let table = Table { context: context.clone(), ..Table::default() };
    work(Job::alone("data", table, &Options::default(), Template::fca()).request())
}
