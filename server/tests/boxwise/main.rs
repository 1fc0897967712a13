//! The binary, as its users meet it: on the command line, and over HTTP on loopback with a private database.

#![cfg(target_os = "linux")]

mod ampl;
mod bench;
mod cli;
mod completions;
mod files;
mod fronts;
mod guards;
mod ibex;
mod limits;
mod links;
mod manual;
mod methods;
mod recovery;
mod runs;
mod saved;
mod setup;
mod site;
mod stored;
mod support;
