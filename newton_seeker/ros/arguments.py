"""Let a list on the command line or in a parameter file mix whole numbers with decimals.

ROS's own parser refuses `[1, 0.5]`, and takes `[1.0, 0.5]`.
"""

from __future__ import annotations

import contextlib
import re
import tempfile
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path

import yaml

_WHOLE = re.compile(r"[-+]?\d+")
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")


@contextlib.contextmanager
def with_uniform_lists(arguments: Sequence[str]) -> Iterator[list[str]]:
    """The same arguments. A file that needs mending gives way to a copy, for the while."""
    words = list(arguments)
    with contextlib.ExitStack() as stack:
        for index, (flag, word) in enumerate(pairwise(arguments), 1):
            # ROS itself reports whatever cannot be read.
            with contextlib.suppress(OSError, ValueError, RecursionError, yaml.YAMLError):
                if flag in ("-p", "--param"):
                    name, sign, value = word.partition(":=")
                    words[index] = name + sign + _uniform(value)
                elif flag == "--params-file" and Path(word).is_file():
                    text = Path(word).read_text(encoding="utf-8-sig")
                    if (mended := _uniform(text)) != text:
                        copy = Path(stack.enter_context(tempfile.TemporaryDirectory()), "p.yaml")
                        copy.write_text(mended, encoding="utf-8")
                        words[index] = str(copy)
        yield words


def _uniform(text: str) -> str:
    ends: list[int] = []  # of the whole numbers that are to become decimals
    items: list[yaml.ScalarEvent] = []
    for event in yaml.parse(text, yaml.SafeLoader):
        if isinstance(event, yaml.ScalarEvent):
            items.append(event)
            continue
        if isinstance(event, yaml.SequenceEndEvent):
            whole = [item for item in items if _WHOLE.fullmatch(item.value)]
            numbers = all(not item.style and _NUMBER.fullmatch(item.value) for item in items)
            if numbers and len(whole) < len(items):
                ends += [item.end_mark.index for item in whole if item.end_mark]
        items = []
    return ".0".join(text[start:end] for start, end in zip([0, *ends], [*ends, len(text)]))
