"""Bad input gets exit status 2 and one message, which names the cause."""

import pytest
from answers import refusal, write


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("analyse fattree:4", ["analyse", "analyze"]),
        ("analyze", ["TOPOLOGY"]),
        ("analyze fattree:4 fattree:6", ["fattree:6"]),
        ("analyze fattree:4 --fial 0.1", ["--fial", "--fail"]),
        ("analyze fattree:4 --fail", ["--fail"]),
        ("analyze fattree:4 --fail 1.5", ["--fail", "1.5"]),
        ("analyze fattree:4 --fail -0.1", ["--fail", "-0.1"]),
        ("analyze fattree:4 --fail 1/0", ["--fail", "1/0"]),
        ("analyze fattree:4 --fail often", ["--fail", "often"]),
        ("analyze fattree:4 --fail 0,001", ["0,001", "comma"]),
        ("analyze fattree:4 --fail 0.1,,0.2", ["--fail"]),
        ("analyze fattree:4 --max-failures -1", ["--max-failures", "-1"]),
        ("analyze fattree:4 --max-failures 1.5", ["--max-failures", "1.5"]),
        ("analyze fattree:4 --failing edge", ["edge", "core"]),
        ("analyze fattree:4 --scheme ecpm", ["ecpm", "ecmp"]),
        ("analyze fattree:4 --to s99", ["s99"]),
        ("analyze fattree:4 --to s1,s99", ["s99"]),
        ("analyze fattree:4 --cost km", ["km"]),
        ("analyze fattree:4 --hops many", ["--hops", "many"]),
        ("analyze fattree:4 --hops 99999999999", ["--hops", "99999999999"]),
        ("analyze fattree:4 --json --csv", ["--json", "--csv"]),
        ("analyze fattree:4 --packet sw=1", ["--packet"]),
        ("analyze fattree:4 -j 0", ["-j", "0"]),
        ("analyze fattree:4 -j 1025", ["-j", "1024"]),
        ("analyze fattree:4 --distribute never", ["--distribute", "never", "always", "auto"]),
        ("analyze fattree:5", ["even"]),
        ("analyze chain:2 --scheme f10-3", ["f10-3", "level"]),
        ("analyze chain:2 --failing core", ["core", "level"]),
        ("analyze missing.dot", ["missing.dot", "No such file"]),
        ("model fattree:4 --scheme spf,ecmp", ["spf,ecmp"]),
        ("compare fattree:4 ecmp", ["compare"]),
        ("compare fattree:4 ecmp telport", ["telport", "teleport"]),
        ("compare p.pnk main mian", ["mian", "main"]),
        ("compare p.pnk main main --fail 1/2", ["--fail"]),
        ("check p.pnk", ["p.pnk", "check"]),
        ("check missing.pnk", ["missing.pnk", "No such file"]),
        ("run p.pnk --packet f", ["--packet", "f"]),
        ("run p.pnk --packet f=x", ["--packet", "f=x"]),
        ("run p.pnk --packet f=1,f=2", ["--packet", "f"]),
        ("run p.pnk --packet f=9223372036854775808", ["9223372036854775808"]),
        ("run p.pnk --packet f=1 --program other", ["other"]),
        ("compile p.pnk --format png", ["png", "dot"]),
    ],
)
def test_bad_usage(pnk, tmp_path, command, words):
    write(tmp_path, "p.pnk", "let main = f=1")
    message = refusal(pnk, *command.split(), cwd=tmp_path)
    assert [word for word in words if word not in message] == []


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("let p = f<-1 +[1.5] skip", ["1.5"]),
        ("let p = choose { f<-1 @ 1/2, f<-2 @ 1/3 }", ["5/6"]),
        ("let p = choose { f<-1 @ 1/2, f<-2 }", ["weight"]),
        ("let p = if f<-1 then skip else drop", ["predicate"]),
        ("let p = not f<-1", ["predicate"]),
        ("let p = if f=1 then skip )", ["else"]),
        ("let p = (if f=1 then pick { g=1 -> skip } else drop)", ["else", "pick", "parentheses"]),
        ("let p = frist", ["frist", "first"]),
        ("let p = p", ["p"]),
        ("let p = first(skip)", ["first"]),
        ("let p = f<-9223372036854775808", ["9223372036854775808"]),
        ("let p = f<-1 + f<-2", ["guarded"]),
        ("let p = f<-1 & f<-2", ["guarded"]),
        ("let p = (f<-1)*", ["guarded"]),
        ("let p = dup", ["guarded"]),
        ("let while = skip", ["while"]),
        ('include "nowhere.pnk"', ["nowhere.pnk"]),
    ],
)
def test_a_bad_program_is_shown_with_a_caret(pnk, tmp_path, line, words):
    write(tmp_path, "p.pnk", f"let first = skip\n{line}\ncheck skip == skip\n")
    message, source, caret = refusal(pnk, "check", "p.pnk", cwd=tmp_path).splitlines()
    place, cause = message.removeprefix("pnk: ").split(": ", 1)
    path, line_number, column = place.split(":")
    assert (path, line_number) == ("p.pnk", "2")
    assert [word for word in words if word not in cause] == []
    assert source.endswith(line)
    assert caret.index("^") == source.index(line) + int(column) - 1


def test_no_arguments_is_bad_usage(pnk):
    assert "--help" in refusal(pnk)


@pytest.mark.parametrize("command", ["analyze fattree:4 --to s99", "analyze fattree:4 --s99", "check s99.pnk"])
def test_under_mpirun_the_message_comes_once(pnk, mpirun, command):
    alone = refusal(pnk, *command.split())
    assert refusal(pnk, *command.split(), launcher=mpirun(3)).count(alone) == 1


def test_a_full_disk_is_a_failed_run(pnk):
    message = refusal(pnk, "analyze", "fattree:4", launcher=["sh", "-c", '"$@" >/dev/full', "sh"], status=3)
    assert "No space left" in message
