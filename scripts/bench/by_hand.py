"""PRISM models as an expert would write them: failures summed out, and a few commands that cover all switches.

Each keeps one state for each switch. Folding switches together by symmetry would be solving the problem.
"""

from fractions import Fraction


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
