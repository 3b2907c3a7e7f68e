//! `/healthz`, and `/metrics` in Prometheus's text format.

use std::fmt::Write;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use dohovir_office::money::held::unmatched;
use dohovir_office::operation::Access;

use crate::ask::Ask;
use crate::http::content;
use crate::route::{Answer, Content, Description, Route};
use crate::traffic::BUCKETS_MS;

pub fn routes() -> Vec<Route> {
    let text = Content::Other(&["text/plain"]);
    vec![
        Route::get("/healthz", Access::Public, health).described(Description::new(
            "health",
            "Whether the store can be read",
            text,
        )),
        Route::get("/metrics", Access::Staff, metrics).described(Description::new(
            "metrics",
            "Metrics for Prometheus",
            text,
        )),
    ]
}

fn health(ask: &Ask) -> Answer {
    ask.office().store.link().head()?;
    Ok(content("text/plain; charset=utf-8", "ok\n"))
}

fn metrics(ask: &Ask) -> Answer {
    let (inquiry, traffic, mut text) = (ask.inquiry()?, &ask.shared.traffic, String::new());
    let (books, root) = (&inquiry.books, inquiry.books.root().clone());
    // A store that was never ticked has waited since the day before its first.
    let ticked = root.last_tick.map_or_else(|| books.header(1).map(|first| first.day - 1), Ok)?;

    let mut metric = |name: &str, kind: &str, help: &str, samples: Vec<(String, String)>| {
        _ = writeln!(text, "# HELP dohovir_{name} {help}\n# TYPE dohovir_{name} {kind}");
        samples.iter().for_each(|(suffix, value)| _ = writeln!(text, "dohovir_{name}{suffix} {value}"));
    };
    let one = |value: &dyn ToString| vec![(String::new(), value.to_string())];
    metric("tick_lag_days", "gauge", "Days from the last day ticked to today in Kyiv.", one(&(inquiry.day - ticked)));
    metric("events_total", "counter", "Events in the log.", one(&books.position()));
    metric("contracts", "gauge", "Contracts ever accepted.", one(&root.contracts));
    metric("unmatched_payments", "gauge", "Payments that wait to be placed.", one(&unmatched(&inquiry)?.len()));

    let read = |count: &AtomicU64| count.load(Relaxed);
    let within: Vec<u64> = traffic.within.iter().map(read).collect();
    let answers: Vec<u64> = traffic.answers.iter().map(read).collect();
    let classes = answers.iter().enumerate().skip(2);
    let classes = classes.map(|(digit, count)| (format!("{{status=\"{digit}xx\"}}"), count.to_string()));
    metric("http_requests_total", "counter", "Requests answered by this process.", classes.collect());

    let all = answers.iter().sum::<u64>().to_string();
    let bucket = |(ms, count): (u32, u64)| (format!("_bucket{{le=\"{}\"}}", f64::from(ms) / 1e3), count.to_string());
    let totals = [
        ("_bucket{le=\"+Inf\"}".into(), all.clone()),
        ("_sum".into(), (read(&traffic.micros) as f64 / 1e6).to_string()),
        ("_count".into(), all),
    ];
    let samples = BUCKETS_MS.into_iter().zip(within).map(bucket).chain(totals).collect();
    metric("http_request_duration_seconds", "histogram", "Time taken to answer.", samples);
    Ok(content("text/plain; version=0.0.4; charset=utf-8", text))
}
