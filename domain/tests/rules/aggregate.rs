//! The contract under cqrs-es's own test framework.

use std::sync::Arc;

use cqrs_es::test::TestFramework;

use crate::harness::*;

#[test]
fn the_aggregate_turns_a_command_into_events_or_a_refusal() {
    let World { facts, events, .. } = dniprostal();
    let facts: Arc<dyn Facts> = Arc::new(facts);
    let terminating = |from| {
        let command = Command { day: the("2023-03-10"), action: terminate(from) };
        TestFramework::<Contract>::with(facts.clone()).given(events.clone()).when(command)
    };

    let noticed = Happened::TerminationNoticed { from: the("2023-04-01"), by: Party::Consumer, reason: None };
    terminating("2023-04-01").then_expect_events(vec![
        ContractEvent { day: the("2023-03-01"), happened: Happened::SupplyStarted {} },
        ContractEvent { day: the("2023-03-10"), happened: noticed },
    ]);
    assert!(matches!(terminating("2023-03-10").inspect_result(), Err(Stop::Refused { code: "too-soon", .. })));
}
