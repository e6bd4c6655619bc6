"""Moodle XML: a category for each pool, from which a quiz draws a random question."""

from xml.etree.ElementTree import Element

from report_builder.classroom.quiz import Pool
from report_builder.classroom.xml_tools import add, serialised


def moodle_xml(title: str, pools: list[Pool]) -> bytes:
    quiz = Element("quiz")
    for pool in pools:
        # In a category's path, a slash that is not a separator is doubled.
        path = "/".join(name[:200].strip("/ ").replace("/", "//") for name in (title, pool.title))
        add(add(quiz, "question", type="category"), "category/text", f"$course$/top/{path}")
        for number, item in enumerate(pool.items, 1):
            question = add(quiz, "question", type="numerical")
            add(question, "name/text", f"{pool.title[:200]} ({number})")
            add(add(question, "questiontext", format="html"), "text", item.html)
            add(question, "defaultgrade", 1)
            answer = add(question, "answer", fraction="100", format="moodle_auto_format")
            add(answer, "text", f"{item.value:f}")
            add(add(answer, "feedback", format="html"), "text", "")
            add(answer, "tolerance", f"{item.tolerance:f}")
    return serialised(quiz)
