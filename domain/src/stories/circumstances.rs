//! An application's own dates: what they must keep to, and what looks like a slip.

use crate::inputs::Facts;
use crate::parties::{Application, Circumstances, Site};
use crate::stop::Stop;
use crate::time::Day;

pub(super) fn require_sound(application: &Application, circumstances: &Circumstances, day: Day) -> Result<(), Stop> {
    let (Application { contract: id, start, .. }, Circumstances { signed, running_since, term_until }) =
        (application, circumstances);
    signed.map_or(Ok(()), |signed| require_signed_by(signed, day))?;
    if let Some(since) = *running_since {
        if since > day.min(*start) {
            refuse!(
                "not-running-yet",
                "Supply under {id} cannot have been running since {since}: that is after its start or its acceptance. The last day allowed is {last}. For supply that is still to begin, leave running_since out.",
                "Постачання за договором {id} не могло тривати з {since:#}: це пізніше за початок розрахунків або за день заяви. Останній можливий день — {last:#}. Якщо постачання ще не розпочалося, не вказуйте running_since.",
                last = day.min(*start)
            );
        }
        if start.day_of_month() != 1 {
            refuse!(
                "not-a-first",
                "A running contract moves in between two months, so the start of {id} must be a 1st: {this} or {next}.",
                "Чинний договір переносять на межі місяців, тож початок розрахунків за договором {id} має припадати на перше число: {this:#} або {next:#}.",
                this = start.month().first_day(),
                next = start.month().last_day() + 1
            );
        }
    }
    let from = running_since.unwrap_or(*start);
    if let Some(until) = term_until.filter(|until| *until < from) {
        refuse!(
            "no-supply",
            "The term of {id} cannot end on {until}, before supply starts on {from}.",
            "Строк дії договору {id} не може спливти {until:#}, раніше за початок постачання {from:#}."
        );
    }
    Ok(())
}

pub(super) fn require_signed_by(signed: Day, accepted: Day) -> Result<(), Stop> {
    if signed > accepted {
        refuse!(
            "signed-later",
            "A contract that is recorded on {accepted} cannot be dated {signed}. The last day allowed is {accepted}.",
            "Договір, що його вносять {accepted:#}, не може мати дату {signed:#}. Останній можливий день — {accepted:#}."
        );
    }
    Ok(())
}

/// Its month or its year may be mistyped.
pub(super) fn tell_of_early_start(facts: &dyn Facts, application: &Application, day: Day) {
    let Application { contract: id, start, .. } = application;
    if start.month() < day.month() - 1 {
        facts.tell(say!(
            "{id} starts on {start}, months before its application of {day}. Every month since then will be billed here, unless the offer starts it later.",
            "Договір {id} починається {start:#}, за кілька місяців до заяви від {day:#}. Рахунки буде виставлено за всі місяці відтоді, якщо пропозиція не встановлює пізнішого початку."
        ));
    }
}

/// The site's tariff, if no series has it.
fn unknown_tariff(facts: &dyn Facts, site: &Site) -> Option<String> {
    let series = format!("distribution/{}", site.distribution.as_ref()?);
    series.parse().is_ok_and(|name| !facts.catalog().series.contains_key(&name)).then_some(series)
}

pub(super) fn tell_of_unknown_tariff(facts: &dyn Facts, site: &Site) {
    if let Some(series) = unknown_tariff(facts, site) {
        facts.tell(say!(
            "There is no series {series}. If the tariff's name is right, give it with `series set {series} VALUE --from DATE`; if not, use `site change`.",
            "Ряду {series} немає. Якщо назву тарифу вказано правильно, внесіть його значення; якщо ні — виправте дані об’єкта."
        ));
    }
}
