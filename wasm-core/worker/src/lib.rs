//! Drives a run in the browser's Web Worker. `worker.js` loads it, hands it commands and gives it turns.

mod browser;
mod driver;
mod parts;

#[doc(hidden)]
pub use browser::Solver;
#[doc(hidden)]
pub use driver::kind_to_start;
pub use driver::{Driver, Host};
