"""A QTI 1.2 package for Canvas: one quiz, with a question group for each pool."""

import io
import zipfile
from decimal import Decimal
from xml.etree.ElementTree import Element

from report_builder.classroom.quiz import Item, Pool
from report_builder.classroom.xml_tools import add, serialised
from report_builder.core.digest import digest

_SMALLEST = Decimal("0.0001")


def canvas_warnings(pools: list[Pool]) -> list[str]:
    tiny = [pool.title for pool in pools if any(0 < abs(item.value) < _SMALLEST for item in pool.items)]
    if not tiny:
        return []
    return [f"Canvas's classic quizzes round answers below 1e-4 to zero. Remove or rescale: {'; '.join(tiny)}."]


def _field(metadata: Element, label: str, entry: object) -> None:
    field = add(metadata, "qtimetadatafield")
    add(field, "fieldlabel", label)
    add(field, "fieldentry", entry)


def _item(group: Element, identifier: str, title: str, item: Item) -> None:
    element = add(group, "item", ident=identifier, title=title)
    metadata = add(element, "itemmetadata/qtimetadata")
    _field(metadata, "question_type", "numerical_question")
    _field(metadata, "points_possible", 1)
    presentation = add(element, "presentation")
    add(presentation, "material/mattext", item.html, texttype="text/html")
    response = add(presentation, "response_str", ident="response1", rcardinality="Single")
    add(add(response, "render_fib", fibtype="Decimal"), "response_label", ident="answer1")
    processing = add(element, "resprocessing")
    add(processing, "outcomes/decvar", maxvalue="100", minvalue="0", varname="SCORE", vartype="Decimal")
    condition = add(processing, "respcondition", None, **{"continue": "No"})
    either = add(condition, "conditionvar/or")
    add(either, "varequal", f"{item.value:f}", respident="response1")
    between = add(either, "and")
    add(between, "vargte", f"{item.value - item.tolerance:f}", respident="response1")
    add(between, "varlte", f"{item.value + item.tolerance:f}", respident="response1")
    add(condition, "setvar", 100, action="Set", varname="SCORE")


def canvas_zip(title: str, pools: list[Pool]) -> bytes:
    quiz = "q" + digest(title.encode())[:24]
    root = Element("questestinterop", xmlns="http://www.imsglobal.org/xsd/ims_qtiasiv1p2")
    assessment = add(root, "assessment", ident=quiz, title=title)
    _field(add(assessment, "qtimetadata"), "cc_maxattempts", 1)
    section = add(assessment, "section", ident="root_section")
    for index, pool in enumerate(pools, 1):
        group = add(section, "section", ident=f"{quiz}_{index}", title=pool.title)
        selection = add(group, "selection_ordering/selection")
        add(selection, "selection_number", 1)
        add(selection, "selection_extension/points_per_item", 1)
        for number, item in enumerate(pool.items, 1):
            _item(group, f"{quiz}_{index}_{number}", f"{pool.title} ({number})", item)

    path = f"{quiz}/{quiz}.xml"
    manifest = Element(
        "manifest", identifier=f"{quiz}_manifest", xmlns="http://www.imsglobal.org/xsd/imsccv1p1/imscp_v1p1"
    )
    metadata = add(manifest, "metadata")
    add(metadata, "schema", "IMS Content")
    add(metadata, "schemaversion", "1.1.3")
    add(manifest, "organizations")
    add(add(manifest, "resources/resource", identifier=quiz, type="imsqti_xmlv1p2"), "file", href=path)
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, document in (("imsmanifest.xml", manifest), (path, root)):
            # ZipInfo's default date is fixed, which keeps the package reproducible.
            archive.writestr(zipfile.ZipInfo(name), serialised(document), zipfile.ZIP_DEFLATED)
    return stream.getvalue()
