//! Whole layouts: what must always hold, and the shapes that readers know.

use std::collections::BTreeSet;

use super::*;

fn is_symmetric(points: &[Point]) -> bool {
    points.iter().all(|p| points.contains(&p.mirrored()))
}

fn levels(points: &[Point]) -> usize {
    points.iter().map(|p| p.y as i64).collect::<BTreeSet<_>>().len()
}

#[test]
fn every_method_draws_all_lattices_with_four_meet_irreducibles_soundly() {
    for context in four_meet_irreducibles() {
        assert_sound(&context, "");
        for method in ["dimflux", "fdp"] {
            for additive in ["both", "attributes", "objects"] {
                for grid in ["auto", "off"] {
                    assert_sound(
                        &context,
                        &format!("layout={method} additive={additive} grid={grid} effort=quick"),
                    );
                }
            }
        }
    }
}

#[test]
fn degenerate_contexts_draw() {
    let tables =
        [table(&["x"]), table(&["."]), table(&["xx", "xx"]), table(&["x.x", "x.x", "xxx", "..."])];
    let empty = [(0, 0), (0, 3), (3, 0)].map(|(g, m)| context(g, m, |_, _| false));
    for context in tables.iter().chain(&empty) {
        for settings in ["", "grid=off", "grid=3", "layout=fdp", "layout=dimdraw exact"] {
            assert_sound(context, settings);
        }
    }
    assert!(assert_sound(&chains(&[40]), "").iter().all(|p| p.x == 0.0));
}

#[test]
fn random_and_large_lattices_draw_soundly() {
    for seed in 0..25 {
        assert_sound(
            &random_context(seed, 4 + seed as usize / 2, 4 + seed as usize / 3),
            "effort=quick",
        );
    }
    assert_sound(&chains(&[2; 7]), "effort=quick");
    assert_sound(&diamond(120), "effort=quick");
    assert_sound(&chains(&[2; 5]), "grid=1 effort=quick");
}

#[test]
fn lattices_of_dimension_two_have_no_crossing() {
    for (seed, settings) in (0..45).zip(["", "grid=off", "effort=quick"].into_iter().cycle()) {
        let context = planar(seed, 5 + seed as usize / 2);
        let points = assert_sound(&context, settings);
        assert_eq!(
            Drawing { points: &points, edges: &order(&context).edges }.crossings(),
            0,
            "seed {seed}"
        );
    }
}

#[test]
fn well_known_lattices_have_their_well_known_shapes() {
    // Slopes, crossings, levels and mirror symmetry.
    let shape = |context: Context| {
        let points = assert_sound(&context, "");
        let drawing = Drawing { points: &points, edges: &order(&context).edges };
        (drawing.slopes(), drawing.crossings(), levels(&points), is_symmetric(&points))
    };
    assert_eq!(shape(chains(&[2, 2, 2])), (3, 2, 4, true));
    assert_eq!(shape(diamond(3)), (3, 0, 3, true));
    assert_eq!(shape(diamond(4)), (4, 0, 3, true));
    assert_eq!(shape(table(&["xx.", ".x.", "..x"])), (3, 0, 5, false));
    for seed in 1..6 {
        assert_eq!(
            levels(&assert_sound(&table(&["xx.", ".x.", "..x"]), &format!("seed={seed}"))),
            5
        );
    }
    assert_eq!(shape(chains(&[4, 4])), (2, 0, 7, true));
    assert_eq!(shape(chains(&[3, 5])), (2, 0, 7, false));
    assert!(matches!(shape(chains(&[2; 4])), (4, _, _, true)));
    assert!(matches!(shape(chains(&[3, 3, 3])), (3, _, _, true)));
    assert!(matches!(shape(free_modular()), (..=5, ..=12, ..=10, _)));
}

#[test]
fn repeated_and_reducible_rows_change_nothing() {
    let longer = table(&["xx..", "x.xx", ".xxx", "x.x.", ".xx.", "xx..", "..x."]);
    assert_eq!(assert_sound(&longer, ""), assert_sound(&dwarf_planets(), ""));
}

#[test]
fn mirror_seed_and_grid_do_what_they_say() {
    let context = random_context(11, 9, 7);
    let plain = assert_sound(&context, "");
    assert_eq!(
        assert_sound(&context, "mirror"),
        plain.iter().map(|p| p.mirrored()).collect::<Vec<_>>()
    );
    assert!((1..6).any(|seed| assert_sound(&context, &format!("seed={seed}")) != plain));
    for rise in [3.0, 8.0] {
        let points = assert_sound(&context, &format!("grid={rise}"));
        let reached = Drawing { points: &points, edges: &order(&context).edges }.mean_rise();
        assert!((reached / rise - 1.0).abs() < 0.2, "{reached} for {rise}");
    }
}

#[test]
fn dimdraw_is_the_bare_embedding_and_warns_of_a_node_on_an_edge() {
    let mut warned = 0;
    for order in (0..40).map(|seed| order(&random_context(seed, 9, 7))) {
        let mut warnings = Vec::new();
        let points = lay_out(
            &order,
            &options("layout=dimdraw").layout,
            &Constraints::default(),
            &Progress::default(),
            &mut warnings,
        )
        .unwrap()
        .points;
        for side in [1.0, -1.0] {
            let ranks: BTreeSet<i64> =
                points.iter().map(|p| (2.0 * p.y + side * p.x) as i64 / 4).collect();
            assert_eq!(ranks, (0..order.len() as i64).collect());
        }
        assert_eq!(
            warnings.is_empty(),
            Drawing { points: &points, edges: &order.edges }.clearance() > 1e-6
        );
        warned += warnings.len();
    }
    assert!(warned > 0);
}

#[test]
fn a_drag_is_additive_whole_and_smaller_than_moving_everything() {
    let order = order(&dwarf_planets());
    for (node, settings) in order.nodes().flat_map(|node| [(node, ""), (node, "grid=off")]) {
        for drag in drags(&order, &options(settings).layout, node, point(2.0, -1.0)).unwrap() {
            assert!((drag[node] - point(2.0, -1.0)).length() < 1e-9);
            assert!(distance_to_additive(&order, Additive::Both, &drag) < 1e-9);
            assert!(!settings.is_empty() || drag.iter().all(|p| *p == p.rounded()));
            assert!(
                drag.iter().map(|p| p.dot(*p)).sum::<f64>() <= 5.0 * 4.0,
                "node {node}: {drag:?}"
            );
        }
    }
}
