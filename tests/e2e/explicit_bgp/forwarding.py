"""Where the packets for one destination go in one scenario, once the routers have chosen."""

from collections import Counter

from explicit_igp.forwarding import LOST
from explicit_igp.walks import Walks


def walks_toward(igp, target):
    return Walks({router: igp.next_hops(router, target) for router in igp.routers})


class ToExits:
    def __init__(self, igp, decision, has_tunnels):
        self.igp, self.decision, self.chosen, self.has_tunnels = igp, decision, decision.chosen, has_tunnels
        self.is_unsettled = bool(decision.unsettled)
        next_hops = {router: igp.next_hops(router, row.router) for router, row in self.chosen.items()}
        self.hop_by_hop = Walks(dict.fromkeys(igp.routers, ()) | next_hops)
        self.own_exits = {router: row.name for router, row in self.chosen.items() if row.router == router}

    def way_from(self, source):
        """The walks of its packets, and the exit that they take at each router where they leave."""
        if self.has_tunnels and (row := self.chosen.get(source)):
            return walks_toward(self.igp, row.router), {row.router: row.name}
        return self.hop_by_hop, self.own_exits

    def shares(self, source, via=(), within=None):
        """By exit, the probability that a packet leaves there and has kept the rules."""
        walks, exits = self.way_from(source)
        return {exits[end]: share for end, share in walks.endings(source, via, within).items() if end in exits}

    def loads(self, source, volume):
        """By link and by exit, and under LOST the traffic that is not delivered."""
        (walks, exits), loads = self.way_from(source), Counter()
        for share, passed, hops in walks.trips(source):
            links = [link for here, hop in zip(passed, hops, strict=False) for link in self.igp.links_of(here, hop)]
            loads.update(dict.fromkeys([*links, exits.get(passed[-1], LOST)], share * volume))
        return loads


class ToRouter(ToExits):
    """An ordinary destination. What it delivers leaves by the exit None."""

    def __init__(self, igp, target):
        self.igp, self.target, self.is_unsettled = igp, target, False

    def way_from(self, _source):
        return walks_toward(self.igp, self.target), {self.target: None}
