"""The French of messages and of the names of quantities, kept in `templates/messages.toml`."""

import tomllib
from functools import cache
from typing import Any

from derivations.model.resources import TEMPLATES


@cache
def catalogue() -> dict[str, Any]:
    return tomllib.loads((TEMPLATES / "messages.toml").read_text(encoding="utf-8"))


def say(key: str, /, **details: object) -> str:
    """The sentence filed under `section.name`, with its blanks filled."""
    section, name = key.split(".")
    return catalogue()[section][name].format(**details)
