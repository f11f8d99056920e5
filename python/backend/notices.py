"""Write the licence notices of all crates that are compiled into the wheel, and of their fonts.

python3 python/backend/notices.py
"""

from __future__ import annotations

import json
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
# pyproject.toml lists it among the licence files.
OUTPUT = ROOT / "THIRD-PARTY-NOTICES.txt"

# The names of files that hold terms or credits. Fonts have theirs in folders of their own.
NOTICE = re.compile(r"(?i)(.*[-_])?((un)?licen[cs]es?|copying|copyright|notices?|ofl)([-_.].*)?")
# What lies in these folders of a crate is not compiled into the wheel.
UNUSED_FOLDERS = {"tests", "benches", "examples", "fuzz", "target"}
CODE_ENDINGS = {".rs", ".py", ".sh", ".toml", ".yml"}
RULE = "=" * 79


@dataclass
class Component:
    title: str
    licence: str
    holders: str
    folder: Path | None = None


STANDARD_LIBRARY = Component(
    "The Rust standard library", "MIT OR Apache-2.0", "The Rust Project Developers"
)


def cargo(*arguments: str) -> str:
    command = ["cargo", *arguments, "--locked"]
    return subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout.decode()


def crates() -> list[Component]:
    """Those that are linked into the module for this kind of machine, without dimtex's own."""
    tree = cargo("tree", "--package=dimtex-python", "--edges=normal,no-proc-macro", "--prefix=none")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    version = subprocess.run(["rustc", "-vV"], cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout
    host = version.decode().split("host: ")[1].split()[0]
    metadata = json.loads(cargo("metadata", "--format-version=1", f"--filter-platform={host}"))
    return [
        Component(
            f"{own['name']} {own['version']}",
            own["license"] or "see its files",
            ", ".join(own["authors"]) or f"the authors of {own['name']}",
            Path(own["manifest_path"]).parent,
        )
        for own in metadata["packages"]
        if own["source"] and (own["name"], f"v{own['version']}") in linked
    ]


def texts(component: Component) -> dict[str, str]:
    """The notices of a component, by the names of their files."""
    found, folder = {}, component.folder
    for path in sorted(folder.rglob("*")) if folder else []:
        inner = path.relative_to(folder or "")
        is_notice = NOTICE.fullmatch(path.name) and path.suffix not in CODE_ENDINGS
        if is_notice and path.is_file() and UNUSED_FOLDERS.isdisjoint(inner.parts):
            found[inner.as_posix()] = path.read_text("utf-8", errors="replace").strip("\n")
    if all("/" in name for name in found):
        found["MIT"] = stated_terms(component)
    return found


def stated_terms(component: Component) -> str:
    """The MIT licence for a crate that names it, but has no file with its text."""
    if "MIT" not in re.split(r" OR |/", component.licence):
        raise SystemExit(f"{component.title} has no file for its licence, {component.licence}")
    own = (ROOT / "LICENSE").read_text("utf-8")
    return f"Copyright (c) {component.holders}\n\n{own[own.index('Permission') :].strip()}"


def notices(components: list[Component]) -> str:
    """A list of the components, and then each different text once, with those that have it."""
    users: dict[str, list[str]] = {}
    for component in components:
        for name, text in texts(component).items():
            users.setdefault(text, []).append(f"{component.title}: {name}")
    listing = "\n".join(f"{own.title} ({own.licence})" for own in components)
    parts = ["dimtex contains this software, and the fonts that it holds.", listing]
    parts += ["\n".join([RULE, *names, RULE, "", text]) for text, names in users.items()]
    return "\n\n".join(parts) + "\n"


def write() -> None:
    OUTPUT.write_bytes(notices([STANDARD_LIBRARY, *crates()]).encode())


if __name__ == "__main__":
    write()
