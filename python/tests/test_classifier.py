import io
import os
import pickle
import subprocess
import sys
import time

import numpy as np
import pandas as pd
import pytest
from sklearn.base import clone, is_classifier
from sklearn.exceptions import NotFittedError
from sklearn.model_selection import cross_val_score

from saga_imu import BadInputError, SagaClassifier, SagaWarning


def simulated(count, samples=128, rate_hz=50, seed=0):
    """Windows of three classes, which swing at 1, 2 and 3 Hz."""
    random = np.random.default_rng(seed)
    y = np.arange(count) % 3
    phase = 2 * np.pi * (y[:, None, None] + 1) * np.arange(samples) / rate_hz + random.uniform(0, 7, (count, 6, 1))
    X = 0.3 * np.sin(phase) + 0.05 * random.standard_normal(phase.shape)
    X[:, 2] += 1
    return X.astype(np.float32), y


@pytest.fixture(scope="module")
def fitted(quick):
    X, y = simulated(90)
    names = np.array(["slow", "=medium", "10"], object)[y]
    names[30:60], names[60:] = -1, "-1"
    return SagaClassifier(rate_hz=50, settings=quick).fit(X, names, groups=np.arange(90) // 15)


def test_it_learns_from_labelled_and_unlabelled_rows(fitted):
    X, y = simulated(30, seed=1)
    assert list(fitted.classes_) == ["10", "=medium", "slow"]
    assert list(fitted.predict(X)) == [["slow", "=medium", "10"][label] for label in y]
    assert fitted.predict_proba(X).sum(axis=1) == pytest.approx(1)
    assert fitted.transform(X).shape == (30, 160)


def test_cross_validation_with_numbers_that_sort_otherwise_as_text(quick):
    X, y = simulated(48)
    estimator = SagaClassifier(settings=quick, verbose=False)
    assert is_classifier(estimator)
    assert cross_val_score(estimator, X, np.array([2, 10, 100])[y], cv=2).min() > 0.9


@pytest.mark.parametrize(("samples", "rate_hz"), [(8, 10), (40, 100), (301, 33.3)])
def test_the_window_follows_the_array(samples, rate_hz):
    X, y = simulated(24, samples, rate_hz)
    assert SagaClassifier(rate_hz, method="forest", verbose=False).fit(X, y).score(X, y) > 0.9


def test_the_command_gives_the_same_probabilities(fitted, saga, tmp_path):
    # Mixtures of two classes lie near the boundaries.
    X = (simulated(40, seed=2)[0] + simulated(41, seed=3)[0][1:]) / 2
    np.save(tmp_path / "windows.npy", X)
    fitted.save(tmp_path / "model.safetensors")
    flags = ["--rate-hz=50", "--acc-unit=g", "--gyro-unit=rad/s", "--probabilities"]
    rows = pd.read_csv(io.StringIO(saga("predict", tmp_path / "model.safetensors", tmp_path / "windows.npy", *flags)), dtype=str)
    assert [label.lstrip("'") for label in rows.label] == list(fitted.predict(X))
    printed = rows[[f"probability_{name}" for name in fitted.classes_]].to_numpy(float)
    assert printed == pytest.approx(fitted.predict_proba(X), abs=1e-4)
    with pytest.raises(FileExistsError):
        fitted.save(tmp_path / "model.safetensors")


def test_a_pickle_predicts_in_another_process_whose_engine_ends_with_it(fitted, tmp_path):
    X, _ = simulated(3, seed=4)
    (tmp_path / "both").write_bytes(pickle.dumps((fitted, X)))
    script = """
import os, pickle, saga_imu
model, X = pickle.load(open("both", "rb"))
print(*model.predict(X), saga_imu._engine.engine().process.pid, flush=True)
os._exit(0)
"""
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, check=True)
    *labels, pid = done.stdout.split()
    assert labels == list(fitted.predict(X))
    while is_running(pid):
        time.sleep(0.1)


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", pid], capture_output=True, text=True, check=False).stdout.strip()
    return state != "" and not state.startswith("Z")


def test_a_clone_has_the_parameters_and_no_model(fitted):
    copy = clone(fitted)
    assert copy.get_params() == fitted.get_params()
    with pytest.raises(NotFittedError):
        copy.predict(simulated(1)[0])


def test_errors_have_sagas_messages_and_leave_the_engine_usable(fitted):
    X, y = simulated(12)
    with pytest.raises(BadInputError, match=r"pretrain\.epochs"):
        SagaClassifier(settings={"pretrain.epocs": 1}).fit(X, y)
    with pytest.raises(ValueError, match="channel, time"):
        fitted.predict(X.transpose(0, 2, 1))
    with pytest.raises(ValueError, match="as in fit"):
        fitted.predict(X[:, :, :100])
    with pytest.warns(SagaWarning, match="acc") as warned:
        fitted.predict(9.81 * X)
    assert warned[0].filename == __file__
    with pytest.raises(BadInputError, match="whole row"):
        SagaClassifier(settings={"window.length": 20}).fit(X, y)
    X[5, 0, 0] = np.nan
    with pytest.raises(ValueError, match="Window 5"):
        fitted.predict(X)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_forked_child_has_an_engine_of_its_own(fitted):
    X, _ = simulated(3, seed=5)
    expected = list(fitted.predict(X))
    if (child := os.fork()) == 0:
        os._exit(int(list(fitted.predict(X)) != expected))
    assert os.waitpid(child, 0)[1] == 0
    assert list(fitted.predict(X)) == expected
