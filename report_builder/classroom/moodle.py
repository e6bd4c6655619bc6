"""Moodle XML: a category for each pool, from which a quiz draws a random question."""

from xml.etree.ElementTree import Element

from report_builder.classroom.quiz import Item, Pool
from report_builder.classroom.xml_tools import add, serialised

# Moodle stores 255 characters of a name; this leaves room for a question's number.
_LONGEST_NAME = 200


def moodle_xml(title: str, pools: list[Pool]) -> bytes:
    quiz = Element("quiz")
    for pool in pools:
        category = add(quiz, "question", type="category")
        add(category, "category/text", f"$course$/top/{_path_part(title)}/{_path_part(pool.title)}")
        for number, item in enumerate(pool.items, 1):
            _add_question(quiz, f"{pool.title[:_LONGEST_NAME]} ({number})", item)
    return serialised(quiz)


def _path_part(name: str) -> str:
    """In a category's path, a slash that is not a separator is doubled."""
    return name[:_LONGEST_NAME].strip("/ ").replace("/", "//")


def _add_question(quiz: Element, name: str, item: Item) -> None:
    question = add(quiz, "question", type="numerical")
    add(question, "name/text", name)
    prompt = add(question, "questiontext", format="html")
    add(prompt, "text", item.html)
    add(question, "defaultgrade", 1)

    answer = add(question, "answer", fraction="100", format="moodle_auto_format")
    add(answer, "text", f"{item.value:f}")
    feedback = add(answer, "feedback", format="html")
    add(feedback, "text", "")
    add(answer, "tolerance", f"{item.tolerance:f}")
