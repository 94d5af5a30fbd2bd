"""Exports as operators have them. Each gives the answer of a plain file with the same network, or a warning."""

import json
import math
import re
from fractions import Fraction

import pytest
from answers import exact, refusal, write

TRIANGLE = "source,target,fail\na,b,0.1\nb,c,0.2\na,c,0.3\n"
DOWN = Fraction(3, 10) * (1 - Fraction(9, 10) * Fraction(8, 10))  # from a to c
GRAPHML = (
    '<graphml><key id="g" attr.name="Gewicht"/><key id="r" attr.name="Risiko"/><graph edgedefault="undirected">'
    '<node id="a"><data key="g">2</data></node><node id="c"/>'
    '<edge source="a" target="c"><data key="r">0.1</data></edge></graph></graphml>'
)
NETBOX_TITLES = (
    "ID,Label,Termination A,Termination B,Status,Type,Device A,Device B,Rack A,Rack B,Location A,Location B,Site A,"
    "Site B,Profile,Tenant,Tenant Group,Color,Color Name,Bundle,Length,Description,Comments,Tags,Created,Last updated"
)


@pytest.fixture
def run(pnk, tmp_path):
    """Runs a command on a text. A keyword such as `groups` gives the text of that flag's file."""

    def run(command, text, *flags, name="net.csv", status=0, **files):
        words = [word for flag, each in files.items() for word in (f"--{flag}", write(tmp_path, f"{flag}.csv", each))]
        return pnk(command, write(tmp_path, name, text), *flags, *words, status=status)

    return run


@pytest.fixture
def down(run):
    """The unavailability from a to c, and the warnings."""

    def down(text, *flags, **options):
        done = run("availability", text, "--from=a", "--to=c", "--precision=0", "--exact", "--json", *flags, **options)
        return exact(json.loads(done.stdout)["results"][0]["unavailability"]["mean"]["lower"]), done.stderr

    return down


@pytest.fixture
def loads(run):
    """The worst utilisation with nothing failed, by the switches of each link, and the warnings."""

    def loads(text, *flags, demands="source,target,volume\na,b,10\nb,a,10\n"):
        done = run("load", text, "--max-failures=0", "--exact", "--json", *flags, demands=demands)
        links = json.loads(done.stdout)["links"]
        return {link["from"] + link["to"]: exact(link["worst"]["utilisation"]) for link in links}, done.stderr

    return loads


def with_column(title, *cells):
    rows = zip(TRIANGLE.splitlines(), (title, *cells), strict=True)
    return "".join(f"{row},{cell}\n" for row, cell in rows)


def suggested(flag, warning):
    return [f"{flag}={value}" for value in re.findall(rf"{flag} '([^']*)'", warning)]


@pytest.mark.parametrize("title", ["Risiko", "Duct ID", "Conduit name", "Commit Rate", "Protection", "\u5bb9\u91cf"])
def test_an_unknown_column_is_named_with_the_flag_that_settles_it(down, title):
    text = with_column(title, "1", "2", "3")
    value, warning = down(text)
    assert (value, warning.count("\n")) == (DOWN, 1)
    assert down(text, *suggested("--ignore", warning), "--strict") == (DOWN, "")


@pytest.mark.parametrize(
    "title", ["name", "Description", "Rack A", "src_ip", "Colour", "Last updated", "capacity", "km", "Cable Type", "#"]
)
def test_a_harmless_column_gets_no_warning(down, title):
    assert down(with_column(title, "1", "2", "3")) == (DOWN, "")


def test_unread_columns_share_a_line_and_empty_ones_are_not_in_it(down):
    _, warning = down("source,target,fail,Preis,Leer,Art\na,c,0.1,1,,x\n")
    assert (warning.count("\n"), "'Preis' and 'Art'" in warning) == (1, True)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("n.dot", "graph { a [Gewicht=2]; a -- c [Risiko=0.1] }"),
        ("n.gml", 'graph [ node [id "a" Gewicht 2] node [id "c"] edge [source "a" target "c" Risiko 0.1] ]'),
        ("n.json", '{"nodes": [{"id": "a", "Gewicht": 2}, "c"], "links": [{"source":"a","target":"c","Risiko":0.1}]}'),
        ("n.graphml", GRAPHML),
    ],
)
def test_attributes_follow_the_same_rule(down, name, text):
    assert "'Gewicht' and 'Risiko' are not read" in down(text, name=name)[1]
    assert down(text, "--rename=risiko=fail", "--ignore=Gewicht", name=name) == (Fraction(1, 10), "")


