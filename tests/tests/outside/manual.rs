//! The manual's commands, run as they are written.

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
fn contracts_runs_as_written() {
    after_the_readme("docs/contracts.md");
}

#[test]
fn comparing_runs_as_written() {
    after_the_readme("docs/comparing.md");
}

#[test]
fn the_ukrainian_quick_start_runs_as_written() {
    follow(&with_examples(), "docs/quick-start.uk.md");
}

/// The reference pages name stores and files of the reader's own, so their commands run where those are missing:
/// each may fail for that, but never for its usage.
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
