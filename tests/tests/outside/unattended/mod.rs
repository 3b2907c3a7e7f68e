//! The daemon, faults of the machine, and what an auditor can prove.

mod audit;
mod crashes;
mod damage;
mod fixture;
mod forgeries;
mod passing;
mod postgres;
mod serve;
pub mod support;
mod together;
mod two_times;
