"""The zipped XML that xlsx and ods files are made of."""

import io
import zipfile
from collections.abc import Callable
from xml.parsers import expat

from millpool.domain.errors import TooLargeError
from millpool.sheets.wording import BadFile

MOST_UNPACKED_BYTES = 64 * 2**20

Attributes = dict[str, str]


def unpacked(content: bytes) -> dict[str, bytes]:
    """zipfile never unpacks more than a part's stated size, so the stated sizes can be trusted."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = archive.infolist()
        if sum(part.file_size for part in parts) > MOST_UNPACKED_BYTES:
            raise TooLargeError(BadFile.LARGE_UNPACKED(most=MOST_UNPACKED_BYTES))
        return {part.filename: archive.read(part) for part in parts}


def scan(
    xml: bytes,
    opened: Callable[[str, Attributes], None],
    closed: Callable[[str], None] | None = None,
    text: Callable[[str], None] | None = None,
) -> None:
    """Call back for each element, with no tree. Its name comes without its prefix."""

    def refuse(*_: object) -> None:
        raise ValueError("An entity can swell without limit, and no spreadsheet declares one.")

    parser = expat.ParserCreate()
    parser.buffer_text, parser.EntityDeclHandler = True, refuse
    parser.StartElementHandler = lambda name, about: opened(name.rpartition(":")[2], about)
    if closed is not None:
        parser.EndElementHandler = lambda name: closed(name.rpartition(":")[2])
    parser.CharacterDataHandler = text
    parser.Parse(xml, True)


def is_true(attribute: str | None) -> bool:
    return attribute in ("1", "true")
