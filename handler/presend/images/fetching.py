"""Downloads a photo from a listed origin or bucket, within limits of bytes and time."""

from functools import cached_property, partial
from typing import Any
from urllib.parse import urljoin

from botocore.exceptions import BotoCoreError, ClientError

from presend.errors import RequestError
from presend.images.decoding import MOST_BYTES, too_many_bytes
from presend.images.origins import Origins
from presend.providers.background import Background
from presend.providers.http import Client, TooLargeError, TransportError
from presend.runtime.aws import client_for

_MOST_REDIRECTS = 3


class Fetcher:
    def __init__(self, origins: Origins, seconds: float = 5) -> None:
        self._origins, self._seconds, self._http = origins, seconds, Client(seconds)

    def fetch(self, address: str) -> bytes:
        get = self._from_s3 if address.startswith("s3://") else self._from_the_web
        late = _origin_failure("was too slow")
        return Background(partial(get, address), self._seconds).result(late)

    def _from_the_web(self, address: str) -> bytes:
        for _ in range(_MOST_REDIRECTS + 1):
            address = self._origins.web_address(address)
            try:
                reply = self._http.request(address, most_bytes=MOST_BYTES)
            except TooLargeError:
                raise too_many_bytes() from None
            except TransportError as error:
                raise _origin_failure(str(error)) from None
            if reply.status == 200:
                return reply.data
            if not reply.location:
                raise _refused(reply.status)
            try:
                address = urljoin(address, reply.location)
            except ValueError:
                raise _origin_failure("redirects to no valid address") from None
        problem = f"the photo's address redirects more than {_MOST_REDIRECTS} times"
        raise RequestError("image_not_fetched", problem)

    def _from_s3(self, address: str) -> bytes:
        bucket, key = self._origins.s3_object(address)
        try:
            found = self._s3.get_object(Bucket=bucket, Key=key)
            with found["Body"]:
                if found["ContentLength"] > MOST_BYTES:
                    raise too_many_bytes()
                return bytes(found["Body"].read())
        except ClientError as error:
            raise _refused(error.response["ResponseMetadata"]["HTTPStatusCode"]) from None
        except BotoCoreError as error:
            # Its text holds the address.
            raise _origin_failure(f"could not be read ({type(error).__name__})") from None

    @cached_property
    def _s3(self) -> Any:
        return client_for("s3", fail_fast=True)


def _refused(status: int) -> RequestError:
    if status >= 500 or status in (408, 429):
        return _origin_failure(f"answered HTTP {status}")
    return RequestError("image_not_fetched", f"the photo's origin answered HTTP {status}")


def _origin_failure(problem: str) -> RequestError:
    return RequestError("origin_failed", f"the photo's origin {problem}")
