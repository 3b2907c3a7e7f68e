//! A file that holds only what differs from another offer.

use serde_json::Value;

use crate::ids::Name;
use crate::inputs::Catalog;
use crate::offer::{Offer, nearest};
use crate::text::Text;

/// Keys that hold one of several forms, so that a new value replaces the old one whole.
const CHOICES: [&str; 4] = ["rate", "notice", "cut_off", "before_next_month"];

/// The latest version of the offer that the file names. The key is taken out of the file.
pub(super) fn take_base<'a>(file: &mut Value, catalog: &'a Catalog) -> Result<Option<&'a Offer>, Text> {
    let Some(extends) = file.as_object_mut().and_then(|keys| keys.shift_remove("extends")) else { return Ok(None) };
    let name = extends.as_str().map_or_else(|| extends.to_string(), str::to_owned);
    if let Some(base) = name.parse().ok().and_then(|id| catalog.latest_offer(&id)) {
        return Ok(Some(&base.offer));
    }
    let near = nearest(&name, catalog.offers.keys().map(Name::as_str));
    let remedy = near.map_or_else(
        || say!("publish the base first", "спершу опублікуйте базову пропозицію"),
        |near| say!("did you mean `{near}`?", "можливо, має бути «{near}»?"),
    );
    Err(say!(
        "there is no offer `{name}` to extend. It takes an id from `offer list`, not a file's name; {remedy}",
        "немає пропозиції «{name}», яку можна взяти за основу. Тут потрібен id опублікованої пропозиції, а не назва файлу; {remedy:#}"
    ))
}

/// Lays the file over its base.
pub(super) fn extended(base: &Offer, file: Value) -> Value {
    let mut whole = serde_json::to_value(base).unwrap_or_default();
    if let Some(keys) = whole.as_object_mut() {
        // A file that forgets its id must not become a new version of its base, nor a new offer bear its name.
        keys.shift_remove("id");
        if file.get("id").is_some_and(|id| *id != base.id.as_str()) {
            keys.shift_remove("title");
        }
    }
    overlay(&mut whole, file);
    whole
}

/// A copy of one offer under the id of another, with another title, is a new offer whose id is taken.
pub(super) fn taken_id(offer: &Offer, base: &Offer, catalog: &Catalog) -> Option<Text> {
    let held = &catalog.latest_offer(&offer.id)?.offer;
    (base.id != offer.id && held.title != offer.title).then(|| {
        say!(
            "{id} is the offer “{title}” already, and this would replace it with a copy of {base}. Give a new offer another id; for a new version, keep that title or write `extends = \"{id}\"`",
            "{id} — це вже пропозиція «{title}», і файл замінив би її копією {base}. Новій пропозиції дайте інший id; для нової редакції збережіть цю назву або запишіть extends = \"{id}\"",
            id = offer.id,
            title = held.title,
            base = base.id
        )
    })
}

fn overlay(base: &mut Value, changes: Value) {
    match (base, changes) {
        (Value::Object(base), Value::Object(changes)) => {
            for (key, change) in changes {
                let same_form = |old: &Value| {
                    !CHOICES.contains(&key.as_str())
                        || change.as_object().is_some_and(|new| new.keys().all(|form| old.get(form).is_some()))
                };
                match base.get_mut(&key) {
                    // `false` takes a block or an optional value away.
                    Some(old) if change == false && !old.is_boolean() => drop(base.shift_remove(&key)),
                    Some(old) if same_form(old) => overlay(old, change),
                    _ => drop(base.insert(key, change)),
                }
            }
        }
        (base, change) => *base = change,
    }
}