def test_every_kind_of_sheet_follows_it_and_takes_the_flags(run):
    files = {
        "groups": "Trasse,fail,Preis\nx,0.1,3\n",
        "demands": "Von,Nach,volume,Klasse\na,c,1,gold\n",
        "table": "switch,next_hop,Alter\na,c,4\n",
    }
    flags = "--rename=Trasse=group", "--rename=Von=source", "--rename=Nach=target"
    warnings = run("availability", with_column("srlg", "x", "", ""), *flags, **files).stderr.splitlines()
    assert sorted(re.search("column '(.*?)'", line)[1] for line in warnings) == ["Alter", "Klasse", "Preis"]
    run("availability", with_column("srlg", "x", "", ""), *flags, "--ignore=Preis,Klasse,Alter", "--strict", **files)


def test_rename_keeps_a_percent_sign_and_can_swap_titles(down):
    assert down("source,target,Ausfall (%)\na,c,0.5\n", "--rename=Ausfall (%)=fail") == (Fraction(1, 200), "")
    swap = "--rename=fail=note", "--rename=note=fail"
    assert down("source,target,fail,note\na,c,0.1,0.2\n", *swap) == (Fraction(1, 5), "")


@pytest.mark.parametrize("flag", ["--rename=Risko=fail", "--where=Risko=1", "--ignore=Risko"])
def test_a_column_that_no_file_has_is_an_error(run, flag):
    assert "no file has the column or attribute 'Risko'" in run("availability", TRIANGLE, flag, status=2).stderr


@pytest.mark.parametrize("flag", ["--rename=fail", "--rename==x", "--where=fail", "--ignore=a,,b", "--mttr=12"])
def test_a_malformed_flag_is_an_error(run, flag):
    assert flag.split("=")[0] + ": " in run("availability", TRIANGLE, flag, status=2).stderr


def test_strict_fails_even_when_quiet(run):
    done = run("topology", with_column("Risiko", "1", "", ""), "--strict", "--quiet", status=2)
    assert (done.stdout, "Risiko" in done.stderr) == ("", True)


@pytest.mark.parametrize(
    ("title", "working", "idle"),
    [
        ("Status", "Active", "Provisioning"),
        ("oper_status", "up", "down"),
        ("ifOperStatus", "1", "2"),
        ("Admin State", "In Service", "Shut"),
        ("disabled", "false", "true"),
        ("is_enabled", "yes", "no"),
        ("Lifecycle", "", "Ordered"),
        ("Type", "CAT6", "Power"),
        ("side_a_type", "dcim.interface", "dcim.consoleport"),
    ],
)
def test_a_link_that_may_be_idle_counts_and_the_warning_gives_the_filter(down, title, working, idle):
    text = with_column(title, idle, working, working)
    value, warning = down(text)
    assert value == DOWN
    assert down(text, *suggested("--where", warning)) == (Fraction(3, 10), "")


def test_where_takes_choices_in_any_case_and_may_be_repeated(down):
    text = "source,target,fail,status,zone\na,c,0.1,Up,1\na,c,0.2,STAGED,1\na,c,0.3,up,2\na,c,oops,gone,1\n"
    assert down(text, "--where=STATUS=up|staged", "--where=zone!=2") == (Fraction(1, 50), "")


def test_where_leaves_out_nodes_and_edges(down):
    text = "graph { edge [fail=0.5, type=fibre]; b [status=planned, type=switch]; a--b--c; a--c; a--c [style=invis] }"
    _, warnings = down(text, name="n.dot")
    assert down(text, *suggested("--where", warnings), "--where=type=fibre", name="n.dot") == (Fraction(1, 2), "")


def test_a_filter_that_keeps_nothing_is_an_error(run):
    assert "keeps none" in run("topology", with_column("status", "a", "b", "c"), "--where=status=x", status=2).stderr


def netbox(*cables):
    """As "All Data" exports dcim/tables/cables.py."""
    rows = [
        f'{number},,"{near}","{far}",{status},{kind},"{a}","{b}",R1,R1,,,DM,DM,,,,,,,3 m,,,,2025-01-01,2025-01-01'
        for number, (a, near, b, far, status, kind) in enumerate(cables)
    ]
    return "\n".join([NETBOX_TITLES, *rows])


