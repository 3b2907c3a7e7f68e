//! The supplier's own details and settings.

use dohovir_domain::{Facts, Iban, Text};
use dohovir_office::access::role::Role;
use dohovir_office::offers::sold;
use dohovir_office::setup::set_settings::described;
use dohovir_office::setup::show_supplier::ShownSupplier;
use maud::{Markup, html};

use super::layout;
use super::parts::{card, facts};
use crate::ask::Ask;
use crate::forms;
use crate::http::encoded;
use crate::lang::Lang;
use crate::route::Answer;

pub fn page(ask: &Ask) -> Answer {
    let (lang, inquiry) = (ask.lang(), ask.inquiry()?);
    let (catalog, title) = (inquiry.books.catalog(), lang.t("Settings", "Налаштування"));
    let settings = described(&catalog.settings);
    let mut rows = Vec::from_iter(settings.iter().map(|one| (lang.of(&one.label), lang.of(one.words()))));
    let suspended = lang.t("Penalty and fines suspended", "Пеню та штрафи призупинено");
    rows.push((suspended.into(), lang.of(Text::list(&catalog.settings.suspensions))));
    let filled_in =
        Vec::from_iter(settings.iter().map(|one| format!("{}={}", one.key, encoded(one.typed())))).join("&");
    let sold =
        Vec::from_iter(sold::on_offer(&inquiry).into_iter().filter(|one| sold::is_sold(&inquiry, &one.offer.id)));
    let body = html! {
        .heading {
            h1 { (title) }
            @if ask.is(Role::Operator) {
                a.button.primary href={ "/do/settings?" (filled_in) } { (lang.t("Change the settings", "Змінити налаштування")) }
            }
        }
        .columns {
            div {
                (card(lang.t("For all contracts", "Для всіх договорів"), facts(rows.iter().map(|(name, value)| (name.as_str(), value.clone())))))
                (card(lang.t("The supplier", "Постачальник"), supplier(lang, &ShownSupplier::of(&inquiry))))
            }
            aside {
                (forms::menu(ask, forms::Scope::Office, "", |name| name != "settings" && forms::SETTINGS_FORMS.contains(&name)))
                (card(lang.t("Offers that consumers see", "Пропозиції, які бачать споживачі"), html! {
                    @for one in &sold { p { (one.offer.title) " " small.muted { (one.offer.id) } } }
                    @if sold.is_empty() { p.muted { (lang.t("None: publish an offer.", "Жодної: опублікуйте пропозицію.")) } }
                }))
            }
        }
    };
    Ok(layout::page(ask, title, body))
}

fn supplier(lang: Lang, shown: &ShownSupplier) -> Markup {
    let (own, list) = (&shown.supplier, |ibans: &[Iban]| lang.of(Text::list(ibans)));
    let given = |text: &Option<String>| text.clone().unwrap_or_default();
    facts([
        (lang.t("Name", "Назва"), own.name.clone()),
        (lang.t("Code", "Код"), own.code.to_string()),
        (lang.t("IBAN for energy", "IBAN для електроенергії"), own.energy_iban.to_string()),
        (lang.t("Other IBANs for energy", "Інші IBAN для електроенергії"), list(&shown.other_energy_ibans)),
        (lang.t("IBAN for sanctions", "IBAN для санкцій"), own.sanctions_iban.to_string()),
        (lang.t("Other IBANs for sanctions", "Інші IBAN для санкцій"), list(&shown.other_sanctions_ibans)),
        (lang.t("VAT number", "ІПН"), given(&own.vat_number)),
        (lang.t("Address", "Адреса"), given(&own.address)),
        (lang.t("E-mail", "Електронна пошта"), given(&own.email)),
        (lang.t("Phone", "Телефон"), given(&own.phone)),
        (lang.t("Signatory", "Підписант"), given(&own.signatory)),
        (lang.t("Next invoice", "Наступний рахунок"), given(&shown.next_invoice)),
    ])
}
