import re

from explorer.formats import READ_FLAGS
from tests.formats.reading import FILES, outline, read

MANUAL = (FILES.parents[2] / "docs" / "formats.md").read_text("utf-8")


def test_the_manual_names_every_reading_flag():
    assert {f"--{flag}" for flag in READ_FLAGS} <= set(re.findall(r"`([\w-]+)", MANUAL))


def test_its_example_of_a_retract_file_opens():
    document = read(re.search(r"(?s)```text\n(\{.*?)```", MANUAL)[1])
    assert (outline(document), document.highlights) == ("a-b; b-c", ("centre",))
