"""One person, or one group, who gets a variant."""

import re
import unicodedata
from dataclasses import dataclass

from report_builder.core.digest import digest

# Windows allows neither a final dot nor the name of a device.
_SAFE_FOLDER = re.compile(r"\w[\w.@-]{0,59}(?<!\.)")
_WINDOWS_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)
_LIKENESS_LENGTH = 40
_DIGEST_LENGTH = 8


@dataclass(frozen=True)
class Student:
    id: str
    name: str
    # What a handout shows in place of an id that is not fit to print. If empty, it shows the name alone.
    printed_id: str | None = None

    @property
    def folder(self) -> str:
        """The id if that is a safe file name everywhere; otherwise a safe likeness, made unique by a digest."""
        if _SAFE_FOLDER.fullmatch(self.id) and not _WINDOWS_DEVICES.fullmatch(self.id):
            return self.id
        composed = unicodedata.normalize("NFC", self.id)
        likeness = re.sub(r"\W+", "-", composed).strip("-")[:_LIKENESS_LENGTH] or "student"
        return f"{likeness}-{short_code(self.id)}"

    @property
    def label(self) -> str:
        printed = self.id if self.printed_id is None else self.printed_id
        if self.name and printed and self.name != printed:
            return f"{self.name} ({printed})"
        return printed or self.name


def short_code(student_id: str) -> str:
    """Tells ids apart, and shows nothing of them."""
    return digest(student_id.encode())[:_DIGEST_LENGTH]
