//! Reading a model back, and using its factors again.

#[allow(dead_code)]
mod common;

use common::*;
use poynting_green::{Complex64, Direction, Medium, Result};
use poynting_wires::*;

/// A model with every kind of part.
fn everything() -> Result<Model> {
    let (mut model, soil) = (Model::new(), Medium::new(13.0, 1.0, 0.1)?);
    let wire =
        Wire::straight([0.0; 3], [0.0, 0.0, 0.25], 1e-3, 9)?.with_tag(7).with_label("the mast").with_line(12);
    model.add_wire(wire)?;
    model.add_wire(Wire::tapered([[0.3, 0.0, 0.1], [0.3, 0.05, 0.15], [0.3, 0.1, 0.15]], [1e-3, 8e-4])?)?;
    model.add_feed(2, Feed::voltage(Complex64::new(1.0, -2.0))?)?;
    model.add_feed(9, Feed::current(0.01)?)?;
    model.add_plane_wave(PlaneWave::new(Direction::from_degrees(40.0, 10.0)?, 1.0, Complex64::I)?);
    let loads = [
        Load::impedance(Complex64::new(3.0, 4.0))?.per_metre(),
        Load::series(Some(2.0), None, Some(1e-10))?,
        Load::parallel(None, Some(1e-8), Some(1e-12))?,
        Load::trap(80.0, 2e-8, 1e-12)?,
        Load::conductor(Conductor::new(1e6)?.with_relative_permeability(20.0)?),
        Load::insulation(3.0, 2e-3)?,
    ];
    loads.into_iter().enumerate().try_for_each(|(first, load)| model.add_load(first..first + 3, load))?;
    model.add_network(2, 10, Network::line(300.0, 0.4)?.with_shunts(1e-3, 2e-3)?.crossed())?;
    model.add_network(5, 9, Network::admittances(1e-3, -4e-4, 2e-3)?)?;
    let cliff = Cliff::circular(Medium::new(80.0, 1.0, 4.0)?, 3.0, 0.5)?;
    model.set_ground(
        Ground::reflecting_soil(soil, Some(RadialScreen::new(16, 0.5, 1e-3)?))
            .with_cliff(cliff)
            .disconnected(),
    );
    model.set_kernel(Kernel::Extended);
    model.set_memory_limit(1 << 20);
    Ok(model)
}

fn load_from_its_parts(load: Load) -> Result<Load> {
    let lumped = match load.kind() {
        LoadKind::Impedance(impedance) => Load::impedance(impedance)?,
        LoadKind::Series { resistance: r, inductance: l, capacitance: c, .. } => Load::series(r, l, c)?,
        LoadKind::Parallel { resistance: r, inductance: l, capacitance: c, .. } => Load::parallel(r, l, c)?,
        LoadKind::Trap { quality, inductance, capacitance, .. } => {
            Load::trap(quality, inductance, capacitance)?
        }
        LoadKind::Conductor(metal) => Load::conductor(
            Conductor::new(metal.conductivity())?
                .with_relative_permeability(metal.relative_permeability())?,
        ),
        LoadKind::Insulation { relative_permittivity, outer_radius, .. } => {
            Load::insulation(relative_permittivity, outer_radius)?
        }
        other => panic!("{other:?}"),
    };
    Ok(if load.is_per_metre() { lumped.per_metre() } else { lumped })
}

fn network_from_its_parts(network: Network) -> Result<Network> {
    let [y11, y12, y22] = network.lumped_admittances();
    let straight = match network.transmission_line() {
        Some(line) => Network::line(line.impedance, line.electrical_length)?.with_shunts(y11, y22)?,
        None => Network::admittances(y11, y12, y22)?,
    };
    Ok(if network.is_crossed() { straight.crossed() } else { straight })
}

