//! The manual's commands, run as they are written.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use dohovir_tests::{Desk, project};

/// The fenced blocks of a page, each with its language.
fn blocks(page: &Path) -> Vec<(String, Vec<String>)> {
    let text = std::fs::read_to_string(page).unwrap().replace("\\\n", " ");
    let fenced = text.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap());
    fenced.map(|(language, body)| (language.into(), body.lines().map(String::from).collect())).collect()
}

fn pages() -> Vec<PathBuf> {
    let docs = std::fs::read_dir(project().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().is_some_and(|end| end == "md")).chain([project().join("README.md")]).collect()
}

fn with_examples() -> Desk {
    let mut desk = Desk::bare();
    desk.data = "./dohovir-data".into();
    std::os::unix::fs::symlink(project().join("examples"), desk.path("examples")).unwrap();
    desk
}

/// Runs each command, and finds each line of a `text` block in what the commands before it printed.
fn follow(desk: &Desk, page: &str) {
    let (mut printed, mut commands) = (String::new(), 0);
    for (language, lines) in blocks(&project().join(page)) {
        if language == "text" {
            for line in lines {
                assert!(printed.lines().any(|printed| printed == line), "{page} shows\n{line}\nbut got\n{printed}");
            }
            continue;
        }
        printed.clear();
        // The demo has a test of its own.
        for line in
            lines.iter().filter_map(|line| line.strip_prefix("dohovir ")).filter(|line| !line.starts_with("demo"))
        {
            let (ran, code) = (desk.run(line), line.split_once("# exit ").map_or(0, |(_, code)| code.parse().unwrap()));
            assert_eq!(ran.code, code, "{page}: `{line}` gave {}{}", ran.out, ran.err);
            printed += &(ran.out + &ran.err);
            commands += 1;
        }
    }
    assert!(commands > 0, "{page} has no commands");
}

fn after_the_readme(page: &str) {
    let desk = with_examples();
    follow(&desk, "README.md");
    follow(&desk, page);
    desk.ok("audit verify");
}

#[test]
fn billing_runs_as_written() {
    after_the_readme("docs/billing.md");
}

#[test]
fn money_runs_as_written() {
    after_the_readme("docs/money.md");
}

#[test]
fn statements_runs_as_written() {
    after_the_readme("docs/statements.md");
}

#[test]
fn the_page_on_the_supplier_runs_as_written() {
    after_the_readme("docs/supplier.md");
}

#[test]
fn contracts_runs_as_written() {
    after_the_readme("docs/contracts.md");
}

#[test]
fn reviewing_runs_as_written() {
    after_the_readme("docs/review.md");
}

#[test]
fn mending_mistakes_runs_as_written() {
    after_the_readme("docs/mistakes.md");
}

#[test]
fn moving_in_runs_as_written() {
    let desk = with_examples();
    follow(&desk, "docs/moving-in.md");
    // 5000 kWh at 4563.57 with VAT are 27381.42, of which 10000.00 were paid to the old system.
    assert_eq!(desk.json("balance 7/23 --on 2024-03-04")["energy"]["owed"], "17381.42");
    desk.ok("audit verify");
}

#[test]
fn comparing_runs_as_written() {
    after_the_readme("docs/comparing.md");
}

#[test]
fn the_ukrainian_quick_start_runs_as_written() {
    follow(&with_examples(), "docs/quick-start.uk.md");
}

/// A reference page's commands succeed on the README's store. Only the reader's own hash and moment are put in.
fn consult(desk: &Desk, page: &str) -> usize {
    let lines = blocks(&project().join(page)).into_iter().filter(|(language, _)| language == "sh");
    let mut count = 0;
    for line in lines.flat_map(|(_, lines)| lines) {
        let needs_no_service = |command: &&str| !command.starts_with("serve") && !command.contains("://");
        let Some(command) = line.strip_prefix("dohovir ").filter(needs_no_service) else { continue };
        let mut words = shlex::split(command).unwrap();
        for at in 1..words.len() {
            match words[at - 1].as_str() {
                "--head" => words[at] = desk.json("audit verify")["head"].as_str().unwrap().into(),
                "--known-at" => words[at] = desk.json("balance K-17")["on"].as_str().unwrap().into(),
                _ => {}
            }
        }
        let saved = words.iter().position(|word| word == ">").map(|at| words.split_off(at).remove(1));
        let printed = desk.ok(&shlex::try_join(words.iter().map(String::as_str)).unwrap());
        saved.iter().for_each(|file| _ = desk.write(file, &printed));
        count += 1;
    }
    count
}

