import pytest

from a2thos_gui.formats.exporting import write_model
from a2thos_gui.formats.registry import EXPORT_BY_SUFFIX, EXPORTS, FORMATS, detect, load
from a2thos_gui.model.graph import Model, Node
from tests.support import known_model


@pytest.mark.parametrize("entry", FORMATS, ids=lambda entry: entry.reader)
def test_every_entry_names_real_code_and_real_fields(entry):
    assert callable(load(entry.reader).read)
    if entry.export:
        assert entry.export in EXPORTS
        assert callable(load(entry.export.writer).write)
        fields = {f"{it.__name__.lower()}.{name}" for it in (Node, Model) for name in it.__struct_fields__}
        assert entry.export.carries <= fields


@pytest.mark.parametrize("suffix", EXPORT_BY_SUFFIX)
def test_an_export_is_recognised_under_any_name(tmp_path, suffix):
    path = tmp_path / f"model{suffix}"
    write_model(known_model("quorum").replace(name='The "big"\nservices: study'), path)
    found = detect(path if suffix in (".csv", ".tsv") else path.with_suffix(""), path.read_bytes())
    assert found.export is EXPORT_BY_SUFFIX[suffix]
    assert suffix in found.suffixes