#[test]
fn every_part_can_be_made_again_from_what_is_read_of_it() -> Result<()> {
    let model = everything()?;
    let wires: Vec<_> = model.wires().collect();
    assert_eq!((&wires[0].0, wires[0].1.label(), wires[0].1.line()), (&(0..9), Some("the mast"), Some(12)));
    assert_eq!(
        (&wires[1].0, wires[1].1.label(), wires[1].1.segments()),
        (&(9..11), None, &model.segments()[9..])
    );

    let drives: Vec<_> = model.feeds().iter().map(|(segment, feed)| (*segment, feed.drive())).collect();
    assert_eq!(drives, [(2, Drive::Voltage(Complex64::new(1.0, -2.0))), (9, Drive::Current(0.01.into()))]);
    let [wave] = model.plane_waves() else { panic!() };
    assert_eq!(PlaneWave::new(wave.arrives_from(), wave.field()[0], wave.field()[1])?, *wave);
    assert_eq!((model.loads().len(), &model.loads()[5].0), (6, &(5..8)));
    for &(_, load) in model.loads() {
        assert_eq!(load_from_its_parts(load)?, load);
    }
    assert!(model.networks().iter().map(|(ends, _)| *ends).eq([[2, 10], [5, 9]]));
    for &(_, network) in model.networks() {
        assert_eq!(network_from_its_parts(network)?, network);
    }

    let ground = model.ground().unwrap();
    let (GroundKind::ReflectingSoil(soil, Some(screen)), Some(cliff)) = (ground.kind(), ground.cliff())
    else {
        panic!()
    };
    assert!(cliff.is_circular() && !ground.is_connected() && model.memory_limit() == Some(1 << 20));
    let screen = RadialScreen::new(screen.count(), screen.length(), screen.wire_radius())?;
    let cliff = Cliff::circular(cliff.beyond(), cliff.edge(), cliff.depth())?;
    assert_eq!(Ground::reflecting_soil(soil, Some(screen)).with_cliff(cliff).disconnected(), ground);
    Ok(())
}

#[test]
fn kept_factors_give_the_same_bits_for_other_feeds_networks_and_waves() -> Result<()> {
    let whole = everything()?;
    // The same wires, loads and ground, built anew and with nothing to drive them.
    let mut bare = Model::new();
    whole.wires().try_for_each(|(_, wire)| bare.add_wire(wire).map(drop))?;
    whole.loads().iter().try_for_each(|(segments, load)| bare.add_load(segments.clone(), *load))?;
    bare.set_ground(whole.ground());
    bare.set_kernel(whole.kernel());
    let factors = bare.factorize(one_metre())?;
    assert_eq!(factors.frequency(), one_metre());
    assert!(factors.solve(&bare).unwrap_err().to_string().contains("nothing drives"));

    let (mut fed, mut lit) = (bare.clone(), bare);
    fed.add_feed(7, Feed::current(1.0)?)?;
    lit.add_plane_wave(PlaneWave::new(Direction::from_degrees(60.0, 200.0)?, 1.0, 0.0)?);
    for model in [whole, fed, lit] {
        let (again, afresh) = (factors.solve(&model)?, solved(&model));
        assert!(
            again.segments().eq(afresh.segments())
                && again.segments().all(|piece| piece.current.norm() > 0.0)
        );
        assert_eq!((again.feeds(), again.diagnostics()), (afresh.feeds(), afresh.diagnostics()));
    }
    Ok(())
}

#[test]
fn factors_refuse_a_model_with_another_matrix() -> Result<()> {
    let factors = everything()?.factorize(one_metre())?;
    type Change = fn(&mut Model);
    let changes: [(&str, Change); 4] = [
        ("segments", |model| _ = rod(model, [1.0; 3], [1.1; 3], 1e-3, 3)),
        ("loads", |model| model.add_load(0..1, Load::impedance(1.0).unwrap()).unwrap()),
        ("ground", |model| model.set_ground(Ground::perfect())),
        ("kernel", |model| model.set_kernel(Kernel::Thin)),
    ];
    for (part, change) in changes {
        let mut model = everything()?;
        assert!(factors.fits(&model));
        change(&mut model);
        assert!(!factors.fits(&model) && factors.solve(&model).unwrap_err().to_string().contains(part));
    }
    Ok(())
}

#[test]
fn kept_factors_leave_the_naming_of_wires_to_the_model_that_is_solved() -> Result<()> {
    let coarse = |label: &str, line| -> Result<Model> {
        let mut model = Model::new();
        model.add_wire(
            Wire::straight([0.0; 3], [0.0, 0.0, 0.6], 1e-3, 3)?.with_label(label).with_line(line),
        )?;
        model.add_feed(1, Feed::voltage(1.0)?)?;
        Ok(model)
    };
    let solution = coarse("first", 1)?.factorize(one_metre())?.solve(&coarse("second", 5)?)?;
    let place = &solution.diagnostics()[0].places()[0];
    assert_eq!((place.name.as_deref(), place.line), (Some("second"), Some(5)));
    Ok(())
}
