"""The program that `pnk model` prints is the one that `analyze` answers for."""

from fractions import Fraction

import pytest
from answers import F10_SCHEMES, GENERAL_SCHEMES, SCHEMES, analysis, distribution, exact, write

FAILURES = [["--fail", "0"], ["--fail", "1/5"], ["--fail", "1/5", "--max-failures", "1"]]
MESH = 'graph { a -- b -- c -- d -- a; a -- c [fail="1/7"]; c -- e; c -- e; "two\nlines # }" -- d }'


def assert_model_agrees(pnk, tmp_path, arguments, ingresses):
    path = tmp_path / "model.pnk"
    pnk("model", *arguments, "-o", path)
    result = analysis(pnk, *arguments, "--exact")

    entries = ", ".join(f"sw<-{switch}; pt<-{port}" for switch, port in ingresses)
    delivered = distribution(pnk, path, "", program=f"choose {{ {entries} }}; main")
    (destination,) = distribution(pnk, path, "", program=f"choose {{ {entries} }}; teleport")
    assert result["ingresses"] == len(ingresses)
    assert delivered == {destination: exact(result["delivery"]["mean"])}

    verdict = pnk.json("compare", path, "main", "teleport", status=0 if result["always_delivers"] else 1)
    assert verdict["relation"] == ("equal" if result["always_delivers"] else "less")


@pytest.mark.parametrize("failures", FAILURES, ids=" ".join)
@pytest.mark.parametrize("scheme", SCHEMES)
def test_model_of_a_fattree(pnk, tmp_path, scheme, failures):
    host_ports = [(switch, port) for switch in range(2, 9) for port in (1, 2)]
    core = ["--failing", "core"] * (scheme in F10_SCHEMES)
    assert_model_agrees(pnk, tmp_path, ["abfattree:4", "--scheme", scheme, *failures, *core], host_ports)


@pytest.mark.parametrize("failures", FAILURES, ids=" ".join)
@pytest.mark.parametrize("scheme", GENERAL_SCHEMES)
def test_model_of_a_file_with_no_hosts(pnk, tmp_path, scheme, failures):
    arguments = [write(tmp_path, "mesh.dot", MESH), "--to", "b", "--scheme", scheme, *failures]
    assert_model_agrees(pnk, tmp_path, arguments, [(switch, 0) for switch in (1, 3, 4, 5, 6)])


def test_a_user_can_edit_the_model(pnk, tmp_path):
    source = pnk("model", "chain:1").stdout
    assert source.count("[1/1000]") == 1
    edited = write(tmp_path, "edited.pnk", source.replace("[1/1000]", "[1/2]"))
    assert sum(distribution(pnk, edited, "sw=1,pt=1").values()) == Fraction(3, 4)


def test_main_takes_packets_at_the_ingresses_only(pnk, tmp_path):
    path = write(tmp_path, "m.pnk", pnk("model", "fattree:4").stdout + "\ncheck not ingress; main == drop\n")
    assert pnk.json("check", path)["failed"] == 0
