"""The models, read from their files and run without scikit-learn or torch."""
