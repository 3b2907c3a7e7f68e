//! A form's three pages: to fill in, to confirm, and what was done.

use axum::http::StatusCode;
use dohovir_domain::{ContractId, InvoiceNumber, say};
use maud::{Markup, html};

use super::field::{Field, Kind};
use super::filled::{Filled, Refusal};
use super::{Form, Scope};
use crate::access::{Role, secret};
use crate::office::{Inquiry, Key, Outcome, Request};
use crate::web::ask::{Ask, Upload};
use crate::web::pages::layout::{self, csrf, with_status};
use crate::web::pages::parts::{Tone, alert, contract_path, facts, notice};
use crate::web::problem::Problem;
use crate::web::route::Answer;

/// A form as one user has it before them.
struct Sheet<'a> {
    form: &'a Form,
    ask: &'a Ask,
    /// What it is about, and that subject's page.
    subject: (String, String),
    fields: Vec<Field>,
    uploads: Vec<Upload>,
    /// New for each preview. It is the confirmation's idempotency key, and finds the files again.
    key: String,
}

impl Form {
    pub fn answer(&self, ask: &Ask) -> Answer {
        let (inquiry, user) = (ask.inquiry()?, &ask.profile()?.name);
        let mut fields = (self.fields)(ask, &inquiry)?;
        if ask.is(Role::Operator) {
            let day = Field::new("on", Kind::Date, say!("The day when it happened", "Дата операції"));
            fields.push(day.or(inquiry.day));
        }
        // A preview of another day may no longer be true, so it is shown again.
        let confirmed = ask.field("step") == "confirm"
            && ask.field("previewed") == inquiry.day.to_string()
            && ask.uploads.is_empty();
        let key = if confirmed { ask.field("key").into() } else { secret::random()? };
        let uploads =
            if ask.uploads.is_empty() { ask.web.held.get(user, ask.field("key")) } else { ask.uploads.clone() };
        if !uploads.is_empty() {
            ask.web.held.keep(user, &key, &uploads);
        }
        let sheet = Sheet { form: self, ask, subject: self.subject(ask, &inquiry, confirmed)?, fields, uploads, key };
        if ask.method.is_safe() || ask.field("step") == "change" {
            return Ok(sheet.page(sheet.to_fill(None), StatusCode::OK));
        }
        Ok(match sheet.run(confirmed) {
            Ok(outcome) if confirmed => sheet.page(sheet.done(&outcome), StatusCode::OK),
            Ok(outcome) => sheet.page(sheet.to_confirm(&outcome), StatusCode::OK),
            Err(Refusal { field, problem }) => {
                let refusal = Refusal { field, problem: problem.fit_for(ask) };
                sheet.page(sheet.to_fill(Some(&refusal)), refusal.problem.status)
            }
        })
    }

    fn subject(&self, ask: &Ask, inquiry: &Inquiry, confirmed: bool) -> Result<(String, String), Problem> {
        let lang = ask.lang();
        Ok(match self.scope {
            Scope::Office => (String::new(), "/".into()),
            Scope::Contract => {
                let id: ContractId = ask.named("contract")?;
                (format!("{}, {id}", inquiry.standing(&id)?.contract.consumer.name), contract_path(&id))
            }
            Scope::Invoice => {
                let number: InvoiceNumber = ask.named("invoice")?;
                (format!("{}, {number}", inquiry.invoice(number)?.consumer), format!("/invoices/{number}"))
            }
            Scope::Unmatched => {
                let id: u64 = ask.named("payment")?;
                let words =
                    inquiry.unmatched()?.into_iter().find(|one| one.id == id).map(|one| one.payment).map(|paid| {
                        format!(
                            "{} · {} {} · {} · {}",
                            lang.of(paid.date),
                            lang.money(paid.amount),
                            lang.uah(),
                            paid.payer,
                            paid.purpose
                        )
                    });
                // After a confirmation that is sent twice, the payment is off the list.
                (words.or(confirmed.then(String::new)).ok_or_else(Problem::not_found)?, "/payments".into())
            }
        })
    }
}

