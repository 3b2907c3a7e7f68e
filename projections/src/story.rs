//! A contract's events in plain words.

use std::str::FromStr;

use dohovir_domain::{
    Contract, ContractEvent, ContractId, Day, Eic, Happened, Invalid, Invoice, InvoiceIndex, Money, Month, Name, Price,
    Readings, Text, VolumeSource, WarningEnd, say,
};
use schemars::JsonSchema;
use serde::Serialize;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Told {
    pub contract: ContractId,
    #[serde(rename = "date")]
    pub day: Day,
    pub kind: Topic,
    /// The event's type in the log.
    pub event: &'static str,
    pub text: Text,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Topic {
    Contract,
    Volume,
    Reading,
    Invoice,
    Payment,
    Warning,
}

impl FromStr for Topic {
    type Err = Invalid;
    fn from_str(text: &str) -> Result<Topic, Invalid> {
        Ok(match text {
            "contract" => Topic::Contract,
            "volume" => Topic::Volume,
            "reading" => Topic::Reading,
            "invoice" => Topic::Invoice,
            "payment" => Topic::Payment,
            "warning" => Topic::Warning,
            _ => {
                let kinds = "contract, volume, reading, invoice, payment, warning";
                return Err(Invalid(say!("the kinds are: {kinds}", "можливі види: {kinds}")));
            }
        })
    }
}

impl Told {
    /// `contract` is the state at any time after the event.
    pub fn of(contract: &Contract, ContractEvent { day, happened }: &ContractEvent) -> Told {
        let tellers: [(Topic, Teller); 5] = [
            (Topic::Contract, life),
            (Topic::Volume, volume),
            (Topic::Invoice, billing),
            (Topic::Payment, money),
            (Topic::Warning, warning),
        ];
        let told = tellers.iter().find_map(|(topic, tell)| Some((*topic, tell(contract, happened)?)));
        let event: &str = happened.into();
        let (kind, text) = told.unwrap_or((Topic::Contract, event.to_owned().into()));
        Told { contract: contract.id.clone(), day: *day, kind, event, text }
    }

    /// A version of a site's readings, which is an event of the site's own stream.
    pub fn of_readings(contract: &Contract, day: Day, site: Eic, month: Month, readings: &Readings) -> Option<Told> {
        let text = readings.words(&contract.id, site, month)?;
        Some(Told { contract: contract.id.clone(), day, kind: Topic::Reading, event: "ReadingsRecorded", text })
    }
}

type Teller = fn(&Contract, &Happened) -> Option<Text>;

fn prices<'a>(terms: impl IntoIterator<Item = (&'a Name, &'a Price)>) -> Text {
    Text::list(terms.into_iter().map(|(name, price)| say!("{name} = {price}", "{name} = {price:#}")))
}

