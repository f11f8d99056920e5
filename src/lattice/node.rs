//! A node of an order, lists with an entry for each node, and sets of nodes.

use std::fmt;
use std::ops::{BitAnd, BitOr, Deref, DerefMut, Index, IndexMut, Range};

use fixedbitset::FixedBitSet;
use serde::Serialize;

/// A node of an order or of its diagram. It indexes any list that has an entry for each node, and
/// is printed as its number.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(transparent)]
pub struct Node(usize);

impl Node {
    /// The node with the number 0, which is the top if the order has one.
    pub const FIRST: Self = Self(0);

    pub const fn new(index: usize) -> Self {
        Self(index)
    }

    pub const fn index(self) -> usize {
        self.0
    }

    /// The nodes with these numbers.
    pub fn range(numbers: Range<usize>) -> impl DoubleEndedIterator<Item = Self> + Clone {
        numbers.map(Self)
    }

    /// The first `count` nodes.
    pub fn all(count: usize) -> impl DoubleEndedIterator<Item = Self> + Clone {
        Self::range(0..count)
    }

    /// The nodes with a smaller number than this one.
    pub fn earlier(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        Self::all(self.0)
    }

    /// This node's entry in a list that may end before it.
    pub fn entry<T>(self, list: &[T]) -> Option<&T> {
        list.get(self.0)
    }
}

impl From<Node> for usize {
    fn from(node: Node) -> usize {
        node.0
    }
}

impl fmt::Debug for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.0, f)
    }
}

impl fmt::Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

macro_rules! indexed_by_node {
    ($($list:ty),*) => {$(
        impl<T> Index<Node> for $list {
            type Output = T;
            #[inline(always)]
            fn index(&self, node: Node) -> &T {
                &self[node.0]
            }
        }

        impl<T> IndexMut<Node> for $list {
            #[inline(always)]
            fn index_mut(&mut self, node: Node) -> &mut T {
                &mut self[node.0]
            }
        }
    )*};
}

indexed_by_node!([T], Vec<T>);

/// `enumerate` for an iterator that has an item for each node.
pub trait WithNodes: Iterator + Sized {
    fn with_nodes(self) -> impl Iterator<Item = (Node, Self::Item)> {
        self.enumerate().map(|(index, item)| (Node(index), item))
    }
}

impl<I: Iterator> WithNodes for I {}

/// A set of nodes. The operations that name no single node are those of the bit set inside.
#[derive(Debug, Default, PartialEq)]
pub struct NodeSet(FixedBitSet);

impl NodeSet {
    /// The empty set in an order of `len` nodes.
    pub fn empty(len: usize) -> Self {
        Self(FixedBitSet::with_capacity(len))
    }

    /// The nodes for which a condition `holds`, in an order of `len` nodes.
    pub fn of(len: usize, holds: impl Fn(Node) -> bool) -> Self {
        let mut set = Self::empty(len);
        set.0.extend((0..len).filter(|&index| holds(Node(index))));
        set
    }

    pub fn complement(mut self) -> Self {
        self.0.toggle_range(..);
        self
    }

    pub fn contains(&self, node: Node) -> bool {
        self.0.contains(node.0)
    }

    pub fn insert(&mut self, node: Node) {
        self.0.insert(node.0);
    }

    pub fn remove(&mut self, node: Node) {
        self.0.remove(node.0);
    }

    /// The members, ascending.
    pub fn nodes(&self) -> impl Iterator<Item = Node> {
        self.0.ones().map(Node)
    }

    pub fn first(&self) -> Option<Node> {
        self.0.minimum().map(Node)
    }

    pub fn last(&self) -> Option<Node> {
        self.0.maximum().map(Node)
    }
}

/// A derived `clone_from` would allocate anew.
impl Clone for NodeSet {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }

    fn clone_from(&mut self, source: &Self) {
        self.0.clone_from(&source.0);
    }
}

impl Deref for NodeSet {
    type Target = FixedBitSet;
    fn deref(&self) -> &FixedBitSet {
        &self.0
    }
}

impl DerefMut for NodeSet {
    fn deref_mut(&mut self) -> &mut FixedBitSet {
        &mut self.0
    }
}

impl Index<Node> for NodeSet {
    type Output = bool;
    fn index(&self, node: Node) -> &bool {
        &self.0[node.0]
    }
}

impl BitAnd for &NodeSet {
    type Output = NodeSet;
    fn bitand(self, other: Self) -> NodeSet {
        NodeSet(&self.0 & &other.0)
    }
}

impl BitOr for &NodeSet {
    type Output = NodeSet;
    fn bitor(self, other: Self) -> NodeSet {
        NodeSet(&self.0 | &other.0)
    }
}
