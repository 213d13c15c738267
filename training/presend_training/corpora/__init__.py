"""The public corpora that the starter models learn from. docs/data.md describes them."""

from presend_training.corpora.load import load_corpora, load_measure_only

__all__ = ["load_corpora", "load_measure_only"]
