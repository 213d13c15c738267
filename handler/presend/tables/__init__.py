"""Text tables as people save them, and CSV that is safe to hand back."""
