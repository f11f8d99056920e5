"""The notebook, the manual's examples and those in docstrings are run, so that they cannot rot."""

import doctest
import re
import shutil

import dimtex
import nbclient
import nbformat
import pytest
from conftest import LATTICES, ROOT


@pytest.fixture
def folder(tmp_path, monkeypatch):
    shutil.copytree(LATTICES, tmp_path / "lattices")
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_the_notebook_shows_its_figures_and_writes_its_files(folder, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT / "python"))
    monkeypatch.setenv("IPYTHONDIR", str(folder / "ipython"))
    notebook = nbformat.read(ROOT / "examples/notebook.ipynb", as_version=4)
    nbclient.execute(notebook, cwd=folder)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert [output for output in outputs if output.output_type != "execute_result"] == []
    shown = [kind for output in outputs for kind in output.data if kind != "text/plain"]
    assert shown == [*["image/svg+xml"] * 3, "text/html", "text/markdown", "image/svg+xml"]
    assert (folder / "cars.pdf").read_bytes().startswith(b"%PDF")
    assert (folder / "cars.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("name", "written"),
    [("README.md", {"birds.pdf"}), ("docs/python.md", {"planets.pdf", "order.png"})],
)
def test_the_examples_of_the_manual_run(folder, name, written):
    page = (ROOT / name).read_text()
    exec("".join(re.findall(r"(?s)```python\n(.*?)```", page)), {})  # noqa: S102
    assert {path.name for path in folder.glob("*.*")} == written


def test_the_examples_in_docstrings_hold():
    assert all(getattr(dimtex, name).__doc__ for name in dimtex.__all__)
    assert doctest.testmod(dimtex) == (0, 5)
