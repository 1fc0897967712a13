//! What lies outside the page's own code: the browser's services, the solver's workers and the server's API.

pub mod api;
pub mod browser;
pub mod files;
pub mod host;
pub mod keys;
pub mod presentation;
pub mod queries;
pub mod theme;
pub mod worker;
