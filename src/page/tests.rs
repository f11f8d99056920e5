use super::placement::SearchRange;
use super::*;
use crate::geometry::Mm;
use crate::geometry::mm::point;
use crate::lattice::Node;
use crate::random::Random;
use crate::testing::edges;

fn page_spec(labels: &[(usize, bool, f64)], may_mask: bool) -> PageSpec {
    let label_spec = |&(site, is_above, width): &(usize, bool, f64)| LabelSpec {
        site,
        allowed: AllowedPlaces { attachment: Attachment::Sided, is_above, side: None },
        shapes: vec![vec![LabelShape { size: point(width, 2.5), badness: 0.0 }]],
    };
    PageSpec {
        room: point(120.0, 170.0),
        usual_edge: Mm(12.5),
        fonts: vec![Points(9.0)],
        labels: labels.iter().map(label_spec).collect(),
        may_mask,
        is_rough: false,
        effort: 5,
    }
}

/// A label for a node between two upright edges of this length, which are closer than it is wide.
fn between_edges(length: f32, may_mask: bool) -> (LabelPosition, f32) {
    let ends = [-6.0, 6.0].into_iter().flat_map(|x| [[x, -length / 2.0], [x, length / 2.0]]);
    let edges = edges([(1, 2), (3, 4)]);
    let scene = Scene::plain([[0.0, 0.0]].into_iter().chain(ends).collect(), &edges, Mm(1.0));
    let page_spec = page_spec(&[(0, true, 16.0)], may_mask);
    let placement = Placement::new(&page_spec, scene, 0, &[0], &[]);
    (placement.placed(0), placement.cost())
}

#[test]
fn a_label_masks_an_edge_before_it_takes_a_leader_unless_it_may_not() {
    let ((masking, less), (led, more)) = (between_edges(40.0, true), between_edges(40.0, false));
    assert!(!masking.has_leader && !masking.collides);
    assert!(led.has_leader && !led.collides);
    assert!(less < more);
}

#[test]
fn a_label_does_not_mask_an_edge_that_it_would_hide_too_much_of() {
    let (placed, _) = between_edges(9.0, true);
    assert!(placed.has_leader && !placed.collides);
}

#[test]
fn the_running_cost_agrees_with_a_count_from_scratch() {
    let mut random = Random::new(0, 0);
    let mut nodes: Vec<[f32; 2]> =
        (0..25u8).map(|v| [v % 5, v / 5].map(|own| 22.0 * f32::from(own))).collect();
    let edges = edges((0..20).flat_map(|v| [(v, v + 5), (v, v / 5 * 5 + 5 + (v + 1) % 5)]));
    let labels: Vec<_> = (0..25).map(|v| (v, v % 2 == 0, 6.0 + 10.0 * random.unit())).collect();
    let (page_spec, sites) = (page_spec(&labels, true), Vec::from_iter(0..25));
    let mut placement =
        Placement::new(&page_spec, Scene::plain(nodes.clone(), &edges, Mm(1.0)), 0, &sites, &[]);
    let mut taken = 0;
    for _ in 0..600 {
        let (node, limit) = (Node::new(random.below(25)), placement.cost() + 0.1);
        let at = nodes[node].map(|own| own + 2.0 * random.signed() as f32);
        let touched: Vec<_> =
            (0..edges.len()).filter(|&e| edges[e].0 == node || edges[e].1 == node).collect();
        if placement.try_nodes(&[node], &touched, |_| at, limit) {
            (nodes[node], taken) = (at, taken + 1);
        }
        placement.try_push(
            random.below(25),
            SearchRange::Near,
            &mut random,
            placement.cost() + 0.1,
        );
    }
    let fresh = Placement::new(
        &page_spec,
        Scene::plain(nodes, &edges, Mm(1.0)),
        0,
        &sites,
        placement.choices(),
    );
    assert!((100..590).contains(&taken), "{taken}");
    assert!(
        (placement.cost() - fresh.cost()).abs() < 1e-2,
        "{} {}",
        placement.cost(),
        fresh.cost()
    );
}
