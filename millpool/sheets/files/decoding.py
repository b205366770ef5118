"""From a text file's bytes to its text."""

import codecs
import re
from itertools import islice

import chardet

from millpool.sheets.grids import refusal
from millpool.sheets.wording import BadFile

_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Those in which Excel saves CSV. A sheet has too few words to choose among many more.
_CODE_PAGES = [f"cp{number}" for number in (*range(1250, 1258), 874, 932, 949)]
_CODE_PAGES += ["gb18030", "big5"]
# How much likelier another code page must be than a usual one that reads well.
_MARGIN, _LEAST_ODDS = 1.5, 0.05
# Read as Chinese, the accents of `Größe` make a character that sits inside a Latin word.
_TWO_SCRIPTS = re.compile(
    r"[a-z][\u0370-\u1cff]|[a-z][\u3040-\ud7ff](?![\u3040-\ud7ff])|[\u0370-\u1cff][a-z]"
)
# What no Western language writes, and other code pages turn into when read as windows-1252.
_NOT_WESTERN = re.compile(
    r"[À-ÿ]{4}|\b[À-ÿ]{3}\b|[^\W\d][¹³¿£¯¥¡][a-zÀ-ÿ]|\b[£¯][a-zó]|[a-z]{2}[¹³]|[¡-¬®-¹]{2}|\u0178"
    r"|[a-z][ìòù][a-z]|\b[èÈ][a-z]{2}|iê(?!n)|[ø][íáéì]|[šž].*[íáéøè]|[íáéøè].*[šž]"
    r"|ã[^oes\W]|õ[^e\W]|[áíó].*û|û.*[áíó]|[a-z]º[a-z]"
)
# The characters of the trade. A word or two of them is more than a detector can tell apart.
_TRADE = {
    "gb18030": "加工件号单数量客户供应商设备类型时间小分价格交期日订编名称状态公司有限机械厂"
    "精密五金车铣磨削钻镗刨锯焊接冲压喷涂铸造锻热处理电镀线切割激光打印折弯钣抛装配注塑模具轴控",
    "big5": "加工件號單數量客戶供應商設備類型時間價格交期訂"
    "車銑磨削鑽鏜床焊接沖壓噴塗鑄造鍛熱處理電鍍線切割",
}
_PAIRS = re.compile(rb"[\x80-\xff].", re.DOTALL)
_UNDECODED = re.compile("[\udc80-\udcff]")
_FOREIGN_CELL = re.compile(rb'[^\x00-\x1f,;"\x80-\xff]{0,30}[\x80-\xff][^\x00-\x1f,;"]{0,60}')


def decoded(name: str, content: bytes, encoding: str | None) -> tuple[str, tuple[str, ...]]:
    """The text, and a note if its code page was a guess."""
    marked = next((codec for mark, codec in _MARKS if content.startswith(mark)), None)
    codec = marked or encoding or _unicode_form(content)
    guess = None if codec else _code_page(name, content)
    try:
        text = content.decode(str(codec or guess)).removeprefix("\ufeff")
    except UnicodeDecodeError as error:
        message = BadFile.BAD_BYTE(byte=error.start, encoding=codec or guess)
        raise refusal(name, "bad_encoding", message) from None
    if "\0" in text:
        raise refusal(name, "not_a_sheet", BadFile.NOT_A_SHEET())
    if guess is None:
        return text, ()
    word = _example(_sample(content), guess)
    return text, (f"read as {guess}, as in {word!r}; if that looks wrong, set `encoding`",)


def _unicode_form(content: bytes) -> str | None:
    even, odd = content[:4_000:2].count(0), content[1:4_000:2].count(0)
    if max(even, odd) > 4 * min(even, odd) + 1:
        return "utf-16-le" if odd > even else "utf-16-be"
    # UTF-8 with a damaged byte is refused: read as a code page, all its accents would be garbled.
    lenient = content.decode("utf-8", "surrogateescape")
    damaged = len(lenient) - len(_UNDECODED.sub("", lenient))
    is_utf_8 = len(lenient) - len(lenient.encode("ascii", "ignore")) >= 3 * damaged
    return "utf-8" if is_utf_8 or b"\0" in content else None


def _sample(content: bytes) -> bytes:
    """The cells that tell code pages apart. English headings would drown them."""
    lines = (line for line in content.splitlines() if not line.isascii())
    cells = (cell for line in islice(lines, 2_000) for cell in _FOREIGN_CELL.findall(line[:2_000]))
    return b"\n".join(islice(dict.fromkeys(cells), 500))


def _reads_as(content: bytes, codec: str) -> str | None:
    try:
        return content.decode(codec)
    except UnicodeDecodeError:
        return None


def _code_page(name: str, content: bytes) -> str:
    sample = _sample(content)
    if chinese := next(
        (codec for codec in _TRADE if _is_of_the_trade(content, sample, codec)), None
    ):
        return chinese
    found = chardet.detect_all(
        sample, ignore_threshold=True, compat_names=False, include_encodings=_CODE_PAGES
    )
    stated = {guess["encoding"]: float(guess["confidence"] or 0) for guess in found}
    odds = {codec: stated.get(codec, 0) for codec in _CODE_PAGES if _fits(content, sample, codec)}
    if not odds:
        message = BadFile.UNKNOWN_ENCODING()
        raise refusal(name, "bad_encoding", message)
    best = max(odds, key=odds.__getitem__)
    # The detector needs more than the few words that a sheet may have.
    is_chinese = "gb18030" in odds and _reads_as(content, "gb2312") is not None
    usual = "gb18030" if is_chinese else "cp1252"
    # Chinese characters are common ones all through. Other scripts' letters pair up into rare ones.
    is_everyday = (
        is_chinese and len(sample) < 200 and all(pair[0] < 0xD8 for pair in _PAIRS.findall(sample))
    )
    best = (
        max(odds.keys() & {usual, "cp949", "big5"}, key=odds.__getitem__) if is_everyday else best
    )
    if usual not in odds or odds[best] > max(_MARGIN * odds[usual], _LEAST_ODDS):
        return best
    if is_chinese and odds.get("cp949", 0) > 0.8 * odds[usual] > 0:
        first, second = (_example(sample, codec) for codec in (usual, "cp949"))
        message = BadFile.TWO_ENCODINGS(chinese=first, korean=second)
        raise refusal(name, "bad_encoding", message)
    return usual


def _is_of_the_trade(content: bytes, sample: bytes, codec: str) -> bool:
    foreign = [char for char in sample.decode(codec, "ignore") if not char.isascii()]
    known = sum(char in _TRADE[codec] for char in foreign)
    return 2 * known > len(foreign) and bool(_reads_as(content, codec))


def _fits(content: bytes, sample: bytes, codec: str) -> bool:
    text = sample.decode(codec, "ignore")
    is_odd = _NOT_WESTERN.search(text) if codec == "cp1252" else _TWO_SCRIPTS.search(text)
    is_long = len(sample) > 200 and codec != "cp1252"  # A long text may well mix scripts.
    return _reads_as(content, codec) is not None and (is_long or not is_odd)


def _example(sample: bytes, codec: str) -> str:
    return sample.decode(codec, "replace").partition("\n")[0][:40]
