//! Prices, tariffs, statutory rates and the calendar.

pub mod calendar;
pub mod confirm_calendar;
pub mod confirm_series;
pub mod import_calendar;
pub mod import_series;
pub mod list_series;
pub mod recording;
pub mod set_calendar;
pub mod set_series;
pub mod show_calendar;
pub mod show_series;
pub mod unset_series;

use crate::operation::{Job, listed};

pub fn job() -> Job {
    Job {
        subjects: &[("series", "Prices, tariffs and statutory rates"), ("calendar", "Working days")],
        operations: vec![
            listed::<list_series::ListSeries>(),
            listed::<show_series::ShowSeries>(),
            listed::<import_series::ImportSeries>(),
            listed::<set_series::SetSeries>(),
            listed::<unset_series::UnsetSeries>(),
            listed::<confirm_series::ConfirmSeries>(),
            listed::<show_calendar::ShowCalendar>(),
            listed::<set_calendar::SetCalendar>(),
            listed::<import_calendar::ImportCalendar>(),
            listed::<confirm_calendar::ConfirmCalendar>(),
        ],
    }
}
