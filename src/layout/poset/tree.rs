//! A tree as Reingold and Tilford draw it: each node in the middle of its children, and subtrees as
//! close together as their outlines and their labels allow.

use crate::geometry::{Point, point};
use crate::lattice::Order;
use crate::layout::brief::Brief;

/// The cells of an edge of the usual length, and the least between two neighbours.
const USUAL_RISE: f64 = 4.0;
const LEAST_SPACING: f64 = 4.0;
/// An edge runs at most this many times as far sideways as upwards.
const FLATTEST: f64 = 2.5;

/// For each level of a subtree, how far it reaches to the left and to the right of its root.
type Outline = Vec<(f64, f64)>;

/// `None` unless the order is a tree, with its root at the top or at the bottom.
pub fn tidy_tree(order: &Order, brief: &Brief) -> Option<Vec<Point>> {
    let hangs = order.top().is_some();
    if order.edges.len() + 1 != order.len() || !hangs && order.bottom().is_none() {
        return None;
    }
    let mut children = if hangs { order.lower_covers.clone() } else { order.upper_covers.clone() };
    let column = |node: &usize| brief.columns.get(*node).copied().flatten().unwrap_or(usize::MAX);
    children.iter_mut().for_each(|nodes| nodes.sort_by_key(column));
    let mut from_root = Vec::from_iter(0..order.len());
    if !hangs {
        from_root.reverse();
    }
    let with_shape =
        |shape: usize| offsets(&from_root, &children, &reaches(brief, &children, shape));
    let is_too_wide = |width: f64| {
        brief
            .sheet
            .as_ref()
            .is_some_and(|sheet| width * sheet.usual_edge / USUAL_RISE > sheet.room.x)
    };
    let (offsets, _) = Some(with_shape(0))
        .filter(|(_, width)| !is_too_wide(*width))
        .unwrap_or_else(|| with_shape(1));
    let rise =
        offsets.iter().map(|offset| (offset.abs() / FLATTEST).ceil()).fold(USUAL_RISE, f64::max);
    let mut points = vec![Point::default(); order.len()];
    for &node in &from_root {
        for &child in &children[node] {
            points[child] = points[node] + point(offsets[child], if hangs { -rise } else { rise });
        }
    }
    Some(points)
}

/// For each node, how many cells it needs to either side. A leaf has its label below or above it.
fn reaches(brief: &Brief, children: &[Vec<usize>], shape: usize) -> Vec<f64> {
    let mut reaches = vec![LEAST_SPACING / 2.0; children.len()];
    for (sheet, text) in
        brief.sheet.iter().flat_map(|sheet| sheet.texts.iter().map(move |text| (sheet, text)))
    {
        let width = text.shapes[0][shape.min(text.shapes[0].len() - 1)].size.x * USUAL_RISE
            / sheet.usual_edge;
        let share = if children[text.site].is_empty() { 0.5 } else { 0.7 };
        reaches[text.site] = reaches[text.site].max(share * width + 0.4);
    }
    reaches
}

/// For each node how far right of its parent it stands, and the width of the whole.
fn offsets(from_root: &[usize], children: &[Vec<usize>], reaches: &[f64]) -> (Vec<f64>, f64) {
    let (mut offsets, mut outlines) =
        (vec![0.0; children.len()], vec![Outline::new(); children.len()]);
    for &node in from_root.iter().rev() {
        let own: Vec<Outline> =
            children[node].iter().map(|&child| std::mem::take(&mut outlines[child])).collect();
        let mut places = packed(&own, 0.0);
        // Children stand evenly where that takes little more room.
        let step = places.windows(2).map(|pair| pair[1] - pair[0]).fold(0.0, f64::max);
        if let Some(last) =
            places.last().filter(|&&last| step * (own.len() - 1) as f64 <= 1.3 * last)
        {
            places = packed(
                &own,
                if own.len().is_multiple_of(2) { step + step % 2.0 } else { step }.min(*last + 1.0),
            );
        }
        let middle = (places.last().copied().unwrap_or(0.0) / 2.0).round();
        let mut outline = Outline::new();
        for ((&child, own), place) in children[node].iter().zip(&own).zip(places) {
            offsets[child] = place - middle;
            add(&mut outline, own, place - middle);
        }
        outline.insert(0, (-reaches[node], reaches[node]));
        outlines[node] = outline;
    }
    let (left, right) = outlines[from_root[0]]
        .iter()
        .fold((0.0, 0.0), |all: (f64, f64), own| (all.0.min(own.0), all.1.max(own.1)));
    (offsets, right - left)
}

/// Whole places from 0, at least `step` apart, at which the outlines do not meet.
fn packed(outlines: &[Outline], step: f64) -> Vec<f64> {
    let (mut places, mut all) = (Vec::new(), Outline::new());
    for outline in outlines {
        let least = places.last().map_or(0.0, |last| last + step);
        let place = all
            .iter()
            .zip(outline)
            .map(|(left, right)| (left.1 - right.0).ceil())
            .fold(least, f64::max);
        add(&mut all, outline, place);
        places.push(place);
    }
    places
}

fn add(all: &mut Outline, outline: &Outline, place: f64) {
    all.resize(all.len().max(outline.len()), (f64::INFINITY, f64::NEG_INFINITY));
    for (level, (left, right)) in all.iter_mut().zip(outline) {
        *level = (level.0.min(left + place), level.1.max(right + place));
    }
}
