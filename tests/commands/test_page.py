"""`--emit html`: what the page holds, and what it does in a browser."""

import html
import json
import re

import pytest

from tests import harness

PROGRAM = """\
A & B <script>alert("x")</script> </li>
      *MAIN TWICE
         *CALL SHOW
         K = 7 +
     +      8
         *CALL SHOW
         END
      *END
      *BEGIN SHOW
         PRINT *, K, '<b>é'
      *END
"""
# Acts on a line as a reader would, and leaves what is marked in each pane as the page's text.
DRIVER = """<script>
const results = %s.map(([action, pane, number]) => {
  const line = document.querySelectorAll("section")[pane].querySelectorAll("li")[number - 1];
  if (action === "select") getSelection().setBaseAndExtent(line, 0, line.nextElementSibling, 1);
  const type = { point: "mouseover", click: "click", select: "click" }[action];
  const Kind = type ? MouseEvent : KeyboardEvent;
  line.dispatchEvent(new Kind(type ?? "keydown", { bubbles: true, key: action }));
  return [...document.querySelectorAll("section")].map((section) =>
    [...section.querySelectorAll("li")].flatMap((each, index) =>
      each.matches(".lit, .call") ? [[index + 1, each.textContent]] : []));
});
document.body.textContent = JSON.stringify(results);
</script>"""


def page(*flags, text=PROGRAM):
    result = harness.command("sdfc", "--emit", "html", *flags, stdin=text)
    assert (result.status, result.stderr) == (0, "")
    return result.stdout


def panes(text):
    return {
        title: [html.unescape(line) for line in re.findall(r"<li[^>]*>([^<]*)</li>", body)]
        for title, body in re.findall(r"<h2>(.*?)</h2>(.*?)</section>", text, re.S)
    }


@pytest.mark.parametrize("level", ["-O0", "-O"])
def test_each_pane_is_what_its_stage_writes(level):
    stages = {"SDF/2": "sdf2", "Cards": "fortran", "IR": "ir", "MIPS": "asm"}
    expected = {"SDF/3": PROGRAM.splitlines()} | {
        title: harness.command("sdfc", level, "--emit", kind, stdin=PROGRAM).stdout.splitlines()
        for title, kind in stages.items()
    }
    assert panes(page(level)) == expected


def test_source_stays_text_and_nothing_is_fetched(tmp_path):
    (path := tmp_path / '<i>".sdf').write_bytes(PROGRAM.encode("latin-1"))
    text = page(path)
    assert (text.count("<script"), text.count("<b>"), text.count("<i>")) == (1, 0, 0)
    assert not re.search(r"\b(src|href)=|url\(|@import", text)
    assert "....+....7....+....8" in text


@pytest.mark.parametrize(
    "name", ["examples/pasc600/routes.p600", "benchmarks/programs/sieve.f"], ids=["pascal", "f77"]
)
def test_other_languages_have_three_panes(name):
    found = panes(page(harness.ROOT / name))
    assert list(found) == ["Source", "IR", "MIPS"]
    assert found["Source"] == (harness.ROOT / name).read_text().splitlines()


def test_in_a_browser(tmp_path):
    harness.need("chromium")
    # Each action, and the lines that it should mark in the SDF/3 and in the cards.
    steps = [
        (["point", 0, 10], [10], [1, 4]),
        (["point", 2, 4], [6, 10], [4]),
        (["point", 0, 3], [3], [1]),
        (["click", 0, 5], [4, 5], [2, 3]),
        (["point", 0, 10], [4, 5], [2, 3]),
        (["ArrowDown", 0, 5], [6], [4]),
        (["Escape", 0, 5], [], []),
        (["select", 2, 1], [3, 4, 5, 10], [1, 2, 3]),
    ]
    (path := tmp_path / "page.html").write_text(page() + DRIVER % json.dumps([s[0] for s in steps]))
    flags = ["--headless", "--no-sandbox", "--disable-background-networking", "--dump-dom"]
    shown = harness.execute(["chromium", *flags, f"--user-data-dir={tmp_path}", path.as_uri()])
    results = json.loads(html.unescape(re.search("<body>(.*)</body>", shown.stdout, re.S)[1]))
    numbers = [[[number for number, _ in pane] for pane in each] for each in results]
    assert [(each[0], each[2]) for each in numbers] == [step[1:] for step in steps]
    both_copies, one_copy = ([text.split() for _, text in each[4]] for each in results[:2])
    assert [each.count(["jal", "__end_io"]) for each in (both_copies, one_copy)] == [2, 1]
