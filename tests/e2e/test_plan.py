"""`pnk plan` chooses what editing the file by hand would show to be best. $PNK_SEEDS tries more networks."""

import csv
import itertools
import os
import random
from fractions import Fraction

import pytest
from answers import exact, fraction_of, refusal, write
from explicit_bgp.questions import load_question as bgp_question

SEEDS = int(os.environ.get("PNK_SEEDS", "16"))
COLUMNS = ["source", "target", "metric", "capacity", "fail", "srlg", "lag"]
EUROPE = "examples/europe.dot", "--cost", "metric", "--demands", "examples/europe-demands.csv"


@pytest.fixture(autouse=True)
def at_the_top(root, monkeypatch):
    monkeypatch.chdir(root)


def sheet(columns, rows):
    return "".join(",".join(str(row.get(column, "")) for column in columns) + "\n" for row in rows)


def write_sheet(folder, name, columns, rows):
    return write(folder, name, ",".join(columns) + "\n" + sheet(columns, rows))


class Purchase:
    """A ring with a chord and a bundle, and candidates of every kind."""

    def __init__(self, seed):
        self.random = generator = random.Random(seed)
        size = generator.randint(4, 6)
        pairs = [(at, (at + 1) % size) for at in range(size - generator.randint(0, 1))] + [(0, 2)]
        self.cables = [self.cable(*pair) for pair in pairs]
        self.cables[1]["lag"] = "ae1"
        self.cables.append(self.cables[1] | {"srlg": ""})
        self.candidates = [self.cable(*generator.sample(range(size), 2)) for _ in range(2)]
        self.candidates.append(self.cables[1] | {"capacity": 50})
        for cable in generator.choices(self.cables, k=2):
            change = generator.choice([{"capacity": 400}, {"fail": "1/500"}, {"srlg": "new"}, {"metric": 7}])
            change = {"capacity": 300} if "metric" in change and cable.get("lag") else change
            self.candidates.append({"action": "upgrade", "source": cable["target"], "target": cable["source"]} | change)
        generator.shuffle(self.candidates)
        for index, row in enumerate(self.candidates):
            row |= {"name": f"c{index}", "price": generator.choice([0, 1, 1, 2, 3])}
        pairs = generator.sample(list(itertools.permutations(range(size), 2)), 6)
        self.demands = [{"source": f"r{a}", "target": f"r{b}", "volume": generator.randint(1, 50)} for a, b in pairs]

    def cable(self, a, b):
        choice = self.random.choice
        values = choice([1, 2]), choice([100, 200]), choice(["1/10", "1/50"]), choice(["", "", "old"])
        return dict(zip(COLUMNS, (f"r{a}", f"r{b}", *values), strict=False))

    def built(self, chosen):
        cables = [dict(cable) for cable in self.cables]
        for row in (row for row in chosen if "action" in row):
            for cable in (
                each for each in cables if {each["source"], each["target"]} == {row["source"], row["target"]}
            ):
                cable |= {key: row[key] for key in COLUMNS[2:] if key in row}
        return cables + [row for row in chosen if "action" not in row]


