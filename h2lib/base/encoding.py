"""The encoding of a text file."""

import codecs
import re

from h2lib.base.errors import InputError

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}


def text_encoding(content: bytes) -> str:
    """The encoding of a text file, from its byte-order mark or else from its bytes."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return encoding
    even, odd = content[:2000:2].count(0), content[1:2000:2].count(0)
    if abs(even - odd) > len(content[:2000]) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    decoder, block = codecs.getincrementaldecoder("utf-8")(), 2**20
    try:
        for start in range(0, len(content) + 1, block):
            decoder.decode(content[start : start + block], final=start + block > len(content))
    except UnicodeDecodeError:
        return _code_page(content[start : start + block])
    return "utf-8"


def _code_page(content: bytes) -> str:
    as_utf8 = re.sub(r"[\x00-\x7f]", "", content.decode(errors="replace"))
    if 3 * as_utf8.count("\ufffd") <= len(as_utf8) and not re.search(rb"[\x80-\xff]{6}", content):
        return "utf-8"  # With a stray byte.
    # A few accents among ASCII are too little for a detector, and nearly always Western. Whole words are not.
    if re.search(rb"[\x80-\xff]{4}", content):
        from charset_normalizer import from_bytes

        lines = [line for line in content.splitlines() if not line.isascii()]
        pages = ["cp1251", "cp1253", "cp932", "gb18030", "cp949", "cp950", "cp1250", "cp1252"]
        if match := from_bytes(b"\n".join(lines[:200]), cp_isolation=pages).best():
            return match.encoding
    return "latin-1" if re.search(rb"[\x81\x8d\x8f\x90\x9d]", content) else "cp1252"


def certain_text(content: bytes, name: str) -> str:
    """The text of a file whose words matter, so that a guess at a code page beyond the Western one is refused."""
    encoding = text_encoding(content)
    try:
        # A name is too short to tell other code pages apart, and a wrong guess would garble it.
        return content.decode(encoding if encoding.startswith(("utf", "cp1252")) else "utf-8")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(f"{name}, line {line}: the text's encoding is not known. Save it as UTF-8.") from error
