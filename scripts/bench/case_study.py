"""The three plots of the paper's F10 case study: delivery, path length, and mean hops. Only core links fail."""

from fractions import Fraction
from typing import NamedTuple

import networks
import plots
import reference
from runner import Bench, Json, Workload, expect

PORTS = 4
MOST_HOPS = 14
FAILS = [Fraction(1, 2**power) for power in range(7, 1, -1)]
DESIGNS = {
    "AB FatTree, no rerouting (f10-0)": ("abfattree", "f10-0"),
    "AB FatTree, 3-hop rerouting (f10-3)": ("abfattree", "f10-3"),
    "AB FatTree, 3- and 5-hop rerouting (f10-35)": ("abfattree", "f10-35"),
    "FatTree, 3- and 5-hop rerouting (f10-35)": ("fattree", "f10-35"),
}


class Outcome(NamedTuple):
    delivery: float
    mean_hops: float
    cdf: list[float]


def outcome_of(answer: Json) -> Outcome:
    (result,) = answer["results"]
    hops = result["hops"]
    return Outcome(result["delivery"]["mean"]["value"], hops["mean"]["value"], [each["value"] for each in hops["cdf"]])


def analyse(bench: Bench, topology: str, scheme: str, fail: Fraction) -> Outcome:
    name = f"{scheme} on {topology}:{PORTS} at {fail}"
    network = networks.only_cores_fail(networks.fattree(PORTS, topology == "abfattree", float(fail)))
    expected = reference.solve(network, scheme)

    def check(answer: Json) -> None:
        found = outcome_of(answer)
        expect(f"the delivery of {name}", found.delivery, 1 - expected.loss)
        expect(f"the mean hop count of {name}", found.mean_hops, expected.mean_hops)
        for hops in range(1, MOST_HOPS + 1):
            expect(f"the share of {name} within {hops} hops", found.cdf[hops - 1], sum(expected.arrivals[:hops]))

    options = "--scheme", scheme, "--fail", str(fail), "--failing", "core", "--hops", str(MOST_HOPS)
    return outcome_of(bench.run_once(Workload(name, ("analyze", f"{topology}:{PORTS}", *options), check)).answer)


def draw(bench: Bench, outcomes: dict[str, list[Outcome]]) -> None:
    figure, (delivery, lengths, means) = plots.panels(3, width=4.2)
    fails = [float(fail) for fail in FAILS]
    for index, (design, by_fail) in enumerate(outcomes.items()):
        # Curves coincide in places, so each is thinner than the one under it.
        style = {
            "color": plots.COLOURS[index],
            "marker": plots.MARKERS[index],
            "markersize": 8 - 1.5 * index,
            "linewidth": 2.4 - 0.45 * index,
            "label": design,
        }
        for axes, xs, ys in (
            (delivery, fails, [outcome.delivery for outcome in by_fail]),
            (lengths, range(1, MOST_HOPS + 1), by_fail[-1].cdf),
            (means, fails, [outcome.mean_hops for outcome in by_fail]),
        ):
            axes.plot(xs, ys, drawstyle="steps-post" if axes is lengths else "default")[0].update(style)
    for axes in (delivery, means):
        plots.log_x(axes, fails, [str(fail) for fail in FAILS])
        axes.set_xlabel("link failure probability")
    delivery.set(title="(a) Delivery", ylabel="probability of delivery")
    lengths.set(title=f"(b) Path length, at failure probability {FAILS[-1]}", xlabel="hops")
    lengths.set(ylabel="share delivered within that many hops", xticks=range(2, MOST_HOPS + 1, 2))
    means.set(title="(c) Mean path length", ylabel="expected hops of a delivered packet")
    plots.legend_below(figure, 2)
    plots.save(figure, bench.out, "f10")


def run(bench: Bench) -> None:
    outcomes = {design: [analyse(bench, *DESIGNS[design], fail) for fail in FAILS] for design in DESIGNS}
    rows = [
        {"design": design, "fail": float(fail), "delivery": outcome.delivery, "mean_hops": outcome.mean_hops}
        | {f"within_{hops}": share for hops, share in enumerate(outcome.cdf, 1)}
        for design, by_fail in outcomes.items()
        for fail, outcome in zip(FAILS, by_fail, strict=True)
    ]
    bench.write_csv("f10", rows)
    draw(bench, outcomes)
