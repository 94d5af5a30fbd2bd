"""Next-hop tables and `routes`, with values worked out by hand."""

import csv
import io
from fractions import Fraction

import pytest
from answers import analysis, exact, refusal, write

SQUARE = "graph { d; a -- b -- d; a -- c -- d; b -- c }"


def ask(folder, table, network=SQUARE):
    return [write(folder, "network.dot", network), "--table", write(folder, "table.csv", table)]


def delivery_from_a(pnk, words, *flags):
    return exact(analysis(pnk, *words, "--from", "a", "--exact", *flags)["delivery"]["mean"])


def test_weights_share_among_the_live_links(pnk, tmp_path):
    words = ask(tmp_path, "switch,next_hop,weight\na,b,3\na,c,1\nb,d,\n")  # c is a black hole
    assert delivery_from_a(pnk, words) == Fraction(3, 4)
    assert delivery_from_a(pnk, words, "--fail", "1/2") == (Fraction(1, 4) * Fraction(3, 4) + Fraction(1, 4)) / 2


def test_rows_for_the_destination_hide_all_others(pnk, tmp_path):
    table = "switch,destination,arrives_from,next_hop\na,,,b\nb,,,d\nb,d,c,d\n"
    assert delivery_from_a(pnk, ask(tmp_path, table)) == 0
    assert delivery_from_a(pnk, ask(tmp_path, table + "b,d,a,d\n")) == 1


def test_a_port_narrows_a_row_to_one_parallel_link(pnk, tmp_path):
    network = 'graph { d; a -- d [src_port="swp1", fail=0.5]; a -- d [src_port="swp2", fail=0.25] }'
    for port, delivery in {"swp1": "1/2", "swp2": "3/4", "": "7/8"}.items():
        assert delivery_from_a(pnk, ask(tmp_path, f"switch,next_hop,port\na,d,{port}\n", network)) == Fraction(delivery)


def test_a_link_at_port_0_is_not_taken_for_the_ingress(pnk, tmp_path):
    network = "graph { d; a -- b [src_port=0, dst_port=0]; a -- d }"
    words = ask(tmp_path, "switch,arrives_from,next_hop\na,,b\na,b,d\nb,,a\n", network)
    assert exact(analysis(pnk, *words, "--from", "a", "--exact", "--hops", 1)["hops"]["mean"]) == 3
    assert pnk.json("compare", words[0], "table", "teleport", *words[1:])["relation"] == "equal"


def test_a_spreadsheet_is_read_as_it_is_saved(pnk, tmp_path):
    table = "\ufeffOur routes\r\n\r\nSwitch;Next hop;Tier;Weight\r\na ; b;1.0;0,75\r\na;c;;0,25\r\n# spare\r\nb;d;;\r\n"
    assert delivery_from_a(pnk, ask(tmp_path, table)) == Fraction(3, 4)


def test_a_route_to_a_switch_that_is_left_out_leads_nowhere(pnk, tmp_path):
    table = "switch,destination,next_hop,tier\na,d,b,1\na,,c,1\nb,,d,1\nc,,d,1\n"
    assert delivery_from_a(pnk, ask(tmp_path, table), "--without", "b") == 0
    assert delivery_from_a(pnk, ask(tmp_path, table + "a,d,c,2\n"), "--without", "b") == 1


def test_resilience_shows_a_loop(pnk, tmp_path):
    (result,) = pnk.json("resilience", *ask(tmp_path, "switch,next_hop\na,b\nb,c\nc,a\n"), "--from", "a")["results"]
    assert (result["resilience"], result["unbounded"], result["witness"]["outcome"]) == (None, False, "loops")
    assert [hop["switch"] for hop in result["witness"]["trip"]] == ["a", "b", "c"]


def test_resilience_finds_a_loop_that_only_a_further_failure_breaks(pnk, tmp_path):
    network = "graph { d; edge [fail=0]; a -- d [fail=0.5]; a -- b; b -- c [fail=0.5]; b -- d; c -- d }"
    words = [*ask(tmp_path, "switch,next_hop,tier\na,d,1\na,b,2\nb,c,1\nb,d,2\nc,b,1\nc,d,2\n", network), "--from", "a"]
    assert analysis(pnk, *words)["always_delivers"]
    (result,) = pnk.json("resilience", *words)["results"]
    assert (result["resilience"], result["witness"]["outcome"]) == (0, "loops")


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("a,,d,,,", "'d' is no neighbour of 'a'"),
        ("a,,e,,,", "unknown switch 'e'"),
        ("a,e,b,,,", "destination: unknown switch 'e'"),
        ("a,,,,,", "no next_hop"),
        ("a,,b,first,,", "tier: 'first'"),
        ("a,,b,,0,", "weight: it must be above 0"),
        ("a,,b,,-1,", "weight"),
        ("a,,b,,,2", "no port '2' that leads to 'b'"),
    ],
)
def test_a_bad_row_is_refused_with_its_line(pnk, tmp_path, row, cause):
    message = refusal(pnk, "analyze", *ask(tmp_path, f"switch,destination,next_hop,tier,weight,port\nb,,d,,,\n{row}\n"))
    assert "table.csv:3: " in message
    assert cause in message