def test_netbox_with_power_planned_and_circuit_cables(down):
    text = netbox(
        ("a", "swp1", "c", "swp1", "Connected", "CAT6"),
        ("a", "swp2", "c", "swp2", "Planned", "Single-mode Fiber"),
        ("a", "PSU1", "pdu", "Outlet 1", "Connected", "Power"),
        ("c", "PSU1", "pdu", "Outlet 2", "Connected", "Power"),
        ("a", "Console", "server", "1", "Connected", "CAT5e"),
        ("a", "swp3", "", "C-7: Termination A", "Connected", ""),
    )
    _, warnings = down(text, "--fail=0.1")
    assert warnings.count("\n") == 4
    assert down(text, "--fail=0.1", *suggested("--where", warnings)) == (Fraction(1, 10), "")


def test_netbox_breakout_cables_and_its_default_view(run):
    assert "breakout" in run("topology", netbox(("a", "swp1", "b,c", "eth0,eth0", "Connected", ""))).stderr
    view = "ID,Label,Termination A,Termination B,Status,Type\n1,,swp1,swp2,Connected,\n2,,swp1,swp3,Connected,\n"
    assert "All Data" in run("topology", view, status=2).stderr


@pytest.mark.parametrize(
    "rest",
    [
        "\nDEMANDS\nsource,dest,traffic\na,c,3\n",
        ",,\nsource,target,volume\na,c,3\n",
        "from,to,km\na,c,3\n",
        "\nname,lon,lat\na,8,47\n",
        "\nVon,Nach,Menge,Art\na,c,3,x\n",
        "\n# nodes\nNode,Role\na,core\n",
        "\nKnoten\nKennung,Ort,H\u00f6he\na,Bern,540\n",
    ],
)
@pytest.mark.parametrize("header", ["source,target,fail", "Site A,Site Z,fail"])
def test_a_second_table_is_left_with_a_warning(down, header, rest):
    value, warning = down(TRIANGLE.replace("source,target,fail", header) + rest)
    assert value == DOWN
    assert re.search(r"net.csv:[567]: another table", warning)


def test_a_table_above_is_not_a_title(down):
    value, warning = down("name,lon\na,8\nc,9\n\n" + TRIANGLE)
    assert (value, "net.csv:1: the rows from here" in warning) == (DOWN, True)
    assert down("a,b\nb,c\n\nsource,dest,traffic\na,c,3\n", "--fail=1/2")[0] == Fraction(3, 4)
    assert down("Report,Q3\nAuthor,Ops\n\n" + TRIANGLE.replace("\nb,c", "\n\nb,c")) == (DOWN, "")


def test_a_model_of_pyntm(loads):
    rows = [
        "INTERFACES_TABLE",
        "node_object_name remote_node_object_name name cost capacity circuit_id",
        *("a b a-to-b 1 20 1", "b a b-to-a 1 40 1", "", "NODES_TABLE", "name lon lat", "a 1 2", ""),
        *("DEMANDS_TABLE", "source dest traffic name", "a b 50 d1"),
    ]
    utilisations, warning = loads("\n".join(rows).replace(" ", "\t"), "--cost=cost")
    assert utilisations == {"ab": Fraction(1, 2), "ba": Fraction(1, 4)}
    assert (warning.count("\n"), ":6: another table" in warning) == (1, True)


GROUPS = 'group,fail\nx,0.5\ny,0.25\n"Duct 7, north",0.2\n1,0.5\n2,0.25\n'


@pytest.mark.parametrize(
    ("text", "up"),
    [
        ("Circuit ID,source,target,srlg\nC1,a,c,x\nC1,a,c,y\n", "3/8"),
        ("cable_id,source,target,srlg\nC1,a,c,x\nC1,c,a,y\n", "3/8"),
        ("link id,source,target,srlg\nC1,a,c,x\nC2,a,c,y\n", "7/8"),
        ("Circuit,source,target,srlg\nn/a,a,c,x\nn/a,a,c,y\n", "7/8"),
        ("source,src_port,target,dst_port,srlg\na,1,c,1,x\na,1,c,1,y\n", "3/8"),
        ("source,target,SRLG 1,SRLG 2\na,c,x,y\n", "3/8"),
        ("source,target,srlg,srlg\na,c,x,y\n", "3/8"),
        ('source,target,risk_groups\na,c,"x, y"\n', "3/8"),
        ('source,target,srlg\na,c,"[1, 2]"\n', "3/8"),
        ("source,target,srlg\na,c,\"['x', 'y']\"\n", "3/8"),
        ('source,target,srlg\na,c,"Duct 7, north"\n', "4/5"),
        ('source,target,srlg\na,c,"x, Duct 7, north"\n', "2/5"),
    ],
)
def test_a_cable_has_the_groups_of_all_its_rows_and_columns(down, text, up):
    assert down(text, groups=GROUPS)[0] == 1 - Fraction(up)


