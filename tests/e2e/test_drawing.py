"""`analyze --draw`."""

import re
import struct
from xml.etree import ElementTree

import pytest
from answers import refusal, write

SVG = "{http://www.w3.org/2000/svg}"


def draw(pnk, folder, *args):
    """The picture's root, and each switch's group by the first line of its label."""
    pnk("analyze", *args, "--draw", folder / "loss.svg")
    picture = ElementTree.parse(folder / "loss.svg").getroot()
    return picture, {texts(group)[0]: group for group in groups(picture, "node")}


def groups(picture, kind):
    return [group for group in picture.iter(f"{SVG}g") if group.get("class") == kind]


def texts(element):
    return [text.text.strip() for text in element.iter(f"{SVG}text")]


def fill(node):
    return node.find(f"{SVG}path").get("fill")


def brightness(node):
    return sum(bytes.fromhex(fill(node)[1:]))


def test_switches_darken_with_their_loss(pnk, tmp_path):
    text = 'graph { d -- safe; d -- low [fail="1e-20"]; d -- mid [fail="1e-8"]; d -- high [fail=0.9999]; cut }'
    picture, nodes = draw(pnk, tmp_path, write(tmp_path, "star.dot", text))
    losses = {name: texts(node)[1:] for name, node in nodes.items()}
    assert losses == {"d": [], "safe": ["0"], "low": ["1e-20"], "mid": ["1e-08"], "high": ["over 0.999"], "cut": ["1"]}
    assert brightness(nodes["low"]) > brightness(nodes["mid"]) > brightness(nodes["high"])
    assert len({fill(nodes[name]) for name in ("d", "safe", "low")}) == 3
    legend = {swatch.get("fill") for swatch in picture.iter(f"{SVG}polygon")}
    assert {fill(nodes[name]) for name in ("d", "safe", "low", "cut")} <= legend


def test_levels_are_layers(pnk, tmp_path):
    picture, nodes = draw(pnk, tmp_path, "abfattree:4", "--fail", "1/1000")
    heights = {name: float(node.find(f"{SVG}text").get("y")) for name, node in nodes.items()}
    assert heights["s17"] == heights["s20"] < heights["s9"] == heights["s16"] < heights["s2"] == heights["s8"]
    assert len(groups(picture, "edge")) == 32
    assert "no ingress" in texts(picture)


def test_only_a_link_with_no_way_back_is_an_arrow(pnk, tmp_path):
    picture, _ = draw(pnk, tmp_path, write(tmp_path, "net.dot", "digraph { a -> b; b -> a; b -> a }"))
    assert sorted(edge.find(f"{SVG}polygon") is not None for edge in groups(picture, "edge")) == [False, True]


def test_users_text_stays_text(pnk, tmp_path):
    path = write(tmp_path, "<b>&x;.csv", 'from,to\n<i>\\N</i>,"""];&amp;lt;\\"\n')
    _, nodes = draw(pnk, tmp_path, path)
    assert set(nodes) == {"<i>\\N</i>", '"];&lt;\\'}


def test_the_extension_chooses_the_format(pnk, root, tmp_path):
    for name in "loss.PNG", "loss.dot":
        pnk("analyze", root / "examples" / "abilene.dot", "--fail", "1/1000", "--draw", tmp_path / name)
    signature, width, height = struct.unpack_from(">4s12xII", (tmp_path / "loss.PNG").read_bytes())
    assert signature == b"\x89PNG"
    assert min(width, height) > 200
    assert (tmp_path / "loss.dot").read_text().count(" -- ") == 14
    assert ".svg, .png or .dot" in refusal(pnk, "analyze", "chain:1", "--draw", tmp_path / "loss.pdf")


def test_a_network_too_large_leaves_the_old_picture(pnk, tmp_path):
    path = write(tmp_path, "loss.svg", "old")
    assert "limit" in pnk("analyze", "chain:501", "--draw", path, status=2).stderr
    assert path.read_text() == "old"


@pytest.mark.parametrize("name", ["a\uffffb", "a\ufffeb", "a&#65535;b", "a&#1;b", "a]]>b", "a\udcffb", "a\U0001f310b"])
def test_any_name_gives_well_formed_svg(pnk, tmp_path, name):
    path = tmp_path / f"{name}.csv"
    path.write_bytes(f'from,to\nd,"{name}"\n'.encode(errors="surrogateescape"))
    pnk("analyze", path, "--json", "--draw", tmp_path / "loss.svg", "-o", tmp_path / "report")
    nodes = groups(ElementTree.parse(tmp_path / "loss.svg").getroot(), "node")
    assert re.fullmatch("a.+b", texts(nodes[1])[0])


def test_a_missing_graphviz_is_named(pnk, tmp_path):
    launcher = ["env", f"PATH={tmp_path}"]
    result = pnk("analyze", "chain:1", "--draw", tmp_path / "loss.svg", launcher=launcher, status=3)
    assert "install the package graphviz" in result.stderr


def test_a_failing_graphviz_is_quoted_and_leaves_the_old_picture(pnk, tmp_path):
    write(tmp_path, "dot", "#!/bin/sh\necho half a picture\necho no such plugin >&2\nexit 1\n").chmod(0o755)
    path = write(tmp_path, "loss.svg", "old")
    result = pnk("analyze", "chain:1", "--draw", path, launcher=["env", f"PATH={tmp_path}"], status=3)
    assert "status 1: no such plugin" in result.stderr
    assert path.read_text() == "old"


def test_a_cable_shows_its_fuller_direction(pnk, tmp_path):
    network = write(tmp_path, "line.csv", "from,to\na,b\nb,c\nc,d\n")
    demands = write(tmp_path, "demands.csv", "source,target,volume\na,b,1\nb,a,2\nb,c,9\nd,c,15\n")
    pnk("load", network, "--demands", demands, "--capacity", 10, "--draw", tmp_path / "load.svg")
    picture = ElementTree.parse(tmp_path / "load.svg").getroot()
    colours = {texts(edge)[0]: edge.find(f"{SVG}path").get("stroke") for edge in groups(picture, "edge")}
    assert set(colours) == {"20%", "90%", "150%"}
    assert len(set(colours.values())) == 3
    assert "overloaded" in texts(picture)
