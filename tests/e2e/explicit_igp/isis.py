"""IS-IS's routes in one scenario, in the order of RFC 5302."""

from bench.lsdb.isis_text import isis_text
from bench.lsdb.network import Announcement

from .scenario import Scenario


class IsisDatabase:
    """The intact network's database, and what of it stays as it is in every scenario."""

    def __init__(self, network):
        self.network, intact = network, Scenario(network)
        self.prefixes = sorted({each.prefix for each in intact.owned + network.leaks})
        self.carried = [each for prefix in self.prefixes for each in self.routing(intact).carried(prefix)]

    def routing(self, scenario):
        return Isis(self.network, scenario)

    def text(self):
        return isis_text(self.network, self.carried)


class Isis:
    def __init__(self, network, scenario):
        self.network, self.scenario = network, scenario
        self.fixed = [leak for leak in network.leaks if leak.router not in scenario.drained | scenario.down]
        self.known_carried = {}

    def owning(self, prefix, level):
        return [each for each in self.scenario.owning(prefix) if each.area == level]

    def carried(self, prefix):
        if prefix not in self.known_carried:
            owners = {each.router for each in self.owning(prefix, 2)}
            self.known_carried[prefix] = [
                Announcement(router, 2, prefix, route.cost)
                for router in self.scenario.routers
                if self.scenario.areas[router] == {1, 2} and (router, prefix) not in self.network.not_carried
                if router not in owners and (route := self.route_to_carry(router, prefix))
            ]
        return self.known_carried[prefix]

    def route_to_carry(self, router, prefix):
        """A router announces what it owns at its own metric, and does so even when it is drained."""
        own = [each for each in self.owning(prefix, 1) if each.router == router]
        return self.scenario.best(router, own if own or router in self.scenario.drained else self.owning(prefix, 1))

    def route(self, router, prefix):
        leaks = [leak for leak in self.fixed if leak.prefix == prefix]
        return (
            self.scenario.best(router, self.owning(prefix, 1))
            or self.scenario.best(router, self.owning(prefix, 2) + self.carried(prefix))
            or self.scenario.best(router, [] if any(leak.router == router for leak in leaks) else leaks)
        )

    def reaches_level_2(self, router):
        return len(self.scenario.tree(router, 2)) > 1

    def last_resort(self, router):
        """An attached router is its own nearest, and so has no next hop."""
        attached = [each for each in self.network.attached - self.scenario.drained if self.reaches_level_2(each)]
        return self.scenario.best(router, [Announcement(each, 1, None, 0) for each in attached])
