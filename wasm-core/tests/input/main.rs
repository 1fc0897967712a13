//! From a file's bytes to text, to the kind of job, to an error that a person can read.

mod decode;
mod guess;
mod limits;
mod render;
mod variants;
