//! The rules, as given/when/then tests on contracts held in memory.
//!
//! All prices, loads and parties here are made up, and round enough to check by hand: see [`harness::World`].
#![cfg(test)]

mod acceptance;
mod advances;
mod aggregate;
mod allocations;
mod back_dating;
mod changed_terms;
mod corrections;
mod details;
mod disconnection;
mod due_dates;
mod example_offers;
mod final_invoices;
mod fines;
mod gaps;
mod harness;
mod late_charges;
mod layout;
mod money_in_any_order;
mod offer_choices;
mod offer_files;
mod offer_limits;
mod offer_mistakes;
mod offer_words;
mod payments;
mod rare_orders;
mod refunds;
mod sanctions;
mod start;
mod supply_in_any_order;
mod switching;
mod term;
mod volume_corrections;
