"""Whatever a child sends, the trusted side keeps only valid, bounded output."""

import contextlib
import json
import socket
import subprocess
import sys

import nbformat
import pytest
from hypothesis import given
from hypothesis import strategies as st

from autograder.execution.channel import Channel, Garbled
from autograder.execution.replies import Scrubber, Transcript

SCRUBBER = Scrubber({"/home/t": "~", "/home/t/venv": "<python>", "C:\\Users\\t": "~", "/": "never"})
ANYTHING = st.text() | st.none() | st.integers() | st.lists(st.text(), max_size=2)
MESSAGES = st.fixed_dictionaries(
    {
        "kind": st.sampled_from(["stream", "display_data", "execute_result", "note", "clear", "other"]),
        "name": st.sampled_from(["stdout", "stderr", "other"]),
        "text": ANYTHING,
        "png": st.sampled_from([None, "iVBORw0KGgo=", '"><script>', "é", 1]),
    }
)


@given(st.lists(MESSAGES, max_size=20))
def test_any_messages_give_a_valid_and_small_cell(messages):
    transcript = Transcript(SCRUBBER, output_kb=0.02, room=1000)
    for message in messages:
        with contextlib.suppress(Garbled):
            transcript.add(message)
    for output in transcript.outputs:
        nbformat.validate(output, ref="output", version=4)
        assert output.get("data", {}).get("image/png") in (None, "iVBORw0KGgo=")
    assert sum(len(o.get("text") or o["data"]["text/plain"]) for o in transcript.outputs) <= 20


def test_folders_are_replaced_by_the_longest_match():
    text = "/home/t/venv/a.py /home/t/b /home/tap 'C:\\\\Users\\\\t' m/s"
    assert SCRUBBER.value({"k": [text]}) == {"k": ["<python>/a.py ~/b /home/tap '~' m/s"]}


def test_a_deep_value_is_refused():
    with pytest.raises(Garbled):
        SCRUBBER.value(json.loads("[" * 40 + "]" * 40))


@pytest.mark.parametrize(
    "data",
    [b"[1]\n", b"\xff\n", b"[" * 5000 + b"\n", b'{"a":' + b"9" * 5000 + b"}\n", b" " * 7000],
    ids=["no object", "no text", "deep", "huge number", "endless line"],
)
def test_what_is_no_message_is_garbled(data):
    ours, theirs = socket.socketpair()
    with ours, theirs:
        theirs.sendall(data)
        with pytest.raises(Garbled):
            Channel(ours, longest=6000).receive()


def test_importing_the_executor_loads_no_library():
    code = "import sys, autograder.execution; print({'numpy', 'IPython', 'psutil'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
