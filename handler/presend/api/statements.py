"""`GET /v1/cases/{case_id}/statement`: the reasons that a backend owes a member."""

from typing import Any

from pydantic import Field

from presend.review.statement_text import statement_text
from presend.review.statements import Statement, statement_of
from presend.web.routing import Context, Router

router = Router()


class StatementAnswer(Statement):
    text: str = Field(description="The same in plain English.")


@router.documented(
    "GET /v1/cases/<case_id>/statement",
    "Get a case's statement of reasons",
    StatementAnswer,
    errors=(400, 401, 403, 404, 409, 503),
)
def read_statement(context: Context, case_id: str) -> dict[str, Any]:
    context.caller.require("backend")
    rules = context.service.bundle.policy.strikes
    statement = statement_of(context.service.reviews(), case_id, rules)
    return statement.model_dump() | {"text": statement_text(statement)}
