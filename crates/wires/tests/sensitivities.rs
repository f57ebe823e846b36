//! The adjoint method's derivatives, against central differences of whole solutions.

use poynting_green::{Cancellation, Complex64, Direction, Error, Frequency, Medium, Result, Tolerance};
use poynting_metrics::{Pattern, standing_wave_ratio};
use poynting_wires::{
    Conductor, Feed, Ground, Kernel, Load, Method, Model, Network, Parameter, ParametricModel, RadialScreen,
    Wire,
};

type Build<'a> = &'a (dyn Fn(&[f64]) -> Result<Model> + Sync);

const NAMES: [&str; 6] = ["resistance", "reactance", "swr", "gain", "front to back", "peak to back"];

fn one_metre() -> Frequency {
    Frequency::from_wavelength(1.0).unwrap()
}

fn peak(model: &Model) -> Direction {
    Pattern::new(model.solve(one_metre()).unwrap(), Tolerance::new(1e-12).unwrap())
        .unwrap()
        .peak()
        .unwrap()
        .direction
}

fn figures(model: &Model, front: Direction) -> [f64; 6] {
    let solution = model.solve(one_metre()).unwrap();
    let impedance = solution.antenna_feeds()[0].impedance().unwrap();
    let pattern = Pattern::new(&solution, Tolerance::new(1e-12).unwrap()).unwrap();
    let gain = |direction| 10.0 * pattern.gain(direction).unwrap().log10();
    let theta = if model.ground().is_some() { front.theta() } else { std::f64::consts::PI - front.theta() };
    let back = Direction::from_radians(theta, front.phi() + std::f64::consts::PI).unwrap();
    let ratio = standing_wave_ratio(impedance, 50.0).unwrap();
    [
        impedance.re,
        impedance.im,
        ratio,
        gain(front),
        gain(front) - gain(back),
        pattern.front_to_back_db().unwrap().unwrap_or(f64::NAN),
    ]
}

/// Asserts that the first `count` figures' gradients are within 1e-5 of their own sizes, with each parameter in units of
/// its value.
fn check(values: &[f64], build: Build<'_>, count: usize) {
    let front = Direction::from_degrees(60.0, 35.0).unwrap();
    let parameters: Vec<_> = values.iter().copied().map(Parameter::new).collect();
    let parametric = ParametricModel::new(&parameters, build).unwrap();
    let found = parametric.sensitivities(one_metre()).unwrap();
    let impedances = found.impedance(0).unwrap();
    let gradients = [
        impedances.iter().map(|z| z.re).collect(),
        impedances.iter().map(|z| z.im).collect(),
        found.standing_wave_ratio(0, 50.0).unwrap(),
        found.gain_db(front).unwrap(),
        found.front_to_back_toward_db(front).unwrap(),
        found.front_to_back_db(peak(parametric.model())).unwrap(),
    ];
    let difference = |index: usize| {
        let models = |step: f64| {
            [-2.0, -1.0, 1.0, 2.0].map(|steps| {
                let mut varied = values.to_vec();
                varied[index] *= 1.0 + step * steps;
                build(&varied).unwrap()
            })
        };
        // A step across which the Galerkin method changes its mesh would measure that change.
        let keeps_mesh = |&step: &f64| {
            let unknowns = models(step).map(|model| model.solve(one_metre()).unwrap().unknowns());
            unknowns == [unknowns[0]; 4]
        };
        let step = [2e-4, 2e-5, 2e-6].into_iter().find(keeps_mesh).unwrap();
        // Two steps, whose errors in the square of the step cancel.
        let [far_before, before, after, far_after] = models(step).map(|model| figures(&model, front));
        std::array::from_fn(|i| (8.0 * (after[i] - before[i]) - far_after[i] + far_before[i]) / (12.0 * step))
    };
    let differences: Vec<[f64; 6]> = (0..values.len()).map(difference).collect();
    for (figure, gradient) in gradients.iter().enumerate().take(count) {
        let size = differences.iter().map(|all| all[figure].abs()).fold(0.0, f64::max);
        for (index, all) in differences.iter().enumerate() {
            let miss = (gradient[index] * values[index] - all[figure]).abs() / size;
            assert!(
                miss < 1e-5,
                "{}, parameter {index}: {} for {}",
                NAMES[figure],
                gradient[index] * values[index],
                all[figure]
            );
        }
    }
}

/// From the half-lengths, and then the spacings.
fn yagi(values: &[f64], height: f64) -> Result<Model> {
    let (mut model, (halves, spacings)) = (Model::new(), values.split_at(values.len().div_ceil(2)));
    for (index, half) in halves.iter().enumerate() {
        let x = spacings[..index].iter().sum();
        model.add_wire(Wire::straight([x, -half, height], [x, *half, height], 1.5e-3, 21)?)?;
    }
    model.add_feed(31, Feed::voltage(1.0)?)?;
    Ok(model)
}

const THREE_ELEMENTS: [f64; 5] = [0.247, 0.236, 0.221, 0.19, 0.15];

fn with_method(model: Result<Model>, method: Method) -> Result<Model> {
    let mut model = model?;
    model.set_method(method);
    model.set_accuracy(1e-5)?;
    Ok(model)
}

#[test]
fn all_nineteen_of_a_yagi_of_ten_elements() {
    let halves = [0.245, 0.234, 0.220, 0.217, 0.214, 0.212, 0.210, 0.209, 0.208, 0.206];
    let spacings = [0.19, 0.08, 0.18, 0.215, 0.25, 0.28, 0.3, 0.315, 0.33];
    check(&[&halves[..], &spacings].concat(), &|values| yagi(values, 0.0), 6);
}

