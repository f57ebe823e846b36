//! Keeps the map in docs/architecture.md, and the manual's links, true.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::read_to_string;
use std::path::{Path, PathBuf};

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
        .chain([root().join("README.md")])
    {
        let text = read_to_string(&page).unwrap();
        let prose: String = text.split('`').step_by(2).collect();
        for target in prose.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next()) {
            assert!(page.parent().unwrap().join(target).exists(), "{}: {target}", page.display());
        }
    }
}
