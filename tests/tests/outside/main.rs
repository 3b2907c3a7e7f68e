//! The binary, driven as its users drive it. One test program, since each costs a link.

mod bad_input;
mod billing;
mod demo;
mod import_notes;
mod imports;
mod manual;
mod names;
mod offer_versions;
mod offers;
mod papers;
mod points;
mod released;
mod reports;
mod settings;
mod unattended;
mod web;
mod what_if;
