"""Turning a message as typed into text that the dictionary and the models can read."""
