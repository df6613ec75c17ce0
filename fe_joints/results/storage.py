"""`results.json`: strict JSON, in which a number that is not finite is null."""

import json
import math
from collections.abc import Callable, Mapping
from dataclasses import fields, is_dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from fe_joints.convergence.estimate import Estimate
from fe_joints.errors import InputError
from fe_joints.results.fields import FieldSet, Mark, View
from fe_joints.results.figures import Chart, Map, Series, Table
from fe_joints.results.governing import Given, Governing
from fe_joints.results.ledger import LedgerEntry
from fe_joints.results.quantity import Quantity
from fe_joints.results.result import MeshRecord, Result
from fe_joints.results.sketch import Arrow, Dimension, Shape, Sketch
from fe_joints.results.vtk import frame_files, read_frame

FORMAT = 1
FILE_NAME = "results.json"


def to_json(result: Result) -> str:
    """Everything in a result. Fields and related results are named, and kept in their own files."""
    record = {"format": FORMAT, "version": result.version}
    record |= {f.name: getattr(result, f.name) for f in fields(result)}
    record["related"] = list(result.related)
    record["fields"] = [
        {"name": s.name, "files": frame_files(s), "times": s.times, "views": s.views}
        for s in result.fields
    ]
    return json.dumps(_plain(record), allow_nan=False, ensure_ascii=False, indent=1) + "\n"


def from_json(record: Mapping[str, Any]) -> Result:
    """A parsed `to_json` of a result that has no fields and no related results."""
    return _result(record, Path(), with_fields=False)


def load_result(folder: str | PathLike[str], *, fields: bool = True) -> Result:
    """Open the results in a folder, with or without their VTK fields."""
    folder = Path(folder)
    path = folder / FILE_NAME
    try:
        record = json.loads(path.read_text(encoding="utf-8-sig"))
        if record["format"] != FORMAT:
            raise InputError(
                f"{path}: has format {record['format']}, but this release reads {FORMAT}. "
                "Upgrade fe-joints."
            )
        return _result(record, folder, fields)
    except OSError as error:
        raise InputError(f"{error.filename}: cannot be read: {error.strerror}.") from None
    except InputError:
        raise
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise InputError(f"{path}: is damaged, or is no result of fe-joints ({error}).") from None


def _plain(value: Any) -> Any:
    if is_dataclass(value):
        return {f.name: _plain(getattr(value, f.name)) for f in fields(value)}
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        return _plain(value.tolist())
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _array(values: Any) -> Any:
    return np.array(values, dtype=float)


def _reader(kind: type, **parts: Callable[[Any], Any]) -> Callable[[Any], Any]:
    """Builds a dataclass from its record, passing the named entries through their own readers."""

    def read(record: Mapping[str, Any]) -> Any:
        known = {f.name: record[f.name] for f in fields(kind) if f.name in record}
        return kind(
            **known | {k: part(known[k]) for k, part in parts.items() if known.get(k) is not None}
        )

    return read


def _each(read: Callable[[Any], Any]) -> Callable[[Any], list]:
    return lambda records: [read(record) for record in records]


_quantity = _reader(Quantity, fe=_reader(Estimate, by_mesh=_array), location=tuple)
_sketch = _reader(
    Sketch,
    shapes=_each(_reader(Shape, outline=_each(tuple))),
    dimensions=_each(_reader(Dimension, start=tuple, end=tuple)),
    loads=_each(_reader(Arrow, point=tuple, direction=tuple)),
)


def _result(record: Mapping[str, Any], folder: Path, with_fields: bool) -> Result:
    def field_set(entry: Mapping[str, Any]) -> FieldSet:
        frames = [read_frame(_inside(folder, name)) for name in entry["files"]]
        views = _each(_reader(View, window=tuple, marks=_each(_reader(Mark))))(entry["views"])
        return FieldSet(entry["name"], frames, entry["times"], views)

    return _reader(
        Result,
        quantities=lambda entries: {name: _quantity(entry) for name, entry in entries.items()},
        meshes=_each(_reader(MeshRecord)),
        governing=_each(_reader(Governing, beside=_reader(Given))),
        sketch=_sketch,
        charts=_each(
            _reader(Chart, series=_each(_reader(Series, x=_array, y=_array, error=_array)))
        ),
        maps=_each(_reader(Map, x=_array, y=_array, values=_array)),
        tables=_each(_reader(Table)),
        ledger=_each(_reader(LedgerEntry)),
        fields=lambda entries: [field_set(entry) for entry in entries if with_fields],
        related=lambda names: {
            n: load_result(_inside(folder, n), fields=with_fields) for n in names
        },
    )(record)


def _inside(folder: Path, name: str) -> Path:
    if folder.resolve() not in (folder / name).resolve().parents:
        raise ValueError(f"'{name}' lies outside the folder")
    return folder / name
