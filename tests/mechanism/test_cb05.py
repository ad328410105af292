"""CB05 against the supplement of Badia et al. (2017), doi:10.5194/gmd-10-609-2017, and Yarwood et al. (2005)."""

from math import exp, log10

import pytest

from esm_chem_component import load_mechanism
from esm_chem_component.mechanism.rates import air_conditions, rate_constants

TABLE_S1 = (
    "NO NO2 O3 O O1D OH HO2 H2O2 NO3 N2O5 HONO HNO3 PNA CO FORM ALD2 C2O3 PAN ALDX CXO3 PANX XO2 XO2N NTR ETOH SULF "
    "SO2 MEO2 MEOH MEPX FACD ETHA ROOH AACD PACD PAR ROR ETH OLE IOLE ISOP ISPD TERP TOL XYL CRES TO2 OPEN CRO MGLY"
)
COUNTERS = {"TOLRO2", "XYLRO2", "ISOPRXN", "TRPRXN", "SULRXN"}
OPERATORS = {"XO2", "XO2N"}

# The reactions of each channel with their factors, and l, m, n of MCM v3.3.1 or a multiple of its J(H2O2).
CHANNELS = {
    "J_NO2": ({"R1": 1}, 1.165e-2, 0.244, 0.267),
    "J_O3_O3P": ({"R8": 1}, 4.775e-4, 0.298, 0.080),
    "J_O3_O1D": ({"R9": 1}, 6.073e-5, 1.743, 0.474),
    "J_NO3_NO2": ({"R14": 1}, 1.747e-1, 0.155, 0.125),
    "J_NO3_NO": ({"R15": 1}, 2.485e-2, 0.168, 0.108),
    "J_HONO": ({"R25": 1}, 2.644e-3, 0.261, 0.288),
    "J_H2O2": ({"R36": 1}, 1.041e-5, 0.723, 0.279),
    "J_PNA": ({"R51": 1}, 9.369e-6, 0.723, 0.279),
    "J_HNO3": ({"R52": 1}, 9.312e-7, 1.230, 0.307),
    "J_N2O5": ({"R53": 1}, 6.350e-5, 0.723, 0.279),
    "J_NTR": ({"R62": 1}, 4.095e-6, 1.111, 0.316),
    "J_MEPX": ({"R64": 1, "R71": 1}, 7.649e-6, 0.682, 0.279),
    "J_FORM_R": ({"R74": 1, "R135": 9.0}, 4.642e-5, 0.762, 0.353),
    "J_FORM_M": ({"R75": 1}, 6.853e-5, 0.477, 0.323),
    "J_ALD2": ({"R86": 1}, 7.344e-6, 1.202, 0.417),
    "J_PAN": ({"R90": 1, "R105": 1}, 9.369e-7, 0.723, 0.279),
    "J_PACD": ({"R96": 1}, 1.041e-6, 0.723, 0.279),
    "J_ALDX": ({"R101": 1}, 2.879e-5, 1.067, 0.358),
    "J_MGLY": ({"R140": 1}, 1.537e-4, 0.170, 0.208),
    "J_ACRO": ({"R148": 0.0036}, 7.6e-4, 0.396, 0.298),
}


def close(expected, rel=1e-12):
    """`pytest.approx` without its absolute tolerance, which is larger than most rate constants."""
    return pytest.approx(expected, rel=rel, abs=0)


@pytest.fixture(scope="module")
def cb05():
    return load_mechanism("cb05")


@pytest.fixture(scope="module")
def reactions(cb05):
    return {reaction.label: reaction for reaction in cb05.reactions}


def test_counts(cb05):
    assert (len(cb05.species), len(cb05.photolysis_channels)) == (58, 20)
    assert [reaction.label for reaction in cb05.reactions] == [f"R{number}" for number in range(1, 157)]


def test_peroxy_radicals_and_their_share_in_measured_ho2(cb05):
    shares = {"MEO2": 0.04, "TO2": 0.86, "XO2": 0.79, "XO2N": 0.79}
    assert set(cb05.sums) == {"RO2"}
    assert set(cb05.sums["RO2"]) == {*shares, "C2O3", "CXO3", "HCO3"}
    assert {name: it.ho2_sensitivity for name, it in cb05.properties.items() if it.ho2_sensitivity} == shares


