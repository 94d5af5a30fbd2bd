"""Generated .pnk programs, each with a packet whose probability of being dropped is known."""

import math
import random
import statistics
from collections.abc import Callable, Iterable

import reference
from runner import Bench, BenchError, Json, Workload, expect


def program(bench: Bench, name: str, text: str, packet: str, drop: float, *flags: str, preamble: str = "") -> Workload:
    path = bench.scratch(f"{name}.pnk")
    path.write_text(f"{preamble}let main = {text}\n")

    def check(answer: Json) -> None:
        expect(f"the drop of {name}", answer["drop"]["value"], drop)

    return Workload(" ".join([name, *flags]), ("run", str(path), "--packet", packet, *flags), check)


def whole_diagram(run: Workload) -> Workload:
    """`run` follows one packet, and `compare` must compile the program for all of them."""

    def check(answer: Json) -> None:
        if answer["relation"] != "equal":
            raise BenchError(f"wrong answer: {run.name} differs from itself, with `skip` after it")

    return Workload(f"{run.name}, whole", ("compare", run.words[1], "main", "main; skip"), check)


def case(field: str, count: int, body: Callable[[int], str]) -> str:
    return "(" + " else\n".join(f"case {field}={value} then ({body(value)})" for value in range(count)) + ")"


def choose(arms: Iterable[str]) -> str:
    return f"choose {{ {', '.join(arms)} }}"


def alternating_case(bench: Bench, arms: int) -> Workload:
    """The packet is one that only the last arm takes."""
    lines = [f"case {'ab'[arm % 2]}={arm} then (out<-{arm} +[{arm + 1}/{arms + 1}] drop) else" for arm in range(arms)]
    return program(bench, f"case-{arms}", "\n".join([*lines, "drop"]), f"a={arms - 1},b={arms - 1}", 1 / (arms + 1))


def conditionals(bench: Bench, count: int) -> Workload:
    lines = [f"if f{field}=1 then out<-{field + 1} else skip;" for field in range(count)]
    text = "\n".join(["out<-0;", *lines, f"if out={count - 1} then (skip +[3/4] drop) else skip"])
    packet = ",".join(f"f{field}={int(field < count - 1)}" for field in range(count))
    return program(bench, f"conditionals-{count}", text, packet, 1 / 4)


def renumbering(bench: Bench, count: int) -> Workload:
    """Statements that all read and write one field."""
    lines = [f"if f={value} then (f<-{value + count} +[2/3] drop) else skip" for value in range(count)]
    return program(bench, f"renumbering-{count}", ";\n".join(lines), "f=0", 1 / 3)


def filters(bench: Bench, count: int) -> Workload:
    """Statements that have no field in common."""
    lines = [f"if a{field}=1 then b{field}<-1 else drop" for field in range(count)]
    packet = ",".join(f"a{field}=1" for field in range(count))
    return program(bench, f"filters-{count}", ";\n".join([*lines, "(skip +[2/3] drop)"]), packet, 1 / 3)


def disjunction(bench: Bench, count: int) -> Workload:
    guard = " or ".join(f"a={value} or b={value}" for value in range(count))
    return program(bench, f"disjunction-{count}", f"({guard}); (c<-1 +[2/3] drop)", "a=1,b=1", 1 / 3)


def two_cases(bench: Bench, arms: int) -> Workload:
    first, second = case("a", arms, lambda arm: f"b<-{arm} +[1/3] b<-0"), case("a", arms, lambda arm: f"b=0; c<-{arm}")
    return program(bench, f"two-cases-{arms}", f"{first}; {second}", "a=1", 1 / 3)


def short_arms(bench: Bench, arms: int) -> Workload:
    return program(
        bench, f"short-arms-{arms}", case("sw", arms, lambda at: f"pt<-{at} +[1/{at + 2}] drop"), "sw=1", 2 / 3
    )


def nested_case(bench: Bench, arms: int) -> Workload:
    """A wide case of loops, inside one of two arms."""

    def retry(at: int) -> str:
        coins = "; ".join(f"(c{coin}<-0 +[1/{at + 2}] c{coin}<-1)" for coin in range(9))
        heads = "; ".join(f"c{coin}=1" for coin in range(9))
        return (
            "".join(f"var c{coin}<-0 in " for coin in range(9)) + f"(do ({coins}) while ({heads})); (skip +[2/3] drop)"
        )

    text = case("vlan", 2, lambda vlan: case("sw", arms, retry) if vlan else "drop")
    return program(bench, f"nested-{arms}", text, "vlan=1,sw=1", 1 / 3)


