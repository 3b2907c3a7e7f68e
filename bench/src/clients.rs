//! Clients of the HTTP API. Each keeps one connection, and sends its next request as soon as the last is answered.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::thread;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::Result;

/// Goes round the requests in a file, a JSON array of whole HTTP messages, until standard input is closed.
/// Any answer but a success is an error.
pub fn measure(address: &str, count: usize, requests: &str) -> Result<Value> {
    let requests: Vec<String> = serde_json::from_slice(&std::fs::read(requests)?)?;
    let (next, stopped) = (AtomicUsize::new(0), AtomicBool::new(false));
    let client = || -> Result<Vec<Duration>> {
        let (mut connection, mut waits) = (BufReader::new(TcpStream::connect(address)?), Vec::new());
        connection.get_ref().set_nodelay(true)?;
        while waits.is_empty() || !stopped.load(Relaxed) {
            let turn = next.fetch_add(1, Relaxed).checked_rem(requests.len()).ok_or("there are no requests")?;
            let sent = Instant::now();
            connection.get_mut().write_all(requests[turn].as_bytes())?;
            read_answer(&mut connection)?;
            waits.push(sent.elapsed());
        }
        Ok(waits)
    };

    let started = Instant::now();
    let mut waits = thread::scope(|scope| -> Result<Vec<Duration>> {
        let clients: Vec<_> = (0..count).map(|_| scope.spawn(client)).collect();
        let closed = io::copy(&mut io::stdin(), &mut io::sink());
        stopped.store(true, Relaxed);
        closed?;
        let waits = clients.into_iter().map(|client| client.join().map_err(|_| "a client panicked")?);
        Ok(waits.collect::<Result<Vec<_>>>()?.concat())
    })?;
    let seconds = started.elapsed().as_secs_f64();
    waits.sort_unstable();
    let percentile = |rank: usize| waits.get(waits.len() * rank / 100).map(Duration::as_secs_f64);
    Ok(
        json!({ "answered": waits.len(), "seconds": seconds, "p99": percentile(99), "longest": waits.last().map(Duration::as_secs_f64) }),
    )
}

fn read_answer(connection: &mut BufReader<TcpStream>) -> Result<()> {
    let mut head = String::new();
    while !head.ends_with("\r\n\r\n") {
        if connection.read_line(&mut head)? == 0 {
            return Err("the server closed the connection".into());
        }
    }
    let head = head.to_ascii_lowercase();
    let length = head.lines().find_map(|line| line.strip_prefix("content-length:")).ok_or("an answer has no length")?;
    let mut body = vec![0; length.trim().parse()?];
    connection.read_exact(&mut body)?;
    if head.starts_with("http/1.1 2") {
        Ok(())
    } else {
        Err(format!("{head}{}", String::from_utf8_lossy(&body)).into())
    }
}
