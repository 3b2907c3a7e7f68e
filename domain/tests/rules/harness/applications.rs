//! Applications, and the contracts from which most tests start.

use super::*;

pub const KHMELNYTSKYI: &str = "khmelnytskyi-1c2";
pub const VOLYN: &str = "volyn-loyalna-2";
pub const MYKOLAIV: &str = "mykolaiv-7ab";
pub const DNIPROSTAL: &str = "dniprostal-vv1";
pub const PLATFORMA: &str = "platforma4-a1";

pub fn eic(number: u32) -> Eic {
    (0..2).find_map(|spare| Eic::complete(&format!("62Z{number:011}{spare}"))).unwrap()
}

pub fn site(number: u32, group: Group) -> Site {
    Site { distribution: Some(the("north")), ..Site::new(eic(number), group) }
}

pub fn terms(offer: &str) -> std::collections::BTreeMap<Name, Price> {
    let margins: &[(&str, &str)] = match offer {
        MYKOLAIV => &[("margin_a", "100 UAH/MWh"), ("margin_b", "0.2 UAH/kWh")],
        DNIPROSTAL => &[("margin", "100 UAH/MWh")],
        _ => &[],
    };
    margins.iter().map(|(name, price)| (the(name), the(price))).collect()
}

/// A site of each of these groups, numbered from 1.
pub fn application(offer: &str, start: &str, groups: &[Group]) -> Application {
    Application {
        contract: the("K-1"),
        offer: the(offer),
        start: the(start),
        distribution_until: None,
        consumer: Consumer {
            name: "ТОВ «Вигаданий млин»".into(),
            code: the("99000028"),
            annual_kwh: Some(the("960000")),
            ..Consumer::default()
        },
        terms: terms(offer),
        sites: groups.iter().zip(1..).map(|(group, number)| site(number, *group)).collect(),
    }
}

/// Accepted on the 10th of the month before supply, with 10 MWh declared for the first month at each site.
pub fn signed(world: World, application: Application) -> World {
    let (mut world, month) = (world, application.start.month());
    let (day, month, sites) = ((month - 1).day(10).to_string(), month.to_string(), application.sites.clone());
    world.does(&day, accept(application));
    for (site, number) in sites.iter().zip(1..) {
        match site.group {
            Group::A => world.plan_at(number, &day, &month, "10000").unwrap(),
            Group::B => drop(world.does(&day, declare_at(number, &month, "10000"))),
        }
    }
    world
}

pub fn contract(offer: &str, start: &str, groups: &[Group]) -> World {
    signed(World::new(), application(offer, start, groups))
}

/// From Sunday 1 March 2026.
pub fn khmelnytskyi() -> World {
    contract(KHMELNYTSKYI, "2026-03-01", &[Group::B])
}

/// From Saturday 1 March 2025.
pub fn volyn() -> World {
    contract(VOLYN, "2025-03-01", &[Group::B])
}

/// From Thursday 1 September 2022, once the advance is paid.
pub fn mykolaiv() -> World {
    contract(MYKOLAIV, "2022-09-01", &[Group::B])
}

/// From Wednesday 1 March 2023.
pub fn dniprostal() -> World {
    contract(DNIPROSTAL, "2023-03-01", &[Group::A])
}

/// From Wednesday 1 March 2023; its first advance of 72000 is paid.
pub fn platforma() -> World {
    let mut world = contract(PLATFORMA, "2023-03-01", &[Group::A]);
    world.run_to("2023-02-27");
    world.does("2023-02-27", pay("72000"));
    world
}

/// Dniprostal with one debt: 67200 for March, invoiced on 1 April 2023 and due on Monday the 10th.
pub fn debtor() -> World {
    let mut world = dniprostal();
    world.meter("2023-03", "10000");
    world.tick("2023-04-01");
    world
}
