"""A study's folder. Every file in it appears whole or not at all, so a killed study can resume.

study.json    the settings
runs/         a run file for each finished run
rows/         its rows; written after the run file, and so the proof that the run is finished
runs.csv      all the rows
"""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict
from dataclasses import fields as dataclass_fields
from pathlib import Path

from filelock import FileLock, Timeout

from binpack.errors import InputError, located
from binpack.files import json_text
from binpack.files.disk import UNFINISHED_SUFFIX, PathLike, read_bytes, write_bytes
from binpack.files.text import decode
from binpack.model import PICKS
from binpack.study.design import Case, Study
from binpack.study.rows import Row, case_of, checked_row, to_runs_csv
from binpack.study.trial import Finished

FORMAT = "binpack-study"
LOCK = ".lock"


class StudyFolder:
    def __init__(self, path: PathLike) -> None:
        self.path = Path(path)

    def study(self) -> Study:
        path = self.path / "study.json"
        with located(str(path)):
            record = json_text.checked_format(json_text.parse(decode(read_bytes(path))[0]), FORMAT)
            names = [field.name for field in dataclass_fields(Study)]
            return Study(**json_text.fields(record.get("settings"), '"settings"', names))

    def finished(self, study: Study) -> dict[Case, list[Row]]:
        """The rows of each finished run, in the study's order. A damaged file counts as not finished."""
        found = {}
        present = {path.stem for path in (self.path / "rows").glob("*.json")}
        for case in study.cases():
            if case.file_stem in present:
                with suppress(InputError):
                    text = decode(read_bytes(self.path / "rows" / f"{case.file_stem}.json"))[0]
                    record = json_text.fields(json_text.parse(text), "It", ["rows"])
                    rows = [checked_row(row) for row in json_text.items(record["rows"], "It", len(PICKS))]
                    if [(case_of(row), row["pick"]) for row in rows] == [(case, pick) for pick in PICKS]:
                        found[case] = rows
        return found

    @contextmanager
    def claimed_for(self, study: Study) -> Iterator[None]:
        """Make the folder this study's, unless it holds something else or another process has it."""
        self._check_holds(study)
        try:
            self.path.mkdir(parents=True, exist_ok=True)
            lock = FileLock(self.path / LOCK, timeout=0).acquire()
        except Timeout:
            raise InputError(f"Another binpack study is running in {self.path}.") from None
        except OSError as error:
            raise InputError(f"{self.path} cannot be used as a folder: {error.strerror or error}.") from None
        with lock:
            self._check_holds(study)
            for leftover in self.path.glob(f"**/.*{UNFINISHED_SUFFIX}"):
                leftover.unlink()
            if not (self.path / "study.json").exists():
                write_bytes(
                    self.path / "study.json",
                    json_text.dump(json_text.header(FORMAT) | {"settings": asdict(study)}),
                )
            for name in ("runs", "rows"):
                (self.path / name).mkdir(exist_ok=True)
            yield

    def _check_holds(self, study: Study) -> None:
        if os.path.exists(self.path / "study.json"):
            old, new = asdict(self.study()), asdict(study)
            changes = [
                f"{name} {_listed(old[name])}, not {_listed(new[name])}" for name in old if old[name] != new[name]
            ]
            if changes:
                raise InputError(
                    f"{self.path} holds a study with {'; '.join(changes)}. Repeat those, or choose another folder."
                )
        elif any(os.path.exists(self.path / name) for name in ("runs.csv", "runs", "rows")):
            raise InputError(
                f"{self.path} holds results with no study.json to say whose they are. Choose another folder."
            )

    def add(self, run: Finished) -> None:
        write_bytes(self.path / "runs" / f"{run.case.file_stem}.json", run.run_file)
        write_bytes(self.path / "rows" / f"{run.case.file_stem}.json", json_text.dump({"rows": run.rows}))

    def write_table(self, finished: dict[Case, list[Row]]) -> None:
        write_bytes(self.path / "runs.csv", to_runs_csv(row for case in sorted(finished) for row in finished[case]))


def _listed(value: object) -> str:
    return ",".join(map(str, value)) if isinstance(value, tuple) else str(value)
