"""scikit-learn's RandomForestClassifier, walked by the words that a message holds.

A bag-of-words tree is thousands of nodes deep, nearly all of them "word absent: go left". With
the nodes renumbered so that each run of left children is one range ending in a leaf, a message
can jump to the first node in the run that sends it right, in every tree at once.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from presend.errors import BundleError


class Forest:
    def __init__(self, attributes: dict[str, Any], name: str) -> None:
        if "estimators_" not in attributes:
            raise BundleError(f"{name} has not been fitted")
        if attributes["n_outputs_"] != 1:
            raise BundleError(f"{name} predicts several outputs at once (n_outputs_ is not 1)")
        self.classes: list[Any] = np.asarray(attributes["classes_"]).tolist()
        trees = [estimator.state["tree_"] for estimator in attributes["estimators_"]]
        self.feature_count = int(trees[0].arguments[0])

        tables = [np.asarray(tree.state["nodes"]) for tree in trees]
        sizes = [len(table) for table in tables]
        roots = np.cumsum([0, *sizes[:-1]])
        left, right, feature, threshold = (
            np.concatenate([table[column] for table in tables])
            for column in ("left_child", "right_child", "feature", "threshold")
        )
        is_leaf = left < 0
        nodes, offsets = np.arange(len(left)), np.repeat(roots, sizes)
        left = np.where(is_leaf, nodes, left + offsets)
        right = np.where(is_leaf, nodes, right + offsets)
        tree_ends = offsets + np.repeat(sizes, sizes)
        is_sound = (np.minimum(left, right) > nodes) & (np.maximum(left, right) < tree_ends)
        is_sound &= (feature >= 0) & (feature < self.feature_count) & (threshold >= 0)
        if not (is_sound | is_leaf).all():
            raise BundleError(f"{name} is damaged, or was not fitted on word counts")

        run_end = left
        while not is_leaf[run_end].all():
            run_end = run_end[run_end]
        # Children follow their parents, so a stable sort by last leaf lays each run out in order.
        order = np.argsort(run_end, kind="stable")
        place = np.empty_like(order)
        place[order] = nodes
        self._roots = place[roots]
        self._right = place[right[order]]
        self._run_end = place[run_end[order]]

        values = np.concatenate([np.asarray(tree.state["values"])[:, 0] for tree in trees])[order]
        self._shares = values / np.maximum(values.sum(axis=1, keepdims=True), 1e-300)
        if not np.isfinite(self._shares).all():
            raise BundleError(f"{name} is damaged: a leaf holds no number")

        splits = np.flatnonzero(~is_leaf)
        splits = splits[np.argsort(feature[splits], kind="stable")]
        self._split_nodes, self._split_thresholds = place[splits], threshold[splits]
        self._first_split = feature[splits].searchsorted(np.arange(self.feature_count + 1)).tolist()
        self._highest_threshold = float(threshold[splits].max(initial=0))
        self._past_the_end = np.array([len(nodes)])

    def probabilities(self, counts: Mapping[int, int]) -> np.ndarray:
        """`predict_proba` for one message, given as counts by column."""
        parts = [self._past_the_end]
        for column, count in counts.items():
            splits = slice(self._first_split[column], self._first_split[column + 1])
            nodes = self._split_nodes[splits]
            if count <= self._highest_threshold:
                nodes = nodes[self._split_thresholds[splits] < count]
            parts.append(nodes)
        sent_right = np.concatenate(parts)
        sent_right.sort()

        at = self._roots.copy()
        while True:
            leaves = self._run_end[at]
            turns = sent_right[sent_right.searchsorted(at)]
            turning = (turns < leaves).nonzero()[0]
            if not len(turning):
                shares: np.ndarray = self._shares[leaves].sum(axis=0) / len(leaves)
                return shares
            at[turning] = self._right[turns[turning]]
