//! A digraph in Graphviz's DOT language, as an order: `a -> b` says that a < b.

mod tokens;

use std::collections::{BTreeSet, HashMap};

use crate::context::order::Pairs;
use crate::context::{Context, Notation};
use crate::diagnostic::{Diagnostic, Result, Span, listed, quoted};
use tokens::DotTokens;

/// How deeply subgraphs may be nested. The parser recurses, so this protects the stack.
const MOST_NESTING: usize = 100;

/// Whether the text begins as a graph does, directed or not.
pub fn recognises(text: &str) -> bool {
    let mut tokens = DotTokens(text);
    tokens.eat("strict");
    let is_graph = tokens.eat("digraph") || tokens.eat("graph");
    is_graph && (tokens.eat("{") || tokens.take().is_id && tokens.eat("{"))
}

/// Whether `style=invis` holds for the nodes and the edges that are made from here on.
#[derive(Clone, Copy, Default)]
struct Invisibility {
    nodes: bool,
    edges: bool,
}

/// What the file says about a node, besides its ID.
#[derive(Default)]
struct DotNode {
    label: String,
    is_hidden: bool,
}

/// The state of reading one graph. The indices of `nodes` are the elements' numbers in `pairs`.
struct DotParser<'a> {
    file: &'a Span,
    tokens: DotTokens<'a>,
    pairs: Pairs<&'a str>,
    nodes: Vec<DotNode>,
    /// The nodes of each subgraph that has a name, which may be opened again.
    subgraphs: HashMap<String, BTreeSet<usize>>,
    /// The descriptions of all that the file says besides the order, and the first place where it
    /// says any. They go into one warning.
    ignored: (BTreeSet<String>, Option<&'a str>),
}

pub fn read(file: &Span, warnings: &mut Vec<Diagnostic>) -> Result<Context> {
    let (tokens, pairs, nodes) = (DotTokens(file.text()), Pairs::default(), Vec::new());
    let mut parser = DotParser {
        file,
        tokens,
        pairs,
        nodes,
        subgraphs: HashMap::new(),
        ignored: Default::default(),
    };
    parser.tokens.eat("strict");
    if !parser.tokens.eat("digraph") {
        let error = Diagnostic::error("an undirected graph is no order")
            .hint("write `digraph`, and `a -> b` for a < b");
        return Err(error.at(&file.locate(parser.tokens.peek().text)));
    }
    let title = if parser.tokens.peek().is_id { parser.id()? } else { String::new() };
    parser.statements(Invisibility::default(), 0)?;
    let rest = parser.tokens.peek().text;
    if !rest.is_empty() {
        parser.ignore("all that follows the first graph".into(), rest);
    }
    let DotParser { pairs, nodes, ignored: (ignored, first), .. } = parser;
    warnings.extend(first.map(|first| {
        Diagnostic::warning(format!("dimtex passes over {}", listed(ignored.into_iter())))
            .at(&file.locate(first))
            .hint("it reads nodes, their labels and edges, and draws the head of each edge above its tail")
    }));
    let mut context = pairs.context(Notation::Text, |at, error| error.at(&file.locate(at)))?;
    for (name, node) in context.objects.iter_mut().zip(&nodes) {
        *name = Some(printed(&node.label, name))
            .filter(|label| !label.is_empty())
            .unwrap_or(name.clone());
    }
    context.attributes = context.objects.clone();
    let shown: Vec<usize> = (0..nodes.len()).filter(|&at| !nodes[at].is_hidden).collect();
    Ok(Context { title, ..context.part(&shown, &shown) })
}

