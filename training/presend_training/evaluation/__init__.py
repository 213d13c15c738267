"""Measuring a bundle: the figures, the HTML report, and simpler models beside it."""
