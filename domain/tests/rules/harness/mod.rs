//! One contract, its facts, and short words for what happens to it.

mod actions;
mod applications;
mod inputs;
mod views;

pub use actions::*;
pub use applications::*;
pub use dohovir_domain::InvoiceKind::{Advance, Correction, Final, Fine, LateCharges};
pub use dohovir_domain::*;
pub use views::*;

/// Reads a day, month, amount, volume or name.
#[track_caller]
pub fn the<T: std::str::FromStr<Err: std::fmt::Debug>>(text: &str) -> T {
    text.parse().unwrap()
}

/// Unless a test sets them otherwise, in UAH/MWh: every market price is 4000, supplier costs are 20, transmission
/// 500, distribution 1000, and the agreed margin 100 (200 for group B). The NBU rate is 18.25%, so twice that is
/// 0.1% a day in a year of 365 days. Consumer prices stand still.
///
/// | | Final price | Advance price | Advance on 10 MWh, with VAT |
/// |---|---|---|---|
/// | Khmelnytskyi | 4604.32 | 4900 | 58800 |
/// | Volyn | 4535 | 4535 | 27210 |
/// | Mykolaiv, group B | 4700 | 4700 | 56400 |
/// | Dniprostal | 5600 | 5600 | none |
/// | Platforma | 6000 | 6000 | 72000 |
pub struct World {
    pub facts: MemoryFacts,
    pub contract: Contract,
    pub events: Vec<ContractEvent>,
    /// What the latest tick could not issue.
    pub blocked: Vec<Blocked>,
    pub next_work: Option<Day>,
    /// How many decisions were also made on a state that left invoices out.
    pub decided_abridged: usize,
    abridged: Option<(usize, Abridged)>,
    last_tick: Option<Day>,
}

impl World {
    pub fn new() -> World {
        let mut world = World::without_prices();
        world.add_prices();
        world
    }

    /// With the built-in rates alone.
    pub fn without_prices() -> World {
        let (facts, contract) = (MemoryFacts::new().unwrap(), Contract::default());
        let (events, blocked, next_work, decided_abridged, abridged, last_tick) = Default::default();
        World { facts, contract, events, blocked, next_work, decided_abridged, abridged, last_tick }
    }

    #[track_caller]
    pub fn accepting(day: &str, application: Application) -> World {
        let mut world = World::new();
        world.does(day, accept(application));
        world
    }

    /// Sets the contract aside, where it still counts for the next application.
    pub fn turn_to_another_contract(&mut self) {
        (self.contract, self.events, self.abridged, self.last_tick) = Default::default();
    }

    /// Turns to a contract that was set aside, and gives the events of the one that it leaves.
    pub fn turn_to(&mut self, events: Vec<ContractEvent>) -> Vec<ContractEvent> {
        let left = std::mem::take(&mut self.events);
        self.turn_to_another_contract();
        (self.contract, self.events) = (Contract::as_of(events.clone(), Day::LAST), events);
        left
    }

    /// Folds an event in as an earlier release could have recorded it, with no decision.
    pub fn given(&mut self, day: &str, happened: Happened) {
        let event = ContractEvent { day: the(day), happened };
        self.contract.evolve(event.clone());
        self.events.push(event);
        self.facts.keep(self.contract.clone());
    }

