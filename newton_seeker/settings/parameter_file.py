"""Read and write ROS parameter files, without ROS."""

from __future__ import annotations

import io
import re
from collections.abc import Callable, Container, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import yaml

from newton_seeker.settings.errors import SeekerError
from newton_seeker.settings.files import Document, key_of
from newton_seeker.settings.node import ALL_SPECS, is_misspelt, is_ros_parameter
from newton_seeker.settings.schema import Spec, check, suggestion

_PARAMETERS = "ros__parameters"

Keys = tuple[str, ...]


class NoSection(SeekerError):
    """A parameter file has nothing for the seeker."""


class ParameterFile:
    """A file, as the nodes in one namespace see it.

    Sections match as in ROS, except that a node's bare name applies in any namespace, and that the
    more particular section wins wherever it stands.
    """

    def __init__(self, path: Path, namespace: str = "") -> None:
        self._document = Document.read(path)
        self._namespace = namespace
        self._sections = list(self._find_sections(()))

    def for_seeker(
        self, warn: Callable[[str], None] | None = None, others: Container[str] = ()
    ) -> dict[str, Any]:
        """The seeker's parameters, checked.

        With `warn`, a section for every node may hold names that are meant for others. Those in
        `others` are known to be, and draw no warning.
        """
        sections = self._sections_for("seeker")
        if not sections:
            keys = self._sections[0][:-1] if self._sections else ()
            found = f"; it has one for {'/'.join(keys)}" if keys else ""
            node = full_name(self._namespace, "seeker")
            message = f"no section for {node}{found}; start it with `/**:`"
            raise NoSection(str(self._document.error(keys, message)))
        values = {}
        for keys in sections:
            shared = keys[-2].rstrip("/").endswith("*")
            for name, value in self._document.mapping(*keys).items():
                if is_ros_parameter(name) or (shared and name in others and name not in ALL_SPECS):
                    continue
                try:
                    values.update(check(ALL_SPECS, {name: value}))
                except SeekerError as error:
                    located = self._document.error((*keys, name), error)
                    if warn is None or not shared or is_misspelt(name, ALL_SPECS):
                        raise located from None
                    warn(f"the seeker ignores {located}")
        return values

    def for_node(self, node: str) -> dict[str, Any]:
        """What another node gets besides the seeker's parameters, as text for it to check."""
        return {
            name: value
            for keys in self._sections_for(node)
            for name, value in self._document.mapping(*keys).items()
            if isinstance(value, (str, list)) and not (name in ALL_SPECS or is_ros_parameter(name))
        }

    def updated(self, changes: Mapping[str, Mapping[str, object]]) -> str:
        """The file's text with these values for these nodes. All else stays, but for comments."""
        root = self._document.root
        for node, values in changes.items():
            for name, value in values.items():
                holders = [
                    k for k in self._sections_for(node) if name in self._document.mapping(*k)
                ]
                keys = holders[-1] if holders else (section_for(node), _PARAMETERS)
                root = _with_value(root, (*keys, name), value)
        return str(yaml.serialize(root, allow_unicode=True))

    def _sections_for(self, node: str) -> list[Keys]:
        """From the most general to the most particular."""
        wild = {"**": r"(/\w+)*", "*": r"/\w+"}
        ranked = []
        for keys in self._sections:
            parts = [part for part in "/".join(keys[:-1]).split("/") if part]
            pattern = "".join(wild.get(part, "/" + re.escape(part)) for part in parts)
            name = full_name(self._namespace, node)
            if parts == [node] or re.fullmatch(pattern, name, re.IGNORECASE):
                named = sum(part not in wild for part in parts)
                ranked.append(((named == len(parts), named), keys))
        return [keys for _, keys in sorted(ranked, key=lambda entry: entry[0])]

    def _find_sections(self, keys: Keys) -> Iterator[Keys]:
        for name, value in self._document.mapping(*keys).items():
            if name == _PARAMETERS and keys:
                yield (*keys, name)
            elif isinstance(value, dict):
                yield from self._find_sections((*keys, name))
            else:
                hint = suggestion(keys[-1], [_PARAMETERS]) if keys else ""
                raise self._document.error(
                    (*keys, name), f"{name} must be under `/**:` and then `{_PARAMETERS}:`{hint}"
                )


def checked_section(document: Document, keys: Keys, known: Mapping[str, Spec]) -> dict[str, Any]:
    """Check the mapping at `keys`, naming the file and the line of a wrong entry."""
    values = {}
    for name, value in document.mapping(*keys).items():
        try:
            values.update(check(known, {name: value}))
        except SeekerError as error:
            raise document.error((*keys, name), error) from None
    return values


def section_for(node: str) -> str:
    """Where a node's parameters are written. The watchdog shares some of the seeker's."""
    return "/**" if node == "seeker" else f"/**/{node}"


def full_name(namespace: str, name: str) -> str:
    """The absolute name of a node or topic in a namespace."""
    if name.startswith("/"):
        return name
    return "/" + "/".join(part for part in f"{namespace}/{name}".split("/") if part)


class _Quoting(yaml.SafeDumper):
    """Quotes all text, since ROS takes a bare `y` for true and a bare `1e3` for a number."""

    def ignore_aliases(self, data: object) -> bool:
        return True  # ROS reads none


_Quoting.add_representer(
    str, lambda dumper, text: dumper.represent_scalar("tag:yaml.org,2002:str", text, style='"')
)


def _with_value(node: yaml.Node | None, keys: Keys, value: object) -> yaml.Node:
    if not keys:
        return _Quoting(io.StringIO()).represent_data(value)
    pairs = node.value if isinstance(node, yaml.MappingNode) else []
    entries = {key_of(key): (key, inner) for key, inner in pairs}
    key, inner = entries.get(keys[0], (yaml.ScalarNode("tag:yaml.org,2002:str", keys[0]), None))
    entries[keys[0]] = key, _with_value(inner, keys[1:], value)
    return yaml.MappingNode("tag:yaml.org,2002:map", list(entries.values()))


def parameter_text(parameters: Mapping[str, object], sections: Iterable[str] = ("/**",)) -> str:
    """A parameter file from which ROS reads exactly `parameters`."""
    content = {section: {_PARAMETERS: dict(parameters)} for section in sections}
    return yaml.dump(content, Dumper=_Quoting, allow_unicode=True)
