"""Our own list of the entities in a DWG, from its map of objects. The library's reading is checked against it."""

import struct
from collections.abc import Iterator
from typing import NamedTuple

from .sections import HANDLES, OBJECTS, DamagedDwg, crc, paged_sections, plain_sections

R2000, R2004, R2007, R2010 = b"AC1015", b"AC1018", b"AC1021", b"AC1024"
# By their type's number. BLOCK, ENDBLK and SEQEND draw nothing, and are not counted.
ENTITIES = {
    1: "TEXT", 2: "ATTRIB", 3: "ATTDEF", 7: "INSERT", 8: "INSERT", **dict.fromkeys(range(10, 15), "VERTEX"),
    15: "POLYLINE", 16: "POLYLINE", 17: "ARC", 18: "CIRCLE", 19: "LINE", **dict.fromkeys(range(20, 27), "DIMENSION"),
    27: "POINT", 28: "3DFACE", 29: "POLYLINE", 30: "POLYLINE", 31: "SOLID", 32: "TRACE", 33: "SHAPE", 34: "VIEWPORT",
    35: "ELLIPSE", 36: "SPLINE", 37: "REGION", 38: "3DSOLID", 39: "BODY", 40: "RAY", 41: "XLINE", 43: "OLEFRAME",
    44: "MTEXT", 45: "LEADER", 46: "TOLERANCE", 47: "MLINE", 74: "OLE2FRAME", 77: "LWPOLYLINE", 78: "HATCH",
    498: "ACAD_PROXY_ENTITY",
}  # fmt: skip
PAPER, MODEL = "paper", "model"


class MapEntry(NamedTuple):
    handle: str
    kind: str
    owner: str  # MODEL, PAPER, or the handle of a block, an insert or a polyline


class ObjectMap:
    """Raises `DamagedDwg`. It does not know the packing of R2007."""

    def __init__(self, data: bytes) -> None:
        self._version = data[:6]
        try:
            sections = plain_sections(data) if self._version < R2004 else paged_sections(data)
            self._objects, self._places = sections[OBJECTS], dict(_object_map(sections[HANDLES]))
            if self._version < R2004:  # later files have been tested page by page
                for handle, place in self._places.items():
                    self._require_checksum(handle, place)
        except (LookupError, ValueError, struct.error):
            raise DamagedDwg("damaged: its map of objects is garbled") from None

    def entities_beyond(self, handles: set[str], classes: dict[int, str]) -> Iterator[MapEntry]:
        """Every entity but those with these handles. `classes` names the file's own classes of entities."""
        kinds = ENTITIES | classes
        for handle, place in self._places.items():
            if f"{handle:X}" not in handles:
                try:
                    if entry := self._entry(handle, place, kinds):
                        yield entry
                except (LookupError, ValueError):
                    raise DamagedDwg(f"damaged: the object with handle {handle:X} is garbled") from None

    def _body(self, place: int) -> tuple[int, int]:
        """Where an object starts after its size, and that size."""
        size, shift = 0, 0
        while True:
            (word,) = struct.unpack_from("<H", self._objects, place)
            size, shift, place = size | (word & 0x7FFF) << shift, shift + 15, place + 2
            if word < 0x8000:
                return place, size

    def _require_checksum(self, handle: int, place: int) -> None:
        end = sum(self._body(place))
        if crc(self._objects[place:end]).to_bytes(2, "little") != self._objects[end : end + 2]:
            raise DamagedDwg(f"damaged: the object with handle {handle:X} fails its checksum")

    def _entry(self, handle: int, place: int, kinds: dict[int, str]) -> MapEntry | None:
        (start, size), links = self._body(place), 0  # its links to other objects come last, the owner first
        if self._version >= R2010:
            link_bits, start = _varying(self._objects, start, signed=False)
            links = 8 * size - link_bits
        bits = _Bits(self._objects[start : start + size])
        if (kind := kinds.get(bits.kind() if self._version >= R2010 else bits.short())) is None:
            return None
        if R2000 <= self._version < R2010:
            links = bits.raw(4)
        bits.handle(0)
        while extended_data := bits.short():
            bits.handle(0)
            bits.skip(extended_data)
        if bits.take(1):  # a picture, for programs that do not know the class
            bits.skip(bits.raw(bits.take(3) if self._version >= R2010 else 4))
        if self._version < R2000:
            links = bits.raw(4)
        if space := bits.take(2):
            return MapEntry(f"{handle:X}", kind, PAPER if space == 1 else MODEL)
        bits.at = links
        return MapEntry(f"{handle:X}", kind, f"{bits.handle(handle):X}")


def is_whole(data: bytes) -> bool:
    """As far as we can tell."""
    try:
        return data.startswith(R2007) or bool(ObjectMap(data))
    except DamagedDwg:
        return False


def _object_map(data: bytes) -> Iterator[tuple[int, int]]:
    """Each handle and its object's place. They are stored as steps, in runs that each have a checksum."""
    at = 0
    while (size := struct.unpack_from(">H", data, at)[0]) > 2:
        end = at + size
        if crc(data[at:end]).to_bytes(2, "big") != data[end : end + 2]:
            raise DamagedDwg("damaged: its map of objects fails its checksum")
        handle, place, at = 0, 0, at + 2
        while at < end:
            step, at = _varying(data, at, signed=False)
            move, at = _varying(data, at, signed=True)
            handle, place = handle + step, place + move
            if step:
                yield handle, place
        at = end + 2


def _varying(data: bytes, at: int, signed: bool) -> tuple[int, int]:
    """A number at seven bits to the byte, and the place after it."""
    value, shift = 0, 0
    while (byte := data[at]) & 0x80:
        value, shift, at = value | (byte & 0x7F) << shift, shift + 7, at + 1
    if signed and byte & 0x40:
        return -(value | (byte & 0x3F) << shift), at + 1
    return value | byte << shift, at + 1


class _Bits:
    """An object's fields are packed bit against bit."""

    def __init__(self, data: bytes) -> None:
        self._data, self.at = data, 0

    def take(self, count: int) -> int:
        start, self.at = self.at, self.at + count
        if start < 0 or self.at > 8 * len(self._data):
            raise IndexError(self.at)
        return int.from_bytes(self._data[start // 8 : (self.at + 7) // 8]) >> -self.at % 8 & (1 << count) - 1

    def skip(self, size: int) -> None:
        self.at += 8 * size

    def raw(self, size: int) -> int:
        return int.from_bytes(self.take(8 * size).to_bytes(size), "little")

    def short(self) -> int:
        form = self.take(2)
        return self.raw(2 - form) if form < 3 else 256

    def kind(self) -> int:
        form = self.take(2)
        return self.raw(1) + 0x1F0 * form if form < 2 else self.raw(2)

    def handle(self, own: int) -> int:
        """It may be given as a step from the object's own."""
        form, value = self.take(4), self.take(8 * self.take(4))
        return {6: own + 1, 8: own - 1, 10: own + value, 12: own - value}.get(form, value)
