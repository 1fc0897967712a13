//! The prices of [`keen`](super::keen), in hundredths. They guide its choices, and no proof depends on them.
//!
//! They were fitted by an evolution strategy, for the fewest moves on random bays of 5 to 19 stacks and 5 to 12 tiers. That
//! fitter is not part of the project, so judge a change by the figures in docs/bays.md.

// A fill: the move of a container to where it is well placed.

/// For taking the last slot of a stack while few stacks are open.
pub const FILL_UP: i64 = 137;
/// For taking a stack's last badly placed container.
pub const LAST_BAD: i64 = 20;
/// Taken off that, by the rank that it uncovers.
pub const LAST_BAD_UNCOVERS: i64 = 15;
/// For taking a container that covers no larger one.
pub const COVERS_SMALLER: i64 = 17;
/// For each badly placed container of the stack that it leaves.
pub const BAD_AT_ORIGIN: i64 = 4;
/// For the gap in rank that it leaves, once more for each slot above it.
pub const GAP_UNDER_SLOT: i64 = 157;

// Fetching a container that fits better.

/// Taken off for the rise of the top of the ordered stack that it leaves, for each free slot there.
pub const SHIFT_RAISES_SLOT: i64 = 39;
/// For the extra move, if it comes from an ordered stack.
pub const SHIFT: i64 = 123;
/// Taken off that, by the gap that the plain fill would leave.
pub const SHIFT_CLOSES_GAP: i64 = 142;
/// For the extra move, if it must be uncovered.
pub const DIG: i64 = 214;
/// Taken off that, by the gain in rank, for each free slot of the target.
pub const DIG_GAINS_SLOT: i64 = 139;

// Choosing a stack to reduce.

/// By the rank of its highest well-placed container.
pub const REDUCE_GOOD_TOP: i64 = 162;
/// Taken off if it is ordered.
pub const REDUCE_ORDERED: i64 = 56;
/// For each well-placed container.
pub const REDUCE_GOOD: i64 = 176;
/// Taken off that, by its rank.
pub const REDUCE_GOOD_RANK: i64 = 66;
/// For each badly placed container.
pub const REDUCE_BAD: i64 = 111;
/// Taken off that if it can be placed well at once.
pub const REDUCE_SETTLES: i64 = 96;
/// Added if it is larger than the badly placed container under it.
pub const REDUCE_BLOCKS: i64 = 66;
/// Taken off, by its rank.
pub const REDUCE_BAD_RANK: i64 = 53;

// Ending a reduction. These are gains, and it ends once they add up to zero or more.

/// For ending at all.
pub const STOP: i64 = 197;
/// For each container that could then move onto the stack.
pub const STOP_FITTING: i64 = 127;
/// Taken off for each free slot.
pub const STOP_ROOM: i64 = 111;
/// By the rank of the top.
pub const STOP_TOP: i64 = 350;
/// Taken off, by the rank under the top.
pub const STOP_UNDER: i64 = 130;

// Setting a container aside on an ordered stack.

/// By the gap in rank, if it is well placed there.
pub const SETTLE_GAP: i64 = 160;
/// Taken off if it is.
pub const SETTLE: i64 = 170;
/// If it is not.
pub const SPOIL: i64 = 210;
/// Added to that, by the rank of the top that it covers.
pub const SPOIL_TOP: i64 = 125;

// Setting a container aside on an unordered stack.

/// By the gap in rank, if the top is no larger.
pub const ON_SMALLER_GAP: i64 = 30;
/// Taken off if it is no larger.
pub const ON_SMALLER: i64 = 110;
/// By the gap in rank, if the top is larger.
pub const ON_LARGER_GAP: i64 = 69;
/// If it is larger.
pub const ON_LARGER: i64 = 275;
/// For each free slot of the stack.
pub const ASIDE_ROOM: i64 = 27;
/// By the rank of its highest well-placed container.
pub const ASIDE_GOOD_TOP: i64 = 127;
