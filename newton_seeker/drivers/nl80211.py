"""Wi-Fi signal levels from the kernel's nl80211 interface, through the `iw` command."""

from __future__ import annotations

import os
import re
import shutil
import subprocess

from newton_seeker.settings.errors import SeekerError

_ADMIN_FOLDERS = ["/usr/sbin", "/sbin"]  # not on every user's PATH
_TIMEOUT = 2.0  # s


def link_levels(interface: str) -> dict[str, int]:
    """The level in dBm of each connected interface, or only of the one that is named."""
    names = [interface] if interface else re.findall(r"^\s*Interface (\S+)$", _iw("dev"), re.M)
    found = {
        name: re.search(r"^\s*signal:\s+(-\d+) .*dBm$", _iw("dev", name, "link"), re.M)
        for name in names
    }
    return {name: int(match[1]) for name, match in found.items() if match}


def access_point(interface: str) -> str:
    """The address of the access point that an interface is connected to."""
    match = re.search(r"^Connected to ([\da-f:]{17})", _iw("dev", interface, "link"), re.M | re.I)
    if match is None:
        raise SeekerError(f"iw shows no link on {interface}")
    return match[1].lower()


def _iw(*words: str) -> str:
    program = shutil.which("iw", path=os.pathsep.join([*os.get_exec_path(), *_ADMIN_FOLDERS]))
    if program is None:
        raise SeekerError("if it is connected, install iw, which asks the driver itself")
    command = f"`iw {' '.join(words)}`"
    try:
        done = subprocess.run(
            [program, *words], capture_output=True, text=True, errors="replace", timeout=_TIMEOUT
        )
    except subprocess.TimeoutExpired:
        raise SeekerError(f"{command} does not answer") from None
    except OSError as error:
        raise SeekerError(f"cannot run {command}: {error.strerror}") from None
    if done.returncode:
        raise SeekerError(f"{command} says: {' '.join(done.stderr.split())[:100]}")
    return done.stdout
