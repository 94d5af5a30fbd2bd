"""A second opinion on `pnk availability`: every scenario in turn, in exact fractions, on small random networks."""

from collections import Counter
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from itertools import combinations, count
from math import prod

from explicit import Model, State, solve
from networks import LEVELS, Link, Network

ANY = "any destination"
MOST_RISKS = 7
PROBABILITIES = [Fraction(text) for text in ("1/2", "1/10", "1/10", "1/50", "1/1000", "1/1000", "9/10", "1e-9", "1")]


@dataclass(frozen=True)
class Anycast(Model):
    """The schemes of the explicit solver, with distances to the nearest of some switches."""

    ends: tuple = ()

    @cached_property
    def distance(self):
        distance = Model.distance.func(self)
        return distance | {(a, ANY): min(distance[a, end] for end in self.ends) for a in self.network.switches}


@dataclass
class Risk:
    fail: Fraction
    links: set


@dataclass
class Bundle:
    links: list  # there and back
    members: list  # their names, which stand for them among a risk's links
    min_links: int


@dataclass
class Case:
    network: Network
    scheme: str
    routes: str
    risks: dict = field(default_factory=dict)  # by name
    lengths: dict = field(default_factory=dict)  # by link
    table: list = field(default_factory=list)  # switch, arrives from, next hop, tier, weight
    pairs: dict = field(default_factory=dict)  # (source, destinations): weight
    via: tuple = ()
    within: Fraction | None = None
    bundles: list = field(default_factory=list)
    flags: list = field(default_factory=list)
    files: dict = field(default_factory=dict)

    def table_tiers(self, switch, came_from):
        own = [row for row in self.table if row[0] == switch]
        rows = [row for row in own if row[1] == came_from] or [row for row in own if row[1] is None]
        links = self.network.links_from(switch)
        return [
            ([(link, row[4]) for row in rows if row[3] == tier for link in links if link.target == row[2]], False)
            for tier in (1, 2)
        ]

    def step(self, model, down, packet):
        """The packets after one hop, with their probabilities; none if it is lost."""
        state, came_from, has_passed, length = packet
        if self.table:
            tiers = self.table_tiers(state.switch, came_from)
        else:
            tiers = [([(link, 1) for link in links], detour) for links, detour in model.tiers(state)]
        row = Counter()
        for choices, detour in tiers:
            live = [(link, weight) for link, weight in choices if link not in down]
            for link, weight in live:
                after = State(link.target, link.target_port * self.scheme.startswith("f10"), detour)
                longer = 0 if self.within is None else length + self.lengths[link]
                if longer <= (self.within or 0):
                    origin = state.switch if self.table else None
                    row[after, origin, has_passed or link.target in self.via, longer] += Fraction(
                        weight, sum(weight for _, weight in live)
                    )
            if live:
                break
        return row

    def losses(self, ends, sources, down):
        network = self.network
        if self.routes == "recomputed":
            network = replace(network, links=[link for link in network.links if link not in down])
        model = Anycast(network, self.scheme, ANY, Fraction(0), by_cost="--cost" in self.flags, ends=ends)
        starts = [(State(source, 0), None, not self.via or source in self.via, 0) for source in sources]
        rows, waiting = {}, list(starts)
        while waiting:
            if (packet := waiting.pop()) not in rows:
                rows[packet] = {} if packet[0].switch in ends else self.step(model, down, packet)
                waiting += rows[packet]
        counted = {packet for packet in rows if packet[0].switch in ends and packet[2]}
        hopeful = set(counted)
        while more := {packet for packet, row in rows.items() if packet not in hopeful and hopeful & row.keys()}:
            hopeful |= more
        delivery = solve({packet: rows[packet] for packet in hopeful}, Counter(counted))
        return {(source, ends): 1 - delivery[start] for source, start in zip(sources, starts, strict=True)}

    @cached_property
    def scenarios(self):
        """For each set of risks that are down, the loss of each pair."""
        scenarios = {}
        for size in range(len(self.risks) + 1):
            for failed in map(frozenset, combinations(self.risks, size)):
                down = {link for name in failed for link in self.risks[name].links}
                for bundle in self.bundles:
                    down.update(bundle.links if len(set(bundle.members) - down) < bundle.min_links else [])
                scenarios[failed] = {}
                for ends in {ends for _, ends in self.pairs}:
                    scenarios[failed] |= self.losses(ends, [a for a, b in self.pairs if b == ends], down)
        return scenarios

    def unavailability(self, without=None):
        """By pair."""
        fails = {name: 0 if name == without else risk.fail for name, risk in self.risks.items()}
        total = Counter()
        for failed, losses in self.scenarios.items():
            probability = prod(fail if name in failed else 1 - fail for name, fail in fails.items())
            for pair, loss in losses.items():
                total[pair] += probability * loss
        return total

    def mean(self, by_pair, source=None):
        weights = {pair: weight for pair, weight in self.pairs.items() if source in (None, pair[0])}
        return Fraction(sum(weight * by_pair[pair] for pair, weight in weights.items()), sum(weights.values()))

    def savings(self):
        mean = self.mean(self.unavailability())
        return {name: mean - self.mean(self.unavailability(without=name)) for name in self.risks}

    def cuts(self, pair):
        losing = [failed for failed, losses in self.scenarios.items() if losses[pair]]
        return {
            cut: prod(self.risks[name].fail for name in cut) for cut in losing if not any(less < cut for less in losing)
        }


