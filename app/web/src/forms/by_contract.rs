//! The forms whose fields depend on the contract, or on the day.

use std::num::NonZeroUsize;

use dohovir_domain::{Invalid, Month, NoticeKind, Text, say};
use dohovir_office::Inquiry;
use dohovir_office::collection::impose_fine::ImposeFine;
use dohovir_office::contracts::switch_offer::SwitchOffer;
use dohovir_office::contracts::withdraw_notice::WithdrawNotice;
use dohovir_office::metering::correct_volume::CorrectVolume;
use dohovir_office::metering::declare_volume::DeclareVolume;
use dohovir_office::money::reverse_payment::ReversePayment;
use dohovir_office::operation::listed;
use dohovir_projections::PaymentView;

use super::field::{Field, Kind};
use super::form::Form;
use crate::ask::Ask;
use crate::problem::Problem;

pub fn forms() -> [Option<Form>; 6] {
    [declare(), correct(), switch(), withdraw(), reverse(), fine()]
}

fn declare() -> Option<Form> {
    let form = Form::of(&listed::<DeclareVolume>(), "declare", say!("Declare a volume", "Заявити обсяг"))?;
    Some(form.with_fields(|ask, inquiry| volume_fields(ask, inquiry, inquiry.day.month() + 1)))
}

fn correct() -> Option<Form> {
    let form = Form::of(&listed::<CorrectVolume>(), "correct", say!("Correct a volume", "Скоригувати обсяг"))?;
    Some(form.with_fields(|ask, inquiry| volume_fields(ask, inquiry, inquiry.day.month())))
}

fn volume_fields(ask: &Ask, inquiry: &Inquiry, month: Month) -> Result<Vec<Field>, Problem> {
    let standing = inquiry.standing(&ask.named("contract")?)?;
    let sites =
        standing.contract.sites.iter().map(|listed| &listed.site).map(|site| {
            (site.eic, Text::from(format!("{} {}", site.eic, site.address.as_deref().unwrap_or_default())))
        });
    let kwh = Field::new("kwh", Kind::Number, say!("Volume, kWh", "Обсяг, кВт·год"));
    Ok(vec![
        kwh.hint(say!("The site's whole volume for the month", "Увесь обсяг об’єкта за місяць")),
        Field::month().or(month),
        Field::choice("site", say!("Site", "Об’єкт"), sites),
    ])
}

fn switch() -> Option<Form> {
    let form = Form::of(&listed::<SwitchOffer>(), "switch", say!("Move to another offer", "Змінити пропозицію"))?;
    let form = form.with_fields(|ask, inquiry| {
        let offer = Field::offer(inquiry, Some(&inquiry.standing(&ask.named("contract")?)?.offer()?.id));
        // Only an operator is asked for agreed prices.
        Ok([offer].into_iter().chain(Field::terms(inquiry).filter(|_| ask.is_staff())).collect())
    });
    Some(form.submitted_by(|form| {
        form.submit(
            SwitchOffer { offer: form.need("offer")?, term: form.terms()?, id: form.ask.named("contract")? },
            None,
        )
    }))
}

fn withdraw() -> Option<Form> {
    let title = say!("Withdraw a notice or a request", "Відкликати повідомлення або заяву");
    Some(Form::of(&listed::<WithdrawNotice>(), "withdraw", title)?.with_fields(|_, _| {
        let notices = [
            ("termination", NoticeKind::Termination),
            ("decline-renewal", NoticeKind::DeclineRenewal),
            ("switch", NoticeKind::Switch),
            ("refund", NoticeKind::Refund),
        ];
        let choices = notices.map(|(name, notice)| (name, Text::of(notice)));
        Ok(vec![Field::choice("notice", say!("What is withdrawn", "Що відкликають"), choices), Field::reason()])
    }))
}

fn reverse() -> Option<Form> {
    let title = say!("Reverse a mistaken payment", "Сторнувати помилкову оплату");
    let form = Form::of(&listed::<ReversePayment>(), "reverse", title)?.with_fields(|ask, inquiry| {
        let payments = PaymentView::all(&inquiry.standing(&ask.named("contract")?)?);
        let choice = |PaymentView { number, date, amount, what, .. }: &PaymentView| {
            (number - 1, say!("{date}, {amount} UAH, {what}", "{date:#}, {amount:#} грн, {what:#}"))
        };
        let choices = payments.iter().rev().filter(|one| !one.reversed).map(choice);
        Ok(vec![Field::choice("movement", say!("Payment", "Оплата"), choices), Field::reason()])
    });
    Some(form.submitted_by(|form| {
        let number = |index: &str| {
            let number = index.parse().ok().and_then(|index| NonZeroUsize::MIN.checked_add(index));
            number.ok_or_else(|| Invalid(say!("choose one from the list", "оберіть зі списку")))
        };
        let number = form.read("movement", number)?.ok_or_else(|| form.missing("movement"))?;
        form.submit(ReversePayment { id: form.ask.named("contract")?, number, reason: form.need("reason")? }, None)
    }))
}

fn fine() -> Option<Form> {
    let title = say!("Fine for over-consumption", "Накласти штраф за перевищення обсягу");
    let form = Form::of(&listed::<ImposeFine>(), "fine", title)?;
    Some(form.with_fields(|_, inquiry| Ok(vec![Field::month().or(inquiry.day.month() - 1)])))
}
