"""The fingerprint by which files and cached results are recognised."""

import hashlib


def digest(value: object) -> str:
    """For bytes, or for values whose repr spells out all their content."""
    content = value if isinstance(value, bytes) else repr(value).encode()
    return hashlib.sha256(content).hexdigest()
