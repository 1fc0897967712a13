//! The one WebAssembly module that the page and its workers all run.
//!
//! Both read models and bays, so two modules would carry much of their code twice. This is a crate of its own because
//! link-time optimisation takes its level from the last crate: the solver stays fast, while the views stay small.

pub use boxwise_app::show_page;
pub use boxwise_worker::Solver;
