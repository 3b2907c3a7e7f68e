//! Money for the time before this store began to bill a contract.

use dohovir_domain::{Account, Day, Month, OpeningItem, OpeningKind, Text, say};
use dohovir_files::purpose::Number;
use dohovir_store::{Books, Ordinal};

use crate::failure::Failure;

/// Why an imported payment that names these months is held, if it is. Left alone, it would pay a later month.
pub(super) fn unknown_month(
    books: &Books,
    ordinal: Ordinal,
    account: Account,
    months: impl IntoIterator<Item = Month>,
) -> Result<Option<Text>, Failure> {
    let start = books.views().bank.beginning(ordinal)?.start;
    let earlier = Vec::from_iter(months.into_iter().filter(|month| *month < start.month()));
    if earlier.is_empty() {
        return Ok(None);
    }
    let contract = books.contract(ordinal)?.1;
    let debts = contract.opening_items().map(|(_, item)| item).filter(|item| item.kind == OpeningKind::Debt);
    // Money for sanctions names the month that was paid late, which is seldom the month of their invoice.
    let takes = |debt: &OpeningItem, month: Month| match account {
        Account::Energy => (debt.account, debt.month) == (account, Some(month)),
        Account::Sanctions => debt.account == account || debt.month == Some(month),
    };
    Ok(earlier.into_iter().find(|month| !debts.clone().any(|debt| takes(debt, *month))).map(|month| {
        say!(
            "it is for {month}, but this store bills {id} from {start} and has no opening debt of that month",
            "платіж за {month:#}, але договір {id} обліковують тут з {start:#}, а початкового боргу за той місяць немає",
            id = contract.id
        )
    }))
}

/// Why a statement's row of that day is held, if it is.
pub(super) fn before_opening(books: &Books, ordinal: Ordinal, day: Day) -> Result<Option<Text>, Failure> {
    if books.views().bank.beginning(ordinal)?.opened <= Some(day) {
        return Ok(None);
    }
    // The view also counts items that have been removed since.
    let contract = books.contract(ordinal)?.1;
    Ok(contract.opening_items().map(|(opened, _)| opened).min().filter(|opened| day < *opened).map(|opened| {
        say!(
            "it came before {opened}, the day of the opening items of {id}, and may be in them already. Dismiss it if it is, and assign it if it is not",
            "платіж надійшов до {opened:#} — дня, на який внесено початкові залишки за договором {id}, — і може бути вже врахований у них. Якщо так, відхиліть його; якщо ні — рознесіть",
            id = contract.id
        )
    }))
}

/// The opening items whose old number this is: the payer's, or else another consumer's if it can only be that one.
pub(super) fn numbered(
    books: &Books,
    number: &Number,
    payers: &[Ordinal],
) -> Result<Vec<(Ordinal, OpeningItem)>, Failure> {
    let candidates = books.views().bank.with_old_number(&number.text, |all| {
        let own = Vec::from_iter(payers.iter().copied().filter(|contract| all.contains(contract)));
        let is_telling = own.is_empty() && all.len() == 1 && !number.may_be_anything();
        if is_telling { Vec::from_iter(all.iter().copied()) } else { own }
    })?;
    let mut found = Vec::new();
    for ordinal in candidates.unwrap_or_default() {
        let contract = books.contract(ordinal)?.1;
        let items = contract.opening_items().filter(|(_, item)| number.names_paper(&item.document));
        found.extend(items.map(|(_, item)| (ordinal, item.clone())));
    }
    Ok(found)
}
