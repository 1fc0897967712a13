//! Vectors that do not dominate one another, in a k-d tree whose branches know their ideal and nadir corners (as the
//! ND-tree of Jaszkiewicz and Lust, 2018). A query skips every branch whose ideal corner cannot matter to it.

use crate::front::lead;

/// The most vectors in a leaf.
const LEAF: usize = 12;
/// A tree that has grown deeper than this is built anew.
const DEEPEST: usize = 48;

/// A tree of vectors, none of which dominates another.
pub(super) struct Index<T> {
    root: Branch<T>,
    len: usize,
    /// Insertions left until it is built anew, which balances it and tightens its corners.
    credit: usize,
}

/// A subtree, with the corners of a box around its vectors.
struct Branch<T> {
    /// At or under every vector in it.
    ideal: Vec<f64>,
    /// At or over every vector in it.
    nadir: Vec<f64>,
    content: Content<T>,
}

/// The vectors of a subtree.
enum Content<T> {
    Leaf(Vec<T>),
    /// An objective, the value that the second half starts at, and the halves.
    Fork(usize, f64, Box<[Branch<T>; 2]>),
}

fn covers(a: &[f64], b: &[f64]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}

impl<T: AsRef<[f64]> + Clone> Index<T> {
    pub fn new(objectives: usize) -> Self {
        Self { root: Branch::new(Vec::new(), objectives), len: 0, credit: 4 * LEAF }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// Adds a vector that nothing weakly dominates, and removes those that it does.
    pub fn insert(&mut self, item: T) {
        if self.root.any_covers(item.as_ref()) {
            return;
        }
        self.len = self.len + 1 - self.root.remove_over(item.as_ref());
        self.credit -= 1;
        if self.root.insert(item) > DEEPEST || self.credit == 0 {
            self.root = Branch::new(self.items().into_iter().cloned().collect(), self.root.ideal.len());
            self.credit = self.len + 4 * LEAF;
        }
    }

    pub fn items(&self) -> Vec<&T> {
        let mut items = Vec::with_capacity(self.len);
        self.root.collect(&mut items);
        items
    }

    /// The item with the least value of a function that never falls as a vector rises, if any has less than `limit`.
    pub fn least(&self, limit: f64, value: impl Fn(&[f64]) -> f64) -> (f64, Option<&T>) {
        let mut best = (limit, None);
        self.root.least(&value, &mut best);
        best
    }

    /// How far a vector must move along `scale` to be dominated, and by what.
    pub fn distance(&self, vector: &[f64], scale: &[f64]) -> (f64, Option<&T>) {
        self.least(f64::INFINITY, |other| lead(other, vector, scale))
    }
}

impl<T: AsRef<[f64]>> Branch<T> {
    fn new(mut items: Vec<T>, objectives: usize) -> Self {
        let [ideal, nadir] = [f64::INFINITY, f64::NEG_INFINITY].map(|end| vec![end; objectives]);
        let mut branch = Self { ideal, nadir, content: Content::Leaf(Vec::new()) };
        items.iter().for_each(|item| branch.cover(item.as_ref()));
        branch.content = if items.len() <= LEAF {
            Content::Leaf(items)
        } else {
            // The objectives take turns, so that their units do not matter.
            let varies = |axis: &usize| branch.ideal[*axis] < branch.nadir[*axis];
            let turn = items.len().ilog2() as usize;
            let axis = (turn..turn + objectives).map(|axis| axis % objectives).find(varies).unwrap_or(0);
            items.sort_by(|a, b| a.as_ref()[axis].total_cmp(&b.as_ref()[axis]));
            let second = items.split_off(items.len() / 2);
            let at = second[0].as_ref()[axis];
            Content::Fork(axis, at, Box::new([items, second].map(|half| Self::new(half, objectives))))
        };
        branch
    }

    fn cover(&mut self, vector: &[f64]) {
        for ((ideal, nadir), &value) in self.ideal.iter_mut().zip(&mut self.nadir).zip(vector) {
            (*ideal, *nadir) = (ideal.min(value), nadir.max(value));
        }
    }

    /// Gives the depth at which the item went in.
    fn insert(&mut self, item: T) -> usize {
        self.cover(item.as_ref());
        match &mut self.content {
            Content::Fork(axis, at, halves) => 1 + halves[usize::from(item.as_ref()[*axis] >= *at)].insert(item),
            Content::Leaf(items) => {
                items.push(item);
                if items.len() > 2 * LEAF {
                    *self = Self::new(std::mem::take(items), self.ideal.len());
                }
                0
            }
        }
    }

    fn any_covers(&self, vector: &[f64]) -> bool {
        covers(&self.ideal, vector)
            && match &self.content {
                Content::Leaf(items) => items.iter().any(|item| covers(item.as_ref(), vector)),
                Content::Fork(_, _, halves) => halves.iter().any(|half| half.any_covers(vector)),
            }
    }

    fn remove_over(&mut self, vector: &[f64]) -> usize {
        match &mut self.content {
            _ if !covers(vector, &self.nadir) => 0,
            Content::Leaf(items) => items.extract_if(.., |item| covers(vector, item.as_ref())).count(),
            Content::Fork(_, _, halves) => halves.iter_mut().map(|half| half.remove_over(vector)).sum(),
        }
    }

    fn collect<'a>(&'a self, all: &mut Vec<&'a T>) {
        match &self.content {
            Content::Leaf(items) => all.extend(items),
            Content::Fork(_, _, halves) => halves.iter().for_each(|half| half.collect(all)),
        }
    }

    fn least<'a>(&'a self, value: &impl Fn(&[f64]) -> f64, best: &mut (f64, Option<&'a T>)) {
        match &self.content {
            Content::Leaf(items) => {
                for item in items {
                    let own = value(item.as_ref());
                    if own < best.0 {
                        *best = (own, Some(item));
                    }
                }
            }
            Content::Fork(_, _, halves) => {
                let bounds = [value(&halves[0].ideal), value(&halves[1].ideal)];
                let nearer = usize::from(bounds[1] < bounds[0]);
                for half in [nearer, 1 - nearer] {
                    if bounds[half] < best.0 {
                        halves[half].least(value, best);
                    }
                }
            }
        }
    }
}
