use clap::Args;
use dohovir_domain::{Action, Facts, Tally, say};
use dohovir_files::{MonthFlags, MonthlyVolume, Read, SiteFlags, Wanted};
use rayon::prelude::*;
use serde::Deserialize;

use super::files::{DeclaredTally, VolumeFiles};
use super::files::{summary, telling};
use super::holders::holder_of;
use crate::deciding::many::Task;
use crate::deciding::many::decide_all;
use crate::effects::{Effects, InputChange};
use crate::failure::Failure;
use crate::magnitude;
use crate::operation::{Access, Call, Operation, Route};
use crate::outcome::Receipt;

/// Declare many volumes from files with the columns site,month,kwh
#[derive(Args, Deserialize)]
#[command(after_help = example!("volume import volumes.xlsx"))]
pub struct ImportVolumes {
    #[command(flatten)]
    #[serde(flatten)]
    pub files: VolumeFiles<SiteFlags<MonthFlags>>,
}

impl Operation for ImportVolumes {
    const NAME: &str = "volume import";
    const ROUTES: &[Route] = &[Route::post("/imports/volumes", Access::Operator)];
    type Answer = Receipt<DeclaredTally>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let Read { value: mut volumes, notes } = self.files.read(call, Wanted::Planned)?;
        if let Some(block) = volumes.hourly.first() {
            let cause = say!(
                "declared volumes go by the month: site,month,kwh. For hours, use `plan import`",
                "заявлені обсяги мають бути місячними: site,month,kwh. Погодинні завантажує «plan import»"
            );
            return Err(block.place.clone().error(cause).into());
        }
        call.record(|books, day| {
            let (skipped, only) = (self.files.keep_known(books, &mut volumes)?, self.files.only(books)?);
            let count = |row: &MonthlyVolume| -> Result<_, Failure> {
                let (site, month, kwh, contract) =
                    (row.site, row.month, row.volume, holder_of(books, only, row)?.contract);
                let usual = books.views().sites.look(&site, |row| row.usual)?.unwrap_or_default();
                magnitude::of_volume(site, month, kwh, usual).into_iter().for_each(|note| books.tell(note));
                let held = books.contract(contract)?.1.declared(month, site).map(|held| held.kwh);
                let action = Action::DeclareVolume { month, site: Some(site), kwh };
                Ok((
                    InputChange::of_site(site, month, held, kwh),
                    Task { contract, day, action, place: Some(row.place.clone()) },
                ))
            };
            let (mut tally, mut tasks, mut changes) = (Tally::default(), Vec::new(), Vec::new());
            for counted in volumes.monthly.par_iter().map(count).collect::<Vec<_>>() {
                let (change, task) = counted?;
                if tally.count(change.was.map(Some), change.now) {
                    tasks.push(task);
                    changes.push(change);
                }
            }
            let (story, _) = decide_all(books, tasks, &call.progress())?;
            let effects = Effects::of(books, day, books.position(), changes)?;
            Ok(telling(summary(say!("Declared volumes", "Заявлені обсяги"), tally, effects, skipped, notes), story))
        })
    }
}
