import codecs

import pytest

from flowlib.tables.text_file import decode

TEXT = "Débit (m³/s);T (°C)\r\n1,5;20\r\n"


@pytest.mark.parametrize(
    ("encoding", "bom"),
    [
        ("utf-8", b""),
        ("utf-8", codecs.BOM_UTF8),
        ("utf-16-le", codecs.BOM_UTF16_LE),
        ("utf-16-be", codecs.BOM_UTF16_BE),
        ("utf-16-le", b""),
        ("utf-16-be", b""),
        ("utf-32-le", codecs.BOM_UTF32_LE),
        ("cp1252", b""),
    ],
)
def test_each_encoding_is_recognised(encoding, bom):
    assert decode(bom + TEXT.encode(encoding)) == (TEXT, encoding, bom)


@pytest.mark.parametrize("data", ["Расход;1\n".encode("cp1251"), "Ťok;1\n".encode("cp1250"), b""])
def test_other_code_pages_survive_a_round_trip(data):
    text, encoding, bom = decode(data)
    assert bom + text.encode(encoding) == data


@pytest.mark.parametrize("data", [b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", codecs.BOM_UTF16_LE + b"a\0b"])
def test_what_is_not_text_is_refused(data):
    with pytest.raises(ValueError, match="CSV UTF-8"):
        decode(data)
