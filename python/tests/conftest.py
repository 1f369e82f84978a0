import json
import shutil
import subprocess
import sysconfig

import pytest

import enpassant as ep


@pytest.fixture(autouse=True)
def _in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


class Command:
    """The command that the wheel installs."""

    path = shutil.which("enpassant", path=sysconfig.get_path("scripts"))

    def run(self, line, **options):
        words = [self.path, *line.split()]
        return subprocess.run(words, capture_output=True, encoding="utf-8", timeout=120, **options)

    def text(self, line):
        return self.run(line, check=True).stdout

    def json(self, line):
        return json.loads(self.text(f"{line} --format json"))


@pytest.fixture
def command():
    return Command()


@pytest.fixture
def griffith():
    """A crack from -1 to 1 under unit tension, in plane stress with E = 1."""
    return ep.Plate([[(-1, 0), (1, 0)]], sigma_y=1, young=1, poisson=0.25, plane="stress")


@pytest.fixture
def gripped():
    """A notched square whose top is lifted."""
    return ep.Plate(
        [[(0, 0.5), (0.5, 0.5)]],
        rectangle=(0, 0, 1, 1),
        edges=[{"side": "bottom", "u_x": 0, "u_y": 0}, {"side": "top", "u_x": 0, "u_y": 0.01}],
        young=100,
        poisson=0.3,
        plane="strain",
    )
