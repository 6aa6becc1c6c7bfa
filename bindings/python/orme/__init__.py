"""Online robust mean estimation.

Many sources each send a vector every round, and some of them are broken or hostile. `Estimator` takes rounds as they
come, and `fit` takes a whole table of them. Both give each round's honest mean, and each source's trust.
"""

from . import _native
from ._errors import (
    ArgumentError,
    EmptyCoordinateWarning,
    EpsilonExceededWarning,
    FewReportsWarning,
    FileError,
    GroupsExhaustedWarning,
    InvalidValueWarning,
    LimitError,
    NoDataError,
    NoDataWarning,
    OrmeError,
    OrmeWarning,
    OutOfMemoryError,
    RefusedReadingWarning,
    ShapeError,
    StateFormatError,
    TimeError,
    TwoCampsWarning,
    UnlikeSourcesWarning,
    UnsupportedError,
    ValuesCutWarning,
)
from ._estimator import Camp, CutValue, Estimator, Event
from ._fit import Fit, fit
from ._native import instruction_set
from ._options import Option, options

__version__ = _native.version()

__all__ = [
    "ArgumentError",
    "Camp",
    "CutValue",
    "EmptyCoordinateWarning",
    "EpsilonExceededWarning",
    "Estimator",
    "Event",
    "FewReportsWarning",
    "FileError",
    "Fit",
    "GroupsExhaustedWarning",
    "InvalidValueWarning",
    "LimitError",
    "NoDataError",
    "NoDataWarning",
    "Option",
    "OrmeError",
    "OrmeWarning",
    "OutOfMemoryError",
    "RefusedReadingWarning",
    "ShapeError",
    "StateFormatError",
    "TimeError",
    "TwoCampsWarning",
    "UnlikeSourcesWarning",
    "UnsupportedError",
    "ValuesCutWarning",
    "fit",
    "instruction_set",
    "options",
]

# Tracebacks and pickles then name what users import, and outlive any move between the private modules.
for _name in __all__:
    globals()[_name].__module__ = __name__
del _name
