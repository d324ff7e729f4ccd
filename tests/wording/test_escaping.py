import json
import random
import string

import pypandoc

from rainatlas.wording import escape
from rainatlas.wording.escaping import WORD_JOINER

HOSTILE = ["{{< env HOME >}}", "<script>", "1. a", "(a) b", "a) b", "x (y): z. w", "--- a ..."]


def words(node):
    """The text of a paragraph, which must hold nothing but text."""
    assert node["t"] == "Para"
    assert {part["t"] for part in node["c"]} <= {"Str", "Space"}
    return "".join(part.get("c", " ") for part in node["c"]).replace(WORD_JOINER, "")


def test_pandoc_reads_any_text_back_as_typed():
    rng = random.Random(1)
    alphabet = string.punctuation + "a1é ع" * 6
    texts = [" ".join("".join(rng.choices(alphabet, k=12)).split()) for _ in range(3000)] + HOSTILE
    source = "\n\n".join(["first", *map(escape, texts)])
    blocks = json.loads(pypandoc.convert_text(source, "json", "markdown"))["blocks"]
    assert [words(block) for block in blocks[1:]] == texts


def test_what_quarto_would_expand_is_broken_up():
    assert escape("{{<") == f"{WORD_JOINER}&#123;{WORD_JOINER}&#123;&#60;"
    assert escape("::") == f"&#58;{WORD_JOINER}&#58;"
    assert escape("b58fc729-x") == f"b58fc729{WORD_JOINER}&#45;x"
    assert escape("a\n\n# b") == "a &#35; b"


def test_ordinary_prose_stays_readable():
    prose = "Annual totals (mm), 1946/47 to 2005/06: mean 502.6, well-known."
    assert escape(prose) == prose
