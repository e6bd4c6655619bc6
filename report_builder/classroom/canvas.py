"""A QTI 1.2 package for Canvas: one quiz, with a question group for each pool."""

import io
import zipfile
from xml.etree.ElementTree import Element

from report_builder.classroom.canvas_units import in_gradable_units
from report_builder.classroom.quiz import Item, Pool
from report_builder.classroom.xml_tools import add, serialised
from report_builder.core.digest import digest

_QUIZ_NAMESPACE = "http://www.imsglobal.org/xsd/ims_qtiasiv1p2"
_MANIFEST_NAMESPACE = "http://www.imsglobal.org/xsd/imsccv1p1/imscp_v1p1"
_RESPONSE = "response1"
_ID_DIGITS = 24


def rescaled_titles(pools: list[Pool]) -> list[str]:
    return [pool.title for pool in pools if in_gradable_units(pool) != pool]


def canvas_zip(title: str, pools: list[Pool]) -> bytes:
    quiz_id = "q" + digest(title.encode())[:_ID_DIGITS]
    path = f"{quiz_id}/{quiz_id}.xml"
    documents = {"imsmanifest.xml": _manifest(quiz_id, path), path: _quiz(quiz_id, title, pools)}
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, document in documents.items():
            # ZipInfo's default date is fixed, which keeps the package reproducible.
            archive.writestr(zipfile.ZipInfo(name), serialised(document), zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def _manifest(quiz_id: str, path: str) -> Element:
    manifest = Element("manifest", identifier=f"{quiz_id}_manifest", xmlns=_MANIFEST_NAMESPACE)
    metadata = add(manifest, "metadata")
    add(metadata, "schema", "IMS Content")
    add(metadata, "schemaversion", "1.1.3")
    add(manifest, "organizations")
    resource = add(manifest, "resources/resource", identifier=quiz_id, type="imsqti_xmlv1p2")
    add(resource, "file", href=path)
    return manifest


def _quiz(quiz_id: str, title: str, pools: list[Pool]) -> Element:
    root = Element("questestinterop", xmlns=_QUIZ_NAMESPACE)
    assessment = add(root, "assessment", ident=quiz_id, title=title)
    metadata = add(assessment, "qtimetadata")
    _add_field(metadata, "cc_maxattempts", 1)
    section = add(assessment, "section", ident="root_section")
    for number, pool in enumerate(pools, 1):
        _add_group(section, f"{quiz_id}_{number}", in_gradable_units(pool))
    return root


def _add_field(metadata: Element, label: str, entry: object) -> None:
    field = add(metadata, "qtimetadatafield")
    add(field, "fieldlabel", label)
    add(field, "fieldentry", entry)


def _add_group(section: Element, group_id: str, pool: Pool) -> None:
    """Each student is given one question of the group."""
    group = add(section, "section", ident=group_id, title=pool.title)
    selection = add(group, "selection_ordering/selection")
    add(selection, "selection_number", 1)
    add(selection, "selection_extension/points_per_item", 1)
    for number, item in enumerate(pool.items, 1):
        question = add(group, "item", ident=f"{group_id}_{number}", title=f"{pool.title} ({number})")
        _add_prompt(question, item)
        _add_grading(question, item)


def _add_prompt(question: Element, item: Item) -> None:
    metadata = add(question, "itemmetadata/qtimetadata")
    _add_field(metadata, "question_type", "numerical_question")
    _add_field(metadata, "points_possible", 1)
    presentation = add(question, "presentation")
    add(presentation, "material/mattext", item.html, texttype="text/html")
    response = add(presentation, "response_str", ident=_RESPONSE, rcardinality="Single")
    blank = add(response, "render_fib", fibtype="Decimal")
    add(blank, "response_label", ident="answer1")


def _add_grading(question: Element, item: Item) -> None:
    processing = add(question, "resprocessing")
    add(processing, "outcomes/decvar", maxvalue="100", minvalue="0", varname="SCORE", vartype="Decimal")
    condition = add(processing, "respcondition")
    condition.set("continue", "No")
    either = add(condition, "conditionvar/or")
    add(either, "varequal", f"{item.value:f}", respident=_RESPONSE)
    between = add(either, "and")
    add(between, "vargte", f"{item.value - item.tolerance:f}", respident=_RESPONSE)
    add(between, "varlte", f"{item.value + item.tolerance:f}", respident=_RESPONSE)
    add(condition, "setvar", 100, action="Set", varname="SCORE")
