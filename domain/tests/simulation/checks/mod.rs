//! What must hold after every step. A check looks at events and results, and asks no guard whether it has done its job.

mod allocated;
mod change;
pub mod deciding;
mod money;
pub mod supply;
mod warnings;

use dohovir_domain::{Action, Contract, ContractEvent, Day};

pub use self::change::{Change, File};
use crate::facts::Known;
use crate::story::{Fault, Verdict};

type Check = fn(&Change<'_>) -> Verdict;

/// The numbered ones hold whatever the order of events. `last_day` has those that only a closed life can show.
const CHECKS: &[(&str, Check)] = &[
    ("1, 5, 8, 13. what the audit asks of any state", supply::audit_finds_nothing),
    ("2. nobody is cut off without ground and notice", warnings::disconnection_has_ground_and_notice),
    ("2. a warning closes with its ground", warnings::open_warning_has_ground),
    ("3. a notice keeps its effect", supply::notice_keeps_its_end),
    ("3. a termination fine keeps its volume", money::termination_fine_keeps_its_volume),
    ("4. a contract follows every version", supply::versions_are_followed),
    ("5. only money that came in can go out", money::only_what_came_in_goes_out),
    ("5. an advance follows the supply", money::advance_follows_supply),
    ("7. a reversed payment was never made", money::reversed_payment_pays_for_nothing),
    ("8. a waiver belongs to its invoice", money::waiver_lowers_no_other),
    ("9. a plan belongs to the contract that gave it", supply::plan_is_the_contracts_own),
    ("10. a site's earlier days keep their details", supply::earlier_days_keep_their_details),
    ("11. a rejected contract never came into force", money::rejected_contract_costs_nothing),
    ("12. a queried past stands", money::past_stands),
    ("13. a contract has one number", supply::number_has_no_twin),
    ("14. a suspension treats all fines alike", money::suspended_fines_are_taken_back),
    ("billed less paid is owed less credit", money::books_balance),
    ("allocations add up", allocated::allocations_add_up),
    ("a repeated tick records nothing", deciding::repeated_tick_records_nothing),
];

impl Change<'_> {
    /// `file` has the events already, and `before` is its contract without them.
    pub fn hold(
        file: &mut File,
        facts: &Known,
        asked: (Day, &Action),
        before: Contract,
        events: &[ContractEvent],
    ) -> Result<(), Fault> {
        let change = Change::new(file, facts, asked, before, events);
        CHECKS.iter().try_for_each(|(rule, check)| Fault::unless(rule, check(&change)))?;
        file.noticed_end = supply::noticed_end(&change);
        Ok(())
    }
}
