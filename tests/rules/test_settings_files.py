import pytest

from selector import InputError
from selector.rules.settings import load_settings


@pytest.mark.parametrize("depth", [30, 400, 600, 5000])
@pytest.mark.parametrize("kind", ["lists", "tables", "dotted keys"])
def test_deep_nesting_is_refused(tmp_path, depth, kind):
    text = {
        "lists": "shapes = " + "[" * depth + "]" * depth,
        "tables": "shapes = " + "{a = " * depth + "1" + "}" * depth,
        "dotted keys": "[shapes" + ".a" * depth + "]",
    }[kind]
    (tmp_path / "rules.toml").write_text(text)
    with pytest.raises(InputError, match="nested"):
        load_settings(tmp_path / "rules.toml")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_settings_are_read_as_notepad_and_powershell_save_them(tmp_path, encoding):
    (tmp_path / "rules.toml").write_bytes('max-shapes = 4\r\nsplice_at = ["Étage"]\r\n'.encode(encoding))
    assert load_settings(tmp_path / "rules.toml") == {"max_shapes": 4, "splice_at": ["Étage"]}
