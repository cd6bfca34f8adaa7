"""The checksum by which ptrans tells that nobody has edited a file of its own."""

import re
import zlib

CHECKSUM = re.compile(rb"ptrans checksum ([0-9a-f]{8})")


def is_untouched(data: bytes) -> bool:
    text, newline, last = data.removesuffix(b"\n").rpartition(b"\n")
    found = CHECKSUM.search(last)
    return found is not None and int(found[1], 16) == zlib.crc32(text + newline)
