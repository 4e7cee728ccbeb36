"""Time frames as people name them, in the larger European languages."""

import re

from a2thos_gui.periods.frames import Frame
from a2thos_gui.text.numbers import LONGEST_QUANTITY

# Words such as "an" and "tag" mean a time frame only after "per" or the like.
_PER = r"(?:(?<=/)|(?<=/ )|(?<=per )|(?<=pro )|(?<=par )|(?<=por )|(?<=al ))"
_FRAME_WORDS = {
    Frame.DAY: rf"day|daily|täglich|dagelijks|{_PER}(?:tag|dag|jour)",
    Frame.WEEK: rf"week|weekly|woche|wöchentlich|wekelijks|semaine|{_PER}wk",
    Frame.MONTH: rf"month|monthly|monat|monatlich|mtl|maand|maandelijks|mois|mensuel(?:le)?"
    rf"|mensual|mensile|mensal|miesięcznie|miesiąc|månad|pcm|p\.m|p/m|{_PER}(?:mo|mon|mth|mnd|mes|mese|mês|mån|mies)",
    Frame.QUARTER: rf"quarter|quarterly|quartal|kwartaal|trimestre|{_PER}qtr",
    Frame.YEAR: r"year|yearly|annual|annually|annum|p\.a|jahr|jährlich|jaar|jaarlijks|année|annuel(?:le)?"
    rf"|anual|annuale|annuo|año|rocznie|årlig|{_PER}(?:an|yr|y|anno|ano|rok|år)",
}
# Compiled on first use, since every command imports this and few need it.
_FRAME = (
    r"(?:\b(?:a|per|each|pro|par|por|al) |/ ?)?\b(?:"
    + "|".join(f"(?P<{it}>{words})" for it, words in _FRAME_WORDS.items())
    + r")\b\.?"
)


def split_frame(text: str) -> tuple[str, Frame | None]:
    """The text without the time frame that it names, and that frame.

    >>> split_frame("99.9% a year")
    ('99.9%', <Frame.YEAR: 'year'>)
    """
    for match in re.finditer(_FRAME, text[:LONGEST_QUANTITY], re.IGNORECASE):
        # In "1 day" the word is the downtime's unit.
        if not (match[0].lower().rstrip(".") in list(Frame) and text[: match.start()].rstrip()[-1:].isdigit()):
            rest = re.sub(r"\(\s*\)", "", text[: match.start()] + text[match.end() :])
            return rest.strip(), Frame(match.lastgroup or "")
    return text, None
