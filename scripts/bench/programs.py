"""Generated .pnk programs, each with a packet whose probability of being dropped is known."""

from collections.abc import Callable, Iterable

from runner import Bench, Json, Workload, expect


def program(bench: Bench, name: str, text: str, packet: str, drop: float, *flags: str) -> Workload:
    path = bench.scratch(f"{name}.pnk")
    path.write_text(f"let main = {text}\n")

    def check(answer: Json) -> None:
        expect(f"the drop of {name}", answer["drop"]["value"], drop)

    return Workload(" ".join([name, *flags]), ("run", str(path), "--packet", packet, *flags), check)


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


def flags_then_cases(bench: Bench, ports: int) -> Workload:
    """The paper's shape: all flags, then every switch's routing, then every switch's links."""
    each = range(ports)
    flags = "; ".join(f"(up{port}<-0 +[1/2] up{port}<-1)" for port in each)
    routing = case("sw", 4, lambda _: f"pick {{ {', '.join(f'up{port}=1 -> pt<-{port}' for port in each)} }}")
    links = case("sw", 4, lambda at: case("pt", ports, lambda port: f"up{port}=1; sw<-{at + 1}"))
    text = "".join(f"var up{port}<-0 in " for port in each) + f"while sw!=4 do ({flags}; {routing}; {links})"
    return program(bench, f"flags-{ports}", text, "sw=3,pt=0", 2**-ports)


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
    """Each state of a path steps on, or to some of 200 side exits. Those come in pairs that drop half on average."""

    def step(at: int) -> str:
        if at > length:
            side = at - length - 1
            return f"at<-{length} +[{1 if side % 2 else side + 2}/{side // 2 * 2 + 3}] drop"
        onward = [f"at<-{at + hop}" for hop in range(1, 6) if at + hop < length]
        sides = [(at * 7 + 26 * pair) % 100 * 2 + half for pair in range(4) for half in (0, 1)]
        return choose([*onward, *(f"at<-{length + 1 + side}" for side in sides)])

    text = f"while at!={length} do {case('at', length + 201, step)}"
    return program(bench, f"side-exits-{length}", text, "at=0", 1 / 2, "--exact")
