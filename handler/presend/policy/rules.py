"""A rule: conditions on signals, categories and counts, and what follows when they all hold."""

import re
from collections.abc import Mapping
from difflib import get_close_matches
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    model_validator,
)

from presend.models.categories import CATEGORIES, IMAGE_CATEGORIES
from presend.policy.actions import Action
from presend.signals.outside import country_fact
from presend.signals.signal import CONTEXT_FACTS, COUNTS, PRESENT, SIGNAL_NAMES

Name = Annotated[str, Field(pattern=r"^[A-Za-z0-9][A-Za-z0-9_.-]{0,63}$")]

_FACTS = (*SIGNAL_NAMES, *CATEGORIES, *IMAGE_CATEGORIES, *COUNTS, "country")
_COUNTRY = re.compile("[A-Z]{2}")


class Table(BaseModel):
    """A table of a policy file."""

    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, allow_inf_nan=False)


class Condition(Table):
    least: float | None = Field(default=None, alias="from", ge=0)
    below: float | None = Field(default=None, gt=0)
    # Only for `country`.
    among: list[str] | None = Field(default=None, alias="in")
    not_among: list[str] | None = Field(default=None, alias="not_in")

    @property
    def countries(self) -> list[str] | None:
        return self.not_among if self.among is None else self.among

    @model_validator(mode="after")
    def _can_hold(self) -> Self:
        if self.countries is not None:
            is_alone = len(self.model_fields_set) == 1
            if not (is_alone and self.countries and all(map(_COUNTRY.fullmatch, self.countries))):
                raise ValueError('needs one list of two-letter codes, such as ["GB", "IE"]')
            return self
        if self.least is None and self.below is None:
            raise ValueError("needs `from`, `below` or both")
        if self.below is not None and self.below <= (self.least or 0):
            raise ValueError("can never hold, since `from` is not less than `below`")
        return self

    def holds(self, name: str, facts: Mapping[str, float]) -> bool:
        value = facts.get(name, 0)
        if self.countries:
            # An unknown country is neither in a list nor out of it.
            is_listed = any(country_fact(code) in facts for code in self.countries)
            return bool(value) and is_listed == (self.among is not None)
        return value >= (self.least or 0) and (self.below is None or value < self.below)


def _as_range(given: Any) -> Any:
    if isinstance(given, bool):
        return {"from" if given else "below": PRESENT}
    if isinstance(given, list):
        return {"in": given}
    if not isinstance(given, dict):
        forms = 'true, false or { from = ..., below = ... }. A country takes a list, such as ["GB"]'
        raise ValueError(f"is {given!r}, but must be {forms}")
    return given


def _on_known_facts(conditions: dict[str, Condition]) -> dict[str, Condition]:
    if not conditions:
        raise ValueError("needs at least one condition")
    for name, condition in conditions.items():
        if name not in _FACTS:
            hint = "".join(f"; did you mean {n!r}?" for n in get_close_matches(name, _FACTS, 1))
            raise ValueError(f"names {name!r}, which is no signal, category or count{hint}")
        if (name == "country") != bool(condition.countries):
            forms = 'country = ["GB"] or country = { not_in = ["GB"] }'
            raise ValueError(
                f"can't ask that of {name!r}: only `country` takes a list, as in {forms}"
            )
        if name not in COUNTS and max(condition.least or 0, condition.below or 0) > 1:
            raise ValueError(f"compares {name!r} with a number above 1, but scores go from 0 to 1")
    return conditions


class Rule(Table):
    name: Name
    when: Annotated[
        dict[str, Annotated[Condition, BeforeValidator(_as_range)]], AfterValidator(_on_known_facts)
    ]
    # The least action. "as_whole" is the one that a split message would get if sent whole.
    action: Literal[Action, "as_whole"] = "allow"
    # Limits the action from the flag words and the models, but not that of another rule.
    at_most: Action = "block"
    strike: bool = True
    case: Literal[True, False, "urgent"] = False
    notices: list[Name] = Field(default_factory=list)

    @property
    def only_excuses(self) -> bool:
        is_lenient = self.at_most != "block" or not self.strike
        return is_lenient and self.action == "allow" and not (self.case or self.notices)

    @property
    def needs_context(self) -> bool:
        """Asking that something be absent from the context doesn't count."""
        conditions = (self.when[name] for name in CONTEXT_FACTS.intersection(self.when))
        return any(each.least or each.below != PRESENT for each in conditions)

    def holds(self, facts: Mapping[str, float]) -> bool:
        return all(condition.holds(name, facts) for name, condition in self.when.items())
