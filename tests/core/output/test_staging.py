import errno
import os
import resource
import shutil
import signal
import sqlite3
import stat
import struct
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from checkout import ROOT
from solarsmooth import core
from solarsmooth.core.command.cli import main
from solarsmooth.core.command.sites import BatchSite
from solarsmooth.core.errors import InputError
from solarsmooth.core.output.staging import STAGING_PREFIX, staged
from support import COMMAND, flags, on_sample

EARLIER = {"a.csv": "old a", "c.shp": "old c", "c.qix": "old index", "sub/d.tif": "old d", "sub/d.tif.ovr": "old views"}
NEW = {"a.csv": "new a", "b.csv": "new b", "c.shp": "new c", "sub/d.tif": "new d"}
MOVES = len(EARLIER) + len(NEW)


def contents(folder):
    return {str(file.relative_to(folder)): file.read_text() for file in folder.rglob("*") if file.is_file()}


def write(folder, files):
    with staged() as staging:
        for name, text in files.items():
            staging.path_for(folder / name).write_text(text)


def watch_moves(monkeypatch, before=None, after=None):
    """Calls the hooks around each rename, with its number and its two paths."""
    real, moves = os.replace, []

    def replace(source, target):
        moves.append(source)
        if before:
            before(len(moves), Path(source), Path(target))
        real(source, target)
        if after:
            after(len(moves), Path(source), Path(target))

    monkeypatch.setattr(os, "replace", replace)


def hold_open(monkeypatch, file):
    """As on Windows, where an open file can be neither renamed nor replaced."""

    def refuse(_, *paths):
        if file in paths:
            raise PermissionError(errno.EACCES, "The process cannot access the file")

    watch_moves(monkeypatch, refuse)


def test_a_write_that_fails_keeps_the_earlier_files(sample, tmp_path):
    def with_little_room():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000,) * 2)

    (tmp_path / "plant.geojson").write_text("earlier")
    command = [
        sys.executable,
        "-c",
        COMMAND,
        "smooth",
        *flags(on_sample(sample, output=tmp_path)),
    ]
    done = subprocess.run(command, cwd=ROOT / "scripts", capture_output=True, text=True, preexec_fn=with_little_room)
    assert (done.returncode, "series.csv cannot be written" in done.stderr) == (2, True), done.stderr
    assert "space" not in done.stderr  # the limit here is on one file's size
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {"plant.geojson": "earlier"}


def test_an_unwritable_folder_is_named(sample, tmp_path, capsys):
    (tmp_path / "file").write_text("")
    assert main(["smooth", *flags(on_sample(sample, output=tmp_path / "file/out"))]) == 2
    assert "cannot be written" in capsys.readouterr().err


@pytest.mark.parametrize("code", [errno.ENOSPC, errno.EDQUOT, errno.EACCES, errno.EROFS, errno.ENAMETOOLONG])
def test_only_a_full_disk_is_told_to_free_space(tmp_path, code):
    with pytest.raises(InputError, match=r"a\.csv cannot be written") as raised, staged() as staging:
        staging.path_for(tmp_path / "new/a.csv")
        raise OSError(code, os.strerror(code))
    assert ("Free some space" in str(raised.value)) == (code in (errno.ENOSPC, errno.EDQUOT))
    assert not list(tmp_path.iterdir())


def test_side_files_go_with_the_dataset_that_they_describe(tmp_path):
    stale = ["a.gpkg-wal", "a.gpkg-shm", "a.gpkg-journal", "b.tif.aux.xml", "b.tif.ovr", "c.qix", "c.prj", "c.cpg"]
    others = dict.fromkeys(["a.prj", "c.txt", "other.gpkg-wal", "other.qix"], "another's")
    write(tmp_path, {**dict.fromkeys(["a.gpkg", "c.shp", *stale], "old" * 400), **others})
    new = dict.fromkeys(["a.gpkg", "b.tif", "c.shp", "c.cpg"], "new")
    write(tmp_path, new)
    assert contents(tmp_path) == {**others, **new}
    assert all(file.is_file() for file in tmp_path.iterdir())


@pytest.mark.parametrize("name", EARLIER)
def test_an_open_file_is_named_and_nothing_changes(tmp_path, monkeypatch, name):
    write(tmp_path, EARLIER)
    hold_open(monkeypatch, tmp_path / name)
    with pytest.raises(InputError, match=f"{name} cannot be replaced: it is open.*Excel.*QGIS") as raised:
        write(tmp_path, NEW)
    assert "Free some space" not in str(raised.value)
    assert contents(tmp_path) == EARLIER
    assert not list(tmp_path.rglob("*solarsmooth-*"))


def test_a_file_that_the_system_really_holds(sample, tmp_path, capsys):
    earlier = dict.fromkeys(["axis.geojson", "plant.geojson", "series.csv"], "earlier")
    write(tmp_path, earlier)
    held = tmp_path / "series.csv"
    if not shutil.which("chattr") or subprocess.run(["chattr", "+i", held], capture_output=True).returncode:
        pytest.skip("making a file immutable needs root, and a file system that allows it")
    try:
        assert main(["smooth", *flags(on_sample(sample, output=tmp_path)), "--skip", "report.html"]) == 2
    finally:
        subprocess.run(["chattr", "-i", held], check=True)
    assert "series.csv cannot be replaced" in capsys.readouterr().err
    assert contents(tmp_path) == earlier


