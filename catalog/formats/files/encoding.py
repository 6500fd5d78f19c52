"""Bytes to text. A file that does not say its encoding gets the likeliest one, and a note that shows the result."""

import codecs
import re
import warnings
from itertools import pairwise

import chardet

from catalog.syntax.problems import Log, refuse
from catalog.syntax.text import quote

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
# Each Latin code page, with the letters of the languages that are saved in it.
_WESTERN = ["äöüß", "àâçéèêëîïôùûœ", "áéíóúñü", "àèéìòù", "ãõáàâçéêíóôú", "åäöé", "æøåé", "ðþæöáéíóúý"]
_LATIN = {
    "cp1252": _WESTERN,
    "cp1250": ["ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "ăâîşţ", "čćđšž"],
    "cp1254": ["çğıİöşü"],
    "mac_roman": _WESTERN,
    "cp850": _WESTERN,
}
_SYMBOLS = "€£°µ²³½¼¾×–—“”„‘’…\u00a0«»®™±§"
_SYMBOL_IN_A_WORD = re.compile(rf"[^\W\d_](?![–’\xa0])[{_SYMBOLS}][^\W\d_]")
# In Shift JIS the second byte of a character is often one of ASCII, so its text looks half Latin to a detector.
_KANA = re.compile(rb"(?:\x83[\x40-\x96]){3}|(?:\x82[\x9f-\xf1]){3}")
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp949", "big5"]


def decode(source: str, data: bytes, log: Log) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and data[:2000].count(0) > len(data[:2000]) // 5:
        encoding = "utf-16-le" if data[1:2000:2].count(0) > data[0:2000:2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        place = data.count(b"\n", 0, error.start) + 1
        if encoding or _mostly_utf8(data[:1_000_000]):
            refuse(source, f"a byte here is not valid {encoding or 'utf-8'}; save the file again as UTF-8", place)
    if (encoding := _code_page(data)) is None:
        refuse(source, "its encoding cannot be told; save the file as UTF-8", place)
    text = data.decode(encoding)
    word = re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text.split("\n", place)[place - 1][:10_000])
    result = f", which gives {quote(word[0])}" if word else ""
    log.note(source, f"not UTF-8, so it is read as {encoding}{result}; if that is wrong, save it as UTF-8")
    return text


def _mostly_utf8(data: bytes) -> bool:
    text = data.decode("utf-8", "replace")
    broken = text.count("\ufffd")
    return len(re.findall(r"[^\x00-\x7f]", text)) - broken > broken


def _code_page(data: bytes) -> str | None:
    """Detectors need more text than a small table has to tell Latin code pages apart, so alphabets do that here."""
    lines = [line for line in data.splitlines() if not line.isascii()]
    text = b"\n".join(lines[:2_000])[:100_000]
    words = b" ".join(sorted({word for word in re.findall(rb"[A-Za-z\x80-\xff]+", text) if not word.isascii()}))
    candidates = sorted(_LATIN, key=lambda name: _oddities(words.decode(name, "replace"), _LATIN[name]))
    if sum(map(len, re.findall(rb"[\x80-\xff]{2,}", words))) > len(words.replace(b" ", b"")) * 0.6:
        with warnings.catch_warnings(action="ignore"):
            candidates = [chardet.detect(text, include_encodings=_OTHER_SCRIPTS)["encoding"] or "ascii"]
    if _KANA.search(text):
        candidates.insert(0, "cp932")
    return next((codecs.lookup(name).name for name in candidates if _decodes(data, name)), None)


def _oddities(text: str, alphabets: list[str]) -> float:
    """How unlike writing in one language the text is."""
    foreign = [sign for sign in text if not sign.isascii() and sign not in _SYMBOLS]
    misfits = min(sum(sign not in own and sign.lower() not in own for sign in foreign) for own in alphabets)
    strays = sum(not sign.isalpha() for sign in foreign) + len(_SYMBOL_IN_A_WORD.findall(text))
    late_capitals = sum(a.islower() and b.isupper() and not b.isascii() for a, b in pairwise(text))
    # The same bytes are often both Icelandic and Turkish, and Turkish is the likelier.
    icelandic = 0.5 if re.search("[ðþ]", text) else 0
    return misfits + 2 * (strays + late_capitals) + icelandic


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True
