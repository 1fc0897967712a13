//! A lower bound on the moves that a layout still needs.
//!
//! A plan moves every badly placed container, some well-placed ones, and some containers a second time. The three
//! counts add up, and each is bounded:
//!
//! 1. The badly placed containers are counted.
//! 2. For each rank, the badly placed containers of at least that rank need slots above containers of at least that
//!    rank. If those are too few, well-placed containers must leave (Bortfeldt & Forster, 2012). Every rank is tried,
//!    and the stacks to open are chosen by a knapsack over their real capacities.
//! 3. [`Gates`] finds the second moves that are forced while too few stacks can take a container for good. It covers
//!    Bortfeldt & Forster's term for a bay without an ordered stack, and extends it in the spirit of Tanaka & Tierney
//!    (2018).

use crate::layout::{Layout, Rank, StackSet, each, only};
use crate::{MAX_HEIGHT, MAX_STACKS};

/// Scratch space for the bound.
#[derive(Clone)]
pub struct Bounder {
    /// For each rank: the badly placed containers of that rank, and the slots above well-placed tops of that rank.
    demand_and_supply: Vec<[i16; 2]>,
    /// The largest rank that is badly placed.
    largest: Rank,
    gains: Vec<usize>,
}

impl Bounder {
    pub fn new(layout: &Layout) -> Self {
        Self { demand_and_supply: vec![[0; 2]; usize::from(layout.floor) + 1], largest: 0, gains: Vec::new() }
    }

    /// No plan from this layout is shorter.
    pub fn bound(&mut self, layout: &Layout) -> usize {
        let evicted = self.evictions(layout, usize::MAX);
        let most = 2 * MAX_HEIGHT;
        let twice = (0..most).find(|&twice| Gates::open(layout, self.largest, evicted + twice, twice));
        layout.bad + evicted + twice.unwrap_or(most)
    }

    /// `None` if the layout needs more than `moves`. Otherwise, how many well-placed containers must move.
    #[inline]
    pub fn within(&mut self, layout: &Layout, moves: usize) -> Option<usize> {
        let slack = moves.checked_sub(layout.bad)?;
        let evicted = self.evictions(layout, slack);
        Gates::open(layout, self.largest, slack, slack.checked_sub(evicted)?).then_some(evicted)
    }

    /// How many well-placed containers must move. It stops counting once that is more than `enough`.
    fn evictions(&mut self, layout: &Layout, enough: usize) -> usize {
        self.demand_and_supply.fill([0; 2]);
        self.largest = 0;
        for s in 0..layout.stacks {
            let good = layout.good(s);
            self.demand_and_supply[usize::from(layout.at(s, good))][1] += (layout.height - good) as i16;
            for &rank in layout.badly_placed(s) {
                self.demand_and_supply[usize::from(rank)][0] += 1;
                self.largest = self.largest.max(rank);
            }
        }
        // A smaller rank has cheaper stacks to open, so it is tried only for a record shortfall: where that calls for
        // one more stack, and where it peaks.
        let (mut shortfall, mut record, mut covered, mut most) = (0, 0, 0, 0);
        for rank in (1..=usize::from(layout.floor)).rev() {
            let [demand, supply] = self.demand_and_supply[rank];
            shortfall += i32::from(demand - supply);
            if shortfall > record && (shortfall > covered || self.demand_and_supply[rank - 1][1] > 0) {
                record = shortfall;
                while covered < shortfall {
                    covered += layout.height as i32;
                }
                most = most.max(self.cheapest_opening(layout, rank as Rank, shortfall as usize));
                if most > enough {
                    break;
                }
            }
        }
        most
    }

    /// The fewest well-placed containers that must leave to give `shortfall` more slots to containers of `rank`.
    fn cheapest_opening(&mut self, layout: &Layout, rank: Rank, shortfall: usize) -> usize {
        // Each offer is a stack's cost, then the containers that stay in it.
        let mut offers = [0u16; MAX_STACKS];
        let mut count = 0;
        for s in 0..layout.stacks {
            let good = &layout.stack(s)[..layout.good(s)];
            let cost = good.iter().filter(|&&other| other < rank).count();
            offers[count % MAX_STACKS] = (cost << 8 | (good.len() - cost)) as u16;
            count += usize::from(cost > 0);
        }
        let offers = &mut offers[..count];
        let terms = |offer: u16| (usize::from(offer >> 8), layout.height - usize::from(offer & 255));
        let (mut cost, mut gain, mut taken) = (0, 0, 0);
        while gain < shortfall && taken < count {
            let cheapest = (taken..count).min_by_key(|&i| offers[i]).unwrap_or(taken);
            offers.swap(taken, cheapest);
            let (price, slots) = terms(offers[taken]);
            (cost, gain, taken) = (cost + price, gain + slots, taken + 1);
        }
        if (taken.max(1) - 1) * layout.height < shortfall {
            return cost;
        }
        // Fewer, roomier stacks might do: find the most slots to be had at each lower cost.
        self.gains.clear();
        self.gains.resize(cost, 0);
        for (price, slots) in offers.iter().map(|&offer| terms(offer)) {
            for spent in (price..cost).rev() {
                self.gains[spent] = self.gains[spent].max(self.gains[spent - price] + slots);
            }
        }
        self.gains.iter().position(|&slots| slots >= shortfall).unwrap_or(cost)
    }
}

