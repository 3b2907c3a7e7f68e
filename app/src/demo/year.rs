//! What the demo's operator and consumers do, month by month.

use std::collections::BTreeMap;

use dohovir_domain::{Action, ContractId, Day, Days, Energy, Group, Month, Party, SeriesValues, names};
use dohovir_files::{Input, ReadOptions};
use dohovir_projections::{Balances, ContractView};
use rust_decimal::Decimal;

use super::cast::{self, BAKERY, CAST, COLD_STORE, FOUNDRY, GREENHOUSE, MILL, Member, Site};
use super::market;
use crate::failure::Failure;
use crate::office::{Office, Outcome, Progress, Request, VolumeFiles};

const MONTHS: i32 = 11;
/// The days of a month on which somebody does something. The days between are ticked on the next of these.
const WORKING_DAYS: [u8; 7] = [2, 6, 10, 15, 19, 23, 27];

struct Year<'a> {
    office: &'a Office,
    /// The first month of supply.
    first: Month,
    day: Day,
}

/// `set_clock` moves the office's clock to a day.
pub fn live(office: &Office, last_day: Day, progress: Progress<'_>, set_clock: &dyn Fn(Day)) -> Result<(), Failure> {
    let first = last_day.month() - (MONTHS - 1);
    let mut year = Year { office, first, day: (first - 1).day(12) };
    set_clock(year.day);
    year.open(last_day)?;
    let days = (first - 1).through(last_day.month()).flat_map(|month| WORKING_DAYS.map(|day| month.day(day)));
    let (opened, mut ticked) = (year.day, year.day - 1);
    for day in days.filter(|day| (opened..last_day).contains(day)).chain([last_day]) {
        year.day = day;
        set_clock(day);
        year.bring_inputs()?;
        office.tick(&year.request("scheduler"), Some(ticked + 1), &|_, _| ())?;
        ticked = day;
        year.give_notices()?;
        CAST.iter().try_for_each(|member| year.pay(member))?;
        progress((day - opened) as u64, (last_day - opened) as u64);
    }
    year.import_a_stray_payment()
}

fn file(name: &str, text: String) -> Input {
    Input::from_bytes(name, text.into_bytes())
}

