//! What the demo's operator and consumers do, month by month.

use std::collections::BTreeMap;

use dohovir_domain::{Account, ContractId, Day, Days, Energy, Group, Money, Month, Party, SeriesValues, names};
use dohovir_files::{FigureFlags, FileFlags, Input};
use dohovir_office::Failure;
use dohovir_office::Progress;
use dohovir_office::billing::tick::Tick;
use dohovir_office::contracts::accept_application::AcceptApplication;
use dohovir_office::contracts::switch_offer::SwitchOffer;
use dohovir_office::contracts::terminate::Terminate;
use dohovir_office::metering::correct_volume::CorrectVolume;
use dohovir_office::metering::figure::Figure;
use dohovir_office::metering::files::VolumeFiles;
use dohovir_office::metering::import_plans::ImportPlans;
use dohovir_office::metering::import_readings::ImportReadings;
use dohovir_office::metering::import_volumes::ImportVolumes;
use dohovir_office::money::import_payments::ImportPayments;
use dohovir_office::money::record_payment::RecordPayment;
use dohovir_office::offers::publish_offer::PublishOffer;
use dohovir_office::operation::Uploads;
use dohovir_office::prices::confirm_series::ConfirmSeries;
use dohovir_office::setup::init::Init;
use dohovir_projections::{Balances, ContractView};
use rust_decimal::Decimal;

use super::cast::{self, BAKERY, CAST, COLD_STORE, FOUNDRY, GREENHOUSE, MILL, Member, Site};
use super::market;
use super::operator::{self, Operator};

const MONTHS: i32 = 11;
/// The days of a month on which somebody does something. The days between are ticked on the next of these.
const WORKING_DAYS: [u8; 7] = [2, 6, 10, 15, 19, 23, 27];

struct Year {
    operator: Operator,
    /// The first month of supply.
    first: Month,
}

/// What a file of volumes holds.
#[derive(Clone, Copy)]
enum Volumes {
    Readings,
    Declared,
    Plans,
}

/// Lives the year that ends on `last_day` in memory, and gives its events as an export.
pub fn live(last_day: Day, progress: Progress<'_>) -> Result<Input, Failure> {
    let first = last_day.month() - (MONTHS - 1);
    let opened = (first - 1).day(12);
    let mut year = Year { operator: Operator::starting_on(opened), first };
    year.open(last_day)?;
    let days = (first - 1).through(last_day.month()).flat_map(|month| WORKING_DAYS.map(|day| month.day(day)));
    let mut ticked = opened - 1;
    for day in days.filter(|day| (opened..last_day).contains(day)).chain([last_day]) {
        year.operator.go_to(day);
        year.bring_inputs()?;
        year.operator.perform_by(&Uploads::new("scheduler", []), &Tick { from: Some(ticked + 1), contract: None })?;
        ticked = day;
        year.give_notices()?;
        CAST.iter().try_for_each(|member| year.pay(member))?;
        progress((day - opened) as u64, (last_day - opened) as u64);
    }
    year.import_a_stray_payment()?;
    year.operator.export()
}

fn plain<Flags: FileFlags + Default>(files: &Uploads) -> VolumeFiles<Flags> {
    VolumeFiles { files: files.paths(), skip_unknown: false, contract: None, flags: Flags::default() }
}

impl Year {
    /// The month of supply, from 0, and the day in it.
    fn date(&self) -> (i32, u32) {
        ((self.first - 1).through(self.operator.day.month()).count() as i32 - 2, self.operator.day.day_of_month())
    }

