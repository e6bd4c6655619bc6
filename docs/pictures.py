"""Makes the README's two pictures from the product itself. Needs the tools for tests, Chromium and pdftoppm."""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image, ImageOps
from playwright.sync_api import sync_playwright

import report_builder as rb

DOCS = Path(__file__).resolve().parent
MARGIN = 24
COLOURS = 128
# Of the page's height: the title with the table of answers, and the page number.
TITLE_SHARE = 0.265
FOOT_SHARE = 0.07


def keep(picture: Image.Image, name: str) -> None:
    framed = ImageOps.expand(picture.convert("RGB"), 1, "#c8ccd4")
    framed.quantize(COLOURS, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(DOCS / name, optimize=True)


def worked_page(scratch: Path) -> None:
    """The key of the README's first example, from its question to the end of the page."""
    example = re.findall(r"```yaml\n(.*?)```", (DOCS.parent / "README.md").read_text("utf-8"), re.DOTALL)[0]
    (scratch / "homework.yaml").write_text(example, "utf-8")
    pdf, _ = rb.build(rb.load(scratch / "homework.yaml"), scratch / "key", editions=["key"], formats=["pdf"])
    subprocess.run(["pdftoppm", "-r", "130", "-singlefile", "-png", pdf, scratch / "page"], check=True)
    page = Image.open(scratch / "page.png").convert("RGB")
    page = page.crop((0, round(TITLE_SHARE * page.height), page.width, round((1 - FOOT_SHARE) * page.height)))
    keep(ImageOps.expand(page.crop(ImageOps.invert(page).getbbox()), MARGIN, "white"), "homework.png")


def preview(scratch: Path) -> None:
    """Just after a slider has moved, while the changes are still marked."""
    program = [sys.executable, "-m", "report_builder", "--quiet"]
    subprocess.run([*program, "init", scratch / "deer", "--from", "deer-and-lions"], check=True)
    command = [*program, "watch", scratch / "deer", "--port", "0", "--out", scratch / "preview"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server, sync_playwright() as playwright:
        try:
            assert server.stdout
            browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
            page = browser.new_page(viewport={"width": 1080, "height": 1000})
            page.set_default_timeout(120_000)
            page.goto(server.stdout.readline().split()[2])
            page.locator("h3, h2", has_text="The levels at which").evaluate("heading => heading.scrollIntoView()")
            page.fill('input[name="deer.p"]', "1.3")
            page.wait_for_function("document.getAnimations().length > 3")
            page.evaluate("document.getAnimations().forEach(animation => animation.pause())")
            page.screenshot(path=scratch / "preview.png")
        finally:
            server.terminate()
    keep(Image.open(scratch / "preview.png"), "preview.png")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        worked_page(Path(folder))
        preview(Path(folder))
