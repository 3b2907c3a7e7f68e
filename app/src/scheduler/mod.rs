//! Work that goes by the clock.

mod daily_tick;
mod mail;
mod pulse;
#[cfg(test)]
mod tests;

pub use self::daily_tick::DailyTick;
pub use self::mail::MailJob;
pub use self::pulse::{Job, run};
