"""What `presend serve` was asked for. Each worker builds its app from a copy."""

from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True, kw_only=True)
class Options:
    host: str = "127.0.0.1"
    port: int = 8080
    workers: int = 1
    # How long to go on taking requests after SIGTERM, while saying that we are not ready.
    drain_seconds: int = 1
    bundle: str | None = None
    keys: str | None = None
    # The demo's chat page, which is served at /chat.
    chat_folder: Path | None = None
    store: str | None = field(default=None, repr=False)
