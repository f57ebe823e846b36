//! Every warning of the workspace: its code, its numbers and its sentence.

use std::fmt;

use crate::units::{hundredths, readable, significant};

/// Each entry is `Variant = "code", [numbers], {what else its sentence needs} => sentence;`.
macro_rules! causes {
    ($(
        $(#[$doc:meta])*
        $name:ident = $code:literal, [$($number:ident),*], {$($detail:ident: $type:ty),*} => $($sentence:expr),+;
    )+) => {
        /// The kinds of [`Diagnostic`](crate::Diagnostic). Each has a code that never changes.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum DiagnosticCode {
            $(
                $(#[$doc])*
                #[doc = concat!("\n\nCode `", $code, "`.", $(" Number `", stringify!($number), "`."),*)]
                $name,
            )+
        }

        impl DiagnosticCode {
            /// Every code, with the names of its numbers.
            #[doc(hidden)]
            pub const ALL: &[(Self, &[&str])] = &[$((Self::$name, &[$(stringify!($number)),*])),+];

            /// The code as `report --json` gives it, such as `power-balance`.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$name => $code,)+
                }
            }
        }

        /// What a diagnostic says. Not part of the stable API, so that a kind can gain numbers.
        #[derive(Clone, Debug, PartialEq)]
        #[doc(hidden)]
        pub enum Cause {
            $($name { $($number: f64,)* $($detail: $type,)* },)+
        }

        impl Cause {
            pub(super) const fn code(&self) -> DiagnosticCode {
                match self {
                    $(Self::$name { .. } => DiagnosticCode::$name,)+
                }
            }

            pub(super) fn numbers(&self) -> Vec<(&'static str, f64)> {
                match self {
                    $(Self::$name { $($number,)* .. } => vec![$((stringify!($number), *$number)),*],)+
                }
            }
        }

        impl fmt::Display for Cause {
            #[allow(unused_variables, reason = "a sentence need not quote every number")]
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                match self {
                    $(Self::$name { $($number,)* $($detail,)* } => write!(f, $($sentence),+),)+
                }
            }
        }
    };
}

impl fmt::Display for DiagnosticCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

