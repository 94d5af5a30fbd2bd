"""`pnk diff` agrees with `load` and `availability`, and fails only on a regression."""

import csv
import io
import json
import os
from fractions import Fraction

import pytest
from answers import exact, refusal, write
from load_samples import Sample

SEEDS = int(os.environ.get("PNK_SEEDS", "16"))
HEADER = "source,target,metric,capacity\n"
RING = HEADER + "Bern,Basel,1,10\nBasel,Zug,1,10\nZug,Chur,1,10\nChur,Bern,1,10\n"


def fraction(number):
    return number and Fraction(number["exact"])


def side_of(pnk, words):
    load = pnk.json("load", *words)
    (result,) = pnk.json("availability", *words, "--by-pair")["results"]
    return {
        "summary": (load["worst"]["utilisation"], load["worst"]["lost"], result["unavailability"]["mean"]),
        "links": {(link["from"], link["port"]): fraction(link["worst"]["utilisation"]) for link in load["links"]},
        "pairs": {(row["from"], row["to"]): fraction(row["unavailability"]["upper"]) for row in result["by_pair"]},
    }


@pytest.mark.parametrize("seed", range(SEEDS))
def test_it_lists_what_the_two_commands_find_different(pnk, tmp_path, seed):
    sample = Sample(seed, fails=["1/10", "1/100"])
    words = *sample.write(tmp_path), "--exact", "-q"
    name = sample.random.choice(sample.network.risks).name
    cable = sample.network.risks[0].name
    change = [("--down", name), ("--drain", "r1"), ("--set", f"{cable} km=5"), ("--set", f"{cable} fail=1/1000")][
        seed % 4
    ]
    limit, allowed = Fraction(1, 2), Fraction(1, 20)
    before, after = side_of(pnk, words), side_of(pnk, words + change)
    links = {
        key: (earlier, later, later is not None and later > max(earlier, limit))
        for key, earlier in before["links"].items()
        if (later := after["links"].get(key)) != earlier
    }
    pairs = {
        key: (earlier, later, later == 1 or earlier <= allowed < later)
        for key, earlier in before["pairs"].items()
        if (later := after["pairs"][key]) != earlier
    }
    counts = {key: sum(row[2] for row in rows.values()) for key, rows in (("links", links), ("pairs", pairs))}
    flags = *change, "--limit", limit, "--require", 1 - allowed
    answer = pnk.json("diff", *words, *flags, status=int(any(counts.values())))
    assert answer["regressions"] == counts
    for key, side in ("before", before), ("after", after):
        assert tuple(answer[key][figure] for figure in ("utilisation", "lost", "unavailability")) == side["summary"]
    assert links == {
        (row["from"], row["port"]): (fraction(row["before"]), fraction(row["after"]), row["is_regression"])
        for row in answer["links"]
    }
    assert pairs == {
        (row["from"], row["to"]): (exact(row["before"]["upper"]), exact(row["after"]["upper"]), row["is_regression"])
        for row in answer["pairs"]
    }
    ranks = [
        (row["is_regression"], row["after"]["upper"]["value"] - row["before"]["upper"]["value"])
        for row in answer["pairs"]
    ]
    sizes = [(is_regression, rise > 0, round(abs(rise), 6)) for is_regression, rise in ranks]
    assert sizes == sorted(sizes, reverse=True)


@pytest.fixture
def flags(tmp_path):
    return "--cost", "metric", "--demands", write(tmp_path, "demands.csv", "source,target,volume\nBern,Zug,12\n")


def test_an_overload_that_was_there_before_is_no_regression(pnk, tmp_path, flags):
    ring = write(tmp_path, "ring.csv", RING)
    pnk("load", ring, *flags, "--check", status=1)
    assert pnk("diff", ring, *flags, "--set", "Bern -- Basel capacity=11").stdout.endswith("No regression.\n")
    text = pnk("diff", ring, *flags, "--set", "Bern -- Basel capacity=8", status=1).stdout
    assert "Bern -> Basel  120.0%  150.0%" in text
    assert text.endswith("Regression: 1 link is fuller, and above 100%.\n")