def test_133_reactions_are_thermal_and_23_photolytic(cb05):
    dark = rate_constants(cb05, temperature=298.0, pressure=101325.0)
    photolytic = {reaction.label for reaction in cb05.reactions if "hv" in reaction.equation}
    assert sum(k > 0 for k in dark.values()) == 133
    assert {label for label, k in dark.items() if k == 0} == photolytic
    assert len(photolytic) == 23


def test_species_are_those_of_table_s1_and_eight_more(cb05):
    assert len(TABLE_S1.split()) == 50
    assert set(cb05.species) == {*TABLE_S1.split(), "HCO3", "CH4", "H2", *COUNTERS}
    assert not any(species.fixed for species in cb05.properties.values())


def test_species_never_made_or_never_consumed(cb05):
    consumed = {name for reaction in cb05.reactions for name in reaction.reactants}
    made = {name for reaction in cb05.reactions for name, amount in reaction.products.items() if amount > 0}
    never_made = {"CH4", "H2", "SO2", "ETH", "ETHA", "ETOH", "OLE", "IOLE", "ISOP", "TERP", "TOL", "XYL"}
    assert set(cb05.species) - consumed == {"SULF", *COUNTERS}
    assert set(cb05.species) - made == never_made


def test_radicals_operators_and_counters_are_not_advected(cb05):
    radicals = {"O", "O1D", "OH", "HO2", "MEO2", "C2O3", "CXO3", "HCO3", "ROR", "TO2", "CRO"}
    assert {name for name, p in cb05.properties.items() if not p.advected} == radicals | OPERATORS | COUNTERS


def test_only_operators_and_counters_have_no_atoms(cb05):
    assert {name for name, p in cb05.properties.items() if not p.atoms} == OPERATORS | COUNTERS


def test_air_takes_part_only_where_printed(cb05):
    def air(side):
        return {name: amount for name, amount in side.items() if name not in cb05.properties}

    assert {r.label: air(r.reactants) for r in cb05.reactions if air(r.reactants)} == {
        "R2": {"O2": 1, "M": 1},
        "R10": {"M": 1},
        "R11": {"H2O": 1},
        "R19": {"H2O": 1},
        "R20": {"H2O": 2},
        "R22": {"O2": 1},
        "R23": {"H2O": 1},
        "R35": {"H2O": 1},
    }
    assert {r.label: air(r.products) for r in cb05.reactions if air(r.products)} == {"R2": {"M": 1}, "R10": {"M": 1}}


def test_reactions_without_products(cb05):
    assert [reaction.label for reaction in cb05.reactions if not reaction.products] == ["R43", "R58", "R59", "R60"]


def test_negative_yields(cb05):
    negative = {(r.label, name): amount for r in cb05.reactions for name, amount in r.products.items() if amount < 0}
    assert negative == {
        ("R61", "PAR"): -0.66,
        ("R62", "PAR"): -0.66,
        ("R112", "PAR"): -0.11,
        ("R113", "PAR"): -2.1,
        ("R117", "PAR"): -0.7,
        ("R118", "PAR"): -1.0,
        ("R119", "PAR"): -1.0,
    }
    assert {r.label: r.reactants["PAR"] for r in cb05.reactions if "PAR" in r.reactants} == {"R112": 1}


@pytest.mark.parametrize("element", ["N", "S"])
def test_element_balances_in_every_reaction(cb05, element):
    atoms = {name: species.atoms.get(element, 0) for name, species in cb05.properties.items() if species.atoms}
    assert element in cb05.balanced_elements
    for reaction in cb05.reactions:
        gained = sum(change * atoms.get(name, 0) for name, change in reaction.net_yields.items())
        assert gained == pytest.approx(0, abs=1e-12), reaction.label


