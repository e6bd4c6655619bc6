"""What {{ ... }} prints, and how printed text learns its file and line."""

from typing import cast

import jinja2
from jinja2 import nodes
from jinja2.runtime import Context
from jinja2.visitor import NodeTransformer

from report_builder.core import numbers
from report_builder.core.errors import InputError, Place
from report_builder.document.armour import LITERAL_BRACE
from report_builder.document.sourced import SourcedText, written_at
from report_builder.document.templating.revision import Expression, PrintedPlace
from report_builder.document.templating.sources import Sources
from report_builder.document.templating.values import ValuePlace, is_value

# For a number that is printed with no filter.
_DEFAULT_FIGURES = 6


class _Printed(SourcedText):
    """Text that has been through `printable_prose` already."""


def absent() -> InputError:
    return InputError("This value does not exist for the present results.", "Guard the sentence with {% if %}.")


def printable(value: object) -> object:
    if value is None:
        raise absent()
    if isinstance(value, float):
        return numbers.plain(value, _DEFAULT_FIGURES)
    if isinstance(value, str | int | jinja2.Undefined):
        return value
    remedy = "Pick one of its parts, or add a filter."
    raise InputError("This is a whole list or object, not something to print.", remedy)


def printable_prose(value: object) -> object:
    """A macro's output loses its outer line ends, which would otherwise start a new paragraph."""
    if isinstance(value, str) and "\n" in value and not isinstance(value, _Printed):
        return value.strip()
    return printable(value)


def _place(context: Context, file: str, line: int) -> Place:
    return cast(Sources, context.environment.loader).place(file, line)


@jinja2.pass_context
def _typed_at(context: Context, text: str, file: str, first_line: int) -> _Printed:
    origins, offset = [], 0
    for line, content in enumerate(text.split("\n"), first_line):
        origins.append((offset, _place(context, file, line)))
        offset += len(content) + 1
    return _Printed(text, origins)


@jinja2.pass_context
def _printed_at(context: Context, value: object, file: str, line: int) -> _Printed:
    return _as_one_value(str(printable_prose(value)), _place(context, file, line), isinstance(value, Expression))


def _as_one_value(text: str, place: Place, is_expression: bool) -> _Printed:
    extent = PrintedPlace(**vars(place), length=len(text), is_expression=is_expression)
    return _Printed(text, [(0, extent), *written_at(text, place).origins])


@jinja2.pass_context
def _value_at(context: Context, value: object, file: str, line: int) -> _Printed:
    text = str(printable_prose(value))
    if not is_value(text):
        return _printed_at(context, value, file, line)
    return _as_one_value(text, ValuePlace(**vars(_place(context, file, line))), isinstance(value, Expression))


def _makes_marks(node: nodes.Expr) -> bool:
    """Whether this is one of the ways to number a list or to deepen a heading: loop.index, "abc"[i] or "#" * n."""
    match node:
        case nodes.Getattr(node=nodes.Name(name="loop")):
            return True
        case nodes.Getitem(node=nodes.Const(value=str())) | nodes.Mul(left=nodes.Const(value="#")):
            return True
    return False


FILTERS = {"_typed_at": _typed_at, "_printed_at": _printed_at, "_value_at": _value_at}


class RestoreBraces(NodeTransformer):
    """Once Jinja has read a file, LaTeX's braces need no more hiding."""

    def visit_TemplateData(self, node: nodes.TemplateData) -> nodes.TemplateData:
        node.data = node.data.replace(LITERAL_BRACE, "{")
        return node

    def visit_Const(self, node: nodes.Const) -> nodes.Const:
        if isinstance(node.value, str):
            node.value = node.value.replace(LITERAL_BRACE, "{")
        return node


class TrackOrigins(NodeTransformer):
    """Passes all that a file prints through the filters that note its line."""

    def __init__(self, file: str) -> None:
        self._file = file

    def _noted(self, node: nodes.Expr) -> nodes.Filter:
        name, value = "_printed_at" if _makes_marks(node) else "_value_at", node
        if isinstance(node, nodes.TemplateData):
            name, value = "_typed_at", nodes.Const(node.data)
        where = [nodes.Const(self._file), nodes.Const(node.lineno)]
        return nodes.Filter(value, name, where, [], None, None, lineno=node.lineno)

    def visit_Output(self, node: nodes.Output) -> nodes.Output:
        node.nodes = [self._noted(child) for child in node.nodes]
        return node

    def _preceded_by_its_line(self, node: nodes.Stmt) -> list[nodes.Node]:
        """These statements print plain strings, which take the origin of the empty text that is put before them."""
        empty = self._noted(nodes.TemplateData("", lineno=node.lineno))
        return [nodes.Output([empty], lineno=node.lineno), self.generic_visit(node)]

    visit_CallBlock = visit_FilterBlock = visit_Include = _preceded_by_its_line
