"""`POST /v1/check/image`: the verdict on a photo."""

from typing import Any

from presend.service.photos import PhotoAnswer, PhotoRequest, check_photo
from presend.web.routing import Context, Router

router = Router()

ERRORS = 400, 401, 403, 409, 413, 502, 503


@router.documented("POST /v1/check/image", "Check a photo", PhotoAnswer, errors=ERRORS)
def check_image(context: Context, body: PhotoRequest) -> dict[str, Any]:
    if body.stage == "sent":
        context.caller.require("backend")
    return check_photo(context.service, body).model_dump(exclude_unset=True)
