"""`--emit html`: what the page holds, and what it does in a browser."""

import html
import json
import re

import pytest

from sdfc.page.colours import coloured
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
  (line.firstElementChild ?? line).dispatchEvent(
    new Kind(type ?? "keydown", { bubbles: true, key: action }));
  return [...document.querySelectorAll("section")].map((section) =>
    [...section.querySelectorAll("li")].flatMap((each, index) =>
      each.matches(".lit, .call") ? [[index + 1, each.textContent]] : []));
});
document.body.textContent = JSON.stringify(results);
</script>"""
# Gives each framed page the sizes of three screens, and counts what does not fit.
MEASURER = """<script>
onload = () => {
  const frames = [...document.querySelectorAll("iframe")];
  const all = (frame, what) => [...frame.contentDocument.querySelectorAll(what)];
  const sizes = [[1600, 900], [1366, 768], [1280, 720]];
  const fits = frames.flatMap((frame) => sizes.map(([width, height]) => {
    Object.assign(frame, { width, height });
    const count = (what, test) => all(frame, what).filter(test).length;
    const boxOf = (each) => each.getBoundingClientRect();
    return {
      clipped: count(".text", (each) => each.scrollWidth > each.clientWidth),
      wrapped: count("section:not(.code) li", (each) =>
        each.textContent.length <= 80 && each.clientHeight > 20),
      outside: count("section", (each) => boxOf(each).right > width + 1
        || boxOf(each).bottom > height + 1),
    };
  }));
  const paper = getComputedStyle(all(frames[0], ".text")[0]).backgroundColor;
  const inks = new Set(all(frames[0], "li, li span").map((each) => getComputedStyle(each).color));
  document.body.textContent = JSON.stringify([fits, [paper, ...inks]]);
};
</script>"""


def page(*flags, text=PROGRAM):
    result = harness.command("sdfc", "--emit", "html", *flags, stdin=text)
    assert (result.status, result.stderr) == (0, "")
    return result.stdout


def panes(text):
    return {
        title: [
            html.unescape(re.sub("</?span[^>]*>", "", line))
            for line in re.findall(r"<li[^>]*>(.*)</li>", body)
        ]
        for title, body in re.findall(r"<h2>(.*?)</h2>(.*?)</section>", text, re.S)
    }


@pytest.mark.parametrize("level", ["-O0", "-O"])
def test_each_pane_is_what_its_stage_writes(level):
    stages = {"SDF/2": "sdf2", "Cards": "fortran", "IR": "ir", "MIPS": "asm"}
    expected = {"SDF/3": PROGRAM.splitlines()} | {
        title: harness.command("sdfc", level, "--emit", kind, stdin=PROGRAM).stdout.splitlines()
        for title, kind in stages.items()
    }
    expected["IR"] = [re.sub(r'^  line ".*"', "  line", line) for line in expected["IR"]]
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


def test_no_folder_is_shown(tmp_path):
    (folder := tmp_path / "crowded").mkdir()
    (path := folder / "t.f").write_text(harness.cards("REAL A(9)", "READ *, I, A(I)", "END"))
    found = panes(text := page(path, "--check"))
    assert "crowded" not in text
    assert "  line 2" in found["IR"]
    assert any(line.endswith('.asciiz\t"t.f"') for line in found["MIPS"])


@pytest.mark.parametrize(
    ("language", "text", "expected"),
    [
        ("sdf", "      *IF (A*B .GT. C) *SKIP", "operator:*IF keyword:.GT. operator:*SKIP"),
        ("fortran", "C'DO\n   10 CALL X1('!')", "comment:C'DO label:10 keyword:CALL string:'!'"),
        ("pasc600", "{if\ndo} IF '{' 1", "comment:{if comment:do} keyword:IF string:'{' number:1"),
        ("simplefortran", 'read "$" $if', 'keyword:read string:"$" comment:$if'),
        ("dana", "If if '#' #x", "keyword:if string:'#' comment:#x"),
        ("ir", "    %1 i32 = add 2", "register:%1 keyword:add number:2"),
        ("mips", "L1:\tli\t$v0, 4 #x", "label:L1: keyword:li register:$v0 number:4 comment:#x"),
    ],
)
def test_colours(language, text, expected):
    lines = coloured(text.split("\n"), language)
    assert "\n".join("".join(piece for _, piece in line) for line in lines) == text
    found = [f"{kind}:{piece.strip()}" for line in lines for kind, piece in line if kind]
    assert " ".join(found) == expected


def in_chromium(text, folder, *more):
    """What the page's last script leaves as its text."""
    harness.need("chromium")
    (path := folder / "page.html").write_text(text)
    flags = ["--headless", "--no-sandbox", "--disable-background-networking", "--dump-dom", *more]
    shown = harness.execute(["chromium", *flags, f"--user-data-dir={folder}", path.as_uri()])
    return json.loads(html.unescape(re.search("<body>(.*)</body>", shown.stdout, re.S)[1]))


@pytest.mark.parametrize("is_dark", [False, True], ids=["light", "dark"])
def test_it_fits_a_laptop_in_either_scheme(is_dark, tmp_path):
    names = ["examples/gauss.sdf", "benchmarks/programs/sieve.f", "examples/pasc600/routes.p600"]
    frames = "".join(
        f'<iframe srcdoc="{html.escape(page(harness.ROOT / name))}"></iframe>' for name in names
    )
    scheme = f"--blink-settings=preferredColorScheme={0 if is_dark else 1}"
    fits, (paper, *inks) = in_chromium(frames + MEASURER, tmp_path, scheme)
    assert fits == [{"clipped": 0, "wrapped": 0, "outside": 0}] * 9
    assert (luminance(paper) < 0.5) == is_dark
    assert len(inks) >= 7
    for ink in inks:  # WCAG's least contrast for text.
        darker, lighter = sorted([luminance(paper), luminance(ink)])
        assert (lighter + 0.05) / (darker + 0.05) >= 4.5


def luminance(colour):
    parts = (int(each) / 255 for each in re.findall(r"\d+", colour))
    linear = (c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in parts)
    return sum(weight * c for weight, c in zip((0.2126, 0.7152, 0.0722), linear, strict=True))


def test_in_a_browser(tmp_path):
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
    results = in_chromium(page() + DRIVER % json.dumps([each[0] for each in steps]), tmp_path)
    numbers = [[[number for number, _ in pane] for pane in each] for each in results]
    assert [(each[0], each[2]) for each in numbers] == [step[1:] for step in steps]
    both_copies, one_copy = ([text.split() for _, text in each[4]] for each in results[:2])
    assert [each.count(["jal", "__end_io"]) for each in (both_copies, one_copy)] == [2, 1]