    fn open(&self, last_day: Day) -> Result<(), Failure> {
        let operator = &self.operator;
        operator.send("supplier.toml", cast::supplier(), |file| Init { file })?;
        operator.mark_as_demo()?;
        let reopened = [MILL, FOUNDRY, GREENHOUSE].map(|member| cast::reopened(member.offer));
        // The bakery's offer opens in 2026, which may be later than this year began.
        let opened_sooner = format!("id = \"{0}\"\nextends = \"{0}\"\njoining.from = false", BAKERY.offer);
        for offer in reopened.into_iter().chain([opened_sooner]) {
            operator.send("offer.toml", offer, |file| PublishOffer { file })?;
        }
        for name in [names::VAT, names::NBU_RATE, names::CPI, names::CALENDAR, "transmission".parse()?] {
            operator.perform(&ConfirmSeries { name, through: last_day + 366 })?;
        }
        let tariff = SeriesValues::Dated([(Day::FIRST, Decimal::new(164_250, 2))].into());
        operator.set_series("distribution/made-up", tariff)?;
        self.publish_prices(self.first - 2)?;
        for member in CAST {
            let application = member.application(self.first.first_day());
            operator.send("application.toml", application, |file| AcceptApplication { file })?;
        }
        Ok(())
    }

    fn publish_prices(&self, month: Month) -> Result<(), Failure> {
        let hourly = |value: &dyn Fn(Day, usize) -> (Decimal, Option<Decimal>)| {
            SeriesValues::Hourly(month.each_hour().map(|(day, hour)| ((day, hour), value(day, hour))).collect())
        };
        let monthly = |value: Decimal| SeriesValues::Monthly(BTreeMap::from([(month, value)]));
        self.operator.set_series("dam", hourly(&|day, hour| (market::price(day, hour), Some(market::traded(hour)))))?;
        self.operator
            .set_series("purchase", hourly(&|day, hour| (market::price(day, hour) + Decimal::from(60), None)))?;
        self.operator.set_series("profile", hourly(&|_, hour| (market::traded(hour), None)))?;
        self.operator.set_series("purchase-average", monthly(market::monthly_price(month, 6)))?;
        self.operator.set_series("dam-purchase-average", monthly(market::monthly_price(month, 4)))?;
        self.operator.set_series("supplier-costs", monthly(Decimal::new(2140, 2)))
    }

    fn bring_inputs(&self) -> Result<(), Failure> {
        let month = self.operator.day.month();
        match self.date() {
            (0, 2) => self.publish_prices(month - 1),
            (_, 2) => {
                self.publish_prices(month - 1)?;
                // In their fourth month the greenhouses' meter loses a day, until the grid operator finds it.
                let lost =
                    |site: &Site, day: Day| site.eic == GREENHOUSE.sites[0].eic && day == (self.first + 3).day(9);
                self.import(Volumes::Readings, &CAST, month - 1, &|site, day, hour| {
                    if lost(site, day) { Energy::ZERO } else { site.used(day, hour) }
                })
            }
            (4, 19) => self.import(Volumes::Readings, &[&GREENHOUSE], month - 1, &Site::used),
            (_, 15) => {
                self.import(Volumes::Declared, &[&BAKERY, &COLD_STORE, &FOUNDRY], month + 1, &Site::planned)?;
                self.import(Volumes::Plans, &[&MILL, &GREENHOUSE], month + 1, &Site::planned)
            }
            _ => Ok(()),
        }
    }

