//! The demo's operator, who works in a store in memory under a clock of the demo's own.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};

use chrono::{DateTime, NaiveTime, Utc};
use dohovir_domain::{Day, SeriesValues};
use dohovir_files::Input;
use dohovir_office::Outcome;
use dohovir_office::audit::archive;
use dohovir_office::operation::{Call, CommonFlags, Uploads};
use dohovir_office::operation::{Operation, perform};
use dohovir_office::prices::recording;
use dohovir_office::{Failure, Inquiry, Occasion, Office};
use dohovir_store::{Books, OfficeEvent};

pub const NAME: &str = "operator";

pub struct Operator {
    office: Office,
    pub day: Day,
    /// What the office's clock shows, unless that has not come.
    clock_seconds: Arc<AtomicI64>,
}

impl Operator {
    pub fn starting_on(day: Day) -> Operator {
        let (clock_seconds, now) = (Arc::new(AtomicI64::new(0)), Utc::now());
        let seconds = clock_seconds.clone();
        let clock = move || DateTime::from_timestamp(seconds.load(Ordering::Relaxed), 0).unwrap_or(now).min(now);
        let mut operator =
            Operator { office: Office { clock: Arc::new(clock), ..Office::in_memory() }, day, clock_seconds };
        operator.go_to(day);
        operator
    }

    /// Each event is recorded on its own business day, so that `--known-at` has a past to look into.
    pub fn go_to(&mut self, day: Day) {
        let morning = day.date().and_time(NaiveTime::from_hms_opt(7, 0, 0).unwrap_or_default());
        self.clock_seconds.store(morning.and_utc().timestamp(), Ordering::Relaxed);
        self.day = day;
    }

    pub fn perform(&self, request: &impl Operation) -> Result<(), Failure> {
        self.perform_by(&Uploads::new(NAME, []), request)
    }

    /// `request` is told how to name the file.
    pub fn send<O: Operation>(
        &self,
        name: &str,
        text: String,
        request: impl FnOnce(PathBuf) -> O,
    ) -> Result<(), Failure> {
        let file = Input::from_bytes(name, text.into_bytes());
        self.perform_by(&Uploads::new(NAME, [file]), &request(Uploads::first_path()))
    }

    pub fn perform_by(&self, caller: &Uploads, request: &impl Operation) -> Result<(), Failure> {
        let flags = CommonFlags { on: Some(self.day), ..CommonFlags::default() };
        perform(request, &Call::new(&self.office, caller, flags)).map(drop)
    }

    /// A whole month of hours at once, which no operation takes but from a file.
    pub fn set_series(&self, name: &str, values: SeriesValues) -> Result<(), Failure> {
        let name = name.parse()?;
        let set = |books: &mut Books| recording::record(books, self.day, &name, &values).map(Outcome::of);
        self.office.write(&self.occasion(), set).map(drop)
    }

    /// By this a later `demo` knows that it may replace the store.
    pub fn mark_as_demo(&self) -> Result<(), Failure> {
        self.office.note_down(&self.occasion(), OfficeEvent::DemoStarted {})
    }

    pub fn inquiry(&self) -> Result<Inquiry, Failure> {
        self.office.inquire(&self.occasion())
    }

    pub fn export(&self) -> Result<Input, Failure> {
        let (link, mut export) = (self.office.store.link(), Vec::new());
        archive::export(link, link.head()?.position, &mut export, &|_, _| ())?;
        Ok(Input::from_bytes("the demo", export))
    }

    fn occasion(&self) -> Occasion {
        Occasion::new(self.day, NAME)
    }
}