@pytest.mark.parametrize("goal", ["utilisation", "unavailability"])
@pytest.mark.parametrize("seed", range(SEEDS))
def test_no_choice_by_hand_is_better(pnk, tmp_path, seed, goal):
    purchase = Purchase(seed)
    demands = write_sheet(tmp_path, "demands.csv", ["source", "target", "volume"], purchase.demands)
    groups = write(tmp_path, "groups.csv", "group,fail\nold,1/20\nnew,1/200\n")
    flags = ["--cost", "metric", "--demands", demands, "--groups", groups, "--exact", "--quiet"]
    flags += ["--precision", 0] if goal == "unavailability" else ["--scheme", purchase.random.choice(["ecmp", "spf"])]

    def outcome_of(path):
        if goal == "unavailability":
            return 0, fraction_of(pnk.json("availability", path, *flags)["results"][0]["unavailability"]["mean"])
        worst = pnk.json("load", path, *flags)["worst"]
        return exact(worst["lost"]), exact(worst["utilisation"])

    budget, by_hand = purchase.random.randint(1, 4), {}
    for size in range(len(purchase.candidates) + 1):
        for chosen in itertools.combinations(purchase.candidates, size):
            if (price := sum(row["price"] for row in chosen)) <= budget:
                outcome = outcome_of(write_sheet(tmp_path, "built.csv", COLUMNS, purchase.built(chosen)))
                by_hand[frozenset(row["name"] for row in chosen)] = *outcome, price

    network = write_sheet(tmp_path, "net.csv", COLUMNS, purchase.cables)
    candidates = write_sheet(tmp_path, "new.csv", ["name", "action", "price", *COLUMNS], purchase.candidates)
    written = tmp_path / purchase.random.choice(["after.dot", "after.csv"])
    words = "--candidates", candidates, "--budget", budget, "--goal", goal, "--write", written
    answer = pnk.json("plan", network, *flags, *words)
    lost = answer["lost"] or {when: {"value": 0, "exact": "0"} for when in ("before", "after")}
    before, after = ((exact(lost[when]), fraction_of(answer[when])) for when in ("before", "after"))
    assert answer["is_best"]
    assert (*before, 0) == by_hand[frozenset()]
    assert (*after, exact(answer["spent"])) == by_hand[frozenset(answer["chosen"])] == min(by_hand.values())
    assert outcome_of(written) == after
    names = [step["name"] for step in answer["steps"]]
    assert sorted(names) == answer["chosen"]
    for count, step in enumerate(answer["steps"], 1):
        assert (fraction_of(step["after"]), exact(step["spent"])) == by_hand[frozenset(names[:count])][1:]


def test_two_cables_that_help_only_together_are_found_among_many(pnk, tmp_path):
    """Each halves one of two equal loads. Forty others each lower some load, but not the worst."""
    lines = [("a", "b"), ("b", "c"), ("c", "d"), *((f"x{at}", "a") for at in range(40))]
    network = write(tmp_path, "net.csv", "source,target\n" + "".join(f"{a},{b}\n" for a, b in lines))
    demands = "source,target,volume\na,b,10\nc,d,10\n" + "".join(f"x{at},a,4\n" for at in range(40))
    candidates = write(tmp_path, "new.csv", "source,target\n" + "".join(f"{a},{b}\n" for a, b in reversed(lines)))
    words = "--demands", write(tmp_path, "demands.csv", demands), "--max-failures", 0, "--candidates", candidates
    answer = pnk.json("plan", network, *words, "--budget", 5, "--effort", "0.05")
    assert (answer["chosen"], answer["after"]["upper"]["value"]) == (["c -- d", "a -- b"], 5)
    assert not answer["is_best"]


def test_twelve_candidates_are_proved_whatever_the_effort(pnk, tmp_path):
    network = write(tmp_path, "line.dot", "graph { a -- b -- c; c -- d }")
    candidates = write(tmp_path, "new.csv", "source,target\n" + "a,b\nb,c\n" * 6)
    answer = pnk.json("plan", network, "--candidates", candidates, "--budget", 12, "--effort", "1e-9", "--fail", "0.01")
    assert answer["is_best"]
    assert 2 <= len(answer["chosen"]) < 12  # the last ones gain less than the precision
    assert answer["lost"] is None


def test_nearest_cables_are_priced_and_measured_by_distance(pnk, tmp_path):
    """A degree along the equator is 111.195 km."""
    nodes = "".join(f"{name} [lat=0, lon={east}];" for name, east in zip("abcd", (0, 1, 2, 5), strict=True))
    network = write(tmp_path, "net.dot", f"graph {{ {nodes} a -- b -- c [km=120]; c -- d [km=360]; d -- e [km=9] }}")
    words = "plan", network, "--cost", "km", "--candidates", "nearest:1", "--write", tmp_path / "after.csv", "--csv"
    done = pnk(*words, "--budget", 700)
    assert "1 switch has no coordinates, and so no candidates, such as 'e'" in done.stderr
    steps = [(row["name"], float(row["spent"])) for row in csv.DictReader(done.stdout.splitlines())]
    assert steps == [("a -- c", 222.39), ("b -- d", 667.17)]
    assert [row["km"] for row in csv.DictReader((tmp_path / "after.csv").read_text().splitlines())].count("480") == 1
    assert "latitudes and longitudes" in refusal(pnk, "plan", "fattree:4", "--candidates", "nearest:2", "--budget", 1)


