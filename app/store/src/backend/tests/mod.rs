//! One suite for every back end, and what the tests of each share.

pub mod sample;
mod suite;
