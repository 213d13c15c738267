"""Every failure that presend reports on purpose. No error's text holds a user's message."""


class PresendError(Exception):
    """A failure whose text names the cause and is fit to show."""


class RequestError(PresendError):
    """A request was not answered. `code` is one of those in docs/api.md."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code

    def to_dict(self) -> dict[str, dict[str, str]]:
        return {"error": {"code": self.code, "message": str(self)}}


class MessageTooLongError(PresendError, ValueError):
    """A message is over the size limit."""


class InputFileError(PresendError):
    """A file of messages, labels, words or rules can't be read as meant."""


class ContextError(PresendError, ValueError):
    """The earlier messages are not in the form that `check` takes."""


class UnknownPolicyError(PresendError, ValueError):
    """A check asks for a policy that is no preset, and that the bundle doesn't name."""


class BundleError(PresendError):
    """A bundle is missing, damaged or of a kind that this release can't serve."""


class StorageError(PresendError):
    """AWS or the disk failed or refused."""


class ConflictError(StorageError):
    """Someone else changed an object between our read and our write."""


class ProviderError(PresendError):
    """An outside service, or the local image model, gave no judgement."""


class DamagedRecordError(PresendError):
    """A record of the review store can't be read."""


class SettingsError(PresendError):
    """An argument or environment variable has a value that can't be used."""


class NoSuchCaseError(PresendError):
    """A case doesn't exist, has expired, or is someone else's."""

    def __init__(self, message: str = "there is no such case") -> None:
        super().__init__(message)


class StaleRevisionError(PresendError):
    """A case, a restriction or a word has changed since the moderator looked at it."""