causes! {
    /// A warning that came as a sentence, through [`Source::warnings`](crate::Source::warnings).
    Source = "source", [], {sentence: String} => "{sentence}";

    /// An antenna with a prescribed current has a wire that is too thick for the formula of its reactance.
    RoughReactance = "rough-reactance", [radius_m], {} =>
        "the wire is not thin against its length or the wavelength, so its reactance is rough";
    /// An antenna that is modelled as a point is too large for that.
    LargePointSource = "large-point-source", [wavelengths, limit_wavelengths],
        {kind: &'static str, measure: &'static str, better: &'static str} =>
        "a {kind} is a point source, right up to λ/{:.0} {measure}, but this one is {wavelengths:.3} λ; use a {better}",
        limit_wavelengths.recip();

    /// Segments lie inside one another.
    OverlappingWires = "overlapping-wires", [], {} => "segments lie inside one another; remove or move one";
    /// Wires touch where they have no junction.
    CrossingWires = "crossing-wires", [distance_m], {} =>
        "wires touch without a junction; they join only where the ends of segments meet";
    /// The ends of two wires are close, but too far apart to join.
    NearMiss = "near-miss", [distance_m], {} =>
        "ends are {distance_m:.2e} m apart and do not join; make them meet, if they should";
    /// Segments are too short for their radius.
    ShortSegments = "short-segments", [radii], {remedy: &'static str} =>
        "segments are only {radii:.2} radii long; {remedy}";
    /// Segments are too long for the wavelength.
    LongSegments = "long-segments", [wavelengths], {} =>
        "segments are {wavelengths:.2} wavelengths long; cut them below 0.1";
    /// A wire's radius is too large for the wavelength.
    ThickWire = "thick-wire", [wavelengths], {} =>
        "the radius is {wavelengths:.3} wavelengths, too thick for a thin-wire model";
    /// A wire's insulation is too thick for the wavelength in it.
    ThickJacket = "thick-jacket", [wavelengths], {} =>
        "the insulation is too thick, or its permittivity too high, for a thin-wire model at this frequency";
    /// A step in the radius is wider than the thin wire beside it is long.
    WideFace = "wide-face", [width_m], {} =>
        "the radius steps by more than the thin wire is long, so the flat face acts as a plate, which a thin-wire model leaves out";
    /// The radius changes at a junction.
    RadiusStep = "radius-step", [ratio], {} =>
        "the radius steps by {ratio:.2} to 1 at a junction, which makes the impedance and the gain unreliable";
    /// The whole model is tiny against the wavelength.
    SmallModel = "small-model", [wavelengths], {} =>
        "the model is only {wavelengths:.1e} wavelengths across, where this method loses the currents in loops and the radiation resistance";
    /// Parallel wires are so close that their currents crowd to one side, which a thin-wire model leaves out.
    CloseWires = "close-wires", [radii], {} =>
        "the axes of two wires, or of a wire and its image, run only {radii:.1} radii apart, where the current crowds to one side of each wire; a thin-wire model leaves that out, and overstates the impedance of such a pair";
    /// The Galerkin method stopped before it met the accuracy.
    AccuracyMissed = "accuracy-missed", [relative_error, accuracy], {reason: &'static str} =>
        "the result is the best that was found, with an estimated error of {}% where {}% was asked, since {reason}",
        significant(100.0 * relative_error, 2), significant(100.0 * accuracy, 2);
    /// The Galerkin method disagrees with NEC-2's. The numbers are its own, and those of a port are for the one that
    /// differs most. A figure that the model does not have is left out.
    SecondOpinion = "second-opinion", [port, resistance_ohm, reactance_ohm, impedance_difference, gain_dbi, gain_difference_db],
        {sentence: String} => "{sentence}";
    /// The Galerkin method was not asked, or gave no result, although NEC-2's is in doubt.
    NoSecondOpinion = "no-second-opinion", [], {reason: String} =>
        "the result is not checked against the galerkin method, since {reason}";
    /// A wire ends on soil, with nothing below it.
    TouchesSoil = "touches-soil", [], {} =>
        "touches the soil with nothing below, so the impedance has no answer of its own and depends on how the contact is modelled; add a ground rod or buried radials under GN 2, raise it onto radials, or use GN 1 or GN 3 to leave the soil's loss out";
    /// A wire is less than its radius from the surface of the ground.
    LowWire = "low-wire", [height_m], {} => "is less than its radius from the ground's surface, where the result depends on how it touches";
    /// The soil acts on the currents by reflection coefficients.
    ReflectingSoil = "reflecting-soil", [], {} =>
        "the soil acts on the currents by reflection coefficients, an approximation that fails for wires below about 0.2 wavelengths";
    /// The soil and a radial screen act on the currents by reflection coefficients.
    RadialScreen = "radial-screen", [], {} =>
        "the soil and its radial screen act by reflection coefficients, an approximation; near fields leave the screen out";
    /// The soil acts on the pattern, but not on the currents.
    SoilInPattern = "soil-in-pattern", [], {} =>
        "the currents are those over a perfect ground, an approximation that leaves the soil's loss out of the impedance and overstates the gain of low wires";
    /// A deck has buried wires, and so gets the Galerkin method.
    BuriedWires = "buried-wires", [], {} => "wires lie in the soil or on it, which nec2 cannot model, so the deck is solved by the galerkin method";
    /// A second medium acts on the pattern, but not on the currents.
    Cliff = "cliff", [], {} =>
        "the second medium acts on the pattern alone, by an approximation that has no diffraction";
    /// A wire ends on the ground, but is not connected to it.
    OpenBase = "open-base", [], {} =>
        "ends on the ground, but is not connected to it, as under GE 0 or GE -1; in a deck, GE 1 connects it";
    /// A feed is on the segment at a free end of a wire.
    FeedAtEnd = "feed-at-end", [], {} =>
        "the source is on the segment at a free end, where the impedance depends on that segment's length; connect that end, or give it a counterpoise";
    /// Tiny, distant wires only carry the ends of networks.
    HelperWires = "helper-wires", [wavelengths], {} =>
        "is a helper wire {wavelengths:.0} wavelengths away, which only carries a network; the fields and the antenna's size leave it out";
    /// A feed on a helper wire drives a current into the antenna.
    HelperPort = "helper-port", [port, resistance_ohm, reactance_ohm], {} =>
        "port {port} is a helper wire that drives a current source here; the antenna's own impedance is {resistance_ohm:.2} {} j{:.2} Ω",
        if *reactance_ohm < 0.0 { '-' } else { '+' }, reactance_ohm.abs();
    /// A plane wave lights the wires, so their fields are the scattered ones.
    Scattering = "scattering", [], {} =>
        "under a plane wave the fields are the scattered ones, and there is no gain; a picture or an export is relative to the scattered and lost power";
    /// The loads take more power than the feeds give.
    NegativePower = "negative-power", [input_power_w, loss_power_w], {} =>
        "the wires radiate negative power, so the model is not to be trusted";

    /// Radiated plus lost power differs from the input.
    PowerBalance = "power-balance", [ratio], {} =>
        "radiated plus lost power is {:.1}% of the input, so the currents are wrong, and the gain and the impedance may be off by more than that; heed any other warning, and check the segments near the feed and the junctions",
        100.0 * ratio;
    /// The power that flows into the soil cannot be found, so the balance cannot be checked.
    NoGroundLoss = "no-ground-loss", [], {reason: String} =>
        "the ground's loss and the power balance are left out, since {reason}";
    /// The radiated power cannot be found, so the balance cannot be checked.
    NoPowerBalance = "no-power-balance", [], {reason: String} => "the power balance is not checked, since {reason}";
    /// The loads or the networks give power, so there is no loss or efficiency.
    NegativeLoss = "negative-loss", [], {} =>
        "the loss and the efficiency are left out, since the loads or the networks give more power than they take";
    /// The efficiency would not lie between 0 and 1.
    NoEfficiency = "no-efficiency", [ratio], {} =>
        "the efficiency is left out, since the model makes it {:.1}%, which cannot be", 100.0 * ratio;
    /// An array's elements are so far apart that they also add up in another direction than the beam's.
    GratingLobe = "grating-lobe", [level_db, theta_deg, phi_deg, beam_theta_deg, beam_phi_deg], {} =>
        "the array's beam at θ = {beam_theta_deg:.1}°, φ = {beam_phi_deg:.1}° has a grating lobe of {} dB at θ = {theta_deg:.1}°, φ = {phi_deg:.1}°; closer elements avoid it",
        hundredths(*level_db);
    /// The radiated power is less accurate than the tolerance asks.
    InexactPower = "inexact-power", [relative_error], {} => "the radiated power is good to {relative_error:.0e} only";
    /// The medium absorbs, so there are no far-field figures.
    LossyMedium = "lossy-medium", [], {reason: String} => "{reason}";
    /// The input power could not be found, so the figures that refer to it are missing.
    NoInputPower = "no-input-power", [], {reason: String} => "there is no input power or gain: {reason}";
    /// The impedances of the ports could not be found.
    NoImpedances = "no-impedances", [], {reason: String} => "port impedances are left out, since {reason}";
    /// The only port does not supply all the power.
    UnfedCurrents = "unfed-currents", [], {} =>
        "currents without a port supply power too, so the radiation resistance and the effective length, which refer all of it \
         to the one port, are not that port's own";

    /// A table has columns that are not known.
    UnknownColumns = "unknown-columns", [count], {names: String} =>
        "these columns are not known and were left out: {names}";
    /// A card that moves or copies wires comes before any wire.
    NothingToMove = "nothing-to-move", [], {card: String} => "{card} comes before any wire, and so does nothing";
    /// A count or a tag is not a whole number.
    RoundedCount = "rounded-count", [value], {} => "{value} is not a whole number, and counts as {}", value.round();
    /// A card discards earlier ones of its kind, which no run has used.
    DiscardedCards = "discarded-cards", [first_line], {} =>
        "this card discards those of its kind from line {first_line} on, since another kind stands between";
    /// A source of type `EX 5` runs as one of type `EX 0`.
    SlopeSource = "slope-source", [], {} =>
        "EX 5, a step in the current's slope, runs as the ordinary voltage source EX 0";
    /// A transmission line has a negative length.
    NegativeLineLength = "negative-line-length", [length_m], {} =>
        "the line's length is negative, and counts as 0: the straight distance";
    /// The copies that `GR` or `GX` made are not loaded like their original.
    UnevenLoads = "uneven-loads", [], {} =>
        "the copies are loaded unlike the original; the loads stay as written, where NEC-2 would give every copy the original's";
    /// A deck gives a second medium that its `RP` card does not use.
    UnusedCliff = "unused-cliff", [], {} => "the second medium is not used, since the RP card's mode asks for no cliff";
    /// A field of a card has no meaning there.
    UnusedField = "unused-field", [field], {card: String, text: String} =>
        "{card} has no use for `{text}` in its field {field}, which is left out";
    /// A card can be read in two ways, and the likelier is taken.
    AmbiguousCard = "ambiguous-card", [], {reading: String} => "{reading}";
    /// An expression can be read in two ways, and the likelier is taken.
    AmbiguousExpression = "ambiguous-expression", [], {text: String, reading: &'static str} => "in `{text}`, {reading}";
    /// A line without a card's name continues the card before it.
    ContinuedCard = "continued-card", [], {card: String} =>
        "the line begins with a number, and is read as more fields of the {card} card before it";
    /// A line is not read.
    IgnoredLine = "ignored-line", [], {reason: &'static str} => "{reason}";
    /// Cards follow the deck's only run cards, and the result includes them.
    LateCards = "late-cards", [], {} =>
        "cards follow the only run cards; they count, as in xnec2c, whereas NEC-2 would give run 1, without them";
    /// A structure after `NX` cannot be read, and the deck ends before it.
    UnreadStructure = "unread-structure", [], {reason: String} =>
        "the deck is read only up to this NX, since the next structure cannot be: {reason}";
    /// `GE` announces a ground, but no `GN` card makes one.
    NoGround = "no-ground", [], {} =>
        "the card expects a ground, but no GN card makes one, so this is free space; for GE 1, add GN 1 or GN 2";
    /// A card makes a wire of no segments.
    EmptyWire = "empty-wire", [], {} => "the wire has no segments, and is left out";
    /// Insulation is thinner than some of the wires that it is put on.
    BareWire = "bare-wire", [segments], {} =>
        "{segments} segment(s) are thicker than the insulation's outer radius, and are left bare";
    /// The `RP` card does not ask for the radial screen.
    ScreenNotInPattern = "screen-not-in-pattern", [], {} =>
        "the radial screen acts on the currents but not on the pattern, as in NEC-2; RP mode 4 puts it there too";
    /// A symbol was overridden, but nothing that is modelled depends on it.
    UnusedSymbol = "unused-symbol", [], {name: String} => "setting `{name}` has no effect, since no card that is modelled uses it";
    /// A deck or a sweep has more warnings than are kept.
    MoreWarnings = "more-warnings", [], {about: &'static str} => "further warnings about the {about} are left out";

    /// The best design that the optimiser found does not meet a requirement.
    RequirementMissed = "requirement-missed", [value, limit], {requirement: String} =>
        "the best design that was found misses {requirement}, with {}; search for longer, widen the bounds, or ask for less",
        significant(*value, 4);
    /// An optimised design does worse by the Galerkin method than by NEC-2's. The numbers are the figure by each.
    DoubtfulOptimum = "doubtful-optimum", [nec2, galerkin], {figure: &'static str, verdict: String} =>
        "{figure} is {} by nec2, but {} by the galerkin method, which {verdict}", significant(*nec2, 6), significant(*galerkin, 6);
    /// The user's own value of a symbol lies outside the bounds that it was varied in.
    OutsideBounds = "outside-bounds", [value, low, high], {name: String} =>
        "the deck has {} for `{name}`, which is outside its bounds of {} to {}; check their unit",
        significant(*value, 6), significant(*low, 6), significant(*high, 6);
    /// The optimiser's budget ran out before its search had got anywhere.
    ShortSearch = "short-search", [evaluations], {} =>
        "the search ended after {evaluations} design(s), which is too few to find a good one; give it more time or evaluations";
    /// An optimised symbol ended on one of its bounds.
    AtBound = "at-bound", [], {name: String, side: &'static str} =>
        "`{name}` ends on its {side} bound, so a better design may lie beyond that";

    /// The fields on a closed surface do not cancel inside it, and so are not those of a source within it.
    Extinction = "extinction", [relative_error], {reason: &'static str} =>
        "{}% of the field is left inside the surface, where it should vanish; {reason}", significant(100.0 * relative_error, 2);
    /// The points and areas of a closed surface are too poor to integrate even a known field.
    PoorSurface = "poor-surface", [relative_error], {reason: String} =>
        "this surface gives even the pattern of a known source {}% wrong; {reason}", significant(100.0 * relative_error, 2);
    /// The components normal to a closed surface fit another frequency than the one that was given.
    OtherFrequency = "other-frequency", [frequency_hz], {} =>
        "the fields on the surface fit a frequency of about {}; check the frequency, the medium and the unit of length",
        readable(significant(*frequency_hz, 3).parse().unwrap_or(*frequency_hz), "Hz");
    /// A surface of samples is not closed.
    MissingFace = "missing-face", [relative_error], {side: String} =>
        "a face is missing on the {side} side of the surface, which may make the pattern {}% wrong",
        significant(100.0 * relative_error, 2);
    /// Normals of a closed surface point inwards, and were reversed.
    FlippedNormals = "flipped-normals", [count], {first: String} =>
        "{count} flipped normal(s) point into the surface, the first at {first}; they are taken as reversed";
    /// The fields on a closed surface are for the other time convention.
    TimeConvention = "time-convention", [relative_error], {} =>
        "opposite time convention: the fields fit e^{{-iωt}}, so every result is wrong; conjugate E and H";
    /// Samples of a field are too far apart for the wavelength.
    CoarseSamples = "coarse-samples", [wavelengths, limit_wavelengths], {} =>
        "the step of {} λ between samples is too coarse; keep it under {limit_wavelengths} λ", significant(*wavelengths, 3);
    /// A planar scan has more components than it needs.
    UnusedColumns = "unused-columns", [count], {} => "a planar scan needs only E along its plane, so {count} columns are not used";
    /// The cone within which a planar scan gives the pattern.
    ScanCone = "scan-cone", [half_angle_deg, ripple_db, width_m, distance_m], {} =>
        "the pattern holds within a cone of {half_angle_deg:.0}° about the scan's normal, to about {ripple_db:.0} dB of its peak, \
         since the antenna seems {} wide and {} behind it; there is no probe correction, and the power is only what crosses \
         the scan",
        readable(*width_m, "m"), readable(*distance_m, "m");
    /// The field of a planar scan narrows in front of it.
    ConvergingScan = "converging-scan", [distance_m], {} =>
        "the field comes to a focus {} in front of the scan; unless it is meant to, it has the opposite time convention, which \
         mirrors the pattern, so conjugate E", readable(*distance_m, "m");
    /// The field has not died away at the edge of a planar scan.
    StrongEdge = "strong-edge", [level_db], {} =>
        "the field at the scan's edge is only {:.1} dB under its peak, which ripples the pattern; scan a wider area", level_db.abs();
    /// A pattern is zero under its horizon, and continues smoothly into its mirror image.
    GroundedPattern = "grounded-pattern", [], {} =>
        "the pattern is zero under its horizon and fits its mirror image, so it is taken to stand on a perfect ground";
    /// A pattern's samples are noisy, or too far apart for its detail.
    RoughPattern = "rough-pattern", [relative_error], {} =>
        "{}% of the pattern is in noise, in a jump, or in detail that its steps miss, so it is good only to about that", significant(100.0 * relative_error, 2);
    /// A pattern file does not cover the sphere, or has no phase.
    PartialPattern = "partial-pattern", [], {reason: String} => "{reason}";
    /// A pattern file leaves something open, and one reading of it was taken.
    PatternAssumption = "pattern-assumption", [], {assumption: &'static str} => "{assumption}";
    /// The power in a pattern is not the one that its file states.
    StatedPower = "stated-power", [ratio], {} =>
        "the pattern holds {:.1}% of the power that its file states or implies; the directivity refers to the pattern's own", 100.0 * ratio;
    /// A pattern file has several patterns at one frequency, or at none that it names, and none was chosen.
    FirstPattern = "first-pattern", [count], {} => "this is the first of the file's {count} patterns";

    /// A deck has several runs, and none was chosen.
    FirstRun = "first-run", [count, run], {} =>
        "this is {} of the deck's {count} runs", if *run == 1.0 { "the first".into() } else { format!("run {run}") };
    /// There are several frequencies, and the result is for the first.
    FirstFrequency = "first-frequency", [count, frequency_hz], {} =>
        "this is the first of {count} frequencies, {}", readable(*frequency_hz, "Hz");
    /// There are several ports, and a sweep gives the impedance of the first.
    FirstPort = "first-port", [count], {} => "the impedance is the active one of the first of {count} ports";
    /// A table of the pattern has fields, but no directivity or gain.
    NoGain = "no-gain", [], {reason: String} => "directivity and gain are left empty: {reason}";
    /// A table of fields has points without a field.
    EmptyPoints = "empty-points", [count], {reason: String} =>
        "{count} point(s) are left empty; the first because {reason}";
    /// An option changes nothing for this file or this output. Its place has the option's name.
    NoEffect = "no-effect", [], {reason: &'static str} => "it has no effect, since {reason}";
    /// The horizontal cut of an MSI file is not on the horizon, although the peak is on the axis.
    MsiCone = "msi-cone", [theta_deg], {} =>
        "the peak is on the z axis and the horizon has next to no field, so the horizontal cut is the cone θ = {theta_deg}°";
    /// A far-field source covers only part of the sphere.
    PartialSphere = "partial-sphere", [], {} =>
        "CST and HFSS take a far-field source for the whole sphere, with θ from 0° to 180° and φ from 0° to 360°, which this is not";
    /// The steps of an exported pattern may be too long for its detail.
    CoarseExport = "coarse-export", [step_deg], {} =>
        "these steps are too long for currents so far from the origin, so the file will not hold the pattern between its samples; \
         keep them under {}°, or move the antenna to the origin", significant(*step_deg, 2);
    /// A table of currents leaves out the ground or the medium that they had.
    CurrentsAlone = "currents-alone", [], {} =>
        "a table holds neither ground nor medium; read it back through a scene that has them";
}
