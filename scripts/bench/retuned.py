"""Builds of pnk in which one heuristic of common/base/tuning.h is switched off. They are made from a copy."""

import re
import shutil
from pathlib import Path

from runner import run_or_fail

ROOT = Path(__file__).resolve().parents[2]
HEADER = "common/base/tuning.h"
SOURCES = ("common", "master", "worker", "proto", "packaging", "python", "scripts", "tests")
HEURISTIC = re.compile(r"^#define (?P<name>\w+) .*// off: (?P<off>\S+)$", re.MULTILINE)
PROGRAM, SIMULATED = "pnk", "scripts/simulator/pnk-simulated.so"


def heuristics() -> list[str]:
    return [line["name"] for line in HEURISTIC.finditer((ROOT / HEADER).read_text())]


def header_without(name: str | None) -> str:
    text = (ROOT / HEADER).read_text()
    return HEURISTIC.sub(lambda line: f"#define {name} {line['off']}" if line["name"] == name else line[0], text)


class Builds:
    def __init__(self, folder: Path) -> None:
        self.made: dict[tuple[str | None, str], Path] = {}
        self.folder, self.source, self.build = folder, folder / "source", folder / "source/build"
        for name in SOURCES:
            shutil.rmtree(self.source / name, ignore_errors=True)
            shutil.copytree(ROOT / name, self.source / name, ignore=shutil.ignore_patterns("__pycache__"))
        for path in filter(Path.is_file, ROOT.iterdir()):
            shutil.copy2(path, self.source)
        if not (self.build / "build.ninja").exists():
            run_or_fail(["meson", "setup", str(self.build), str(self.source)])

    def without(self, name: str | None, target: str) -> Path:
        """With no name, the build that has every heuristic."""
        if (name, target) not in self.made:
            (self.source / HEADER).write_text(header_without(name))
            run_or_fail(["ninja", "-C", str(self.build), target])
            copy = self.folder / f"{name or 'all'}{Path(target).suffix}"
            self.made[name, target] = Path(shutil.copy(self.build / target, copy))
        return self.made[name, target]
