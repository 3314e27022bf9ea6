"""What the suites share: measuring, recording, peers and file formats."""

from .bench import Abandoned, Bench, Ratio
from .measure import Run, in_sequence

__all__ = ["Abandoned", "Bench", "Ratio", "Run", "in_sequence"]
