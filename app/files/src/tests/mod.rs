//! Each form of file, on small files with made-up parties and figures.

mod banks;
mod books;
mod combinations;
mod contracts;
mod descriptions;
mod formats;
mod hours;
mod layouts;
mod limits;
mod meanings;
mod no_panic;
mod payments;
mod periods;
mod purposes;
mod series;
mod shapes;
mod tables;

use std::fmt::Debug;

use clap::Parser;
use dohovir_domain::Eic;
use proptest::test_runner::{Config, RngSeed};

use super::flags::{FigureFlags, FileFlags, HourFlags, SiteFlags};
use super::{FileError, Input, Read, ReadOptions, SiteLookup, Volumes, volumes};

pub const SITE: &str = "62Z000000000001B";
pub const OTHER_SITE: &str = "62Z0000000000029";

pub struct NoPoints;

impl SiteLookup for NoPoints {
    fn site_of_point(&self, _: &str) -> Option<Eic> {
        None
    }

    fn points_of(&self, _: Eic) -> Vec<String> {
        Vec::new()
    }
}

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(30_817), failure_persistence: None, ..Config::default() }
}

pub fn file(bytes: impl Into<Vec<u8>>) -> Input {
    Input::from_bytes("file", bytes.into())
}

/// The flags of an import of volumes, or else of payments.
fn flags(line: &str) -> ReadOptions {
    #[derive(Parser)]
    struct Command<Flags: FileFlags> {
        #[command(flatten)]
        flags: Flags,
    }
    let words = || ["import"].into_iter().chain(line.split_whitespace());
    let of_volumes = Command::<SiteFlags<HourFlags>>::try_parse_from(words()).map(|command| command.flags.options());
    of_volumes.unwrap_or_else(|_| Command::<FigureFlags>::try_parse_from(words()).unwrap().flags.options())
}

fn encoded(text: &str, encoding: &'static encoding_rs::Encoding) -> Vec<u8> {
    encoding.encode(text).0.into_owned()
}

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

fn read_volumes(bytes: impl Into<Vec<u8>>, line: &str) -> Result<Read<Volumes>, FileError> {
    volumes(&[file(bytes)], &flags(line), &NoPoints, &|_, _| ())
}

/// The hours that are there, as `day/hour=kWh`.
fn listed(volumes: &Volumes) -> Vec<String> {
    let hours = volumes.hourly.iter().flat_map(|block| {
        let hours = block.month.each_hour().enumerate();
        hours.filter_map(|(index, (day, hour))| Some(format!("{day}/{hour}={}", block.hours.get(index)?)))
    });
    hours.collect()
}

/// What [`listed`] gives for a day whose every hour holds as many kWh as its number.
fn counted(day: &str, hours: usize) -> Vec<String> {
    (1..=hours).map(|hour| format!("{day}/{hour}={hour}")).collect()
}

fn joined<T: ToString>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

#[track_caller]
fn assert_refused<T: Debug>(result: Result<T, FileError>, words: &str) {
    let message = result.expect_err(words).to_string();
    assert!(message.contains(words), "`{message}` lacks `{words}`");
}
