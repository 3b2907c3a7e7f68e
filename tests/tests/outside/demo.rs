use dohovir_tests::Desk;
use serde_json::json;

#[test]
fn the_demo_tells_its_story_suggests_commands_that_work_and_can_be_run_again() {
    let desk = Desk::bare();
    let told = desk.ok("demo --on 2024-03-31");
    for part in
        ["are generated", "Warning:", "late charges", "Notice of a switch", ", correction,", "early termination fine"]
    {
        assert!(told.contains(part), "the story lacks `{part}`:\n{told}");
    }
    let suggested: Vec<&str> = told.lines().filter_map(|line| line.strip_prefix("  dohovir ")).collect();
    assert!(suggested.len() >= 5 && suggested.iter().all(|command| command.ends_with(" --data store")));
    assert!(
        desk.run(suggested.iter().find(|one| one.starts_with("offer")).unwrap())
            .out
            .lines()
            .all(|line| !line.contains("cannot be priced"))
    );
    suggested.iter().filter(|command| !command.starts_with("serve")).for_each(|command| drop(desk.ok(command)));
    let offers: Vec<_> =
        desk.json("contract list --on 2023-06-01").as_array().unwrap().iter().map(|one| one["offer"].clone()).collect();
    assert_eq!(
        json!(offers),
        json!(["khmelnytskyi-1c2", "volyn-loyalna-2", "mykolaiv-7ab", "dniprostal-vv1", "platforma4-a1"])
    );

    let papers = std::fs::read_dir(desk.path("store-documents")).unwrap();
    let papers: Vec<String> = papers.map(|file| file.unwrap().file_name().into_string().unwrap()).collect();
    for kind in ["invoice", "act", "annex", "claim", "warning", "reconciliation"] {
        assert!(papers.iter().any(|name| name.starts_with(kind)), "no {kind} among {papers:?}");
    }

    desk.write("store/notes.txt", "mine");
    desk.ok("demo");
    assert_eq!(desk.json("contract list").as_array().unwrap().len(), 5);
    assert_eq!(desk.json("invoice list --month 2024-02"), json!([]), "the earlier demo is gone");
    assert_eq!(std::fs::read_to_string(desk.path("store/notes.txt")).unwrap(), "mine");
}

#[test]
fn the_demo_leaves_a_real_store_alone() {
    let desk = Desk::supplier();
    let before = desk.ok("audit export");
    assert!(desk.fails(3, "demo").contains("not a demo's"));
    let another = std::fs::read_to_string(desk.path("supplier.toml")).unwrap().replace("Світло", "Тепло");
    assert!(desk.write("another.toml", another).fails(3, "init another.toml").contains("There is a store at store"));
    assert_eq!(desk.ok("audit export"), before);
}
