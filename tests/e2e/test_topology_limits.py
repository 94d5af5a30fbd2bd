"""Topologies past a limit are refused before they use up memory, and large ones within the limits load."""

import pytest
from answers import analysis, refusal, write

pytestmark = pytest.mark.unsanitized

LITTLE_MEMORY = ["sh", "-c", 'ulimit -v 500000 && exec "$@"', "sh"]
CROWD = "{" + " ".join(f"n{i}" for i in range(5000)) + "}"
ENTITIES = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(10))
PAST_A_LIMIT = {
    "degree.csv": "from,to\n" + "".join(f"hub,n{i}\n" for i in range(8193)),
    "name.csv": "from,to\na," + "b" * 4097,
    "number.csv": "from,to,fail\na,b,0." + "1" * 100_000,
    "exponent.csv": "from,to,fail\na,b,1e-999999999",
    "columns.csv": "from,to\na,b" + "," * 20_000,
    "product.dot": f"graph {{ {CROWD} -- {CROWD} }}",
    "nesting.dot": "graph {" + "{" * 100_000 + "}" * 100_000 + "}",
    "string.dot": 'graph { a [note="' + "x" * 20_000 + '"] }',
    "nesting.json": "[" * 100_000,
    "name.json": '{"nodes": [{"id": "' + "b" * 4097 + '"}], "links": []}',
    "number.json": '{"nodes": [0, 1], "links": [{"source": 0, "target": 1, "fail": 1e-999999999}]}',
    "members.dot": f"graph {{ subgraph s {CROWD} " + "{} -- subgraph s {} " * 5000 + "}",
    "labels.dot": 'graph { node [label="' + "x" * 4000 + '"] ' + " ".join(f"n{i}" for i in range(200_000)) + "}",
    "nesting.gml": "graph [" + " x [" * 100_000,
    "nesting.graphml": "<graphml>" + "<x>" * 100_000,
    "entities.graphml": f'<!DOCTYPE graphml [<!ENTITY e0 "x">{ENTITIES}]><graphml>&e10;</graphml>',
}


def assert_refused_briefly(pnk, source):
    message = refusal(pnk, "topology", source, launcher=LITTLE_MEMORY)
    assert "limit" in message
    assert len(message) < 500


@pytest.mark.parametrize("name", PAST_A_LIMIT)
def test_a_file_past_a_limit(pnk, tmp_path, name):
    assert_refused_briefly(pnk, write(tmp_path, name, PAST_A_LIMIT[name]))


@pytest.mark.parametrize("source", ["fattree:258", "abfattree:4294967298", "chain:2500000"])
def test_a_generator_past_its_limit(pnk, source):
    assert_refused_briefly(pnk, source)


def test_a_file_too_large_is_not_read(pnk, tmp_path):
    with (tmp_path / "sparse.csv").open("wb") as file:
        file.truncate(2**30 + 1)
    assert_refused_briefly(pnk, tmp_path / "sparse.csv")


def test_the_longest_dot_string_is_read(pnk, tmp_path):
    path = write(tmp_path, "long.dot", 'graph { a [note="' + "x" * 15_998 + '"]; a -- b }')
    assert analysis(pnk, path)["switches"] == 2


def test_the_highest_degree_is_read(pnk, tmp_path):
    path = write(tmp_path, "star.csv", "from,to\n" + "".join(f"hub,n{i}\n" for i in range(8192)))
    assert "src_port=8192" in pnk("topology", path).stdout


def test_a_million_switches_are_read(pnk, tmp_path):
    path = write(tmp_path, "line.csv", "from,to\n" + "".join(f"n{i},n{i + 1}\n" for i in range(999_999)))
    assert pnk("topology", path).stdout.count("type=switch") == 1_000_000