def test_prices_may_have_a_currency(pnk, tmp_path):
    words = "plan", write(tmp_path, "line.dot", "graph { a -- b -- c }"), "--budget", "1e4", "--candidates"
    dollars = write(tmp_path, "dollars.csv", 'source,target,Price (USD)\na,b,"$1,200"\nb,c,$ 0.5\n')
    assert pnk.json(*words, dollars, "--strict")["spent"]["value"] == 1200.5
    mixed = write(tmp_path, "mixed.csv", "source,target,price\na,b,5 EUR\nb,c,$5\n")
    assert "mixed.csv:3: the price '$5' is in another currency" in refusal(pnk, *words, mixed)


def test_candidates_go_down_with_what_they_need(pnk, tmp_path):
    network = write(tmp_path, "net.csv", "source,target,srlg\na,b,\nb,c,\nc,d,duct\nd,a,\nd,e,\n")
    text = "source,target,action,fail,srlg\na,c,,,duct\na,e,,,\nd,a,upgrade,1e-9,\nb,d,,,\n"
    changes = "--down", "group duct", "--down", "switch e", "--down", "a -- d"
    done = pnk("plan", network, "--candidates", write(tmp_path, "new.csv", text), "--budget", 9, *changes, "--csv")
    assert [row["name"] for row in csv.DictReader(done.stdout.splitlines())] == ["b -- d"]
    assert [f"new.csv:{line}: " in done.stderr for line in range(2, 6)] == [True, True, True, False]


def test_periods_and_exits_count(pnk, tmp_path):
    network = write(tmp_path, "net.dot", "graph { a -- b -- c }")
    exits = write(tmp_path, "exits.csv", "destination,switch,name,capacity\nnet,c,up,40\n")
    demands = write(tmp_path, "demands.csv", "time,source,target,volume\nday,a,net,8\nday,b,net,8\nnight,b,a,9\n")
    candidates = write(tmp_path, "new.csv", "source,target,action,capacity\nb,a,upgrade,20\na,c,,\n")
    words = network, "--exits", exits, "--demands", demands, "--capacity", 10, "--max-failures", 0, "--exact"
    answer = pnk.json("plan", *words, "--candidates", candidates, "--budget", 2)
    steps = [(step["name"], fraction_of(step["after"])) for step in answer["steps"]]
    assert steps == [("a -- c", Fraction(9, 10)), ("upgrade b -- a", Fraction(4, 5))]


@pytest.mark.parametrize("seed", range(SEEDS))
def test_cables_are_added_among_exits(pnk, tmp_path, seed):
    question = bgp_question(seed, False)
    file, *flags = *question.words(tmp_path), "--exact"
    pairs = itertools.combinations(map(question.sample.name, question.sample.routers), 2)
    cost = flags[flags.index("--cost") + 1] if "--cost" in flags else "note"
    rows = [{"source": a, "target": b, cost: 1} for a, b in itertools.islice(pairs, 8)]
    words = "--candidates", write_sheet(tmp_path, "new.csv", list(rows[0]), rows), "--write", tmp_path / "after.dot"
    answer = pnk.json("plan", file, *flags, *words, "--budget", 2)
    worst = pnk.json("load", tmp_path / "after.dot", *flags)["worst"]
    assert (answer["lost"]["after"], answer["after"]["upper"]) == (worst["lost"], worst["utilisation"] or worst["load"])


