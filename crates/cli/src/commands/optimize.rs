use std::path::Path;
use std::time::Duration;

use poynting::formats::{Deck, Quantity};
use poynting::green::Cancellation;
use poynting::prelude::Direction;
use poynting::study::{Goal, optimum_json};

use super::steps;
use crate::console::{Console, Phase};
use crate::failure::{Failure, Result};
use crate::output::Output;
use crate::status::Status;
use crate::{advice, arguments, flags, interrupt};

pub(crate) fn run(arguments: &arguments::Optimize, console: &Console) -> Result<Status> {
    let file = &arguments.common.file;
    if arguments.output == Path::new("-") {
        return Err(Failure::in_flag(
            "output",
            "standard output takes the summary, so the deck needs a file",
        ));
    }
    let output = Output::open(Some(&arguments.output), &["nec", "inp"], &[file], console)?;
    let antenna = steps::open(&arguments.common, console)?;
    let deck = antenna.deck().ok_or_else(|| Failure::about(file, "only a NEC deck can be optimised"))?;
    let (goal, switch) = (goal(arguments, deck)?, Cancellation::new());
    console.warn(antenna.diagnostics());

    console.enter(Phase::Compute);
    interrupt::first_cancels(switch.clone());
    let mut optimum = antenna.optimize(&goal.with_interrupt(switch))?;
    optimum.warnings = advice::sentences(&optimum.diagnostics);
    console.enter(Phase::Write);
    output.finish_with(optimum.antenna.deck_file()?)?;
    let text = if arguments.json { optimum_json(&optimum) + "\n" } else { optimum.to_string() };
    let printed = steps::print_verdict(text, console);
    console.warn(&optimum.diagnostics);
    printed.map(|()| if optimum.is_met() { Status::Done } else { Status::Failed })
}

fn goal(arguments: &arguments::Optimize, deck: &Deck) -> Result<Goal> {
    let goal = arguments.maximize.map(Goal::maximize).or(arguments.minimize.map(Goal::minimize));
    let mut goal = goal
        .ok_or_else(|| Failure::new("give --maximize or --minimize"))?
        .with_seed(arguments.seed)
        .with_reference(flags::positive("reference", &arguments.reference, Quantity::Resistance)?);
    for text in &arguments.vary {
        let parts = text.split_once('=').and_then(|(name, bounds)| Some((name, bounds.split_once(':')?)));
        let (name, (low, high)) =
            parts.ok_or_else(|| Failure::in_flag("vary", format_args!("`{text}` is not NAME=LOW:HIGH")))?;
        let bound = |text| {
            deck.evaluate(text).map_err(|error| Failure::in_flag("vary", format_args!("{name}: {error}")))
        };
        goal = goal.varying(name, bound(low)?, bound(high)?);
    }
    for text in &arguments.require {
        goal = goal.requiring(text.parse().map_err(|error| Failure::in_flag("require", error))?);
    }
    if let Some(text) = &arguments.toward {
        let (theta, phi) = text
            .split_once(',')
            .ok_or_else(|| Failure::in_flag("toward", format_args!("`{text}` is not THETA,PHI")))?;
        let angle = |text| flags::value("toward", text, Quantity::Angle);
        goal = goal.toward(
            Direction::from_degrees(angle(theta)?, angle(phi)?)
                .map_err(|error| Failure::in_flag("toward", error))?,
        );
    }
    if let Some(text) = &arguments.seconds {
        let time = Duration::try_from_secs_f64(flags::positive("seconds", text, Quantity::Number)?);
        goal = goal
            .with_time(time.map_err(|_| Failure::in_flag("seconds", format_args!("`{text}` is too long")))?);
    }
    if let Some(count) = arguments.evaluations {
        goal = goal.with_evaluations(count as usize);
    }
    Ok(goal)
}
