//! An operator imposes a fine, claims late charges, or waives either.

use super::Desk;
use crate::{Charges, Happened, InvoiceIndex, Money, Month, Purpose, Stop};

impl Desk<'_> {
    /// The next tick issues the fine.
    pub(super) fn impose_fine(&mut self, month: Month) -> Result<(), Stop> {
        let id = &self.contract.id;
        let Some(rule) = self.deal_in(month)?.offer.over_consumption.as_ref().filter(|rule| rule.on_demand) else {
            refuse!(
                "no-such-fine",
                "The offer of {id} in {month} has no fine that an operator imposes.",
                "Пропозиція договору {id} за {month:#} не передбачає штрафу, який накладає оператор."
            );
        };
        if self.contract.months.get(&month).is_some_and(|record| record.fine_imposed) {
            return Ok(());
        }
        let (clause, tolerance) = (&rule.clause, rule.tolerance);
        let invoiced =
            self.contract.invoice_for(month, &Purpose::Final).is_some_and(|invoice| invoice.issued <= self.day);
        if !invoiced {
            refuse!(
                "not-invoiced",
                "The fine rests on the final invoice for {month} ({clause}), which is not issued yet.",
                "Штраф обчислюють за остаточним рахунком за {month:#} ({clause:#}), а його ще не виставлено."
            );
        }
        let Some(declared) = self.declared_in(month) else {
            refuse!(
                "not-over",
                "{id} declared nothing for {month}, so there is no volume to exceed ({clause}).",
                "За договором {id} на {month:#} обсяг не заявлено, тож перевищення немає ({clause:#})."
            );
        };
        let used = self.metered_in(month)?;
        if !rule.is_exceeded(used, declared)? {
            refuse!(
                "not-over",
                "{id} used {used} kWh in {month}, which is not more than {tolerance} over the {declared} kWh declared ({clause}).",
                "За договором {id} за {month:#} спожито {used:#} кВт·год, що не перевищує заявлені {declared:#} кВт·год більш як на {tolerance:#} ({clause:#})."
            );
        }
        self.record(Happened::FineImposed { month })
    }

    pub(super) fn claim_late_charges(&mut self) -> Result<(), Stop> {
        self.require_latest()?;
        let day = self.day;
        self.issue(day.month(), &Purpose::Claim { through: day, by_operator: true })?;
        let on_demand = Charges::of(&self.accrued(day, |rule| rule.on_demand)?);
        if self.contract.demanded == Some((day, on_demand)) {
            Ok(())
        } else {
            self.record(Happened::ChargesDemanded { on_demand })
        }
    }

    pub(super) fn waive(&mut self, index: InvoiceIndex, amount: Option<Money>, reason: String) -> Result<(), Stop> {
        self.require_latest()?;
        let invoice = self.invoice(index)?;
        let (number, most) = (invoice.number, self.waivable(index)?.iter().map(|(_, amount)| *amount).sum::<Money>());
        if most.is_zero() {
            refuse!(
                "nothing-to-waive",
                "Only a fine or late charges can be waived, and the invoice {number} has none left.",
                "Списати можна лише штраф або нарахування за прострочення, а в рахунку {number} їх не залишилося."
            );
        }
        let amount = amount.unwrap_or(most);
        if !amount.is_positive() || amount > most {
            refuse!(
                "over-sanction",
                "Of the invoice {number}, from 0.01 to {most} UAH can be waived.",
                "За рахунком {number} можна списати від 0,01 до {most:#} грн."
            );
        }
        self.issue(invoice.month, &Purpose::Waiver { invoice: index, amount, reason }).map(drop)
    }
}
