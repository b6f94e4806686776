"""Commands on whole recordings, with DataFrames for their tables."""

import contextlib
import io
import json
import os
import re
import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from saga_imu._engine import engine, setting_text

File = str | os.PathLike[str]
Table = File | pd.DataFrame
Settings = Mapping[str, object] | None
# All other columns are names, and stay text also where they look like numbers or like a missing value.
NUMBERS = r"start|end|(high_)?probability|probability_.*|unknown_score|count|minutes|bouts"


def train(
    data: Table,
    task: str,
    out: File,
    *,
    labels: Table | None = None,
    from_model: File | None = None,
    settings: Settings = None,
    overwrite: bool = False,
    verbose: bool = True,
) -> dict[str, Any]:
    """Runs ``saga train``, and returns the content of its metrics.json. The model is ``out``/model.safetensors.

    `data` is a file, a folder, a zip, or a DataFrame with the columns that a CSV file would have. `labels` is a table of
    ``recording, start, end`` and the task. With `from_model`, that model is adapted to the labels.
    """
    with _scratch() as folder:
        arguments = ["train", _file(data, folder / "data.csv"), f"--task={task}", f"--out={Path(out).absolute()}", "--json"]
        arguments += [] if labels is None else [f"--labels={_file(labels, folder / 'labels.csv')}"]
        arguments += [] if from_model is None else [f"--from={_model(from_model)}"]
        metrics: dict[str, Any] = json.loads(_run(arguments + _flags(overwrite=overwrite), settings, verbose))
    return metrics


def timeline(
    model: File, data: Table, *, bouts: bool = False, probabilities: bool = False, count: bool = False, settings: Settings = None
) -> pd.DataFrame:
    """The rows of ``saga predict``: ``start`` and ``end`` in seconds, ``label``, ``probability``, and what the flags add."""
    with _scratch() as folder:
        flags = _flags(bouts=bouts, probabilities=probabilities, count=count)
        return _table(_run(["predict", _model(model), _file(data, folder / "data.csv"), *flags], settings, verbose=False))


def totals(
    model: File, data: Table, *, zone: str = "", count: bool = False, settings: Settings = None, verbose: bool = True
) -> pd.DataFrame:
    """The ``minutes`` and ``bouts`` of each ``user``, ``day`` and ``label``, as ``saga predict --totals`` writes them."""
    with _scratch() as folder:
        flags = [f"--totals={folder / 'totals.csv'}", f"--zone={zone}", *_flags(count=count)]
        _run(["predict", _model(model), _file(data, folder / "data.csv"), *flags], settings, verbose)
        return _table((folder / "totals.csv").read_bytes())


def embed(model: File, data: Table, *, settings: Settings = None) -> pd.DataFrame:
    """A row for each window and a column for each feature. The index has the window's recording, times and labels."""
    with _scratch() as folder:
        _run(["embed", _model(model), _file(data, folder / "data.csv"), f"--out={folder / 'out.npy'}"], settings, verbose=False)
        index = _table((folder / "out.index.csv").read_bytes()).drop(columns="row")
        return pd.DataFrame(np.load(folder / "out.npy"), pd.MultiIndex.from_frame(index))


@contextlib.contextmanager
def _scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="saga-") as folder:
        yield Path(folder)


def _model(path: File) -> str:
    """A run's folder stands for its model."""
    file = Path(path).absolute()
    return str(file / "model.safetensors" if file.is_dir() else file)


def _file(table: Table, spare: Path) -> str:
    if not isinstance(table, pd.DataFrame):
        return str(Path(table).absolute())
    if isinstance(table.index, pd.TimedeltaIndex):
        table = table.set_axis(table.index.total_seconds()).rename_axis("time_s")
    elif isinstance(table.index, pd.DatetimeIndex):
        table = table.rename_axis("time")
    table.to_csv(spare, index=any(table.index.names))
    return str(spare)


def _flags(**switches: bool) -> list[str]:
    return [f"--{name}" for name, on in switches.items() if on]


def _run(arguments: list[str], settings: Settings, verbose: bool) -> bytes:
    assignments = [f"--set={key}={setting_text(value)}" for key, value in (settings or {}).items()]
    return engine().ask({"arguments": arguments + assignments}, verbose=verbose)


def _table(csv: bytes) -> pd.DataFrame:
    table = pd.read_csv(io.BytesIO(csv), dtype=str, keep_default_na=False)
    for name in table.columns:
        # Saga puts an apostrophe before text that a spreadsheet would run as a formula.
        text = table[name].str.replace(r"^'(?=\s*[-=+@])", "", regex=True)
        table[name] = pd.to_numeric(text, errors="coerce") if re.fullmatch(NUMBERS, name) else text
    return table