fn life(_: &Contract, happened: &Happened) -> Option<Text> {
    Some(match happened {
        Happened::Accepted { application, .. } => say!(
            "Accepted: {name} joins {offer} with {sites} site(s), to start on {start}.",
            "Укладено договір: {name} приєднується до пропозиції {offer}, об’єктів — {sites}, початок — {start:#}.",
            name = application.consumer.name,
            offer = application.offer,
            sites = application.sites.len(),
            start = application.start
        ),
        Happened::Rejected { reason } => say!("The application is rejected: {reason}", "Заяву відхилено: {reason}"),
        Happened::SupplyStarted {} => say!("Supply starts.", "Постачання розпочато."),
        Happened::Lapsed {} => say!(
            "The application lapses: its first advance was not paid in time.",
            "Заява втратила чинність: перший аванс не сплачено вчасно."
        ),
        Happened::Prolonged { until } => say!("Prolonged until {until}.", "Договір продовжено по {until:#}."),
        Happened::RenewalDeclined { by } => {
            say!("The {by} refuses to prolong.", "Від пролонгації відмовляється {by:#}.")
        }
        Happened::TerminationNoticed { from, by, reason } => say!(
            "The {by} gives notice: no supply from {from}.{reason}",
            "Про розірвання повідомляє {by:#}: постачання припиняється з {from:#}.{reason}",
            reason = reason.as_ref().map(|reason| format!(" {reason}")).unwrap_or_default()
        ),
        Happened::Ended { last_day, why } => {
            say!(
                "Ended, since {why}. The last day of supply was {last_day}.",
                "Договір припинено ({why:#}). Останній день постачання — {last_day:#}."
            )
        }
        Happened::SwitchNoticed { offer, from, .. } => {
            say!(
                "Notice of a switch to {offer}, which holds from {from}.",
                "Повідомлено про перехід на пропозицію {offer} з {from:#}."
            )
        }
        Happened::OfferSwitched { offer } => say!("The offer {offer} is now in force.", "Діє пропозиція {offer}."),
        Happened::TermsChanged { offer, version, from } => {
            say!(
                "Version {version} of {offer} binds from {from}.",
                "З {from:#} діє редакція {version} пропозиції {offer}."
            )
        }
        Happened::TermsAgreed { terms, from } => {
            say!("Agreed from {from}: {terms}.", "Погоджено з {from:#}: {terms:#}.", terms = prices(terms))
        }
        Happened::ConsumerChanged { consumer } => {
            say!("The details of {name} are changed.", "Змінено реквізити споживача {name}.", name = consumer.name)
        }
        Happened::DistributionContractChanged { until: Some(until) } => {
            say!("The distribution contract runs until {until}.", "Договір про розподіл діє по {until:#}.")
        }
        Happened::DistributionContractChanged { until: None } => {
            say!("The distribution contract has no end.", "Договір про розподіл безстроковий.")
        }
        Happened::SiteAdded { site, from } => {
            say!("The site {eic} joins from {from}.", "Об’єкт {eic} додано з {from:#}.", eic = site.eic)
        }
        Happened::SiteChanged { site } => {
            say!("The details of the site {eic} are changed.", "Змінено дані об’єкта {eic}.", eic = site.eic)
        }
        Happened::SiteRemoved { site, from } => {
            say!("The site {site} leaves from {from}.", "Об’єкт {site} вилучено з {from:#}.")
        }
        Happened::SiteRestored { site } => say!("The site {site} is restored.", "Живлення об’єкта {site} відновлено."),
        _ => return None,
    })
}

fn volume(_: &Contract, happened: &Happened) -> Option<Text> {
    Some(match happened {
        Happened::VolumeDeclared { month, site, kwh, source } => {
            let how = match source {
                VolumeSource::Figure => say!("Declared", "Заявлено"),
                VolumeSource::Deemed => say!("Deemed declared", "Вважається заявленим"),
                _ => say!("Planned by the hour", "Заплановано погодинно"),
            };
            say!("{how} for {month} at {site}: {kwh} kWh.", "{how:#} на {month:#} для об’єкта {site}: {kwh:#} кВт·год.")
        }
        Happened::VolumeCorrectionRequested { month, site, kwh, cut_off } => say!(
            "Asked to correct {month} at {site} to {kwh} kWh. It holds once paid for, by {cut_off}.",
            "Подано коригування обсягу на {month:#} для об’єкта {site} до {kwh:#} кВт·год. Воно набере чинності після оплати, не пізніше {cut_off:#}."
        ),
        Happened::VolumeCorrectionWithdrawn { month, site } => {
            say!(
                "The correction of {month} at {site} is withdrawn.",
                "Коригування обсягу на {month:#} для об’єкта {site} відкликано."
            )
        }
        Happened::VolumeCorrectionLapsed { month, site } => say!(
            "The correction of {month} at {site} lapses unpaid.",
            "Коригування обсягу на {month:#} для об’єкта {site} не оплачено, тож воно не набрало чинності."
        ),
        Happened::VolumeCorrected { month, site, kwh } => {
            say!(
                "The volume for {month} at {site} is now {kwh} kWh.",
                "Обсяг на {month:#} для об’єкта {site} тепер становить {kwh:#} кВт·год."
            )
        }
        _ => return None,
    })
}

fn number(contract: &Contract, index: InvoiceIndex) -> Text {
    contract.invoice_at(index).map(|invoice| Text::of(invoice.number)).unwrap_or_default()
}

fn invoiced(invoice: &Invoice) -> Text {
    let due = invoice
        .payable
        .iter()
        .map(|owed| say!("{amount} by {due}", "{amount:#} до {due:#}", amount = owed.amount, due = owed.due));
    let due = match invoice.payable.as_slice() {
        [] => Text::default(),
        [only] if only.amount == invoice.total() => say!(", due by {due}", ", сплатити до {due:#}", due = only.due),
        _ => say!("; to pay: {due}", "; до сплати: {due:#}", due = Text::list(due)),
    };
    say!(
        "Invoice {number}, {purpose}, {month}: {total} UAH{due}.",
        "Рахунок {number}, {purpose:#}, {month:#}: {total:#} грн{due:#}.",
        number = invoice.number,
        purpose = invoice.purpose.words(),
        month = invoice.month,
        total = invoice.total()
    )
}

