"""Keys from the environment, and their removal from everything that is shown or stored."""

import base64
import json
import logging
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from urllib.parse import quote, quote_plus, unquote, urlsplit

from headframe.site.errors import InputError
from headframe.site.schema.remote import VARIABLE

_MASK = "REDACTED"
# A shorter value could occur in the data by chance, and masking it there would change the data.
_SHORTEST_IN_DATA = 6
_LIBRARY_LOGGERS = ("connection", "connectionpool", "poolmanager", "response", "util.retry")


class Secrets:
    """The keys that have been put into addresses so far."""

    def __init__(self, title: str) -> None:
        self._title = title
        self._spellings: set[str] = set()

    def __bool__(self) -> bool:
        return bool(self._spellings)

    def fill(self, address: str) -> str:
        """`address` with the value of each variable that it names."""
        filled = VARIABLE.sub(lambda match: quote(self._value(match[1]), safe=""), address)
        parts = urlsplit(filled)
        if parts.username is not None:
            login = unquote(f"{parts.username}:{parts.password or ''}")
            self._spellings.add(base64.b64encode(login.encode()).decode())
        return filled

    def mask(self, text: str) -> str:
        """`text` without any key."""
        return re.sub(self._pattern(1), _MASK, text, flags=re.IGNORECASE)

    def mask_data(self, body: bytes) -> bytes:
        """A reply without any key that the server echoed."""
        if not self:
            return body
        return re.sub(self._pattern(_SHORTEST_IN_DATA).encode(), _MASK.encode(), body, flags=re.IGNORECASE)

    @contextmanager
    def kept_from_logs(self) -> Iterator[None]:
        """Silence urllib3, which logs whole addresses, once a key is in use."""

        def allow(record: logging.LogRecord) -> bool:
            return not self

        loggers = [logging.getLogger(f"urllib3.{name}") for name in _LIBRARY_LOGGERS]
        for logger in loggers:
            logger.addFilter(allow)
        try:
            yield
        finally:
            for logger in loggers:
                logger.removeFilter(allow)

    def _value(self, name: str) -> str:
        value = os.environ.get(name, "").strip()
        if not value:
            raise InputError(f"{self._title}: the environment variable {name} is not set. Set it and run again.")
        in_json, in_address = json.dumps(value)[1:-1], quote(value, safe="")
        self._spellings |= {value, in_json, in_json.replace("/", r"\/"), in_address, quote(in_address, safe="")}
        self._spellings |= {quote(value), quote_plus(value)}
        return value

    def _pattern(self, shortest: int) -> str:
        longest_first = sorted((text for text in self._spellings if len(text) >= shortest), key=len, reverse=True)
        return "|".join(map(re.escape, longest_first)) or "(?!)"
