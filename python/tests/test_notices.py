"""The licence notices that go into the wheel."""

import re

import notices
import pytest


@pytest.fixture(scope="module")
def crates():
    return notices.crates()


def test_each_linked_crate_has_its_terms(crates):
    names = {crate.title.split()[0] for crate in crates}
    assert {"pyo3", "clap", "nalgebra"} <= names and names.isdisjoint({"proptest", "syn", "dimtex"})
    for crate in crates:
        assert max(map(len, notices.texts(crate).values())) > 500, crate.title


def test_the_fonts_have_their_own_terms(crates):
    text = notices.notices(crates)
    assert "SIL OPEN FONT LICENSE" in text and "Bitstream Vera" in text
    assert all(str(crate.folder) not in text for crate in crates)


def test_no_crate_is_under_the_gpl_alone(crates):
    for crate in crates:
        assert any("GPL" not in choice for choice in re.split(" OR |/", crate.licence)), crate.title


def test_a_crate_without_a_file_needs_a_licence_whose_text_is_known(tmp_path):
    text = notices.notices([notices.Component("a 1.0", "MIT/Zlib", "Ada", tmp_path)])
    assert "Copyright (c) Ada\n\nPermission is hereby granted" in text
    with pytest.raises(SystemExit, match="a 1.0 has no file"):
        notices.notices([notices.Component("a 1.0", "Zlib", "Ada", tmp_path)])
