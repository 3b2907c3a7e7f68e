//! A folder with a store in it, and the binary to run there. All names, codes and figures are made up.

mod daemon;

use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use dohovir_domain::{Eic, Month};
use serde_json::Value;
use tempfile::TempDir;

pub use self::daemon::{Daemon, signal};

pub const ENERGY_IBAN: &str = "UA613999990000026031000000001";
pub const SANCTIONS_IBAN: &str = "UA263999990000026001000000002";
/// Two consumers' codes that pass the check digit.
pub const CODES: [&str; 2] = ["99000028", "99000034"];

/// `DOHOVIR_BINARY`, or the one that Cargo built beside this test.
pub fn binary() -> PathBuf {
    let built = || std::env::current_exe().unwrap().ancestors().nth(2).unwrap().join("dohovir");
    std::env::var_os("DOHOVIR_BINARY").map_or_else(built, PathBuf::from)
}

/// The root of the checkout.
pub fn project() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// A valid EIC for each number.
pub fn eic(number: u32) -> String {
    (0..10).find_map(|last| Eic::complete(&format!("62Z{number:011}{last}"))).unwrap().to_string()
}

/// Rows `PREFIXdate,hour,value` for each hour of a month. `value` gets the hour of the day, from 1.
pub fn hourly_rows<T: std::fmt::Display>(prefix: &str, month: &str, value: impl Fn(usize) -> T) -> String {
    month
        .parse::<Month>()
        .unwrap()
        .each_hour()
        .map(|(day, hour)| format!("{prefix}{day},{hour},{}\n", value(hour)))
        .collect()
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ran {
    pub code: i32,
    pub out: String,
    pub err: String,
}

pub struct Desk {
    folder: TempDir,
    /// The value of `DOHOVIR_DATA`.
    pub data: String,
    pub binary: PathBuf,
}

impl Desk {
    /// With no store.
    pub fn bare() -> Desk {
        Desk { folder: TempDir::new().unwrap(), data: "store".into(), binary: binary() }
    }

    /// With a supplier's store.
    pub fn supplier() -> Desk {
        Desk::bare().init()
    }

    pub fn init(self) -> Desk {
        let supplier = format!(
            "name = \"ТОВ «Вигадане Світло»\"\ncode = \"99000011\"\nenergy_iban = \"{ENERGY_IBAN}\"\nsanctions_iban = \"{SANCTIONS_IBAN}\"\n"
        );
        self.write("supplier.toml", supplier).ok("init supplier.toml --on 2024-01-01");
        self
    }

    /// Contracts K-1 to K-`count` of one consumer, each with the site `eic(N)`, on an offer with no advance, and all
    /// that March 2024 needs. Each hour takes 10 kWh at 4000 UAH/MWh, with a margin of 100, transmission at 528.57
    /// and distribution at 1000. The month has 743 hours, so a tick on 2024-04-01 bills each contract
    /// 29720.00 + 743.00 + 3927.28 + 7430.00 = 41820.28, and 50184.34 with VAT, due on 2024-04-10.
    pub fn with_march(self, count: u32) -> Desk {
        let contract = |n| {
            format!(
                "K-{n},dniprostal-vv1,2024-03-01,ТОВ «Вигаданий Млин»,{},{},A,north,100 UAH/MWh\n",
                CODES[0],
                eic(n)
            )
        };
        let contracts: String = (1..=count).map(contract).collect();
        self.write(
            "contracts.csv",
            format!("contract,offer,start,name,code,eic,group,distribution,margin\n{contracts}"),
        );
        self.write("dam.csv", format!("date,hour,value\n{}", hourly_rows("", "2024-03", |_| 4000)));
        let readings: String = (1..=count).map(|n| hourly_rows(&format!("{},", eic(n)), "2024-03", |_| 10)).collect();
        self.write("readings.csv", format!("site,date,hour,kwh\n{readings}"));
        self.ok("contract import contracts.csv --on 2024-02-20");
        self.ok("series set distribution/north 1000 --from 2024-01-01 --on 2024-02-20");
        self.ok("series import dam dam.csv --on 2024-04-01");
        self.ok("meter import readings.csv --on 2024-04-01");
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Desk {
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    /// `line` is split as a shell would.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(&self.binary);
        // Help and errors name the program as it was called, and a peer's file may have any name.
        command.arg0("dohovir");
        command.args(shlex::split(line).unwrap()).current_dir(self.folder.path()).env("DOHOVIR_DATA", &self.data);
        // A test must never reach the mail server of whoever runs it.
        for name in ["SMTP", "SMTP_SECURITY", "SMTP_USER", "SMTP_PASSWORD", "MAIL_FROM"] {
            command.env_remove(format!("DOHOVIR_{name}"));
        }
        command
    }

    pub fn run(&self, line: &str) -> Ran {
        let output = self.command(line).output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        assert!(!err.contains("panicked"), "`{line}` panicked: {err}");
        Ran { code: output.status.code().unwrap_or(-1), out, err }
    }

    /// The standard output of a command that must succeed.
    #[track_caller]
    pub fn ok(&self, line: &str) -> String {
        let ran = self.run(line);
        assert_eq!(ran.code, 0, "`{line}` failed: {}{}", ran.out, ran.err);
        ran.out
    }

    #[track_caller]
    pub fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.ok(&format!("{line} --json"))).unwrap()
    }

    /// The standard error of a command that must exit with `code`.
    #[track_caller]
    pub fn fails(&self, code: i32, line: &str) -> String {
        let ran = self.run(line);
        assert_eq!(ran.code, code, "`{line}` gave: {}{}", ran.out, ran.err);
        ran.err
    }

    /// How many events the store holds.
    pub fn events(&self) -> usize {
        self.ok("audit export").lines().count()
    }
}
