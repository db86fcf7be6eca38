"""Outputs appear together and whole, or not at all."""

from __future__ import annotations

import errno
import os
import secrets
import shutil
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ..errors import InputError, listing
from .side_files import settle_database, side_files

STAGING_PREFIX = ".solarsmooth-"
# Neither hidden nor like a staging folder: after a power cut it holds the only copy, and a batch sweeps those.
EARLIER_PREFIX = "solarsmooth-earlier-"
_NO_SPACE = (errno.ENOSPC, errno.EDQUOT)
_REFUSED = (errno.EACCES, errno.EPERM, errno.EBUSY)  # Python gives EACCES for Windows' sharing violation


def refuse_overwriting(outputs: Iterable[str | Path], inputs: Iterable[str | Path]) -> None:
    """Raise InputError if an output is a folder, or is the same file as an input."""
    sources = list(inputs)
    for target in outputs:
        if os.path.isdir(target):
            raise InputError(f"The output {target} is a folder. Give a file name.", "output")
        if is_among(target, sources):
            raise InputError(f"The output {target} is also an input. Choose another name or folder.", "output")


def is_among(file: str | Path, others: Iterable[str | Path]) -> bool:
    """Whether the file exists and is one of the others, under whatever name."""
    return os.path.exists(file) and any(os.path.isfile(other) and os.path.samefile(file, other) for other in others)


def unique_folder(parent: Path, prefix: str) -> Path:
    """Make a folder that inherits its parent's permissions.

    One from `tempfile.mkdtemp` is for its owner alone, and on Windows so are the files that are moved out of it.
    """
    while True:
        folder = parent / f"{prefix}{secrets.token_hex(4)}"
        with suppress(FileExistsError):
            folder.mkdir()
            return folder


class Staging:
    """Files written beside their targets, to be moved into place once all are complete."""

    def __init__(self) -> None:
        self.latest = Path()  # the target to name if something fails
        self._drafts: dict[Path, Path] = {}  # folders of new files, by the folder that they are meant for
        self._earlier: dict[Path, Path] = {}  # likewise, folders of the files that they replace
        self._created: list[Path] = []
        # Each move is noted before it is made, so that an interrupt cannot fall between the two.
        self._set_aside: list[Path] = []
        self._placed: list[Path] = []

    def path_for(self, target: str | Path) -> Path:
        """Where to write `target`. Side files written next to it, as a shapefile's are, move with it."""
        self.latest = Path(target).resolve()
        home = self.latest.parent
        if home not in self._drafts:
            self._created += [folder for folder in (home, *home.parents) if not folder.exists()]
            home.mkdir(parents=True, exist_ok=True)
            self._drafts[home] = unique_folder(home, STAGING_PREFIX)
        return self._drafts[home] / self.latest.name

    def commit(self) -> None:
        """Move every file written so far to its target. That can be undone until the `staged` block ends.

        All the earlier files are set aside first. Windows refuses that for an open file, before anything is new.
        """
        targets = [home / file.name for home, folder in self._drafts.items() for file in sorted(folder.iterdir())]
        refuse_overwriting(targets, [])
        for target in targets:
            settle_database(target)
        for target in targets:
            for file in (target, *side_files(target)):
                if os.path.lexists(file):
                    self._move_aside(file)
        for target in targets:
            self.latest = target
            self._placed.append(target)
            os.replace(self._drafts[target.parent] / target.name, target)

    def _move_aside(self, file: Path) -> None:
        self.latest = file
        if file.parent not in self._earlier:
            self._earlier[file.parent] = unique_folder(file.parent, EARLIER_PREFIX)
        self._set_aside.append(file)
        try:
            os.replace(file, self._earlier[file.parent] / file.name)
        except OSError as error:
            if error.errno not in _REFUSED:
                raise
            raise InputError(
                f"{file} cannot be replaced: it is open in another program, or write-protected. Close it in Excel, "
                "or remove its layers in QGIS, and try again; or choose another name or folder.",
                "output",
            ) from None

    def roll_back(self) -> str:
        """Undo the moves as far as possible. Returns what the user must put right, or nothing."""
        new = [file for file in self._placed if not (self._drafts[file.parent] / file.name).exists()]
        for file in new:
            with suppress(OSError, KeyboardInterrupt):
                os.replace(file, self._drafts[file.parent] / file.name)
        new = [file for file in new if file.exists()]
        stranded = []
        for file in reversed(self._set_aside):
            kept = self._earlier[file.parent] / file.name
            with suppress(OSError, KeyboardInterrupt):
                os.replace(kept, file)
                new = [other for other in new if other != file]
            if os.path.lexists(kept):
                stranded.append(kept)
        notes = []
        if new:
            notes.append(f"These files of the failed run could not be removed, so delete them: {listing(new, 20)}.")
        if stranded:
            notes.append(
                f"The earlier {listing(sorted(file.name for file in stranded))} could not be put back. Nothing is "
                f"lost: move the files in {listing(sorted({file.parent for file in stranded}))} up one folder."
            )
        return " ".join(notes)

    def discard_earlier(self) -> None:
        """Delete the files that were replaced."""
        for file in self._set_aside:
            kept = self._earlier[file.parent] / file.name
            with suppress(OSError):
                try:
                    kept.unlink()
                except PermissionError:  # Windows moves a read-only file, but does not delete it
                    kept.chmod(stat.S_IWRITE)
                    kept.unlink()

    def clean_up(self) -> None:
        """Remove the drafts, and the folders made here that are empty. An earlier file is never removed by this."""
        for folder in self._drafts.values():
            shutil.rmtree(folder, ignore_errors=True)
        for folder in (*self._earlier.values(), *sorted(self._created, reverse=True)):
            with suppress(OSError):
                folder.rmdir()


@contextmanager
def staged() -> Iterator[Staging]:
    """Give a Staging whose files are moved into place if the block succeeds. If not, the earlier files stay."""
    staging = Staging()
    try:
        yield staging
        staging.commit()
    except BaseException as error:
        left_to_do = staging.roll_back()
        if not left_to_do and not isinstance(error, OSError):
            raise
        cause = _explained(error, staging.latest) if isinstance(error, OSError) else str(error) or "Interrupted."
        raise InputError(f"{cause} {left_to_do}".strip(), "output") from None
    else:
        staging.discard_earlier()
    finally:
        staging.clean_up()


def _explained(error: OSError, target: Path) -> str:
    if error.errno in _NO_SPACE:
        mend = "Free some space or choose another folder."
    elif error.errno in (*_REFUSED, errno.EROFS):
        mend = "Choose a folder that you may write to."
    else:
        mend = "Choose another name or folder."
    return f"{target} cannot be written: {str(error.strerror or error).rstrip('.')}. {mend}"
