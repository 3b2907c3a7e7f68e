use std::path::PathBuf;

use clap::Args;
use dohovir_domain::{Action, Tally, say};
use dohovir_files::{UnitFlags, VolumeFlags};
use serde::Deserialize;

use super::debt_check::CheckedOnce;
use crate::deciding::many::Step;
use crate::deciding::many::decide_each;
use crate::failure::Failure;
use crate::magnitude;
use crate::operation::{Access, Call, Operation, Route};
use crate::outcome::{Outcome, Receipt};

/// Accept a whole portfolio from a table, one row a site
#[derive(Args, Deserialize)]
#[command(after_help = example!("contract import portfolio.xlsx"))]
pub struct ImportContracts {
    pub file: PathBuf,
    #[command(flatten)]
    #[serde(flatten)]
    pub flags: VolumeFlags<UnitFlags>,
}

impl Operation for ImportContracts {
    const NAME: &str = "contract import";
    const ROUTES: &[Route] = &[Route::post("/imports/contracts", Access::Operator)];
    type Answer = Receipt<Tally>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let (input, progress) = (call.input(&self.file)?, call.progress());
        let (occasion, office) = (call.occasion()?, call.office()?);
        let read = dohovir_files::contracts(&input, &call.options(&self.flags)?)?;
        office.write(&occasion, |books| {
            let (mut tally, all) = (Tally::default(), read.value.len() as u64);
            let applications = read.value.iter().map(|(_, application, _)| application);
            books.views().ordinals.load(applications.clone().map(|application| &application.contract))?;
            books.views().sites.load(applications.flat_map(|application| &application.sites).map(|site| &site.eic))?;
            let checked = Default::default();
            // One by one: each application is held against those before it.
            for ((place, application, circumstances), done) in read.value.into_iter().zip(0..) {
                let held = books.find(&application.contract)?.map(|ordinal| books.contract(ordinal)).transpose()?;
                let (loaded, contract) = held.unwrap_or_default();
                let action = Action::AcceptWith(Box::new(application), circumstances);
                let facts = CheckedOnce { facts: books, checked: &checked };
                let step = Step { day: occasion.day, action: &action, place: Some(&place) };
                let decision = decide_each(contract, &facts, [step])?;
                tally.count(decision.events.is_empty().then_some(()), ());
                magnitude::tell_of(books, &decision);
                books.record(&mut [(loaded, decision)])?;
                progress(done, all);
            }
            Ok(Outcome::of_import(say!("Contracts", "Договори"), tally).noting(read.notes).then("deadlines"))
        })
    }
}
