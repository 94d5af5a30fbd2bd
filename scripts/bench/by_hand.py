"""PRISM models as an expert would write them: failures summed out, and a few commands that cover all switches.

Each keeps one state for each switch. Folding switches together by symmetry would be solving the problem.
"""

from fractions import Fraction

from networks import Network
from reference import distances_to


def chain(diamonds: int, fail: Fraction) -> str:
    return f"""dtmc
const int last = {4 * diamonds - 1};
module chain
  s : [0..last+1] init 0;
  [] s<last & mod(s,4)=0 -> 0.5 : (s'=s+1) + 0.5 : (s'=s+2);
  [] s<last & mod(s,4)=1 -> (s'=s+2);
  [] s<last & mod(s,4)=2 -> {float(1 - fail)} : (s'=s+1) + {float(fail)} : (s'=last+1);
  [] s<last & mod(s,4)=3 -> (s'=s+1);
  [] s>=last -> true;
endmodule
label "delivered" = s=last;
"""


def fattree(ports: int, fail: Fraction) -> str:
    """ECMP. Stage 0 draws the ingress's pod, and 1 its switch; 2 is edge, 3 aggregation, 4 core; 5 and 6 are ends."""
    half = ports // 2
    ingresses = ports * half - 1

    def command(guard: str, updates: list[str], links: int) -> str:
        """Takes one of the updates, unless that many links are all down."""
        loss = fail**links if links else 0
        arms = [f"{float((1 - loss) / len(updates))} : {update}" for update in updates]
        if loss:
            arms.append(f"{float(loss):.17e} : (stage'=6)&(pod'=0)&(i'=0)")
        return f"  [] {guard} -> {' + '.join(arms)};"

    pods = [f"{half - (pod == 0)}/{ingresses} : (stage'=1)&(pod'={pod})" for pod in range(ports)]
    commands = [
        f"  [] stage=0 -> {' + '.join(pods)};",
        command("stage=1 & pod=0", [f"(stage'=2)&(i'={i})" for i in range(1, half)], 0),
        command("stage=1 & pod>0", [f"(stage'=2)&(i'={i})" for i in range(half)], 0),
        command("stage=2", [f"(stage'=3)&(i'={i})" for i in range(half)], half),
        command("stage=3 & pod=0", ["(stage'=5)&(i'=0)"], 1),
        # A core is known by the aggregation switches that it joins, i, and its place among theirs, kept in `pod`.
        command("stage=3 & pod>0", [f"(stage'=4)&(pod'={place})" for place in range(half)], half),
        command("stage=4", ["(stage'=3)&(pod'=0)"], 1),
        "  [] stage>4 -> true;",
    ]
    variables = f"  stage : [0..6] init 0;\n  pod : [0..{ports - 1}] init 0;\n  i : [0..{half - 1}] init 0;"
    return "\n".join(["dtmc\nmodule fattree", variables, *commands, 'endmodule\nlabel "delivered" = stage=5;\n'])


def deflection(network: Network, destination: int) -> str:
    """With the probability of failure as the parameter p. The last two states are the start and the loss."""
    distances = distances_to(network, destination)
    count = len(network.names)
    starts = [f"1/{count - 1} : (s'={switch})" for switch in range(count) if switch != destination]
    commands = [f"  [] s={count} -> {' + '.join(starts)};", f"  [] s={destination} | s={count + 1} -> true;"]
    for switch, links in enumerate(network.links):
        best = [link.to for link in links if distances[link.to] < distances[switch]]
        others = [link.to for link in links if distances[link.to] >= distances[switch]]
        arms = [f"(1-p^{len(best)})/{len(best)} : (s'={to})" for to in best]
        arms += [f"p^{len(best)}*(1-p^{len(others)})/{len(others)} : (s'={to})" for to in others]
        if switch != destination:
            commands.append(f"  [] s={switch} -> {' + '.join(arms)} + p^{len(links)} : (s'={count + 1});")
    head = f"dtmc\nconst double p;\nmodule network\n  s : [0..{count + 1}] init {count};"
    return "\n".join([head, *commands, f'endmodule\nlabel "delivered" = s={destination};\n'])


def tandem(places: int) -> str:
    """examples/tandem.pnk, with equal rates."""
    return f"""dtmc
const int places = {places};
formula busy = !full & q1+q2>0;
module queues
  q1 : [0..places] init 1;
  q2 : [0..places] init 0;
  full : bool init false;
  [] busy -> 1/3 : (q1'=min(q1+1,places)) & (full'=(q1=places))
    + 1/3 : (q1'=max(q1-1,0)) & (q2'=(q1>0 ? min(q2+1,places) : q2)) & (full'=(q1>0 & q2=places))
    + 1/3 : (q2'=max(q2-1,0));
  [] !busy -> true;
endmodule
label "delivered" = full;
label "ended" = !busy;
rewards "cost" busy : 1; endrewards
"""


def crowds(members: int, messages: int) -> str:
    """examples/crowds.pnk, with one step for each time that a message is handed over."""
    counters = "".join(f"  seen{member} : [0..{messages}] init 0;\n" for member in range(members))
    end = "(sent'=sent+1) & (last'=0)"
    passes = " + ".join(f"5/6*4/5/{members} : (last'={member})" for member in range(members))
    commands = "".join(
        f"  [] sent<{messages} & last={member} -> 1/6 : (seen{member}'=min(seen{member}+1,{messages})) & {end}"
        f" + 5/6*1/5 : {end} + {passes};\n"
        for member in range(members)
    )
    return f"""dtmc
module crowds
  sent : [0..{messages}] init 0;
  last : [0..{members - 1}] init 0;
{counters}{commands}  [] sent={messages} -> true;
endmodule
label "delivered" = sent={messages} & seen0>1;
label "ended" = sent={messages};
rewards "cost" sent<{messages} : 1; endrewards
"""
