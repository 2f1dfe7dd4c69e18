"""ElaaLab from Python. The work is done by the ``elaalab`` tool, which must be installed too.

>>> found = elaalab.estimate(channel, frequency, position)
>>> found.paths[0].position_m
"""

from ._campaign import Point, Progress, Run, run
from ._commands import estimate, fit_prior, import_data
from ._errors import ElaaLabError, ElaaLabWarning, InputError
from ._recording import Recording, open_recording
from ._results import Estimate, PathEstimate, Result

__all__ = [
    "ElaaLabError", "ElaaLabWarning", "Estimate", "InputError", "PathEstimate", "Point", "Progress", "Recording", "Result", "Run",
    "estimate", "fit_prior", "import_data", "open_recording", "run",
]
