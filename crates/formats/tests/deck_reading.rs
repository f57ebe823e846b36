//! What the deck reader makes of text, good and bad.
#![cfg(feature = "decks")]

use poynting_formats::Deck;
use poynting_green::Source;

const WIRE: &str = "GW 1 9 0 0 0.1 0 0 0.58 0.001\n";
const FEED: &str = "EX 0 1 5\n";

fn deck(text: &str) -> Deck {
    Deck::parse(text, &[]).unwrap()
}

fn value(expression: &str) -> f64 {
    let text = format!("SY a=3, A_2=a*2\nSY x={expression}\nGW 1 1 x 0 0 x 0 1 0.001\nEX 0 1 1");
    deck(&text).runs()[0].model().segments()[0].start.x
}

fn refusal(text: &str, line: usize, words: &str) {
    let error = Deck::parse(text, &[]).unwrap_err();
    assert!(error.line() == Some(line) && error.to_string().contains(words), "{error}");
    assert!(!words.contains(": ") || !error.to_string().contains("comment"), "{error}");
}

fn tags(geometry: &str) -> Vec<u32> {
    deck(&format!("{geometry}\nEX 0 0 1")).runs()[0]
        .model()
        .segments()
        .iter()
        .map(|segment| segment.tag)
        .collect()
}

#[test]
fn expressions_follow_the_dialect() {
    for (expression, expected) in [
        ("1 + 2*3 - 4/8", 6.5),
        ("-2^2 + 2^-1 + 2^3^2", 60.5),
        ("2*-a--a_2", 0.0),
        ("sin(30) + COS(60) + tan(45) + atn(1)", 47.0),
        ("sqr(16) * log(exp(2)) * log10(1e3)", 24.0),
        ("int(2.7) + fix(-2.7) + abs(-1) + sgn(-5)", 1.0),
        ("1ft/12 in + 2cm/mm + 1uH/nH + 3pF*1d12", 1024.0),
        ("#36*2/in + #0000*2/in", 0.465),
        ("cos(180/pi*1.0471975511965976)", 0.5),
        (".5e+1 + 5.E-1", 5.5),
        ("1/2in + 3/4 in - a/4in + 10^-1in", 0.6 * 0.0254),
        ("2 + 17 mod 2*3 + (-7 MOD 4)", 4.0),
        ("(a > 2) + 2*(a <= 2) + 4*(a = 3) + 8*(a <> 3) + 16*(1 + a >= 4)", -21.0),
        ("12 and 10 or 1", 9.0),
        ("(12 xor 10) + 10*(not a < 2) + 100*(0 eqv 0)", -104.0),
    ] {
        assert!((value(expression) - expected).abs() < 1e-11, "{expression}");
    }
}

#[test]
fn punctuation_and_line_ends_do_not_matter() {
    let plain = deck("GW 1 9 0 -250 0 0 250 0 1\nGE 0\nEX 0 1 5 0 1 0\nEN");
    for text in [
        "\u{feff}CMglued\r\nCE\r\nCE\r\ngw1,9,0,-250,0,0,250,0,1\r\nge\r\nex 0 1 5\r\n\u{1a}GW junk",
        "# note\rGW\t1\t\t9, 0\t-(200 + 50)\t0 0\t125 * 2\t0\t1 ' why\r! so\rEX 0 1 50%\rEN\rafterword",
        "  GW 1 9 0 -250 0 0 250 0 1 the driven element\n\nGE 0 -1 0 # free\nPQ\nEX 0,0,5",
    ] {
        assert_eq!(deck(text).runs()[0].model().segments(), plain.runs()[0].model().segments(), "{text:?}");
    }
    refusal("CM\rCE\rGW 1 9 oops", 3, "`oops` is not defined");
}

#[test]
fn overrides_replace_definitions() {
    let text = "SY unit=2, Top=1\nSY top=top*ft\nGW 1 1 0 0 0 0 0 top 0.001\nEX 0 1 1";
    let top = Deck::parse(text, &[("TOP", "5*unit")]).unwrap().runs()[0].model().segments()[0].end.z;
    assert!((top - 3.048).abs() < 1e-14);
    assert!(Deck::parse(text, &[("tip", "1")]).unwrap_err().to_string().contains("it has top, unit"));
    assert!(Deck::parse(text, &[("top", "1/0")]).unwrap_err().to_string().contains("override of `top`"));
}

