"""The encoder's tokenizer, set up alike for training and serving."""

from typing import Any

from presend.errors import BundleError


def load_tokenizer(data: bytes, name: str) -> Any:
    from tokenizers import Tokenizer

    try:
        tokenizer = Tokenizer.from_buffer(data)
    except Exception as error:  # The library raises nothing narrower.
        raise BundleError(f"{name} is not a readable tokenizer: {error}") from error
    # As published, it would silently drop the end of a message and obey a typed "[SEP]".
    tokenizer.no_truncation()
    tokenizer.no_padding()
    tokenizer.encode_special_tokens = True
    return tokenizer
