"""What the benchmarks on continuous recordings share: reading a dataset, running the command, scoring and reporting."""

import csv
import io
import itertools
import json
import os
import random
import statistics
import subprocess
import sys
import zipfile
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

SAGA = os.environ.get("SAGA", str(Path(__file__).resolve().parent.parent / "saga"))
SEEDS = (0, 1, 2)
FRAME_S, INTERVAL_S = 0.25, 12
STACKED = {"daphnet": ["ankle", "thigh", "trunk"]}
ONE_PLACEMENT = {"spsw-tug": "wrist", "ipol-gait": "lower_back"}
# Student's t at 97.5%, by the degrees of freedom from 1.
T_975 = (12.71, 4.30, 3.18, 2.78, 2.57, 2.45, 2.36, 2.31, 2.26, 2.23, 2.20, 2.18, 2.16, 2.14, 2.13, 2.12, 2.11)

Rows = list[list[str]]
Scores = dict[str, float]


@dataclass(frozen=True)
class Recording:
    """One table. `entry` is its row of the manifest, and `rows` start with the header and have the time first."""

    entry: dict[str, str]
    rows: Rows
    classes: list[str]

    @property
    def rate(self) -> float:
        return float(self.entry["rate_hz"])


def read(dataset: Path) -> Iterator[Recording]:
    archive = zipfile.Path(dataset)
    for entry in csv.DictReader(io.StringIO((archive / "manifest.csv").read_text())):
        header, *table = csv.reader(io.StringIO((archive / entry["file"]).read_text()))
        if header[-1] == "activity" and ONE_PLACEMENT.get(dataset.stem, entry["placement"]) == entry["placement"]:
            rows = [[f"{number / float(entry['rate_hz']):.5f}", *row[:-1]] for number, row in enumerate(table)]
            yield Recording(entry, [["time_s", *header[:-1]], *rows], [row[-1] for row in table])


