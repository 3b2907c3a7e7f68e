//! The console, the cabinet and the API, against a real `serve` on loopback.

mod access;
mod api;
pub mod client;
mod forms;
mod invoice;
mod office;
mod sessions;
mod terms;

use dohovir_tests::{CODES, Daemon, Desk, eic};

pub use self::access::removal_ends_access;
use self::client::Client;

const PASSWORD: &str = "a made-up passphrase";
/// The contract of a second consumer, and its number in a path.
const OTHER: &str = "125/24-Е";
const OTHER_IN_PATH: &str = "125%2F24-%D0%95";
const OTHER_NAME: &str = "ТОВ <script>alert(1)</script> & Co";

/// K-1 and K-2 have March 2024 billed, as 2024-000001 and 2024-000002. The user `consumer` has K-1 alone.
struct Site {
    _daemon: Daemon,
    desk: Desk,
    address: String,
}

impl Site {
    fn start() -> Site {
        Site::at(Desk::supplier())
    }

    fn at(desk: Desk) -> Site {
        // A consumer acts on the real today, so the contracts must go on, and the offer stay open.
        let lasting = "extends = \"dniprostal-vv1\"\nid = \"dniprostal-vv1\"\n\
            [joining]\nuntil = 2099-12-31\n[term]\nprolonged_by = \"year\"\n";
        desk.write("lasting.toml", lasting).ok("offer publish lasting.toml --on 2024-01-01");
        let desk = desk.with_march(2);
        desk.ok("tick --on 2024-04-01");
        let other =
            format!("{OTHER},dniprostal-vv1,2024-05-01,{OTHER_NAME},{},{},A,north,90 UAH/MWh", CODES[1], eic(9));
        desk.write("other.csv", format!("contract,offer,start,name,code,eic,group,distribution,margin\n{other}\n"));
        desk.ok("contract import other.csv --on 2024-04-02");
        desk.write("password", PASSWORD);
        for (role, ties) in [("operator", ""), ("auditor", ""), ("consumer", "--contract K-1")] {
            desk.ok(&format!("user add {role} --role {role} {ties} --password-file password"));
        }
        let daemon = Daemon::spawn(desk.command("serve --log json --no-tick --listen 127.0.0.1:0"));
        let address = daemon.logged("listening")["address"].as_str().unwrap().to_owned();
        daemon.logged("serving");
        Site { _daemon: daemon, desk, address }
    }

    fn stranger(&self) -> Client {
        Client::new(&self.address)
    }

    fn token(&self, user: &str) -> String {
        self.desk.json(&format!("token add {user}"))["token"].as_str().unwrap().into()
    }

    /// With a new token.
    fn program(&self, user: &str) -> Client {
        self.stranger().with("Authorization", &format!("Bearer {}", self.token(user)))
    }

    /// Signed in, and reading English.
    fn browser(&self, user: &str) -> Client {
        let browser = self.stranger().with("Accept-Language", "en");
        assert_eq!(browser.sign_in(user, PASSWORD).status, 303);
        browser
    }
}
