use poynting::formats::TableWriter;
use poynting::green::Domain;
use poynting::prelude::*;

use crate::antenna::{Antenna, Content};
use crate::arguments;
use crate::console::{Console, Phase};
use crate::failure::Result;
use crate::output::Output;

pub(crate) fn run(arguments: &arguments::Currents, console: &Console) -> Result<()> {
    let mut output = Output::open(arguments.output.as_deref(), &["csv"], &[&arguments.common.file], console)?;
    let mut antenna = Antenna::read(&arguments.common, console)?;
    console.enter(Phase::Compute);
    let frequency = antenna.first_frequency();
    let (whole, alone): (Box<dyn Source>, Box<dyn Source>) = match &antenna.content {
        Content::Deck(model) => {
            let solution = model.solve(frequency).map_err(|error| antenna.failure(error))?;
            let alone = solution.currents_alone();
            (Box::new(solution), Box::new(alone))
        }
        Content::Scene(scene) => {
            (antenna.source_at(frequency)?, antenna.document.parse(|_| scene.currents_alone(frequency))?)
        }
        Content::Table(..) => (antenna.source_at(frequency)?, antenna.source_at(frequency)?),
    };
    console.warn(antenna.warnings.iter().chain(&whole.warnings()));
    if whole.domain() != Domain::AllSpace || whole.wave().medium() != Medium::FREE_SPACE {
        console.warn(["a table holds neither ground nor medium; read it back through a scene that has them"]);
    }
    let scaled = Scaled::new(alone, antenna.power_factor(&whole)?)?;
    let elements =
        scaled.elements(Sampling::new(antenna.tolerance)).map_err(|error| antenna.failure(error))?;
    console.enter(Phase::Write);
    TableWriter::new(&mut output)?.write(&elements)?;
    output.finish()
}