def lay_network(random, is_levelled):
    """A network with no links yet, and the ends of its cables."""
    if is_levelled:
        tiers = [[f"{level[0]}{i}" for i in range(random.randint(2, 3))] for level in LEVELS]
        levels = {name: level for level, tier in enumerate(tiers) for name in tier}
        ends = [(name, other) for name in tiers[0] + tiers[2] for other in random.sample(tiers[1], 2)]
        return Network(list(levels), levels), ends
    names = [f"r{i}" for i in range(random.randint(3, 5))]
    tree = [(name, random.choice(names[:i])) for i, name in enumerate(names) if i and random.random() < 0.95]
    return Network(names), tree + [tuple(random.sample(names, 2)) for _ in range(random.randint(1, 4))]


def lay_cables(case, ends, random):
    """The links of each cable, by its name. Few are one-way, since ports then need not be named."""
    ports = {name: count(1) for name in case.network.switches}
    cables = {}
    for a, b in (sorted(pair, key=case.network.switches.index) for pair in ends):
        cost, abtype = Fraction(random.randint(1, 3)), random.randint(0, 1)
        there = Link(a, next(ports[a]), b, next(ports[b]), None, cost, abtype)
        back = Link(b, there.target_port, a, there.port, None, cost, abtype)
        if sum({a, b} == set(pair) for pair in ends) > 1:
            name, links = f"{a}:{there.port} -- {b}:{back.port}", [there, back]
        else:
            name, links = (f"{a} -> {b}", [there]) if random.random() < 0.05 else (f"{a} -- {b}", [there, back])
        cables[name] = links
        case.network.links += links
        case.lengths |= dict.fromkeys(links, Fraction(random.choice(["0", "1", "1", "2", "2.5"])))
    return cables


def add_bundles(case, cables, random):
    """Makes bundles of some cables. Returns the members' links, which only the file has."""
    members = {}
    single = [name for name in cables if " -- " in name and ":" not in name]
    for name in random.sample(single, min(len(single), random.randint(1, 2))):
        there, back = links = cables.pop(name)
        bundle = Bundle(links, [], 0)
        for shift in range(0, 20 * random.randint(2, 3), 20):
            ports = there.port + shift, back.port + shift
            bundle.members.append(f"{there.source}:{ports[0]} -- {back.source}:{ports[1]}")
            members[bundle.members[-1]] = [
                replace(there, port=ports[0], target_port=ports[1]),
                replace(back, port=ports[1], target_port=ports[0]),
            ]
            case.lengths |= dict.fromkeys(members[bundle.members[-1]], case.lengths[there])
        bundle.min_links = random.choice([1, random.randint(1, len(bundle.members))])
        case.bundles.append(bundle)
    return members


def add_risks(case, cables, random):
    """Returns the attributes that say so, by the name of the cable or switch."""
    touching = {
        f"switch {name}": [link for link in case.network.links if name in (link.source, link.target)]
        for name in case.network.switches
    }
    cables = cables | {name: [name] for bundle in case.bundles for name in bundle.members}
    parts = cables | touching
    attributes = dict.fromkeys(parts, "")
    attributes |= {name: f"lag=ae1 min_links={bundle.min_links}" for bundle in case.bundles for name in bundle.members}
    for name in [*random.sample(list(cables), min(len(cables), MOST_RISKS - 2)), random.choice(list(touching))]:
        if name in cables or random.random() < 0.4:
            case.risks[name] = Risk(random.choice(PROBABILITIES), set(parts[name]))
            attributes[name] += f' fail="{case.risks[name].fail}"'
    if random.random() < 0.4:
        members = random.sample(list(parts), 2)
        duct = Risk(random.choice(PROBABILITIES), {link for name in members for link in parts[name]})
        case.risks["group duct"] = duct
        attributes |= {name: attributes[name] + " srlg=duct" for name in members}
        case.files["--groups"] = f"group,fail\nduct,{duct.fail}\n"
    return attributes


