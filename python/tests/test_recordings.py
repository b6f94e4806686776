import io
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import saga_imu

RATE_HZ, BOUT_S = 50, 20
CLASSES = ["rest", "007", "NA-like"]


def recording(bouts, seed):
    """Bouts of three classes in turn, which swing at 0, 1 and 2 Hz."""
    time = np.arange(bouts * BOUT_S * RATE_HZ) / RATE_HZ
    hz = time // BOUT_S % 3
    values = 0.4 * (hz > 0)[:, None] * np.sin(2 * np.pi * (hz * time)[:, None] + np.arange(3)) + [0, 0, 1]
    values += 0.03 * np.random.default_rng(seed).standard_normal(values.shape)
    return pd.DataFrame(values, pd.Index(time, name="time_s"), ["acc_x (g)", "acc_y (g)", "acc_z (g)"])


def table(bouts):
    return pd.DataFrame(
        [(BOUT_S * bout, BOUT_S * (bout + 1), CLASSES[bout % 3]) for bout in bouts], None, ["start", "end", "activity"]
    )


@pytest.fixture(scope="module")
def run(tmp_path_factory, quick):
    folder = tmp_path_factory.mktemp("run")
    metrics = saga_imu.train(recording(12, 0), "activity", folder, labels=table(range(6)), settings=quick)
    assert metrics["cross_validation"]["macro_f1"] > 0.8
    return folder


def test_a_timeline_has_the_bouts_and_equals_the_commands(run, saga, tmp_path):
    bouts = saga_imu.timeline(run, recording(4, 1), bouts=True)
    assert list(bouts.label) == [*CLASSES, "rest"]
    assert list(bouts.start) == pytest.approx([0, 20, 40, 60], abs=2)
    recording(4, 1).to_csv(tmp_path / "new.csv")
    printed = saga("predict", run / "model.safetensors", tmp_path / "new.csv")
    pd.testing.assert_frame_equal(saga_imu.timeline(run, tmp_path / "new.csv"), pd.read_csv(io.StringIO(printed)))


def test_totals_have_the_days_of_a_datetime_index(run):
    data = recording(6, 2)
    data.index = pd.Timestamp("2024-03-04 23:59:00") + pd.to_timedelta(data.index, "s")
    minutes = saga_imu.totals(run, data).set_index(["day", "label"]).minutes
    assert [minutes[day, "007"] for day in ("2024-03-04", "2024-03-05")] == pytest.approx([1 / 3, 1 / 3], abs=0.05)


def test_embeddings_have_an_index(run):
    embeddings = saga_imu.embed(run, recording(1, 3))
    assert embeddings.shape == (len(saga_imu.timeline(run, recording(1, 3))), 160)
    assert embeddings.index.names == ["recording", "start", "end"]


def test_a_class_is_added(run, tmp_path):
    saga_imu.train(recording(6, 4), "activity", tmp_path, labels=table([2, 5]).assign(activity="jog"), from_model=run)
    assert "probability_jog" in saga_imu.timeline(tmp_path, recording(1, 5), probabilities=True)


def test_a_missing_file_is_named(run):
    with pytest.raises(saga_imu.BadInputError, match=r"nowhere\.csv"):
        saga_imu.timeline(run, "nowhere.csv")


def test_the_manuals_onnx_example_gives_predicts_labels(run, saga, tmp_path):
    pytest.importorskip("onnxruntime")
    manual = (Path(__file__).resolve().parents[2] / "docs" / "deploy.md").read_text()
    example = {}
    exec(re.findall(r"```python\n(.*?)```", manual, re.DOTALL)[0], example)
    saga("export", run / "model.safetensors", "--format=onnx", f"--input-rate-hz={RATE_HZ}", f"--out={tmp_path}")
    data = recording(4, 6)
    expected = list(saga_imu.timeline(run, data).label)
    found = example["predict"](str(tmp_path / "model.onnx"), data.to_numpy())
    assert len(found) == len(expected)
    assert np.mean(np.array(found) == expected) > 0.98
