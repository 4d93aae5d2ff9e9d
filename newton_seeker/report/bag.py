"""A rosbag2 recording as topics and raw messages, however it was split, compressed or ended."""

from __future__ import annotations

import contextlib
import re
import shutil
import sqlite3
import tempfile
from collections import Counter
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Any

import yaml
from rosbags.interfaces import Connection
from rosbags.rosbag2 import Reader
from tqdm import tqdm

from newton_seeker.report.salvage import MCAP, SQLITE, ZSTD, DamageError, Topic, salvage, zstd
from newton_seeker.settings.errors import SeekerError

_ENDINGS = (".mcap", ".db3", ".mcap.zstd", ".db3.zstd")
_METADATA = "metadata.yaml"
_JOURNALS = ("-wal", "-journal")
_BAR_DELAY = 0.3  # s


class Bag:
    """Reads the storage files themselves, since metadata.yaml is written last, or never.

    It changes nothing in the bag. What must be unpacked or repaired is copied to `scratch`.
    """

    def __init__(self, path: Path, scratch: Path) -> None:
        self.path = path.parent if path.name == _METADATA and path.exists() else path
        self.notes: list[str] = []  # what the user should know about the bag's state
        self.counts: Counter[Topic] = Counter()
        self._scratch = scratch
        self._names: dict[Path, str] = {}  # of each readable file, the name of its original
        self._salvaged: set[Path] = set()
        for file in self._storage_files():
            readable = self._checkpointed(self._unpacked(file))
            if _begins(readable, MCAP) or _begins(readable, SQLITE):
                self._names[readable] = file.name
                self.counts += self._count(readable)
            else:
                self._note_damage(file.name)
        if not self._names:
            why = "it is neither MCAP nor SQLite"
            if path.is_file() and _begins(path, b"#ROSBAG"):
                why = "it is from ROS 1; convert it with rosbags-convert"
            raise SeekerError(f"{self.path} is not a ROS 2 bag: {why}")

    def messages(self, topics: Collection[Topic]) -> Iterator[tuple[Topic, int, bytes]]:
        """The topic, the recorder's time in ns, and the bytes of each message on `topics`."""
        for file in self._names:
            read = self._salvage(file) if file in self._salvaged else self._read(file, topics)
            for topic, ns, data in read:
                if topic in topics:
                    yield topic, ns, _unpacked_message(data)

    def _storage_files(self) -> list[Path]:
        path = self.path
        if not path.exists():
            raise SeekerError(f"cannot read {path}: there is no such file or folder")
        if not path.is_dir():
            return [path]
        files = [file for file in path.glob("[!.]*") if file.name.endswith(_ENDINGS)]
        # The recorder deletes a file only when it has compressed all of it.
        files = [file for file in files if file.with_suffix("") not in files]
        if not files:
            inner = sorted({f.parent.name for end in _ENDINGS for f in path.glob(f"*/*{end}")})
            hint = f"; name one of the bags in it: {', '.join(inner)}" if inner else ""
            raise SeekerError(f"{path} is not a ROS 2 bag: it has no .mcap or .db3 file{hint}")
        present = {file.name.removesuffix(".zstd") for file in files}
        self.notes += [f"{name} is missing" for name in _listed_files(path) if name not in present]
        return sorted(files, key=lambda file: re.sub(r"\d+", lambda n: n[0].zfill(20), file.name))

    def _unpacked(self, file: Path) -> Path:
        if not _begins(file, ZSTD):
            return file
        copy = self._scratch / file.name.removesuffix(".zstd")
        bar = progress(desc=f"unpacking {file.name}", unit="B")
        with zstd.open(file, "rb") as source, copy.open("wb") as target, bar:
            try:
                while block := source.read1(2**20):
                    bar.update(target.write(block))
            except (EOFError, zstd.ZstdError):
                self._note_damage(file.name)
        return copy

    def _checkpointed(self, file: Path) -> Path:
        """The latest messages of a database that was left open lie in a file beside it."""
        beside = [file.with_name(file.name + ending) for ending in _JOURNALS]
        beside = [each for each in beside if each.is_file() and each.stat().st_size]
        if not beside:
            return file
        for each in (file, *beside):
            shutil.copyfile(each, self._scratch / each.name)
        copy = self._scratch / file.name
        with contextlib.suppress(sqlite3.Error), contextlib.closing(sqlite3.connect(copy)) as db:
            db.execute("PRAGMA journal_mode = DELETE")
        self._note_damage(file.name)
        return copy

    def _count(self, file: Path) -> Counter[Topic]:
        counts: Counter[Topic] = Counter()
        try:
            with Reader(file) as reader:
                for connection in reader.connections:
                    counts[_topic(connection)] += connection.msgcount
        except Exception:  # rosbags passes on whatever a spoilt file causes
            self._salvaged.add(file)
            found = progress(self._salvage(file), desc=f"searching {file.name}", unit="message")
            return Counter(topic for topic, _, _ in found)
        return counts

    def _read(self, file: Path, topics: Collection[Topic]) -> Iterator[tuple[Topic, int, bytes]]:
        reached = -1
        try:
            with Reader(file) as reader:
                wanted = [each for each in reader.connections if _topic(each) in topics]
                known = {connection.id: _topic(connection) for connection in wanted}
                for connection, reached, data in reader.messages(wanted) if wanted else ():
                    yield known[connection.id], reached, data
        except Exception:  # as above
            yield from (message for message in self._salvage(file) if message[1] > reached)

    def _salvage(self, file: Path) -> Iterator[tuple[Topic, int, bytes]]:
        try:
            yield from salvage(file)
        except DamageError:
            self._note_damage(self._names[file])

    def _note_damage(self, name: str) -> None:
        note = f"{name} is damaged, or was not closed; it was read as far as possible"
        if note not in self.notes:
            self.notes.append(note)


@contextlib.contextmanager
def open_bag(path: Path) -> Iterator[Bag]:
    """The bag in a folder or a single file."""
    with tempfile.TemporaryDirectory(prefix="newton_seeker_") as scratch:
        yield Bag(path, Path(scratch))


def progress(items: Any = None, **options: Any) -> Any:
    """A bar that shows on a terminal, if the work lasts."""
    return tqdm(items, **options, unit_scale=True, disable=None, leave=False, delay=_BAR_DELAY)


def _topic(connection: Connection) -> Topic:
    return Topic(connection.topic, connection.msgtype, connection.msgdef.data)


def _begins(file: Path, magic: bytes) -> bool:
    if not file.is_file():
        return False
    with file.open("rb") as stream:
        return stream.read(len(magic)) == magic


def _unpacked_message(data: bytes) -> bytes:
    """CDR begins with a zero, so a compressed message shows itself."""
    if data.startswith(ZSTD):
        with contextlib.suppress(zstd.ZstdError):  # it is then counted as one that cannot be read
            return bytes(zstd.decompress(data))
    return data


def _listed_files(folder: Path) -> list[str]:
    try:
        metadata = yaml.safe_load((folder / _METADATA).read_bytes())
        names = metadata["rosbag2_bagfile_information"]["relative_file_paths"]
        return [Path(name).name.removesuffix(".zstd") for name in names]
    except (OSError, yaml.YAMLError, KeyError, TypeError, ValueError):
        return []
