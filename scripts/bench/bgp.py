"""BGP exits: NetDice's experiment on the Topology Zoo, and a full table."""

import csv
import random
import statistics
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

import availability
import routers
from lsdb import large
from lsdb.network import Prefix, router_id
from networks import Network, read_zoo_gml
from runner import TOLERANCE, Bench, BenchError, Json, Measurement, Workload, expect, run_or_fail
from tables import Table, duration, ratio, verdict

LEAST_SWITCHES, REFLECTORS, BORDERS = 50, 2, 10
SWITCH_FAIL, PRECISION = 1e-4, 0.05
MOST_MEDIAN_SECONDS, MOST_SECONDS, MOST_RATIO = 0.05, 30, 10
MOST_SECONDS_FOR_TABLE, MOST_MEGABYTES_FOR_TABLE = 60, 2000
DESTINATION = "outside"
WAYPOINTS = "at random", "on the intact path"


class Draw(NamedTuple):
    name: str
    network: Path
    bgp_flags: tuple[str, ...]
    source: str
    border: str  # where the intact path ends
    waypoints: tuple[str, str]


def zoo(bench: Bench) -> dict[Path, Network]:
    if bench.quick:
        path = bench.dataset("Abilene.gml")
        return {path: read_zoo_gml(path, 0)} if path else {}
    folder = bench.dataset("zoo")
    networks = {path: read_zoo_gml(path, 0) for path in (sorted(folder.rglob("*.gml")) if folder else [])}
    return {path: network for path, network in networks.items() if len(network.names) >= LEAST_SWITCHES}


def largest_part(network: Network) -> list[str]:
    """Some networks have stray switches, about which any question is trivial."""
    largest: set[int] = set()
    for start in range(len(network.names)):
        part = {start}
        while start not in largest and (more := {link.to for at in part for link in network.links[at]} - part):
            part |= more
        largest = max(largest, part, key=len)
    return [network.names[at] for at in sorted(largest)]


def write_without_labels(bench: Bench, name: str, network: Network) -> Path:
    """`routes` then names each switch by its identifier."""
    names = network.names
    cables = (f"{names[at]} -- {names[to]}" for at, own in enumerate(network.links) for _, to, *_ in own if at < to)
    return routers.write(bench, f"{name}.dot", "\n".join(["graph {", *names, *cables, "}\n"]))


def intact_path(bench: Bench, network: Path, flags: tuple[str, ...], source: str, seeded: random.Random) -> list[str]:
    next_hops = defaultdict(list)
    for row in csv.DictReader(run_or_fail([str(bench.pnk), "routes", str(network), *flags]).output.splitlines()):
        next_hops[row["switch"]].append(row["next_hop"])
    path = [source]
    while onward := sorted(set(next_hops[path[-1]]) - set(path)):
        path.append(seeded.choice(onward))
    if len(path) == 1:
        raise BenchError(f"wrong answer: switch {source} of {network.stem} has no route to an exit")
    return path


