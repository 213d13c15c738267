"""All the policies that a check can ask for."""

from collections.abc import Callable, Iterable

from presend.errors import UnknownPolicyError
from presend.policy.settings import Policy


class Policies:
    def __init__(self, own: Policy, names: Iterable[str], build: Callable[[str], Policy]) -> None:
        """A policy is built when it is first asked for, which keeps it out of the cold start."""
        self.own, self.names, self._build = own, tuple(dict.fromkeys(names)), build
        self._built: dict[str, Policy] = {}

    def named(self, name: str | None) -> Policy:
        if name is None:
            return self.own
        if name not in self.names:
            # The name is the caller's text, so it isn't repeated.
            raise UnknownPolicyError(f'"policy" must be one of {", ".join(self.names)}')
        if name not in self._built:
            self._built[name] = self._build(name)
        return self._built[name]
