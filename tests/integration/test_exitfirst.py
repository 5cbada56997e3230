"""`run -x` stops at the first failure, and leaves the device and the evidence in order."""

from datetime import date

from support.product import bench_with, cli, edited, faulty, in_process, only, run, scenarios, served

# It fails the result for each item.
FAULT, FAILING = "95-timer-early", "SMI-95-timeout"


def tried(results):
    return [each for each in results["scenarios"] if each["trace"]]


def test_it_stops_after_the_first_failure_but_not_for_a_waived_one(reference, tmp_path):
    profile, chosen = in_process(reference), only(f"{FAILING}/Configuration", f"{FAILING}/Engineering")
    waiver = {"requirement": "Eu.Gen-SMI.95", "reason": "Known", "reference": "NCR-7", "expires": date(2999, 1, 1)}
    with faulty(reference, FAULT):
        done, results = run(profile, tmp_path / "out", "-x", *chosen)
        _, waived = run(edited(profile, "waived", waivers=[waiver]), tmp_path / "waived", "--exitfirst", *chosen)
    assert (done.returncode, [each["verdict"] for each in tried(results)], results["complete"]) == (1, ["fail"], False)
    assert [each["verdict"] for each in tried(waived)] == ["fail", "fail"]
    assert cli("verify", tmp_path / "out").returncode == 3


def test_every_bench_stops_and_restores_its_device(reference, tmp_path):
    def logging(profile, name):
        note = f"open({str(tmp_path / name)!r}, 'a').write(action + '\\n')"
        return edited(profile, name, bench=bench_with(profile, before=note))

    with served(tmp_path, "--fault", FAULT) as second, faulty(reference, FAULT):
        profiles = logging(reference, "one"), logging(second, "other")
        done, results = run(profiles[0], tmp_path / "out", "--profile", profiles[1], "-x", *scenarios(FAILING))
    assert (done.returncode, len(results["scenarios"])) == (1, 4), done.stdout
    assert len(tried(results)) <= 2
    assert not any("was lost" in note for note in results["notes"])
    assert [(tmp_path / name).read_text().split()[-1] for name in ("one", "other")] == ["restore", "restore"]
