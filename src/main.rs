use dimtex::*;
fn main() {
    let a: Vec<String> = std::env::args().collect();
    let mut w = vec![];
    let c = context::Context::read(&a[2], &std::fs::read(&a[2]).unwrap(), &mut w).map_err(|e| eprintln!("{e}")).unwrap();
    let l = lattice::Lattice::of(&c, 0, 2000).unwrap();
    let mut s = layout::Settings::default();
    if a.iter().any(|a| a == "grid=off") { s.grid = layout::Grid::Off }
    if a.iter().any(|a| a == "exact") { s.exact = true }
    if let Some(x) = a.iter().find_map(|a| a.strip_prefix("seed=")) { s.seed = x.parse().unwrap() }
    let r = layout::lay_out(&l.order, &s, &Default::default(), &mut w).unwrap();
    let nodes: Vec<_> = l.concepts.iter().zip(&r.points).map(|(c, p)| serde_json::json!({"intent": c.intent.ones().collect::<Vec<_>>(), "x": p.x, "y": p.y})).collect();
    println!("{}", serde_json::json!({"cell": [1, 1], "nodes": nodes, "edges": l.order.edges}));
    eprintln!("{:?}", r.extension);
}