/// The text of a node's label on one line, with the node's ID in place of `\N`.
fn printed(label: &str, id: &str) -> String {
    let (mut text, mut characters) = (String::new(), label.chars().peekable());
    while let Some(character) = characters.next() {
        match characters.next_if(|next| character == '\\' && "Nnlr\\".contains(*next)) {
            Some('N') => text += id,
            Some('\\') | None => text.push(character),
            Some(_) => text.push(' '),
        }
    }
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

impl<'a> DotParser<'a> {
    fn unexpected(&self, wanted: &str) -> Diagnostic {
        let found = self.tokens.peek().text;
        let message = match found {
            "" => format!("the file ends where {wanted} should follow"),
            "\"" | "<" | "/" => format!("this {} is never closed", quoted(found)),
            _ => format!("unexpected {} in place of {wanted}", quoted(found)),
        };
        let hint = "write edges as `a -> b`, with double quotes around names that are not one word";
        Diagnostic::error(message).at(&self.file.locate(found)).hint(hint)
    }

    fn expect(&mut self, sign: &str) -> Result<()> {
        if self.tokens.eat(sign) { Ok(()) } else { Err(self.unexpected(&quoted(sign))) }
    }

    /// Notes something that has no bearing on the order, for the warning.
    fn ignore(&mut self, what: String, at: &'a str) {
        self.ignored.0.insert(what);
        self.ignored.1.get_or_insert(at);
    }

    /// Reads an ID. Strings in quotes may be joined by `+`.
    fn id(&mut self) -> Result<String> {
        let mut id = String::new();
        loop {
            if !self.tokens.peek().is_id {
                return Err(self.unexpected("a name"));
            }
            let token = self.tokens.take();
            id += &token.value();
            // Graphviz splits `2a` into two names, which is never what was meant.
            if !token.text.ends_with(['"', '>']) && self.tokens.0.starts_with(char::is_alphabetic) {
                return Err(self.unexpected("a space"));
            } else if !(token.text.starts_with('"') && self.tokens.eat("+")) {
                return Ok(id);
            }
        }
    }

    /// Reads the bracketed lists of DOT attributes that come next. Returns the label, but only if
    /// the lists belong to a node, and whether the style is invisible, if they set a style.
    fn attributes(&mut self, is_for_node: bool) -> Result<(Option<String>, Option<bool>)> {
        let (mut label, mut is_hidden) = (None, None);
        while self.tokens.eat("[") {
            while !self.tokens.eat("]") {
                let (at, key, value) = self.attribute()?;
                if key == "label" && is_for_node {
                    label = Some(value);
                } else {
                    is_hidden = (key == "style").then(|| value.contains("invis")).or(is_hidden);
                    self.ignore_attribute(at, &key, &value);
                }
                _ = self.tokens.eat(",") || self.tokens.eat(";");
            }
        }
        Ok((label, is_hidden))
    }

    /// Reads `key=value`. Returns the key as it is written, the key, and the value.
    fn attribute(&mut self) -> Result<(&'a str, String, String)> {
        let (at, key) = (self.tokens.peek().text, self.id()?);
        self.expect("=")?;
        Ok((at, key, self.id()?))
    }

    fn ignore_attribute(&mut self, at: &'a str, key: &str, value: &str) {
        match (key, value) {
            ("rankdir", "BT") | ("label", "\\N") => {}
            ("style", _) if value.contains("invis") => self.ignore("what is invisible".into(), at),
            _ => self.ignore(quoted(key), at),
        }
    }

    /// Reads the statements in braces, and returns the nodes that they name.
    fn statements(&mut self, mut hidden: Invisibility, depth: usize) -> Result<BTreeSet<usize>> {
        if depth > MOST_NESTING {
            let error =
                Diagnostic::error(format!("subgraphs are nested more than {MOST_NESTING} deep"));
            return Err(error
                .at(&self.file.locate(self.tokens.peek().text))
                .hint("list them in a row"));
        }
        self.expect("{")?;
        let mut named = BTreeSet::new();
        while !self.tokens.eat("}") {
            let mut ahead = self.tokens;
            if self.tokens.eat("node") {
                hidden.nodes = self.attributes(false)?.1.unwrap_or(hidden.nodes);
            } else if self.tokens.eat("edge") {
                hidden.edges = self.attributes(false)?.1.unwrap_or(hidden.edges);
            } else if self.tokens.eat("graph") {
                self.attributes(false)?;
            } else if ahead.take().is_id && ahead.eat("=") {
                let (at, key, value) = self.attribute()?;
                self.ignore_attribute(at, &key, &value);
            } else {
                named.extend(self.chain(hidden, depth)?);
            }
            self.tokens.eat(";");
        }
        Ok(named)
    }

    /// Reads a statement that declares nodes, or a chain of edges such as `a -> b -> c`. Returns
    /// the nodes that it names.
    fn chain(&mut self, hidden: Invisibility, depth: usize) -> Result<Vec<usize>> {
        let is_for_nodes = self.tokens.peek().is_id;
        let mut ends = vec![(self.tokens.peek().text, self.end(hidden, depth)?)];
        while self.tokens.peek().text == "->" {
            ends.push((self.tokens.take().text, self.end(hidden, depth)?));
        }
        let is_for_nodes = is_for_nodes && ends.len() == 1;
        let (label, is_hidden) = self.attributes(is_for_nodes)?;
        for &node in ends[0].1.iter().filter(|_| is_for_nodes) {
            let node = &mut self.nodes[node];
            node.label = label.clone().unwrap_or(std::mem::take(&mut node.label));
            node.is_hidden = is_hidden.unwrap_or(node.is_hidden);
        }
        for pair in ends.windows(2).filter(|_| !is_hidden.unwrap_or(hidden.edges)) {
            let (tails, (arrow, heads)) = (&pair[0].1, &pair[1]);
            for (&lower, &upper) in
                tails.iter().flat_map(|tail| heads.iter().map(move |head| (tail, head)))
            {
                let related = self.pairs.relate(lower, upper, arrow);
                related.map_err(|error| error.at(&self.file.locate(arrow)))?;
            }
        }
        Ok(ends.into_iter().flat_map(|(_, nodes)| nodes).collect())
    }

    /// Reads one end of an edge, which is a subgraph or nodes with commas between them. Returns its
    /// nodes.
    fn end(&mut self, hidden: Invisibility, depth: usize) -> Result<BTreeSet<usize>> {
        let is_announced = self.tokens.eat("subgraph");
        if is_announced || self.tokens.peek().text == "{" {
            let name = if self.tokens.peek().is_id { Some(self.id()?) } else { None };
            let nodes = self.statements(hidden, depth + 1)?;
            let Some(name) = name else { return Ok(nodes) };
            let known = self.subgraphs.entry(name).or_default();
            known.extend(nodes);
            return Ok(known.clone());
        }
        let mut nodes = BTreeSet::new();
        while nodes.is_empty() || self.tokens.eat(",") {
            let (at, id) = (self.tokens.peek().text, self.id()?);
            let node = self.pairs.element(&id, Notation::Text);
            let node = node.map_err(|error| error.at(&self.file.locate(at)))?;
            if node == self.nodes.len() {
                self.nodes.push(DotNode { label: String::new(), is_hidden: hidden.nodes });
            }
            nodes.insert(node);
            while self.tokens.eat(":") {
                self.ignore("ports".into(), at);
                self.id()?;
            }
        }
        Ok(nodes)
    }
}
