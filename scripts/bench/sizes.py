"""How large each experiment is. A FatTree's size is its switches' number of ports, and a chain's its diamonds."""

from typing import NamedTuple


class Sizes(NamedTuple):
    repeats: int  # at most
    seconds_for_repeats: int  # of one measurement
    time_limit: int  # seconds, for one run of a peer, or of two builds that are compared
    least_seconds: int  # that one rank takes on work that is grown for a speedup
    simulated_ranks: tuple[int, ...]
    paper_cluster: int  # ranks, in the paper's experiment on the chain
    paper_fattrees: tuple[int, int]
    lasting_fattree: int  # on which --baseline takes many ranks far longer than their start
    # The first sizes of work that is grown for a speedup.
    shared_f10: int
    shared_cycles: int
    shared_random: int
    shared_grid: int
    shared_backbone: int
    sampled_fattree: int
    lasting_samples: tuple[tuple[int, int], ...]  # FatTrees, each with a number of samples
    fattree_sweep: tuple[int, ...]
    chain_sweep: tuple[int, ...]
    chain: int
    exported_fattree: int
    reread_fattree: int
    large_fattree: int
    huge_fattree: int
    mixed_ecmp: int
    mixed_f10: int
    f10: int
    case_arms: int
    conditionals: int
    table_switches: int  # the table has a row for each pair
    read_cables: int
    read_routers: int
    area_routers: int  # in one area, and in many
    areas: int
    router_demands: int
    bgp_draws: int  # of reflectors and border routers, on each network
    bgp_routers: int
    bgp_prefixes: int
    bgp_classes: int
    torus: int  # switches along a side
    tandem_places: int
    crowds: tuple[int, int]  # members and messages
    counter: int


FULL = Sizes(
    repeats=5,
    seconds_for_repeats=12,
    time_limit=10,
    least_seconds=2,
    simulated_ranks=(2, 16, 40, 96),
    paper_cluster=384,
    paper_fattrees=(14, 16),
    lasting_fattree=18,
    shared_f10=40,
    shared_cycles=20,
    shared_random=220,
    shared_grid=86,
    shared_backbone=74,
    sampled_fattree=40,
    lasting_samples=((24, 100_000), (40, 50_000)),
    fattree_sweep=(4, 8, 16, 32, 64, 128),
    chain_sweep=(1, 16, 256, 1024, 16384, 163840),
    chain=16384,
    exported_fattree=16,
    reread_fattree=32,
    large_fattree=64,
    huge_fattree=128,
    mixed_ecmp=60,
    mixed_f10=32,
    f10=16,
    case_arms=20_000,
    conditionals=200,
    table_switches=1001,
    read_cables=100_000,
    read_routers=5000,
    area_routers=1000,
    areas=10,
    router_demands=100_000,
    bgp_draws=10,
    bgp_routers=200,
    bgp_prefixes=1_000_000,
    bgp_classes=200,
    torus=24,
    tandem_places=400,
    crowds=(10, 7),
    counter=100_000,
)

QUICK = Sizes(
    repeats=1,
    seconds_for_repeats=0,
    time_limit=120,
    least_seconds=0,
    simulated_ranks=(2, 40),
    paper_cluster=48,
    paper_fattrees=(4, 6),
    lasting_fattree=8,
    shared_f10=6,
    shared_cycles=6,
    shared_random=20,
    shared_grid=16,
    shared_backbone=16,
    sampled_fattree=6,
    lasting_samples=((6, 2000),),
    fattree_sweep=(4, 6),
    chain_sweep=(1, 16),
    chain=16,
    exported_fattree=4,
    reread_fattree=4,
    large_fattree=6,
    huge_fattree=8,
    mixed_ecmp=6,
    mixed_f10=4,
    f10=4,
    case_arms=20,
    conditionals=5,
    table_switches=20,
    read_cables=100,
    read_routers=20,
    area_routers=30,
    areas=3,
    router_demands=600,
    bgp_draws=2,
    bgp_routers=30,
    bgp_prefixes=600,
    bgp_classes=6,
    torus=4,
    tandem_places=5,
    crowds=(3, 3),
    counter=100,
)