@pytest.mark.parametrize(
    ("label", "at_surface", "aloft"),
    [
        ("R21", 5.280e-2, 9.486e-8),
        ("R24", 7.407e-12, 5.468e-12),
        ("R29", 1.543e-13, 6.426e-13),
        ("R35", 6.578e-30, 1.410e-28),
        ("R61", 1.763e-13, 1.149e-13),
        ("R65", 2.285e-13, 1.666e-13),
        ("R88", 1.048e-11, 1.406e-11),
        ("R89", 3.310e-4, 2.421e-11),
    ],
)
def test_check_values(cb05, label, at_surface, aloft):
    assert rate_constants(cb05, temperature=298.0, pressure=101325.0)[label] == close(at_surface, rel=5e-4)
    assert rate_constants(cb05, temperature=220.0, pressure=20000.0)[label] == close(aloft, rel=5e-4)


def test_rates_that_depend_on_pressure(cb05):
    low, high = (rate_constants(cb05, temperature=298.0, pressure=pressure) for pressure in (2e4, 1e5))
    fall_off = (5, 6, 18, 21, 24, 28, 31, 32, 42, 88, 89, 103, 104, 121, 153)
    assert {label for label in low if low[label] != high[label]} == {f"R{n}" for n in (*fall_off, 29, 34, 35, 65)}


@pytest.mark.parametrize(("t", "pressure"), [(298.0, 101325.0), (220.0, 20000.0)])
def test_lost_displaced_and_doubtful_rates(cb05, t, pressure):
    k = rate_constants(cb05, temperature=t, pressure=pressure)
    assert k["R103"] == k["R88"]
    assert k["R104"] == k["R89"]
    assert k["R45"] == close(1.4e-12 * exp(-2000 / t))
    assert k["R67"] == close(2.8e-12 * exp(300 / t))
    assert k["R109"] == close(4.4e-13 * exp(1070 / t))
    assert k["R110"] == k["R111"] == close(2.9e-12 * exp(500 / t))
    assert k["R112"] == close(8.1e-13)
    assert k["R125"] == close(1.0e-11 * exp(550 / t))
    assert k["R126"] == close(8.4e-15 * exp(-1100 / t))
    assert k["R139"] == close(1.8e-11)
    x = 3.0e-31 * (300 / t) ** 3.3 * air_conditions(t, pressure, 0.0)["M"] / 1.5e-12
    assert k["R153"] == close(1.5e-12 * x / (1 + x) * 0.6 ** (1 / (1 + log10(x) ** 2)))


@pytest.mark.parametrize(
    ("label", "reactants", "products"),
    [
        # Cut off or misprinted
        ("R61", "NTR OH", {"HNO3": 1, "HO2": 1, "FORM": 0.33, "ALD2": 0.33, "ALDX": 0.33, "PAR": -0.66}),
        ("R120", "O ETH", {"FORM": 1, "HO2": 1.7, "CO": 1, "XO2": 0.7, "OH": 0.3}),
        ("R122", "O3 ETH", {"FORM": 1, "CO": 0.63, "HO2": 0.13, "OH": 0.13, "FACD": 0.37}),
        ("R142", "OH ISOP", {"ISPD": 0.912, "FORM": 0.629, "XO2": 0.991, "HO2": 0.912, "XO2N": 0.088, "ISOPRXN": 1}),
        # Missing
        ("R64", "ROOH", {"OH": 1, "HO2": 1, "ALD2": 0.5, "ALDX": 0.5}),
        ("R71", "MEPX", {"FORM": 1, "HO2": 1, "OH": 1}),
        ("R88", "C2O3 NO2", {"PAN": 1}),
        ("R135", "OPEN", {"C2O3": 1, "HO2": 1, "CO": 1}),
        ("R140", "MGLY", {"C2O3": 1, "HO2": 1, "CO": 1}),
        (
            "R148",
            "ISPD",
            {"CO": 0.333, "ALD2": 0.067, "FORM": 0.9, "PAR": 0.832, "HO2": 1.033, "XO2": 0.7, "C2O3": 0.967},
        ),
        # Displaced in the table
        ("R108", "CXO3 MEO2", {"ALD2": 0.9, "XO2": 0.9, "HO2": 1, "AACD": 0.1, "FORM": 0.1}),
        ("R109", "CXO3 XO2", {"ALD2": 0.9, "AACD": 0.1}),
        ("R111", "CXO3 C2O3", {"MEO2": 1, "XO2": 1, "HO2": 1, "ALD2": 1}),
        ("R124", "IOLE O", {"ALD2": 1.24, "ALDX": 0.66, "HO2": 0.1, "XO2": 0.1, "CO": 0.1, "PAR": 0.1}),
        ("R125", "IOLE OH", {"ALD2": 1.3, "ALDX": 0.7, "HO2": 1, "XO2": 1}),
        ("R126", "IOLE O3", {"ALD2": 0.65, "ALDX": 0.35, "FORM": 0.25, "CO": 0.25, "O": 0.5, "OH": 0.5, "HO2": 0.5}),
        ("R155", "OH ETHA", {"ALD2": 0.991, "XO2": 0.991, "XO2N": 0.009, "HO2": 1}),
        ("R156", "NO2 ISOP", {"ISPD": 0.2, "NTR": 0.8, "XO2": 1, "HO2": 0.8, "NO": 0.2, "ALDX": 0.8, "PAR": 2.4}),
        # As printed, though odd or different in other models
        ("R101", "ALDX", {"MEO2": 1, "CO": 1, "HO2": 1}),
        ("R149", "TERP O", {"ALDX": 0.15, "PAR": 5.12, "TRPRXN": 1}),
    ],
)
def test_equations(reactions, label, reactants, products):
    assert reactions[label].reactants == dict.fromkeys(reactants.split(), 1)
    assert reactions[label].products == products


