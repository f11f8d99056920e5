//! Sequences within the lines that have few crossings.
//!
//! Each try sorts the lines by the barycentres of their neighbours, and then sifts: one item after
//! the other goes through its whole line and stays where it crosses least. Noise that dies down lets
//! it leave a local minimum. Under a symmetry, an item's partner always does the opposite.

use super::layers::Layers;
use crate::random::Random;

/// How often a try sorts all lines, upwards and downwards in turn.
const SWEEPS: usize = 6;
/// The rounds of sifting in one try, if the steps allow so many.
const ROUNDS: usize = 10;
/// The mean noise in the first round of sifting, in crossings.
const NOISE: f32 = 1.6;
/// Tries go on until the steps are used up, but there are never more than this many.
const MOST_TRIES: usize = 48;
/// Once a try has no crossings, the search ends after this many tries in all.
const PLANAR_TRIES: usize = 5;
/// The steps that are charged for exchanging two items, besides one for each pair of their edges.
const EXCHANGE_STEPS: usize = 8;

/// A sequence for each line.
#[derive(Clone)]
pub struct Sequences {
    /// For each item, how many steps it is to the right of the middle of its line.
    pub places: Vec<f64>,
    pub crossings: usize,
    /// The sum of the squares of how far the edges run sideways.
    runs: f64,
}

/// The best `count` different results of about so many `steps`. The first try keeps to the order
/// of the nodes in the `guide` where it can, and its result is one more, which comes first.
pub fn search(
    layers: &Layers,
    partners: Option<&[usize]>,
    guide: &[f64],
    (steps, count): (usize, usize),
    random: &mut Random,
) -> Vec<Sequences> {
    let mut own = CrossingReducer::new(layers, partners);
    let round = own.steps_a_round();
    let rounds = (steps / (2 * round)).min(ROUNDS);
    own.sort_all(&layers.interpolated(guide));
    let first = own.improved(rounds, 0.0, random);
    let (mut found, mut fewest) = (Vec::new(), first.crossings);
    for number in 1..MOST_TRIES {
        if own.steps >= steps || fewest == 0 && number >= PLANAR_TRIES {
            break;
        }
        let keys: Vec<f64> = (0..layers.len()).map(|_| random.signed()).collect();
        let start = random.below(layers.len());
        own.sort_all(&if number % 2 == 1 { layers.walk(start, &keys) } else { keys });
        let result = own.improved(rounds, NOISE, random);
        fewest = fewest.min(result.crossings);
        found.push(result);
    }
    let is_like = |a: &Sequences, b: &Sequences| (a.crossings, a.runs) == (b.crossings, b.runs);
    found.retain(|other| !is_like(other, &first));
    found.sort_by(|a, b| a.crossings.cmp(&b.crossings).then(a.runs.total_cmp(&b.runs)));
    found.dedup_by(|a, b| is_like(a, b));
    [first].into_iter().chain(found.into_iter().take(count)).collect()
}

/// The sequences of all lines during a search.
struct CrossingReducer<'a> {
    layers: &'a Layers<'a>,
    partners: Option<&'a [usize]>,
    /// The items of each line from left to right, and each item's index there.
    rows: Vec<Vec<usize>>,
    index: Vec<usize>,
    steps: usize,
}

impl<'a> CrossingReducer<'a> {
    fn new(layers: &'a Layers, partners: Option<&'a [usize]>) -> Self {
        let (mut rows, mut index) = (vec![Vec::new(); layers.lines.rows.len()], Vec::new());
        for (item, &line) in layers.line.iter().enumerate() {
            index.push(rows[line].len());
            rows[line].push(item);
        }
        Self { layers, partners, rows, index, steps: 0 }
    }

    fn steps_a_round(&self) -> usize {
        let of_row = |row: &Vec<usize>| {
            let edges = |side: usize| -> usize {
                row.iter().map(|&item| self.layers.neighbours[item][side].len()).sum()
            };
            2 * (EXCHANGE_STEPS * row.len().pow(2) + edges(0).pow(2) + edges(1).pow(2))
        };
        self.rows.iter().map(of_row).sum()
    }

    fn place(&self, item: usize) -> f64 {
        self.index[item] as f64 - (self.rows[self.layers.line[item]].len() - 1) as f64 / 2.0
    }

    /// The best that sweeps and then so many `rounds` of sifting make of the present sequences.
    fn improved(&mut self, rounds: usize, noise: f32, random: &mut Random) -> Sequences {
        let mut best = self.result();
        // A tree is sorted from its root, which keeps the order of each node's children.
        let hangs = self.rows[0].len() > self.rows[self.rows.len() - 1].len();
        for number in 0..SWEEPS {
            if best.crossings == 0 {
                return best;
            }
            self.sweep((number + usize::from(hangs)) % 2);
            best = Some(self.result()).filter(|own| own.crossings < best.crossings).unwrap_or(best);
        }
        self.sort_all(&best.places);
        for round in 0..rounds {
            // The last two rounds are without noise.
            let heat = noise * (rounds - round).saturating_sub(2) as f32 / rounds as f32;
            let items = random.permutation(self.index.len());
            let change: i64 = items.into_iter().map(|item| self.sift(item, heat, random)).sum();
            best = Some(self.result()).filter(|own| own.crossings < best.crossings).unwrap_or(best);
            if best.crossings == 0 || heat == 0.0 && change == 0 {
                break;
            }
        }
        best
    }

    fn sort_all(&mut self, keys: &[f64]) {
        // Without this, ties could keep a symmetry from holding.
        let opposed =
            |item: usize| self.partners.map_or(0.0, |partners| item as f64 - partners[item] as f64);
        let ties: Vec<f64> = (0..self.index.len()).map(opposed).collect();
        (0..self.rows.len()).for_each(|line| self.sort(line, keys, &ties));
    }

