"""What happens to a file that is written over, and when one cannot be written."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from hxsize.errors import CaseError
from hxsize.tables import read, table
from tests.support import GLYCOL, example, run

pytestmark = pytest.mark.skipif(os.name != "posix", reason="It needs modes and links.")


def test_a_file_keeps_its_mode_and_its_links(tmp_path):
    (real := tmp_path / "real.csv").write_text("old")
    real.chmod(0o640)
    (link := tmp_path / "link.csv").symlink_to(real)
    assert run("rate", GLYCOL, "--out", link).exit_code == 0
    assert link.is_symlink() and real.stat().st_mode & 0o777 == 0o640 and "tube" in real.read_text()
    real.write_text("old")
    (twin := tmp_path / "twin.csv").hardlink_to(real)
    assert run("rate", GLYCOL, "--out", twin).exit_code == 0
    assert "tube" in real.read_text()


def test_a_read_only_file_is_left_alone(tmp_path):
    (kept := tmp_path / "kept.toml").write_text("old")
    kept.chmod(0o444)
    result = run("size", GLYCOL, "--save", kept)
    assert (result.exit_code, "read-only" in result.stderr) == (2, True)
    with pytest.raises(CaseError, match="read-only"):
        example().save(kept)
    assert kept.read_text() == "old"


def test_a_name_that_is_too_long_gives_one_line(tmp_path):
    result = run("rate", GLYCOL, "--out", tmp_path / f"{'x' * 300}.csv")
    assert (result.exit_code, result.stderr.count("\n"), "too long" in result.stderr) == (2, 1, True)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="It needs a device that is always full.")
def test_a_full_disk_gives_one_line(tmp_path):
    (full := tmp_path / "full.csv").symlink_to("/dev/full")
    result = run("rate", GLYCOL, "--out", full)
    assert (result.exit_code, result.stderr.count("\n"), "No space" in result.stderr) == (2, 1, True)
    with full.open("w") as output:
        command = [sys.executable, "-m", "hxsize", "new", "glycol_heater"]
        ended = subprocess.run(command, stdout=output, stderr=subprocess.PIPE, text=True)
    assert (ended.returncode, ended.stderr.count("\n"), "No space" in ended.stderr) == (2, 1, True)


def test_too_many_rows_are_refused_before_the_text_is_read(tmp_path, monkeypatch):
    (long := tmp_path / "long.csv").write_bytes(b"tube.flow [kg/s]\n" + b"1\n" * (table.MAX_ROWS + 5000))
    monkeypatch.setattr(read, "decode", None)
    result = run("batch", GLYCOL, long)
    assert (result.exit_code, "2,000,000 rows" in result.stderr) == (2, True)
