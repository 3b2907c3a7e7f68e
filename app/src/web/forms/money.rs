//! Forms that move money, or bill it.

use dohovir_domain::{Action, Invalid, Text, say};
use dohovir_projections::PaymentView;

use super::field::{Field, Kind};
use super::{Form, Scope, USUAL};
use crate::web::route::Access;

fn all_or_some(hint: Text) -> Field {
    Field::amount().optional().hint(hint)
}

pub const PAYMENTS: &[Form] = &[
    Form {
        name: "payment",
        title: ["Record a payment", "Записати оплату"],
        fields: |_, _| {
            let month =
                Field::month().optional().hint(say!("The one that the payer named", "Той, який указав платник"));
            let reference = Field::new("reference", Kind::Line, say!("Payment order", "Платіжна інструкція"));
            Ok(vec![Field::amount(), Field::account(), month, reference.optional()])
        },
        run: |form| {
            let (amount, account) = (form.need("amount")?, form.need("account")?);
            form.act(Action::RecordPayment {
                amount,
                account,
                month: form.get("month")?,
                reference: form.words("reference")?,
            })
        },
        ..USUAL
    },
    Form {
        scope: Scope::Unmatched,
        name: "place",
        title: ["Place a payment", "Рознести платіж"],
        fields: |_, _| {
            let month = Field::month()
                .optional()
                .hint(say!("If empty, the one in its purpose", "Якщо не вказано — з призначення платежу"));
            Ok(vec![Field::new("contract", Kind::Line, say!("Contract", "Договір")), month])
        },
        run: |form| {
            let (payment, id, month) = (form.ask.named("payment")?, form.need("contract")?, form.get("month")?);
            form.call(|office, request| office.assign_payment(request, payment, &id, month))
        },
        ..USUAL
    },
    Form {
        scope: Scope::Unmatched,
        name: "dismiss",
        title: ["Dismiss a payment that is for no contract", "Відхилити платіж, що не стосується договорів"],
        fields: |_, _| Ok(vec![Field::reason()]),
        run: |form| {
            let (payment, reason) = (form.ask.named("payment")?, form.need_words("reason")?);
            form.call(|office, request| office.dismiss_payment(request, payment, reason))
        },
        ..USUAL
    },
];

pub const OTHERS: &[Form] = &[
    Form {
        name: "request-refund",
        access: Access::Parties,
        title: ["Ask for a refund", "Подати заяву на повернення коштів"],
        fields: |_, _| {
            Ok(vec![
                all_or_some(say!("If empty, all free credit", "Якщо не вказано — уся вільна переплата")),
                Field::account(),
            ])
        },
        run: |form| form.act(Action::RequestRefund { amount: form.get("amount")?, account: form.need("account")? }),
        ..USUAL
    },
    Form {
        name: "refund",
        title: ["Record a refund", "Записати повернення коштів"],
        fields: |_, _| Ok(vec![Field::amount(), Field::account()]),
        run: |form| form.act(Action::Refund { amount: form.need("amount")?, account: form.need("account")? }),
        ..USUAL
    },
    Form {
        name: "compensation",
        title: ["Record a compensation", "Записати компенсацію"],
        fields: |_, _| Ok(vec![Field::amount(), Field::reason()]),
        run: |form| form.act(Action::Compensate { amount: form.need("amount")?, reason: form.need_words("reason")? }),
        ..USUAL
    },
    Form {
        name: "reverse",
        title: ["Reverse a mistaken payment", "Сторнувати помилкову оплату"],
        fields: |ask, inquiry| {
            let payments = PaymentView::all(&inquiry.standing(&ask.named("contract")?)?);
            let named = payments.iter().rev().filter(|one| !one.reversed).map(
                |PaymentView { number, date, amount, what, .. }| {
                    (number - 1, say!("{date}, {amount} UAH, {what}", "{date:#}, {amount:#} грн, {what:#}"))
                },
            );
            Ok(vec![Field::choice("movement", say!("Payment", "Оплата"), named), Field::reason()])
        },
        run: |form| {
            let number =
                |text: &str| text.parse().map_err(|_| Invalid(say!("choose one from the list", "оберіть зі списку")));
            let movement = form.read("movement", number)?.ok_or_else(|| form.missing("movement"))?;
            form.act(Action::Reverse { movement, reason: form.need_words("reason")? })
        },
        ..USUAL
    },
    Form {
        name: "claim",
        title: ["Invoice late charges", "Виставити пеню та інші нарахування"],
        run: |form| form.act(Action::ClaimLateCharges),
        ..USUAL
    },
    Form {
        name: "fine",
        title: ["Fine for over-consumption", "Накласти штраф за перевищення обсягу"],
        fields: |_, inquiry| Ok(vec![Field::month().or(inquiry.day.month() - 1)]),
        run: |form| form.act(Action::ImposeFine { month: form.need("month")? }),
        ..USUAL
    },
    Form {
        scope: Scope::Invoice,
        name: "delivered",
        title: ["Record its delivery", "Зафіксувати вручення"],
        run: |form| {
            let number = form.ask.named("invoice")?;
            form.call(|office, request| {
                office.act_on_invoice(request, number, |invoice| Action::RecordDelivery { invoice })
            })
        },
        ..USUAL
    },
    Form {
        scope: Scope::Invoice,
        name: "waive",
        title: ["Waive it", "Списати нарахування"],
        fields: |_, _| {
            Ok(vec![
                all_or_some(say!("If empty, all that is left", "Якщо не вказано — увесь залишок")),
                Field::reason(),
            ])
        },
        run: |form| {
            let (number, amount, reason) =
                (form.ask.named("invoice")?, form.get("amount")?, form.need_words("reason")?);
            form.call(|office, request| {
                office.act_on_invoice(request, number, |invoice| Action::Waive { invoice, amount, reason })
            })
        },
        ..USUAL
    },
];