const WITH_SYMBOLS: &str = "CM Träger\nSY Half = 16 ft, gap=2*mm , h=10 ' half=1\nSY h=h*ft, top=h+half, spare=1\n\
    GW 1 9 0 -half top 0 half top gap\nSY gap=3mm\nGW 2 9 1 -half h 1 half h gap\nEX 0 1 5\n";

#[test]
fn a_deck_lists_its_symbols() {
    let deck = deck(WITH_SYMBOLS);
    let facts = deck
        .symbols()
        .iter()
        .map(|own| (own.name.as_str(), own.spell(own.value, 6), own.is_used, own.is_redefined));
    let expected = [
        ("Half", "16 ft", true, false),
        ("gap", "2*mm", true, true),
        ("h", "10", true, false),
        ("top", "7.9248", true, false),
        ("spare", "1", false, false),
    ];
    assert_eq!(
        Vec::from_iter(facts),
        expected.map(|(name, text, is_used, is_redefined)| (name, text.to_owned(), is_used, is_redefined))
    );
    assert!(
        (deck.evaluate("half/2 + 1cm").unwrap() - 2.4484).abs() < 1e-12 && deck.evaluate("nothing").is_err()
    );
}

#[test]
fn a_rewritten_deck_keeps_every_other_byte() {
    let overrides = [("HALF", "15.5 ft"), ("gap", "1\nmm"), ("h", "12")];
    let edited = WITH_SYMBOLS
        .replace("16 ft", "15.5 ft")
        .replace("2*mm", "1 mm")
        .replace("3mm", "1 mm")
        .replace("h=10", "h=12");
    let savings: [fn(&str) -> Vec<u8>; 6] = [
        |text| text.into(),
        |text| format!("\u{feff}{}\u{1a}", text.replace('\n', "\r\n")).into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.chars().map(|letter| letter as u8).chain([0, 0]).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for save in savings {
        assert_eq!(Deck::rewrite(&save(WITH_SYMBOLS), &overrides).unwrap(), save(&edited));
        assert_eq!(Deck::rewrite(&save(WITH_SYMBOLS), &[]).unwrap(), save(WITH_SYMBOLS));
    }
    let segments = |deck: Deck| deck.runs()[0].model().segments().to_vec();
    assert_eq!(segments(deck(&edited)), segments(Deck::parse(WITH_SYMBOLS, &overrides).unwrap()));
    assert!(Deck::rewrite(WITH_SYMBOLS.as_bytes(), &[("h", "1, top=2")]).is_err());
}

#[test]
fn copies_take_their_tags() {
    let two = "GW 0 1 1 1 1 1 1 2 .01\nGW 1 1 2 1 1 2 1 2 .01\n";
    assert_eq!(tags(&format!("{two}GM 10 2 0 0 0 5")), [0, 1, 0, 11, 0, 21]);
    assert_eq!(tags(&format!("{two}GM 10 0 0 0 0 5 0 0 1")), [0, 11]);
    assert_eq!(tags(&format!("{two}GR 2 3")), [0, 1, 0, 3, 0, 5]);
    assert_eq!(tags(&format!("{two}GX 1 101")), [0, 1, 0, 2, 0, 3, 0, 4]);
}

#[test]
fn each_change_before_a_run_card_makes_a_run() {
    let runs = |cards: &str| deck(&format!("{WIRE}GE\n{cards}")).runs().to_vec();
    assert_eq!(runs("EX 0 1 5\nXQ\nRP 0\nNE\nNH").len(), 1);
    assert_eq!(runs("RP 0\nEX 1 3 2 0 10 0 0 10 10").len(), 6);
    let three = runs("EX 0 1 5\nEX 0 1 6\nXQ\nFR 1 3 0 0 100 2\nRP\nEX 0 1 4");
    let megahertz = |run: usize| three[run].frequencies().iter().map(|f| f.hertz() / 1e6).collect::<Vec<_>>();
    assert_eq!([megahertz(0), megahertz(1)], [vec![299.8], vec![100.0, 200.0, 400.0]]);
    let ports: Vec<_> =
        three.iter().map(|run| run.model().solve(run.frequencies()[0]).unwrap().ports().len()).collect();
    assert_eq!(ports, [2, 2, 1]);
    assert!(three.iter().all(|run| run.warnings().is_empty()));
}

#[test]
fn doubtful_cards_give_warnings_with_their_lines() {
    for (cards, words) in [
        ("EX 5 1 5", "line 2: EX 5"),
        ("LD 4 1 1 1 50\nEX 0 1 5\nLD 4 1 2 2 50", "line 4: this card discards"),
        ("GM 0 0 0 0 0 1\nGR 1 2\nLD 4 1 1 1 50\nEX 0 1 5", "line 3: the copies are loaded unlike"),
        ("EX 0 1 9/2", "line 2: 4.5 is not a whole number"),
        ("TL 1 1 1 9 50 -1\nEX 0 1 5", "line 2: the line's length is negative"),
        ("GN 2 0 0 0 13 .005 81 5 10\nEX 0 1 5\nRP 0", "line 2: the second medium is not used"),
    ] {
        let warnings = deck(&format!("{WIRE}{cards}")).runs()[0].warnings().to_vec();
        assert!(warnings.len() == 1 && warnings[0].starts_with(words), "{warnings:?}");
    }
    let twice = deck(&format!("CE\n{WIRE}GM 4 1\n{FEED}"));
    let error = twice.runs()[0].model().solve(twice.runs()[0].frequencies()[0]).unwrap_err().to_string();
    assert!(error.contains("tag 1 (line 2) and tag 5 (line 2, copied on line 3)"), "{error}");
}

#[test]
fn what_is_not_modelled_is_refused_by_name_and_line() {
    for (card, words) in [
        ("SP 0 0", "SP: surface patches"),
        ("GF", "GF: stored"),
        ("QQ 0 1", "`QQ` is not a card"),
        ("UM 0 0 0 0 20 .03", "buried"),
        ("GH 2 40 4 0.5 0.1 0.1", "no radius"),
        ("CW 2 9 0 0 5 1 0 5 .001 3 0.9", "no wire hangs so"),
        ("CW 2 9 0 0 5 1 0 5 .001 1 0.5 5.1", "no wire hangs so"),
        ("CW 2 9 0 0 5 0 0 6 .001 3 2", "horizontal distance"),
        ("SY a=5 mod 0", "by zero"),
        ("End loading coils", "would end the deck"),
        ("EX 4", "type 4"),
        ("GW 2 5 0 0 0 1 1 1 0", "no radius"),
        ("GW\t2\t5\t0\t0\t3 -1\t1\t1\t1\t0.001", "more than nine"),
        ("GW 2 5 1 1 1 1 1 1 0.001", "no length"),
        ("GC 0 0 1 1 1", "must follow"),
        ("GM 0 0 0 0 0 1 0 0 7", "tag 7"),
        ("GS 0 0 0", "scale"),
        ("EX 0 1 10", "no segment 10"),
        ("LD 0 2", "no wire has the tag 2"),
        ("GN 2", "permittivity"),
        ("FR 0 5 0 0 2 -1", "positive"),
        ("SY 2a=1", "name=value"),
        ("SY a=sqr(-1)", "no finite value"),
    ] {
        refusal(&format!("{WIRE}{card}\n{FEED}"), 2, words);
    }
    refusal(&format!("{WIRE}GE\n{WIRE}"), 3, "after the end");
    refusal(&format!("{WIRE}GE"), 1, "without a source");
}

#[test]
fn limits_are_refused_at_the_card_that_passes_them() {
    for card in ["GW 2 999999999 0 0 0 1 1 1 1", "GM 0 999999999 0 0 0 1", "GR 0 2300"] {
        refusal(&format!("{WIRE}{card}"), 2, "number of segments");
    }
    refusal(&format!("{WIRE}FR 0 999999999 0 0 1 1"), 2, "number of frequencies");
    refusal(&format!("{WIRE}EX 1 99999 99999"), 2, "number of runs");
    refusal(&format!("SY a={}", "(".repeat(100_000)), 1, "nest");
    refusal(&"PT\n".repeat(Deck::MAX_CARDS + 1).replacen("PT\n", WIRE, 1), Deck::MAX_CARDS + 1, "cards");
    refusal(&format!("GW 1 20000 0 0 0 0 0 1 1e-6\n{}", "GS 0 0 1\n".repeat(5000)), 1002, "touch over");
}
