//! The binary, driven as its users drive it. One test program, since each costs a link.

mod bad_input;
mod billing;
mod demo;
mod import_notes;
mod imports;
mod manual;
mod mending;
mod names;
mod offer_versions;
mod offers;
mod papers;
mod points;
mod reading;
mod released;
mod reports;
mod review;
mod settings;
mod statements;
mod supplying;
mod unattended;
mod web;
mod what_if;
