"""What programs mean, as `run` and `check` show it."""

from fractions import Fraction

import pytest
from answers import distribution, refusal, write

HALF, THIRD = Fraction(1, 2), Fraction(1, 3)


@pytest.mark.parametrize(
    ("program", "packet", "outputs"),
    [
        ("skip", "f=4", {"f=4": 1}),
        ("f=1", "f=2", {}),
        ("f!=1; not g=1", "f=2,g=2", {"f=2,g=2": 1}),
        ("f=1; g=1 or f=2; g=2", "f=2,g=2", {"f=2,g=2": 1}),
        ("f<-1", "other=7", {"f=1,other=7": 1}),
        ("f<-1; f<-2", "", {"f=2": 1}),
        ("f<-9223372036854775807", "", {"f=9223372036854775807": 1}),
        ("f<-1 +[1/3] f<-2", "", {"f=1": THIRD, "f=2": 2 * THIRD}),
        ("f<-1 +[1/2] skip", "f=1", {"f=1": 1}),
        ("f<-1 +[1/2] f<-2 +[1/2] drop", "", {"f=1": HALF, "f=2": HALF / 2}),
        ("f<-1; g<-1 +[0] f<-2; g<-2", "", {"f=2,g=2": 1}),
        ("choose { f<-1, f<-2, drop }", "", {"f=1": THIRD, "f=2": THIRD}),
        ("choose { f<-1 @ 25%, f<-2 @ .75, f<-3 @ 0 }", "", {"f=1": HALF / 2, "f=2": 3 * HALF / 2}),
        ("case f=1 then g<-1 else case true then g<-2", "f=1", {"f=1,g=1": 1}),
        ("case f=1 then g<-1 else case f=2 then g<-2", "f=3", {}),
        ("if f=1 then case g=1 then h<-1 else h<-2 else h<-3", "f=1,g=0", {"f=1,g=0,h=2": 1}),
        ("pick { f=1 -> g<-1, f=2 -> g<-2, true -> g<-3 }", "f=1", {"f=1,g=1": HALF, "f=1,g=3": HALF}),
        ("pick { f=1 -> g<-1 } else g<-9", "f=0", {"f=0,g=9": 1}),
        ("pick { f=1 -> g<-1 }", "f=0", {}),
        ("pick { f=1 -> g<-1 @ 1.5, f=2 -> g<-2 @ 9, true -> drop @ 3/2 }", "f=1", {"f=1,g=1": HALF}),
        ("pick { f=1 -> g<-1 @ 3, f=2 -> g<-2 @ 1 } else g<-9", "f=0", {"f=0,g=9": 1}),
        ("while f=0 do (f<-1 +[1/9] skip)", "f=0", {"f=1": 1}),
        ("while f=0 do choose { f<-1, f<-2, skip }; while f=2 do skip", "f=0", {"f=1": HALF}),
        ("do g<-1 while false", "", {"g=1": 1}),
        ("var f<-1 in f=1; g<-1; f<-2", "f=5", {"f=5,g=1": 1}),
        ("var t<-0 in (t<-1 +[1/3] skip); t=1", "f=5", {"f=5": THIRD}),
        ("var f<-1 in (var f<-2 in skip); f=1", "f=0", {"f=0": 1}),
        ("f←1 ⊕[1e-3] ¬true", "", {"f=1": Fraction(1, 1000)}),
    ],
)
def test_output_distribution(pnk, tmp_path, program, packet, outputs):
    assert distribution(pnk, write(tmp_path, "p.pnk", f"let main = {program}"), packet) == outputs


@pytest.mark.parametrize(
    "check",
    [
        "if f=1 then skip else f<-1 == f<-1",
        "f=1; f<-1 ≡ f=1",
        "f=0 or f=1 < skip",
        "f<-1 ≢ f<-2",
        "f<-1 == f<-2 ignoring f",
        "f<-1; g<-1 +[1/2] f<-2; g<-2 == skip ignoring f, g",
        "while true do skip == drop",
        "drop ≤ drop",
        "skip +[1e-400] drop < skip +[2e-400] drop",
        "skip +[0.333333333333333333333333333333] drop < skip +[1/3] drop",
        "while f=0 do (f<-1 +[1e-30] skip) == if f=0 then f<-1 else skip",
    ],
)
def test_relation_holds(pnk, tmp_path, check):
    answer = pnk.json("check", write(tmp_path, "p.pnk", f"check {check}"))
    assert (answer["passed"], answer["failed"]) == (1, 0)


def test_parameters_stand_for_programs_and_see_the_callers_locals(pnk, tmp_path):
    source = "let twice(p) = p; p\nlet step = if n=0 then n<-1 else n<-2\nlet main = var n<-0 in twice(step); n=2; f<-1"
    path = write(tmp_path, "p.pnk", source)
    assert distribution(pnk, path, "") == {"f=1": 1}
    assert distribution(pnk, path, "n=0", program="twice(step +[1/2] drop)") == {"n=2": HALF / 2}


def test_only_a_field_that_the_answer_depends_on_must_be_given(pnk, tmp_path):
    path = write(tmp_path, "p.pnk", "let main = if sw=1 then pt<-1 else vlan=7")
    assert distribution(pnk, path, "sw=1") == {"pt=1,sw=1": 1}
    assert "vlan" in refusal(pnk, "run", path, "--packet", "sw=2")


def test_ignoring_a_field_that_no_program_mentions_only_warns(pnk, tmp_path):
    write(tmp_path, "a.pnk", "let p = vlan<-1\nlet q = vlan<-2")
    done = pnk("compare", "a.pnk", "p", "q", "--ignoring", "vlam", status=1, cwd=tmp_path)
    assert "'vlam'" in done.stderr
    assert "vlan" in done.stderr
    pnk("compare", "a.pnk", "p", "q", "--ignoring", "pt,vlan", cwd=tmp_path)


def test_includes_are_relative_to_the_including_file(pnk, tmp_path):
    write(tmp_path, "lib/coin.pnk", 'include "parts/heads.pnk"\nlet coin = heads +[1/2] drop')
    write(tmp_path, "lib/parts/heads.pnk", "let heads = f<-1")
    write(tmp_path, "app/top.pnk", 'include "../lib/coin.pnk"\ninclude "../lib/parts/heads.pnk"\ncheck coin < heads')
    assert pnk.json("check", "app/top.pnk", cwd=tmp_path)["passed"] == 1


def test_an_include_cycle_is_refused(pnk, tmp_path):
    write(tmp_path, "a.pnk", 'include "b.pnk"\ncheck skip == skip')
    write(tmp_path, "b.pnk", '\ninclude "./a.pnk"')
    message = refusal(pnk, "check", "a.pnk", cwd=tmp_path)
    assert "b.pnk:2:" in message
    assert "cycle" in message


def test_an_error_in_an_included_file_names_that_file(pnk, tmp_path):
    write(tmp_path, "a.pnk", 'include "b.pnk"\ncheck skip == skip')
    write(tmp_path, "b.pnk", "\n\nlet p = f<-")
    assert "b.pnk:3:" in refusal(pnk, "check", "a.pnk", cwd=tmp_path)
