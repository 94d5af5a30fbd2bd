"""Workbooks, written part by part as ECMA-376 lays them out."""

import zipfile
from fractions import Fraction

import pytest
from answers import exact, refusal, write

RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
FORMATS = ["General", "0.00%", "[h]:mm", "yyyy-mm-dd hh:mm", "0.0&quot;%&quot;", "[Red]0.0 &quot;days&quot;"]
PLAIN, PERCENT, DURATION, DATE, PERCENT_SIGN, DECORATED = range(len(FORMATS))


def cell(value, strings):
    """A text, a number, a number with its style, or a cell's own XML."""
    if isinstance(value, str) and value.startswith("<"):
        return value
    if isinstance(value, str):
        return f'<c t="s"><v>{strings.setdefault(value, len(strings))}</v></c>'
    number, style = value if isinstance(value, tuple) else (value, PLAIN)
    return "<c/>" if value is None else f'<c s="{style}"><v>{number}</v></c>'


def relationships(targets):
    items = (
        f'<Relationship Id="r{i}" Type="{RELATION}/{kind}" Target="{to}"/>' for i, (kind, to) in enumerate(targets)
    )
    return f"<Relationships>{''.join(items)}</Relationships>"


def workbook(folder, sheets, after=""):
    """`sheets` has the rows of each by its name. A row is a list of cells, or its own XML."""
    strings, parts = {}, {}
    for i, rows in enumerate(sheets.values()):
        xml = (row if isinstance(row, str) else f"<row>{''.join(cell(c, strings) for c in row)}</row>" for row in rows)
        parts[f"xl/worksheets/{i}.xml"] = f"<worksheet><sheetData>{''.join(xml)}</sheetData>{after}</worksheet>"
    tabs = "".join(f'<sheet name="{name}" r:id="r{i}"/>' for i, name in enumerate(sheets))
    targets = [("worksheet", f"worksheets/{i}.xml") for i in range(len(sheets))]
    formats = "".join(f'<numFmt numFmtId="{164 + i}" formatCode="{code}"/>' for i, code in enumerate(FORMATS))
    styles = "".join(f'<xf numFmtId="{164 + i}"/>' for i in range(len(FORMATS)))
    parts |= {
        "_rels/.rels": relationships([("officeDocument", "xl/workbook.xml")]),
        "xl/workbook.xml": f'<workbook xmlns:r="{RELATION}"><sheets>{tabs}</sheets></workbook>',
        "xl/_rels/workbook.xml.rels": relationships([*targets, ("sharedStrings", "/xl/s.xml"), ("styles", "t.xml")]),
        "xl/s.xml": f"<sst>{''.join(f'<si><t>{text}</t></si>' for text in strings)}</sst>",
        "xl/t.xml": f"<styleSheet><numFmts>{formats}</numFmts><cellXfs>{styles}</cellXfs></styleSheet>",
    }
    with zipfile.ZipFile(folder / "book.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return folder / "book.xlsx"


def down(pnk, *words, **options):
    (result,) = pnk.json("availability", *words, "--precision=0", "--exact", "--strict", **options)["results"]
    return exact(result["unavailability"]["max"]["lower"])


@pytest.mark.parametrize(
    ("titles", "cells", "expected"),
    [
        (["fail"], ["<c><v>0.25600000000000001</v></c>"], "0.256"),
        (["fail"], ["<c><v>1.0000000000000001E-5</v></c>"], "1e-5"),
        (["Availability"], [(0.9995, PERCENT)], "0.0005"),
        (["fail (%)"], [(0.005, PERCENT)], "0.005"),
        (["fail (%)"], [(5e-07, PERCENT)], "5e-7"),
        (["fail (%)"], [0.5], "0.005"),
        (["fail"], [(0.5, PERCENT_SIGN)], "0.005"),
        (["fail"], [(0.5, DECORATED)], "0.5"),
        (["fail"], ["<c><f>1/4</f><v>0.25</v></c>"], "0.25"),
        (["fail"], ['<c t="inlineStr"><is><r><t>0,</t></r><r><t>1</t></r><rPh><t>9</t></rPh></is></c>'], "0.1"),
        (["MTBF (h)", "MTTR (h)"], [1.125, 1.125], "0.5"),
        (["MTBF (h)", "MTTR (h)"], [36, (0.5, DURATION)], "0.25"),
        (["note", "fail"], ['a | "b"_x000A_c', 0.1], "0.1"),
        (["note", "fail"], ['<c r="D2"><v>0.1</v></c>'], "0.1"),
        (["note", "fail"], ["<c><f>A1</f><v/></c>", 0.1], "0.1"),
    ],
)
def test_cells_count_by_what_they_store(pnk, tmp_path, titles, cells, expected):
    book = workbook(tmp_path, {"Links": [["source", "target", *titles], ["#1", 7, *cells]]})
    assert down(pnk, book, "--from=#1", "--to=7") == Fraction(expected)


SHEETS = {
    "Read me": [["Our network"], ["Author", "Ops"]],
    "Cables": [["Cables"], [], ["Node A", "Node B", "srlg", "bandwidth", "capacity"], ["a", "b", "duct", None, 10]],
    "Ducts": [["group", "fail"], ["duct", 0.25]],
    "Traffic": [["time", "source", "target", "volume"], [(45719.25, DATE), "a", "b", 5], [(45720, DATE), "a", "b", 2]],
}


def test_each_flag_finds_its_own_sheet(pnk, tmp_path):
    book = workbook(tmp_path, SHEETS)
    worst = pnk.json("load", book, "--groups", book, "--demands", book, "--strict")["worst"]
    assert (worst["utilisation"]["value"], worst["period"]) == (0.5, "2025-03-03 06:00")
    assert down(pnk, "-", "--groups", f"{book}:ducts", stdin=book.read_bytes()) == Fraction(1, 4)


def test_a_sheet_may_be_named_and_a_rival_gets_a_warning(pnk, tmp_path):
    header = ["source", "target", "fail"]
    book = workbook(tmp_path, {"Core": [header, ["a", "b", 0.1]], "Access 2": [header, ["a", "b", 0.2]]})
    assert "'Access 2' would do too" in pnk("topology", book).stderr
    assert down(pnk, f"{book}:Access 2") == Fraction(1, 5)
    assert "unknown sheet 'Acess'" in refusal(pnk, "topology", f"{book}:Acess")
    assert "would replace the input" in refusal(pnk, "topology", f"{book}:Core", "-o", book)


def test_a_merged_cell_counts_in_each_of_its_rows(pnk, tmp_path):
    rows = [["source", "target", "fail"], ["a", "b", 0.5], [None, "b"], ["a", "b", 0.1]]
    merges = '<mergeCells><mergeCell ref="C2:C3"/><mergeCell ref="A2:A3"/></mergeCells>'
    assert down(pnk, workbook(tmp_path, {"S": rows}, merges)) == Fraction(1, 40)


def test_hidden_rows_count_with_a_warning(pnk, tmp_path):
    hidden = '<row r="9" hidden="1"><c><v>1</v></c><c><v>2</v></c></row>'
    assert "1 hidden row is read" in pnk("topology", workbook(tmp_path, {"S": [["from", "to"], hidden]})).stderr


@pytest.mark.parametrize(
    ("last", "cause"),
    [
        ("<c><f>1/4</f><v/></c>", "book.xlsx:S:7: fail: the formula has no stored value"),
        ('<c t="e"><v>#DIV/0!</v></c>', "book.xlsx:S:7: fail of the link"),
        ('<c t="s"><v>99</v></c>', "a string that it lacks"),
        ('<c r="A7"><v>1</v></c>', "out of place"),
        ("<c>", "mismatched tag"),
        ("<a>" * 200, "nest too deeply"),
        ("<c><v>" + "1" * 5_000_000, "limit of 4 MiB"),
    ],
    ids=range(7),
)
def test_a_refusal_names_the_sheet_the_row_and_the_cause(pnk, tmp_path, last, cause):
    rows = [["source", "target", "fail"], f'<row r="7"><c><v>1</v></c><c><v>2</v></c>{last}</row>']
    assert cause in refusal(pnk, "topology", workbook(tmp_path, {"S": rows}))


def test_what_is_no_sound_workbook_is_refused(pnk, tmp_path):
    whole = workbook(tmp_path, SHEETS).read_bytes()
    assert "cut short" in refusal(pnk, "topology", "-", stdin=whole[:-30])
    size = whole.index(b"PK\1\2") + 24  # of the first part, unpacked, in the directory
    huge = whole[:size] + (2**30 + 1).to_bytes(4, "little") + whole[size + 4 :]
    assert "larger than the limit of 1 GiB" in refusal(pnk, "topology", "-", stdin=huge)
    with zipfile.ZipFile(tmp_path / "book.ods", "w") as archive:
        archive.writestr("content.xml", "<a/>")
    assert "no .xlsx workbook" in refusal(pnk, "topology", tmp_path / "book.ods")
    assert "no workbook" in refusal(pnk, "topology", f"{write(tmp_path, 'text.xlsx', 'a,b')}:Sheet")