@pytest.mark.parametrize("ends", ["a,c", "c,a"])
def test_rows_of_one_circuit_must_agree(run, down, ends):
    text = f"Circuit ID,source,target,fail\nC1,a,c,0.1\nC1,{ends},"
    assert down(text + "0.10\n") == (Fraction(1, 10), "")
    assert "net.csv:3: Circuit ID 'C1' has the fail '0.2'" in run("topology", text + "0.2\n", status=2).stderr


@pytest.mark.parametrize(
    "titles",
    [
        "capacity,reverse_capacity",
        "capacity,capacity_reverse",
        "Capacity,Upstream capacity",
        "Capacity A-Z,Capacity Z-A",
        "Capacity (A->B),Capacity (B->A)",
        "downstreamCapacity,upstreamCapacity",
    ],
)
def test_a_capacity_for_the_way_back(loads, titles):
    assert loads(f"source,target,{titles}\na,b,20,5\n") == ({"ab": Fraction(1, 2), "ba": 2}, "")


def test_the_way_back_has_its_own_unit_and_metric(loads):
    text = "source,target,capacity (Gbit/s),reverse capacity (Mbit/s),metric,metric_reverse\n"
    text += "a,b,1,100,1,9\nb,c,1,500,1,\nc,a,2,,1,\n"
    utilisations, _ = loads(text, "--cost=metric", demands="source,target,volume\na,b,1G\nb,a,1G\nc,b,1G\n")
    assert utilisations == {"ab": 1, "ba": 0, "bc": 1, "ca": Fraction(1, 2), "cb": 2, "ac": 0}


def test_a_member_as_large_as_all_others_gets_a_warning(loads):
    assert "line 4 has the capacity of all" in loads("source,target,capacity,lag\na,b,5,x\na,b,5,x\na,b,10,x\n")[1]


def test_a_speed_or_a_metric_that_load_would_want_gets_a_warning(loads):
    _, warnings = loads("source,target,Bandwidth,IGP metric\na,b,5,1\nb,c,5,2\n", "--capacity=10")
    assert "--rename 'Bandwidth=capacity'" in warnings
    assert "--cost 'IGP metric'" in warnings


@pytest.mark.parametrize(
    ("titles", "cells", "flags", "hours_between"),
    [
        ("FIT,MTTR (h)", "5000,12", [], 200000),
        ("km,FIT per km,Repair time (h)", "100,50,12", [], 200000),
        ("Length (m),fit/km,mttr", "100000,50,720 min", [], 200000),
        ("failures_per_year", "2", ["--mttr=12h"], 4380),
        ("Distance (km),Cuts/1000 km/yr,Repair hours", "500,4,12", [], 4380),
        ("MTBF (years)", "1", ["--mttr=0.5d"], 8760),
        ("km", "500", ["--cuts-per-1000km=4", "--mttr=12h"], 4380),
        ("km,MTBF (h)", "500,100", ["--cuts-per-1000km=4", "--mttr=12h", "-q"], 100),
    ],
)
def test_rates_of_failure(down, titles, cells, flags, hours_between):
    expected = Fraction(12, 12 + hours_between), ""
    assert down(f"source,target,{titles}\na,c,{cells}\n", *flags) == expected
    attributes = " ".join(f'"{a}"="{b}"' for a, b in zip(titles.split(","), cells.split(","), strict=True))
    assert down(f"graph {{ a -- c [{attributes}] }}", *flags, name="n.dot") == expected
    groups = f"group,{titles}\nx,{cells}\n"
    assert down("source,target,srlg\na,c,x\n", *flags, "-q", groups=groups) == expected


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("n.dot", "graph { a [Latitude=0, Longitude=-45]; c [Latitude=0, Longitude=45]; a -- c }"),
        (
            "n.json",
            '{"nodes": [{"id":"a","pos":[7,0]}, {"id":"c","pos":[7,90]}], "links": [{"source":"a","target":"c"}]}',
        ),
        ("n.csv", "source;target;Lat A;Lon A;Lat B;Lon B\na;c;-44,5;10;45,5;10\n"),
    ],
)
def test_coordinates_give_great_circles(down, name, text):
    value, warning = down(text, "--cuts-per-1000km=1", "--mttr=1y", name=name)
    assert (value / (1 - value), warning) == (pytest.approx(6.371 * math.pi / 2, rel=1e-9), "")


