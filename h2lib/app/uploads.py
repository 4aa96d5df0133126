"""One visitor's files. Each visitor has a kernel, and so a folder, that nobody else can name."""

import tempfile
from pathlib import Path

from h2lib.base.errors import InputError
from h2lib.base.writing import portable_name, write_atomically
from h2lib.scenario import Scenario
from h2lib.scenario.archive import unpack
from h2lib.scenario.project import Project, open_project
from h2lib.scenario.store import current_format, data_files, sections_with_files, validate
from h2lib.scenario.yaml_file import read_yaml
from h2lib.ui.session import Session

MOST_BYTES = 300 * 10**6


class Uploads:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._folder = tempfile.TemporaryDirectory(prefix="h2-uploads-")
        self.folder = Path(self._folder.name).resolve()
        self._count = self._bytes = 0
        # The files of the scenario that the app was started on are the owner's choice, and can be named too.
        self.files: dict[str, Path] = {path.name: path for path in session.readable}

    def keep(self, name: str, content: bytes) -> Path:
        """Store a file in a folder of its own, so that one of the same name cannot change an earlier result."""
        path = self._room_for(len(content)) / portable_name(name)
        write_atomically({path: content})
        return path

    def _room_for(self, size: int) -> Path:
        if self._bytes + size > MOST_BYTES:
            raise InputError(
                f"Your uploads would pass {MOST_BYTES // 10**6} MB. Save your project and reload the page."
            )
        self._count, self._bytes = self._count + 1, self._bytes + size
        return self.folder / str(self._count)

    def project(self, path: Path) -> Project:
        """What it unpacks to counts towards the limit."""
        project = open_project(path, self._room_for(sum(map(len, unpack(path).values()))))
        for file in set().union(*map(data_files, [project.scenario, *project.pins.values()])):
            self.files[file.name] = file
            self._session.readable.add(file)
        return project

    def add_data(self, name: str, content: bytes) -> Path:
        path = self.keep(name, content)
        self.files[path.name] = path
        self._session.readable.add(path)
        return path

    def scenario(self, path: Path) -> Scenario:
        """An uploaded scenario. Whatever folders its paths name, only an upload of the same name is used."""
        data = current_format(read_yaml(path), path.name)
        known = {name.lower(): file for name, file in self.files.items()}
        for section in sections_with_files(data):
            name = portable_name(str(section["file"]))
            if name.lower() not in known:
                raise InputError(
                    f"{path.name} uses {name}, which you have not uploaded. Upload that, then the scenario again."
                )
            section["file"] = known[name.lower()]
        return validate(data)
