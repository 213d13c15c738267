"""Reads an image classifier's files from a folder, from S3 or from the Hugging Face hub."""

import re
from collections.abc import Callable
from functools import partial
from pathlib import Path

from presend.errors import SettingsError
from presend.runtime.s3 import S3Prefix, is_s3_url

# Gives None for a file that is not there.
ReadFile = Callable[[str], bytes | None]

_HUB_NAME = re.compile(r"(\w[\w.-]*/\w[\w.-]*)(?:@([\w./-]+))?")


def model_reader(location: str) -> ReadFile:
    if is_s3_url(location):
        return partial(_from_s3, S3Prefix(location))
    if Path(location).is_dir():
        return partial(_from_folder, Path(location))
    if found := _HUB_NAME.fullmatch(location):
        return partial(_from_hub, found[1], found[2])
    kinds = "rekognition, vision, a model's folder, or its OWNER/NAME on the Hugging Face hub"
    raise SettingsError(f"the image provider {location!r} is not {kinds}")


def _from_folder(folder: Path, name: str) -> bytes | None:
    return (folder / name).read_bytes() if (folder / name).is_file() else None


def _from_s3(prefix: S3Prefix, name: str) -> bytes | None:
    stored = prefix.get(name)
    return stored.data if stored else None


def _from_hub(model: str, revision: str | None, name: str) -> bytes | None:
    from huggingface_hub import hf_hub_download
    from huggingface_hub.errors import EntryNotFoundError, LocalEntryNotFoundError

    unreached = f"{model!r} is no folder, and could not be downloaded from the Hugging Face hub"
    try:
        return Path(hf_hub_download(model, name, revision=revision)).read_bytes()
    except LocalEntryNotFoundError:
        # Offline, a file that the cache lacks is as good as missing, once the model is known.
        if name == "config.json":
            raise SettingsError(unreached) from None
        return None
    except EntryNotFoundError:
        return None
    except OSError as error:
        raise SettingsError(f"{unreached} ({type(error).__name__})") from None
