"""Turn a bag's bytes into messages, with the best definition of their type that can be had."""

from __future__ import annotations

import functools
import os
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from rosbags.typesys import Stores, get_types_from_idl, get_types_from_msg, get_typestore
from rosbags.typesys.store import Typestore

from newton_seeker.report.salvage import Topic
from newton_seeker.settings.errors import SeekerError


def decoder(topic: Topic) -> Callable[[bytes], Any]:
    """A function that decodes the topic's messages, and returns None for a spoilt one."""
    store = _store_with(topic)

    def decode(data: bytes) -> Any:
        try:
            return store.deserialize_cdr(data, topic.type)
        except Exception:  # rosbags passes on whatever spoilt bytes cause
            return None

    return decode


@functools.cache
def _common_types() -> Typestore:
    """Those that are read here have not changed from Humble to Kilted."""
    return get_typestore(Stores.ROS2_JAZZY)


def _store_with(topic: Topic) -> Typestore:
    common = _common_types()
    if topic.type in common.fielddefs:
        return common
    store = get_typestore(Stores.EMPTY)
    types, wanted = _parse(topic.definition, topic.type), [topic.type]
    needed = {}
    while wanted:
        name = wanted.pop()
        if name not in needed:
            found = types.get(name) or common.fielddefs.get(name) or _installed(name)
            if not found:
                raise SeekerError(
                    f"the bag does not define {name}, which {topic.name} needs; "
                    "source the workspace that has it, and try again"
                )
            needed[name] = found
            wanted += re.findall(r"\w+/msg/\w+", repr(found[1]))
    store.register(needed)
    return store


def _installed(name: str) -> Any:
    """Humble's SQLite bags hold no definitions, but a sourced package has its .msg files."""
    for prefix in filter(None, os.environ.get("AMENT_PREFIX_PATH", "").split(os.pathsep)):
        file = Path(prefix, "share", f"{name}.msg")
        if file.is_file():
            return _parse(file.read_text("utf-8", errors="replace"), name).get(name)
    return None


def _parse(text: str, name: str) -> dict[str, Any]:
    types: dict[str, Any] = {}
    try:
        if re.search(r"^\s*module \w+\s*{", text, re.M):
            for part in filter(str.strip, re.split(r"^=+\nIDL: .*\n", text, flags=re.M)):
                types.update(get_types_from_idl(part))
        elif text:
            types.update(get_types_from_msg(text, name))
    except Exception:  # the definition may still be installed
        return {}
    return types
