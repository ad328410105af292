"""esm-chem mechanism export and diff"""

import json

import pytest

from esm_chem_component import load_mechanism
from tests.cli.running import esm_chem, fails, succeeds
from tests.solver.support import small_mechanism


@pytest.fixture
def small(tmp_path):
    small_mechanism(tmp_path, "ABCD", [("A -> B", "1e-3"), ("C + A -> D", "1e-12"), ("D + C ->", "1e-12")])
    return tmp_path / "small.yaml"


@pytest.mark.parametrize(
    ("target", "name"), [("yaml", "a"), ("kpp", "a.kpp"), ("musica", "a.json"), ("MUSICA", "a.yml")]
)
def test_export_then_diff(target, name, small, tmp_path):
    assert "4 species, 3 reactions" in succeeds("mechanism", "export", small, "--to", target, "-o", tmp_path / name)
    assert "No differences" in succeeds("mechanism", "diff", small, tmp_path / name, "--exit-code")
    assert {path.name for path in tmp_path.iterdir()} == {"small.yaml", name}


def test_standard_output_holds_only_the_file():
    result = esm_chem("mechanism", "export", "raq", "--to", "musica")
    assert json.loads(result.stdout)["name"] == "raq"
    assert "Note: MUSICA has no type for the rate of R74, R80." in result.stderr


def test_nothing_is_overwritten_unasked(small, tmp_path):
    output = tmp_path / "kept.yaml"
    output.write_text("format_version: 1\nname: variant\nparent: small.yaml")
    assert "--overwrite" in fails("mechanism", "export", small, "--to", "kpp", "-o", output)
    for source in (small, output):
        assert "is an input" in fails("mechanism", "export", source, "--to", "kpp", "-o", small, "--overwrite")
    succeeds("mechanism", "export", small, "--to", "kpp", "-o", output, "--overwrite")
    assert "#EQUATIONS" in output.read_text()


def test_a_refusal_writes_nothing(tmp_path):
    small_mechanism(tmp_path, "AB", [("A -> B", "sqrt(A)")])
    message = fails("mechanism", "export", tmp_path / "small.yaml", "--to", "musica", "-o", tmp_path / "out.json")
    assert "MUSICA cannot express reaction R0" in message
    assert [path.name for path in tmp_path.iterdir()] == ["small.yaml"]


@pytest.mark.parametrize(("words", "count"), [(["A"], 1), (["A", "C"], 3), (["A,C"], 3)])
def test_precursors(words, count, small, tmp_path):
    result = esm_chem("mechanism", "export", small, "--precursors", *words, "--to", "yaml", "-o", tmp_path / "cut.yaml")
    assert f"{count} of 3 reactions" in result.stderr
    assert len(load_mechanism(tmp_path / "cut.yaml").reactions) == count


def test_precursors_from_which_nothing_follows(small):
    assert "no reaction follows" in fails("mechanism", "export", small, "--to", "yaml", "--precursors", "C")


def test_diff_of_a_variant(tmp_path):
    variant = tmp_path / "variant.yaml"
    variant.write_text(
        "format_version: 1\nname: v\nparent: cb05\nchange: [{label: R3, rate: 3.3e-12 * exp(-1500 / T)}]"
    )
    result = esm_chem("mechanism", "diff", "cb05", variant, "--exit-code")
    assert result.returncode == 1
    assert result.stdout.endswith(
        "Rate constants that differ (1):\n  R3: O3 + NO -> NO2\n    1.955e-14 | 2.15e-14 (+10 %) at 298 K, 1013 hPa\n"
    )
