"""`GET /health`: whether a bundle is loaded, and which."""

from typing import Any, Literal

from pydantic import BaseModel, Field

from presend.api.call import Router

router = Router()


class Health(BaseModel):
    status: Literal["ok"]
    bundle: str
    canary: str = Field(default="", description="Present during a canary: its version.")
    shadow: str = Field(default="", description="Present during a shadow: its version.")


@router.documented("GET /health", "Report the live bundle", Health, errors=(503,), schemes=())
def health() -> dict[str, Any]:
    lineup = router.call.lineup
    answer = {"status": "ok", "bundle": lineup.live.manifest.version}
    if lineup.trial and lineup.candidate:
        answer[lineup.trial.mode] = lineup.candidate.manifest.version
    return answer
