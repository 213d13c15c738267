"""`GET /v1/device-model`: the file with which an app checks messages by itself."""

from aws_lambda_powertools.event_handler import Response

from presend.web.routing import Context, Router

router = Router()


@router.documented(
    "GET /v1/device-model",
    "The device file. With its ETag in If-None-Match, 304 until it changes",
    str,
    errors=(400, 401, 503),
    for_apps_too=True,
)
def device_model(context: Context, policy: str | None = None) -> Response[str]:
    from presend.device.file import device_file, file_id

    caller = context.caller
    bundle = context.service.loaded.answering(caller.name if caller.role == "member" else None)
    tag = f'"{file_id(bundle, policy)}"'
    # A proxy that compresses the file makes its tag a weak one.
    held = context.request.headers.get("if-none-match", "").replace("W/", "").split(",")
    if {tag, "*"} & set(map(str.strip, held)):
        return Response(304, "text/plain", "", {"ETag": tag})
    return Response(200, "text/plain", device_file(bundle, policy), {"ETag": tag})
