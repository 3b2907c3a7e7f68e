//! The crate's files name one another, and not the crate's root, so that the layers show.

use std::collections::BTreeMap;
use std::path::Path;

/// A module's path from the crate's root.
type Module = Vec<String>;

/// Each file's code, without its comments and tests.
fn sources(folder: &Path, parent: &[String], all: &mut BTreeMap<Module, String>) {
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let module = if matches!(name, "mod" | "lib") { parent.to_vec() } else { [parent, &[name.into()]].concat() };
        if path.is_dir() {
            sources(&path, &module, all);
        } else {
            let text = std::fs::read_to_string(&path).unwrap();
            let code =
                text.lines().take_while(|line| *line != "#[cfg(test)]").filter(|line| !line.trim().starts_with("//"));
            all.insert(module, code.collect::<Vec<_>>().join("\n"));
        }
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|sign: char| !sign.is_alphanumeric() && sign != '_').filter(|word| !word.is_empty())
}

/// The full path of each of the crate's items that a file names. To export an item again is not to use it.
fn named(module: &Module, code: &str) -> Vec<Module> {
    let mut paths = Vec::new();
    for (at, _) in ["crate::", "super::", "self::"].iter().flat_map(|start| code.match_indices(start)) {
        let line = code[..at].rsplit('\n').next().unwrap();
        if line.ends_with(['$', ':']) || line.ends_with("(in ") || line.starts_with("pub") && line.ends_with("use ") {
            continue;
        }
        let (start, rest) =
            code[at..].split_at(code[at..].find(|sign: char| !sign.is_alphanumeric() && !"_:".contains(sign)).unwrap());
        let mut path = module.clone();
        for word in words(start) {
            match word {
                "crate" => path.clear(),
                "super" => drop(path.pop()),
                "self" => {}
                _ => path.push(word.into()),
            }
        }
        match rest.strip_prefix('{').and_then(|list| list.split_once('}')) {
            Some((list, _)) => paths.extend(words(list).map(|name| [&path[..], &[name.into()]].concat())),
            None => paths.push(path),
        }
    }
    paths
}

fn crate_sources() -> BTreeMap<Module, String> {
    let mut all = BTreeMap::new();
    sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[], &mut all);
    all
}

#[test]
fn no_file_names_an_item_through_the_crates_root() {
    let all = crate_sources();
    for (module, code) in &all {
        for path in named(module, code) {
            assert!(all.contains_key(&path[..1]), "{module:?} names {path:?}");
        }
    }
}
