//! What `poynting sweep` and `poynting report -o yagi.html` do, from a program. It needs the feature `plot`.

use poynting::formats::TableWriter;
use poynting::study::{Antenna, Options};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let deck = std::env::args().nth(1).unwrap_or(concat!(env!("CARGO_MANIFEST_DIR"), "/../yagi.nec").into());
    let antenna = Antenna::open(deck, &Options::new())?;

    let sweep = antenna.sweep(50.0, &[])?;
    sweep.diagnostics.iter().for_each(|diagnostic| eprintln!("warning: {diagnostic}"));
    TableWriter::new(std::io::stdout())?.write(&sweep.rows)?;

    let page = std::env::temp_dir().join("yagi.html");
    std::fs::write(&page, poynting::plot::Page::new(&antenna)?.html())?;
    eprintln!("the report is in {}", page.display());
    Ok(())
}
