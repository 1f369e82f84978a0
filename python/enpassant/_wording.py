"""The command's messages, with keyword arguments in place of its flags."""

import re

from ._sources import GEOMETRIES

_FLAGS = (
    "after|all-tips|at|columns|component|coordinates|count|crack|exponent|fail-above|friction|gap|"
    "grid|half-length|law|length|method|offset|paris|plane|point|poisson|pressure|sigma-xy|"
    "sigma-x|sigma-y|snap|tol|toughness|window|young"
)
_WORDS = "planar|lonlat|power|equal|critical"
# A flag, perhaps with its short form, and with the value that a message advises.
_FLAG = re.compile(
    rf"(?<![\w/-])--(?P<name>{_FLAGS})(?![\w-])(?: \(-\w\))?"
    rf"(?: (?:(?P<word>{_WORDS})|(?P<zero>0)(?= )))?"
)
_PHRASES = {
    "--format csv or json": "the arrays",
    "`enpassant grow`": "pair(...).grow()",
    "give the case with --case": "open it with read()",
    "FROM:TO:COUNT": "(from, to, count)",
}


def _keyword(flag: re.Match[str]) -> str:
    name = flag["name"].replace("-", "_")
    if flag["word"]:
        return f'`{name}="{flag["word"]}"`'
    return f"`{name}=0`" if flag["zero"] else f"`{name}`"


def reworded(message: str) -> str:
    """Return ``message`` as it reads in Python."""
    for phrase, replacement in _PHRASES.items():
        message = message.replace(phrase, replacement)
    # Each geometry is a line of the GeoJSON that is made of them.
    message = re.sub(rf"^{GEOMETRIES}, line (\d+)", lambda m: f"geometry {int(m[1]) - 1}", message)
    return _FLAG.sub(_keyword, message)
