"""Templates, translations, and numbers and dates as each language writes them."""

from rainatlas.wording.catalog import Message, Translator, translator
from rainatlas.wording.escaping import Markdown, escape
from rainatlas.wording.templates import Templates

__all__ = ["Markdown", "Message", "Templates", "Translator", "escape", "translator"]
