//! How large a model may be. Together the limits bound the time and memory that reading any text can take. A test
//! holds docs/limits.md to them.

/// Bytes of text.
pub const FILE_BYTES: usize = 4 << 20;
/// Bytes of a text in plain mathematics, whose reader holds all its tokens at once.
pub const TYPED_BYTES: usize = 250_000;
/// Brackets and operators that are open at one place of an expression.
pub const NESTING: usize = 10_000;
/// Loops within loops.
pub const LOOP_NESTING: usize = 64;
/// Scalar variables.
pub const VARIABLES: usize = 100_000;
/// Scalar constraints.
pub const CONSTRAINTS: usize = 500_000;
/// Entries of one vector or matrix.
pub const ENTRIES: usize = 1_000_000;
/// Passes through all `for` loops and `sum`s together.
pub const ITERATIONS: usize = 1_000_000;
/// Distinct subexpressions.
pub const NODES: usize = 1_000_000;
/// Scalar operations done to expand loops, matrices, function calls and `diff`.
pub const STEPS: usize = 10_000_000;
/// Operations, each counted once for every constraint or objective that depends on it: the size of the Jacobian.
pub const DEPENDENCIES: usize = 50_000_000;
