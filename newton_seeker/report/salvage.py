"""Read a storage file from its start up to the damage, as a killed recorder leaves it.

rosbags needs an MCAP file's index, which is written last, and a database that is whole.
"""

from __future__ import annotations

import contextlib
import io
import sqlite3
import struct
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO, NamedTuple

import lz4.frame  # type: ignore[import-untyped]

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

__all__ = ["MCAP", "SQLITE", "ZSTD", "DamageError", "Topic", "salvage", "zstd"]

MCAP, SQLITE, ZSTD = b"\x89MCAP0\r\n", b"SQLite format 3\0", b"\x28\xb5\x2f\xfd"
"""How each kind of file begins."""

_SCHEMA, _CHANNEL, _MESSAGE, _CHUNK, _DATA_END = 0x03, 0x04, 0x05, 0x06, 0x0F  # MCAP's opcodes
_PIECE = 1024  # bytes
_MAX_RECORD = 2**30  # bytes; a longer one is a spoilt length


class Topic(NamedTuple):
    """`definition` is the type as .msg or IDL text, or empty if the bag does not hold it."""

    name: str
    type: str
    definition: str = ""


class DamageError(Exception):
    """The file cannot be read beyond here."""


def salvage(path: Path) -> Iterator[tuple[Topic, int, bytes]]:
    """Each message's topic, time in ns and bytes, until the end or a DamageError."""
    try:
        with path.open("rb") as file:
            if file.read(len(MCAP)) == MCAP:
                yield from _mcap_messages(file)
                return
        yield from _sqlite_messages(path)
    except (sqlite3.Error, struct.error, zstd.ZstdError, KeyError, RuntimeError, ValueError):
        raise DamageError from None


def _sqlite_messages(path: Path) -> Iterator[tuple[Topic, int, bytes]]:
    address = f"{path.resolve().as_uri()}?immutable=1"
    with contextlib.closing(sqlite3.connect(address, uri=True)) as database:
        database.execute("PRAGMA writable_schema = ON")  # or it refuses a file that is cut short
        definitions = {}
        with contextlib.suppress(sqlite3.OperationalError):  # Humble stores none
            query = "SELECT topic_type, encoded_message_definition FROM message_definitions"
            definitions = dict(database.execute(query))
        topics = {
            key: Topic(name, kind, definitions.get(kind, ""))
            for key, name, kind in database.execute("SELECT id, name, type FROM topics")
        }
        query = "SELECT topic_id, timestamp, data FROM messages NOT INDEXED"
        for key, ns, data in database.execute(query):
            if not isinstance(data, bytes):
                raise DamageError
            yield topics[key], ns, data


def _mcap_messages(file: BinaryIO) -> Iterator[tuple[Topic, int, bytes]]:
    schemas = {0: ("", "")}
    topics: dict[int, Topic] = {}
    for opcode, content in _mcap_records(file):
        if opcode == _SCHEMA:
            name, _, definition = _texts(content, 2, 3)
            schemas[struct.unpack_from("<H", content)[0]] = name, definition
        elif opcode == _CHANNEL:
            key, schema = struct.unpack_from("<HH", content)
            topics[key] = Topic(_texts(content, 4, 1)[0], *schemas[schema])
        elif opcode == _MESSAGE:
            key, _, ns = struct.unpack_from("<HIQ", content)
            yield topics[key], ns, content[22:]
        elif opcode == _DATA_END:
            return
    raise DamageError


def _mcap_records(file: BinaryIO) -> Iterator[tuple[int, bytes]]:
    """The whole records, with those in each chunk in its place, even if the chunk is cut short."""
    while len(head := file.read(9)) == 9:
        opcode, length = struct.unpack("<BQ", head)
        if not opcode or length > _MAX_RECORD:  # a power cut leaves zeros
            return
        content = file.read(length)
        if opcode == _CHUNK:
            (compression,) = _texts(content, 28, 1)
            records = content[40 + len(compression) :]
            yield from _mcap_records(_unpacked(records, compression))
        elif len(content) == length:
            yield opcode, content


def _unpacked(records: bytes, compression: str) -> BinaryIO:
    """Piece by piece, so that what lies before a spoilt part is kept."""
    if not compression:
        return io.BytesIO(records)
    kinds = {"zstd": zstd.ZstdDecompressor, "lz4": lz4.frame.LZ4FrameDecompressor}
    decompressor, pieces = kinds[compression](), []
    with contextlib.suppress(zstd.ZstdError, RuntimeError, EOFError):
        for start in range(0, len(records), _PIECE):
            pieces.append(decompressor.decompress(records[start : start + _PIECE]))
    return io.BytesIO(b"".join(pieces))


def _texts(content: bytes, offset: int, count: int) -> list[str]:
    texts = []
    for _ in range(count):
        (length,) = struct.unpack_from("<I", content, offset)
        offset += 4 + length
        texts.append(content[offset - length : offset].decode(errors="replace"))
    return texts