def many_exits(bench: Bench, states: int) -> Workload:
    """A walk that mixes fast, and may end or be dropped anywhere."""
    step = case(
        "at", states, lambda at: choose([f"at<-{(at + 1) % states}", f"at<-{7 * at % states}", "end<-1", "drop"])
    )
    return program(bench, f"exits-{states}", f"while end=0 do {step}", "at=0,end=0", 1 / 2)


def long_and_short_fractions(bench: Bench, length: int) -> Workload:
    """Each state of a path steps on, or aside to one of 200 states, each with its own chance of delivery."""
    seeded = random.Random(length)
    odds = {length + 1 + side: seeded.randint(2, 9999) for side in range(200)}
    steps = [[*range(at + 1, min(at + 5, length) + 1), *seeded.sample(list(odds), 8)] for at in range(length)]
    delivery = {length: 1.0} | {side: 1 / against for side, against in odds.items()}
    for at in reversed(range(length)):
        delivery[at] = statistics.fmean(delivery[to] for to in steps[at])

    def step(at: int) -> str:
        return choose(f"at<-{to}" for to in steps[at]) if at < length else f"at<-{length} +[1/{odds.get(at, 1)}] drop"

    text = f"while at!={length} do {case('at', length + 201, step)}"
    return program(bench, f"side-exits-{length}", text, "at=0", 1 - delivery[0], "--exact")


def label_stack(bench: Bench, routers: int) -> Workload:
    """A path whose routers push a label to bypass a failed link, on a stack of three. Half of the bypasses fail."""
    depth, labels, fail = 3, 4 * routers, 1 / 100

    def move(to: int, origin: int) -> str:
        return case(f"l{origin}", labels, lambda label: f"l{to}<-{label}")

    def hop(at: int) -> str:
        onward = f"sw<-{at + 1}"
        return f"if l0={at + 1} then (pop; {onward} +[1/2] drop) else ({onward} +[99/100] (push; l0<-{at + 1}))"

    push = "; ".join([f"l{depth - 1}=0", *(move(level, level - 1) for level in reversed(range(1, depth)))])
    pop = "; ".join([*(move(level - 1, level) for level in range(1, depth)), f"l{depth - 1}<-0"])
    stack = "".join(f"var l{level}<-0 in " for level in range(depth))
    loop = f"{stack}while sw!={routers} do {case('sw', routers, hop)}"
    drop = 1 - (1 - fail / 2) ** routers
    return program(bench, f"labels-{routers}", loop, "sw=0", drop, preamble=f"let push = {push}\nlet pop = {pop}\n")


def queues(bench: Bench, capacity: int, stages: int) -> Workload:
    """Queues in a row, from one customer until none is left. A full queue drops the packet."""

    def grow(stage: int) -> str:
        return case(f"q{stage}", capacity, lambda length: f"q{stage}<-{length + 1}") if stage < stages else "skip"

    def serve(stage: int) -> str:
        field = f"q{stage}"
        return case(field, capacity + 1, lambda n: f"{field}<-{n - 1}; {grow(stage + 1)}" if n else "skip")

    fields = [f"q{stage}" for stage in range(stages)]
    busy = " or ".join(f"{field}!=0" for field in fields)
    text = f"while {busy} do {choose([grow(0), *map(serve, range(stages))])}"
    packet = ",".join(f"{field}={int(field == 'q0')}" for field in fields)
    return program(bench, f"queues-{stages}x{capacity}", text, packet, reference.overflow_of_queues(capacity, stages))


def countdown(bench: Bench, top: int) -> Workload:
    text = f"while ttl > 0 do (ttl <- ttl - 1; (drop +[1/{top}] skip))"
    drop = -math.expm1(top * math.log1p(-1 / top))
    return program(bench, f"countdown-{top}", text, f"ttl={top}", drop, preamble=f"field ttl : 0..{top}\n")


def countdown_check(bench: Bench, top: int) -> Workload:
    path = bench.scratch(f"countdown-check-{top}.pnk")
    path.write_text(f"field ttl : 0..{top}\ncheck while ttl > 0 do ttl <- ttl - 1 == ttl <- 0\n")
    return Workload(path.stem, ("check", str(path)), lambda answer: expect("the checks that hold", answer["passed"], 1))
