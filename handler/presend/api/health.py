"""`GET /health`: whether a bundle is loaded, and which."""

from typing import Any, Literal

from pydantic import BaseModel, Field

from presend.web.routing import Context, Router

router = Router()


class Health(BaseModel):
    status: Literal["ok"]
    bundle: str
    canary: str = Field(default="", description="Present during a canary: its version.")
    shadow: str = Field(default="", description="Present during a shadow: its version.")


@router.documented("GET /health", "Report the live bundle", Health, errors=(503,), schemes=())
def health(context: Context) -> dict[str, Any]:
    loaded = context.service.loaded
    answer = {"status": "ok", "bundle": loaded.live.manifest.version}
    if loaded.trial and loaded.candidate:
        answer[loaded.trial.mode] = loaded.candidate.manifest.version
    return answer
