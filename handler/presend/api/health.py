"""`GET /health`: whether a bundle is loaded, and which."""

from typing import Literal

from pydantic import BaseModel

from presend.api.call import Router
from presend.api.errors import documented_errors

router = Router()


class Health(BaseModel):
    status: Literal["ok"]
    bundle: str


@router.get(
    "/health",
    summary="Report the live bundle",
    operation_id="health",
    responses={
        200: {"description": "Ready", "content": {"application/json": {"model": Health}}},
        **documented_errors(503),
    },
)
def health() -> Health:
    return Health(status="ok", bundle=router.call.moderator().version)