#[test]
fn a_peak_that_turns_over_each_kind_of_ground() {
    for kind in 0..4 {
        let build = |values: &[f64]| {
            let (mut model, soil) = (yagi(&values[..5], values[5])?, Medium::new(values[6], 1.0, values[7])?);
            let grounds = [
                Ground::perfect(),
                Ground::soil_in_pattern(soil),
                Ground::reflecting_soil(soil, None),
                Ground::soil(soil),
            ];
            model.set_ground(grounds[kind]);
            Ok(model)
        };
        check(&[&THREE_ELEMENTS[..], &[0.55, 13.0, 0.05]].concat(), &build, 6);
    }
}

/// A bent dipole with a load, a parasitic wire that breaks its symmetry, a line between the two, and a second feed.
fn everything(values: &[f64]) -> Result<Model> {
    let &[arm, droop, radius, offset, henries, conductivity, line, ohms, volts] = values else {
        unreachable!()
    };
    let mut model = Model::new();
    model.set_kernel(Kernel::Extended);
    model.add_wire(Wire::straight([0.0, -0.03, 0.0], [0.0, 0.03, 0.0], radius, 3)?)?;
    for side in [-1.0, 1.0] {
        model.add_wire(Wire::straight([0.0, 0.03 * side, 0.0], [0.0, arm * side, -droop], radius, 9)?)?;
    }
    let other =
        model.add_wire(Wire::straight([0.2, offset - 0.22, 0.0], [0.2, offset + 0.22, 0.0], 1e-3, 15)?)?;
    model.add_feed(1, Feed::voltage(1.0)?)?;
    model.add_feed(other.start + 4, Feed::voltage(Complex64::new(0.0, volts))?)?;
    model.add_load(6..7, Load::series(Some(5.0), Some(henries), None)?)?;
    model.add_load(0..other.end, Load::conductor(Conductor::new(conductivity)?))?;
    model.add_network(1, other.start + 7, Network::line(ohms, line)?)?;
    Ok(model)
}

const EVERYTHING: [f64; 9] = [0.21, 0.08, 1e-3, 0.01, 2e-8, 1e5, 0.3, 200.0, 0.1];

#[test]
fn radii_loads_lines_and_feeds() {
    check(&EVERYTHING, &everything, 6);
}

#[test]
fn a_parameter_that_breaks_the_symmetry() {
    for method in [Method::Nec2, Method::Galerkin] {
        let build = |values: &[f64]| {
            let mut model = yagi(&[0.247, values[0], 0.19], 0.0)?;
            model.add_wire(Wire::straight([0.34, -0.22, 0.0], [0.34, values[1], 0.0], 1.5e-3, 21)?)?;
            with_method(Ok(model), method)
        };
        check(&[0.236, 0.22], &build, 6);
    }
}

#[test]
fn the_galerkin_method() {
    check(&THREE_ELEMENTS, &|values| with_method(yagi(values, 0.0), Method::Galerkin), 6);
    check(&EVERYTHING, &|values| with_method(everything(values), Method::Galerkin), 6);
}

#[test]
fn a_mast_on_a_ground_and_on_a_buried_rod() {
    let mast = |values: &[f64], ground: Ground| {
        let mut model = Model::new();
        model.add_wire(Wire::straight([0.0; 3], [0.0, 0.0, values[0]], 1e-3, 11)?)?;
        model.add_wire(Wire::straight([0.0, 0.0, values[0]], [values[1], 0.0, values[0]], 1e-3, 5)?)?;
        model.add_feed(1, Feed::voltage(1.0)?)?;
        model.set_ground(ground);
        Ok(model)
    };
    check(&[0.55, 0.1], &|values| mast(values, Ground::perfect()), 5);
    let on_rod = |values: &[f64]| {
        let mut model = mast(values, Ground::soil(Medium::new(13.0, 1.0, values[3])?))?;
        model.add_wire(Wire::straight([0.0, 0.0, -values[2]], [0.0; 3], 1e-3, 5)?)?;
        with_method(Ok(model), Method::Galerkin)
    };
    check(&[0.17, 0.1, 0.08, 0.1], &on_rod, 5);
}

#[test]
fn what_has_no_derivative_is_refused() {
    let refusal = |value: f64, build: Build<'_>| {
        ParametricModel::new(&[Parameter::new(value)], build).unwrap_err().to_string()
    };
    let cut = |values: &[f64]| {
        let mut model = Model::new();
        model.add_wire(Wire::straight([0.0; 3], [0.0, 0.0, 0.5], 1e-3, values[0].ceil() as usize)?)?;
        Ok(model)
    };
    assert!(
        refusal(11.0, &cut).contains("the number of segments")
            && refusal(f64::NAN, &cut).contains("a parameter")
    );

    let screened = ParametricModel::new(&[Parameter::new(0.5)], |values| {
        let mut model = yagi(&THREE_ELEMENTS, values[0])?;
        model.set_ground(Ground::reflecting_soil(
            Medium::new(13.0, 1.0, 0.005)?,
            Some(RadialScreen::new(16, 1.0, 1e-3)?),
        ));
        Ok(model)
    });
    let found = screened.as_ref().unwrap().sensitivities(one_metre()).unwrap();
    assert!(found.impedance(0).is_ok() && found.impedance(1).is_err());
    assert!(matches!(found.gain_db(Direction::Z), Err(Error::Unavailable(_))));
}

#[test]
fn a_cancelled_solution_stops() {
    for method in [Method::Nec2, Method::Galerkin] {
        let (mut model, switch) =
            (with_method(yagi(&THREE_ELEMENTS, 0.0), method).unwrap(), Cancellation::new());
        model.set_cancellation(switch.clone());
        assert!(model.solve(one_metre()).is_ok());
        model.set_progress(move |_| switch.cancel());
        assert_eq!(model.solve(one_metre()).err(), Some(Error::Cancelled));
    }
}
