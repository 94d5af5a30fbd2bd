"""How large each experiment is. A FatTree's size is its switches' number of ports, and a chain's its diamonds."""

from typing import NamedTuple


class Sizes(NamedTuple):
    repeats: int
    time_limit: int  # seconds, for one run of a peer
    least_seconds: int  # that one rank takes on mixed probabilities
    paper_fattrees: tuple[int, int]
    fattree_sweep: tuple[int, ...]
    chain_sweep: tuple[int, ...]
    chain: int
    exported_fattree: int
    reread_fattree: int
    large_fattree: int
    huge_fattree: int
    f10: int


FULL = Sizes(
    repeats=5,
    time_limit=10,
    least_seconds=5,
    paper_fattrees=(14, 16),
    fattree_sweep=(4, 6, 8, 16, 32, 64, 128),
    chain_sweep=(1, 16, 64, 256, 1024, 16384, 163840),
    chain=16384,
    exported_fattree=16,
    reread_fattree=32,
    large_fattree=64,
    huge_fattree=128,
    f10=16,
)

QUICK = Sizes(
    repeats=1,
    time_limit=120,
    least_seconds=0,
    paper_fattrees=(4, 6),
    fattree_sweep=(4, 6),
    chain_sweep=(1, 16),
    chain=16,
    exported_fattree=4,
    reread_fattree=4,
    large_fattree=6,
    huge_fattree=8,
    f10=4,
)
