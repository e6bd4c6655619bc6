"""Headings, which LaTeX numbers itself."""

from report_builder.document import nodes
from report_builder.document.numbering import DEEPEST_NUMBERED
from report_builder.document.plain_text import plain_text
from report_builder.writers.latex.context import ENTRY, Setting, Writer
from report_builder.writers.latex.counters import Counters
from report_builder.writers.latex.source import command, lines, unbroken, wrapped

_COMMANDS = ("section", "subsection", "subsubsection", "paragraph", "paragraph", "paragraph")


def heading(node: nodes.Heading, writer: Writer, setting: Setting, has_contents: bool) -> str:
    title = writer.inline(node.children, setting.boxed())
    if setting.is_repeat:
        return wrapped(command("textbf", title))
    name = _COMMANDS[node.level - 1]
    label = writer.label(node, setting)
    entry = _entry(node, writer, setting)
    if entry.startswith(command("texorpdfstring", title)):
        title = entry
    if node.number:
        short = "" if entry == title else f"[{{{entry}}}]"
        return lines(*_counting(node, writer.counters), wrapped(f"\\{name}{short}{{{title}}}{label}"))
    is_listed = has_contents and node.level <= DEEPEST_NUMBERED
    listed = command("addcontentsline", "toc", name, entry) if is_listed else ""
    return wrapped(lines(command(name + "*", title) + label, listed))


def _entry(node: nodes.Heading, writer: Writer, setting: Setting) -> str:
    """For the contents, and in plain words for the PDF's bookmarks."""
    if all(isinstance(child, nodes.Text) for child in node.children):
        return writer.inline(node.children, setting)
    return command("texorpdfstring", writer.inline(node.children, ENTRY), unbroken(plain_text(node.children)))


def _counting(node: nodes.Heading, counters: Counters) -> list[str]:
    """The commands that must come first for LaTeX to give the heading its number."""
    section, _, subsection = node.number.partition(".")
    needed = []
    if section.isalpha() and not counters.value("appendix"):
        needed.append(r"\appendix")
        counters.assume("appendix", 1)
        counters.assume("section", 0)
    number = ord(section) - ord("A") + 1 if section.isalpha() else int(section)
    if not subsection:
        counters.assume("subsection", 0)
        return [*needed, counters.step("section", number)]
    if counters.value("section") != number:
        counters.assume("section", number)
        needed.append(command("setcounter", "section", str(number)))
    return [*needed, counters.step("subsection", int(subsection))]