@pytest.mark.parametrize(
    ("text", "flags", "cause"),
    [
        ("FIT,MTTR\na,c,5,12", [], "the repair time has no unit"),
        ("FIT per km,MTTR (h)\na,c,5,12", [], "there is no length"),
        ("length\na,c,5", ["--cuts-per-1000km=1", "--mttr=1h"], "--rename 'length=km'"),
    ],
)
def test_a_rate_that_lacks_something_is_refused(run, text, flags, cause):
    assert cause in run("availability", "source,target," + text, *flags, status=2).stderr


@pytest.mark.parametrize(("limit", "expected"), [("10ms", 0), ("9.9ms", 1)])
def test_within_takes_a_time_for_lengths_in_km(down, limit, expected):
    assert down("source,target,km\na,b,1500\nb,c,500\n", "--length=km", f"--within={limit}")[0] == expected


@pytest.mark.parametrize("end", ["{}:eth{}", "{}[Gi0/{}]", "{}:ge-0/0/{}"])
def test_a_switch_and_its_port_in_one_cell(down, end):
    rows = [("a", 1, "b", 1, 0.1), ("b", 2, "c", 1, 0.2), ("a", 2, "c", 2, 0.3), ("c", 2, "a", 2, 0.3)]
    text = "source,target,fail\n" + "".join(f"{end.format(*r[:2])},{end.format(*r[2:4])},{r[4]}\n" for r in rows)
    value, warning = down(text)
    assert (value, "a switch and its port" in warning) == (DOWN, True)


@pytest.mark.parametrize(
    "rows",
    ["openflow:1,openflow:2", "zrh:core1,gva:core1", "a:eth0,b:eth0\na:eth0,c:eth0", "a:eth0,a:eth1", "a:eth0,b"],
)
def test_other_names_with_colons_stay_whole(run, rows):
    assert f'"{rows.split(",")[0]}" [type=switch' in run("topology", "source,target\n" + rows).stdout


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("a,Gi0/1,c,Gi0/1,\na,Gi0/1.100,c,Gi0/1.100,", "1/10"),
        ("a,Gi0/1.100,c,Gi0/1.100,\nc,Gi0/1.200,a,Gi0/1.200,", "1/10"),
        ("a,1.1,c,1.1,\na,1.2,c,1.2,", "1/100"),
        ("a,Gi0/1,c,Gi0/1,Po1\na,Gi0/2,c,Gi0/2,Po1\na,Port-channel1,c,Port-channel7,", "1/100"),
        ("a,ae0,c,ae0,ae0\na,xe-0/0/1,c,xe-0/0/1,ae0\na,xe-0/0/2,c,xe-0/0/2,ae0", "1/100"),
    ],
)
def test_rows_of_subinterfaces_and_of_bundles_add_no_cable(down, rows, expected):
    assert down("source,src_port,target,dst_port,lag\n" + rows, "--fail=0.1") == (Fraction(expected), "")


@pytest.mark.parametrize("title", ["interface", "name", "Link ID"])
def test_a_bundles_own_row_is_known_by_one_column_too(down, title):
    text = f"device,{title},neighbor,lag\na,Gi1,c,Po1\na,Gi2,c,Po1\na,Po1,c,\n"
    assert down(text, "--fail=0.1") == (Fraction(1, 100), "")


def test_a_bundle_is_one_link_in_analyze_and_reads_back(run):
    text = "source,target,bundle,min_links,fail\na,b,x,2,0.5\nb,a,x,,0.5\na,b,x,,0.5\na,b,,,0.1\n"
    for each, name in (text, "net.csv"), (run("topology", text).stdout, "net.dot"):
        done = run("analyze", each, "--to=b", "--scheme=spf", "--exact", "--json", "-q", name=name)
        (result,) = json.loads(done.stdout)["results"]
        assert (result["failing_links"], exact(result["loss"]["max"])) == (4, Fraction(1, 2))


