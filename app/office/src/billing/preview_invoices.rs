use clap::Args;
use dohovir_domain::{
    Blocked, ContractId, Energy, Facts, Group, Invoice, Money, Month, Name, Purpose, ReviewFlag, Standing, Text, Usage,
};
use dohovir_projections::InvoiceView;
use dohovir_store::Books;
use rust_decimal::{Decimal, RoundingStrategy};
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Serialize, Serializer};

use super::drafts::{Drafted, each_draft};
use crate::failure::Failure;
use crate::inquiry::Inquiry;
use crate::magnitude::usual_if_far_below;
use crate::operation::{Access, Answer, Call, Operation, Page, Route, text};

/// Show every invoice that a tick on the day would issue or keep waiting for review. Nothing is recorded
#[derive(Args, Default, Deserialize)]
#[command(after_help = example!("invoice preview", "invoice preview --month 2024-03 --out march.xlsx"))]
pub struct PreviewInvoices {
    /// The month that they bill
    #[arg(long, value_name = "YYYY-MM")]
    pub month: Option<Month>,
    #[arg(long, value_name = "ID")]
    pub contract: Option<ContractId>,
}

impl Operation for PreviewInvoices {
    const NAME: &str = "invoice preview";
    const ROUTES: &[Route] = &[Route::get("/invoice-drafts", Access::Staff)];
    const IS_LIST: bool = true;
    type Answer = Preview;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        self.on(&call.inquiry()?)
    }
}

impl PreviewInvoices {
    pub fn on(&self, inquiry: &Inquiry) -> Result<Preview, Failure> {
        let (books, ordinals) = (&inquiry.books, inquiry.one_or_all(self.contract.as_ref())?);
        let is_wanted = |month: Option<Month>| self.month.is_none() || self.month == month;
        let look = |drafted: Drafted<'_>| {
            is_wanted(Some(drafted.invoice.month)).then(|| Draft::of(books, drafted)).transpose()
        };
        let (drafts, mut blocked) = each_draft(books, inquiry.day, &ordinals, look)?;
        blocked.retain(|one| is_wanted(one.month));
        Ok(Preview { drafts, blocked })
    }
}

#[derive(Serialize, JsonSchema)]
#[serde(transparent)]
pub struct Preview {
    pub drafts: Vec<Draft>,
    /// Those that cannot be worked out yet.
    #[serde(skip)]
    pub blocked: Vec<Blocked>,
}

#[derive(Serialize, JsonSchema)]
pub struct Draft {
    #[serde(flatten, serialize_with = "without_number")]
    #[schemars(schema_with = "schema_without_number")]
    pub invoice: InvoiceView,
    /// A tick would keep it back.
    pub waits: bool,
    /// `held`, `volume`, `price`, `zero` and `correction` keep it back until a release or an approval. `estimated`,
    /// `early-reading`, `unusual-volume`, `early-start` and `unknown-tariff` only ask for a look.
    pub flags: Vec<&'static str>,
    /// Why it waits.
    pub reason: Option<Text>,
    /// The month's volume, or an advance's.
    pub kwh: Option<Energy>,
    /// In UAH/kWh, without VAT.
    pub mean_price: Option<Decimal>,
    /// In percent, against the month before: of the kWh a day, and of the mean price.
    pub kwh_change: Option<Decimal>,
    pub price_change: Option<Decimal>,
}

fn without_number<S: Serializer>(invoice: &InvoiceView, serializer: S) -> Result<S::Ok, S::Error> {
    let mut fields = serde_json::to_value(invoice).map_err(serde::ser::Error::custom)?;
    fields["number"] = serde_json::Value::Null;
    fields.serialize(serializer)
}

fn schema_without_number(generator: &mut SchemaGenerator) -> Schema {
    let mut schema = InvoiceView::json_schema(generator);
    if let Some(number) = schema.pointer_mut("/properties/number") {
        *number = json_schema!({ "type": "null" }).into();
    }
    schema
}

