//! What can happen. To add a move, write a function that makes its deed up, and list it here.

pub mod money;
pub mod office;
pub mod supply;

use dohovir_domain::*;

use crate::dice::Dice;
use crate::story::Deed;
use crate::supplier::Supplier;

/// None if the scene gives it no occasion.
pub type Move = fn(&Scene<'_>, &mut Dice) -> Option<Deed>;

/// Whether a move cuts a contract's supply short.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Ends,
    GoesOn,
}

/// What keeps a contract billed and paid, and what has only a short while to happen in. Each is tried on about every other day.
pub const CHORES: &[Move] = &[supply::give_volume, supply::give_readings, money::pay_by_habit, money::cut_off];

/// Each with its weight, from 1 to 10.
pub const MOVES: &[(Sort, u64, Move)] = {
    use Sort::{Ends, GoesOn};
    &[
        (GoesOn, 6, supply::another_application),
        (GoesOn, 2, supply::unusual_application),
        (GoesOn, 10, supply::withdraw),
        (GoesOn, 1, supply::change_particulars),
        (GoesOn, 3, supply::switch),
        (GoesOn, 3, supply::agree_prices),
        (GoesOn, 4, supply::add_site),
        (GoesOn, 3, supply::remove_site),
        (GoesOn, 3, supply::change_site),
        (GoesOn, 2, supply::restore_site),
        (GoesOn, 10, supply::correct_volume),
        (GoesOn, 4, supply::plan_again),
        (GoesOn, 3, supply::meter_again),
        (Ends, 4, supply::decline),
        (Ends, 5, supply::terminate),
        (Ends, 3, supply::reject),
        (Ends, 3, supply::change_distribution_contract),
        (GoesOn, 6, money::pay),
        (GoesOn, 1, money::revive),
        (GoesOn, 10, money::pay_for_correction),
        (GoesOn, 3, money::pay_what_a_warning_asks),
        (GoesOn, 5, money::reverse),
        (GoesOn, 1, money::compensate),
        (GoesOn, 4, money::refund),
        (GoesOn, 5, money::set_off),
        (GoesOn, 3, money::claim),
        (GoesOn, 4, money::impose_fine),
        (GoesOn, 5, money::waive),
        (GoesOn, 6, money::deliver),
        (GoesOn, 10, money::act_on_warning),
        (GoesOn, 4, money::cancel),
        (GoesOn, 2, money::write_off),
        (GoesOn, 3, money::transfer),
        (GoesOn, 2, money::bring_in),
        (GoesOn, 2, office::publish),
        (GoesOn, 2, office::change_price),
        (GoesOn, 3, office::amend_calendar),
        (GoesOn, 2, office::change_settings),
        (GoesOn, 1, office::hold_payment),
        (GoesOn, 5, office::review),
    ]
};

/// The contract that a move is about, as it stands today.
pub struct Scene<'a> {
    pub supplier: &'a Supplier,
    pub standing: Standing<'a>,
    /// Its place in the order of acceptance.
    pub place: usize,
    /// The day that the move will bear.
    pub day: Day,
}

impl<'a> Scene<'a> {
    pub fn new(supplier: &'a Supplier, place: usize, day: Day) -> Scene<'a> {
        Scene { supplier, standing: supplier.standing(&supplier.files[place]), place, day }
    }

    fn act(&self, action: Action) -> Option<Deed> {
        Some(Deed::Act(self.standing.contract.id.clone(), action))
    }

    fn any_site(&self, dice: &mut Dice) -> &Site {
        dice.any(&self.standing.contract.sites).unwrap().on(self.day)
    }

    /// One of the last few that fit.
    fn late_invoice(&self, dice: &mut Dice, fits: impl Fn(&Invoice) -> bool) -> Option<InvoiceIndex> {
        let invoices = self.standing.invoices().rev().filter(|(_, invoice)| fits(invoice));
        dice.any(invoices.take(3).map(|(index, _)| index))
    }
}

fn reason() -> String {
    "by chance".into()
}
