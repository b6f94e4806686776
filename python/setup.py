"""Puts the jars of the small archive into the package before it is built. That needs a JDK and Maven."""

import shutil
import subprocess
import zipfile
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py
from setuptools.command.sdist import sdist

HERE = Path(__file__).resolve().parent
LIB = HERE / "src" / "saga_imu" / "lib"


def bundle_jars() -> None:
    """An unpacked source distribution has the jars already, and no Java source."""
    if not (HERE.parent / "release" / "pom.xml").exists():
        return
    maven = [
        shutil.which("mvn") or "mvn",
        "-B",
        "-q",
        "-Dquick",
        "-Dmaven.test.skip",
        "-Dno.nd4j",
        "-Dno.onnx",
        "-Psmall-archive",
    ]
    # ./saga shares the modules' build folders, and may need what this build leaves out.
    (HERE.parent / "cli" / "target" / "quick" / "built").unlink(missing_ok=True)
    subprocess.run([*maven, "-pl", "release/small", "-am", "package"], cwd=HERE.parent, check=True)
    for stale in (LIB, HERE / "build" / "lib"):
        shutil.rmtree(stale, ignore_errors=True)
    archives = (HERE.parent / "release" / "target").glob("saga-*-small.zip")
    with zipfile.ZipFile(max(archives, key=lambda file: file.stat().st_mtime)) as archive:
        for entry in archive.infolist():
            _, *parts = entry.filename.split("/")
            if not entry.is_dir() and parts[0] in ("lib", "licences", "LICENSE") and parts[-1] != "start.sh":
                file = LIB.joinpath(*parts[parts[0] == "lib" :])
                file.parent.mkdir(parents=True, exist_ok=True)
                file.write_bytes(archive.read(entry))


class BuildWithJars(build_py):
    def run(self) -> None:
        bundle_jars()
        super().run()


class SourceWithJars(sdist):
    def run(self) -> None:
        bundle_jars()
        super().run()


setup(cmdclass={"build_py": BuildWithJars, "sdist": SourceWithJars})
