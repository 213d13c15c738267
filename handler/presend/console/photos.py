"""A case's photo, fetched again from its address. The stack sends this to the image function."""

import hashlib
from typing import Any

from presend.errors import NoSuchCaseError
from presend.review.photos import address_of
from presend.service.photos import scanner_of
from presend.web.routing import Context, Router

router = Router()


@router.route("GET /console/api/photos/<case_id>")
def read_photo(context: Context, case_id: str, reveal: bool = False) -> dict[str, Any]:
    repository = context.service.reviews().repository
    case = repository.case(case_id)
    photo = case.finding.photo if case and case.finding else None
    if not (case and photo and (address := address_of(repository.excerpts(case)))):
        raise NoSuchCaseError("this case has no photo's address")
    scanner = scanner_of(context.service)
    data = scanner.fetch(address)
    return {
        "frames": scanner.previews(data, is_blurred=not reveal),
        "has_changed": hashlib.sha256(data).hexdigest() != photo.sha256,
    }
