"""Puts the native library in the wheel. CMake builds it, unless ORME_LIBRARY names one that is ready."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_ext import build_ext

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:  # before setuptools 70.1
    from wheel.bdist_wheel import bdist_wheel

ROOT = Path(__file__).resolve().parents[2]
NEEDS = (
    "To build orme from source, install CMake, GCC or Clang with OpenMP, and the headers of Eigen, Highway and xxHash. "
    "On Debian or Ubuntu: apt-get install cmake g++ make libeigen3-dev libhwy-dev libxxhash-dev. A wheel needs none."
)


def version() -> str:
    header = ROOT / "include" / "orme.h"
    if not header.exists():
        sys.exit(f"There is no {header}: this folder builds only inside orme's repository.")
    return ".".join(re.findall(r"^#define ORME_VERSION_\w+ (\d+)", header.read_text("utf-8"), re.MULTILINE))


def readme() -> str:
    """The manual's page, without its links to other pages, which a package index could not follow."""
    page = (ROOT / "docs" / "python.md").read_text("utf-8")
    return re.sub(r"\[([^\[\]]+)\]\((?!https?:)[\w./#-]+\)", r"\1", page)


def compile_library(folder: Path) -> Path:
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1)
    try:
        subprocess.run(["cmake", "-S", ROOT, "-B", folder, "-DORME_BUILD_TOOL=OFF"], check=True)
        subprocess.run(["cmake", "--build", folder, "--parallel", jobs], check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"{error}\n{NEEDS}")
    return folder / {"win32": "orme.dll", "darwin": "liborme.dylib"}.get(sys.platform, "liborme.so")


class BuildLibrary(build_ext):
    def run(self) -> None:
        editable = self.inplace or getattr(self, "editable_mode", False)
        package = (Path(__file__).parent if editable else Path(self.build_lib)) / "orme"
        package.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory() as folder:
            library = Path(os.environ.get("ORME_LIBRARY") or compile_library(Path(folder)))
            for file in library, *library.parent.glob("THIRD-PARTY.txt"):
                shutil.copy(file, package)
        if not editable:
            shutil.copy(ROOT / "LICENSE", package)


class NativeDistribution(Distribution):
    def has_ext_modules(self) -> bool:
        return True


class WheelForAnyPython(bdist_wheel):
    """The library uses nothing of Python's, so the wheel depends on the platform alone."""

    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", self.plat_name.replace("-", "_").replace(".", "_")


setup(
    version=version(),
    long_description=readme(),
    long_description_content_type="text/markdown",
    distclass=NativeDistribution,
    cmdclass={"build_ext": BuildLibrary, "bdist_wheel": WheelForAnyPython},
)