def test_two_files_are_matched_by_names_and_not_by_order(pnk, tmp_path, flags):
    rows = [*RING.splitlines()[1:], "Bern,Basel,1,40"]
    before = write(tmp_path, "before.csv", HEADER + "\n".join(["Bern,Zug,9,10", *rows]))
    after = write(tmp_path, "after.csv", HEADER + "\n".join([*rows[::-1], "Zug,Bern,9,10"]))
    answer = pnk.json("diff", before, after, *flags)
    assert answer["links"] == answer["pairs"] == []
    fewer = write(tmp_path, "fewer.csv", HEADER + "\n".join(rows))
    gone = pnk.json("diff", before, fewer, *flags)["links"]
    assert [(link["from"], link["to"], link["after"]) for link in gone] == [
        ("Bern", "Zug", None),
        ("Zug", "Bern", None),
    ]


def test_a_new_link_that_is_overloaded_is_a_regression(pnk, tmp_path, flags):
    files = write(tmp_path, "before.csv", RING), write(tmp_path, "after.csv", RING + "Bern,Zug,1,5\n")
    first = pnk.json("diff", *files, *flags, status=1)["links"][0]
    assert (first["from"], first["to"], first["before"], first["after"]["value"]) == ("Bern", "Zug", None, 2.4)


@pytest.mark.parametrize("demands", ["", "all-to-all", "source,target,sla\nThun,Zug,99%\nBern,Zug,99%\n"])
def test_a_deleted_switch_cuts_its_pairs_off(pnk, tmp_path, demands):
    files = (
        write(tmp_path, "before.csv", "source,target\nThun,Bern\nBern,Zug\n"),
        write(tmp_path, "after.csv", "source,target\nBern,Zug\n"),
    )
    flags = ["--demands", write(tmp_path, "sla.csv", demands) if "," in demands else demands] * bool(demands)
    answer = pnk.json("diff", *files, *flags, status=1)
    assert answer["regressions"]["pairs"] == (1 if "," in demands else 4)
    assert all(row["is_cut_off"] and "Thun" in (row["from"], row["to"]) for row in answer["pairs"])
    assert "lacks the switch 'Thun'" in pnk("diff", *files, *flags, status=1).stderr
    assert pnk.json("diff", *files[::-1], *flags)["regressions"] == {"links": 0, "pairs": 0}
    assert pnk.json("diff", *files, *flags, "--without", "Thun")["pairs"] == []


def test_an_sla_comes_before_require(pnk, tmp_path):
    rows = "name,source,target,sla\nBank,Bern,Zug,99.99%\nShop,Bern,Zug,99%\nOther,Bern,Zug,\nHopeless,Bern,Zug,100%\n"
    words = "diff", write(tmp_path, "ring.csv", RING), "--cost", "metric", "--demands", write(tmp_path, "sla.csv", rows)
    words += "--down", "Bern -- Basel"
    for flags, names in ([], {"Bank"}), (["--require", "99.9%"], {"Bank", "Other"}):
        rows = csv.DictReader(io.StringIO(pnk(*words, *flags, "--csv", status=1).stdout))
        assert {row["name"] for row in rows if row["is_regression"] == "true"} == names


def test_a_trip_that_becomes_too_long_is_cut_off(pnk, tmp_path):
    words = "diff", write(tmp_path, "ring.csv", RING), "--cost", "metric", "--within", 2, "--to", "Bern"
    (row,) = [
        row for row in pnk.json(*words, "--set", "Bern -- Basel metric=9", status=1)["pairs"] if row["is_regression"]
    ]
    assert (row["from"], row["is_cut_off"]) == ("Basel", True)


def test_a_pipe_serves_both_sides_and_workers_change_nothing(pnk, tmp_path, flags):
    words = "diff", *flags, "--drain", "Basel", "--limit", "2"
    answer = pnk.json(*words, write(tmp_path, "ring.csv", RING))
    assert answer["pairs"]
    assert pnk.json(*words, "-", stdin=RING) == answer
    assert json.loads(pnk.on_workers(*words, tmp_path / "ring.csv", "--json").stdout) == answer


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ([], "needs a second network, or a change"),
        (["--drain", "s9", "--capacity", "10"], "--capacity needs --demands"),
        (["--drain", "s9", "--fail", "0.1,0.2"], "takes one value"),
        (["--drain", "s9", "--demands", "all-to-all", "--scheme", "lfa", "--limit", "2"], "routes that are recomputed"),
        (["fattree:4", "fattree:4"], "unexpected argument"),
    ],
)
def test_bad_usage(pnk, words, cause):
    assert cause in refusal(pnk, "diff", "fattree:4", *words)


def test_it_never_writes_over_either_network(pnk, tmp_path):
    files = [write(tmp_path, name, RING) for name in ("before.csv", "after.csv", "more.csv")]
    for file in files:
        assert "would replace the input" in refusal(pnk, "diff", *files[:2], "--with", files[2], "-o", file)
