"""OSPF's routes in one scenario, by RFC 2328 with RFC 1583 compatibility, and with border routers as in RFC 3509."""

from bench.lsdb.network import BACKBONE, DEFAULT, Announcement, AsbrSummary
from bench.lsdb.ospf_text import ospf_text

from .scenario import Scenario, cheapest

STUB_DEFAULT_METRIC = 1


def border_routers(scenario):
    return [each for each in scenario.routers if BACKBONE in scenario.areas[each] and len(scenario.areas[each]) > 1]


class OspfDatabase:
    """The intact network's database, and what of it stays as it is in every scenario."""

    def __init__(self, network):
        self.network, intact = network, Scenario(network)
        self.fixed = [
            Announcement(router, area, DEFAULT, STUB_DEFAULT_METRIC)
            for router in border_routers(intact)
            for area in sorted(intact.areas[router] & network.stub_areas)
        ]
        self.fixed += [
            each._replace(area=area)
            for each in network.ranges
            for area in sorted(intact.areas[each.router] - {each.area})
        ]
        self.prefixes = sorted({each.prefix for each in intact.owned + network.externals + self.fixed})
        self.held_back = set()
        routing = Ospf(self, intact, self.note_if_held_back)
        self.summaries = [summary for prefix in self.prefixes for summary in routing.summaries(prefix)]
        for asbr in sorted({external.router for external in network.externals}):
            self.summaries += routing.asbr_summaries(asbr)

    def note_if_held_back(self, summary, route):
        is_in_range = any(
            each.router == summary.router and each.area in route.areas and each.prefix.covers(summary.prefix)
            for each in self.network.ranges
        )
        if is_in_range:
            self.held_back.add(summary[:3])
        return summary[:3] in self.held_back

    def routing(self, scenario):
        return Ospf(self, scenario, lambda summary, _: summary[:3] in self.held_back)

    def text(self):
        return ospf_text(self.network, self.summaries)


class Ospf:
    def __init__(self, database, scenario, is_held_back):
        self.network, self.scenario, self.is_held_back = database.network, scenario, is_held_back
        self.announcers = [router for router in border_routers(scenario) if router not in scenario.drained]
        self.fixed = [each for each in database.fixed if each.router not in scenario.drained | scenario.down]
        self.known_summaries, self.known_asbr_summaries = {}, {}

    def readable(self, router, summaries):
        if self.scenario.has_neighbour(router, BACKBONE):
            summaries = [summary for summary in summaries if summary.area == BACKBONE]
        return [summary for summary in summaries if summary.router != router]

    def intra_area(self, router, prefix):
        return self.scenario.best(router, self.scenario.owning(prefix))

    def inter_area(self, router, summaries):
        if any(summary.router == router and summary in self.fixed for summary in summaries):
            summaries = [summary for summary in summaries if summary not in self.fixed]
        return self.scenario.best(router, self.readable(router, summaries))

    def summaries(self, prefix):
        """Routes within areas are announced first, since the backbone's summaries come of those alone."""
        if prefix not in self.known_summaries:
            found = [summary for summary in self.fixed if summary.prefix == prefix]
            within = {router: self.intra_area(router, prefix) for router in self.announcers}
            for router, route in within.items():
                found += self.announce(router, prefix, route)
            for router, route in within.items():
                if not route and self.scenario.has_neighbour(router, BACKBONE):
                    found += self.announce(router, prefix, self.inter_area(router, found))
            self.known_summaries[prefix] = found
        return self.known_summaries[prefix]

    def announce(self, router, prefix, route):
        areas = sorted(self.scenario.areas[router] - route.areas - self.network.totally_stubby_areas) if route else []
        summaries = [Announcement(router, area, prefix, route.cost) for area in areas]
        return [summary for summary in summaries if not self.is_held_back(summary, route)]

    def way_to_asbr(self, router, asbr, summaries):
        """Each area offers one way, which stays within it if it can."""
        ways = []
        for area in sorted(self.scenario.areas[router] - self.network.stub_areas, reverse=True):
            heard = [summary for summary in self.readable(router, summaries) if summary.area == area]
            ways.append(self.scenario.tree(router, area).get(asbr) or self.scenario.best(router, heard))
        return min(filter(None, ways), key=lambda way: way.cost, default=None)

    def asbr_summaries(self, asbr):
        """A border router's way may go by another's summary in the backbone, so they repeat until none changes."""
        if asbr not in self.known_asbr_summaries:
            found, before = [], None
            while found != before:
                found, before = [each for router in self.announcers for each in self.offer(router, asbr, found)], found
            self.known_asbr_summaries[asbr] = found
        return self.known_asbr_summaries[asbr]

    def offer(self, router, asbr, summaries):
        way = self.way_to_asbr(router, asbr, summaries)
        if router == asbr or not way:
            return []
        (through,) = way.areas
        if through != BACKBONE and asbr not in self.scenario.tree(router, through):
            return []
        areas = self.scenario.areas[router] - self.network.stub_areas - {through}
        return [AsbrSummary(router, area, asbr, way.cost) for area in sorted(areas)]

    def external(self, router, prefix):
        routes = []
        for asbr, announced, metric_type, metric in self.network.externals:
            if (
                announced == prefix
                and asbr not in self.scenario.muted
                and (way := self.way_to_asbr(router, asbr, self.asbr_summaries(asbr)))
            ):
                routes.append(way._replace(cost=(1, way.cost + metric) if metric_type == 1 else (2, metric, way.cost)))
        return cheapest(routes)

    def route(self, router, prefix):
        return (
            self.intra_area(router, prefix)
            or self.inter_area(router, self.summaries(prefix))
            or self.external(router, prefix)
        )

    def last_resort(self, _router):
        return None