/// An easier game, which any real plan also wins with no more moves.
///
/// Containers vanish when they are lifted. A stack's *gate* is its top once its badly placed containers have gone: no
/// larger container has yet been able to settle there. So a container that is lifted above every other stack's gate
/// must move again. Those that only the highest gate admits must also arrive in falling order, and fit. The game is won
/// when every badly placed container has gone and some gate admits the largest of them. Costs only fall as gates rise,
/// so free digging is done at once, and other digging is put off until it raises one of the two highest gates.
struct Gates<'a> {
    layout: &'a Layout,
    largest: Rank,
    /// The height to which each stack has been dug, if it is not in [`Position::covered`].
    levels: [u8; MAX_STACKS],
    /// Positions left to try. The game counts as won when they run out, which only weakens the bound.
    patience: usize,
}

/// A state of the game of [`Gates`].
#[derive(Clone, Copy)]
struct Position {
    /// The stacks that still hold badly placed containers.
    covered: StackSet,
    /// The stack with the highest gate.
    leader: usize,
    /// The highest gate, and the second highest.
    first: Rank,
    second: Rank,
}

impl Position {
    #[inline]
    fn raise(&mut self, stack: usize, gate: Rank) {
        if stack == self.leader {
            self.first = gate;
        } else if gate > self.first {
            (self.leader, self.first, self.second) = (stack, gate, self.first);
        } else {
            self.second = self.second.max(gate);
        }
    }
}

impl Gates<'_> {
    /// Whether the game can be won with `extra` moves beyond one for each badly placed container, at most `twice` of
    /// them second moves.
    #[inline]
    fn open(layout: &Layout, largest: Rank, extra: usize, twice: usize) -> bool {
        let mut start = Position { covered: layout.unordered, leader: MAX_STACKS, first: 0, second: 0 };
        each(layout.open & !layout.unordered).for_each(|s| start.raise(s, layout.top(s)));
        if start.second >= largest {
            return true;
        }
        let mut levels = [0; MAX_STACKS];
        (0..layout.stacks).for_each(|s| levels[s] = layout.good(s) as u8);
        Gates { layout, largest, levels, patience: 400 }.win(start, extra, twice)
    }

    fn level(&self, stack: usize) -> usize {
        self.levels[stack % MAX_STACKS].into()
    }

    /// How many badly placed containers of a stack must move twice if they are lifted now.
    #[inline]
    fn clearing(&self, stack: usize, at: &Position) -> usize {
        // The best last ranks of falling sequences of each length, as in patience sorting.
        let mut tails = [0; MAX_HEIGHT];
        let (mut hard, mut longest) = (0, 0);
        for &rank in self.layout.badly_placed(stack).iter().rev() {
            hard += usize::from(rank > at.second);
            if rank > at.second && rank <= at.first {
                let place = tails[..longest].iter().take_while(|&&tail| tail >= rank).count();
                tails[place % MAX_HEIGHT] = rank;
                longest = longest.max(place + 1);
            }
        }
        hard - longest.min(self.layout.height - self.level(at.leader))
    }

    fn win(&mut self, mut at: Position, extra: usize, twice: usize) -> bool {
        let layout = self.layout;
        let mut costs = [0u8; MAX_STACKS];
        let mut total;
        loop {
            let before = (at.first, at.second);
            total = 0;
            for s in each(at.covered) {
                let cost = self.clearing(s, &at);
                (costs[s], total) = (cost as u8, total + cost);
                if cost == 0 {
                    at.covered &= !only(s);
                    at.raise(s, layout.at(s, layout.good(s)));
                }
            }
            if at.second >= self.largest {
                return true;
            }
            if before == (at.first, at.second) {
                break;
            }
        }
        if self.patience == 0 || (at.first >= self.largest && total <= twice.min(extra)) {
            return true;
        }
        self.patience -= 1;
        for (s, &cost) in costs.iter().enumerate().take(layout.stacks) {
            let is_covered = at.covered & only(s) != 0;
            let (start, mut again) = (self.level(s), usize::from(cost));
            let (bar, elsewhere) = if s == at.leader { (at.first, at.second) } else { (at.second, at.first) };
            // Dig until the gate matters. A gate that is already open must at least give one more slot.
            let mut level = start;
            while level > 0 && (layout.at(s, level) <= bar || (level == start && !is_covered)) {
                again += usize::from(layout.at(s, level) > elsewhere);
                level -= 1;
                if s == at.leader {
                    break;
                }
            }
            let spent = again + start - level;
            if again > twice || spent > extra || (level == start && !is_covered) {
                continue;
            }
            let mut next = Position { covered: at.covered & !only(s), ..at };
            next.raise(s, layout.at(s, level));
            self.levels[s] = level as u8;
            let won = self.win(next, extra - spent, twice - again);
            self.levels[s] = start as u8;
            if won {
                return true;
            }
        }
        false
    }
}