def write_network(case, cables, attributes, hosts):
    network = case.network
    lines = [
        f"{name} [{attributes[f'switch {name}']} level={LEVELS[network.levels.get(name, 0)]}]"
        for name in network.switches
    ]
    lines += [f"h{i} [type=host]; h{i} -> {name} [dst_port={100 + i}]" for i, name in enumerate(hosts)]
    lines += [
        f"{link.source} -> {link.target} [src_port={link.port} dst_port={link.target_port} metric={link.cost} "
        f"km={float(case.lengths[link])} abtype={link.abtype} {attributes[name]}]"
        for name, links in cables.items()
        for link in links
    ]
    network.dot = "\n".join(["digraph {", *lines, "}\n"])


def choose_pairs(case, hosts, random):
    names = case.network.switches
    ingresses = Counter(hosts or names)
    kind = random.choice(["to", "to", "from", "to-any", "all", "demands"])
    if kind == "demands":
        case.pairs = {(a, (b,)): random.randint(1, 9) for a, b in (random.sample(names, 2) for _ in range(3))}
        rows = [f"{a},{b},{volume}\n" for (a, (b,)), volume in case.pairs.items()]
        case.files["--demands"] = "".join(["source,target,volume\n", *rows])
        return
    targets = [(name,) for name in ingresses]
    if kind != "all":
        targets = [tuple(sorted(random.sample(names, 2 if kind == "to-any" else 1), key=names.index))]
        case.flags += ["--to-any" if kind == "to-any" else "--to", ",".join(targets[0])]
    if kind == "from":
        source = random.choice(list(ingresses))
        ingresses = {source: ingresses[source]}
        case.flags += ["--from", source]
    case.pairs = {(a, ends): weight for ends in targets for a, weight in ingresses.items() if a not in ends}


def add_table(case, random):
    for switch in case.network.switches:
        neighbours = sorted({link.target for link in case.network.links_from(switch)})
        senders = sorted({link.source for link in case.network.links if link.target == switch})
        for came_from in [None, *random.sample(senders, min(len(senders), random.randint(0, 1)))]:
            for hop in random.sample(neighbours, min(len(neighbours), random.randint(2, 3))):
                case.table.append((switch, came_from, hop, random.randint(1, 2), random.randint(1, 3)))
    rows = [",".join(str(cell or "") for cell in row) + "\n" for row in case.table]
    case.files["--table"] = "".join(["switch,arrives_from,next_hop,tier,weight\n", *rows])


def add_rules(case, random):
    if random.random() < 0.6:
        case.via = tuple(random.sample(case.network.switches, random.randint(1, 2)))
        case.flags += ["--via", ",".join(case.via)]
    if not case.via or random.random() < 0.4:
        case.within = Fraction(random.choice(["2", "3", "4", "4.5"]))
        length = random.choice(["km", "metric", None])
        if length != "km":
            case.lengths = {link: link.cost if length else 1 for link in case.lengths}
        case.flags += ["--within", case.within, *(["--length", length] if length else [])]


def random_case(random, scheme, routes, has_rules, has_bundles=False):
    """With rules, it has --via or --within, or both."""
    while True:
        network, ends = lay_network(random, is_levelled=scheme.startswith("f10"))
        case = Case(network, scheme, routes, flags=["--scheme", scheme, "--routes", routes])
        cables = lay_cables(case, ends, random)
        hosts = random.choices(network.switches, k=4) if random.random() < 0.3 else []
        members = add_bundles(case, cables, random) if has_bundles else {}
        write_network(case, cables | members, add_risks(case, cables, random), hosts)
        choose_pairs(case, hosts, random)
        if scheme == "table":
            add_table(case, random)
        if has_rules:
            add_rules(case, random)
        if random.random() < 0.6 and not network.levels:
            case.flags += ["--cost", "metric"]
        if case.pairs:
            return case