@pytest.mark.parametrize(
    ("rows", "cause"),
    [("a,b,x,3,1\na,b,x,,1", "never up"), ("a,b,x,1,1\na,b,x,2,1", "another member"), ("a,b,x,,1\na,b,x,,2", "--cost")],
)
def test_a_bundle_that_makes_no_sense_is_refused(run, rows, cause):
    assert cause in run("topology", "source,target,lag,min_links,metric\n" + rows, "--cost=metric", status=2).stderr


@pytest.mark.parametrize(
    ("text", "sign"),
    [
        (TRIANGLE + "c,d,\n", "--fail says"),
        (TRIANGLE + "x,y,0.1\n", "in 2 parts"),
        ("source,target,unavailability\na,c,99.95%\n", "down 99.95% of the time"),
        ("source,target\na,c\nc,a.example.de\n", "'a' and 'a.example.de' look alike"),
        ("source,target\na,c\nc,a(FOC1234X0AB)\n", "look alike"),
        ("source_id,target_name\na,c\nb,c\n", "unlike columns"),
        ("source,src_port,target,dst_port\na,Gi1,c,Gi1\na,Po1,c,Po1\n", "looks like a bundle"),
        ("Circuit,source,target\nMPLS,a,c\nMPLS,a,c\n", "count as two cables"),
        ("Cable name,source,target\nK1,a,c\nK1,a,c\n", "count as two cables"),
        ("source,target,direction\na,c,east\n", "not understood"),
    ],
)
def test_what_is_odd_gets_one_warning(down, text, sign):
    _, warning = down(text)
    assert (sign in warning, warning.count("\n")) == (True, 1)


@pytest.mark.parametrize(
    "line", ["edge1#show ip route", "ops@mx1> show lldp neighbors", "RP/0/RSP0/CPU0:r1#sh cdp nei", "Capability codes:"]
)
def test_a_routers_output_is_no_list_of_links(run, line):
    text = f"{line}\nsource target\na b\nb c\n"
    assert "net.txt:1: " in run("topology", text, name="net.txt", status=2).stderr
    run("topology", text, "--ends=source,target", name="net.txt")


PAIR = "source,target,capacity\na,b,10\n"


@pytest.mark.parametrize(
    "demands",
    [
        "Site A,Site Z,Traffic\na,b,5\n",
        "src_router,dst_router,demand\na,b,2\na,b,3\n",
        "Source (node),Target (node),volume\na,b,5\n",
        "date,hour,from,to,volume\nMon,8,a,b,2\nMon,9,a,b,5\nTue,8,a,b,4\n",
        '[{"from": "a", "to": "b", "traffic": 5, "name": "x"}]',
        '{"demands": {"a": {"a": null, "b": 5}}}',
        '[["a", "b", 5]]',
    ],
)
def test_lists_of_demands(loads, demands):
    assert loads(PAIR, demands=demands) == ({"ab": Fraction(1, 2), "ba": 0}, "")


def test_names_in_json_demands_are_as_they_stand(run):
    names = "source", "R&amp;D"
    graph = {"nodes": names, "links": [{"source": names[0], "target": names[1]}]}
    graph["graph"] = {"demands": {names[0]: {names[1]: 1}}}
    assert "1 demand," in run("load", json.dumps(graph), "--strict", name="n.json").stdout


def test_a_bidirectional_demand_goes_each_way_once(loads):
    demands = "source,target,volume,bidirectional\na,b,5,yes\na,b,1,no\n"
    assert loads(PAIR, demands=demands)[0] == {"ab": Fraction(3, 5), "ba": Fraction(1, 2)}
    assert loads(PAIR, "--both-ways", demands=demands)[0] == {"ab": Fraction(3, 5), "ba": Fraction(3, 5)}


