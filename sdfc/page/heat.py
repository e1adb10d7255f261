"""A profile on the page: each line's heat and count, and the busiest procedures."""

from collections.abc import Iterator
from html import escape
from math import log
from pathlib import PurePath

from cards.source import Position, from_display, printable
from sdfc.profile.counts import NEVER, Profile, shown

_HOTTEST = 5
"""`heat.css` has a colour for each level from 1 to this."""


class Heat:
    def __init__(self, profile: Profile) -> None:
        self.profile = profile
        self._most = max(profile.lines.values(), default=0)
        self.columns = max(len(NEVER), len(shown(self._most))) + 2

    def attributes(self, at: Position | None, has_count: bool) -> str:
        count = self.profile.lines.get((at.source.name, at.line)) if at else None
        if count is None:
            return ""
        heat = f' data-heat="{self._level(count)}"'
        return f'{heat} data-count="{shown(count)}"' if has_count else heat

    def _level(self, count: int) -> int:
        """0 for a line that never ran. The others go up by equal ratios."""
        if count <= 1:
            return count
        return 1 + round((_HOTTEST - 1) * log(count) / log(self._most))

    def procedures(self) -> Iterator[str]:
        yield '<aside tabindex="0" aria-label="The busiest procedures">\n'
        for each in self.profile.procedures:
            share = self.profile.share(each)
            place = from_display(f"{PurePath(each.at.source.name).name}:{each.at.line}")
            calls = f"{each.calls:,} call{'s' * (each.calls != 1)}"
            figures = f"{each.lines_run:,} lines run, {calls}" if each.calls else "never called"
            yield (
                f'<div style="--share: {share}" title="{escape(printable(place))}">'
                f"<b>{escape(printable(each.name))}</b> {share} <small>{figures}</small></div>\n"
            )
        yield "</aside>\n"
