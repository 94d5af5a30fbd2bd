"""Other model checkers agree with `pnk --exact` on weighted picks, next-hop tables and anycast."""

from fractions import Fraction

import pytest
from checkers import with_each_checker

pytestmark = with_each_checker


def delivery_by(checker, pnk, folder, *args):
    pnk("prism", *args, "-o", folder / "model.pm")
    (delivery,) = checker(folder / "model.pm", ['"delivered"'])
    return delivery


@pytest.mark.parametrize(
    ("pick", "delivery"),
    [
        ("pick { a=1 -> skip @ 3, true -> drop @ 1 }", Fraction(3, 8)),
        ("pick { a=1 -> skip @ 1/10, true -> drop @ 1/4 }", Fraction(1, 7)),
        ("pick { true -> skip @ 2, true -> drop @ 5 }", Fraction(2, 7)),
        ("pick { a=1 -> skip @ 1e12, true -> drop @ 1 }", Fraction(10**12, 2 * (10**12 + 1))),
        ("pick { a=1 -> skip @ 3, true -> drop @ 1 }; pick { a=1 -> skip @ 1, true -> drop @ 3 }", Fraction(3, 32)),
    ],
)
def test_weighted_picks(pnk, checker, tmp_path, pick, delivery):
    (tmp_path / "p.pnk").write_text(f"let main = (a<-0 +[1/2] a<-1); {pick}\n")
    assert delivery_by(checker, pnk, tmp_path, tmp_path / "p.pnk", "--packet", "a=0") == delivery


@pytest.mark.parametrize("traffic", ["--to s1", "--to-any s1,s6 --from s3,s8"])
def test_a_table_with_weights_and_arrivals(pnk, checker, tmp_path, traffic):
    header, *rows = pnk("routes", "abfattree:4", "--scheme", "f10-3", *traffic.split()).stdout.splitlines()
    weighted = [f"{row.removesuffix('1')}{1 + index % 3}" for index, row in enumerate(rows)]
    (tmp_path / "table.csv").write_text("\n".join([header, *weighted]))
    model = ["abfattree:4", "--table", tmp_path / "table.csv", "--fail", "1/4", *traffic.split()]
    (result,) = pnk.json("analyze", *model, "--exact")["results"]
    assert delivery_by(checker, pnk, tmp_path, *model) == Fraction(result["delivery"]["mean"]["exact"])
