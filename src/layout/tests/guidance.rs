//! Vectors, pins and models.

use super::*;
use crate::lattice::Node;
use crate::layout::constraints::ElementVector;

fn pinned(order: &Order, settings: &str, pins: &[ElementVector]) -> Layout {
    let constraints = Constraints { pins: pins.into(), ..Constraints::default() };
    lay_out(order, &options(settings).layout, &constraints, &Progress::default(), &mut Vec::new())
        .unwrap()
}

#[test]
fn the_vectors_of_a_drawing_are_whole_and_pinning_them_all_repeats_it() {
    let random = (0..25).map(|seed| random_context(seed, 8, 6));
    for context in random.chain([interordinal(5), free_modular(), diamond(5)]) {
        let order = order(&context);
        for settings in ["", "grid=off", "additive=attributes"] {
            let points = laid_out(&order, settings).points;
            let space = AdditiveSpace::new(&order, options(settings).layout.additive);
            let found = vectors::of(&space, &points, &[]);
            assert!(settings == "grid=off" || found.iter().all(|v| v.vector == v.vector.rounded()));
            let again = pinned(&order, &format!("{settings} seed=9 mirror"), &found);
            assert!(again.loosened.is_empty());
            assert!(points.iter().zip(again.points).all(|(&p, q)| (p - q).length() < 1e-5));
        }
    }
}

#[test]
fn a_pin_is_kept_while_the_others_are_searched() {
    for (seed, settings) in (0..24).zip(["", "grid=off", "additive=attributes"].into_iter().cycle())
    {
        let order = order(&random_context(seed, 8, 6));
        let mut attributes = order.meet_irreducibles();
        let pins = [point(-3.0, 2.0), point(1.0, 3.0)].map(|vector| ElementVector {
            is_object: false,
            node: attributes.next().unwrap(),
            vector,
        });
        let layout = pinned(&order, settings, &pins);
        assert!(layout.loosened.is_empty(), "seed {seed}");
        assert!(Drawing { points: &layout.points, edges: &order.edges }.is_valid());
        let space = AdditiveSpace::new(&order, options(settings).layout.additive);
        let found = vectors::of(&space, &layout.points, &pins);
        assert!(pins.iter().all(|pin| found.contains(pin)), "seed {seed}: {found:?}");
    }
}

#[test]
fn of_two_pins_that_put_nodes_on_each_other_the_later_gives_way() {
    let order = order(&diamond(2));
    let pins = [1, 2].map(Node::new).map(|node| ElementVector {
        is_object: false,
        node,
        vector: point(1.0, 1.0),
    });
    let layout = pinned(&order, "additive=attributes", &pins);
    assert_eq!(layout.loosened, [1]);
    assert_eq!(layout.points[0] - layout.points[1], point(1.0, 1.0));
}
