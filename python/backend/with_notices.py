"""The build backend that pip calls: maturin's, after the licence notices have been written."""

from __future__ import annotations

import functools
import importlib
import os
import shutil
from collections.abc import Callable
from typing import Any

import maturin  # type: ignore[import-untyped]
import notices

# maturin warns of every backend but its own.
os.environ["MATURIN_NO_MISSING_BUILD_BACKEND_WARNING"] = "1"


def _after_notices(hook: Callable[..., str]) -> Callable[..., str]:
    @functools.wraps(hook)
    def run(*arguments: Any, **keywords: Any) -> str:
        # Where Rust is missing, maturin has pip install this package, which fetches a toolchain.
        if not shutil.which("cargo"):
            if os.environ.get("MATURIN_NO_INSTALL_RUST"):
                raise SystemExit("building dimtex needs Rust, and cargo is not on the PATH")
            os.environ.update(importlib.import_module("puccinialin").setup_rust())
        notices.write()
        return hook(*arguments, **keywords)

    return run


get_requires_for_build_wheel = maturin.get_requires_for_build_wheel
get_requires_for_build_editable = maturin.get_requires_for_build_editable
get_requires_for_build_sdist = maturin.get_requires_for_build_sdist
prepare_metadata_for_build_wheel = _after_notices(maturin.prepare_metadata_for_build_wheel)
prepare_metadata_for_build_editable = _after_notices(maturin.prepare_metadata_for_build_editable)
build_wheel = _after_notices(maturin.build_wheel)
build_editable = _after_notices(maturin.build_editable)
build_sdist = _after_notices(maturin.build_sdist)
