"""Files as people export them give the right answer through the commands, and `pnk topology` keeps it."""

from fractions import Fraction

import pytest
from answers import analysis, exact, refusal, write

TRIANGLE = [("a", "b", 10), ("b", "c", 20), ("a", "c", 25)]  # with the percentage of time that each is down
BOTH_WAYS = TRIANGLE + [(b, a, down) for a, b, down in TRIANGLE]
EXPORTS = {
    "neighbours.csv": (
        "local_device,local_interface,remote_device,remote_interface,Availability (%)\n"
        + "".join(f"{a},to-{b}/1,{b},to-{a}/1,{100 - down}\n" for a, b, down in BOTH_WAYS),
        [],
    ),
    "netbox.csv": (
        "side_a_device,side_a_type,side_a_name,side_b_device,side_b_name,status,MTBF (days),MTTR (h)\n"
        + "".join(f"{a},dcim.interface,{b}1,{b},{a}1,connected,{100 - d},{24 * d}\n" for a, b, d in TRIANGLE),
        [],
    ),
    "research.txt": (
        "to_node\tfrom_node  capacity prob_failure\n" + "".join(f"{a} \t{b} 5\t.{d}\n" for a, b, d in BOTH_WAYS),
        ["--edges", "merge", "--fail-from", "prob_failure"],
    ),
    "bare.txt": ("".join(f"{a} {b} {down}\n" for a, b, down in TRIANGLE), ["--columns", "source,target,fail (%)"]),
    "plan.dot": (
        "graph {\n"
        + "".join(f'{a}:swp{b} -- {b}:swp{a} [fail="{d}%"]\n' for a, b, d in BOTH_WAYS)
        + "oob -- {a b c} }",
        ["--without", "oob"],
    ),
}
MEAN_LOSS = (Fraction(10, 100) + Fraction(25, 100)) / 2


@pytest.mark.parametrize("name", EXPORTS)
def test_an_export_gives_the_answer_and_no_warning(pnk, tmp_path, name):
    text, flags = EXPORTS[name]
    path = write(tmp_path, name, text)
    assert exact(analysis(pnk, path, "--to", "a", "--exact", *flags)["loss"]["mean"]) == MEAN_LOSS
    printed = pnk("topology", path, *flags)
    assert printed.stderr == ""
    assert pnk("topology", "-", stdin=printed.stdout).stdout == printed.stdout


def test_the_topology_command_shows_all_that_it_read(pnk, tmp_path):
    text = """graph { node [label=x]; a [availability=99, srlg=site]; h [type=host]; h -- a [dst_port=eth9]
        a -- b [src_port="4/2", capacity="2500M", srlg="duct;site", km=0] }"""
    printed = pnk("topology", write(tmp_path, "net.dot", text), "--cost", "km").stdout
    assert '"a" [type=switch, label="x", fail="1/100", srlg="site"];' in printed
    assert (
        '[src_port=2, dst_port=1, src_port_name="4/2", "km"="0", capacity="2500 Mbit/s", srlg="duct;site"]' in printed
    )
    assert 'dst_port_name="eth9"' in printed
    assert pnk("topology", "-", "--cost", "km", stdin=printed).stdout == printed


def test_a_length_of_zero_is_more_than_nothing_and_less_than_any_other(pnk, tmp_path):
    # From s, the direct link beats the equal way round by m; from n, four links of length 0 beat the least other.
    rows = ["s,t,5,0.5", "s,m,0,0", "m,t,5,0", "n,t,1e-30,1", "n,p,0,0", "p,q,0,0", "q,r,0,0", "r,t,0,0.25"]
    path = write(tmp_path, "zero.csv", "\n".join(["source,target,km,fail", *rows]))
    for source, loss in ("s", Fraction(1, 2)), ("n", Fraction(1, 4)):
        result = analysis(pnk, path, "--to", "t", "--from", source, "--cost", "km", "--exact")
        assert exact(result["loss"]["mean"]) == loss


def test_nodes_can_be_left_out_of_a_built_in_network(pnk):
    result = analysis(pnk, "chain:1", "--without", "S1", "--exact")
    assert (result["switches"], exact(result["loss"]["mean"])) == (3, Fraction(1, 1000))
    assert "left out by --without" in refusal(pnk, "analyze", "chain:1", "--without", "S1", "--to", "S1")


def test_a_bad_rule_for_edges_is_refused(pnk):
    assert "two-way, one-way, merge" in refusal(pnk, "topology", "chain:1", "--edges", "both")


def test_units_may_have_columns_of_their_own_in_groups_and_capacities(pnk, tmp_path):
    cables = write(tmp_path, "cables.csv", "from,to,srlg,capacity,capacity_unit\na,b,duct,500,Mbps\n")
    groups = write(tmp_path, "groups.csv", "group,MTBF,Unit,MTTR,MTTR unit\nduct,3,days,8,h\n")
    (result,) = pnk.json("availability", cables, "--groups", groups, "--exact")["results"]
    assert exact(result["unavailability"]["mean"]["upper"]) == Fraction(1, 10)
    assert 'capacity="500 Mbit/s"' in pnk("topology", cables).stdout
