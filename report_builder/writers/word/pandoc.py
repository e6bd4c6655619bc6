"""Finding and running the pandoc that comes with the optional extra `word`."""

import json
import subprocess
from contextlib import suppress
from pathlib import Path

from report_builder.core.errors import QUOTED_CHARACTERS, InputError, ReportBuilderError
from report_builder.writers.word.syntax import API_VERSION, Syntax

# Only a guard against a hang: the longest bundled key takes under a second.
_MOST_SECONDS = 300


class MissingPandoc(InputError):
    """Word files cannot be made on this machine, although everything else can."""


def find_pandoc() -> Path:
    """The package's own copy. One on the PATH may be of any age, and would make the output differ between machines."""
    with suppress(ImportError):
        import pypandoc

        for name in ("pandoc", "pandoc.exe"):
            if (program := Path(pypandoc.__file__).parent / "files" / name).is_file():
                return program
    raise MissingPandoc(
        "Word files need the optional extra 'word', which is not installed.",
        "Install it with: pip install pypandoc-binary (or, in a clone of Report Builder: pip install '.[word]')",
    )


def to_docx(blocks: list[Syntax]) -> bytes:
    """The sandbox keeps pandoc from every file and address, and from the clock."""
    document = {"pandoc-api-version": API_VERSION, "meta": {}, "blocks": blocks}
    command = [str(find_pandoc()), "--sandbox", "--from=json", "--to=docx", "--output=-"]
    remedy = "Reinstall it with: pip install --force-reinstall pypandoc-binary"
    try:
        done = subprocess.run(command, input=json.dumps(document).encode(), capture_output=True, timeout=_MOST_SECONDS)
    except (OSError, subprocess.TimeoutExpired) as error:
        raise MissingPandoc(f"pandoc, which writes Word files, does not run ({error}).", remedy) from None
    if done.returncode:
        reason = done.stderr.decode(errors="replace").strip()[:QUOTED_CHARACTERS]
        raise ReportBuilderError(f"pandoc could not write the Word file ({reason}).", remedy)
    return done.stdout
