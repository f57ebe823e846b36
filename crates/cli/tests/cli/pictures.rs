//! What the pictures and the page say. The tests in browser/ look at the page itself.

use crate::{Folder, figure, numbers, scene};

/// The texts of the picture that a command draws.
fn texts(folder: &Folder, line: &str) -> Vec<String> {
    folder.output(&format!("{line} -o x.svg"));
    folder
        .read("x.svg")
        .split("</text>")
        .filter_map(|part| Some(part.rsplit_once('>')?.1.to_owned()))
        .collect()
}

/// The numbers in each text that holds some words.
fn numbers_by(texts: &[String], words: &str) -> Vec<Vec<f64>> {
    let read = |text: &String| text.split([' ', '°', ',']).filter_map(|word| word.parse().ok()).collect();
    texts.iter().filter(|text| text.contains(words)).map(read).collect()
}

#[test]
fn the_marks_on_the_cuts_are_the_reports_figures() {
    let folder = Folder::new();
    folder.write("dish.toml", scene("kind = 'circular-aperture'; radius = 20"));
    for file in ["examples/yagi.nec", "examples/phased-verticals.nec", "examples/array.toml", "dish.toml"] {
        let (report, texts) = (folder.report(file), texts(&folder, &format!("pattern {file}")));
        let marks = numbers_by(&texts, "apart");
        for width in ["elevation", "azimuth"].map(|cut| figure(&report["beamwidth_deg"][cut])) {
            assert!(
                marks.iter().any(|mark| (mark[2] / width - 1.0).abs() < 0.006),
                "{file}: {width}, {marks:?}"
            );
        }
        assert!(marks.iter().all(|mark| (mark[0] - figure(&report["gain_dbi"])).abs() < 0.006), "{file}");
        assert!(texts[0].starts_with(file.trim_start_matches("examples/")) && texts[0].ends_with("Hz"));
    }
}

#[test]
fn each_kind_of_pattern_gets_the_charts_that_suit_it() {
    let folder = Folder::new();
    folder.write("dish.toml", scene("kind = 'circular-aperture'; radius = 20; taper = 'cosine'"));
    folder.write("lit.nec", "GW 1 21 0 0 -0.24 0 0 0.24 1e-3\nEX 1 1 1 0 90 0\nFR 0 1 0 0 299.792458");
    let cross_section = format!(
        "{:.2} dB m²",
        10.0 * figure(&folder.report("lit.nec")["scattering"]["cross_section_m2"]).log10()
    );
    let cases = [
        (
            "examples/yagi.nec",
            &["all horizontal (φ), none vertical (θ)", "−180", "θ (degrees)"][..],
            "Elevation",
        ),
        ("examples/soil.toml", &["Elevation, at φ"], "θ (degrees)"),
        ("examples/turnstile.toml", &["right-hand", "left-hand", "within 90° of the zenith"], "vertical"),
        ("dish.toml", &["θ (degrees)", "along x"], "−120°"),
        ("lit.nec", &[&cross_section], "dBi"),
    ];
    for (file, present, absent) in cases {
        let all = texts(&folder, &format!("pattern {file}")).join("\n");
        assert!(present.iter().all(|words| all.contains(words)) && !all.contains(absent), "{file}\n{all}");
    }
}

#[test]
fn a_few_cones_or_planes_are_drawn_as_the_cuts_that_they_are() {
    let folder = Folder::new();
    let cases = [
        ("--theta 0:8:4 --phi 0:360:5", "φ from +x, at θ = 8°"),
        ("--theta 0:90:1 --phi 45", "θ from +z, at φ = 45°"),
    ];
    for (grid, title) in cases {
        folder.output(&format!("pattern examples/circular-aperture.toml {grid} -o part.ffd"));
        let all = texts(&folder, "pattern part.ffd").join("\n");
        assert!(all.contains(title) && !all.contains("within"), "{grid}\n{all}");
        folder.output("report part.ffd -o x.html");
        assert!(!folder.read("x.html").contains("\"NaN") && !folder.read("x.html").contains("<canvas"));
    }
}

#[test]
fn the_swr_is_two_at_the_ends_of_the_marked_band() {
    let folder = Folder::new();
    let texts = texts(&folder, "sweep examples/yagi.nec --frequency 130MHz:160MHz:0.25MHz");
    let [low, high] = [0, 1].map(|end| numbers_by(&texts, "2:1 band")[0][end]);
    let rows = numbers(&folder.output(&format!("sweep examples/yagi.nec --frequency {low}MHz,{high}MHz")));
    assert!(low < high && rows.iter().all(|row| (row[3] - 2.0).abs() < 0.01), "{rows:?}");
    assert!(texts.contains(&"Smith chart on 50 Ω".to_owned()));
}

#[test]
fn a_files_name_stays_text_in_a_picture() {
    let folder = Folder::new();
    folder.write("a&b$x^2$.toml", scene("kind = 'dipole'; length = 0.5"));
    assert!(texts(&folder, "pattern a&b$x^2$.toml")[0].starts_with("a&amp;b$x^2$.toml, 299.79"));
}

#[test]
fn pictures_have_labelled_axes() {
    let folder = Folder::new();
    let cases = [
        ("pattern examples/yagi.nec", ["θ (degrees)", "dBi", "in dB from"]),
        ("field examples/dipole.toml --x -1:1:0.1 --z -1:1:0.1", ["x (m)", "z (m)", "dB V/m"]),
        ("field examples/dipole.toml --y 1:2:0.1", ["y (m)", "dB A/m", "z = 0 m"]),
        // The square of this field overflows.
        ("field examples/dipole.toml --x 0.01:1:0.1 --power 1e307", ["x (m)", "dB V/m", "z = 0 m"]),
        ("currents examples/yagi.nec", ["From above", "y (m)", "Peak current (mA)"]),
        ("sweep examples/yagi.nec", ["Frequency (MHz)", "SWR", "Ohms"]),
    ];
    for (line, labels) in cases {
        folder.output(&format!("{line} -o x.svg"));
        assert!(
            labels.iter().all(|label| folder.read("x.svg").contains(label))
                && !folder.read("x.svg").contains("NaN"),
            "{line}"
        );
        folder.output(&format!("{line} -o x.png"));
        assert!(std::fs::read(folder.path("x.png")).unwrap().starts_with(b"\x89PNG"));
    }
}

#[test]
fn text_from_a_file_stays_text_in_the_page() {
    let folder = Folder::new();
    folder.write(
        "t.csv",
        "x,y,z,jx_re,jx_im,jy_re,jy_im,jz_re,jz_im,<script>alert(1)</script>\n0,0,0,0,0,0,0,1,0,0\n",
    );
    folder.output("report t.csv --frequency 1MHz -o x.html");
    let page = folder.read("x.html");
    assert!(
        page.contains("&lt;script&gt;") && page.matches("<script").count() == 1 && !page.contains("src=")
    );
    assert!(page.contains("1.76 dBi") && page.contains("class=\"pass\""));
}
