"""Saga from Python: a scikit-learn estimator for windows, and timelines and totals for recordings.

The work is done in one Java process, which starts with the first call and ends with this one.
"""

from saga_imu._classifier import SagaClassifier
from saga_imu._engine import BadInputError, SagaError, SagaWarning
from saga_imu._recordings import embed, timeline, totals, train

__all__ = ["BadInputError", "SagaClassifier", "SagaError", "SagaWarning", "embed", "timeline", "totals", "train"]
