//! One antenna, written in each of the ways that other programs have.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use poynting_formats::green::*;
use poynting_formats::{FieldFile, Imported, PatternFile, PatternFormat, decode};
use poynting_testing::cases;
use proptest::prelude::*;
use proptest::sample::{Index, select};

fn wave() -> Wave {
    Wave::free_space(Frequency::from_hertz(3e8).unwrap())
}

/// An elliptical antenna beside the origin, without any symmetry.
fn vector(direction: Direction) -> ComplexVector {
    let element = Element::electric(
        [0.02, -0.03, 0.01],
        [Complex64::ONE, Complex64::new(0.2, 0.5), Complex64::new(-0.4, 0.1)],
    );
    element.far_field(&wave(), direction).unwrap().vector(direction).scale(1e-2)
}

/// Its parts along two unit vectors.
fn parts(theta: f64, phi: f64, basis: fn(Direction) -> [ComplexVector; 2]) -> [Complex64; 2] {
    let direction = Direction::from_degrees(theta, phi).unwrap();
    basis(direction).map(|unit| unit.dotc(&vector(direction)))
}

fn spherical(direction: Direction) -> [ComplexVector; 2] {
    [direction.theta_unit().to_complex(), direction.phi_unit().to_complex()]
}

fn ludwig(direction: Direction) -> [ComplexVector; 2] {
    let ([theta, phi], (sin, cos)) = (spherical(direction), direction.phi().sin_cos());
    [theta.scale(cos) - phi.scale(sin), theta.scale(sin) + phi.scale(cos)]
}

/// Right-hand and left-hand, as the IEEE has them.
fn circular([first, second]: [ComplexVector; 2]) -> [ComplexVector; 2] {
    [-1.0, 1.0].map(|sign| (first + second * Complex64::new(0.0, sign)).scale(FRAC_1_SQRT_2))
}

fn cells([a, b]: [Complex64; 2]) -> String {
    format!("{:e} {:e} {:e} {:e}", a.re, a.im, b.re, b.im)
}

/// Each pair of two ranges of degrees, with the second fastest.
fn pairs(slow: [i32; 3], fast: [i32; 3]) -> impl Iterator<Item = (f64, f64)> {
    let range = |[start, stop, step]: [i32; 3]| (start..=stop).step_by(step as usize).map(f64::from);
    range(slow).flat_map(move |slow| range(fast).map(move |fast| (slow, fast)))
}

fn ffd(step: i32) -> String {
    let rows: String = pairs([0, 180, step], [-180, 180, step])
        .map(|(theta, phi)| cells(parts(theta, phi, spherical)) + "\n")
        .collect();
    format!(
        "0 180 {}\n-180 180 {}\nFrequencies 2\nFrequency 1e8\n{rows}Frequency 3.0e+008\n{rows}",
        180 / step + 1,
        360 / step + 1
    )
}

fn ffs(step: i32) -> String {
    // In a frame whose z is x and whose x is y, with the phases taken about another point.
    let (frame, centre) =
        (RigidMotion::aligning_z_and_x(Direction::X, Direction::Y).unwrap(), Vector::new(0.0, 0.01, 0.02));
    let row = |(phi, theta)| {
        let own = Direction::from_degrees(theta, phi).unwrap();
        let global = frame.direction(own);
        let field = frame.inverse().phasor(vector(global))
            * Complex64::cis(-wave().wavenumber().re * global.unit().dot(&centre));
        format!("{phi} {theta} {}\n", cells(spherical(own).map(|unit| unit.dotc(&field))))
    };
    let (rows, counts): (String, _) = (
        pairs([0, 360, step], [0, 180, step]).map(row).collect(),
        format!("{} {}", 360 / step + 1, 180 / step + 1),
    );
    format!(
        "// Version:\n3.0\n// Data Type\nFarfield\n1\n0 0.01 0.02\n1 0 0\n0 1 0\n-1\n-1\n-1\n3e8\n\n// >> Total\n{counts}\n// >> Phi\n{rows}"
    )
}

fn ffe(step: i32) -> String {
    let rows: String = pairs([0, 360, step], [0, 180, step])
        .map(|(phi, theta)| format!("{theta} {phi} {}\n", cells(parts(theta, phi, spherical))))
        .collect();
    let keys = format!(
        "#Frequency: 3.0E+8\n#No. of Theta Samples: {}\n#No. of Phi Samples: {}",
        180 / step + 1,
        360 / step + 1
    );
    format!(
        "##File Type: Far field\n** A comment\n\n{keys}\n# \"Theta\" \"Phi\"\"Re(Etheta)\" \"Im(Etheta)\" \"Re(Ephi)\" \"Im(Ephi)\"\n{rows}"
    )
}

