"""The report's plots, as SVG images that need no other file."""

import base64
import io
from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from sklearn.metrics import average_precision_score, precision_recall_curve

from presend_training.metrics import Rate

_BINS = 10


def precision_recall(curves: Mapping[str, tuple[Sequence[bool], Sequence[float]]]) -> str:
    """The first curve is drawn as the main one."""
    figure, axes = _frame("Recall", "Precision")
    for number, (name, (labels, scores)) in enumerate(curves.items()):
        precision, recall, _ = precision_recall_curve(labels, scores)
        axes.plot(
            recall,
            precision,
            drawstyle="steps-post",
            label=f"{name} ({average_precision_score(labels, scores):.2f})",
            color=f"C{number - 1}" if number else "black",
            linewidth=1.1 if number else 2.2,
        )
    axes.legend(title="Average precision", loc="lower left", fontsize=8, title_fontsize=8)
    return _as_url(figure)


def calibration(labels: Sequence[bool], scores: Sequence[float]) -> str:
    figure, axes = _frame("Score", "Share that is harmful")
    axes.plot([0, 1], [0, 1], color="grey", linestyle=":")
    truth, values = np.array(labels), np.array(scores)
    bins = np.minimum(values * _BINS, _BINS - 1).astype(int)
    for number in np.unique(bins):
        inside = bins == number
        rate = Rate(int(truth[inside].sum()), int(inside.sum()))
        middle = values[inside].mean()
        axes.plot([middle, middle], rate.interval, color="C0", linewidth=1.2)
        axes.plot(middle, truth[inside].mean(), "o", color="C0")
    return _as_url(figure)


def _frame(across: str, up: str) -> tuple[Figure, Axes]:
    figure = Figure(figsize=(4.8, 4.2), layout="constrained")
    axes = figure.subplots()
    axes.set(xlabel=across, ylabel=up, xlim=(-0.02, 1.02), ylim=(-0.02, 1.02))
    axes.grid(alpha=0.25)
    axes.spines[["top", "right"]].set_visible(False)
    return figure, axes


def _as_url(figure: Figure) -> str:
    stream = io.BytesIO()
    figure.savefig(stream, format="svg", metadata={"Date": None})
    return "data:image/svg+xml;base64," + base64.b64encode(stream.getvalue()).decode()
