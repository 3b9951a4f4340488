"""What a result says, in words and key numbers: always computed, one module per page."""

from typing import NamedTuple


class KeyNumber(NamedTuple):
    """Plain text, all of it."""

    label: str
    value: str
    remark: str
    help: str