def test_what_is_not_used_gets_a_warning(pnk, tmp_path):
    assert pnk("analyze", *ask(tmp_path, "switch,next_hop\na,b\n")).stderr == ""
    assert "'priority' is not read" in pnk("analyze", *ask(tmp_path, "switch,next_hop,priority\na,b,1\n")).stderr
    assert "csv:2: no packet" in pnk("analyze", *ask(tmp_path, "switch,next_hop,arrives_from\na,b,d\n")).stderr
    assert "not used" in pnk("analyze", *ask(tmp_path, "switch,next_hop\na,b\n"), "--scheme", "ecmp").stderr
    words = ask(tmp_path, "switch,next_hop,destination\na,b,d\n")
    assert "no destination" in pnk("analyze", *words, "--to-any", "c,d").stderr


def test_the_scheme_needs_its_file(pnk):
    assert "--table" in refusal(pnk, "analyze", "fattree:4", "--scheme", "table")


@pytest.mark.parametrize(
    ("command", "flag"), [("analyze", "--table"), ("availability", "--groups"), ("load", "--demands")]
)
@pytest.mark.parametrize("output", ["-o", "--job-log"])
def test_no_output_replaces_an_input(pnk, tmp_path, command, flag, output):
    path = write(tmp_path, "input.csv", "switch,next_hop\n")
    assert "would replace the input" in refusal(pnk, command, "fattree:4", flag, path, output, path)
    assert path.read_text() == "switch,next_hop\n"


def test_routes_lists_the_tiers(pnk, tmp_path):
    text = pnk("routes", write(tmp_path, "n.dot", "graph { d -- a -- b -- d }"), "--scheme", "deflect").stdout
    rows = [
        "switch,destination,arrives_from,next_hop,tier,weight",
        "a,d,,d,1,1",
        "a,d,,b,2,1",
        "b,d,,d,1,1",
        "b,d,,a,2,1",
    ]
    assert text.splitlines() == rows


@pytest.mark.parametrize(
    "model",
    [
        "abfattree:4 f10-3 --to all",
        "abfattree:2 f10-3",
        "examples/abilene.dot lfa --cost km --to all",
        "examples/abilene.dot deflect --to-any Denver,Atlanta",
    ],
)
def test_routes_give_the_same_answers(pnk, root, tmp_path, model):
    network, scheme, *flags = model.split()
    table = write(tmp_path, "table.csv", pnk("routes", network, "--scheme", scheme, *flags, cwd=root).stdout)
    question = ["analyze", network, *flags, "--fail", "1/4", "--exact", "--by-switch", "--hops", 6]
    built_in = pnk.json(*question, "--scheme", scheme, cwd=root)["results"]
    assert pnk.json(*question, "--table", table, cwd=root)["results"] == [row | {"scheme": "table"} for row in built_in]


def test_routes_refuses_a_scheme_that_marks_packets(pnk):
    assert "cannot hold the scheme f10-35" in refusal(pnk, "routes", "abfattree:4", "--scheme", "f10-35")


def test_odd_names_stay_text_and_read_back(pnk, tmp_path):
    names = [
        "=1+1",
        "-x",
        "@SUM(A1)",
        "'=2",
        "'tis",
        "#1",
        'a,"b"',
        "c;d",
        "e|f",
        "007",
        "Total",
        "東京",
        " g  h",
        "\uffff",
    ]
    quoted = ['"' + name.replace('"', '\\"') + '"' for name in names]
    twins = 'x [label=Bern]; y [label=Bern]; z [label="x"]; w [label="&amp;lt;"]; x -- y -- z -- w -- '
    network = write(tmp_path, "n.dot", "graph { " + twins + " -- ".join(quoted) + " -- x }")
    text = pnk("routes", network, "--scheme", "deflect", "--to", "all").stdout
    assert not any(cell.startswith(("=", "+", "-", "@")) for row in csv.reader(io.StringIO(text)) for cell in row)
    question = ["analyze", network, "--to", "all", "--fail", "1/3", "--exact", "--scheme", "deflect,table"]
    results = pnk.json(*question, "--table", write(tmp_path, "table.csv", text))["results"]
    losses = [result["loss"] for result in results]
    assert losses[: len(losses) // 2] == losses[len(losses) // 2 :]