def test_the_library_and_a_batch_keep_the_earlier_files(sample, tmp_path, monkeypatch):
    earlier = dict.fromkeys(["plant.geojson", "series.csv"], "earlier")
    write(tmp_path, earlier)
    hold_open(monkeypatch, tmp_path / "series.csv")
    with pytest.raises(InputError, match=r"series\.csv cannot be replaced"):
        core.run("smooth", **on_sample(sample)).save(tmp_path, skip=["report.html"])
    cells = {"tool": "smooth", "skip": "report.html", **{key: str(value) for key, value in on_sample(sample).items()}}
    assert "series.csv cannot be replaced" in BatchSite("a", cells, tmp_path, tmp_path).run().message
    assert contents(tmp_path) == earlier


@pytest.mark.parametrize("move", range(1, MOVES + 1))
@pytest.mark.parametrize(
    ("when", "fault", "raised"),
    [("before", OSError, InputError), *((when, KeyboardInterrupt, KeyboardInterrupt) for when in ("before", "after"))],
)
def test_a_fault_at_any_move_is_undone(tmp_path, monkeypatch, move, when, fault, raised):
    def fail(number, *_):
        if number == move:
            raise fault

    write(tmp_path, EARLIER)
    watch_moves(monkeypatch, **{when: fail})
    with pytest.raises(raised):
        write(tmp_path, NEW)
    assert contents(tmp_path) == EARLIER
    assert not list(tmp_path.rglob("*solarsmooth-*"))


@pytest.mark.parametrize("fault", [OSError, KeyboardInterrupt])
def test_earlier_files_that_cannot_be_put_back_are_kept_and_named(tmp_path, monkeypatch, fault):
    def fail(number, *_):
        if number >= MOVES:
            raise fault

    write(tmp_path, EARLIER)
    watch_moves(monkeypatch, fail)
    with pytest.raises(InputError, match=r"delete them: .*b\.csv.*could not be put back") as raised:
        write(tmp_path, NEW)
    for name, text in EARLIER.items():
        (kept,) = (tmp_path / name).parent.glob(f"*-earlier-*/{Path(name).name}")
        assert kept.read_text() == text
        assert str(kept.parent) in str(raised.value)
    assert not list(tmp_path.rglob(f"{STAGING_PREFIX}*"))  # a batch's next run would remove those


def test_a_folder_in_the_way_of_a_side_file_is_left_alone(tmp_path):
    write(tmp_path, {"a.qml/notes": "mine"})
    with pytest.raises(InputError, match="is a folder"):
        write(tmp_path, {"a.shp": "new", "a.qml": "new"})
    assert contents(tmp_path) == {"a.qml/notes": "mine"}


def test_a_database_in_use_is_refused_until_it_is_closed(tmp_path):
    with closing(sqlite3.connect(tmp_path / "a.gpkg", isolation_level=None)) as database:
        database.executescript("PRAGMA journal_mode = WAL; CREATE TABLE edits (n); INSERT INTO edits VALUES (1)")
        with pytest.raises(InputError, match=r"a\.gpkg is open"):
            write(tmp_path, {"a.csv": "new", "a.gpkg": "new"})
        assert not (tmp_path / "a.csv").exists()
        assert database.execute("SELECT n FROM edits").fetchall() == [(1,)]
    write(tmp_path, {"a.gpkg": "new"})
    assert contents(tmp_path) == {"a.gpkg": "new"}


@pytest.mark.parametrize(("umask", "mode"), [(0o002, 0o775), (0o077, 0o700)])
def test_folders_follow_the_umask_and_their_parents_group(tmp_path, umask, mode):
    tmp_path.chmod(0o2775)
    earlier = os.umask(umask)
    try:
        with staged() as staging:
            draft = staging.path_for(tmp_path / "new/a.csv")
            draft.write_text("")
            assert stat.S_IMODE(draft.parent.stat().st_mode) == stat.S_ISGID | mode
    finally:
        os.umask(earlier)
    assert stat.S_IMODE((tmp_path / "new/a.csv").stat().st_mode) == mode & 0o666


def test_a_colleague_named_in_the_folders_acl_keeps_access(tmp_path):
    # Linux's binary form: version 2, then (tag, rights, id) for the owner, a named user, the group, the mask, others.
    entries = [(1, 7, -1), (2, 7, 4321), (4, 0, -1), (16, 7, -1), (32, 0, -1)]
    acl = struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)
    try:
        os.setxattr(tmp_path, "system.posix_acl_default", acl)
    except OSError:
        pytest.skip("this file system has no ACLs")
    with staged() as staging:
        draft = staging.path_for(tmp_path / "a.csv")
        draft.write_text("")
        assert os.getxattr(draft.parent, "system.posix_acl_access") == acl
    assert struct.pack("<HHi", 2, 7, 4321) in os.getxattr(tmp_path / "a.csv", "system.posix_acl_access")