    /// Sorts each line by its neighbours on one `side`: below (0) or above (1).
    fn sweep(&mut self, side: usize) {
        let (count, mut keys) = (self.rows.len(), vec![0.0; self.index.len()]);
        let mut places: Vec<f64> = (0..keys.len()).map(|item| self.place(item)).collect();
        for line in (1..count).map(|step| if side == 0 { step } else { count - 1 - step }) {
            for &item in &self.rows[line] {
                let others = &self.layers.neighbours[item][side];
                let sum: f64 = others.iter().map(|&other| self.place(other)).sum();
                places[item] = self.place(item);
                keys[item] =
                    if others.is_empty() { places[item] } else { sum / others.len() as f64 };
            }
            self.sort(line, &keys, &places);
        }
    }

    /// Sorts a line, and makes the line of its partners follow.
    fn sort(&mut self, line: usize, keys: &[f64], ties: &[f64]) {
        let (mut row, image) = (std::mem::take(&mut self.rows[line]), self.partners);
        let within = image.filter(|partners| self.layers.line[partners[row[0]]] == line);
        // Adding 0 turns a -0 into a 0.
        let key = |item: usize| keys[item] - within.map_or(0.0, |own| keys[own[item]]) + 0.0;
        row.sort_by(|&a, &b| key(a).total_cmp(&key(b)).then(ties[a].total_cmp(&ties[b])));
        self.steps += 30 * row.len();
        if let Some(partners) = image.filter(|_| within.is_none()) {
            self.set(row.iter().rev().map(|&item| partners[item]).collect());
        }
        self.set(row);
    }

    fn set(&mut self, row: Vec<usize>) {
        row.iter().enumerate().for_each(|(index, &item)| self.index[item] = index);
        let line = self.layers.line[row[0]];
        self.rows[line] = row;
    }

    /// Takes an item to its best place, give or take the noise. Returns the change in crossings.
    fn sift(&mut self, item: usize, heat: f32, random: &mut Random) -> i64 {
        let (line, start) = (self.layers.line[item], self.index[item]);
        if self.partners.is_some_and(|partners| partners[item] <= item) {
            return 0;
        }
        let mut change = 0;
        while self.index[item] > 0 {
            change += self.exchange(line, self.index[item] - 1);
        }
        let mut best = (f32::MAX, start);
        loop {
            let at = self.index[item];
            let noise = if heat > 0.0 { heat * random.exponential() } else { 0.0 };
            let cost = change as f32 - noise + 1e-4 * at.abs_diff(start) as f32;
            best = if cost < best.0 { (cost, at) } else { best };
            if at + 1 == self.rows[line].len() {
                break;
            }
            change += self.exchange(line, at);
        }
        while self.index[item] > best.1 {
            change += self.exchange(line, self.index[item] - 1);
        }
        change
    }

    /// Exchanges the item at this index with the next, and their partners. Where one of the two
    /// stands on the axis, the other goes past it. Returns the change in crossings.
    fn exchange(&mut self, line: usize, at: usize) -> i64 {
        let Some(partners) = self.partners else { return self.swap(line, at) };
        let image =
            (self.layers.line[partners[self.rows[line][at]]], self.rows[line].len() - 2 - at);
        match (image.0 == line, image.1.abs_diff(at), image.1.min(at)) {
            (true, 0, _) => self.swap(line, at),
            (true, 1, left) => {
                self.swap(line, left) + self.swap(line, left + 1) + self.swap(line, left)
            }
            _ => self.swap(line, at) + self.swap(image.0, image.1),
        }
    }

    fn swap(&mut self, line: usize, at: usize) -> i64 {
        let (left, right) = (self.rows[line][at], self.rows[line][at + 1]);
        let (neighbours, mut change) = (&self.layers.neighbours, 0);
        for (own, theirs) in neighbours[left].iter().zip(&neighbours[right]) {
            for &a in own {
                let from = self.index[a];
                change += theirs.iter().map(|&b| self.index[b].cmp(&from) as i64).sum::<i64>();
            }
            self.steps += own.len() * theirs.len();
        }
        self.rows[line].swap(at, at + 1);
        (self.index[left], self.index[right]) = (at + 1, at);
        self.steps += EXCHANGE_STEPS;
        change
    }

    /// Counts the crossings between each two lines with a Fenwick tree over the upper one.
    fn result(&mut self) -> Sequences {
        let places: Vec<f64> = (0..self.index.len()).map(|item| self.place(item)).collect();
        let (mut crossings, mut runs, mut tree) = (0, 0.0, Vec::new());
        for pair in self.rows.windows(2) {
            tree.clear();
            tree.resize(pair[1].len() + 1, 0);
            for &lower in &pair[0] {
                let uppers = &self.layers.neighbours[lower][1];
                for &upper in uppers {
                    // The tree counts from the right, so this adds up the edges that end farther right.
                    let mut at = pair[1].len() - 1 - self.index[upper];
                    while at > 0 {
                        (crossings, at) = (crossings + tree[at], at & (at - 1));
                    }
                    runs += (places[upper] - places[lower]) * (places[upper] - places[lower]);
                }
                for &upper in uppers {
                    let mut at = pair[1].len() - self.index[upper];
                    while let Some(count) = tree.get_mut(at) {
                        (*count, at) = (*count + 1, at + (at & at.wrapping_neg()));
                    }
                }
                self.steps += 5 + 15 * uppers.len();
            }
        }
        Sequences { places, crossings, runs }
    }
}
