use crate::{Folder, scene};

const HEADER: &str = "x,y,z,jx_re,jx_im,jy_re,jy_im,jz_re,jz_im\n";

#[test]
fn a_bad_table_is_refused_with_its_cause_and_place() {
    let folder = Folder::new();
    let cases: [(&str, &[&str]); 5] = [
        ("0,0,0,0,0,0,0,1,0\n0,0,1,0,0,O,0,1,0\n", &["t.csv", "line 3", "`O`", "jy_re"]),
        ("0,0,NaN,0,0,0,0,1,0\n", &["line 2", "finite"]),
        ("0,0,0,0,0,0,0,1\n", &["line 2", "8 cells"]),
        ("", &["t.csv", "empty"]),
        ("0,0,0,0,0,0,0,0,0\n", &["t.csv", "no power"]),
    ];
    for (rows, words) in cases {
        folder.write("t.csv", format!("{HEADER}{rows}")).refuses("report t.csv --frequency 1MHz", words);
    }
    folder.refuses("report t.csv", &["--frequency"]);
    folder.refuses("report t.csv --frequency 0", &["--frequency", "positive"]);
    folder.refuses("report missing.csv --frequency 1MHz", &["missing.csv", "cannot read"]);
}

#[test]
fn a_bad_scene_is_refused_with_its_line_and_a_suggestion() {
    let folder = Folder::new();
    let cases: [(&str, &[&str]); 9] = [
        ("kind = 'dipol'", &["line 3", "did you mean `dipole`"]),
        ("kind = 'dipole'; lenght = 1", &["line 4", "did you mean `length`"]),
        ("kind = 'dipole'; length = nan", &["line 4", "finite"]),
        ("kind = 'dipole'; length = '1 MHz'", &["line 4", "`MHz`"]),
        ("kind = 'dipole'; length = 1; axis = [0, 0, 0]", &["line 5", "zero vector"]),
        ("kind = 'dipole'; length = 1; [ground]; kind = 'pec'", &["line 2", "behind the ground"]),
        ("kind = 'monopole'; length = 1", &["line 2", "[ground]"]),
        ("kind = 'currents'; file = 'none.csv'", &["line 4", "none.csv"]),
        (
            "kind = 'dipole'; length = 1; array = { count = [9999, 9999, 9999], spacing = [1, 1, 1] }",
            &["line 5", "limit"],
        ),
    ];
    for (source, words) in cases {
        folder.write("s.toml", scene(source)).refuses("report s.toml", words);
    }
    folder.write("s.toml", "version = 2\nnew = 1").refuses("report s.toml", &["line 1", "later"]);
    folder.write(
        "s.toml",
        scene("kind = 'loop'; radius = 1e4; axis = 'x'; [[source]]; kind = 'loop'; radius = 1e4"),
    );
    folder.refuses("report s.toml", &["electrical size", "limit"]);
}

#[test]
fn bad_flags_are_refused_by_name() {
    let folder = Folder::new();
    let cases = [
        ("pattern", "--theta 0:180:0", "--theta"),
        ("pattern", "--theta 0:180:1e-4 --phi 0:360:1e-3", "limit"),
        ("pattern", "--tolerance 0", "--tolerance"),
        ("pattern", "-o x.xyz", ".csv"),
        ("pattern", "-o nowhere/x.csv", "folder"),
        ("field", "--at 1,2", "X,Y,Z"),
        ("field", "--at 1,2,nan", "finite"),
        ("report", "--power -1W", "--power"),
        ("report", "--set a=1", "decks"),
        ("sweep", "-o x.s2p", ".s1p"),
    ];
    for (command, flags, word) in cases {
        folder.refuses(&format!("{command} examples/dipole.toml {flags}"), &[word]);
    }
}

#[test]
fn a_failed_run_leaves_the_old_output_and_no_draft() {
    let folder = Folder::new();
    folder
        .write("out.csv", "precious")
        .refuses("field examples/dipole.toml --at 0,0,0 -o out.csv", &["on a source"]);
    assert_eq!(folder.read("out.csv"), "precious");
    assert_eq!(folder.path("").read_dir().unwrap().count(), 3);
    let table = "examples/yagi-145MHz.csv";
    folder.refuses(&format!("pattern {table} --frequency 145MHz -o ./{table}"), &["replace the input"]);
}

#[test]
fn a_column_cannot_be_named_twice() {
    let folder = Folder::new();
    folder.refuses("sweep examples/yagi.nec --with front_to_back_db,front_to_back_db", &["--with", "twice"]);
    folder
        .refuses("pattern examples/dipole.toml --with gain_co_dbi --with gain_co_dbi", &["--with", "twice"]);
}