impl Year<'_> {
    fn request(&self, actor: &str) -> Request {
        Request::new(self.day, actor)
    }

    /// The month of supply, from 0, and the day in it.
    fn date(&self) -> (i32, u32) {
        ((self.first - 1).through(self.day.month()).count() as i32 - 2, self.day.day_of_month())
    }

    fn act(&self, member: &Member, action: Action) -> Result<(), Failure> {
        self.office.act(&self.request("operator"), &member.contract.parse()?, action).map(drop)
    }

    fn set(&self, name: &str, values: SeriesValues) -> Result<(), Failure> {
        self.office.set_series(&self.request("operator"), &name.parse()?, &values).map(drop)
    }

    fn open(&self, last_day: Day) -> Result<(), Failure> {
        let (office, request) = (self.office, self.request("operator"));
        office.init(&request, dohovir_files::supplier(&file("supplier.toml", cast::supplier()))?)?;
        office.mark_as_demo(&request)?;
        for member in [MILL, FOUNDRY, GREENHOUSE] {
            office.publish_offer(&request, &file("offer.toml", cast::reopened(member.offer)))?;
        }
        // The bakery's offer opens in 2026, which may be later than this year began.
        office.publish_offer(
            &request,
            &file("offer.toml", format!("id = \"{0}\"\nextends = \"{0}\"\njoining.from = false", BAKERY.offer)),
        )?;
        for name in [names::VAT, names::NBU_RATE, names::CPI, names::CALENDAR, "transmission".parse()?] {
            office.confirm_known(&request, &name, last_day.max(office.today()) + 366)?;
        }
        self.set("distribution/made-up", SeriesValues::Dated([(Day::FIRST, Decimal::new(164_250, 2))].into()))?;
        self.publish_prices(self.first - 2)?;
        for member in CAST {
            office.accept(
                &request,
                dohovir_files::application(&file("application.toml", member.application(self.first.first_day())))?,
            )?;
        }
        Ok(())
    }

    fn publish_prices(&self, month: Month) -> Result<(), Failure> {
        let hourly = |value: &dyn Fn(Day, usize) -> (Decimal, Option<Decimal>)| {
            SeriesValues::Hourly(month.each_hour().map(|(day, hour)| ((day, hour), value(day, hour))).collect())
        };
        let monthly = |value: Decimal| SeriesValues::Monthly(BTreeMap::from([(month, value)]));
        self.set("dam", hourly(&|day, hour| (market::price(day, hour), Some(market::traded(hour)))))?;
        self.set("purchase", hourly(&|day, hour| (market::price(day, hour) + Decimal::from(60), None)))?;
        self.set("profile", hourly(&|_, hour| (market::traded(hour), None)))?;
        self.set("purchase-average", monthly(market::monthly_price(month, 6)))?;
        self.set("dam-purchase-average", monthly(market::monthly_price(month, 4)))?;
        self.set("supplier-costs", monthly(Decimal::new(2140, 2)))
    }

    fn bring_inputs(&self) -> Result<(), Failure> {
        let month = self.day.month();
        match self.date() {
            (0, 2) => self.publish_prices(month - 1),
            (_, 2) => {
                self.publish_prices(month - 1)?;
                // In their fourth month the greenhouses' meter loses a day, until the grid operator finds it.
                let lost =
                    |site: &Site, day: Day| site.eic == GREENHOUSE.sites[0].eic && day == (self.first + 3).day(9);
                self.import(Office::import_readings, &CAST, month - 1, &|site, day, hour| {
                    if lost(site, day) { Energy::ZERO } else { site.used(day, hour) }
                })
            }
            (4, 19) => self.import(Office::import_readings, &[&GREENHOUSE], month - 1, &Site::used),
            (_, 15) => {
                self.import(Office::import_volumes, &[&BAKERY, &COLD_STORE, &FOUNDRY], month + 1, &Site::planned)?;
                self.import(Office::import_plans, &[&MILL, &GREENHOUSE], month + 1, &Site::planned)
            }
            _ => Ok(()),
        }
    }

    /// Makes the files that the import would get, for the days on which each site is supplied.
    fn import(
        &self,
        import: fn(&Office, &Request, &VolumeFiles<'_>) -> Result<Outcome, Failure>,
        members: &[&Member],
        month: Month,
        kwh: &dyn Fn(&Site, Day, usize) -> Energy,
    ) -> Result<(), Failure> {
        let (mut hourly, mut monthly) = (String::new(), String::new());
        let inquiry = self.office.inquire(&self.request("operator"))?;
        for member in members {
            let standing = inquiry.standing(&member.contract.parse()?)?;
            let days: Option<Days> = standing.timeline.reserved().and_then(|days| days.overlap(month.days()));
            for (site, days) in member.sites.iter().filter_map(|site| Some((site, days?))) {
                let hours = month.each_hour().filter(|(day, _)| days.contains(*day));
                let by_hour = site.group == Group::A
                    && (month < self.day.month() || [MILL.contract, GREENHOUSE.contract].contains(&member.contract));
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
        let inputs: Vec<Input> = files.map(|(header, rows)| file("volumes.csv", format!("{header}\n{rows}"))).collect();
        let files = VolumeFiles {
            inputs: &inputs,
            options: &ReadOptions::default(),
            skip_unknown: false,
            only: None,
            progress: &|_, _| (),
        };
        import(self.office, &self.request("operator"), &files).map(drop)
    }

    fn give_notices(&self) -> Result<(), Failure> {
        let month = self.day.month();
        match self.date() {
            (2, 10) => {
                let (oven, id) = (&BAKERY.sites[0], BAKERY.contract.parse()?);
                let planned: Energy = month.each_hour().map(|(day, hour)| oven.planned(day, hour)).sum();
                self.act(
                    &BAKERY,
                    Action::CorrectVolume {
                        month,
                        site: Some(oven.eic.parse()?),
                        kwh: planned + Energy::from_wh(3_000_000),
                    },
                )?;
                let view = ContractView::of(&self.office.inquire(&self.request("operator"))?.standing(&id)?)?;
                view.pending_corrections.iter().try_for_each(|pending| {
                    self.act(
                        &BAKERY,
                        Action::RecordPayment {
                            amount: pending.to_pay,
                            account: Default::default(),
                            month: Some(month),
                            reference: None,
                        },
                    )
                })
            }
            (5, 15) => self.act(&COLD_STORE, Action::Switch { offer: BAKERY.offer.parse()?, terms: BTreeMap::new() }),
            (7, 10) => self.act(&FOUNDRY, Action::Terminate { from: month.day(21), by: Party::Consumer, reason: None }),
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
        let debts = Balances::of(&self.office.inquire(&self.request("operator"))?.standing(&id)?).debts;
        debts.iter().filter(|debt| debt.due <= self.day + 6).try_for_each(|debt| {
            self.act(
                member,
                Action::RecordPayment {
                    amount: debt.open,
                    account: debt.account,
                    month: Some(debt.month),
                    reference: None,
                },
            )
        })
    }

    fn import_a_stray_payment(&self) -> Result<(), Failure> {
        let statement = format!(
            "ЄДРПОУ;МФО;Рахунок;Валюта;Номер документу;Дата операції;МФО банку;Назва банку;Рахунок кореспондента;ЄДРПОУ кореспондента;Кореспондент;Сума;Призначення платежу;\n\
             99000011;399999;{};UAH;417;{:#};399999;Вигаданий банк;;99001068;ТОВ «Вигаданий Орендар»;18400.00;Оплата за електроенергію за млин;\n",
            cast::ENERGY_IBAN,
            self.day
        );
        self.office
            .import_payments(
                &self.request("operator"),
                &[file("statement.csv", statement)],
                &ReadOptions::default(),
                &|_, _| (),
            )
            .map(drop)
    }
}
