//! What each fault of a printed figure costs.
//!
//! The unit is that of the layout's own cost, in which the first crossing costs 2.2 and mirror
//! symmetry is worth 0.75, so that the search can trade a drawing's shape against its labels.

/// The cost of each fault. A comment names what is counted, and why it matters.
pub struct Weights {
    /// A label that touches a node or another label, or hides too much of an edge. The figure is
    /// then unfit to print, so this outweighs all else.
    pub collision: f32,
    /// A label that reads as another node's. It misleads, which is worse than the smallest type.
    pub ambiguous: f32,
    /// A collision or an ambiguous label while the sizes are rough estimates. Either then only
    /// means that a leader may be needed.
    pub rough_fault: f32,
    /// A label that is only a little nearer to its own node than to the next makes a reader pause.
    pub doubt: f32,
    /// Each millimetre by which two labels are too close, so that they nearly run together.
    pub closeness: f32,
    /// Each step from the usual place, centred above or below the node. It only settles ties.
    pub unusual_place: f32,
    /// Each unit of a shape's badness, so that a name is broken sooner than it masks two edges.
    pub line_breaks: f32,

    /// Each masked edge. A reader follows a line behind a word easily, but clear paper is better.
    pub mask: f32,
    /// A masked edge of which little shows at one end, where a reader has to guess where it goes.
    pub short_end: f32,
    /// Each hidden millimetre, so that a label crosses an edge and does not lie along it.
    pub mask_length: f32,

    /// Each leader. It is dearer than masking a few edges.
    pub leader: f32,
    /// Each millimetre of a leader.
    pub leader_length: f32,
    /// A leader so long that the eye cannot take in both of its ends at once.
    pub far: f32,
    /// Each line that a leader crosses, where the eye may take the wrong turn.
    pub cut: f32,
    /// A leader that grazes a node, a label or a box, or runs along an edge, and seems to end there.
    pub graze: f32,

    /// An edge that shrinks to a dash between two names, at each of its ends.
    pub short_edge: f32,
    /// An edge that leaves a long name at its side, where it seems to come from one letter.
    pub side_exit: f32,
    /// An edge that nearly touches a name which is not one of its ends, and so seems to end there.
    pub near_miss: f32,
    /// A label that stands on its edge and not beside it.
    pub on_edge: f32,

    /// The squared logarithm of a mean edge over the usual one: like lattices get like sizes.
    pub growth: f32,
    /// Each millimetre of height, since pages are counted.
    pub height: f32,
    /// Each millimetre of height over 130, from where a figure leaves no room for text on its page.
    pub tall: f32,
    /// The squared logarithm of a cell's aspect: diagonals should look like diagonals. The second
    /// weight holds where the names are the nodes, whose widths matter more.
    pub stretch: [f32; 2],
    /// The logarithm of the wanted gap between a node and an edge over the real one, and its
    /// square. A node that nearly touches an edge reads as lying on it.
    pub tightness: [f32; 2],
    /// Each millimetre that the figure has too many for its room: with rough sizes, which may be
    /// wrong by as much, and with exact ones, where it counts as a collision too.
    pub overflow: [f32; 2],
    /// The square of the points by which the type is smaller than usual. Free room is used first.
    pub smaller_type: f32,
    /// Type under 8 pt, which many publishers refuse.
    pub tiny_type: f32,
    /// Each millimetre of margin in the boxes of a nested diagram, which is paid for in every box.
    pub box_margin: f32,
    /// Each millimetre by which the lines between boxes rise too little to be told apart.
    pub flat_links: f32,
    /// A drawing whose left and right have nothing to do with the order of the table's columns.
    pub disorder: f32,
}

/// The weights in use.
pub const WEIGHTS: Weights = Weights {
    collision: 40.0,
    ambiguous: 12.0,
    rough_fault: 3.0,
    doubt: 0.5,
    closeness: 0.3,
    unusual_place: 0.04,
    line_breaks: 0.12,
    mask: 0.27,
    short_end: 0.15,
    mask_length: 0.02,
    leader: 1.1,
    leader_length: 0.04,
    far: 0.7,
    cut: 0.5,
    graze: 2.0,
    short_edge: 0.8,
    side_exit: 0.05,
    near_miss: 0.5,
    on_edge: 1.0,
    growth: 1.5,
    height: 0.008,
    tall: 0.035,
    stretch: [3.0, 1.2],
    tightness: [10.0, 9.0],
    overflow: [0.5, 5.0],
    smaller_type: 0.6,
    tiny_type: 9.0,
    box_margin: 0.05,
    flat_links: 0.12,
    disorder: 2.0,
};
