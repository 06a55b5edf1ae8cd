"""Lets pip build the C library with CMake, and put it into the Python package.

With RFDDES_PREFIX set, the package loads the library that is installed there instead.
"""

import os
import re
import subprocess
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent


class BuildWithCMake(build_ext):
    def run(self) -> None:
        build = Path(self.build_temp).resolve()
        package = Path(self.build_lib).resolve() / "rfddes"
        if "RFDDES_PREFIX" in os.environ:
            self.refer_to(Path(os.environ["RFDDES_PREFIX"]), package)
            return
        count_jobs = ["bash", "-c", "source scripts/lib/machine.sh && compile_jobs"]
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or subprocess.check_output(count_jobs, cwd=ROOT, text=True)
        for arguments in (
            ["-S", str(ROOT), "-B", str(build), "-G", "Ninja", "-DRFDDES_BUILD_TESTS=OFF", "-DRFDDES_WHEEL=ON"],
            ["--build", str(build), "--target", "rfddes_c", "--parallel", jobs.strip()],
            ["--install", str(build), "--prefix", str(package), "--strip"],
        ):
            subprocess.run(["cmake", *arguments], check=True)

    def refer_to(self, prefix: Path, package: Path) -> None:
        library = prefix.absolute() / "lib/librfddes_c.so"
        if not library.exists():
            raise SystemExit(f"RFDDES_PREFIX is set, but {library} does not exist.")
        package.mkdir(parents=True, exist_ok=True)
        (package / "library.txt").write_text(str(library))
        (package / "launcher.txt").write_text(str(prefix.absolute() / "bin/mpiexec"))


setup(
    version=re.findall(r"set\(rfddes_version (.+)\)", (ROOT / "CMakeLists.txt").read_text())[0],
    # It has no sources, and only marks the wheel as one for this platform.
    ext_modules=[Extension("rfddes.librfddes_c", [])],
    cmdclass={"build_ext": BuildWithCMake},
)
