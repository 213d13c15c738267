"""The page and its files. They hold no data, so anyone may fetch them."""

import html
from pathlib import Path

from aws_lambda_powertools.event_handler import Response

from presend.errors import RequestError
from presend.web.routing import Context, Router

router = Router()

_FILES = Path(__file__).with_name("static")
_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}
_HEADERS = {
    # Should a message ever be taken for markup, it still can't run or load anything.
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; "
    "img-src 'self' data:; connect-src 'self'; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'; require-trusted-types-for 'script'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
}


@router.route("GET /console", enable_validation=False)
def page(context: Context) -> Response[str]:
    response = static_file(context, "index.html")
    base = html.escape(context.request["requestContext"]["basePath"])
    response.body = str(response.body).replace("{base}", base)
    return response


@router.route("GET /console/static/<name>", enable_validation=False)
def static_file(context: Context, name: str) -> Response[str]:
    return file_response(_FILES, name)


def file_response(folder: Path, name: str) -> Response[str]:
    for file in folder.iterdir():
        if file.name == name and file.suffix in _TYPES:
            content_type = f"{_TYPES[file.suffix]}; charset=utf-8"
            return Response(200, content_type, file.read_text("utf-8"), dict(_HEADERS))
    raise RequestError("not_found", "there is no such file")
