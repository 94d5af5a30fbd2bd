"""Small random networks with exits and iBGP sessions. Some grow around a layout that is known to cause trouble."""

from collections import defaultdict
from fractions import Fraction
from random import Random
from typing import NamedTuple

from .decision import ORIGINS, Decision, Row, Sessions
from .forwarding import ToExits, ToRouter
from .networks import Database, LinkList

DESTINATIONS = ["internet", "100.64.7.0/24"]
PROBABILITIES = [Fraction(text) for text in ("1/2", "1/10", "1/10", "1/50", "1/1000")]
USUAL_FAIL = Fraction(1, 10)


class Risk(NamedTuple):
    fail: Fraction
    parts: frozenset  # links or cables, routers, and the names of exits


def sheet(rows, defaults=None):
    """A column is left out if no row needs it."""
    needed = [
        title for title in rows[0] if any(row[title] != (defaults(row) if defaults else {}).get(title) for row in rows)
    ]
    return "".join(",".join(map(str, cells)) + "\n" for cells in [needed, *(map(row.get, needed) for row in rows)])


def defaults_of(row):
    empty = dict.fromkeys(["fail", "srlg", "capacity"], "")
    return Row._field_defaults | empty | {"name": row["switch"], "neighbor_as": row["name"]}


class Sample:
    def __init__(self, seed, is_database=False, destinations=1):
        self.random = random = Random(f"bgp {seed} {is_database} {destinations}")
        self.clients, self.reflectors, self.tables = [], [], {}
        if is_database:
            self.network = Database(seed)
            self.lay_sessions()
        else:
            layout = random.choice(
                [self.lay_plain] * 8 + [self.lay_crossed] * 2 + [self.lay_facing, self.lay_hidden_med]
            )
            layout()
        self.routers, self.name = self.network.routers, self.network.name
        for destination in DESTINATIONS[len(self.tables) : destinations]:
            self.tables[destination] = self.random_rows()
        self.exits = {row.name: row.router for rows in self.tables.values() for row in rows}
        self.sessions, self.has_tunnels = Sessions(self.routers, self.clients), random.random() < 0.25
        self.drained = frozenset(random.sample(self.routers, random.random() < 0.15))
        self.risks, self.attributes = {}, defaultdict(dict)  # by the name in reports

    def lay_plain(self):
        self.network = LinkList(self.random, self.random.randint(4, 7))
        self.network.finish(self.random.randint(2, 5))
        self.lay_sessions()

    def lay_sessions(self):
        random, routers = self.random, self.network.routers
        kind = random.choice(["mesh", "reflectors", "reflectors", "clusters", "clusters", "two levels", "two levels"])
        order, top = random.sample(routers, len(routers)), random.randint(1 + (kind == "clusters"), 3)
        if kind == "reflectors":
            self.reflectors = order[:top]
            self.clients = [(reflector, client) for reflector in order[:top] for client in order[top:]]
        elif kind != "mesh":
            middle = top + random.randint(1, 2) * (kind == "two levels")
            for place, client in enumerate(order[top:], top):
                above = order[top:middle] if top < middle <= place else order[:top]
                self.clients += [
                    (each, client) for each in random.sample(above, min(len(above), random.choice([1, 1, 2])))
                ]

    def start_layout(self, least):
        """Returns that many routers."""
        self.network = LinkList(self.random, self.random.randint(least, 7))
        return self.random.sample(self.network.routers, least)

    def finish_layout(self, cables, clients, rows):
        for cable in cables:
            self.network.connect(*cable)
        self.network.finish(self.random.randint(0, 3))
        reflectors, placed = [reflector for reflector, _ in clients], {router for pair in clients for router in pair}
        others = [router for router in self.network.routers if router not in placed]
        self.clients = clients + [(self.random.choice(reflectors), router) for router in others]
        # An exit of last resort lets a router settle once it is cut off from the rest.
        rows += [Row(router, f"x{router}", f"x{router}", local_pref=90) for router in others[:1]]
        self.tables[DESTINATIONS[0]] = self.random.sample(rows, len(rows))

    def lay_crossed(self):
        """Each reflector is nearer to the next one's exit than to its own. Two settle either way, and three never."""
        count = self.random.randint(2, 3)
        routers = self.start_layout(2 * count)
        clients = list(zip(routers[:count], routers[count:], strict=True))
        cables = [(reflector, client, 2) for reflector, client in clients]
        cables += [(reflector, clients[place - 1][1], 1) for place, (reflector, _) in enumerate(clients)]
        self.finish_layout(cables, clients, [Row(client, f"x{client}", f"x{client}") for _, client in clients])

    def lay_facing(self):
        """Two neighbours each hear only of the exit beyond the other, and one has a second way there."""
        left, a, b, right, aside = self.start_layout(5)
        cables = [(left, a, 1), (a, b, 1), (b, right, 1), (a, aside, 1), (aside, right, 1)]
        rows = [Row(router, f"x{router}", f"x{router}") for router in (left, right)]
        self.finish_layout(cables, [(right, a), (left, b), (right, aside)], rows)

    def lay_hidden_med(self):
        """The oscillation of RFC 3345, in which a far route beats a near one only while its reflector announces it."""
        a, b, c, d, e = self.start_layout(5)
        rows = [Row(b, "xb", 64501, med=10), Row(c, "xc", 64502, med=1), Row(e, "xe", 64502)]
        self.finish_layout([(a, b, 3), (a, c, 2), (a, d, 1), (d, e, 6)], [(a, b), (a, c), (d, e)], rows)

    def random_rows(self):
        """Most attributes tie, or the IGP would have no say."""
        random, rows = self.random, {}
        varied = {
            "local_pref": [100, 100, 100, 200, 90],
            "as_path_length": [1, 1, 2, 10],
            "origin": [*ORIGINS, "igp"],
        }
        varied = {key: values for key, values in varied.items() if random.random() < 0.2}
        has_med, is_named = random.random() < 0.5, random.random() < 0.8
        borders = random.sample(self.routers, random.randint(2, 3))
        for router in borders + random.choices(borders, k=random.choice([0, 0, 1, 2])):
            name = f"x{router}{random.choice('pq')}" if is_named else self.name(router)
            row = Row(router, name, name, **{key: random.choice(values) for key, values in varied.items()})
            if has_med:
                row = row._replace(neighbor_as=random.choice([64501, 64502]), med=random.choice([0, 5, 10]))
            rows[row] = None
        return list(rows)

    def parts(self):
        """What goes down with each cable, switch and exit, by its name."""
        switches = {f"switch {self.name(router)}": (router,) for router in self.routers}
        return self.network.cables | switches | {f"exit {name}": (name,) for name in self.exits}

    def add_risks(self, count):
        random, parts, cables = self.random, self.parts(), list(self.network.cables)
        switches, exits = ([name for name in parts if name.startswith(kind)] for kind in ("switch ", "exit "))
        if random.random() < 0.25:
            members = [random.choice(exits), random.choice(exits + cables)]
            down = frozenset(part for name in members for part in parts[name])
            self.risks["group duct"] = Risk(random.choice(PROBABILITIES), down)
            for name in members:
                self.attributes[name]["srlg"] = "duct"
        names = random.sample(exits, min(len(exits), random.choice([0, 1, 1, 2])))
        names += random.sample(switches, random.choice([0, 0, 1, 2]))
        for name in (names + random.sample(cables, len(cables)))[: count - len(self.risks)]:
            self.risks[name] = Risk(random.choice(PROBABILITIES), frozenset(parts[name]))
            self.attributes[name]["fail"] = self.risks[name].fail
        # The flag gives the usual figure to cables, and must not give it to exits.
        for name in cables:
            if self.attributes[name].setdefault("fail", 0) == USUAL_FAIL:
                del self.attributes[name]["fail"]

    def forwardings(self, down, destinations):
        """By destination, which is a router or has a table."""
        igp, found = self.network.igp(down, self.drained), {}
        for destination in destinations:
            if destination in self.tables:
                rows = [row for row in self.tables[destination] if row.name not in down and row.router not in down]
                found[destination] = ToExits(igp, Decision(rows, self.sessions, igp.distances), self.has_tunnels)
            else:
                found[destination] = ToRouter(igp, destination)
        return found

    def exits_sheet(self):
        rows = [
            {"destination": destination, "switch": self.name(row.router)}
            | {title: cell for title, cell in row._asdict().items() if title != "router"}
            | {title: self.attributes[f"exit {row.name}"].get(title, "") for title in ("fail", "srlg", "capacity")}
            for destination, table in self.tables.items()
            for row in table
        ]
        return sheet(rows, defaults_of)

    def write(self, folder):
        """Returns the words that give pnk this network."""
        inside = {name: own for name, own in self.attributes.items() if not name.startswith("exit ")}
        name, text, flags = self.network.file(inside)
        (folder / name).write_text(text)
        words, sheets = [folder / name, *flags, *["--tunnels"] * self.has_tunnels], {"exits": self.exits_sheet()}
        if self.reflectors:
            words += ["--reflectors", ",".join(map(self.name, self.reflectors))]
        elif self.clients:
            sheets["sessions"] = sheet([{"reflector": self.name(a), "client": self.name(b)} for a, b in self.clients])
        if "group duct" in self.risks:
            sheets["groups"] = sheet([{"group": "duct", "fail": self.risks["group duct"].fail}])
        for flag, text in sheets.items():
            (folder / f"{flag}.csv").write_text(text)
            words += [f"--{flag}", folder / f"{flag}.csv"]
        words += [word for router in self.drained for word in ("--drain", self.name(router))]
        return words + ["--fail", USUAL_FAIL] * bool(self.risks)