fn billing(contract: &Contract, happened: &Happened) -> Option<Text> {
    Some(match happened {
        Happened::InvoiceIssued(invoice) => invoiced(invoice),
        Happened::InvoiceDelivered { invoice, due } => say!(
            "The invoice {number} is delivered. It is due by {due}.",
            "Рахунок {number} вручено. Строк оплати — {due:#}.",
            number = number(contract, *invoice)
        ),
        Happened::MonthRechecked { month, .. } => {
            say!(
                "{month} is worked out again on new inputs; no amount changes.",
                "Вартість за {month:#} перераховано за новими даними; суми не змінилися."
            )
        }
        Happened::FineImposed { month } => {
            say!(
                "The over-consumption fine for {month} is imposed; the next tick issues it.",
                "Ухвалено накласти штраф за перевищення обсягу за {month:#}."
            )
        }
        Happened::ChargesDemanded { .. } => say!(
            "Late charges are demanded through this day.",
            "Заявлено вимогу про нарахування за прострочення по цей день."
        ),
        _ => return None,
    })
}

fn money(contract: &Contract, happened: &Happened) -> Option<Text> {
    Some(match happened {
        Happened::PaymentReceived { amount, account, month, reference } => {
            let month = month.map(|month| say!(", {month}", ", {month:#}")).unwrap_or_default();
            let reference = reference.as_ref().map(|reference| format!(" ({reference})")).unwrap_or_default();
            say!(
                "Paid {amount} UAH for {account}{month}{reference}.",
                "Сплачено {amount:#} грн: {account:#}{month:#}{reference}."
            )
        }
        Happened::CompensationGranted { amount, reason } => {
            say!(
                "Compensation of {amount} UAH becomes credit: {reason}",
                "Нараховано компенсацію {amount:#} грн: {reason}"
            )
        }
        Happened::RefundRequested { amount, due, .. } => {
            say!(
                "A refund of {amount} UAH is asked for; it is owed by {due}.",
                "Подано заяву про повернення {amount:#} грн; строк — {due:#}."
            )
        }
        Happened::Refunded { amount, .. } => say!("Refunded {amount} UAH.", "Повернуто {amount:#} грн."),
        Happened::SetOff { amount, fine } => say!(
            "{amount} UAH of energy credit is set off against the fine {number}.",
            "Переплату {amount:#} грн зараховано в рахунок штрафу {number}.",
            number = number(contract, *fine)
        ),
        Happened::Reversed { movement, reason } => {
            let reversed = contract.movements.get(*movement)?;
            say!(
                "Reversed as a mistake: {what}, {amount} UAH. {reason}",
                "Скасовано помилковий запис: {what:#}, {amount:#} грн. {reason}",
                what = reversed.kind.words(),
                amount = reversed.amount
            )
        }
        _ => return None,
    })
}

fn warning(_: &Contract, happened: &Happened) -> Option<Text> {
    Some(match happened {
        Happened::WarningIssued { disconnect_from, debts } => say!(
            "Warning: {debt} UAH is overdue. Disconnection is allowed from {disconnect_from}.",
            "Попередження: прострочено {debt:#} грн. Відключення можливе з {disconnect_from:#}.",
            debt = debts.iter().map(|(_, amount)| *amount).sum::<Money>()
        ),
        Happened::WarningClosed { why: WarningEnd::DebtsGone } => {
            say!("The warning closes: its debts are gone.", "Попередження знято: борг погашено.")
        }
        Happened::WarningClosed { why: WarningEnd::Withdrawn { reason } } => {
            say!("The warning is withdrawn: {reason}", "Попередження відкликано: {reason}")
        }
        Happened::WarningClosed { why: WarningEnd::Disconnected } => {
            say!("The warning is carried out.", "Попередження виконано.")
        }
        Happened::WarningClosed { .. } => {
            say!("The warning closes with the contract.", "Попередження втратило чинність разом із договором.")
        }
        Happened::Disconnected {} => say!("The sites are disconnected.", "Об’єкти відключено."),
        Happened::Reconnected {} => say!("The sites are reconnected.", "Постачання на об’єкти відновлено."),
        Happened::MeteredWhileDisconnected { month, kwh } => {
            say!(
                "{kwh} kWh was metered in {month} while disconnected.",
                "За {month:#} під час відключення спожито {kwh:#} кВт·год."
            )
        }
        _ => return None,
    })
}
