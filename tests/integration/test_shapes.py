"""The reference device in each of its shapes, from `probe`'s draft to a run."""

import tomllib

import pytest
import tomli_w

from support.product import cli, in_process, not_passed, run, scenarios, served, tables, verdicts

# A preload with its activation, an asynchronous preload, and a reset.
SELECTION = ("SD-1.2.1", "SD-1.3.1", "SD-1.4.1")


def completed(draft, known):
    """The draft with only timers, payloads and the bench filled in."""
    payloads = {item["name"]: item for item in known["items"]}
    assert [item["name"] for item in draft["items"]] == list(payloads)
    return draft | {key: known[key] for key in ("timers", "items", "bench", "clock", "deadlines")}


@pytest.mark.parametrize(("shape", "edition"), [("mirrored", "bl4r3"), ("flat", "bl4r4"), ("grouped", "bl4r3")])
def test_the_draft_leads_to_a_passing_run(tmp_path, shape, edition):
    with served(tmp_path, "--shape", shape, "--edition", edition) as profile:
        known = tables(in_process(profile))
        forwards = [known["connection"]["endpoint"]] * (shape != "flat")
        done = cli("probe", *forwards, "--listen", known["connection"]["listen"])
        draft = tomllib.loads(done.stdout)
        assert ("endpoint" in draft["connection"], draft["device"]["edition"]) == (bool(forwards), edition)
        assert all(draft["binding"][table] == known["binding"][table] for table in ("paths", "arguments"))
        assert ("mirror in the SDI model" in done.stdout) == (shape == "mirrored")
        draft["connection"].setdefault("endpoint", known["connection"]["endpoint"])
        (tmp_path / "draft.toml").write_text(tomli_w.dumps(completed(draft, known)), encoding="utf-8")
        _, results = run(tmp_path / "draft.toml", tmp_path / "out", *scenarios(*SELECTION))
        assert verdicts(results) == dict.fromkeys(SELECTION, "pass"), not_passed(results)

        if shape == "flat":
            del known["binding"]["arguments"]
            (tmp_path / "unbound.toml").write_text(tomli_w.dumps(known), encoding="utf-8")
            done, results = run(tmp_path / "unbound.toml", tmp_path / "refused")
            assert (done.returncode, results) == (2, None)
            assert "binding.arguments.Activate: the device's method takes Which (enumeration), Version" in done.stderr
