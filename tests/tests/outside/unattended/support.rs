use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use dohovir_domain::TaxCode;
use dohovir_tests::{Desk, Ran, eic};
use serde_json::Value;

/// One more than a tick commits at once.
pub const TWO_CHUNKS: u32 = 513;

pub fn spawn(mut command: Command) -> Child {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

/// The code is −1 after a signal.
pub fn finish(child: Child) -> Ran {
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    assert!(!err.contains("panicked"), "{err}");
    Ran { code: output.status.code().unwrap_or(-1), out, err }
}

/// Reads the child's standard error up to the end of the text.
pub fn wait_until_it_says(child: &mut Child, text: &str) {
    let (stderr, mut said, mut byte) = (child.stderr.as_mut().unwrap(), Vec::new(), [0]);
    while !said.ends_with(text.as_bytes()) {
        assert_eq!(stderr.read(&mut byte).unwrap(), 1, "it said only: {}", String::from_utf8_lossy(&said));
        said.extend(byte);
    }
}

/// Starts them all, and then waits for each.
pub fn at_once(desk: &Desk, lines: impl IntoIterator<Item = String>) -> Vec<Ran> {
    let children: Vec<Child> = lines.into_iter().map(|line| spawn(desk.command(&line))).collect();
    children.into_iter().map(finish).collect()
}

pub fn events(desk: &Desk) -> Vec<Value> {
    desk.ok("audit export").lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

pub fn of_type<'a>(events: &'a [Value], name: &'a str) -> impl Iterator<Item = &'a Value> {
    events.iter().filter(move |event| event["type"] == name)
}

/// The paths of all files under a folder, from that folder.
pub fn files(folder: &Path) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = PathBuf::from(entry.file_name());
        match entry.path().is_dir() {
            true => found.extend(files(&entry.path()).into_iter().map(|inner| name.join(inner))),
            false => found.push(name),
        }
    }
    found.sort();
    found
}

pub fn copy_files(from: &Path, to: &Path) {
    for file in files(from) {
        fs::create_dir_all(to.join(&file).parent().unwrap()).unwrap();
        fs::copy(from.join(&file), to.join(&file)).unwrap();
    }
}

/// Another desk with a copy of the store.
pub fn copy(desk: &Desk) -> Desk {
    let copy = Desk::bare();
    copy_files(&desk.path("store"), &copy.path("store"));
    copy
}

pub fn journal_length(desk: &Desk) -> u64 {
    fs::metadata(desk.path("store/events.journal")).unwrap().len()
}

/// Contracts K-1 to K-`count`, each with one monthly reading. A tick on 2024-04-04 bills each 1000 kWh at 4000 UAH/MWh,
/// with a margin of 35 and transmission at 528.57: 4563.57 net.
pub fn with_monthly_sites(desk: Desk, count: u32) -> Desk {
    let code = |n: u32| (0..10).find_map(|check| format!("98{n:05}{check}").parse::<TaxCode>().ok()).unwrap();
    let rows = |row: &dyn Fn(u32) -> String| (1..=count).map(row).collect::<String>();
    let contracts = rows(&|n| format!("K-{n},volyn-loyalna-2,2024-03-01,Млин,{},{},B,12000\n", code(n), eic(n)));
    desk.write("contracts.csv", format!("contract,offer,start,name,code,eic,group,annual_kwh\n{contracts}"));
    desk.write("readings.csv", format!("site,month,kwh\n{}", rows(&|n| format!("{},2024-03,1000\n", eic(n)))));
    desk.ok("contract import contracts.csv --on 2024-02-20");
    desk.ok("series set purchase-average 4000 --month 2024-03 --on 2024-04-01");
    desk.ok("meter import readings.csv --on 2024-04-01");
    desk
}

/// Each of K-1 to K-`count` has one invoice, for `net`, and the numbers run from 1 with no gap.
#[track_caller]
pub fn assert_billed_once(events: &[Value], count: u32, net: &str) {
    let mut billed = Vec::new();
    for (event, serial) in of_type(events, "InvoiceIssued").zip(1..) {
        assert_eq!(event["data"]["number"], format!("{}-{serial:06}", &event["day"].as_str().unwrap()[..4]));
        assert_eq!(event["data"]["net"], net);
        billed.push(event["stream"].as_str().unwrap().strip_prefix("contract/K-").unwrap().parse::<u32>().unwrap());
    }
    billed.sort();
    assert_eq!(billed, (1..=count).collect::<Vec<_>>());
}

/// What `Desk::with_march` bills.
pub const MARCH_NET: &str = "41820.28";
/// What `with_monthly_sites` bills.
pub const MONTHLY_NET: &str = "4563.57";
