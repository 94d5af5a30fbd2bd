"""The results of Smolka et al., Scalable Verification of Probabilistic Networks (PLDI 2019)."""

from fractions import Fraction
from itertools import pairwise

import pytest
from answers import analysis, exact, is_close

SCHEMES = ["f10-0", "f10-3", "f10-35"]
MODEL = ["--fail", "1/4", "--failing", "core"]

# The two tables of the case study, by the bound on failures.
EQUALS_TELEPORT = {
    "0": [True, True, True],
    "1": [False, True, True],
    "2": [False, True, True],
    "3": [False, False, True],
    "4": [False, False, False],
    "inf": [False, False, False],
}
RELATION_TO_NEXT_SCHEME = {
    "0": ["equal", "equal", "equal"],
    "1": ["less", "equal", "equal"],
    "2": ["less", "equal", "equal"],
    "3": ["less", "less", "equal"],
    "4": ["less", "less", "less"],
    "inf": ["less", "less", "less"],
}


def relation(pnk, left, right, bound):
    answer = pnk.json("compare", "abfattree:4", left, right, *MODEL, "--max-failures", bound, status=None)
    return answer["relation"]


@pytest.mark.parametrize("bound", EQUALS_TELEPORT)
def test_table_of_k_resilience(pnk, bound):
    assert [relation(pnk, scheme, "teleport", bound) == "equal" for scheme in SCHEMES] == EQUALS_TELEPORT[bound]
    sweep = pnk.json("analyze", "abfattree:4", "--scheme", ",".join(SCHEMES), *MODEL, "--max-failures", bound)
    assert [result["always_delivers"] for result in sweep["results"]] == EQUALS_TELEPORT[bound]


@pytest.mark.parametrize("bound", RELATION_TO_NEXT_SCHEME)
def test_table_of_comparisons(pnk, bound):
    relations = [relation(pnk, left, right, bound) for left, right in pairwise([*SCHEMES, "teleport"])]
    assert relations == RELATION_TO_NEXT_SCHEME[bound]


def test_resilience_is_0_2_and_3(pnk):
    results = pnk.json("resilience", "abfattree:4", "--scheme", ",".join(SCHEMES), "--failing", "core")["results"]
    assert [(result["scheme"], result["resilience"], result["unbounded"]) for result in results] == [
        ("f10-0", 0, False),
        ("f10-3", 2, False),
        ("f10-35", 3, False),
    ]


def test_each_scheme_refines_the_last_from_drop_to_teleport(pnk, tmp_path):
    for scheme in SCHEMES:
        pnk("model", "abfattree:4", "--scheme", scheme, *MODEL, "-o", tmp_path / f"{scheme}.pnk")
    names = [scheme.replace("-", "_") for scheme in SCHEMES]
    lines = [f'include "{scheme}.pnk" let {name} = main' for scheme, name in zip(SCHEMES, names, strict=True)]
    lines += [f"check {left} < {right}" for left, right in pairwise(["drop", *names, "teleport"])]
    (tmp_path / "chain.pnk").write_text("\n".join(lines))
    assert pnk.json("check", tmp_path / "chain.pnk")["passed"] == 4


@pytest.mark.parametrize("scheme", SCHEMES)
def test_11_of_14_packets_arrive_within_4_hops(pnk, scheme):
    cdf = analysis(pnk, "abfattree:4", "--scheme", scheme, *MODEL, "--hops", 6, "--exact")["hops"]["cdf"]
    assert [exact(share) for share in cdf[:5]] == [
        0,
        Fraction(1, 7),
        Fraction(1, 7),
        Fraction(11, 14),
        Fraction(11, 14),
    ]
    assert (exact(cdf[5]) > Fraction(11, 14)) == (scheme != "f10-0")


def test_a_plain_fattree_has_no_3_hop_detour(pnk):
    cdf = analysis(pnk, "fattree:4", "--scheme", "f10-35", *MODEL, "--hops", 8, "--exact")["hops"]["cdf"]
    assert exact(cdf[3]) == exact(cdf[6]) < exact(cdf[7])


def test_delivered_paths_of_f10_0_get_shorter_as_links_get_worse(pnk):
    flags = ["--scheme", "f10-0", "--failing", "core", "--fail", "1/128,1/16,1/4", "--hops", 1, "--exact"]
    for result in pnk.json("analyze", "abfattree:4", *flags)["results"]:
        far = 12 * (1 - exact(result["fail"]))  # 2 ingresses are 2 hops away, and 12 are 4 hops away through a core
        assert exact(result["hops"]["mean"]) == (2 * 2 + far * 4) / (2 + far)


@pytest.mark.parametrize("diamonds", [1, 2, 64, 512])
def test_chain_of_diamonds(pnk, diamonds):
    delivery = Fraction(1999, 2000) ** diamonds
    assert exact(analysis(pnk, f"chain:{diamonds}", "--exact")["delivery"]["mean"]) == delivery
    assert is_close(analysis(pnk, f"chain:{diamonds}")["loss"]["mean"], 1 - delivery)
