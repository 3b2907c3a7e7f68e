//! Fits a day's values to its 23, 24 or 25 hours. Nothing is shifted or padded on a guess.

use dohovir_domain::{Day, Invalid, say};

/// The place, from 0, of 03:00–04:00, which March skips and October repeats.
pub const CHANGED: usize = 3;

/// Takes out of `values` the place that a fixed grid keeps for an hour that the day does not have.
///
/// `is_nothing` tells a value that may stand for such an hour.
pub fn fit<T>(day: Day, values: &mut Vec<Option<T>>, is_nothing: impl Fn(&T) -> bool) -> Result<(), Invalid> {
    let hours = day.hours();
    let is_spare = |value: Option<&Option<T>>| value.is_some_and(|value| value.as_ref().is_none_or(&is_nothing));
    if hours < 25 && values.len() == 25 && is_spare(values.last()) {
        values.pop();
    }
    if hours == 23 && values.len() == 24 {
        match (values.get(CHANGED), values.last()) {
            (skipped, Some(Some(_))) if is_spare(skipped) => drop(values.remove(CHANGED)),
            (Some(Some(_)), last) if is_spare(last) => drop(values.pop()),
            _ => {}
        }
    }
    // With the 25th place empty, there is no telling which hour of the day was left out.
    let count =
        if hours == 25 && values.len() == 25 && values.last().is_some_and(Option::is_none) { 24 } else { values.len() };
    match count {
        _ if count == hours => Ok(()),
        24 if hours == 23 => Err(wrong_count(day, values.iter().flatten().count())),
        _ => Err(wrong_count(day, count)),
    }
}

/// The same for a day of so many `hours` by another clock, whose spare places can only be the last.
pub fn fit_plainly<T>(day: Day, hours: usize, values: &mut Vec<Option<T>>) -> Result<(), Invalid> {
    let count = values.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
    if count > hours || hours != 24 && values.iter().flatten().count() != hours {
        return Err(Invalid(say!(
            "by the file's clock {day} has {hours} hours, and its values do not fill just those",
            "за часом цього файлу кількість годин у добі {day:#} — {hours}, а її значення не відповідають цим годинам"
        )));
    }
    values.truncate(hours);
    Ok(())
}

pub fn wrong_count(day: Day, count: usize) -> Invalid {
    Invalid(match (day.hours(), count) {
        (25, 24) => say!(
            "the 25th hour of {day} is missing: the clocks go back, so 03:00–04:00 passes twice, as hours 4 and 5 of 25, and the file has 24 values; get the whole day",
            "бракує 25-ї години за {day:#}: годинник переводять назад, тож 03:00–04:00 минає двічі, як години 4 і 5 із 25, а у файлі 24 значення; отримайте дані за всю добу"
        ),
        (23, _) => say!(
            "{day} has 23 hours, since the clocks skip 03:00–04:00, and the file has {count} values for it",
            "доба {day:#} має 23 години, бо годинник пропускає 03:00–04:00, а значень за неї у файлі {count}"
        ),
        (hours, _) => say!(
            "{day} has {hours} hours, and the file has {count} values for it",
            "кількість годин у добі {day:#} — {hours}, а значень за неї у файлі {count}"
        ),
    })
}

/// Puts a clock-change day's rows, each labelled with a time on the clock, in the order in which its hours pass.
pub fn order<T>(day: Day, rows: &mut [(usize, T)]) -> Result<(), Invalid> {
    let hours = day.hours();
    if rows.len() != hours {
        return Err(wrong_count(day, rows.len()));
    }
    if rows.is_sorted_by(|one, next| one.0 >= next.0) {
        rows.reverse();
    }
    let was_in_order = rows.is_sorted_by_key(|row| row.0);
    rows.sort_by_key(|row| row.0);
    let labels = || rows.iter().map(|row| row.0);
    // The hour of the change ends at 03:00 by one clock and at 04:00 by the other; some files just count on to the end.
    let skips = |odd: usize| labels().eq((1..=24).filter(|label| *label != odd));
    let repeats = |odd: usize| was_in_order && labels().eq((1..=odd).chain(odd..=24));
    if labels().eq(1..=hours) || [3, 4].into_iter().any(skips) || [3, 4, 24].into_iter().any(repeats) {
        return Ok(());
    }
    Err(unclear_order(day))
}

pub fn unclear_order(day: Day) -> Invalid {
    let hours = day.hours();
    Invalid(say!(
        "the clocks change on {day}, and its times do not show the order of its {hours} hours; number them from 1 to {hours}",
        "{day:#} переводять годинник, і з указаного часу не видно порядку годин цієї доби; пронумеруйте їх від 1 до {hours}"
    ))
}
