"""Check a chat message before it is sent. The names here are the whole public Python API."""

from presend.errors import BundleError, MessageTooLongError, PresendError
from presend.moderator import Moderator
from presend.result import Match, Result, Signal, Span

__all__ = [
    "BundleError",
    "Match",
    "MessageTooLongError",
    "Moderator",
    "PresendError",
    "Result",
    "Signal",
    "Span",
]
