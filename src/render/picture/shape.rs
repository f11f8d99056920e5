//! What pictures are painted with. Lengths are in millimetres, and y points down.

use crate::render::colour::Rgb;

/// The share of its radius by which the control points of a quarter circle stand off its ends.
const BEND: f64 = 0.552_284_75;

pub type Spot = [f64; 2];

#[derive(Debug, Clone)]
pub struct Shape {
    pub form: Form,
    pub fill: Option<Rgb>,
    pub stroke: Option<Stroke>,
}

#[derive(Debug, Clone)]
pub enum Form {
    Line { from: Spot, to: Spot },
    Circle { centre: Spot, radius: f64 },
    Rect { min: Spot, max: Spot, corner: f64 },
    Path(Vec<Step>),
}

#[derive(Debug, Clone)]
pub struct Stroke {
    pub colour: Rgb,
    pub width: f64,
    /// The lengths of its dashes and gaps in turn, or none if it is solid.
    pub dashes: Vec<f64>,
    pub has_round_ends: bool,
}

#[derive(Debug, Clone, Copy)]
pub enum Step {
    Move(Spot),
    Line(Spot),
    Quad(Spot, Spot),
    Cubic(Spot, Spot, Spot),
    Close,
}

impl Stroke {
    pub fn solid(colour: Rgb, width: f64) -> Self {
        Self { colour, width, dashes: Vec::new(), has_round_ends: false }
    }
}

impl Shape {
    pub fn filled(form: Form, colour: Rgb) -> Self {
        Self { form, fill: Some(colour), stroke: None }
    }

    pub fn stroked(form: Form, stroke: Stroke) -> Self {
        Self { form, fill: None, stroke: Some(stroke) }
    }

    /// The shape with each of its points moved, as a path.
    pub fn mapped(&self, to: impl Fn(Spot) -> Spot) -> Self {
        let step = |step: Step| match step {
            Step::Move(p) => Step::Move(to(p)),
            Step::Line(p) => Step::Line(to(p)),
            Step::Quad(a, p) => Step::Quad(to(a), to(p)),
            Step::Cubic(a, b, p) => Step::Cubic(to(a), to(b), to(p)),
            Step::Close => Step::Close,
        };
        let form = Form::Path(self.form.steps().into_iter().map(step).collect());
        Self { form, fill: self.fill, stroke: self.stroke.clone() }
    }
}

impl Step {
    /// Where it leads to.
    pub fn end(self) -> Option<Spot> {
        match self {
            Self::Move(p) | Self::Line(p) | Self::Quad(_, p) | Self::Cubic(_, _, p) => Some(p),
            Self::Close => None,
        }
    }
}

impl Form {
    pub fn steps(&self) -> Vec<Step> {
        match *self {
            Self::Line { from, to } => vec![Step::Move(from), Step::Line(to)],
            Self::Circle { centre: [x, y], radius } => {
                rounded_rect([x - radius, y - radius], [x + radius, y + radius], radius)
            }
            Self::Rect { min, max, corner } => rounded_rect(min, max, corner),
            Self::Path(ref steps) => steps.clone(),
        }
    }
}

fn rounded_rect([left, top]: Spot, [right, bottom]: Spot, radius: f64) -> Vec<Step> {
    // Each corner, clockwise, with the direction in which the outline arrives there.
    let corners = [
        ([right, top], [1.0, 0.0]),
        ([right, bottom], [0.0, 1.0]),
        ([left, bottom], [-1.0, 0.0]),
        ([left, top], [0.0, -1.0]),
    ];
    let (mut steps, inset) = (vec![Step::Move([left + radius, top])], radius * (1.0 - BEND));
    for ([x, y], [dx, dy]) in corners {
        let before = |by: f64| [x - by * dx, y - by * dy];
        let after = |by: f64| [x - by * dy, y + by * dx];
        steps.push(Step::Line(before(radius)));
        steps.extend(
            (radius > 0.0).then(|| Step::Cubic(before(inset), after(inset), after(radius))),
        );
    }
    steps.push(Step::Close);
    steps
}
