//! Every address of the API, who may call it, and the command that answers.

use axum::http::Method;

use super::{Operation, ROOT, feed, me, openapi};
use crate::web::downloads;
use crate::web::route::Access::{self, Operator, Parties, Staff, Users};
use crate::web::route::{Handler, Route};

/// A path, its access, and its command. A consumer may give only the parameters that follow `|`.
type Row = (&'static str, Access, &'static str);

#[rustfmt::skip]
const QUERIES: &[Row] = &[
    ("/supplier",                           Users, "supplier show"),
    ("/settings",                           Staff, "settings show"),
    ("/offers",                             Users, "offer list | on"),
    ("/offers/{offer}",                     Users, "offer show {offer} | on offer_version month"),
    ("/series",                             Staff, "series list"),
    ("/series/{series}",                    Staff, "series show {series}"),
    ("/calendar",                           Staff, "calendar show"),
    ("/contracts",                          Staff, "contract list"),
    ("/contracts/{contract}",               Users, "contract show {contract} | on"),
    ("/contracts/{contract}/balance",       Users, "balance {contract} | on"),
    ("/contracts/{contract}/statement",     Users, "statement {contract} | from until"),
    ("/contracts/{contract}/history",       Staff, "history {contract}"),
    ("/contracts/{contract}/invoices",      Users, "invoice list --contract={contract} | on month kind offset limit"),
    ("/contracts/{contract}/payments",      Users, "payment list {contract} | on"),
    ("/contracts/{contract}/deadlines",     Users, "deadlines --contract={contract} | days offset limit"),
    ("/contracts/{contract}/late-charges",  Users, "late-charges show {contract} | on"),
    ("/contracts/{contract}/comparison",    Users, "offer compare {contract} | offer from until month term signed exact_plan"),
    ("/invoices",                           Staff, "invoice list"),
    ("/invoices/{invoice}",                 Users, "invoice show {invoice} | on"),
    ("/invoices/{invoice}/explanation",     Users, "invoice explain {invoice} | hours"),
    ("/payments/unmatched",                 Staff, "payment unmatched"),
    ("/reports/register",                   Staff, "invoice register"),
    ("/deadlines",                          Staff, "deadlines"),
    ("/reports/aging",                      Staff, "report aging"),
    ("/mail/outbox",                        Staff, "mail outbox"),
    ("/mail/log",                           Staff, "mail log"),
    ("/late-charges",                       Staff, "late-charges calculate"),
    ("/audit",                              Staff, "audit verify"),
];

