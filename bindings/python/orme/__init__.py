"""Online robust mean estimation.

Many sources report on the same thing, and some of them are broken or hostile. There is an entry for each job:

- `review` takes a whole table, and says which sources are bad, how, and since when.
- `Feed` takes timed readings as they come, and hands back estimates and alerts.
- `Estimator` takes one round at a time, such as the updates of federated clients. `fit` runs one over a table.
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
from ._feed import Alert, ClosedRound, Feed, Refusal, SourceState
from ._fit import Fit, fit
from ._native import instruction_set
from ._open_round import OpenRound
from ._options import Option, options
from ._review import Review, Reviews, review

__version__ = _native.version()

__all__ = [
    "Alert",
    "ArgumentError",
    "Camp",
    "ClosedRound",
    "CutValue",
    "EmptyCoordinateWarning",
    "EpsilonExceededWarning",
    "Estimator",
    "Event",
    "Feed",
    "FewReportsWarning",
    "FileError",
    "Fit",
    "GroupsExhaustedWarning",
    "InvalidValueWarning",
    "LimitError",
    "NoDataError",
    "NoDataWarning",
    "OpenRound",
    "Option",
    "OrmeError",
    "OrmeWarning",
    "OutOfMemoryError",
    "Refusal",
    "RefusedReadingWarning",
    "Review",
    "Reviews",
    "ShapeError",
    "SourceState",
    "StateFormatError",
    "TimeError",
    "TwoCampsWarning",
    "UnlikeSourcesWarning",
    "UnsupportedError",
    "ValuesCutWarning",
    "fit",
    "instruction_set",
    "options",
    "review",
]

# Tracebacks and pickles then name what users import, and outlive any move between the private modules.
for _name in __all__:
    globals()[_name].__module__ = __name__
del _name