    /// Records an action's events, and gives their types.
    ///
    /// Every test also checks here that each event can be read back, that each invoice can be worked out again from
    /// the contract just before it, that the decided state is the replay of the events, and that an abridged state
    /// decides the same.
    #[track_caller]
    pub fn decide(&mut self, day: Day, action: &Action) -> Result<Vec<&'static str>, Stop> {
        let decided = self.contract.clone().decide(day, action, &self.facts);
        self.decide_abridged(day, action, &decided);
        let mut decision = decided?;
        let mut serial = self.contract.invoices.len() as u32;
        decision.number_invoices(|day| {
            serial += 1;
            InvoiceNumber::new(day.year() as u16, serial)
        });
        for event in &decision.events {
            if let Happened::InvoiceIssued(invoice) = &event.happened {
                let before = Standing::new(self.contract.clone(), &self.facts, invoice.issued).unwrap();
                let mut again = before.rework(invoice.month, &invoice.purpose).unwrap().invoice.unwrap();
                let stated = before.draft_under(invoice.rules, invoice.month, &invoice.purpose).unwrap();
                assert_eq!(stated.as_ref(), Some(&again), "the invoice, under the revision that it states");
                again.number = invoice.number;
                assert_eq!(again, **invoice, "the invoice, worked out again");
            }
            self.contract.evolve(serde_json::from_str(&serde_json::to_string(event).unwrap()).unwrap());
        }
        assert_eq!(self.contract, decision.contract, "the replay of the events");
        if !decision.events.is_empty() {
            self.facts.keep(decision.contract);
        }
        if let Action::Tick { .. } = action {
            (self.blocked, self.next_work) = (decision.blocked, decision.next_work);
        }
        let types = decision.events.iter().map(|event| (&event.happened).into()).collect();
        self.events.extend(decision.events);
        Ok(types)
    }

    /// As a store does it: from the state that was abridged earlier, and the events since.
    #[track_caller]
    fn decide_abridged(&mut self, day: Day, action: &Action, whole: &Result<Decision, Stop>) {
        if self.contract.invoices.len() < 2 {
            return;
        }
        let recent = self.abridged.take().filter(|(held, _)| (*held..held + 8).contains(&self.events.len()));
        let fresh = || (self.events.len(), Abridged::new(&self.contract, &self.facts).unwrap());
        let (held, abridged) = recent.unwrap_or_else(fresh);
        let Some(mut contract) = abridged.clone().open(&self.facts).unwrap() else { return };
        self.events[held..].iter().for_each(|event| contract.evolve(event.clone()));
        self.abridged = Some((held, abridged));
        let shorter = contract.invoices.len() < self.contract.invoices.len();
        let gist = |decision: &Decision| (decision.events.clone(), decision.blocked.clone(), decision.next_work);
        match contract.clone().decide_abridged(day, action, &self.facts).transpose() {
            None => assert!(matches!(contract.decide(day, action, &self.facts), Err(Stop::Unreadable(_)))),
            Some(decided) => {
                assert_eq!(decided.as_ref().map(gist), whole.as_ref().map(gist), "{day}: {action:?}, when abridged");
                self.decided_abridged += usize::from(shorter);
            }
        }
    }

    #[track_caller]
    pub fn does(&mut self, day: &str, action: Action) -> Vec<&'static str> {
        self.decide(the(day), &action).unwrap()
    }

    #[track_caller]
    pub fn records_nothing(&mut self, day: &str, action: Action) {
        assert_eq!(self.does(day, action), [""; 0]);
    }

    /// `remedy` is a part of the message, such as the day or amount that would work.
    #[track_caller]
    pub fn refuses(&mut self, day: &str, action: Action, expected_code: &str, remedy: &str) {
        match self.decide(the(day), &action) {
            Err(Stop::Refused { code, message }) => {
                assert_eq!(code, expected_code, "{message}");
                assert!(message.en.contains(remedy), "no `{remedy}` in: {message}");
            }
            other => panic!("not refused: {other:?}"),
        }
    }

    #[track_caller]
    pub fn tick_on(&mut self, day: Day) -> Vec<&'static str> {
        let first_of_month = self.last_tick.is_none_or(|last| last.month() < day.month());
        self.last_tick = self.last_tick.max(Some(day));
        self.decide(day, &Action::Tick { first_of_month }).unwrap()
    }

    #[track_caller]
    pub fn tick(&mut self, day: &str) -> Vec<&'static str> {
        self.tick_on(the(day))
    }

    /// A tick on each day since the last one.
    #[track_caller]
    pub fn run_to(&mut self, day: &str) {
        let from = self.last_tick.map_or(self.contract.accepted, |last| last + 1);
        for day in (Days { from, until: the(day) }).iter() {
            self.tick_on(day);
        }
    }
}
