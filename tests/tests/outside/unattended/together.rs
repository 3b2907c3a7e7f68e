//! Many processes at one store.

use dohovir_tests::{Daemon, Desk};

use super::support::*;

/// Amounts of 1, 2, 4 and so on: each is one bit of the sum.
pub fn sixteen_payments_are_applied_once_each(desk: &Desk) {
    for ran in at_once(desk, (0..16).map(|bit| format!("payment record K-1 {} --on 2024-04-02", 1 << bit))) {
        assert_eq!(ran.code, 0, "{}", ran.err);
    }
    assert_eq!(of_type(&events(desk), "PaymentReceived").count(), 16);
    assert_eq!(desk.json("balance K-1")["energy"]["credit"], "65535.00");
    desk.ok("audit verify");
}

#[test]
fn sixteen_commands_at_once_are_applied_once_each() {
    sixteen_payments_are_applied_once_each(&Desk::supplier().with_march(1));
}

#[test]
fn sixteen_commands_at_once_through_serve_are_applied_once_each() {
    let desk = Desk::supplier().with_march(1);
    let daemon = Daemon::start(&desk, "--no-tick");
    sixteen_payments_are_applied_once_each(&desk);
    assert_eq!(daemon.stop().matches("payment record").count(), 16);
}

#[test]
fn commands_that_meet_a_stopping_daemon_are_still_applied_once_each() {
    let desk = Desk::supplier().with_march(1);
    let daemon = Daemon::start(&desk, "--no-tick");
    std::thread::scope(|scope| {
        scope.spawn(|| sixteen_payments_are_applied_once_each(&desk));
        daemon.logged("command done");
        daemon.stop();
    });
}

#[test]
fn one_key_from_many_at_once_records_one_payment() {
    let desk = Desk::supplier().with_march(1);
    let _daemon = Daemon::start(&desk, "--no-tick");
    let answers = at_once(&desk, (0..8).map(|_| "payment record K-1 10 --on 2024-04-02 --key k".into()));
    assert!(answers.iter().all(|ran| ran.code == 0 && ran.out == answers[0].out));
    assert_eq!(desk.json("balance K-1")["energy"]["credit"], "10.00");
}

#[test]
fn ticks_at_once_among_payments_issue_each_invoice_once() {
    let ready = with_monthly_sites(Desk::supplier(), 100);
    for served in [false, true] {
        let desk = copy(&ready);
        let _daemon = served.then(|| Daemon::start(&desk, "--no-tick"));
        let line = |n| if n % 2 == 0 { "tick".into() } else { format!("payment record K-{n} 10") };
        for ran in at_once(&desk, (0..8).map(|n| line(n) + " --on 2024-04-04")) {
            assert_eq!(ran.code, 0, "{}", ran.err);
        }
        let events = events(&desk);
        assert_billed_once(&events, 100, MONTHLY_NET);
        assert_eq!((of_type(&events, "PaymentReceived").count(), of_type(&events, "TickRan").count()), (4, 1));
        desk.ok("audit verify");
    }
}
