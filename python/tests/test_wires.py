"""Wire models against the decks that say the same, and sweeps against network theory."""

import numpy as np
import pytest
import skrf
from conftest import EXAMPLES, FREQUENCY, YAGI, assert_close
from numpy.testing import assert_array_equal

import poynting
from poynting import Ground, Load, Network, WireCurve

pytestmark = pytest.mark.usefixtures("unwarned")

SOIL, SEA = (
    poynting.Medium(relative_permittivity=13, conductivity=0.005),
    poynting.Medium(relative_permittivity=80, conductivity=4),
)
OMEGA = 2 * np.pi * FREQUENCY
TRAP = 1 / (1 / (OMEGA * 1e-7 * (1 / 100 + 1j)) + 1j * OMEGA * 1e-12)
WIRES = "GW 1 11 0 -0.24 1 0 0.24 1 0.001\nGW 2 11 0.2 -0.25 1 0.2 0.25 1 0.001\n"


def pair(**settings):
    model = poynting.Model(**settings)
    first = model.add_wire([0, -0.24, 1], [0, 0.24, 1], 0.001, 11)
    second = model.add_wire([0.2, -0.25, 1], [0.2, 0.25, 1], 0.001, 11)
    assert (first, second) == (range(11), range(11, 22))
    return model


def assert_same_as_deck(model, cards, method="nec2"):
    deck = poynting.load("pair.nec", FREQUENCY, method=method, text=WIRES + cards)
    antenna = model.solve(FREQUENCY, method=method)
    assert_close(antenna.segments().current, deck.segments().current, 1e-9)
    assert_close(antenna.far_field([0.3, 1.4], [0.2, 0.1]), deck.far_field([0.3, 1.4], [0.2, 0.1]), 1e-9)


@pytest.mark.parametrize("method", ["nec2", "galerkin"])
@pytest.mark.parametrize(
    ("load", "card"),
    [
        (Load.series(resistance=5, capacitance=1e-11), "LD 0 2 3 4 5 0 1e-11"),
        (Load.parallel(resistance=500, inductance=1e-7), "LD 1 2 3 4 500 1e-7 0"),
        (Load.series(resistance=50).per_metre(), "LD 2 2 3 4 50 0 0"),
        (Load.impedance(10 - 30j), "LD 4 2 3 4 10 -30"),
        (Load.conductor(1e5), "LD 5 2 3 4 1e5"),
        (Load.trap(100, 1e-7, 1e-12), f"LD 4 2 3 4 {TRAP.real!r} {TRAP.imag!r}"),
    ],
    ids=str,
)
def test_loads(load, card, method):
    model = pair()
    model.add_feed(5, voltage=2j)
    model.add_load(range(13, 15), load)
    assert_same_as_deck(model, f"GE 0\n{card}\nEX 0 1 6 0 0 2", method)


@pytest.mark.parametrize(
    ("network", "card"),
    [
        (Network.line(300, 0.3).crossed(), "TL 1 6 2 6 -300 0.3"),
        (Network.cable(300, 0.15, 0.5).with_shunts(1e-3j, 2e-3), "TL 1 6 2 6 300 0.3 0 1e-3 2e-3 0"),
        (Network.admittances(1e-3j, 2e-3j, 3e-3), "NT 1 6 2 6 0 1e-3 0 2e-3 3e-3 0"),
    ],
    ids=str,
)
def test_networks(network, card):
    model = pair(kernel="extended")
    model.add_feed(5)
    model.add_network(5, 16, network)
    assert_same_as_deck(model, f"GE 0\nEK\n{card}\nEX 0 1 6 0 1")


