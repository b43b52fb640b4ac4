"""Has CMake build the compiled half of the Python package."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext


class CMakeBuild(build_ext):
    def build_extension(self, extension: Extension) -> None:
        folder, target = Path(self.build_temp), Path(self.get_ext_fullpath(extension.name))
        options = [
            f"-DPython_EXECUTABLE={sys.executable}",
            "-DTACIT_BUILD_PYTHON=ON",
            "-DTACIT_BUILD_COMMAND=OFF",
            "-DTACIT_BUILD_TESTS=OFF",
            "-DCMAKE_UNITY_BUILD=ON",
            "-DCMAKE_UNITY_BUILD_BATCH_SIZE=20",
        ]
        subprocess.run(["cmake", "-S", Path(__file__).parent, "-B", folder, *options], check=True)
        jobs = f"-j{os.cpu_count()}"
        subprocess.run(["cmake", "--build", folder, "--target", "tacit_python", jobs], check=True)
        target.parent.mkdir(parents=True, exist_ok=True)
        for pattern in ("*.so", "tacit-cad"):
            for built in (folder / "python/tacit").glob(pattern):
                shutil.copy(built, target.parent)


setup(
    ext_modules=[Extension("tacit._core", [])],
    cmdclass={"build_ext": CMakeBuild},
    options={"build": {"build_base": "build-python"}},
)