#[rustfmt::skip]
const COMMANDS: &[Row] = &[
    ("/supplier",                                           Operator, "supplier change"),
    ("/settings",                                           Operator, "settings set"),
    ("/settings/suspension",                                Operator, "settings suspend"),
    ("/settings/resumption",                                Operator, "settings resume"),
    ("/offers",                                             Operator, "offer publish"),
    ("/checks/offer",                                       Operator, "offer check"),
    ("/series/{series}",                                    Operator, "series set {series}"),
    ("/series/{series}/withdrawal",                         Operator, "series unset {series}"),
    ("/series/{series}/confirmation",                       Operator, "series confirm {series}"),
    ("/calendar",                                           Operator, "calendar set"),
    ("/calendar/confirmation",                              Operator, "calendar confirm"),
    ("/imports/calendar",                                   Operator, "calendar import"),
    ("/imports/series/{series}",                            Operator, "series import {series}"),
    ("/imports/contracts",                                  Operator, "contract import"),
    ("/imports/volumes",                                    Operator, "volume import"),
    ("/imports/plans",                                      Operator, "plan import"),
    ("/imports/readings",                                   Operator, "meter import"),
    ("/imports/payments",                                   Operator, "payment import"),
    ("/ticks",                                              Operator, "tick"),
    ("/contracts",                                          Operator, "contract accept"),
    ("/contracts/{contract}/rejection",                     Operator, "contract reject {contract}"),
    ("/contracts/{contract}/amendments",                    Operator, "contract amend {contract}"),
    ("/contracts/{contract}/switch",                        Parties,  "contract switch {contract} | offer"),
    ("/contracts/{contract}/non-renewal",                   Parties,  "contract decline-renewal {contract}"),
    ("/contracts/{contract}/termination",                   Parties,  "contract terminate {contract} | from reason"),
    ("/contracts/{contract}/sites",                         Operator, "site add {contract}"),
    ("/contracts/{contract}/sites/{site}",                  Operator, "site change {contract} {site}"),
    ("/contracts/{contract}/sites/{site}/removal",          Operator, "site remove {contract} {site}"),
    ("/contracts/{contract}/sites/{site}/restoration",      Operator, "site restore {contract} --site={site}"),
    ("/contracts/{contract}/volumes",                       Parties,  "volume declare {contract} | kwh month site"),
    ("/contracts/{contract}/volume-corrections",            Parties,  "volume correct {contract} | kwh month site"),
    ("/contracts/{contract}/plans",                         Parties,  "plan import --contract={contract} | unit date_order decimal hour_label round encoding sheet month date year site"),
    ("/contracts/{contract}/payments",                      Operator, "payment record {contract}"),
    ("/contracts/{contract}/payments/{payment}/reversal",   Operator, "payment reverse {contract} {payment}"),
    ("/contracts/{contract}/refund-requests",               Parties,  "refund request {contract} | amount account"),
    ("/contracts/{contract}/refunds",                       Operator, "refund record {contract}"),
    ("/contracts/{contract}/compensations",                 Operator, "compensation record {contract}"),
    ("/contracts/{contract}/fines",                         Operator, "fine impose {contract}"),
    ("/contracts/{contract}/set-offs",                      Operator, "fine set-off {contract}"),
    ("/contracts/{contract}/late-charges",                  Operator, "late-charges claim {contract}"),
    ("/contracts/{contract}/disconnection",                 Operator, "disconnection execute {contract}"),
    ("/contracts/{contract}/reconnection",                  Operator, "disconnection reconnect {contract}"),
    ("/contracts/{contract}/warning-withdrawal",            Operator, "disconnection withdraw {contract}"),
    ("/invoices/{invoice}/delivery",                        Operator, "invoice delivered {invoice}"),
    ("/invoices/{invoice}/waivers",                         Operator, "invoice waive {invoice}"),
    ("/payments/unmatched/{payment}/assignment",            Operator, "payment assign {payment}"),
    ("/payments/unmatched/{payment}/dismissal",             Operator, "payment dismiss {payment}"),
];

pub fn routes() -> Vec<Route> {
    let route = |method: Method, &(path, access, command): &Row| {
        let operation = Operation::new(command, method == Method::POST);
        let takes_files = operation.takes_files;
        Route { method, takes_files, ..Route::get(format!("{ROOT}{path}"), access, Handler::Command(operation)) }
    };
    let endpoint =
        |path, access, summary, answer| Route::get(format!("{ROOT}{path}"), access, Handler::Endpoint(summary, answer));
    let others = [
        endpoint("/me", Users, "The token's user, and a consumer's contracts", me),
        endpoint("/events", Staff, "The log's events that follow the position `after`, up to `limit` of them", feed),
        endpoint(
            "/invoices/{invoice}/documents/{document}",
            Users,
            "A file: invoice, act, annex or claim",
            downloads::of_invoice,
        ),
        endpoint(
            "/contracts/{contract}/documents/{document}",
            Users,
            "A PDF: warning (of the day `issued`), late-charges, or reconciliation (`from` a day `until` another)",
            downloads::of_contract,
        ),
        endpoint("/openapi.json", Users, "This document", openapi::document),
    ];
    let queries = QUERIES.iter().map(|row| route(Method::GET, row));
    queries.chain(COMMANDS.iter().map(|row| route(Method::POST, row))).chain(others).collect()
}