@pytest.mark.parametrize(
    ("ground", "cards"),
    [
        (Ground.perfect(), "GN 1"),
        (Ground.soil(SOIL), "GN 2 0 0 0 13 0.005"),
        (Ground.reflecting_soil(SOIL), "GN 0 0 0 0 13 0.005"),
        (Ground.reflecting_soil(SOIL, (16, 2, 0.001)), "GN 0 16 0 0 13 0.005 2 0.001\nRP 4 1 1"),
        (Ground.soil_in_pattern(SOIL), "GN 3 0 0 0 13 0.005"),
        (Ground.reflecting_soil(SOIL).with_straight_cliff(SEA, 2, 1), "GN 0 0 0 0 13 0.005 80 4 2 1\nRP 2 1 1"),
        (Ground.reflecting_soil(SOIL).with_circular_cliff(SEA, 2, 1), "GN 0 0 0 0 13 0.005 80 4 2 1\nRP 3 1 1"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_grounds(ground, cards):
    model = pair(ground=ground)
    model.add_feed(5)
    assert_same_as_deck(model, f"GE 1\nEX 0 1 6 0 1\n{cards}")


def test_a_plane_wave():
    model = pair()
    model.add_plane_wave(np.radians([60, 30]))
    assert_same_as_deck(model, "GE 0\nEX 1 1 1 0 60 30 0")
    with pytest.raises(poynting.Error, match="only one"):
        model.add_plane_wave([0, 0])


def test_a_current_feed_and_a_polyline():
    model = poynting.Model()
    wire = model.add_polyline(np.linspace([0, 0, -0.24], [0, 0, 0.24], 12), 0.001)
    model.add_feed(wire[5], current=2)
    antenna = model.solve(FREQUENCY)
    model.add_load(wire, Load.impedance(1000))
    segments = antenna.segments()
    assert segments.current[5] == pytest.approx(2)
    assert_array_equal(segments.start[1:], segments.end[:-1])
    assert antenna.sweep([FREQUENCY]).efficiency == [1]


def test_a_layout_gives_published_figures():
    # A loop of one wavelength has a directivity of about 3.5 dBi on its axis.
    layout = poynting.WireLayout()
    ring = layout.add_wire(WireCurve.arc([0, 0, 0], [0, 0, 1], [1 / (2 * np.pi), 0, 0], 2 * np.pi), 0.001)
    assert ring.length == pytest.approx(1)
    layout.add_feed(ring.middle(0.01))
    assert layout.solve(FREQUENCY).pattern(0, 0).gain_dbi.item() == pytest.approx(3.5, abs=0.1)

    # A right-handed helix of one wavelength around radiates a right-hand wave along its axis.
    layout = poynting.WireLayout(ground=Ground.perfect())
    post = layout.add_wire(WireCurve.straight([0.16, 0, 0], [0.16, 0, 0.05]), 0.002)
    layout.cover(
        layout.add_wire(WireCurve.helix([0, 0, 0], [0, 0, 1], [0.16, 0, 0.05], 5, 0.22), 0.002), Load.conductor(5.8e7)
    )
    layout.add_feed(post.between(0, 0.02))
    helix = layout.solve(FREQUENCY, accuracy=0.02)
    assert (helix.method, helix.pattern(0, 0).sense.item()) == ("galerkin", "right")
    assert 0.99 < helix.report().efficiency < 1


def test_a_load_and_a_lossy_cable_in_a_layout():
    def impedance(load=None, cable=None):
        layout = poynting.WireLayout()
        gap = feed = layout.add_wire(WireCurve.straight([0, 0, -0.24], [0, 0, 0.24]), 0.001).at(0.24, 0.01)
        if load:
            layout.add_load(gap, load)
        if cable:
            feed = layout.add_wire(WireCurve.straight([9, 0, 0], [9, 0, 0.001]), 1e-5).middle(0.0002)
            layout.add_network(feed, gap, cable)
        layout.add_feed(feed)
        return layout.solve(FREQUENCY, accuracy=1e-3).report().impedances[0]

    plain = impedance()
    assert impedance(load=Load.impedance(20 + 5j)) == pytest.approx(plain + 20 + 5j, rel=2e-3)
    # Three decibels each way halve the reflection. Equal losses of the two kinds keep the cable's impedance real.
    far_end = impedance(
        cable=Network.cable(
            50, 10, 0.66, conductor_loss_db_per_metre=0.1505, dielectric_loss_db_per_metre=0.1505, at=FREQUENCY
        )
    )
    assert abs((far_end - 50) / (far_end + 50)) == pytest.approx(0.5 * abs((plain - 50) / (plain + 50)), rel=0.01)


def test_mistakes_show_where_they_are_made():
    model, layout, other = pair(), poynting.WireLayout(), poynting.WireLayout()
    wire = layout.add_wire(WireCurve.straight([0, 0, 0], [0, 0, 1]), 0.001)
    other.add_wire(WireCurve.straight([0, 0, 0], [0, 0, 1]), 0.001)
    for attempt, words in [
        (lambda: model.add_feed(22), "segment"),
        (lambda: model.add_feed(1, voltage=1, current=1), "either"),
        (lambda: model.add_load(range(0, 9, 2), Load.impedance(1)), "follow each other"),
        (lambda: model.add_wire([0, 0, 0], [0, 0, 0], 0.001, 3), "length"),
        (lambda: model.add_polyline([[0, 0, 0], [0, 0, 1]], [1e-3, 1e-3]), "radi"),
        (lambda: model.solve(FREQUENCY), "feed"),
        (lambda: layout.add_feed(wire.at(2, 0.1)), "span|wire"),
        (lambda: other.add_feed(wire.middle(0.1)), "another layout"),
        (lambda: Network.cable(50, 1, 0.66, conductor_loss_db_per_metre=0.1), "`at`"),
        (lambda: poynting.WireLayout().solve(FREQUENCY), "no wires"),
    ]:
        with pytest.raises(poynting.Error, match=words):
            attempt()


def test_a_network_of_two_ports(tmp_path):
    model = pair()
    model.add_feed(5)
    model.add_feed(16, voltage=1j)
    sweep = model.solve(FREQUENCY).sweep([290e6, 300e6, 310e6], reference=75)
    network = sweep.to_network()
    # With the currents that these voltages drive, the first port has the sweep's active impedance.
    assert_close(1 / (network.y @ [1, 1j])[:, 0], sweep.impedance, 1e-9)
    sweep.write(tmp_path / "pair.s2p")
    written = skrf.Network(tmp_path / "pair.s2p")
    assert_close(written.s, network.s, 1e-9)
    assert (written.f.tolist(), written.z0[0, 0], network.z0[0, 1]) == (network.f.tolist(), 75, 75)
    with pytest.raises(poynting.Error, match=r"\.s2p"):
        sweep.write(tmp_path / "pair.s1p")


def test_a_sweep_has_its_resonance_and_its_band():
    antenna = poynting.load(YAGI)
    sweep = antenna.sweep(np.linspace(135e6, 150e6, 151))
    ((resonance,), ((low, high),)) = sweep.resonances(), sweep.matched_bands(2)
    at_those = antenna.sweep([resonance, low, high])
    assert abs(at_those.impedance[0].imag) < 0.01
    assert at_those.swr[1:] == pytest.approx(2, abs=1e-3)
    assert_close(sweep.to_network().s_vswr[:, 0, 0], sweep.to_xarray()["swr"].values, 1e-9)
    assert poynting.load(EXAMPLES / "dipole.toml").sweep([100e6, 146e6]).impedance[1].imag == pytest.approx(
        42.5, abs=0.5
    )


def test_sensitivities_are_the_differences():
    def figures(director):
        antenna = poynting.load(YAGI, 145e6, set={"director": director})
        sweep, gains = antenna.sweep(), antenna.pattern(np.pi / 2, [0, np.pi]).gain_dbi[0]
        return np.array([sweep.impedance[0], sweep.swr[0], gains[0], gains[0] - gains[1]])

    found = poynting.load(YAGI, 145e6).sensitivities(["ahead", "director"], toward=(np.pi / 2, 0))
    derivatives = [found.impedance[1], found.swr[1], found.gain_dbi[1], found.front_to_back_db[1]]
    assert derivatives == pytest.approx((figures(0.45501) - figures(0.45499)) / 2e-5, rel=1e-4)
