//! The fast path against the table reader.

use std::fmt::Write;

use dohovir_domain::{Day, Eic, Month};
use proptest::prelude::*;

use super::{Gathered, fast, first_fault, table};
use crate::format::Format;
use crate::tests::{NoPoints, OTHER_SITE, SITE, file, seeded};
use crate::{FileError, Input, ReadOptions, volumes};

type Flat = Vec<(Eic, Month, Vec<i32>, Option<u64>)>;

fn by_table_reader(inputs: &[Input]) -> Result<Flat, FileError> {
    let (mut gathered, options) = (Gathered::default(), ReadOptions::default());
    for input in inputs {
        table::read(input, Format::of(input, &options)?, &options, &|_| (), &mut gathered)?;
    }
    Ok(gathered
        .hourly
        .into_sorted()
        .into_iter()
        .map(|block| (block.key, block.month, block.wh, block.place.row))
        .collect())
}

fn by_fast_path(input: &Input, chunk_bytes: usize) -> Option<Flat> {
    let (blocks, _) = fast::read(input, &ReadOptions::default(), chunk_bytes, &|_| ())?;
    let mut flat: Flat = blocks.into_iter().map(|block| (block.key, block.month, block.wh, block.place.row)).collect();
    flat.sort();
    Some(flat)
}

/// Sound rows in any order, some of them twice. An hour's value follows from the hour and `salt`.
fn plain_file() -> impl Strategy<Value = String> {
    let days = prop::sample::select(vec!["2024-02-29", "2024-03-01", "2024-03-31", "2024-10-27", "2024-10-31"]);
    let rows = prop::collection::vec((0..3_u64, days, 0..25_usize, any::<u8>()), 1..60);
    (rows, 0..2_u64, any::<bool>(), any::<bool>()).prop_map(|(rows, salt, is_windows, ends_line)| {
        let mut text = "site,date,hour,kwh\n".to_owned();
        for (site, day, hour, style) in rows {
            let hour = hour % day.parse::<Day>().unwrap().hours() + 1;
            let wh = (7_u64.pow(hour as u32 % 12) + salt) / 10_u64.pow(site as u32) * 10_u64.pow(site as u32);
            let site = Eic::complete(&format!("62Z00000000000{site}")).unwrap();
            let kwh = format!("{}.{:03}", wh / 1000, wh % 1000);
            let kwh = if style & 1 == 0 { &kwh } else { kwh.trim_end_matches('0').trim_end_matches('.') };
            let (width, gap) = (usize::from(style >> 1 & 1) + 1, if style > 240 { "\n" } else { "" });
            writeln!(text, "{gap}{site},{day},{hour:0width$},{kwh}").unwrap();
        }
        let text = if ends_line { &text } else { text.trim_end() };
        if is_windows { format!("\u{feff}{}", text.replace('\n', "\r\n")) } else { text.to_owned() }
    })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_plain_file_takes_the_fast_path_wherever_its_chunks_end(text in plain_file(), chunk_bytes in 1..400_usize) {
        let input = file(text);
        prop_assert_eq!(by_fast_path(&input, chunk_bytes), Some(by_table_reader(&[input]).unwrap()));
    }

    #[test]
    fn with_a_byte_changed_the_fast_path_gives_up_or_agrees(
        text in plain_file(),
        changes in prop::collection::vec((any::<prop::sample::Index>(), prop::sample::select(&b"0123459,.-:/ \r\n\"Zz\xb9"[..])), 8),
        chunk_bytes in 1..400_usize,
    ) {
        for (at, byte) in changes {
            let mut bytes = text.clone().into_bytes();
            *at.get_mut(&mut bytes) = byte;
            let input = file(bytes);
            // The table reader may stop sooner, at an hour that has two values.
            if let Some(fault) = first_fault::find(&input, &ReadOptions::default(), chunk_bytes) {
                let slow = by_table_reader(std::slice::from_ref(&input)).unwrap_err();
                prop_assert!(slow == fault || slow.cause.en.contains("two different values"), "{slow} but {fault}");
            }
            if let Some(fast) = by_fast_path(&input, chunk_bytes) {
                prop_assert_eq!(Ok(fast), by_table_reader(&[input]));
            }
        }
    }

    #[test]
    fn several_files_merge_or_clash_as_in_the_table_reader(texts in prop::collection::vec(plain_file(), 2..4)) {
        let inputs: Vec<Input> = texts.into_iter().map(file).collect();
        let read = volumes(&inputs, &ReadOptions::default(), &NoPoints, &|_, _| ()).map(|read| {
            let blocks = read.value.hourly.into_iter();
            blocks.map(|block| (block.site, block.month, block.hours.wh().to_vec(), block.place.row)).collect()
        });
        prop_assert_eq!(read, by_table_reader(&inputs));
    }
}