#[test]
fn the_reference_pages_run_as_written_where_they_need_no_service() {
    let desk = with_examples();
    follow(&desk, "README.md");
    for page in ["documents", "mail", "audit", "operations", "web", "api"] {
        assert!(consult(&desk, &format!("docs/{page}.md")) > 0, "{page} has no commands");
    }
}

#[test]
fn the_whole_offers_on_the_page_about_writing_one_have_no_mistakes() {
    let (desk, all) = (Desk::bare(), blocks(&project().join("docs/writing-an-offer.md")));
    let is_whole = |lines: &Vec<String>| lines.iter().any(|line| line.starts_with("id = "));
    let offers: Vec<_> = all.iter().filter(|(language, lines)| language == "toml" && is_whole(lines)).collect();
    assert!(!offers.is_empty());
    offers.iter().for_each(|(_, lines)| drop(desk.write("offer.toml", lines.join("\n")).ok("offer check offer.toml")));
}

#[test]
fn every_flag_in_the_text_of_the_manual_exists() {
    let completions = Desk::bare().ok("completions bash");
    let flags: BTreeSet<&str> = completions.split([' ', '"', ')', '\n']).collect();
    // The benchmark is a program of its own.
    for page in pages().into_iter().filter(|page| !page.ends_with("performance.md")) {
        let text = std::fs::read_to_string(&page).unwrap();
        let quoted = text.split("```").step_by(2).flat_map(|prose| prose.split('`').skip(1).step_by(2));
        for word in quoted.filter(|code| !code.starts_with("cargo ")).flat_map(|code| code.split([' ', '='])) {
            assert!(!word.starts_with("--") || flags.contains(word), "{} names {word}", page.display());
        }
    }
}

/// Some commands need a service, so here all run where their stores and files are missing: each may fail for that,
/// but never for its usage.
#[test]
fn no_command_of_any_page_is_wrong_usage() {
    let desk = with_examples();
    for page in pages() {
        let lines = blocks(&page).into_iter().filter(|(language, _)| language == "sh").flat_map(|(_, lines)| lines);
        for line in lines {
            let Some(command) = line.strip_prefix("dohovir ") else { continue };
            let command = command
                .split([' '])
                .take_while(|word| !["|", ">", "<", "&", "&&"].contains(word))
                .collect::<Vec<_>>()
                .join(" ");
            // These would make a store, or reach a server that the page only imagines.
            let harmless = !["demo", "init", "restore", "audit replay"].iter().any(|start| command.starts_with(start));
            let ran =
                desk.run(&if harmless && !command.contains("://") { command } else { format!("{command} --help") });
            assert_ne!(ran.code, 2, "{}: `{line}` gave {}", page.display(), ran.err);
        }
    }
}

#[test]
fn every_link_leads_somewhere_and_the_readme_lists_every_page() {
    let readme = std::fs::read_to_string(project().join("README.md")).unwrap();
    for page in pages() {
        let text = std::fs::read_to_string(&page).unwrap();
        let links = text.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        let images = text.split("src=\"").skip(1).filter_map(|rest| rest.split('"').next());
        for target in links.chain(images).filter(|target| !target.contains("://")) {
            assert!(page.parent().unwrap().join(target).exists(), "{} links to {target}", page.display());
        }
        let name = page.file_name().unwrap().to_str().unwrap();
        assert!(name == "README.md" || readme.contains(&format!("(docs/{name})")), "the README does not list {name}");
    }
}
