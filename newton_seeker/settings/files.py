"""Find the shipped files, and read the user's however they were saved."""

from __future__ import annotations

import codecs
import functools
import re
from pathlib import Path
from typing import Any

import yaml

from newton_seeker.settings.errors import SeekerError

MAX_YAML_BYTES = 1_000_000
MAX_YAML_VALUES = 200_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


@functools.cache
def config_dir() -> Path:
    """The shipped `config` folder, in a checkout or under any install prefix."""
    package = Path(__file__).resolve().parents[1]
    installed = (prefix / "share" / "newton_seeker" / "config" for prefix in package.parents)
    for folder in (package.parent / "config", *installed):
        if (folder / "scenarios" / "paper.yaml").is_file():
            return folder
    raise SeekerError(f"the config folder is missing near {package}; install the package again")


def read_text(path: Path, max_bytes: int) -> str:
    """The text of a file in UTF-8, UTF-16 or UTF-32, with plain line ends.

    Other bytes become U+FFFD. They are harmless in a comment, and elsewhere the name or number
    that they spoil is reported with its line.
    """
    try:
        with path.open("rb") as file:
            data = file.read(max_bytes + 1)
    except OSError as error:
        raise SeekerError(f"cannot read {path}: {error.strerror}") from None
    if len(data) > max_bytes:
        raise SeekerError(f"{path} is larger than the limit of {max_bytes:,} bytes")
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    text = data.decode(encoding, errors="replace").lstrip("\ufeff").rstrip("\x1a")
    if "\0" in text:
        raise SeekerError(f"{path} is not a text file; save it as UTF-8 text")
    return text.replace("\r\n", "\n").replace("\r", "\n").replace("\xa0", " ").replace("−", "-")


class Document:
    """A YAML mapping whose scalars are left as text, for each setting to convert.

    No tag is ever constructed, so loading runs no code, and YAML 1.1's guesses (`1e-3` is text,
    `010` is eight, `1:30` is ninety) do not apply.
    """

    def __init__(self, text: str, name: str) -> None:
        self.name = name
        self._lines: dict[tuple[str, ...], int] = {}
        self._values = 0
        try:
            # YAML refuses a tab even after a value, where it cannot be seen.
            self.root = root = yaml.compose(
                re.sub(r"(?<=\S)[ \t]+|[ \t]+$", _untab, text, flags=re.M), yaml.SafeLoader
            )
            self.data = None if root is None else self._plain(root, ())
        except yaml.MarkedYAMLError as error:
            line = error.problem_mark.line + 1 if error.problem_mark else 1
            raise SeekerError(f"{name}, line {line}: not valid YAML: {error.problem}") from None
        except yaml.YAMLError as error:
            raise SeekerError(f"{name}: not valid YAML: {str(error).splitlines()[0]}") from None
        except RecursionError:
            raise SeekerError(f"{name}: nested too deeply") from None

    @classmethod
    def read(cls, path: Path) -> Document:
        """Load a file. An empty one is refused, since it is what a failed save leaves."""
        document = cls(read_text(path, MAX_YAML_BYTES), str(path))
        if not document.mapping():
            raise SeekerError(f"{path} is empty")
        return document

    def error(self, keys: tuple[str, ...], message: object) -> SeekerError:
        """An error that names this file and the line of the entry at `keys`."""
        return SeekerError(f"{self.name}, line {self._lines.get(keys, 1)}: {message}")

    def mapping(self, *keys: str) -> dict[str, Any]:
        """The mapping at `keys`. An empty entry is an empty mapping."""
        value: Any = self.data
        for key in keys:
            value = value[key]
        if value is not None and not isinstance(value, dict):
            what = keys[-1] if keys else "the file"
            raise self.error(keys, f"{what} must hold `name: value` lines")
        return value or {}

    def _plain(self, node: yaml.Node, keys: tuple[str, ...]) -> Any:
        self._values += 1
        if self._values > MAX_YAML_VALUES:
            raise SeekerError(f"{self.name} has more than the limit of {MAX_YAML_VALUES:,} values")
        if "python/" in node.tag or node.tag.startswith("!"):
            raise self.error(keys, f"the tag {node.tag} is not supported")
        if isinstance(node, yaml.ScalarNode):
            return None if node.tag.endswith(":null") else node.value
        if isinstance(node, yaml.SequenceNode):
            return [self._plain(item, keys) for item in node.value]
        mapping = {}
        for key_node, value_node in node.value:
            key = key_of(key_node)
            self._lines[(*keys, key)] = key_node.start_mark.line + 1
            if key in mapping:
                raise self.error((*keys, key), f"{key} is given twice")
            mapping[key] = self._plain(value_node, (*keys, key))
        return mapping


def key_of(node: yaml.Node) -> str:
    """A mapping's key, as a Document has it. A ROS node's path keeps its case."""
    key = node.value.strip() if isinstance(node.value, str) else "?"
    return key if "/" in key else key.lower()


def _untab(blanks: re.Match[str]) -> str:
    return blanks.group().replace("\t", " ")
