import json
import re
from html.parser import HTMLParser

from autograder.pages.feedback.page import render
from autograder.store.marks import Entry, Mark
from autograder.store.standings import Standing
from tests.support.answers import all_right, answer, function
from tests.support.courses import answered, released

HW2 = "hw2_venturi"
HOSTILE = "</pre><script src='https://example.invalid/x.js'></script><img src=x onerror=alert(1)>"


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.links, self.text = set(), [], ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


def page_for(mark, student="s001", comments=None, penalty=0.0, **answers):
    graded = mark(HW2, answered(released(HW2), **all_right(HW2) | answers))
    marks = {cell: Mark(score, None, 0, score is None, 4) for cell, score in graded.record.scores.items()}
    entry = Entry(None, None, penalty, marks, comments or {})
    return render(HW2, Standing(student, "graded", 22, entry=entry), json.loads(graded.notebook))


def test_it_shows_marks_advice_code_and_comments_and_nothing_hidden(mark):
    mine = answer("p7_1", head="R * hg / sg")
    html = page_for(mark, comments={"p7_1": "Draw the U-tube."}, penalty=1.5, p7_1=mine)
    text = Page(html).text
    for shown in (
        "16.5 / 22",
        "Late penalty",
        "the − 1 dropped",
        "difference of the two densities",
        mine,
        "Draw the U-tube.",
    ):
        assert shown in text
    assert "See the lesson 00_start_here" in text
    for hidden in ("hidden_test", "throat_area", "SOLUTION", "MARK SCHEME", "separates"):
        assert hidden not in text


def test_it_needs_no_network_and_students_text_stays_text(mark):
    html = page_for(
        mark,
        student=HOSTILE,
        comments={"p7_1": HOSTILE},
        p7_1=function("p7_1", f"return {HOSTILE!r}"),
        p7_2=f"print({HOSTILE!r})\n" + function("p7_2", f"raise ValueError({HOSTILE!r})"),
        p7_3="import matplotlib.pyplot as plt\nplt.plot([1, 2])\nplt.show()\n" + "#" * 6000 + HOSTILE,
        cone_angles=HOSTILE,
    )
    page = Page(html)
    assert "script" not in page.tags
    assert all(link.startswith(("#", "data:image/png;base64,")) for link in page.links)
    assert sum(link.startswith("data:") for link in page.links) == 1
    assert not re.search(r"url\(|@import", html)
    assert page.text.count(HOSTILE) >= 6
