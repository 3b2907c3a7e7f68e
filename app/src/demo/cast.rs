//! The demo's supplier and consumers. Every name, code and account is made up.

use dohovir_domain::{Day, Group};

pub const ENERGY_IBAN: &str = "UA613999990000026031000000001";

pub fn supplier() -> String {
    format!(
        r#"
name = "ТОВ «Вигадана Енергія»"
code = "99000011"
energy_iban = "{ENERGY_IBAN}"
sanctions_iban = "UA263999990000026001000000002"
address = "вул. Вигадана, 1, м. Київ"
email = "billing@supplier.example"
phone = "+380 44 000 00 00"
signatory = "Директор"
"#
    )
}

/// Three of the five offers have closed, so the demo's supplier publishes them again with no dates.
pub fn reopened(offer: &str) -> String {
    format!(
        "id = \"{offer}\"\nextends = \"{offer}\"\njoining.until = false\nterm = {{ ends = false, at_least = \"year\", prolonged_by = \"year\" }}\n"
    )
}

pub struct Member {
    pub contract: &'static str,
    pub offer: &'static str,
    pub name: &'static str,
    pub code: &'static str,
    /// The lines of the application's `[terms]`.
    pub terms: &'static str,
    pub sites: &'static [Site],
    pub headline: &'static str,
}

pub struct Site {
    pub eic: &'static str,
    pub group: Group,
    pub peak_kw: u64,
    /// Percent of the peak in each three hours of a working day.
    pub shape: [u64; 8],
}

const DAYTIME: [u64; 8] = [20, 20, 60, 100, 95, 85, 45, 25];
const NIGHT_SHIFT: [u64; 8] = [95, 100, 80, 50, 35, 30, 45, 80];
const STEADY: [u64; 8] = [75, 72, 80, 95, 100, 98, 88, 80];

pub const BAKERY: Member = Member {
    contract: "K-1",
    offer: "khmelnytskyi-1c2",
    name: "ТОВ «Вигадана Пекарня»",
    code: "99001016",
    terms: "",
    sites: &[
        Site { eic: "62ZDEMO000000016", group: Group::A, peak_kw: 90, shape: NIGHT_SHIFT },
        Site { eic: "62ZDEMO000000024", group: Group::B, peak_kw: 12, shape: DAYTIME },
    ],
    headline: "a bakery that pays on time, and once asks for more",
};

pub const COLD_STORE: Member = Member {
    contract: "K-2",
    offer: "volyn-loyalna-2",
    name: "ТОВ «Вигаданий Холод»",
    code: "99001022",
    terms: "",
    sites: &[Site { eic: "62ZDEMO000000032", group: Group::B, peak_kw: 60, shape: STEADY }],
    headline: "a cold store that switches offer",
};

pub const MILL: Member = Member {
    contract: "K-3",
    offer: "mykolaiv-7ab",
    name: "ТОВ «Вигаданий Млин»",
    code: "99001039",
    terms: "margin_a = \"120 UAH/MWh\"",
    sites: &[Site { eic: "62ZDEMO000000040", group: Group::A, peak_kw: 140, shape: DAYTIME }],
    headline: "a mill that pays late, twice",
};

pub const FOUNDRY: Member = Member {
    contract: "K-4",
    offer: "dniprostal-vv1",
    name: "ПрАТ «Вигадана Ливарня»",
    code: "99001045",
    terms: "margin = \"95 UAH/MWh\"",
    sites: &[Site { eic: "62ZDEMO00000005Z", group: Group::A, peak_kw: 320, shape: NIGHT_SHIFT }],
    headline: "a foundry that leaves at short notice",
};

pub const GREENHOUSE: Member = Member {
    contract: "K-5",
    offer: "platforma4-a1",
    name: "ТОВ «Вигадані Теплиці»",
    code: "99001051",
    terms: "",
    sites: &[Site { eic: "62ZDEMO00000006X", group: Group::A, peak_kw: 210, shape: STEADY }],
    headline: "greenhouses whose readings are put right",
};

pub const CAST: [&Member; 5] = [&BAKERY, &COLD_STORE, &MILL, &FOUNDRY, &GREENHOUSE];

impl Member {
    pub fn application(&self, start: Day) -> String {
        let Member { contract, offer, name, code, terms, .. } = self;
        let site = |Site { eic, group, .. }: &Site| {
            format!("[[site]]\neic = \"{eic}\"\ngroup = \"{group}\"\ndistribution = \"made-up\"\n")
        };
        let annual_kwh: u64 = self.sites.iter().map(|site| site.peak_kw * 6000).sum();
        format!(
            "contract = \"{contract}\"\noffer = \"{offer}\"\nstart = {start}\n\
             [consumer]\nname = \"{name}\"\ncode = \"{code}\"\nannual_kwh = {annual_kwh}\n\
             address = \"вул. Вигадана, {house}, м. Київ\"\nemail = \"{mailbox}@consumer.example\"\n[terms]\n{terms}\n{sites}",
            house = contract.replace("K-", "1"),
            mailbox = contract.to_lowercase(),
            sites = self.sites.iter().map(site).collect::<String>()
        )
    }
}
