"""Each router's best route to one destination in one scenario, by RFC 4271 and 4456. Lower numbers come first."""

from typing import NamedTuple

ORIGINS = ["igp", "egp", "incomplete"]


class Row(NamedTuple):
    """An external route."""

    router: int
    name: str
    neighbor_as: int | str
    local_pref: int = 100
    as_path_length: int = 1
    origin: str = "igp"
    med: int = 0


class Route(NamedTuple):
    row: Row
    senders: tuple = ()  # the exit's router, and then each reflector that it has passed


class Sessions:
    def __init__(self, routers, clients=()):
        """`clients` has pairs of a reflector and its client."""
        self.clients = set(clients)
        top = set(routers) - {client for _, client in self.clients}
        self.peers = {
            a: [b for b in routers if a != b and ({a, b} <= top or {(a, b), (b, a)} & self.clients)] for a in routers
        }

    def announces(self, sender, route, receiver):
        if not route.senders:
            return True
        is_reflected = (sender, route.senders[-1]) in self.clients or (sender, receiver) in self.clients
        return is_reflected and receiver not in route.senders


def preference(row):
    return -row.local_pref, row.as_path_length, ORIGINS.index(row.origin)


class Decision:
    def __init__(self, rows, sessions, distances, order=None):
        """`rows` are those that are up. `distances[a]` has each router that `a` has an IGP route to, and `a` too."""
        self.rows, self.sessions, self.distances = rows, sessions, distances
        self.best = dict.fromkeys(order or distances)
        self.unsettled = {b for a in self.converge() for b in distances if self.are_joined(a, b)}
        self.chosen = {router: route.row for router, route in self.best.items() if route}
        self.chosen = {router: row for router, row in self.chosen.items() if router not in self.unsettled}

    def are_joined(self, a, b):
        return b in self.distances[a] and a in self.distances[b]

    def candidates(self, router):
        routes = [Route(row) for row in self.rows if row.router == router]
        for peer in self.sessions.peers[router]:
            route = self.best.get(peer)
            is_heard = route and self.sessions.announces(peer, route, router) and self.are_joined(router, peer)
            if is_heard and route.row.router in self.distances[router]:
                routes.append(Route(route.row, (*route.senders, peer)))
        return routes

    def choose(self, router):
        def rank(route):
            row, senders = route
            distance = self.distances[router][row.router]
            return bool(senders), distance, row.router, len(senders), senders[-1:], self.rows.index(row)

        def is_beaten_by_med(row):
            return any(other.neighbor_as == row.neighbor_as and other.med < row.med for other, _ in routes)

        routes = self.candidates(router)
        if len(routes) < 2:
            return routes[0] if routes else None
        highest = min(preference(route.row) for route in routes)
        routes = [route for route in routes if preference(route.row) == highest]
        return min((route for route in routes if not is_beaten_by_med(route.row)), key=rank)

    def converge(self):
        """Returns the routers whose choice keeps changing."""
        states = []
        while self.best not in states:
            states.append(dict(self.best))
            for router in self.best:
                self.best[router] = self.choose(router)
        cycle = states[states.index(self.best) :]
        return [router for router in self.best if any(state[router] != self.best[router] for state in cycle)]
