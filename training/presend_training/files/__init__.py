"""Read files of messages, labelled or not, as people save them."""

from presend_training.files.labelled import LabelledFile, read_labelled
from presend_training.files.messages import MessageRow, read_messages

__all__ = ["LabelledFile", "MessageRow", "read_labelled", "read_messages"]