impl Draft {
    fn of(books: &Books, Drafted { standing, index, invoice, kept }: Drafted<'_>) -> Result<Draft, Failure> {
        let is_held = kept.is_some_and(|kept| kept.flags.contains(&ReviewFlag::Held));
        let of_review = is_held.then_some(ReviewFlag::Held).into_iter().chain(standing.review_flags(invoice)?);
        let flags = of_review.map(<&str>::from).chain(cautions(books, standing, invoice)?).collect();
        let (usage, before) =
            (invoice.usage.as_ref(), standing.contract.basis(invoice.month - 1).map(|(usage, _)| usage));
        let change = |figure: fn(&Usage) -> Option<Decimal>| {
            let ratio = figure(usage?)?.checked_div(figure(before?)?)?;
            Some((ratio - Decimal::ONE).checked_mul(Decimal::ONE_HUNDRED)?.round_dp(1))
        };
        let advanced = invoice.lines.iter().filter_map(|line| line.kwh).reduce(|sum, kwh| sum + kwh);
        Ok(Draft {
            invoice: InvoiceView::of(standing, index, invoice),
            waits: kept.is_some(),
            flags,
            reason: kept.map(|kept| kept.reason.clone()),
            kwh: usage.map(|usage| usage.kwh).or(advanced),
            mean_price: usage
                .and_then(mean_price)
                .map(|price| price.round_dp_with_strategy(5, RoundingStrategy::MidpointAwayFromZero)),
            kwh_change: change(|usage| usage.kwh.kwh().checked_div(usage.days.count().into())),
            price_change: change(mean_price),
        })
    }
}

fn mean_price(usage: &Usage) -> Option<Decimal> {
    usage.net().hryvnias().checked_div(usage.kwh.kwh())
}

/// What is allowed, and often a slip.
fn cautions(books: &Books, standing: &Standing<'_>, invoice: &Invoice) -> Result<Vec<&'static str>, Failure> {
    let (contract, month, sites) = (&standing.contract, invoice.month, standing.expected_in(invoice.month));
    let mut is_read_early = false;
    for (site, _, version) in
        invoice.inputs.readings.iter().filter(|(site, of, _)| *of == month && !invoice.estimated.contains(site))
    {
        let is_monthly = sites.iter().any(|(one, _)| one.eic == *site && one.group == Group::B);
        is_read_early |= is_monthly && books.header(*version)?.day <= month.last_day();
    }
    let mut declared =
        invoice.lines.iter().filter(|_| invoice.purpose == Purpose::Advance).filter_map(|line| line.site.zip(line.kwh));
    let mut tariffs = sites.iter().filter_map(|(site, _)| site.distribution.as_ref());
    let has_series = |tariff| {
        format!("distribution/{tariff}").parse::<Name>().is_ok_and(|name| books.catalog().series.contains_key(&name))
    };
    let all = [
        ("estimated", !invoice.estimated.is_empty()),
        ("early-reading", is_read_early),
        ("unusual-volume", declared.any(|(site, kwh)| usual_if_far_below(contract, site, month, kwh).is_some())),
        ("early-start", invoice.purpose == Purpose::Final && month + 2 <= contract.accepted.month()),
        ("unknown-tariff", tariffs.any(|tariff| !has_series(tariff))),
    ];
    Ok(all.into_iter().filter(|(_, holds)| *holds).map(|(code, _)| code).collect())
}

impl Answer for Preview {
    fn show(&self, page: &mut Page) {
        let rows = self.drafts.iter().map(
            |Draft { invoice: one, waits, flags, kwh, mean_price, kwh_change, price_change, .. }| {
                let named =
                    row![text(&one.contract), &one.consumer, text(one.month), text(one.kind), *kwh, *kwh_change];
                let fate = if *waits { "waits" } else { "goes" };
                [named, row![*mean_price, *price_change, one.total, one.to_pay, fate, flags.join(", ")]].concat()
            },
        );
        let headers =
            "Contract,Consumer,Month,Kind,kWh,kWh a day ±%,Mean price,Price ±%,Total,To pay,Tick,Flags".split(',');
        page.table(headers, rows).or_say("A tick would issue no invoice.");
        let (waiting, blocked) = (self.drafts.iter().filter(|draft| draft.waits).count(), self.blocked.len());
        if !self.drafts.is_empty() {
            let total: Money = self.drafts.iter().map(|draft| draft.invoice.total).sum();
            page.say(format!(
                "{} draft(s) for {total} UAH, of which {waiting} wait for `invoice approve` or `contract release`.",
                self.drafts.len()
            ));
        }
        if blocked > 0 {
            page.say(format!("{blocked} more cannot be worked out yet. `tick --dry-run` names what each lacks."));
        }
    }
}
