//! Checks any bytes as a translation unit, and puts every finding into words.

#![no_main]

use conceptum::Session;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    Session::builder("main.cpp").contents(bytes).options(conceptum_fuzz::options()).build().check();
});
