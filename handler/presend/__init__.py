"""Check a chat message before it is sent. The names here are the whole public Python API."""

from presend.errors import (
    BundleError,
    ContextError,
    MessageTooLongError,
    PresendError,
    UnknownPolicyError,
)
from presend.moderator import Moderator
from presend.result import Match, Notice, Result, Signal, Span

__all__ = [
    "BundleError",
    "ContextError",
    "Match",
    "MessageTooLongError",
    "Moderator",
    "Notice",
    "PresendError",
    "Result",
    "Signal",
    "Span",
    "UnknownPolicyError",
]