def test_a_new_cable_joins_the_area_of_its_routers(pnk, tmp_path):
    """Routers 5 and 6 are in area 1 alone, and 3 is in the backbone alone."""
    demands = write(tmp_path, "demands.csv", "source,target,volume\n10.255.0.5,192.0.2.0/24,4G\n")
    network = "plan", "examples/ospf.txt", "--demands", demands, "--capacity", "10G", "--max-failures", 0, "--budget", 2
    header = "source,target,action,metric,capacity\n"
    rows = "10.255.0.5,10.255.0.1,add,10,\n10.255.0.3,10.255.0.1,upgrade,,40G\n"
    answer = pnk.json(*network, "--candidates", write(tmp_path, "new.csv", header + rows))
    assert [answer[when]["upper"]["value"] for when in ("before", "after")] == [0.4, 0.2]
    assert "--write" in refusal(pnk, *network, "--candidates", tmp_path / "new.csv", "--write", tmp_path / "after.dot")
    write(tmp_path, "new.csv", header + "10.255.0.5,10.255.0.3,add,10,\n")
    assert "new.csv:2: the two routers share no area" in refusal(pnk, *network, "--candidates", tmp_path / "new.csv")


def test_the_same_bytes_on_any_ranks_and_from_the_cache(pnk, mpirun, tmp_path):
    for goal in "utilisation", "unavailability":
        words = "plan", *EUROPE, "--candidates", "nearest:3", "--budget", 2000, "--effort", "0.02", "--goal", goal
        alone = pnk(*words, "-j", 1).stdout
        assert "--effort tries more" in alone
        assert pnk.on_workers(*words, launcher=mpirun(3)).stdout == alone
        assert [pnk(*words, "--cache", tmp_path).stdout for _ in range(2)] == [alone] * 2


@pytest.mark.parametrize("ranks", [1, 2])
def test_the_time_limit_gives_the_best_so_far(pnk, tmp_path, ranks):
    words = "--candidates", "nearest:9", "--budget", 5000, "--effort", 100, "--time-limit", "0.5", "-j", ranks
    answer = pnk.json("plan", *EUROPE, *words, "--write", tmp_path / "after.dot", "--exact")
    assert (answer["stopped_by"], answer["is_best"]) == ("time limit", False)
    assert (
        answer["after"]["upper"]
        == pnk.json("load", tmp_path / "after.dot", *EUROPE[1:], "--exact")["worst"]["utilisation"]
    )


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("x,add,London,Lisbon,10,100G,1", "'Lisbon'"),
        ("x,upgrade,London,Lyon,,200G,1", "London -- Lyon"),
        ("x,add,London,Lyon,10,100G,-3", "the price '-3' is negative"),
        ("x,add,London,Lyon,10,100G,cheap", "price"),
        ("x,remove,London,Paris,,,1", "neither add nor upgrade"),
        ("x,add,London,Lyon,,100G,1", "has no metric"),
        ("x,add,London,Lyon,10,,1", "has no capacity"),
        ("x,add,London,Lyon,10,100,1", "has no unit"),
        ("x,upgrade,London,Paris,,0G,1", "above 0"),
        ("x,add,Lyon,Lyon,10,100G,1", "at both ends"),
        ("first,add,London,Lyon,10,100G,1", "line 2 has the name 'first' too"),
    ],
)
def test_a_bad_row_is_an_error_with_its_line(pnk, tmp_path, row, message):
    text = f"name,action,source,target,metric,capacity,price\nfirst,add,Paris,Milan,10,100G,1\n{row}\n"
    error = refusal(pnk, "plan", *EUROPE, "--candidates", write(tmp_path, "new.csv", text), "--budget", 1)
    assert "new.csv:3: " in error
    assert message in error


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--budget", "1"], "needs --candidates"),
        (["--candidates", "nearest:1"], "needs --budget"),
        (["--candidates", "nearest:0", "--budget", "1"], "nearest"),
        (["--candidates", "nearest:1", "--budget", "-1"], "--budget: "),
        (["--candidates", "nearest:1", "--budget", "1", "--goal", "speed"], "--goal: "),
        (["--candidates", "nearest:1", "--budget", "1", "--goal", "unavailability", "--scheme", "lfa"], "--scheme"),
    ],
)
def test_bad_flags_are_refused(pnk, flags, message):
    assert message in refusal(pnk, "plan", *EUROPE, *flags)
