//! Whose a metering point is.

use dohovir_tests::{CODES, Desk, eic};

/// Sites of contracts that start on 2024-03-01: a number, a site and its points.
fn import(desk: &Desk, sites: &[(&str, u32, &str)]) -> String {
    let row = |&(id, site, points): &(&str, u32, &str)| {
        format!("{id},dniprostal-vv1,2024-03-01,Млин,{},{},A,north,100 UAH/MWh,{points}\n", CODES[0], eic(site))
    };
    let rows: String = sites.iter().map(row).collect();
    desk.write("new.csv", format!("contract,offer,start,name,code,eic,group,distribution,margin,points\n{rows}"));
    "contract import new.csv --on 2024-02-20".into()
}

/// What K-1 is billed for March after a layout in which each hour of the 15th has 1 kWh at P111 and 2 kWh at P222.
fn march_kwh(desk: &Desk) -> serde_json::Value {
    let point = |name: &str, kwh: usize| format!("({name}):{}:{}\n", 24 * kwh, format!("{kwh}:").repeat(24));
    desk.write("layout.txt", format!("((//30817:0315:000057:++\n{}{}==))\n", point("P111", 1), point("P222", 2)));
    desk.ok("meter import layout.txt --year 2024 --skip-unknown --on 2024-04-01");
    desk.ok("tick --on 2024-04-01");
    desk.json("invoice register 2024-03")[0]["kwh"].clone()
}

#[test]
fn only_a_sites_present_points_are_added_up() {
    let desk = Desk::supplier().with_march(1);
    desk.ok(&format!("site change K-1 {} --points P111 --on 2024-02-20", eic(1)));
    desk.ok(&format!("site change K-1 {} --points P222 --on 2024-02-20", eic(1)));
    // 743 hours of 10 kWh, but that day's 24 have 2 kWh: 7430 − 240 + 48.
    assert_eq!(march_kwh(&desk), "7238");
    assert!(
        desk.fails(4, "meter import layout.txt --year 2024 --on 2024-04-01").contains("no contract has the point P111")
    );
    desk.ok("audit verify");
}

#[test]
fn a_site_that_passes_on_has_the_points_that_were_given_last() {
    let desk = Desk::supplier().with_march(1);
    let change = |flags: &str| desk.ok(&format!("site change K-1 {} {flags} --on 2024-02-20", eic(1)));
    change("--points P111");
    desk.ok("contract terminate K-1 --from 2024-06-01 --on 2024-02-20");
    desk.ok(&import(&desk, &[("K-2", 2, "")]));
    desk.ok(&format!(
        "site add K-2 {} --group A --distribution north --from 2024-06-01 --points P222 --on 2024-02-20",
        eic(1)
    ));
    change("--address Київ");
    assert_eq!(march_kwh(&desk), "7238");
}

#[test]
fn a_point_is_refused_to_a_second_site_until_it_is_freed() {
    let desk = Desk::supplier();
    desk.ok(&import(&desk, &[("K-1", 1, "P111 P222"), ("K-2", 2, "")]));
    let application = format!(
        "contract = 'K-4'\noffer = 'dniprostal-vv1'\nstart = 2024-03-01\nterms.margin = '100 UAH/MWh'\n\
         consumer = {{ name = 'Млин', code = '{}' }}\n\
         [[site]]\neic = '{}'\ngroup = 'A'\ndistribution = 'north'\npoints = ['P111']",
        CODES[0],
        eic(4)
    );
    desk.write("application.toml", application);
    let (events, take) = (desk.events(), format!("site change K-2 {} --points P111 --on 2024-02-20", eic(2)));
    for line in [
        &take,
        &import(&desk, &[("K-3", 3, "P111")]),
        &format!(
            "site add K-2 {} --group A --distribution north --from 2024-04-01 --points P111 --on 2024-02-20",
            eic(3)
        ),
        "contract accept application.toml --on 2024-02-20",
    ] {
        let refusal = desk.fails(3, line);
        assert!(refusal.contains(&format!("P111 belongs to the site {} under K-1", eic(1))), "{refusal}");
        assert!(refusal.contains(&format!("`site change K-1 {}`", eic(1))), "{refusal}");
    }
    assert!(desk.fails(3, &import(&desk, &[("K-3", 3, "P3"), ("K-3", 4, "P3")])).contains("P3 is given for both"));
    assert!(desk.fails(3, &import(&desk, &[("K-3", 3, "P3"), ("K-4", 4, "P3")])).contains("under K-3"));
    assert_eq!(desk.events(), events);

    desk.ok("contract terminate K-1 --from 2024-04-01 --on 2024-02-20");
    desk.ok(&format!("site change K-1 {} --points P222 --on 2024-02-20", eic(1)));
    desk.ok(&take);
    desk.ok(&format!("site change K-1 {} --no-points --on 2024-05-01", eic(1)));
    desk.ok(&import(&desk, &[("K-3", 3, "P222")]));
    desk.ok("audit verify");
}
