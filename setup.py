"""Builds the Go library into the package. It does not link to Python, so one wheel serves every version."""

import os
import shutil
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.bdist_wheel import bdist_wheel
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py

import library
import notices

# What `mincover kernel install` and `mincover notebooks` need of the clone.
SHIPPED = ["go.mod", "go.sum", "notebooks/*.ipynb"]
SHIPPED += [f"{part}/**/*.{ending}" for part in ("core", "internal", "kernel") for ending in ("go", "s", "h")]


class BuildGo(build_ext):
    def get_ext_filename(self, fullname: str) -> str:
        return os.path.join(*fullname.split(".")[:-1], library.file_name())

    def build_extension(self, ext: Extension) -> None:
        file = Path(self.get_ext_fullpath(ext.name)).resolve()
        file.with_name(notices.FILE).write_text(library.build(file), "utf-8")


class WithSource(build_py):
    def run(self) -> None:
        super().run()
        copy = Path(self.build_lib, "mincover", "_source")
        shutil.rmtree(copy, ignore_errors=True)  # a Go file left from an earlier build would be compiled too
        for file in (file for pattern in SHIPPED for file in Path().glob(pattern)):
            if not file.name.endswith("_test.go"):
                (copy / file).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(file, copy / file)


class AnyPython(bdist_wheel):
    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", library.wheel_tag() or super().get_tag()[2]


setup(
    ext_modules=[Extension("mincover.libmincover", sources=[])],
    cmdclass={"build_ext": BuildGo, "build_py": WithSource, "bdist_wheel": AnyPython},
)
