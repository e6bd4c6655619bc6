import hashlib


def digest(value: object) -> str:
    """For bytes, or for values whose repr spells out all their content."""
    return hashlib.sha256(value if isinstance(value, bytes) else repr(value).encode()).hexdigest()
