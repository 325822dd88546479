"""Comparing people's names, and making safe file names of what they typed."""

import re
import unicodedata

_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)
_LONGEST_BYTES = 120


def words(text: str) -> list[str]:
    """Without case, accents or punctuation, which file names and spreadsheets lose."""
    bare = re.sub("[\u0300-\u036f'’`]", "", unicodedata.normalize("NFKD", text).casefold())
    return "".join(c if unicodedata.category(c)[0] in "LNM" else " " for c in bare).split()


def name_key(name: str) -> str:
    """The same in any order, since sites differ on whether the family name comes first."""
    return " ".join(sorted(words(name)))


def safe_id(text: str) -> str:
    """A folder name that every system and nbgrader's patterns take as it is."""
    letters = unicodedata.normalize("NFC", text)
    kept = "".join(c if unicodedata.category(c)[0] in "LNM" or c in "_.@" else "-" for c in letters)
    short = re.sub("-+", "-", kept).encode()[:80].decode(errors="ignore").strip("-.") or "student"
    return f"_{short}" if _RESERVED.match(short) else short


def safe_file_name(name: str) -> str:
    letters = unicodedata.normalize("NFC", name)
    name = "".join(c if c.isprintable() and c not in '<>:"/\\|?*' else "_" for c in letters).rstrip(". ")
    name = name.encode()[-_LONGEST_BYTES:].decode(errors="ignore")  # the end holds the file's type
    return f"_{name}" if not name or name.startswith(".") or _RESERVED.match(name) else name