    /// Makes the files that the import would get, for the days on which each site is supplied.
    fn import(
        &self,
        volumes: Volumes,
        members: &[&Member],
        month: Month,
        kwh: &dyn Fn(&Site, Day, usize) -> Energy,
    ) -> Result<(), Failure> {
        let (mut hourly, mut monthly) = (String::new(), String::new());
        let inquiry = self.operator.inquiry()?;
        for member in members {
            let standing = inquiry.standing(&member.contract.parse()?)?;
            let days: Option<Days> = standing.timeline.reserved().and_then(|days| days.overlap(month.days()));
            for (site, days) in member.sites.iter().filter_map(|site| Some((site, days?))) {
                let hours = month.each_hour().filter(|(day, _)| days.contains(*day));
                let by_hour = site.group == Group::A
                    && (month < self.operator.day.month()
                        || [MILL.contract, GREENHOUSE.contract].contains(&member.contract));
                if by_hour {
                    hourly.extend(
                        hours.map(|(day, hour)| format!("{},{day},{hour},{}\n", site.eic, kwh(site, day, hour))),
                    );
                } else {
                    monthly += &format!(
                        "{},{month},{}\n",
                        site.eic,
                        hours.map(|(day, hour)| kwh(site, day, hour)).sum::<Energy>()
                    );
                }
            }
        }
        let files = [("site,date,hour,kwh", hourly), ("site,month,kwh", monthly)]
            .into_iter()
            .filter(|(_, rows)| !rows.is_empty());
        let files = files.map(|(header, rows)| Input::from_bytes("volumes.csv", format!("{header}\n{rows}").into()));
        let (operator, sent) = (&self.operator, &Uploads::new(operator::NAME, files));
        match volumes {
            Volumes::Readings => operator.perform_by(sent, &ImportReadings { estimated: false, files: plain(sent) }),
            Volumes::Declared => operator.perform_by(sent, &ImportVolumes { files: plain(sent) }),
            Volumes::Plans => operator.perform_by(sent, &ImportPlans { files: plain(sent) }),
        }
    }

    fn give_notices(&self) -> Result<(), Failure> {
        let (operator, month) = (&self.operator, self.operator.day.month());
        match self.date() {
            (2, 10) => {
                let (oven, id): (_, ContractId) = (&BAKERY.sites[0], BAKERY.contract.parse()?);
                let planned: Energy = month.each_hour().map(|(day, hour)| oven.planned(day, hour)).sum();
                let (kwh, site) = (planned + Energy::from_wh(3_000_000), Some(oven.eic.parse()?));
                operator.perform(&CorrectVolume { figure: Figure { id: id.clone(), kwh, month, site } })?;
                let pending = ContractView::of(&operator.inquiry()?.standing(&id)?)?.pending_corrections;
                pending.iter().try_for_each(|pending| self.record_payment(&id, pending.to_pay, Account::Energy, month))
            }
            (5, 15) => {
                let (id, offer) = (COLD_STORE.contract.parse()?, BAKERY.offer.parse()?);
                operator.perform(&SwitchOffer { id, offer, term: Vec::new() })
            }
            (7, 10) => {
                let id = FOUNDRY.contract.parse()?;
                operator.perform(&Terminate { id, from: month.day(21), by: Party::Consumer, reason: None })
            }
            _ => Ok(()),
        }
    }

    /// Each consumer pays what falls due before its next working day, but for the mill in two bad spells.
    fn pay(&self, member: &Member) -> Result<(), Failure> {
        let date = self.date();
        if member.contract == MILL.contract && (((3, 20)..(5, 19)).contains(&date) || date >= (MONTHS - 3, 20)) {
            return Ok(());
        }
        let id: ContractId = member.contract.parse()?;
        let debts = Balances::of(&self.operator.inquiry()?.standing(&id)?).debts;
        let mut due = debts.iter().filter(|debt| debt.due <= self.operator.day + 6);
        due.try_for_each(|debt| self.record_payment(&id, debt.open, debt.account, debt.month))
    }

    fn record_payment(&self, id: &ContractId, amount: Money, account: Account, month: Month) -> Result<(), Failure> {
        self.operator.perform(&RecordPayment { id: id.clone(), amount, account, month: Some(month), reference: None })
    }

    fn import_a_stray_payment(&self) -> Result<(), Failure> {
        let statement = format!(
            "ЄДРПОУ;МФО;Рахунок;Валюта;Номер документу;Дата операції;МФО банку;Назва банку;Рахунок кореспондента;ЄДРПОУ кореспондента;Кореспондент;Сума;Призначення платежу;\n\
         99000011;399999;{};UAH;417;{:#};399999;Вигаданий банк;;99001068;ТОВ «Вигаданий Орендар»;18400.00;Оплата за електроенергію за млин;\n",
            cast::ENERGY_IBAN,
            self.operator.day
        );
        let import = |file| ImportPayments { files: vec![file], flags: FigureFlags::default() };
        self.operator.send("statement.csv", statement, import)
    }
}
