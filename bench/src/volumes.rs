//! Writes a made-up file of hourly volumes.

use std::fs::{self, File};
use std::io::Write;

use rayon::prelude::*;
use serde_json::{Value, json};

use crate::Result;

const ROWS_IN_A_PIECE: usize = 1 << 14;
const PIECES_AT_ONCE: usize = 64;

/// A row for each site of `contracts` and each hour of `prices`. A site takes 5 to 500 kW at night and half as much
/// again by day, and each hour is off that by up to `spread` percent, to the watt-hour.
pub fn write(path: &str, contracts: &str, prices: &str, spread: u64, shuffled: bool) -> Result<Value> {
    let (contracts, prices) = (fs::read_to_string(contracts)?, fs::read_to_string(prices)?);
    let sites: Vec<&str> = contracts.lines().skip(1).filter_map(|row| row.split(',').nth(5)).collect();
    let hours: Vec<&str> = prices.lines().skip(1).filter_map(|row| Some(row.rsplit_once(',')?.0)).collect();
    let seed = prices.bytes().fold(spread, |seed, byte| hash(seed ^ u64::from(byte)));
    let rows = sites.len() * hours.len();

    let piece = |first: &usize| {
        let mut text = Vec::with_capacity(ROWS_IN_A_PIECE * 40);
        for place in *first..rows.min(first + ROWS_IN_A_PIECE) {
            let row = if shuffled { shuffle(place, rows, seed) } else { place };
            let (site, hour) = (row / hours.len(), row % hours.len());
            let usual = (5_000 + hash(site as u64) % 495_000) * if (7..19).contains(&(hour % 24)) { 3 } else { 2 };
            let wh = usual * (10_000 - 100 * spread + hash(seed ^ row as u64) % (200 * spread + 1)) / 20_000;
            [sites[site], ",", hours[hour], ","].iter().for_each(|part| text.extend_from_slice(part.as_bytes()));
            push_kwh(&mut text, wh);
        }
        text
    };
    let mut file = File::create(path)?;
    file.write_all(b"site,date,hour,kwh\n")?;
    for firsts in (0..rows).step_by(ROWS_IN_A_PIECE).collect::<Vec<_>>().chunks(PIECES_AT_ONCE) {
        firsts.par_iter().map(piece).collect::<Vec<_>>().iter().try_for_each(|text| file.write_all(text))?;
    }
    Ok(json!({ "rows": rows }))
}

/// Of less than 1,000 kWh. `write!` would take most of the time.
fn push_kwh(text: &mut Vec<u8>, wh: u64) {
    let [a, b, c, d, e, f] = [100_000, 10_000, 1_000, 100, 10, 1].map(|unit| b'0' + (wh / unit % 10) as u8);
    text.extend_from_slice(&[a, b, c, b'.', d, e, f, b'\n'][usize::from(wh < 100_000) + usize::from(wh < 10_000)..]);
}

fn hash(value: u64) -> u64 {
    (0..3).fold(value, |value, _| stir(value, u64::BITS))
}

/// One to one among the numbers of so many bits.
fn stir(value: u64, bits: u32) -> u64 {
    let value = value.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15) & (u64::MAX >> (u64::BITS - bits));
    value ^ (value >> (bits / 2))
}

/// One to one among the numbers below `count`: a result that is too large is stirred again.
fn shuffle(mut place: usize, count: usize, seed: u64) -> usize {
    let bits = count.ilog2() + 1;
    loop {
        place = (0..3).fold(place as u64, |value, _| stir(value.wrapping_add(seed), bits)) as usize;
        if place < count {
            return place;
        }
    }
}
