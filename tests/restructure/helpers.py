from cards.decoding import decode
from cards.diagnostics import Diagnostics
from cards.fixed_form import Form
from cards.limits import deep_recursion
from sdfc.fort2sdf import restructured as units_of


def with_warnings(text, name="t.f"):
    """The SDF, and each warning as `line: text`."""
    diagnostics = Diagnostics()
    with deep_recursion():
        units = units_of(decode(name, text.encode()), Form(), diagnostics)
    lines = "".join(f"{line}\n" for unit in units for line in unit.lines)
    warnings = [f"{each.where.line}: {each.text}" for each in diagnostics.in_order()]
    return lines.encode("latin-1").decode(), warnings


def restructured(text):
    """No unit may be left as it is."""
    result, warnings = with_warnings(text)
    assert warnings == []
    return result