def draws_on(bench: Bench, path: Path, network: Network) -> list[Draw]:
    switches, unlabelled, draws = largest_part(network), write_without_labels(bench, path.stem, network), []
    for number in range(bench.sizes.bgp_draws):
        seeded = random.Random(name := f"{path.stem}-{number}")
        source, *borders = seeded.sample(switches, 1 + min(BORDERS, len(switches) // 2))
        rows = (f"{DESTINATION},{border},x{border}{peer}\n" for border in borders for peer in "ab")
        exits = routers.write(bench, f"exits-{name}.csv", "destination,switch,name\n" + "".join(rows))
        reflectors = ",".join(seeded.sample(switches, REFLECTORS))
        flags = "--exits", str(exits), "--reflectors", reflectors, "--to", DESTINATION
        anywhere = seeded.choice(switches)
        passed = intact_path(bench, unlabelled, flags, source, seeded)
        draws.append(Draw(name, path, flags, source, passed[-1], (anywhere, seeded.choice(passed[1:]))))
    return draws


def has_converged(answer: Json) -> bool:
    return bool(answer["results"][0]["converged"])


def check_interval(answer: Json) -> None:
    """A packet is lost at least while its own switch is down. A run that is stopped is no wrong answer."""
    lower, upper = availability.mean_of(answer)
    widest = lower * (1 + PRECISION) if has_converged(answer) else 1
    if not max(lower, SWITCH_FAIL * (1 - TOLERANCE)) <= upper <= widest * (1 + TOLERANCE):
        raise BenchError(f"wrong answer: the mean is in [{lower}, {upper}]")


def question(draw: Draw, waypoint: str, *destination: str) -> Workload:
    flags = "--switch-fail", str(SWITCH_FAIL), "--precision", str(PRECISION), "--time-limit", str(MOST_SECONDS)
    words = *destination, "--from", draw.source, "--via", waypoint, *flags
    return availability.workload(draw.name, draw.network, *words, check=check_interval)


def median_of(runs: dict[str, Measurement]) -> float:
    return statistics.median(run.seconds for run in runs.values())


def time_waypoints(bench: Bench, table: Table, draws: list[Draw], kind: int) -> None:
    runs, baselines = {}, {}
    for draw in draws:
        runs[draw.name] = bench.run_once(question(draw, draw.waypoints[kind], *draw.bgp_flags))
        baselines[draw.name] = bench.run_once(question(draw, draw.waypoints[kind], "--to", draw.border))
    converged = sum(has_converged(run.answer) for run in runs.values())
    median, slowest = median_of(runs), max(runs, key=lambda name: runs[name].seconds)
    longest = runs[slowest].seconds
    table.add(
        f"the Zoo with {REFLECTORS} reflectors and {BORDERS} border routers, a waypoint {WAYPOINTS[kind]}",
        f"all converge; median {duration(MOST_MEDIAN_SECONDS)}, slowest {duration(MOST_SECONDS)}",
        f"{converged} of {len(runs)} converge; median {duration(median)}, slowest {duration(longest)} ({slowest})",
        verdict(converged == len(runs) and median <= MOST_MEDIAN_SECONDS and longest <= MOST_SECONDS),
    )
    factor = median / median_of(baselines)
    measured = f"median {duration(median_of(baselines))}; with BGP {ratio(factor)}"
    table.add("the same to one border router, without BGP", f"{MOST_RATIO}x", measured, verdict(factor <= MOST_RATIO))


def draw_classes(borders: range, count: int, seeded: random.Random) -> list[list[str]]:
    """Each class's rows, from the column `switch` on."""
    classes: set[tuple[tuple[int, int], ...]] = set()
    while len(classes) < count:
        hearers = sorted(seeded.sample(borders, seeded.randint(2, 3)))
        classes.add(tuple((router, seeded.choice([2, 2, 2, 3])) for router in hearers))
    return [[f"{router_id(router)},{length}" for router, length in rows] for rows in sorted(classes)]


def full_table_workloads(bench: Bench) -> list[Workload]:
    """The traffic to every prefix, and the same to one prefix of each class."""
    network, count = large.one_area("ospf", bench.sizes.bgp_routers), bench.sizes.bgp_prefixes
    seeded, links = random.Random(count), routers.write_link_list(bench, network)
    classes = draw_classes(network.routers[::5], bench.sizes.bgp_classes, seeded)
    prefixes = [str(Prefix(routers.FIRST_EXTERNAL.address + 256 * at, 24)) for at in range(count)]
    traffic = [(seeded.choice(network.routers), seeded.randint(1, 100)) for _ in prefixes]
    reflectors = ",".join(map(router_id, seeded.sample(network.routers, REFLECTORS)))
    workloads = []
    for used in count, len(classes):
        rows = (f"{prefixes[at]},{row}\n" for at in range(used) for row in classes[at % len(classes)])
        exits = routers.write(bench, f"table-{used}.csv", "destination,switch,as_path_length\n" + "".join(rows))
        demands = routers.write_demands(
            bench, f"to-{used}-prefixes.csv", ((a, prefixes[at % used], v) for at, (a, v) in enumerate(traffic))
        )
        flags = "--cost", "metric", "--exits", str(exits), "--reflectors", reflectors
        name = f"{network.size} routers, `load` to {used:,} prefixes in {len(classes)} classes"
        workloads.append(routers.single_failures(name, network, links, demands, *flags))
    return workloads


def time_full_table(bench: Bench, table: Table) -> None:
    workloads = full_table_workloads(bench)
    target = f"{MOST_SECONDS_FOR_TABLE} s, {MOST_MEGABYTES_FOR_TABLE:,} MB"
    for flags in (), ("--tunnels",):
        full, reduced = (each._replace(words=each.words + flags) for each in workloads)
        run, baseline = bench.measure(full), bench.run_once(reduced)
        routers.expect_same_loads(run.answer, baseline.answer)
        expect("the most traffic lost", *(each.answer["worst"]["lost"]["value"] for each in (run, baseline)))
        is_met = run.seconds <= MOST_SECONDS_FOR_TABLE and run.megabytes <= MOST_MEGABYTES_FOR_TABLE
        table.add(full.name + "".join(f", `{flag}`" for flag in flags), target, run.cost, verdict(is_met))


def run(bench: Bench) -> None:
    table = bench.table("bgp", ["work", "target", "measured", "met"])
    if draws := [draw for path, network in zoo(bench).items() for draw in draws_on(bench, path, network)]:
        for kind in range(len(WAYPOINTS)):
            time_waypoints(bench, table, draws, kind)
    else:
        table.add("the Zoo, with a waypoint", "all converge", "", "not run")
    time_full_table(bench, table)
