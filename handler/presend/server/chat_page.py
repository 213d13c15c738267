"""Serves the demo's chat page from a folder."""

from pathlib import Path

from aws_lambda_powertools.event_handler import Response

from presend.console.page import file_response
from presend.web.routing import Context, Route, Router


def chat_routes(folder: Path) -> list[Route]:
    router = Router()

    @router.route("GET /chat", enable_validation=False)
    def chat_page(context: Context) -> Response[str]:
        return file_response(folder, "index.html")

    @router.route("GET /chat/<name>", enable_validation=False)
    def chat_file(context: Context, name: str) -> Response[str]:
        return file_response(folder, name)

    return router.routes