fn cut(step: i32, basis: usize, is_conical: bool) -> String {
    let unit: fn(Direction) -> [ComplexVector; 2] =
        [spherical, |direction| circular(ludwig(direction)), ludwig][basis - 1];
    let row = |(constant, along): (f64, f64)| {
        let heading = format!(
            "Field data\n-180 {step} {} {constant} {basis} {} 2\n",
            360 / step + 1,
            1 + u8::from(is_conical)
        );
        let found = if is_conical { parts(constant, along, unit) } else { parts(along, constant, unit) };
        (if along == -180.0 { heading } else { String::new() })
            + &cells(found.map(|part| part / (2.0 * wave().impedance().re).sqrt()))
            + "\n"
    };
    pairs([0, 180, step], [-180, 180, step]).map(row).collect()
}

fn cst(step: i32, names: [&str; 3], unit: &str, basis: fn(Direction) -> [ComplexVector; 2]) -> String {
    let (angles, is_gain) = (names[2], unit != "V");
    let row = |(second, first): (f64, f64)| {
        let ((sin, cos), (rise, level)) =
            (second.to_radians().sin_cos(), (90.0 - first).to_radians().sin_cos());
        // The direction, and its horizontal and vertical unit vectors.
        let frame = match &angles[..5] {
            "Elev." => {
                Some([[level * sin, rise, level * cos], [cos, 0.0, -sin], [-rise * sin, level, -rise * cos]])
            }
            "Alpha" => {
                Some([[rise, level * sin, level * cos], [level, -rise * sin, -rise * cos], [0.0, cos, -sin]])
            }
            _ => None,
        };
        let (first, found) = frame.map_or((first, parts(first, second, basis)), |[unit, pair @ ..]| {
            let pair = pair.map(|unit| Vector::from(unit).to_complex());
            let field = vector(Direction::from_vector(unit).unwrap());
            (
                90.0 - first,
                if names[0] == "Right" { circular(pair) } else { pair }.map(|unit| unit.dotc(&field)),
            )
        });
        let cells = found.map(|part| {
            let (gain, delay) = (
                part.norm_sqr() * TAU / wave().impedance().re,
                if is_gain { wave().wavenumber().re } else { 0.0 },
            );
            format!(
                "{} {}",
                if unit == "dBi" {
                    10.0 * gain.log10()
                } else if is_gain {
                    gain
                } else {
                    part.norm()
                },
                (part.arg() - delay).to_degrees()
            )
        });
        format!("{first} {second} 1 {} 40\n", cells.join(" "))
    };
    let total = if is_gain { "Gain" } else { "V   " };
    let components =
        [names[0], names[1]].map(|name| format!("Abs({name})[{unit:6}]  Phase({name})[deg.]")).join("  ");
    format!(
        "{angles}  Abs({total})[{unit:6}]  {components}  Ax.Ratio[dB    ]\n------\n{}",
        pairs([0, 359, step], [0, 180, step]).map(row).collect::<String>()
    )
}

const SPHERICAL: &str = "Theta [deg.]  Phi   [deg.]";
const ELEVATION: &str = "Elev. [deg.]  Azim. [deg.]";

const SPH: &str = "Freq [GHz]: 0.3\nSWE\n4 4 1 1\n\n\n\n\n\n0 0\n0 0 0 0\n1 0.5\n0 0 0.5 0.5\n0 0 -0.5 0.5\n";
const MSI: &str = "NAME a\nFREQUENCY 300 MHz\nGAIN 3 dBd\nHORIZONTAL 4\n0 3\n90 0\n180 9\n270 12\nVERTICAL 4\n0 1\n90 0\n180 9\n270 20\n";

fn files(step: i32) -> Vec<(PatternFormat, String)> {
    let exports = [
        cst(step, ["Theta", "Phi  ", SPHERICAL], "V", spherical),
        cst(step, ["Theta", "Phi  ", SPHERICAL], "dBi", spherical),
        cst(step, ["Horiz", "Verti", SPHERICAL], "", ludwig),
        cst(step, ["Right", "Left ", SPHERICAL], "V", |direction| circular(spherical(direction))),
        cst(step, ["Left ", "Right", SPHERICAL], "V", |direction| {
            let [right, left] = circular(ludwig(direction));
            [left, right]
        }),
        cst(step, ["Azimu", "Eleva", ELEVATION], "V", spherical),
        cst(step, ["Right", "Left ", ELEVATION], "V", spherical),
        cst(step, ["Alpha", "Epsil", "Alpha [deg.]  Epsil.[deg.]"], "V", spherical),
    ];
    let cuts = [cut(step, 1, false), cut(step, 2, false), cut(step, 3, false), cut(step, 2, true)];
    let others =
        [(PatternFormat::Ffd, ffd(step)), (PatternFormat::Ffs, ffs(step)), (PatternFormat::Ffe, ffe(step))];
    others
        .into_iter()
        .chain(cuts.map(|text| (PatternFormat::Cut, text)))
        .chain(exports.map(|text| (PatternFormat::CstText, text)))
        .collect()
}

