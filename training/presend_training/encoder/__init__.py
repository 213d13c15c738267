"""Fine-tuning the encoder and exporting it. This is the part that needs torch."""
