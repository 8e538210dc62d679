"""The build backend: setuptools, plus Go and a C compiler as build requirements where the machine lacks them."""

from typing import Any

from setuptools import build_meta

import library

build_wheel = build_meta.build_wheel
build_sdist = build_meta.build_sdist
build_editable = build_meta.build_editable
get_requires_for_build_sdist = build_meta.get_requires_for_build_sdist
prepare_metadata_for_build_wheel = build_meta.prepare_metadata_for_build_wheel
prepare_metadata_for_build_editable = build_meta.prepare_metadata_for_build_editable


def get_requires_for_build_wheel(config_settings: Any = None) -> list[str]:
    return library.requirements()


get_requires_for_build_editable = get_requires_for_build_wheel