def write(path: Path, rows: Iterable[Sequence[object]]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", newline="") as file:
        csv.writer(file).writerows(rows)


def lay_out(folder: Path, recordings: list[Recording], fault: Callable[[Rows], Rows] = list) -> Path:
    if not (folder / "manifest.csv").exists():
        for recording in recordings:
            write(folder / recording.entry["file"], fault(recording.rows))
        keys = [key for key in recordings[0].entry if key not in ("rate_hz", "trial")]
        write(folder / "manifest.csv", [keys, *([one.entry[key] for key in keys] for one in recordings)])
    return folder


def label_table(recordings: list[Recording], per_class: int, chance: random.Random) -> Iterator[Sequence[object]]:
    """Bouts are drawn as by pointing at random moments, and a long one gives a piece."""
    bouts = defaultdict(list)
    for recording in recordings:
        start = 0
        for name, run in itertools.groupby(recording.classes):
            seconds = len(list(run)) / recording.rate
            if name and seconds >= 0.5:
                bouts[name].append((chance.expovariate(seconds), recording.entry["file"], start / recording.rate, seconds))
            start += round(seconds * recording.rate)
    yield "recording", "start", "end", "activity"
    for name, own in bouts.items():
        for _, file, start_s, seconds in sorted(own)[:per_class]:
            first = start_s + chance.uniform(0, max(0, seconds - INTERVAL_S))
            yield file, f"{first:.2f}", f"{first + min(seconds, INTERVAL_S):.2f}", name


def saga(*arguments: object) -> str:
    done = subprocess.run([SAGA, *map(str, arguments)], capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(done.stderr)
    return done.stdout


def frames(model: Path, folder: Path, recordings: list[Recording]) -> dict[str, list[tuple[str, str | None]]]:
    """For each recording's file, each frame's clean label and its prediction."""
    moment = {one.entry["file"]: one.entry.get("session", one.entry["file"]) for one in recordings}
    predicted = {}
    for row in csv.DictReader(io.StringIO(saga("predict", model, folder, "--bouts"))):
        for frame in range(round(float(row["start"]) / FRAME_S), round(float(row["end"]) / FRAME_S)):
            predicted[moment[row.get("recording", recordings[0].entry["file"])], frame] = row["label"]
    return {
        one.entry["file"]: [
            (one.classes[int((frame + 0.5) * FRAME_S * one.rate)], predicted.get((moment[one.entry["file"]], frame)))
            for frame in range(int(len(one.classes) / one.rate / FRAME_S))
        ]
        for one in recordings
    }


def macro_f1(pairs: Iterable[tuple[str, str | None]], classes: Sequence[str] = ()) -> float:
    """Over the labelled frames, and by default over all of their classes."""
    counts = Counter(pair for pair in pairs if pair[0])
    true = Counter(truth for truth, _ in counts.elements())
    said = Counter(label for _, label in counts.elements())
    return statistics.mean(2 * counts[name, name] / max(1, true[name] + said[name]) for name in classes or true)


def score(model: Path, folder: Path, recordings: list[Recording]) -> tuple[float, float]:
    """Frame macro-F1, and the share of the labelled frames that have no prediction."""
    pairs = [pair for own in frames(model, folder, recordings).values() for pair in own if pair[0]]
    return macro_f1(pairs), statistics.mean(said is None for _, said in pairs)


@dataclass(frozen=True)
class Draw:
    """One dataset under one seed: its two parts, and its label table."""

    folder: Path
    seed: int
    test: list[Recording]
    labels: Path
    devices: list[str]

    @staticmethod
    def of(dataset: Path, work: Path, seed: int, per_class: int) -> "Draw":
        recordings = list(read(dataset))
        tested = sorted({one.entry["user"] for one in recordings})[seed::3]
        training = [one for one in recordings if one.entry["user"] not in tested]
        folder, devices = work / f"{dataset.stem}-{seed}", STACKED.get(dataset.stem, [])
        labels = folder / f"labels-{per_class}.csv"
        lay_out(folder / "training", training)
        # The labels of stacked devices are on one that no model leaves out.
        kept = [one for one in training if not devices or one.entry["placement"] == devices[seed - 1]]
        write(labels, label_table(kept, per_class, random.Random(seed)))
        return Draw(folder, seed, [one for one in recordings if one.entry["user"] in tested], labels, devices)

    def fit(self, name: str, *flags: str, command: str = "train") -> Path:
        out = self.folder / name
        stack = [f"--set=window.placements={json.dumps(self.devices)}"] if self.devices and name != "reduced" else []
        if not (out / "report.html").exists():
            data = [self.folder / "training", "--task=activity", f"--labels={self.labels}", f"--seed={self.seed}"]
            saga(command, *data, *stack, *flags, f"--out={out}")
        return out / "model.safetensors"

    def score(self, model: Path, copy: str = "clean", fault: Callable[[Rows], Rows] = list) -> float:
        return score(model, lay_out(self.folder / copy, self.test, fault), self.test)[0]


def measured(
    name: str, work: Path, datasets: list[Path], measure: Callable[[Path, int], Scores], seeds: Sequence[int] = SEEDS
) -> dict[str, list[Scores]]:
    """Each dataset's scores under each seed. They are kept in the work folder, so a run that is stopped goes on where it was."""
    results = defaultdict(list)
    for seed, dataset in itertools.product(seeds, datasets):
        file = work / f"{name}-{dataset.stem}-{seed}.json"
        if not file.exists():
            file.write_text(json.dumps(measure(dataset, seed)))
        results[dataset.stem].append(json.loads(file.read_text()))
    return results


def report(results: dict[str, list[Scores]], pairs: Sequence[tuple[str, str]]) -> None:
    """Prints each dataset's means, and the differences of some pairs with 95% intervals over datasets and seeds."""
    runs = [run for own in results.values() for run in own]
    print("| |", " | ".join(results), "|\n|---|" + "--:|" * len(results))
    for key in sorted({key for run in runs for key in run}):
        cells = (f"{statistics.mean(run[key] for run in own):.3f}" if key in own[0] else "" for own in results.values())
        print(f"| {key} |", " | ".join(cells), "|")
    for one, other in pairs:
        gains = [run[one] - run[other] for run in runs if one in run and other in run]
        if len(gains) > 1:
            mean = statistics.mean(gains)
            margin = T_975[min(len(gains) - 1, len(T_975)) - 1] * statistics.stdev(gains) / len(gains) ** 0.5
            print(f"{one} minus {other}: {mean:+.3f} ({mean - margin:+.3f} to {mean + margin:+.3f}), {len(gains)} runs")
