"""`GET /health`: whether a bundle is loaded, and which."""

from typing import Literal

from pydantic import BaseModel

from presend.api.call import Router

router = Router()


class Health(BaseModel):
    status: Literal["ok"]
    bundle: str


@router.documented("GET /health", "Report the live bundle", Health, errors=(503,), schemes=())
def health() -> Health:
    return Health(status="ok", bundle=router.call.moderator().version)
