"""A mistake draws one error, where it is, and hides no other."""

import pytest

from benchmarks import deletions
from tests import harness

PROGRAM = """\
program shapes;
const sides = 4;
type point = record
       across, down: integer
     end;
     corners = array[1..sides] of point;
var shape: corners;
    count, total: integer;
procedure show(n: integer);
begin
  if n > 0 then
  begin
    write(n);
    show(n - 1)
  end
end;
begin
  total := 0;
  for count := 1 to sides do begin
    total := total + shape[count].across;
    show(total)
  end;
  while total > 0 do total := total - 1;
  write(total)
end.
"""


def errors(*changes, name="t.sp"):
    text = PROGRAM
    for old, new in changes:
        assert text.count(old) == 1
        text = text.replace(old, new)
    return harness.diagnose(text, name)


@pytest.mark.parametrize("name", ["t.sp", "t.p600"])
@pytest.mark.parametrize(
    ("old", "new", "line", "text"),
    [
        ("total := 0;", "total := 0\n\n{ next }", 18, "expected ';' after '0'"),
        ("corners;", "corners", 7, "expected ';' after 'corners'"),
        ("1)\n  end\n", "1)\n", 14, "close the 'begin' of line 12"),
        ("  end\nend;", "  end\n;", 16, "close the 'begin' of line 10"),
        ("(total)\n  end;", "(total);", 21, "close the 'begin' of line 19"),
        ("     end;", "     ;", 5, "close the 'record' of line 3"),
        ("end.\n", "", 24, "close the 'begin' of line 17"),
        ("do begin", "do", 19, "expected 'begin' after 'do'"),
        ("then\n  begin", "then", 11, "expected 'begin' after 'then'"),
        ("begin\n  total := 0", "  total := 0", 17, "expected 'begin'"),
        ("= record", "=", 3, "expected 'record'"),
        ("var shape", "shape", 7, "expected 'var'"),
        ("procedure show", "show", 9, "expected 'procedure'"),
        ("count, total:", "count total:", 8, "expected ',' or ':'"),
        ("across, down:", "across down:", 4, "expected ',' or ':'"),
        ("count, total:", "count, totla:", 18, "did you mean totla?"),
        ("show(total)", "show(totl)", 21, "did you mean total?"),
        ("show(total)", "shwo(total)", 21, "did you mean show?"),
        ("].across", "].acros", 20, "did you mean across?"),
        ("total: integer", "total: integr", 8, "did you mean integer?"),
        ("write(n)", "wirte(n)", 13, "did you mean write?"),
        ("while", "whlie", 23, "did you mean while?"),
        ("do begin", "do begn", 19, "did you mean begin?"),
        (" then", " than", 11, "did you mean then?"),
        ("procedure", "procedur", 9, "did you mean procedure?"),
        ("record", "recrod", 3, "did you mean record?"),
        ("0 do", "0 od", 23, "did you mean do?"),
    ],
)
def test_one_mistake(name, old, new, line, text):
    (error,) = errors((old, new), name=name)
    assert error.startswith(f"{line}:")
    assert text in error


def test_a_badly_formed_name_is_refused_once():
    text = "program t;\nvar x_: integer;\nbegin x_ := 1;\nwrite(X_) end."
    assert harness.diagnose(text, "t.sp") == ["2:5: error: a name cannot end in _: write x"]


def test_a_reserved_name_is_refused_once():
    text = "program t;\nvar length: integer;\nbegin length := 1; write(length + 1) end."
    (error,) = harness.diagnose(text, "t.p600")
    assert error.startswith("2:5: error: expected a name, but length is reserved")


@pytest.mark.parametrize(
    "changes",
    [
        {2: ("sides = 4", "sides 4"), 13: ("write(n);", "write(n;"), 23: ("0 do", "0")},
        {13: ("write(n)", "write(m)"), 18: ("l := 0", "l := 'a'"), 20: ("].across", "].up")},
        {13: ("write(n);", "write(n)"), 18: ("l := 0", "l := 'a'"), 24: ("e(total)", "e(sum)")},
        {7: ("corners;", "corners"), 15: ("  end\nend;", "\nend;"), 23: ("while", "whlie")},
        {4: ("across, down:", "across down:"), 11: ("n > 0", "n"), 24: ("e(total)", "e(total")},
    ],
    ids=["syntax", "meaning", "mixed", "structure", "declaration"],
)
def test_three_unrelated_mistakes_get_three_errors(changes):
    lines = [int(error.split(":")[0]) for error in errors(*changes.values())]
    assert lines == list(changes)


@pytest.mark.parametrize("language", ["simplepascal", "pasc600"])
def test_deleting_each_token_of_the_examples(language):
    on_the_line, second = deletions.shares(list(deletions.refusals(deletions.programs(language))))
    assert on_the_line >= 0.90
    assert second <= 0.03


def test_the_symbol_table_shows_the_structure_of_types():
    text = """program t;
        type day = (mon, tue); digit = '0'..'9'; days = set of day; row = list of real;
             entry = record mark: char; count: integer; on: boolean end;
             table = array[-1..1, day] of entry;
        begin end."""
    listing = harness.command("sdfc", "-x", "pasc600", "--emit", "symbols", stdin=text).stdout
    assert {
        "day type enumeration 4 bytes, (mon, tue)",
        "digit type subrange 1 byte, '0'..'9' of char",
        "days type set 4 bytes, of day",
        "row type list 4 bytes, of real",
        "entry type record 12 bytes",
        "entry.mark field char offset 0, 1 byte",
        "entry.count field integer offset 4, 4 bytes",
        "entry.on field boolean offset 8, 1 byte",
        "table type array 72 bytes, [-1..1, mon..tue] of entry",
    } <= {" ".join(line.split()) for line in listing.splitlines()}
