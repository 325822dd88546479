"""The times that Brightspace and Moodle write in words. None of them names its zone."""

import re
import unicodedata
from datetime import datetime

# In English, French, German, Spanish, Portuguese, Italian and Dutch, without accents.
_MONTHS = (
    "january janvier januar enero janeiro gennaio januari",
    "february fevrier februar febrero fevereiro febbraio februari",
    "march mars marz mrz marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maio maggio mei",
    "june juin juni junio junho giugno",
    "july juillet juli julio julho luglio",
    "august aout agosto augustus",
    "september septembre septiembre setembro settembre",
    "october octobre oktober octubre outubro ottobre",
    "november novembre noviembre novembro",
    "december decembre dezember diciembre dezembro dicembre",
)
_MONTH = r"(?P<month>[a-z]{3,})\.?"
_CLOCK = r"\D{1,6}(?P<hour>\d\d?) ?[:_.h]? ?(?P<minute>\d\d)(?:[:_.]\d\d)? ?(?:(?P<half>[ap])\.? ?m\.?)?"
_FORMS = [
    re.compile(rf"(?:^|\D)(?P<day>\d\d?)\.?[ -](?:de )?{_MONTH},?[ -](?:de )?(?P<year>\d{{4}}){_CLOCK}$"),
    re.compile(rf"\b{_MONTH} (?P<day>\d\d?),? (?P<year>\d{{4}}){_CLOCK}$"),
    re.compile(rf"^(?P<year>\d{{4}})-(?P<month>\d\d)-(?P<day>\d\d){_CLOCK}$"),
]


def wall_clock(text: str) -> datetime | None:
    """None if it cannot be read for certain, as 03/09/2026 cannot.

    >>> wall_clock("Mar 9, 2026 904 PM") == wall_clock("Montag, 9. März 2026, 21:04") == datetime(2026, 3, 9, 21, 4)
    True
    """
    plain = " ".join(re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text)).lower().split())
    found = next(filter(None, (form.search(plain) for form in _FORMS)), None)
    if found is None:
        return None
    named = [number for number, names in enumerate(_MONTHS, 1) if f" {found['month']}" in f" {names}"]
    hour = int(found["hour"])
    if found["half"]:
        hour = hour % 12 + (12 if found["half"] == "p" else 0)
    try:
        month = named[0] if len(named) == 1 else int(found["month"])
        return datetime(int(found["year"]), month, int(found["day"]), hour, int(found["minute"]))
    except ValueError:
        return None
