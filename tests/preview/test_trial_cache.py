import pickle

from report_builder.core.records import Record
from report_builder.pipeline.cache import Cache, TrialCache


class Note(Record):
    text: str


def test_a_trial_reads_the_folder_and_leaves_it_untouched(tmp_path):
    Cache(tmp_path).put("saved", Note(text="on disk"))
    before = {path: path.stat().st_mtime_ns for path in tmp_path.iterdir()}
    trial = TrialCache(tmp_path)
    trial.put("tried", Note(text="in memory"))
    trial.trim(0)

    assert [TrialCache(tmp_path).get(key, Note).text for key in ("saved", "tried")] == ["on disk", "in memory"]
    assert {path: path.stat().st_mtime_ns for path in tmp_path.iterdir()} == before
    assert Cache(tmp_path).get("tried", Note) is None
    assert pickle.loads(pickle.dumps(trial)).added == []


def test_the_oldest_trials_are_forgotten(tmp_path):
    for number in range(20):
        TrialCache(tmp_path).put(number, Note(text="x" * 1_000_000))
    assert TrialCache(tmp_path).get(0, Note) is None
    assert TrialCache(tmp_path).get(19, Note) is not None