#[test]
fn the_fast_path_leaves_every_fault_to_the_table_reader() {
    for row in [
        "2024-03-01,1,2",
        "2024-03-02,25,1",
        "2024-03-31,24,1",
        "2024-03-02,0,1",
        "2024-03-00,1,1",
        "2024-02-30,1,1",
        "2024-03-32,1,1",
        "2024-03-02,1,-1",
        "2024-03-02,1,1.0001",
        "2024-03-02,1,2000000.001",
        "2024-03-02,1,4294968",
        "2024-03-02,1,1,5",
    ] {
        let input = file(format!("site,date,hour,kwh\n{SITE},2024-03-01,1,1\n{SITE},{row}\n"));
        assert_eq!(by_fast_path(&input, 40), None, "{row}");
        assert_eq!(by_table_reader(&[input]).unwrap_err().place.row, Some(3), "{row}");
    }
}

#[test]
fn rows_of_two_sites_in_turn_fill_and_empty_their_buckets() {
    let month: Month = "2024-05".parse().unwrap();
    let rows =
        month.each_hour().map(|(day, hour)| format!("{SITE},{day},{hour},{hour}\n{OTHER_SITE},{day},{hour},0.5\n"));
    // Six times 744 rows are more than a bucket holds.
    let blocks =
        by_fast_path(&file(format!("site,date,hour,kwh\n{}", rows.collect::<String>().repeat(6))), 1 << 20).unwrap();
    let sums: Vec<_> = blocks.iter().map(|(_, _, wh, row)| (wh.iter().sum::<i32>(), *row)).collect();
    assert_eq!(sums, [(31 * 300_000, Some(2)), (744 * 500, Some(3))]);
}

#[test]
fn a_fault_far_into_a_plain_file_is_found_without_the_table_reader_but_a_sound_odd_row_is_none() {
    let month: Month = "2024-05".parse().unwrap();
    let rows: String = month.each_hour().map(|(day, hour)| format!("{SITE},{day},{hour},1\r\n")).collect();
    let ending = |row: &str| file(format!("site,date,hour,kwh\n{rows}\n{row}"));
    let find = |input: &Input| first_fault::find(input, &ReadOptions::default(), 64);
    let faults =
        ["2024-05-01,25,1", "2024-05-32,1,1", "2024-06-01,1,-1", "2024-06-01,1,x", "2024-06-01,1,1,5", "2024-0"];
    for row in faults.map(|row| format!("{SITE},{row}")).into_iter().chain(["62Z000000000001C,2024-06-01,1,1".into()]) {
        let (input, fault) = (ending(&row), find(&ending(&row)).expect(&row));
        assert_eq!((fault.place.row, fault), (Some(747), by_table_reader(&[input]).unwrap_err()));
    }
    let sound = [format!("{SITE},01.06.2024,1,1"), format!("{SITE},01/02/2024,1,1"), format!("{SITE},Разом,,744")];
    sound.iter().for_each(|row| assert_eq!(find(&ending(row)), None, "{row}"));
    // A row with no date takes that of the row above, so alone it would be blamed for another cell.
    for row in [SITE.to_owned(), format!("{SITE}\r2024-06-01,1,1")] {
        assert_eq!(find(&ending(&row)), None, "{row}");
    }
}
