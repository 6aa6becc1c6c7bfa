"""Data frames. pandas holds the labels, so a table of polars or Arrow first becomes a pandas frame."""

from __future__ import annotations

import importlib
import sys
from typing import Any

from ._errors import ArgumentError


def is_instance(value: Any, module: str, kind: str) -> bool:
    """It imports nothing: a caller who holds such an object has done that."""
    return isinstance(value, getattr(sys.modules.get(module), kind, ()))


def is_series(value: Any) -> bool:
    return is_instance(value, "pandas", "Series")


def is_frame(value: Any) -> bool:
    return is_instance(value, "pandas", "DataFrame")


def pandas() -> Any:
    try:
        return importlib.import_module("pandas")
    except ImportError as error:
        raise ImportError("orme keeps a table's labels in pandas: pip install pandas") from error


def _pyarrow() -> Any:
    try:
        return importlib.import_module("pyarrow")
    except ImportError:
        return None


def _is_foreign_table(value: Any) -> bool:
    kind = type(value)
    if is_series(value) or is_frame(value):
        return False
    if hasattr(kind, "__arrow_c_stream__"):  # a single column has it too
        return hasattr(kind, "schema") or hasattr(kind, "columns") or not hasattr(kind, "__len__")
    return hasattr(kind, "__dataframe__")


def as_pandas(value: Any) -> Any:
    """A pandas frame for a table that offers Arrow's stream or the dataframe interchange. All else is left alone."""
    if is_instance(value, "polars", "LazyFrame"):
        value = value.collect()
    if not _is_foreign_table(value):
        return value
    library, pyarrow = pandas(), _pyarrow()
    try:
        if pyarrow is not None and hasattr(value, "__arrow_c_stream__"):
            return pyarrow.table(value).to_pandas(date_as_object=False)
        if is_instance(value, "polars", "DataFrame"):
            return library.DataFrame({column.name: _from_polars(column) for column in value})
        if hasattr(value, "__dataframe__"):
            return library.api.interchange.from_dataframe(value)
    except (TypeError, ValueError, NotImplementedError) as error:
        raise ArgumentError(f"the {type(value).__name__} cannot be read as a table: {error}") from error
    raise ImportError(f"orme reads a {type(value).__name__} through pyarrow: pip install pyarrow")


def with_labels(value: Any) -> Any:
    """As `as_pandas`, and a series or a frame for xarray's array, which would otherwise pass for a bare one."""
    return value.to_pandas() if is_instance(value, "xarray", "DataArray") and value.ndim in (1, 2) else as_pandas(value)


def _from_polars(column: Any) -> Any:
    """polars does not need pyarrow, so its users may lack it."""
    values = pandas().Series(column.to_numpy())
    if zone := getattr(column.dtype, "time_zone", None):
        return values.dt.tz_localize("UTC").dt.tz_convert(zone)
    if is_instance(column.dtype, "polars", "Enum"):
        return pandas().Categorical(values, column.dtype.categories.to_list(), ordered=True)
    return values


def without_arrow(labels: Any) -> Any:
    """An index that is backed by Arrow as one of pandas' own kinds, which know zones and give numpy arrays."""
    if not hasattr(labels.dtype, "pyarrow_dtype"):
        return labels
    plain = sys.modules["pyarrow"].array(labels.array).to_pandas(date_as_object=False)
    return pandas().Index(plain, name=labels.name)