@pytest.mark.parametrize(
    ("demands", "cause"),
    [
        ("Site A,Site Z,Spitze\na,b,5\n", "no volume"),
        ("note\n" * 150 + "source,target,volume\na,b,5\n", "demands.csv:151: this header has more rows above it"),
        (",A,B\nA,0,1\nB,1,0\n", "names 'A', but the switch is 'a'"),
        ('[{"source": "a", "target": "b", "volume": 1},\n{"source": "b", "target": "a", "volume": null}]', ":2: "),
        ("time,source,target,volume\n8,a,b,5\n,a,b,5\n", "some have none"),
        ("source,target,volume,bidirectional\na,b,5,maybe\n", "neither yes nor no"),
    ],
    ids=range(6),
)
def test_a_refusal_of_demands_names_its_cause(run, demands, cause):
    assert cause in run("load", PAIR, demands=demands, status=2).stderr


def test_a_null_volume_and_dates_that_are_no_periods_get_warnings(loads):
    assert "1 volume is null" in loads(PAIR, demands='{"a": {"b": 5}, "b": {"a": null}}')[1]
    demands = "date,source,target,volume\n2021,a,b,5\n2022,b,a,5\n2023,b,c,5\n"
    assert "--ignore 'date'" in loads(PAIR + "b,c,10\n", demands=demands)[1]


def test_thousands_with_a_curly_apostrophe(loads):
    assert loads("source,target,capacity\na,b,12\u2019000\n")[0]["ab"] == Fraction(1, 1200)


def test_inspect_accounts_for_columns_and_rows(run):
    text = "Site A,Site Z,Commit Rate,Owner,Risiko,status\na,b,100,Ops,1,up\nc,d,10,,,up\nd,e,1,,,gone\nTotal,,110\n"
    flags = "--rename=Commit Rate=capacity (kbit/s)", "--where=status=up"
    answer = json.loads(run("inspect", text, *flags, "--json").stdout)
    assert [(each["title"], each["use"], each["unit"], each["sample"]) for each in answer["columns"]] == [
        ("Site A", "read", None, "a"),
        ("Site Z", "read", None, "b"),
        ("Commit Rate", "read", "kbit/s", "100"),
        ("Owner", "harmless", None, "Ops"),
        ("Risiko", "unread", None, "1"),
        ("status", "read", None, "up"),
    ]
    assert (answer["switches"], answer["cables"], answer["parts"]) == (4, 2, 2)
    assert [each["rows"] for each in answer["left_out"]] == [1, 1]
    assert "4 switches, 2 cables, 2 parts" in run("inspect", text, *flags).stdout


def test_inspect_shows_the_columns_of_a_file_that_it_cannot_read(pnk, tmp_path):
    message = refusal(pnk, "inspect", write(tmp_path, "n.csv", "Von;Nach;Risiko\na;b;0,1\n"))
    assert re.search(r"Risiko +NOT READ +- +0,1", message)
    assert "--ends" in message


@pytest.mark.parametrize(
    "words",
    [
        "topology",
        "inspect",
        "inspect --csv",
        "routes --to all",
        "model",
        "prism",
        "analyze --by-switch --csv",
        "analyze --by-switch",
        "analyze --to nowhere",
        "resilience --csv",
        "availability --fail 0.1 --by-switch --cuts 2 --csv",
        "load --csv",
        "load",
    ],
)
def test_no_control_character_is_written_raw(run, words):
    names = ["a\x1b[2J", "b\x07\x9b", "c\r"]
    graph = {
        "graph": {"demands": {"same": {"d": 1}, "c": {"d": 1}}},
        "nodes": [*({"id": name, "label": name[0], "x\x1b": name} for name in names), {"id": "d"}],
        "links": [{"source": name, "target": "d", "src_port": 1, "src_port_name": name} for name in names],
    }
    graph["nodes"][0]["label"] = "same"
    done = run(*words.split()[:1], json.dumps(graph), *words.split()[1:], name="n.json", status=None)
    assert done.returncode == (2 if "nowhere" in words else 0), done.stderr
    assert not re.search("[\x00-\x09\x0b-\x1f\x7f-\x9f]", done.stdout + done.stderr)


@pytest.mark.parametrize("command", ["analyze", "availability", "inspect"])
def test_cables_without_a_figure_are_odd_in_a_file_but_not_in_a_generator(pnk, run, command):
    flags = [] if command == "inspect" else ["--to=S3"]
    text = pnk("topology", "chain:1").stdout
    assert "3 cables have no failure figure" in run(command, text, *flags, name="chain.dot").stderr
    assert pnk(command, "chain:1", *flags, "--strict").stderr == ""
