"""Builds the Go library into the package. It does not link to Python, so one wheel serves every version."""

import os
import subprocess
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.bdist_wheel import bdist_wheel
from setuptools.command.build_ext import build_ext


class BuildGo(build_ext):
    def get_ext_filename(self, fullname: str) -> str:
        return os.path.join(*fullname.split(".")) + ".so"

    def build_extension(self, ext: Extension) -> None:
        target = Path(self.get_ext_fullpath(ext.name)).resolve()
        flags = ["-buildmode=c-shared", "-buildvcs=false", "-trimpath", "-ldflags=-s -w"]
        command = ["go", "build", *flags, "-o", str(target), "./cbinding"]
        subprocess.run(command, env={**os.environ, "CGO_ENABLED": "1"}, check=True)
        target.with_suffix(".h").unlink(missing_ok=True)


class AnyPython(bdist_wheel):
    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


setup(
    ext_modules=[Extension("mincover.libmincover", sources=[])],
    cmdclass={"build_ext": BuildGo, "bdist_wheel": AnyPython},
)
