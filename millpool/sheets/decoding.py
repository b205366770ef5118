"""From a text file's bytes to its text."""

import codecs
import re

from charset_normalizer import from_bytes

from millpool.sheets.grids import refusal

_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Read as Chinese, the accents of `Größe` make a character that sits inside a Latin word.
_HAN_IN_A_WORD = re.compile(r"[a-z][\u4e00-\u9fff]")
_UNDECODED = re.compile("[\udc80-\udcff]")


def decoded(name: str, content: bytes, encoding: str | None = None) -> str:
    marked = next((codec for mark, codec in _MARKS if content.startswith(mark)), None)
    codec = marked or encoding or _detected(content)
    try:
        text = content.decode(codec).removeprefix("\ufeff")
    except UnicodeDecodeError as error:
        message = f"Byte {error.start:,} is not {codec}. Save it as UTF-8, or set `encoding`"
        raise refusal(name, "bad_encoding", message) from None
    if "\0" in text:
        raise refusal(name, "not_a_sheet", "This is not CSV, xlsx or JSON")
    return text


def _reads_as(content: bytes, codec: str) -> str | None:
    try:
        return content.decode(codec)
    except UnicodeDecodeError:
        return None


def _detected(content: bytes) -> str:
    even, odd = content[:4_000:2].count(0), content[1:4_000:2].count(0)
    if max(even, odd) > 4 * min(even, odd) + 1:
        return "utf-16-le" if odd > even else "utf-16-be"
    # UTF-8 with a damaged byte is refused: read as a code page, all its accents would be garbled.
    lenient = content.decode("utf-8", "surrogateescape")
    damaged = len(_UNDECODED.findall(lenient))
    if len(lenient) - len(lenient.encode("ascii", "ignore")) >= 3 * damaged:
        return "utf-8"
    chinese = _reads_as(content, "gb18030")
    if chinese is None or _reads_as(content, "windows-1252") is None:
        return "windows-1252" if chinese is None else "gb18030"
    # The detector needs more than the few Chinese words that a sheet may have.
    if _reads_as(content, "gb2312") is not None and not _HAN_IN_A_WORD.search(chinese):
        return "gb18030"
    best = from_bytes(content, cp_isolation=["cp1252", "gb18030"]).best()
    return best.encoding if best else "windows-1252"
