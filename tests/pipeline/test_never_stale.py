"""Whatever stops a build from publishing, the old output stays whole and the next build is right."""

import json
import os
import shutil
from contextlib import suppress
from itertools import count

import pytest
from disks import Killed, Mishap, held
from support import contents

import report_builder as rb
from report_builder.pipeline.build import build
from report_builder.pipeline.cache import Cache
from report_builder.pipeline.folder import MANIFEST, Manifest, is_current, publish, read_manifest
from report_builder.pipeline.replacement import STAGING
from report_builder.project.files import Files

# From one to the other a file changes, one stays, one goes with its folders, and one comes with its own.
VERSIONS = {
    "old": {"key.pdf": b"old key", "same.txt": b"same", "gone/deep/a.svg": b"a", "results.json": b"1"},
    "new": {"key.pdf": b"new key", "same.txt": b"same", "come/deep/b.svg": b"b", "results.json": b"2"},
}
DECAY = """\
models: {m: {equations: {x: -k*x}, parameters: {k: 1}}}
tasks: {run: {kind: euler, starts: [1], span: [0, 1], steps: [0.5]}}
"""


def make(out, version):
    """As a build does. Returns whether the folder was up to date."""
    if is_current(out, read_manifest(out), version, ["key.pdf"], Files([])):
        return True
    publish(out, VERSIONS[version], Manifest(inputs=version, requests=["key.pdf"]), Files([]))
    return False


def everything(out):
    """With the folders and the bookkeeping, apart from the lock."""
    paths = (path for path in out.rglob("*") if path.suffix != ".lock")
    return {path.relative_to(out).as_posix(): path.is_file() and path.read_bytes() for path in paths}


@pytest.fixture
def clean(tmp_path):
    for version in VERSIONS:
        make(tmp_path / version, version)
    return {version: everything(tmp_path / version) for version in VERSIONS}


def spoilt_builds(tmp_path, kind, after, start="old", version="new"):
    """The folder and the error of a build, for each step at which it can be spoilt."""
    for step in count():
        out = tmp_path / f"{start} {step}"
        shutil.copytree(tmp_path / start, out)
        mishap = Mishap(kind, step, after)
        error = None
        try:
            with mishap.waiting():
                make(out, version)
        except (rb.InputError, KeyboardInterrupt, Killed) as raised:
            error = raised
        if mishap.steps_left >= 0:
            assert step > 10
            return
        yield out, error


@pytest.mark.parametrize("following", VERSIONS)
@pytest.mark.parametrize(
    ("kind", "after"), [(OSError, False), (KeyboardInterrupt, False), (KeyboardInterrupt, True), (Killed, False)]
)
def test_a_mishap_at_every_step(tmp_path, clean, kind, after, following):
    for out, error in spoilt_builds(tmp_path, kind, after):
        left = contents(out)
        if isinstance(error, rb.InputError):
            assert everything(out) == clean["old"]
            assert error.place.file.startswith(str(out))
            assert "build again" in error.remedy
        elif kind is not Killed:
            assert left in VERSIONS.values()
        assert left["key.pdf"] in (b"old key", b"new key")
        if make(out, following):
            assert left == VERSIONS[following]
        # An emptied folder that refuses to go is no reason to fail a build.
        spared = {"gone": False, "gone/deep": False} if kind is OSError and error is None else {}
        assert everything(out) | spared == clean[following] | spared


def killed_halfway(tmp_path):
    builds = spoilt_builds(tmp_path, Killed, after=False)
    return next(out for out, _ in builds if "come/deep/b.svg" in contents(out))


@pytest.mark.parametrize("following", VERSIONS)
def test_a_kill_at_every_step_of_clearing_up_after_a_kill(tmp_path, clean, following):
    for out, _ in spoilt_builds(tmp_path, Killed, after=False, start=killed_halfway(tmp_path).name):
        make(out, following)
        assert everything(out) == clean[following]


def test_a_file_opened_after_a_kill_is_named_and_put_back_later(tmp_path, clean):
    out = killed_halfway(tmp_path)
    with held(out / "key.pdf"), pytest.raises(rb.InputError, match=r"key\.pdf: Cannot write"):
        make(out, "old")
    make(out, "old")
    assert everything(out) == clean["old"]


def test_clearing_up_spares_edits_and_files_outside_the_folder(tmp_path, clean):
    out = killed_halfway(tmp_path)
    (out / "come/deep/b.svg").write_bytes(b"mine")
    journal = json.loads((out / STAGING / "journal").read_text())
    journal["steps"][0]["name"] = "../outside"
    (out / STAGING / "journal").write_text(json.dumps(journal))
    make(out, "old")
    assert contents(out) == VERSIONS["old"] | {"come/deep/b.svg": b"mine"}
    assert not (tmp_path / "outside").exists()


@pytest.mark.parametrize("following", VERSIONS)
@pytest.mark.parametrize("readable", [True, False])
@pytest.mark.parametrize("name", ["key.pdf", "gone/deep/a.svg", "results.json", MANIFEST])
def test_any_held_file_is_named(tmp_path, clean, name, readable, following):
    out = tmp_path / "old"
    with held(out / name, readable=readable), pytest.raises(rb.InputError, match="Close the file") as caught:
        make(out, "new")
    assert caught.value.place.file == str(out / name)
    assert everything(out) == clean["old"]
    assert make(out, following) == (following == "old")
    assert everything(out) == clean[following]


def test_a_held_file_that_does_not_change_is_no_obstacle(tmp_path, clean):
    with held(tmp_path / "old/same.txt"):
        make(tmp_path / "old", "new")
    assert everything(tmp_path / "old") == clean["new"]


def test_a_held_key_is_never_called_up_to_date(folder, tmp_path):
    old = rb.load(folder(DECAY))
    new = rb.override(old, {"m.k": 0.5})
    options = {"editions": ["key"], "formats": ["pdf"]}
    out = tmp_path / "out"
    build(old, out, **options)
    before = contents(out)
    for _ in range(2):
        with held(out / "key.pdf"), pytest.raises(rb.InputError, match=r"key\.pdf: .* Close the file"):
            rb.build(new, out, **options)
        assert contents(out) == before
    assert not build(new, out, **options).up_to_date
    build(new, tmp_path / "fresh", **options)
    assert contents(out) == contents(tmp_path / "fresh") != before


@pytest.mark.parametrize("kind", [OSError, KeyboardInterrupt, Killed])
def test_no_part_of_a_cache_entry_stays(tmp_path, kind):
    cache = Cache(tmp_path / "cache")
    cache.put("first", Manifest())
    whole = os.listdir(cache.folder)
    # Step 0 makes the folder, and step 1 gives the entry its name.
    with Mishap(kind, 1).waiting(), suppress(KeyboardInterrupt, Killed):
        cache.put("second", Manifest())
    if kind is Killed:
        (part,) = cache.folder.glob("*.part")
        os.utime(part, (0, 0))
        cache.trim()
    assert os.listdir(cache.folder) == whole
