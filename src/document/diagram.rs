//! A hand-written `diagram` environment: its nodes and edges as written.

use std::collections::HashMap;

use crate::diagnostic::{Diagnostic, Result, Span, quoted};
use crate::geometry::{Point, point};
use crate::tex::{Landmark, Scanner, Syntax};

/// A `\Node`.
#[derive(Debug, Clone)]
pub struct WrittenNode {
    pub id: String,
    pub position: Point,
    /// The two numbers in the source.
    pub coordinates: [Span; 2],
}

/// The `\Node` and `\Edge` commands of one environment. All else in it is left alone.
#[derive(Debug, Clone)]
pub struct WrittenDiagram {
    pub nodes: Vec<WrittenNode>,
    /// The ends of each edge as indices into `nodes`, in the order in which they are written.
    pub edges: Vec<(usize, usize)>,
}

impl WrittenDiagram {
    pub fn parse(body: &Span) -> Result<Self> {
        let (mut nodes, mut ends, mut index_of) = (Vec::new(), Vec::new(), HashMap::new());
        let mut scanner = Scanner::new(body);
        while let Some(landmark) = scanner.landmark() {
            let (rule, start, usage) = match landmark {
                Landmark::Command("Node", start) => (
                    Syntax::node,
                    start,
                    "`\\Node(0)(1.5,2)` or `\\Node{0}{1.5}{2}`, in plain numbers",
                ),
                Landmark::Command("Edge", start) => {
                    (Syntax::edge, start, "`\\Edge(0)(1)` or `\\Edge{0}{1}`")
                }
                _ => continue,
            };
            let parts: Vec<Span> =
                scanner.cursor.parts(rule).map(|part| body.locate(part).trimmed()).collect();
            match &parts[..] {
                [from, to] => ends.push([from.clone(), to.clone()]),
                [id, x, y] => {
                    if index_of.insert(id.text().to_string(), nodes.len()).is_some() {
                        return Err(fault(
                            "is defined twice",
                            id,
                            "give each node a name of its own",
                        ));
                    }
                    let number = |span: &Span| span.text().parse().unwrap_or_default();
                    let (position, coordinates) =
                        (point(number(x), number(y)), [x.clone(), y.clone()]);
                    nodes.push(WrittenNode { id: id.text().into(), position, coordinates });
                }
                _ => {
                    return Err(Diagnostic::error("this command cannot be read")
                        .at(&scanner.since(start))
                        .hint(format!("write {usage}")));
                }
            }
        }
        let node = |id: &Span| {
            index_of
                .get(id.text())
                .copied()
                .ok_or_else(|| fault("is not defined", id, "add a `\\Node` for it"))
        };
        let edges =
            ends.iter().map(|[from, to]| Ok((node(from)?, node(to)?))).collect::<Result<_>>()?;
        Ok(Self { nodes, edges })
    }

    /// The most decimals that a coordinate is written with, unless all are whole numbers.
    pub fn decimals(&self) -> Option<usize> {
        let numbers = self.nodes.iter().flat_map(|node| &node.coordinates);
        let decimals = |number: &Span| {
            let (digits, power) =
                number.text().split_once(['e', 'E']).unwrap_or((number.text(), "0"));
            let written =
                digits.split_once('.').map_or(0, |(_, digits)| digits.trim_end_matches('0').len());
            written.saturating_add_signed(-power.parse::<isize>().unwrap_or(0))
        };
        numbers.map(decimals).max().filter(|&decimals| decimals > 0)
    }
}

fn fault(what: &str, id: &Span, hint: &str) -> Diagnostic {
    Diagnostic::error(format!("node {} {what}", quoted(id.text()))).at(id).hint(hint)
}
