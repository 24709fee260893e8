"""A checksum inside a file, where readers pass over it. While it fits, nobody has worked on the file."""

import hashlib
import re
import zlib
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Seal:
    place: Callable[[bytes], int]  # where it goes in a file that has none yet
    encode: Callable[[str], bytes]  # the checksum as it is written
    pattern: bytes  # finds it again

    def put_on(self, data: bytes, salt: str) -> bytes:
        checksum = hashlib.sha256(salt.encode())
        checksum.update(data)
        at = self.place(data)
        return data[:at] + self.encode(checksum.hexdigest()) + data[at:]

    def fits(self, data: bytes, salt: str) -> bool:
        # It is always near one end, and a results file can be hundreds of megabytes.
        pattern = re.compile(self.pattern)
        found = pattern.search(data, max(len(data) - 500, 0)) or pattern.search(data[:500])
        return found is not None and data == self.put_on(data[: found.start()] + data[found.end() :], salt)


def _as_blanks(checksum: str) -> bytes:
    return f"{int(checksum[:8], 16):032b}".replace("0", " ").replace("1", "\t").encode()


def _as_chunk(checksum: str) -> bytes:
    chunk = f"tEXtdxf-bridge\0{checksum}".encode()
    return (len(chunk) - 4).to_bytes(4) + chunk + zlib.crc32(chunk).to_bytes(4)


def _in_words(place: Callable[[bytes], int], form: str, anchored: bytes = b"%s") -> Seal:
    """`form` has {} for our name and the checksum. `anchored` ties its pattern to an end of the file."""
    pattern = rb"dxf-bridge \w{64}".join(map(re.escape, form.encode().split(b"{}")))
    return Seal(place, lambda checksum: form.format(f"dxf-bridge {checksum}").encode(), anchored % pattern)


# A comment, which CAD drops when it saves.
DXF = _in_words(lambda data: 0, "999\n{}\n", rb"\A%s")
# After the last page, where none of the file's addresses lead.
DWG = _in_words(len, "{}", rb"%s\Z")
# A comment after the trailer, where it moves none of the file's offsets.
PDF = _in_words(lambda data: data.rfind(b"startxref"), "%{}\n")
# A comment after the picture.
SVG = _in_words(len, "<!-- {} -->\n", rb"%s\Z")
# A chunk of text, before the 12 bytes that end the file.
PNG = Seal(lambda data: len(data) - 12, _as_chunk, rb"(?s)\0\0\0KtEXtdxf-bridge\0\w{64}.{4}")
# One more entry of FILE_DESCRIPTION. A /* comment */ would be dropped by a script that edits the model.
IFC = _in_words(lambda data: data.find(b"),'2;1');"), ",'Comment [{}]'")
# The archive's comment, which a spreadsheet program drops when it saves. A zip file ends with the comment's length,
# in two bytes that were zero: the new length goes before them, and they become the comment's last two.
ZIP = _in_words(lambda data: len(data) - 2, (77).to_bytes(2, "little").decode() + "{}", rb"%s(?=\x00\x00\Z)")
# JSON and decks have no comments, and release 1.0 refuses a model with a new key: so spaces and tabs end the last line.
BLANKS = Seal(lambda data: len(data) - 1, _as_blanks, rb"[ \t]{32}(?=\n\Z)")
