"""Fitting vectorizers and forests. This is the part that needs scikit-learn."""
