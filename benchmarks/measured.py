"""A bundle's results beside alt-profanity-check's on the same rows."""

from collections.abc import Callable, Sequence

from profanity_check import predict_prob
from sklearn.metrics import roc_auc_score

from presend import Result
from presend.bundle.loaded import Bundle
from presend.files.example import Example
from presend_training.checking import check_all
from presend_training.metrics import Confusion, Rate


class Measured:
    def __init__(self, bundle: Bundle, rows: Sequence[Example], name: str) -> None:
        self.rows = rows
        self.results = check_all(bundle, [row.text for row in rows], name)
        self.peer_scores = predict_prob([row.text for row in rows])
        self.ours = [result.verdict != "appropriate" for result in self.results]
        self.peer = [bool(score >= 0.5) for score in self.peer_scores]

    def show_rates(self, name: str, wanted: Callable[[Example], object] = lambda row: True) -> None:
        chosen = [index for index, row in enumerate(self.rows) if wanted(row)]
        ours, peer = (sum(flags[i] for i in chosen) for flags in (self.ours, self.peer))
        show(name, len(chosen), Rate(ours, len(chosen)), Rate(peer, len(chosen)))

    def show_ranking(self, name: str) -> None:
        """The AUC of the score, and the balanced accuracy of the verdict."""
        labels = [bool(row.harmful) for row in self.rows]
        aucs = (
            roc_auc_score(labels, s) for s in ([r.score for r in self.results], self.peer_scores)
        )
        cells = (
            f"{a:.3f}, {c.balanced_accuracy:.3f}"
            for a, c in zip(aucs, self.confusions(), strict=True)
        )
        show(f"{name}: AUC, balanced accuracy", len(self.rows), *cells)

    def confusions(self, flagged: Callable[[Result], bool] | None = None) -> list[Confusion]:
        ours = list(map(flagged, self.results)) if flagged else self.ours
        return [Confusion.of((r.harmful for r in self.rows), flags) for flags in (ours, self.peer)]


def show(name: str, rows: int, *values: object) -> None:
    cells = (f"{cell:.3f}" if isinstance(cell, float) else str(cell) for cell in values)
    print(f"| {name} | {rows:,} | {' | '.join(cells)} |", flush=True)
