//! Minibex and ibexMop files, in any encoding.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| boxwise_fuzz::check_model_file(bytes));