fn read(format: PatternFormat, text: &str) -> Imported {
    PatternFile::parse(text, format).unwrap().import(wave(), None).unwrap().0
}

#[test]
fn every_format_and_basis_gives_the_same_antenna_however_it_is_saved() {
    let savings: [fn(&str) -> String; 3] = [
        |text| text.into(),
        |text| format!("\u{feff}\n{}\n\n", text.replace('\n', " \r\n")),
        |text| text.replace("e-", "D-").replace("1 ", "1\t "),
    ];
    for ((index, (format, text)), save) in
        files(15).into_iter().enumerate().flat_map(|file| savings.map(|save| (file.clone(), save)))
    {
        let text = decode(save(&text).into_bytes()).unwrap();
        assert_eq!(
            PatternFormat::of_content(&text),
            Some(format).filter(|format| matches!(format, PatternFormat::CstText | PatternFormat::Ffe))
        );
        let source = read(format, &text).source().unwrap();
        for direction in [(0.0, 0.0), (37.0, 211.0), (101.0, 58.0), (180.0, 10.0)]
            .map(|(theta, phi)| Direction::from_degrees(theta, phi).unwrap())
        {
            let found = source.far_field(direction, Tolerance::DEFAULT).unwrap().value.vector(direction);
            assert!(
                (found - vector(direction)).norm() < 1e-9 * vector(direction).norm(),
                "{index} {format:?}"
            );
        }
    }
}

#[test]
fn modes_and_cuts_have_their_formats_senses() {
    // These two modes make a dipole along x + y, of 4π W.
    let source = read(PatternFormat::Sph, SPH).source().unwrap();
    let gain = |phi: f64| {
        source
            .far_field(Direction::from_degrees(90.0, phi).unwrap(), Tolerance::DEFAULT)
            .unwrap()
            .value
            .norm_squared()
            / (2.0 * wave().impedance().re)
    };
    assert!(gain(45.0) < 1e-20 && (gain(135.0) - 1.5).abs() < 1e-12, "{}", gain(45.0));

    for text in [
        MSI.to_owned(),
        MSI.replace("3 dBd", "5,15dBi").replace(" 12\n", " 12,0\n"),
        MSI.replace(" MHz", "").to_lowercase(),
    ] {
        assert_eq!(PatternFormat::of_content(&text), Some(PatternFormat::Msi));
        let Imported::Partial(cuts) = read(PatternFormat::Msi, &text) else { panic!("{text}") };
        assert!((10.0 * cuts.peak_gain().unwrap().log10() - 5.15).abs() < 1e-12);
        let level = |theta: f64, phi: f64| {
            -10.0
                * cuts.relative_levels(&DirectionGrid::from_degrees([theta], [phi]).unwrap())[0]
                    .unwrap()
                    .log10()
        };
        assert!(
            [(90.0, 270.0, 0.0), (90.0, 90.0, 12.0), (180.0, 0.0, 0.0), (0.0, 0.0, 20.0)]
                .iter()
                .all(|&(theta, phi, loss)| (level(theta, phi) - loss).abs() < 1e-12)
        );
    }
}

#[test]
fn a_sphere_without_phase_and_a_cut_all_round_give_their_gains() {
    let heading = cst(90, ["Theta", "Phi  ", SPHERICAL], "V", spherical).lines().next().unwrap().to_owned();
    // A short dipole along x.
    let row = |(phi, theta): (f64, f64)| {
        let [along, across] =
            [theta.to_radians().cos() * phi.to_radians().cos(), phi.to_radians().sin()].map(f64::abs);
        format!("\n{theta} {phi} 1 {along} 0 {across} 0 40")
    };
    let Imported::Partial(sizes) = read(
        PatternFormat::CstText,
        &pairs([0, 355, 5], [0, 180, 5]).map(row).fold(heading, |text, row| text + &row),
    ) else {
        panic!()
    };
    assert!(
        !sizes.has_phase()
            && (sizes.peak_gain().unwrap() - 1.5).abs() < 2e-3
            && (sizes.beamwidths()[0].unwrap().to_degrees() - 90.0).abs() < 0.01
    );

    let whole = cst(5, ["Theta", "Phi  ", SPHERICAL], "V", spherical);
    let is_on_cut = |line: &&str| matches!(line.split(' ').take(2).collect::<Vec<_>>()[..], [theta, phi] if phi == "90" || (phi == "270" && theta != "0" && theta != "180"));
    let text = whole.lines().take(2).chain(whole.lines().filter(is_on_cut)).collect::<Vec<_>>().join("\n");
    let (Imported::Partial(cut), direction) =
        (read(PatternFormat::CstText, &text), Direction::from_degrees(2.0, 270.0).unwrap())
    else {
        panic!()
    };
    assert!(
        (cut.far_field(direction).unwrap().vector(direction) - vector(direction)).norm()
            < 1e-6 * vector(direction).norm()
    );
}

