"""A problem of research size, with its own way of checking the answer."""

import shutil
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from ..process import Command

Value = dict[str, Any]
"""The first value that a program prints, as JSON."""


@dataclass
class Job:
    program: str
    check: Callable[[Value, dict[str, str]], bool | None]
    """Takes lk's value and each peer's output. None if it needs a peer that is absent."""
    peers: dict[str, Command] = field(default_factory=dict)

    def installed_peers(self) -> dict[str, Command]:
        peers = self.peers.items()
        return {name: it for name, it in peers if shutil.which(it.arguments[0])}
