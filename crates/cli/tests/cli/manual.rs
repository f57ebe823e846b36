//! Runs the commands, scenes and decks that the README and the manual show.

use crate::{Folder, root};

/// The bodies of every block fenced as `language`.
fn blocks(language: &str) -> Vec<String> {
    let pages = root()
        .join("docs")
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|e| e == "md"));
    let text: String =
        pages.chain([root().join("README.md")]).map(|path| std::fs::read_to_string(path).unwrap()).collect();
    let fenced = text.split("```").skip(1).step_by(2);
    fenced.filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n').map(str::to_owned)).collect()
}

#[test]
fn every_command_runs() {
    let (folder, scripts) = (Folder::new(), blocks("sh").concat().replace("\\\n", "").replace('\'', ""));
    let lines = scripts
        .lines()
        .filter_map(|line| line.strip_prefix("poynting ").or(line.strip_prefix("cargo run -- ")));
    let ran = lines.map(|line| folder.output(line.split(" #").next().unwrap())).collect::<Vec<_>>();
    assert!(ran.len() >= 10);
}

#[test]
fn every_scene_and_deck_gives_a_report() {
    let folder = Folder::new();
    for (language, name) in [("toml", "examples/shown.toml"), ("nec", "examples/shown.nec")] {
        for block in blocks(language).iter().filter(|block| !block.contains("[dependencies]")) {
            assert!(folder.write(name, block).report(name)["frequency_hz"].is_number());
        }
    }
}
