"""The scikit-learn estimator."""

import hashlib
import json
import os
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn.base import BaseEstimator, ClassifierMixin, TransformerMixin
from sklearn.utils.multiclass import check_classification_targets
from sklearn.utils.validation import check_is_fitted, column_or_1d

from saga_imu._engine import BadInputError, engine, setting_text

SENSORS = ("acc", "gyro", "mag")
UNLABELLED = ("-1", "-1.0")
MIN_SAMPLES = 8
BYTES_PER_REQUEST, MAX_BYTES = 1 << 25, (1 << 31) - 16


class SagaClassifier(ClassifierMixin, TransformerMixin, BaseEstimator):  # type: ignore[misc]
    """Pretrains on windows of IMU samples, labelled or not, and fits a classifier to the labels.

    Arrays are ``[window, channel, time]``. The channels are x, y and z of the accelerometer in g, then optionally of the
    gyroscope in rad/s, and of the magnetometer. The model's window is the whole row.

    Parameters
    ----------
    rate_hz : the sampling rate of the arrays.
    method : as ``saga train --method`` takes it, such as "small" or "forest".
    settings : further settings by their keys, such as ``{"pretrain.epochs": 40}``.
    random_state : the seed. The same seed gives the same model on the same machine.
    n_jobs : the number of threads; None or -1 for every core. It never changes the result.
    verbose : whether ``fit`` prints its progress to standard error.

    Attributes
    ----------
    classes_ : the labels, in the order of ``predict_proba``'s columns.
    model_ : the bytes of a model.safetensors, which ``save`` writes.
    window_shape_ : the channels and samples of a row.
    """

    def __init__(
        self,
        rate_hz: float = 50,
        *,
        method: str = "saga",
        settings: Mapping[str, object] | None = None,
        random_state: int = 0,
        n_jobs: int | None = None,
        verbose: bool = True,
    ) -> None:
        self.rate_hz = rate_hz
        self.method = method
        self.settings = settings
        self.random_state = random_state
        self.n_jobs = n_jobs
        self.verbose = verbose

    def fit(self, X: ArrayLike, y: ArrayLike, groups: ArrayLike | None = None) -> "SagaClassifier":
        """Learns from every row. A label of -1 marks a row as unlabelled, and `groups` names each row's wearer."""
        windows, labels = _windows(X), column_or_1d(y, warn=True)
        users = [] if groups is None else [str(group) for group in column_or_1d(groups)]
        if len(labels) != len(windows) or (groups is not None and len(users) != len(windows)):
            raise BadInputError(f"X has {len(windows)} windows. Give y, and any groups, one value for each.")
        if windows.nbytes > MAX_BYTES:
            raise BadInputError("X is over 2 GB. Fit a sample of it, or save it as files for saga_imu.train.")
        known = ~np.isin(labels.astype(str), UNLABELLED)
        check_classification_targets(labels[known])
        classes = np.unique(labels[known])
        names = [str(label) for label in classes]
        texts = np.full(len(labels), "", object)
        texts[known] = np.array(names, object)[np.searchsorted(classes, labels[known])]
        chosen = {"method": self.method, "seed": self.random_state or 0, **(self.settings or {})}
        with tempfile.TemporaryDirectory(prefix="saga-") as folder:
            learned = json.loads(self._ask("fit", folder, windows, self.rate_hz, texts.tolist(), users, chosen))
            self.model_ = (Path(folder) / "model.safetensors").read_bytes()
        if missing := [name for name in names if name not in learned]:
            del self.model_
            raise BadInputError(f"Saga could not learn the classes {missing}. Give them other names, or more windows.")
        self.classes_, self.window_shape_ = classes, windows.shape[1:]
        self._columns = [learned.index(name) for name in names]
        self._digest, self._fitted_rate_hz = hashlib.sha256(self.model_).hexdigest(), self.rate_hz
        return self

    def predict_proba(self, X: ArrayLike) -> NDArray[np.float64]:
        """The probabilities ``[window, class]``."""
        probabilities = self._apply("probabilities", X)[:, self._columns].astype(np.float64)
        return np.asarray(probabilities / probabilities.sum(axis=1, keepdims=True))

    def predict(self, X: ArrayLike) -> NDArray[Any]:
        """The most probable class of each window."""
        best = self.predict_proba(X).argmax(axis=1)
        return np.asarray(self.classes_[best])

    def transform(self, X: ArrayLike) -> NDArray[np.float32]:
        """The embeddings ``[window, feature]``."""
        return self._apply("embed", X).copy()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the model for the saga command, which can then predict on recordings or export it. The file must not exist."""
        check_is_fitted(self, "model_")
        with Path(path).open("xb") as file:
            file.write(self.model_)

    def _apply(self, action: str, X: ArrayLike) -> NDArray[np.float32]:
        check_is_fitted(self, "model_")
        windows = _windows(X)
        if windows.shape[1:] != self.window_shape_:
            raise BadInputError(
                f"X has windows of {windows.shape[1:]}. Give channels and samples as in fit: {self.window_shape_}."
            )
        file = engine().folder / f"{self._digest}.safetensors"
        if not file.exists():
            with tempfile.NamedTemporaryFile(dir=file.parent, delete=False) as partial:
                partial.write(self.model_)
            Path(partial.name).replace(file)
        parts = np.array_split(windows, min(len(windows), 1 + windows.nbytes // BYTES_PER_REQUEST))
        reply = b"".join(self._ask(action, str(file), part, self._fitted_rate_hz, [], [], {}) for part in parts)
        return np.frombuffer(reply, "<f4").reshape(len(windows), -1)

    def _ask(
        self,
        action: str,
        path: str,
        windows: NDArray[np.float32],
        rate_hz: float,
        labels: list[str],
        users: list[str],
        settings: Mapping[str, object],
    ) -> bytes:
        request = {
            "action": action,
            "path": path,
            "rateHz": float(rate_hz),
            "sensors": SENSORS[: windows.shape[1] // 3],
            "samples": windows.shape[2],
            "labels": labels,
            "users": users,
            "settings": {key: setting_text(value) for key, value in settings.items()},
            "threads": int(self.n_jobs or 0),
        }
        samples = windows.transpose(0, 2, 1).astype("<f4").tobytes()
        return engine().ask({"windows": request}, samples, verbose=self.verbose and action == "fit")

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.two_d_array, tags.input_tags.three_d_array = False, True
        return tags


def _windows(X: ArrayLike) -> NDArray[np.float32]:
    windows = np.asarray(X, np.float32)
    if windows.ndim != 3 or len(windows) == 0 or windows.shape[1] not in (3, 6, 9) or windows.shape[2] < MIN_SAMPLES:
        raise BadInputError(
            f"X has the shape {windows.shape}. "
            f"Give [window, channel, time], with 3, 6 or 9 channels and {MIN_SAMPLES} samples or more."
        )
    if not (finite := np.isfinite(windows).all(axis=(1, 2))).all():
        raise BadInputError(f"Window {finite.argmin()} of X has a NaN or an infinity. Fill it in, or leave the window out.")
    return windows
