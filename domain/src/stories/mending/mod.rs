//! A mistyped name, code or date of the contract is mended, on the papers that bore it too.

pub(crate) mod state;

use self::state::{Mend, Slip};
use super::circumstances::require_signed_by;
use crate::contract::action::Action;
use crate::contract::event::Happened;
use crate::contract::settled::{Halt, Reach};
use crate::contract::state::Contract;
use crate::contract::theme::Theme;
use crate::decision::deciding::Deciding;
use crate::decision::guards::require_latest;
use crate::decision::story_event::{Cause, Class, Dated, Moves, StoryEvent};
use crate::ids::TaxCode;
use crate::parties::Consumer;
use crate::text::Text;
use crate::time::{Day, Days};

pub(crate) fn mend_consumer(
    deciding: &mut Deciding<'_>,
    name: String,
    code: TaxCode,
    reason: String,
) -> Result<(), Halt> {
    let consumer = Box::new(Consumer { name, code, ..deciding.contract.consumer.clone() });
    if *consumer == deciding.contract.consumer {
        return Ok(());
    }
    require_latest(deciding)?;
    if consumer.code != deciding.contract.consumer.code
        && let Some((payment, amount)) = deciding.facts.held_payment_from(&consumer.code)?
    {
        deciding.facts.tell(say!(
            "A payment of {amount} UAH from {code} is held. If it is this contract's, run `payment assign {payment} {id}`; `payment unmatched` lists any others.",
            "Платіж на {amount:#} грн від платника з кодом {code} (№ {payment}) не рознесено. Якщо він за цим договором, віднесіть його на договір {id} і перегляньте інші нерознесені платежі.",
            code = consumer.code,
            id = deciding.contract.id
        ));
    }
    deciding.record(Happened::ConsumerMended { consumer, reason })
}

pub(crate) fn mend_date(deciding: &mut Deciding<'_>, signed: Day) -> Result<(), Halt> {
    if signed == deciding.contract.signed() {
        return Ok(());
    }
    require_signed_by(signed, deciding.day)?;
    require_latest(deciding)?;
    deciding.record(Happened::DateMended { signed })
}

impl Contract {
    /// Puts right, in the state from which a paper was issued, each slip that a later state has mended. A name that was
    /// right on the paper's day stays.
    #[doc(hidden)]
    pub fn take_mends_of(&mut self, later: &Contract) {
        let issued_with = self.mends.clone();
        for mend in later.mends.iter().filter(|mend| !issued_with.contains(mend)) {
            let is_borne = match &mend.slip {
                Slip::Name { wrong, .. } => *wrong == self.consumer.name,
                Slip::Code { wrong, .. } => *wrong == self.consumer.code,
                Slip::Date { wrong, .. } => *wrong == self.signed(),
            };
            if is_borne {
                self.mend(mend.day, mend.slip.clone());
            }
        }
    }

    fn mend(&mut self, day: Day, slip: Slip) {
        match &slip {
            Slip::Name { wrong, right } if wrong != right => self.consumer.name = right.clone(),
            Slip::Code { wrong, right } if wrong != right => self.consumer.code = right.clone(),
            Slip::Date { right, .. } => self.circumstances.signed = Some(*right),
            Slip::Name { .. } | Slip::Code { .. } => return,
        }
        self.mends.push(Mend { day, slip });
    }
}

pub(crate) struct ConsumerMended<'e> {
    pub(crate) consumer: &'e Consumer,
    pub(crate) reason: &'e str,
}

impl StoryEvent for ConsumerMended<'_> {
    fn class(&self) -> Class {
        Class { theme: Theme::Contract, dated: Dated::Freely, moves: Moves::Nothing, reach: Reach::Anything }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        let Consumer { name, code, .. } = self.consumer.clone();
        vec![Cause::Asked(Action::MendConsumer { name, code, reason: self.reason.into() })]
    }

    fn fold(&self, contract: &mut Contract, day: Day) {
        let (wrong, right) = (contract.consumer.clone(), self.consumer.clone());
        contract.mend(day, Slip::Name { wrong: wrong.name, right: right.name });
        contract.mend(day, Slip::Code { wrong: wrong.code, right: right.code });
    }

    fn words(&self, _: &Contract) -> Text {
        let Self { consumer: Consumer { name, code, .. }, reason } = *self;
        say!(
            "The consumer's details are mended: {name}, {code}. {reason}",
            "Виправлено реквізити споживача: {name}, {code}. {reason}"
        )
    }
}

pub(crate) struct DateMended {
    pub(crate) signed: Day,
}

impl StoryEvent for DateMended {
    fn class(&self) -> Class {
        Class { theme: Theme::Contract, dated: Dated::Freely, moves: Moves::Standing, reach: Reach::Anything }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::Asked(Action::MendDate { signed: self.signed })]
    }

    fn fold(&self, contract: &mut Contract, day: Day) {
        let (wrong, right) = (contract.signed(), self.signed);
        contract.mend(day, Slip::Date { wrong, right });
        if wrong.month() != right.month() {
            // An indexed price counts from that month, until a switch signs another offer.
            let switch = contract.engagements.iter().find(|one| one.switch).map(|one| one.from);
            contract.engagements.iter_mut().take_while(|one| !one.switch).for_each(|one| one.signed = right.month());
            contract.outdate(Days { from: Day::FIRST, until: switch.map_or(Day::LAST, |from| from - 1) });
        }
    }

    fn words(&self, _: &Contract) -> Text {
        let Self { signed } = *self;
        say!("The contract's date is mended: {signed}.", "Виправлено дату договору: {signed:#}.")
    }
}
