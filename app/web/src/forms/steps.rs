//! A form's three pages: to fill in, to confirm, and what was done.

use axum::http::StatusCode;
use axum::response::Response;
use dohovir_domain::{ContractId, InvoiceNumber, Text, say};
use dohovir_office::Inquiry;
use dohovir_office::access::role::Role;
use dohovir_office::access::secret;
use dohovir_office::billing::issued;
use dohovir_office::money::held::{dismissed, unmatched};
use dohovir_office::operation::{Call, CommonFlags, Repeatable};
use maud::{Markup, html};
use serde::Deserialize;

use super::field::{Field, Kind};
use super::filled::{Filled, Refusal, Submission};
use super::form::{Form, SETTINGS_FORMS, Scope};
use crate::ask::Ask;
use crate::http::with_status;
use crate::pages::layout::{self, csrf};
use crate::pages::parts::{Tone, alert, contract_path, facts, notice};
use crate::problem::Problem;
use crate::route::Answer;
use crate::uploads::Upload;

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

/// What a form's operation answered.
struct Report {
    said: Vec<Text>,
    notes: Vec<Text>,
    /// The one that it is about, if it is about one.
    contract: Option<ContractId>,
}

pub fn answer(form: &Form, ask: &Ask) -> Answer {
    let (inquiry, user) = (ask.inquiry()?, &ask.profile()?.name);
    let mut fields = (form.fields)(ask, &inquiry)?;
    if ask.is(Role::Operator) {
        let day = Field::new("on", Kind::Date, say!("The day when it happened", "Дата операції"));
        fields.push(day.or(inquiry.day));
    }
    // A preview of another day may no longer be true, so it is shown again.
    let confirmed =
        ask.field("step") == "confirm" && ask.field("previewed") == inquiry.day.to_string() && ask.uploads.is_empty();
    let key = if confirmed { ask.field("key").into() } else { secret::random()? };
    let uploads =
        if ask.uploads.is_empty() { ask.shared.held.get(user, ask.field("key")) } else { ask.uploads.clone() };
    if !uploads.is_empty() {
        ask.shared.held.keep(user, &key, &uploads);
    }
    let sheet = Sheet { form, ask, subject: subject(form, ask, &inquiry, confirmed)?, fields, uploads, key };
    if ask.method.is_safe() || ask.field("step") == "change" {
        return Ok(sheet.page(sheet.to_fill(None), StatusCode::OK));
    }
    Ok(match sheet.run(confirmed) {
        Ok(report) if confirmed => sheet.page(sheet.done(&report), StatusCode::OK),
        Ok(report) => sheet.page(sheet.to_confirm(&report), StatusCode::OK),
        Err(Refusal { field, problem }) => {
            let refusal = Refusal { field, problem: ask.fitted(problem) };
            sheet.page(sheet.to_fill(Some(&refusal)), refusal.problem.status)
        }
    })
}

fn subject(form: &Form, ask: &Ask, inquiry: &Inquiry, confirmed: bool) -> Result<(String, String), Problem> {
    let lang = ask.lang();
    Ok(match form.scope {
        Scope::Office if SETTINGS_FORMS.contains(&form.name) => (String::new(), "/settings".into()),
        Scope::Office => (String::new(), "/".into()),
        Scope::Contract => {
            let id: ContractId = ask.named("contract")?;
            (format!("{}, {id}", inquiry.standing(&id)?.contract.consumer.name), contract_path(&id))
        }
        Scope::Invoice => {
            let number: InvoiceNumber = ask.named("invoice")?;
            (format!("{}, {number}", issued::invoice(inquiry, number)?.consumer), format!("/invoices/{number}"))
        }
        Scope::Unmatched => {
            let id: u64 = ask.named("payment")?;
            let mut unplaced = unmatched(inquiry)?.into_iter().chain(dismissed(inquiry)?);
            let words = unplaced.find(|one| one.id == id).map(|one| one.payment).map(|paid| {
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

impl Sheet<'_> {
    fn run(&self, confirmed: bool) -> Result<Report, Refusal> {
        #[derive(Deserialize)]
        struct About {
            contract: ContractId,
        }

        let Sheet { ask, fields, uploads, .. } = self;
        let filled = Filled { ask, fields, uploads };
        let flags = CommonFlags { on: filled.get("on")?, known_at: None, dry_run: !confirmed };
        if flags.on > Some(ask.office().today()) {
            return Err(filled.wrong("on", say!("that day has not come", "цей день ще не настав")));
        }
        let Submission { request, files } = (self.form.submit)(&filled)?;
        // A preview records nothing, and a confirmation has its key.
        let key = Some(ask.own_key(&secret::digest(&self.key))?).filter(|_| confirmed);
        let values = fields.iter().map(|field| (field.name.as_str(), ask.field(&field.name).to_owned()));
        let call =
            Call::new(ask.office(), &files, flags).with_key(key, Repeatable::new(ask.uri.path(), values, &flags));
        let call = call.for_audience(ask.audience()?);
        let answer = request.perform(&call)?;
        let contract = serde_json::from_slice(&answer.json()?).ok().map(|About { contract }| contract);
        Ok(Report { said: answer.words().to_vec(), notes: call.take_notes(), contract })
    }

    fn value(&self, field: &Field) -> String {
        match (&field.kind, self.ask.field(&field.name)) {
            (Kind::Files, _) => self.uploads.iter().map(|upload| upload.name.as_str()).collect::<Vec<_>>().join(", "),
            (_, "") if self.ask.method.is_safe() => field.default.clone(),
            (_, typed) => typed.into(),
        }
    }

    fn page(&self, inside: Markup, status: StatusCode) -> Response {
        let (ask, (subject, back)) = (self.ask, &self.subject);
        let title = &ask.lang().of(&self.form.title);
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

    fn to_confirm(&self, report: &Report) -> Markup {
        let lang = self.ask.lang();
        let told: Vec<_> =
            self.fields.iter().map(|field| (lang.of(&field.label), field.told(lang, &self.value(field)))).collect();
        html! {
            (facts(told.iter().map(|(label, value)| (label.as_str(), value.clone()))))
            (self.told(
                Tone::Watch,
                lang.t(
                    "Nothing is recorded yet. This is what will happen:",
                    "Ще нічого не записано. Ось що буде зроблено:",
                ),
                report,
            ))
            @for field in &self.fields { input type="hidden" name=(field.name) value=(self.ask.field(&field.name)); }
            input type="hidden" name="previewed" value=(self.ask.office().today());
            .inline {
                button.button.primary name="step" value="confirm" { (lang.t("Confirm", "Підтвердити")) }
                button.button name="step" value="change" { (lang.t("Change", "Змінити")) }
            }
        }
    }

    fn done(&self, report: &Report) -> Markup {
        let lang = self.ask.lang();
        let accepted = report.contract.as_ref().filter(|_| self.form.scope == Scope::Office);
        let next = accepted.map_or(self.subject.1.clone(), contract_path);
        html! {
            (self.told(Tone::Good, lang.t("Done.", "Готово."), report))
            .inline { a.button.primary href=(next) autofocus { (lang.t("Continue", "Продовжити")) } }
        }
    }

    fn told(&self, tone: Tone, heading: &str, Report { said, notes, .. }: &Report) -> Markup {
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