impl Sheet<'_> {
    fn run(&self, confirmed: bool) -> Result<Outcome, Refusal> {
        let Sheet { ask, fields, uploads, .. } = self;
        let mut filled = Filled { ask, fields, uploads, request: ask.request() };
        let key = Key { text: ask.own_key(&secret::digest(&self.key))?, request: self.fingerprint() };
        let day = filled.get("on")?.unwrap_or(filled.request.day);
        filled.request = Request { day, key: confirmed.then_some(key), dry_run: !confirmed, ..ask.request() };
        if day > ask.office().today() {
            return Err(filled.wrong("on", say!("that day has not come", "цей день ще не настав")));
        }
        // A preview records nothing, and a confirmation has its key.
        ask.office().store.link().retrying(|| (self.form.run)(&filled))
    }

    fn fingerprint(&self) -> String {
        let values = self.fields.iter().map(|field| self.ask.field(&field.name));
        secret::digest(&values.chain([self.ask.uri.path()]).collect::<Vec<_>>().join("\0"))
    }

    fn value(&self, field: &Field) -> String {
        match (&field.kind, self.ask.field(&field.name)) {
            (Kind::Files, _) => self.uploads.iter().map(|upload| upload.name.as_str()).collect::<Vec<_>>().join(", "),
            (_, "") if self.ask.method.is_safe() => field.default.clone(),
            (_, typed) => typed.into(),
        }
    }

    fn page(&self, inside: Markup, status: StatusCode) -> axum::response::Response {
        let (ask, (subject, back)) = (self.ask, &self.subject);
        let title = ask.lang().t(self.form.title[0], self.form.title[1]);
        let body = html! {
            form.card.narrow method="post" action=(ask.uri.path())
                enctype=[self.form.takes_files.then_some("multipart/form-data")] {
                h1 { (title) }
                @if !subject.is_empty() { p.muted { a href=(back) { (subject) } } }
                (csrf(ask))
                input type="hidden" name="key" value=(self.key);
                (inside)
            }
        };
        with_status(layout::page(ask, title, body), status)
    }

    fn to_fill(&self, refusal: Option<&Refusal>) -> Markup {
        let (lang, wrong) = (self.ask.lang(), refusal.and_then(|refusal| refusal.field.as_ref()));
        let draw = |field: &Field| field.draw(lang, &self.value(field), wrong == Some(&field.name));
        let (rare, usual): (Vec<&Field>, Vec<&Field>) = self.fields.iter().partition(|field| field.rare);
        let unfolded = refusal.is_some() || rare.iter().any(|field| !self.value(field).is_empty());
        html! {
            @if let Some(refusal) = refusal { (alert(lang, &refusal.problem)) }
            @for field in usual { (draw(field)) }
            @if !rare.is_empty() {
                details open[unfolded] {
                    summary { (lang.t("What the file does not say", "Чого не вказано у файлі")) }
                    @for field in rare { (draw(field)) }
                }
            }
            .inline {
                button.button.primary name="step" value="preview" { (lang.t("Review", "Перевірити")) }
                a.button href=(self.subject.1) { (lang.t("Cancel", "Скасувати")) }
            }
            p.muted {
                small {
                    (lang.t(
                        "You will see the result before anything is recorded.",
                        "Ви побачите результат, перш ніж щось буде записано.",
                    ))
                }
            }
        }
    }

    fn to_confirm(&self, outcome: &Outcome) -> Markup {
        let lang = self.ask.lang();
        let told: Vec<_> =
            self.fields.iter().map(|field| (lang.of(&field.label), field.told(lang, &self.value(field)))).collect();
        html! {
            (facts(told.iter().map(|(label, value)| (label.as_str(), value.clone()))))
            (self.outcome(
                Tone::Watch,
                lang.t(
                    "Nothing is recorded yet. This is what will happen:",
                    "Ще нічого не записано. Ось що буде зроблено:",
                ),
                outcome,
            ))
            @for field in &self.fields { input type="hidden" name=(field.name) value=(self.ask.field(&field.name)); }
            input type="hidden" name="previewed" value=(self.ask.office().today());
            .inline {
                button.button.primary name="step" value="confirm" { (lang.t("Confirm", "Підтвердити")) }
                button.button name="step" value="change" { (lang.t("Change", "Змінити")) }
            }
        }
    }

    fn done(&self, outcome: &Outcome) -> Markup {
        let lang = self.ask.lang();
        let accepted = outcome.json.get("contract").filter(|_| self.form.scope == Scope::Office);
        let next =
            accepted.and_then(|id| id.as_str()?.parse().ok()).map_or(self.subject.1.clone(), |id| contract_path(&id));
        html! {
            (self.outcome(Tone::Good, lang.t("Done.", "Готово."), outcome))
            .inline { a.button.primary href=(next) autofocus { (lang.t("Continue", "Продовжити")) } }
        }
    }

    fn outcome(&self, tone: Tone, heading: &str, Outcome { said, notes, .. }: &Outcome) -> Markup {
        let lang = self.ask.lang();
        html! {
            .notice.(tone) #outcome role="status" {
                strong { (heading) }
                ul.steps {
                    @for line in said { li { (lang.of(line)) } }
                    @if said.is_empty() {
                        li {
                            (lang.t(
                                "That holds already; there is nothing to record.",
                                "Це вже так; записувати нічого.",
                            ))
                        }
                    }
                }
            }
            @for note in notes { (notice(Tone::Plain, lang.sentence(note))) }
        }
    }
}
