"""Finding the files that INCLUDE and `#include` name."""

import os
from collections.abc import Callable, Iterable

from cards.diagnostics import Mistake, SourceError
from cards.source import Position, Source

SourceReader = Callable[[str], Source]


class IncludedFiles:
    def __init__(
        self, folders: Iterable[str], sources: Iterable[Source], read: SourceReader
    ) -> None:
        beside_sources = (os.path.dirname(source.name) for source in sources)
        self._folders = list(dict.fromkeys([*folders, "", *beside_sources]))
        self._read = read
        self._found: dict[str, Source] = {}

    def find(self, name: str, at: Position) -> Source:
        """Look beside the file that names it, in the `-I` folders, in the working folder, and
        beside the program's other files."""
        folders = [os.path.dirname(at.source.name), *self._folders]
        paths = (os.path.join(folder, name) for folder in folders)
        path = next(filter(os.path.exists, paths), name)
        if path not in self._found:
            try:
                self._found[path] = self._read(path)
            except SourceError as error:
                raise Mistake(at, f"{name}: {error.diagnostics[0].text}") from None
        return self._found[path]
