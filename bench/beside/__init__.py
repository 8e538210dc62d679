"""Set the working tree beside an earlier commit, and list what got worse."""

from .command import add_arguments, run

__all__ = ["add_arguments", "run"]
