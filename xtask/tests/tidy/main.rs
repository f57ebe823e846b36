//! Keeps the map in docs/architecture.md, and the manual's links and lists, true.

mod imports;

use std::collections::{BTreeMap, BTreeSet};
use std::fs::read_to_string;
use std::path::{Path, PathBuf};

use poynting_green::DiagnosticCode;

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

#[test]
fn each_crate_uses_only_what_the_map_allows() {
    let page = read_to_string(root().join("docs/architecture.md")).unwrap();
    let rows = page
        .lines()
        .filter_map(|line| line.strip_prefix("| crates/"))
        .map(|row| row.split('|').map(str::trim).collect::<Vec<_>>());
    let mut allowed: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
    for row in rows {
        let direct = row[2].split(", ").filter(|name| !name.is_empty());
        let reachable = direct.flat_map(|name| allowed[name].iter().copied().chain([name])).collect();
        allowed.insert(row[0], reachable);
    }
    for folder in root()
        .join("crates")
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
    {
        let manifest = read_to_string(root().join("crates").join(&folder).join("Cargo.toml")).unwrap();
        let section = manifest.split("[dependencies]").nth(1).unwrap().split("\n[").next().unwrap();
        for name in
            section.lines().filter_map(|line| line.strip_prefix("poynting-")?.split(['.', ' ']).next())
        {
            assert!(allowed[folder.as_str()].contains(name), "{folder} uses {name}");
        }
    }
}

#[test]
fn every_link_in_the_manual_leads_somewhere() {
    let pages = root().join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    for page in pages
        .filter(|path| path.extension().is_some_and(|kind| kind == "md"))
        .chain(["README.md", "CHANGELOG.md", "CONTRIBUTING.md"].map(|name| root().join(name)))
    {
        let text = read_to_string(&page).unwrap();
        let prose: String = text.split('`').step_by(2).collect();
        for target in prose.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next()) {
            assert!(page.parent().unwrap().join(target).exists(), "{}: {target}", page.display());
        }
    }
}

/// Every file in a folder and those under it.
fn files_under(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] }).collect()
}

#[test]
fn no_files_use_each_other_in_a_circle() {
    let files = ["crates", "verification/src", "verification/algebra", "xtask/src", "benches", "python/src"]
        .map(|folder| files_under(&root().join(folder)));
    let is_root = |file: &&PathBuf| {
        (file.ends_with("lib.rs") || file.ends_with("main.rs"))
            && file.strip_prefix(root()).unwrap().iter().any(|part| part == "src")
    };
    let crates: Vec<_> = files
        .iter()
        .flatten()
        .filter(is_root)
        .map(|file| imports::Crate::read(file, &|path| read_to_string(path).ok()))
        .collect();
    let found: Vec<_> = crates.iter().flat_map(imports::Crate::files_in_circles).collect();
    assert!(crates.len() > 15 && found.is_empty(), "{found:#?}");
}

#[test]
fn the_manual_lists_every_warning_with_its_numbers() {
    let page = read_to_string(root().join("docs/warnings.md")).unwrap();
    let rows = page.split_once("\n## ").unwrap().1.lines().filter(|line| line.starts_with("| `"));
    let listed: BTreeSet<Vec<&str>> = rows
        .map(|row| row.split('|').take(3).flat_map(|cell| cell.split('`').skip(1).step_by(2)).collect())
        .collect();
    let all = DiagnosticCode::ALL.iter().map(|(code, numbers)| [&[code.name()], *numbers].concat());
    assert_eq!(listed, all.collect());
}

#[test]
fn every_work_that_is_cited_is_in_the_bibliography_and_is_used() {
    let words = |text: &str| -> Vec<String> {
        let words = text.split(|c: char| !c.is_alphanumeric());
        words.filter(|word| !word.is_empty()).map(String::from).collect()
    };
    let page = |name: &str| read_to_string(root().join("docs").join(name)).unwrap();
    let keys: Vec<_> = page("bibliography.md").split("**").skip(1).step_by(2).map(words).collect();
    let methods = words(&page("methods.md"));
    for key in &keys {
        assert!(methods.windows(key.len()).any(|run| run == key), "{key:?} is not used");
    }

    let sources = files_under(&root().join("crates"))
        .into_iter()
        .filter(|file| file.extension() == Some("rs".as_ref()));
    let comments = sources.map(|file| {
        let text = read_to_string(file).unwrap();
        words(&text.lines().filter(|line| line.trim_start().starts_with("//")).collect::<Vec<_>>().join(" "))
    });
    // A citation is a name, or "et al.", and then a year.
    let is_name = |word: &str| {
        word == "al" || (word.starts_with(char::is_uppercase) && word.ends_with(char::is_lowercase))
    };
    for text in comments.chain([methods]) {
        for pair in text.windows(2).filter(|pair| {
            is_name(&pair[0]) && pair[1].parse().is_ok_and(|year| (1800..2100).contains(&year))
        }) {
            assert!(keys.iter().any(|key| key.ends_with(pair)), "{pair:?} is not in the bibliography");
        }
    }
}