fn small_files() -> Vec<(PatternFormat, String)> {
    files(45)
        .into_iter()
        .chain([(PatternFormat::Sph, SPH.into()), (PatternFormat::Msi, MSI.into())])
        .collect()
}

#[test]
fn an_error_names_its_line_and_a_limit_is_met_at_once() {
    for (format, text) in small_files() {
        let mut lines: Vec<_> = text.lines().map(String::from).collect();
        let last = lines.len();
        assert!(
            PatternFile::parse(&lines[..last - 2].join("\n"), format).unwrap_err().line().is_some(),
            "{format:?}"
        );
        lines[last - 2] += "x";
        assert_eq!(
            PatternFile::parse(&lines.join("\n"), format).unwrap_err().line(),
            Some(last - 1),
            "{format:?}"
        );
        assert!(PatternFile::parse("", format).is_err());
    }
    let refusal = |format, text: &str| PatternFile::parse(text, format).unwrap_err().to_string();
    assert!(refusal(PatternFormat::Ffd, "0 180 100000\n0 360 100000\n").contains("past the limit"));
    assert!(
        refusal(PatternFormat::Sph, &SPH.replace("4 4 1 1", "4 4 1001 1")).contains("line 3: NMAX must be")
    );
    assert!(refusal(PatternFormat::Cut, "text\n0 1 2 0 4 1 2\n").contains("ICOMP"));
    assert!(refusal(PatternFormat::Cut, "text\n0 1 1 0 1 1 3\n1 0 0 0 1 0\n").contains("near field"));
    assert!(refusal(PatternFormat::Ffs, &ffs(45).replace("Farfield", "Multipoles")).contains("multipoles"));
}

fn mangled(text: &str, changes: Vec<(Index, &str)>) -> String {
    let mut words: Vec<_> = text.split_inclusive([' ', '\n', ',']).collect();
    for (place, piece) in changes {
        // Half of the changes go into the header.
        let index = place.index(2 * words.len());
        let index = if index < words.len() { index } else { index % words.len().min(40) };
        words[index] = piece;
    }
    words.concat()
}

fn changes() -> impl Strategy<Value = Vec<(Index, &'static str)>> {
    const PIECES: &[&str] = &[
        "", "0 ", "0\n", "-1 ", "1e308 ", "1e-300\n", "nan ", "\n", "λ", "#", "2 ", "3\n", "720 ", "\"",
        "0,", "1e200,", "-0.3,",
    ];
    prop::collection::vec((any::<Index>(), select(PIECES)), 1..4)
}

fn is_finite(imported: &Imported) -> bool {
    match imported {
        Imported::Partial(pattern) => pattern
            .beamwidths()
            .into_iter()
            .chain([pattern.peak_gain()])
            .flatten()
            .all(|figure| !figure.is_nan()),
        _ => imported
            .source()
            .and_then(|source| source.far_field(Direction::Z, Tolerance::DEFAULT))
            .map_or(true, |far| !far.value.norm().is_nan()),
    }
}

proptest! {
    #![proptest_config(cases(3000))]

    #[test]
    fn a_mangled_pattern((format, text) in select(small_files()), changes in changes()) {
        let text = mangled(&text, changes);
        match PatternFile::parse(&text, format) {
            Ok(file) => prop_assert!(file.import(wave(), None).map_or(true, |found| is_finite(&found.0))),
            Err(error) => prop_assert!(error.line().is_some_and(|line| line <= text.lines().count().max(1)), "{error}"),
        }
    }

    #[test]
    fn a_mangled_table_of_fields(kind in 0..3_usize, changes in changes()) {
        let nodes = (0..27).map(|node: i32| [node % 3, node / 3 % 3, node / 9].map(|index| 0.1 * f64::from(index - 1)));
        let row = |[x, y, z]: [f64; 3]| format!("{x},{y},{z},1,0,{x},0,0,{y},0,1e-3,0,0,{z},0{}\n", if kind == 1 { ",0,0,1,0.01" } else { "" });
        let rows: String = nodes.filter(|node| if kind == 2 { node[2] == 0.0 } else { *node != [0.0; 3] }).map(row).collect();
        let header = format!("x,y,z,ex_re,ex_im,ey_re,ey_im,ez_re,ez_im,hx_re,hx_im,hy_re,hy_im,hz_re,hz_im{}", if kind == 1 { ",nx,ny,nz,area" } else { "" });
        if let Ok(file) = FieldFile::parse(&mangled(&format!("{header}\n{rows}"), changes)) {
            prop_assert!(file.import(wave()).map_or(true, |found| is_finite(&found.0)));
        }
    }
}
