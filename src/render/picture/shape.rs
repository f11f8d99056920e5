//! What pictures are painted with. Lengths are in millimetres, and y points down.

use crate::render::colour::Rgb;

/// The share of its radius by which the control points of a quarter circle stand off its ends.
const BEND: f64 = 0.552_284_75;

/// The x and y of a point, or a width and a height.
pub type CanvasPoint = [f64; 2];

/// A form with its fill and its stroke.
#[derive(Debug, Clone)]
pub struct PaintedShape {
    pub form: Form,
    pub fill: Option<Rgb>,
    pub stroke: Option<Stroke>,
}

/// The geometry of a shape.
#[derive(Debug, Clone)]
pub enum Form {
    Line { from: CanvasPoint, to: CanvasPoint },
    Circle { centre: CanvasPoint, radius: f64 },
    Rect { min: CanvasPoint, max: CanvasPoint, corner: f64 },
    Path(Vec<PathStep>),
}

/// How the outline of a form is painted.
#[derive(Debug, Clone)]
pub struct Stroke {
    pub colour: Rgb,
    pub width: f64,
    /// The lengths of its dashes and gaps in turn, or none if it is solid.
    pub dashes: Vec<f64>,
    pub has_round_ends: bool,
}

/// One step of a path. A curve lists its control points and then its end.
#[derive(Debug, Clone, Copy)]
pub enum PathStep {
    Move(CanvasPoint),
    Line(CanvasPoint),
    Quad(CanvasPoint, CanvasPoint),
    Cubic(CanvasPoint, CanvasPoint, CanvasPoint),
    Close,
}

impl Stroke {
    pub fn solid(colour: Rgb, width: f64) -> Self {
        Self { colour, width, dashes: Vec::new(), has_round_ends: false }
    }
}

impl PaintedShape {
    pub fn filled(form: Form, colour: Rgb) -> Self {
        Self { form, fill: Some(colour), stroke: None }
    }

    pub fn stroked(form: Form, stroke: Stroke) -> Self {
        Self { form, fill: None, stroke: Some(stroke) }
    }

    /// The shape with each of its points moved, as a path.
    pub fn mapped(&self, to: impl Fn(CanvasPoint) -> CanvasPoint) -> Self {
        let step = |step: PathStep| match step {
            PathStep::Move(p) => PathStep::Move(to(p)),
            PathStep::Line(p) => PathStep::Line(to(p)),
            PathStep::Quad(a, p) => PathStep::Quad(to(a), to(p)),
            PathStep::Cubic(a, b, p) => PathStep::Cubic(to(a), to(b), to(p)),
            PathStep::Close => PathStep::Close,
        };
        let form = Form::Path(self.form.steps().into_iter().map(step).collect());
        Self { form, fill: self.fill, stroke: self.stroke.clone() }
    }
}

impl PathStep {
    /// The point that the step leads to.
    pub fn end(self) -> Option<CanvasPoint> {
        match self {
            Self::Move(p) | Self::Line(p) | Self::Quad(_, p) | Self::Cubic(_, _, p) => Some(p),
            Self::Close => None,
        }
    }
}

impl Form {
    pub fn steps(&self) -> Vec<PathStep> {
        match *self {
            Self::Line { from, to } => vec![PathStep::Move(from), PathStep::Line(to)],
            Self::Circle { centre: [x, y], radius } => {
                rounded_rect([x - radius, y - radius], [x + radius, y + radius], radius)
            }
            Self::Rect { min, max, corner } => rounded_rect(min, max, corner),
            Self::Path(ref steps) => steps.clone(),
        }
    }
}

fn rounded_rect(
    [left, top]: CanvasPoint,
    [right, bottom]: CanvasPoint,
    radius: f64,
) -> Vec<PathStep> {
    // Each corner, clockwise, with the direction in which the outline arrives there.
    let corners = [
        ([right, top], [1.0, 0.0]),
        ([right, bottom], [0.0, 1.0]),
        ([left, bottom], [-1.0, 0.0]),
        ([left, top], [0.0, -1.0]),
    ];
    let (mut steps, inset) = (vec![PathStep::Move([left + radius, top])], radius * (1.0 - BEND));
    for ([x, y], [dx, dy]) in corners {
        let before = |by: f64| [x - by * dx, y - by * dy];
        let after = |by: f64| [x - by * dy, y + by * dx];
        steps.push(PathStep::Line(before(radius)));
        steps.extend(
            (radius > 0.0).then(|| PathStep::Cubic(before(inset), after(inset), after(radius))),
        );
    }
    steps.push(PathStep::Close);
    steps
}
