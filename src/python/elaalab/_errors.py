"""The package's exceptions and warnings."""

import inspect
import warnings


class ElaaLabError(Exception):
    """The tool failed, was stopped or could not be started. The message is the tool's own sentence."""


class InputError(ElaaLabError, ValueError):
    """An array, a file, an option or a campaign has a mistake."""


class ElaaLabWarning(UserWarning):
    """A reason to doubt a measurement or a result."""


def warn(*sentences: str) -> None:
    """Warns of each sentence, at the line of the user's code that called the package."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for sentence in sentences:
        warnings.warn(sentence, ElaaLabWarning, stacklevel=level)