@pytest.mark.parametrize(
    ("label", "name", "amount"),
    [
        # First terms, which the table prints in the cell above
        ("R128", "HO2", 0.44),
        ("R129", "NO2", 0.9),
        ("R137", "ALDX", 0.03),
        ("R138", "HO2", 0.7),
        ("R143", "ISPD", 0.65),
        ("R144", "ISPD", 0.2),
        ("R145", "PAR", 1.565),
        ("R146", "C2O3", 0.114),
        ("R147", "ALDX", 0.357),
        ("R150", "HO2", 0.75),
        ("R151", "OH", 0.57),
        # As printed, though different in other models
        ("R128", "TOLRO2", 0.765),
        ("R138", "XYLRO2", 0.804),
        ("R141", "PAR", 0.25),
        ("R144", "PAR", 2.4),
    ],
)
def test_yields(reactions, label, name, amount):
    assert reactions[label].products[name] == amount


@pytest.mark.parametrize(
    ("compound", "species"),
    [
        ("propane", {"PAR": 1.5}),
        ("butane", {"PAR": 4}),
        ("propene", {"OLE": 1, "PAR": 1}),
        ("acetone", {"PAR": 3}),
        ("methyl_ethyl_ketone", {"PAR": 4}),
        ("glyoxal", {"FORM": 1, "PAR": 1}),
        ("alpha_pinene", {"TERP": 1}),
        ("toluene", {"TOL": 1}),
        ("xylene", {"XYL": 1}),
        ("isopentane", {"PAR": 5}),
        ("decane", {"PAR": 7}),
        ("ethyne", {"PAR": 1}),
        ("benzene", {"PAR": 1}),
        ("ethylbenzene", {"TOL": 1, "PAR": 1}),
        ("trimethylbenzene_135", {"XYL": 1, "PAR": 1}),
        ("butanal", {"ALDX": 1, "PAR": 2}),
        ("limonene", {"TERP": 1}),
    ],
)
def test_lumping_follows_appendix_a_of_yarwood(cb05, compound, species):
    assert cb05.compounds[compound] == species


@pytest.mark.parametrize("channel", CHANNELS)
def test_channel_drives_its_reactions(cb05, channel):
    dark = rate_constants(cb05, temperature=298.0, pressure=101325.0)
    lit = rate_constants(cb05, temperature=298.0, pressure=101325.0, values={channel: 1.0})
    assert {label: k for label, k in lit.items() if k != dark[label]} == CHANNELS[channel][0]


@pytest.mark.parametrize("channel", CHANNELS)
def test_clear_sky_parameters(cb05, channel):
    (term,) = cb05.channels[channel].clear_sky
    assert (term.l, term.m, term.n) == CHANNELS[channel][1:]
