//! Orders of events that seldom come, each cut down to the steps that matter.

mod money;
mod sites;
