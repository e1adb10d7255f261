"""Writing small decks, and reading what the stages make of them."""

import re

from cards.decoding import decode
from cards.diagnostics import Diagnostics, SourceError
from sdfc import api
from sdfc.preprocess import fortran_lines
from tests import harness
from tests.harness import as_bytes


def block(header, *lines):
    """Body lines begin in column 10; `label|text` fills columns 1 to 6, and `=text` is a card."""
    cards = [f"      {header}"]
    for line in lines:
        margin, _, text = line.rpartition("|")
        cards.append(line[1:] if line.startswith("=") else f"{margin:9}{text}")
    return "\n".join([*cards, "      *END", ""])


def main(*lines):
    return block("*MAIN M", *lines)


def sub(name, *lines):
    return block(f"*BEGIN {name}", *lines)


def squeezed(text):
    """Each statement as `label|text`, or as its text, without blanks or comments."""
    statements = []
    for card in text.splitlines():
        label, field = (part.replace(" ", "") for part in (card[:5], card[6:72]))
        if card[:1] in "Cc*" or not field:
            continue
        if card[5] not in " 0":
            statements[-1] += field
        else:
            statements.append(f"{label}|{field}" if label else field)
    return statements


def translated(*lines):
    """The SDF/2 body of a main block."""
    return squeezed(api.translate(main(*lines)))[1:-1]


def expanded(text, **options):
    return squeezed(api.expand(text, **options))


def cards(text):
    return api.expand(text, sequence=False).splitlines()


def lettered(statements):
    """With a, b, c... for labels in the order of their definitions: their values are free."""
    labels = [each.partition("|")[0] for each in statements if "|" in each]
    assert len(set(labels)) == len(labels)
    letters = dict(zip(labels, "abcdefghij", strict=False))
    return [re.sub(r"\d+", lambda n: letters.get(n[0], n[0]), each) for each in statements]


def reports(text):
    """What the two stages report, as `line:column: severity: text`."""
    diagnostics = Diagnostics()
    try:
        list(fortran_lines(decode("t.sdf", as_bytes(text)), diagnostics))
        found = diagnostics.in_order()
    except SourceError as error:
        found = error.diagnostics
    return [f"{each.where}: {each.severity}: {each.text}".removeprefix("t.sdf:") for each in found]


def assert_report(text, start, words):
    """There is one report: it begins with `start` and holds `words`."""
    (report,) = reports(text)
    assert report.startswith(f"{start}: ")
    assert words in report


def gfortran_output(text, free_form=False):
    """What gfortran's build prints."""
    form = ["-ffree-form"] if free_form else []
    result = harness.gfortran(text, b"", *form)
    assert result.status == 0, result.stderr
    return result.stdout
