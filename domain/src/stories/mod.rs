//! A module for each story: its decisions, and for each of its events the class, the check, the fold and the words.
//!
//! A story's part of the contract's state is in its `state`, which is all that the layers below may name. To add a
//! story, give its events a [`StoryEvent`](crate::decision::story_event::StoryEvent) each, list them in `Happened` and
//! its actions in `Action`, and follow the compiler through `dispatch`.

pub(crate) mod acceptance;
pub(crate) mod advances;
pub(crate) mod agree_prices;
pub(crate) mod calendar_facts;
pub(crate) mod cancellation;
pub(crate) mod change_terms;
pub(crate) mod closing;
pub(crate) mod delivery;
pub(crate) mod details;
pub(crate) mod disconnection;
pub(crate) mod end;
pub(crate) mod holding;
pub(crate) mod invoicing;
pub(crate) mod mending;
pub(crate) mod opening;
pub(crate) mod paid_correction;
pub(crate) mod payments;
pub(crate) mod reconsidered;
pub(crate) mod refunds;
pub(crate) mod review;
pub(crate) mod sanctions;
pub(crate) mod site_details;
pub(crate) mod sites;
pub(crate) mod switch_offer;
pub(crate) mod tick;
pub(crate) mod transfer;
pub(crate) mod volumes;
pub(crate) mod withdrawal;
pub(crate) mod write_off;

// Who may join an offer, and with which sites: several stories ask it.
mod circumstances;
mod criteria;
mod points;
