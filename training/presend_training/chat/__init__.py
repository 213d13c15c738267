"""Private-chat rows, model-written and model-labelled. README.md in this folder has the format."""

from presend_training.chat.rows import read_chat

__all__ = ["read_chat"]
