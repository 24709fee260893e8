"""Unpacks the sections of a DWG and tests their checksums, which the library passes over.

The layouts are those of the Open Design Specification for .dwg files.
"""

import struct
import zlib
from collections.abc import Iterator
from functools import cache

from ... import limits

OBJECTS, HANDLES = "AcDb:AcDbObjects", "AcDb:Handles"
NEEDED = (OBJECTS, HANDLES, "AcDb:Header", "AcDb:Classes")  # a damaged preview changes no answer


class DamagedDwg(Exception):
    """Says what is wrong, to follow "The DWG file is"."""


def piece(data: bytes, start: int, size: int) -> bytes:
    if start < 0 or size < 0:
        raise DamagedDwg("damaged: it points outside itself")
    if start + size > len(data):
        raise DamagedDwg(f"cut short: it has {len(data):,} bytes, and needs at least {start + size:,}")
    return data[start : start + size]


def plain_sections(data: bytes) -> dict[str, bytes]:
    """R13 to R2000. Nothing is packed, and objects are found by their place in the file."""
    count = int.from_bytes(piece(data, 0x15, 4), "little")
    if not 3 <= count <= 16:
        raise DamagedDwg("damaged: its list of sections is garbled")
    found = [piece(data, at, size) for _, at, size in struct.iter_unpack("<BII", piece(data, 0x19, 9 * count))]
    for name, section in zip(("header", "table of classes"), found, strict=False):
        end = 20 + _number(section[16:20])  # a start mark, a size, the data, and a checksum
        if crc(section[16:end]).to_bytes(2, "little") != section[end : end + 2]:
            raise DamagedDwg(f"damaged: its {name} fails its checksum")
    return {OBJECTS: data, HANDLES: found[2]}


def paged_sections(data: bytes) -> dict[str, bytes]:
    """R2004, and R2010 onwards. A section is cut into pages, each packed and with checksums."""
    header = bytes(byte ^ mask for byte, mask in zip(piece(data, 0x80, 0x6C), _header_mask(), strict=False))
    if not header.startswith(b"AcFssFcAJMB\0") or zlib.crc32(header[:-4] + bytes(4)) != _number(header[-4:]):
        raise DamagedDwg("damaged: its header is garbled")
    piece(data, _number(header[0x34:0x3C]), len(header))  # a second copy of it ends the file
    page_list, section_list = struct.unpack_from("<QI", header, 0x54)
    places = _page_places(_list_page(data, page_list + 0x100))
    table, at, sections = _list_page(data, places[section_list]), 20, {}
    for _ in range(_number(table[:4])):
        size, count, page_size, _, packing, _, locked, name = struct.unpack_from("<Q6I64s", table, at)
        pages = struct.iter_unpack("<IIQ", table[at + 96 : at + 96 + 16 * count])
        at, name = at + 96 + 16 * count, name.partition(b"\0")[0].decode("latin-1")
        if name not in NEEDED:
            continue
        if locked == 1:
            raise DamagedDwg("protected by a password")
        if max(size, page_size) > 4 * limits.FILE_BYTES:
            raise DamagedDwg(f"too large: it unpacks to more than {4 * limits.FILE_BYTES:,} bytes")
        section = bytearray(size)  # a page of zeros is left out of the file
        for number, _, start in pages:
            page = _data_page(data, places[number])
            if name in (OBJECTS, HANDLES):
                page = unpacked(page, page_size) if packing == 2 else page
                section[start : start + len(page)] = page
        sections[name] = bytes(section)
    return sections


@cache
def _crc_table() -> list[int]:
    table = list(range(256))
    for _ in range(8):
        table = [value >> 1 ^ (0xA001 if value & 1 else 0) for value in table]
    return table


def crc(data: bytes) -> int:
    table, value = _crc_table(), 0xC0C1
    for byte in data:
        value = value >> 8 ^ table[(value ^ byte) & 0xFF]
    return value


def _number(data: bytes) -> int:
    return int.from_bytes(data, "little")


def _header_mask() -> Iterator[int]:
    seed = 1
    while True:
        seed = (seed * 0x343FD + 0x269EC3) & 0xFFFFFFFF
        yield seed >> 16 & 0xFF


def _page_places(listed: bytes) -> dict[int, int]:
    places, place, at = {}, 0x100, 0
    while at + 8 <= len(listed):
        number, size = struct.unpack_from("<ii", listed, at)
        places[number] = place
        place, at = place + size, at + (8 if number >= 0 else 24)  # a gap has a negative number, and more words
    return places


def _list_page(data: bytes, at: int) -> bytes:
    head = piece(data, at, 20)
    mark, size, packed_size, _, checksum = struct.unpack("<5I", head)
    if mark not in (0x41630E3B, 0x4163003B) or packed_size > len(data):
        raise _garbled(at)
    packed = piece(data, at + 20, packed_size)
    if zlib.adler32(packed, zlib.adler32(head[:16] + bytes(4), 0)) != checksum:
        raise _garbled(at)
    return unpacked(packed, size)


def _data_page(data: bytes, at: int) -> bytes:
    words = [word ^ 0x4164536B ^ at for word in struct.unpack("<8I", piece(data, at, 32))]
    if zlib.adler32(struct.pack("<8I", *words[:6], 0, words[7]), words[7]) != words[6]:
        raise _garbled(at)
    packed = piece(data, at + 32, words[2])
    if zlib.adler32(packed, 0) != words[7]:
        raise _garbled(at)
    return packed


def _garbled(at: int) -> DamagedDwg:
    return DamagedDwg(f"damaged: the part that starts at byte {at:,} fails its checksum")


def unpacked(packed: bytes, size: int) -> bytes:
    """The format's own LZ77: runs of new bytes take turns with copies of earlier ones."""
    out, at = bytearray(), 0

    def length(bits: int, mask: int) -> int:
        """If its bits are zero, it goes on in the bytes that follow."""
        nonlocal at
        if bits:
            return bits
        while not packed[at]:
            mask, at = mask + 255, at + 1
        at += 1
        return mask + packed[at - 1]

    while len(out) < size and (code := packed[at]) != 0x11:
        at += 1
        if code < 0x10:
            new = length(code, 0x0F) + 3
        else:
            if code >= 0x40:
                count, back, new = (code >> 4) - 1, (code >> 2 & 3 | packed[at] << 2) + 1, code & 3
                at += 1
            else:
                mask, far = (0x1F, 1) if code >= 0x20 else (7, 0x4000 + ((code & 8) << 11))
                count = length(code & mask, mask) + 2
                back, new = (packed[at] >> 2 | packed[at + 1] << 6) + far, packed[at] & 3
                at += 2
            start = len(out) - back
            out += out[start : start + count] if count <= back else (out[start:] * (count // back + 1))[:count]
        out += packed[at : at + new]
        at += new
    return bytes(out[:size])
