"""An Answer's key numbers and tables as a LaTeX document that plain pdflatex compiles."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import Any

import pandas as pd

from rqmc_ui.export.caption import Paragraph
from rqmc_ui.kit.framework.answer import Answer
from rqmc_ui.kit.framework.blocks import Numbers, Table

_PREAMBLE = r"""% Each table can be copied into a document that loads these three packages.
\documentclass{article}
\usepackage{amssymb,booktabs,graphicx}
\begin{document}
"""
# A table that is wider than the text is scaled down to fit.
_TABLE = r"""
\begin{table}[htp]
\centering
\caption{%(title)s}
\smallskip
\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%%
\begin{tabular}{%(columns)s}
\toprule
%(head)s
\midrule
%(body)s
\bottomrule
\end{tabular}}
\par\smallskip
{\footnotesize\raggedright
%(notes)s
}
\end{table}
"""
_TEXT = {
    **{character: "\\" + character for character in "#$%&{}"},
    **{character: f"{{{character}}}" for character in "[]*"},  # They could belong to a \\ before.
    "\\": r"\textbackslash{}",
    # Only the typewriter font has these as characters, which can be copied from the PDF.
    **{character: rf"\texttt{{\char{ord(character)}}}" for character in '_^~"'},
    "`": r"\textasciigrave{}",
    "-": "-{}",  # Two of them would join into a dash.
    "–": "--",
    "—": "---",
    "‘": "`",
    "’": "'",
    "“": "``",
    "”": "''",
    "…": r"\dots{}",
    "ß": r"\ss{}",
    "ø": r"\o{}",
    "\N{NO-BREAK SPACE}": "~",
}
_MATHEMATICS = {
    **{character: character for character in "<>|"},
    "−": "-",
    "±": r"\pm",
    "×": r"\times",
    "·": r"\cdot",
    "≤": r"\leq",
    "≥": r"\geq",
    "≈": r"\approx",
    "≠": r"\neq",
    "∞": r"\infty",
    "√": r"\surd",
    "∑": r"\sum",
    "∏": r"\prod",
    "∫": r"\int",
    "∈": r"\in",
    "→": r"\rightarrow",
    "←": r"\leftarrow",
    "▼": r"\blacktriangledown",
    "▲": r"\blacktriangle",
    "★": r"\bigstar",
    "✓": r"\checkmark",
    "✗": r"\times",
    "†": r"\dagger",
    "½": r"\frac12",
    **{
        unicodedata.lookup(f"GREEK {case} LETTER {name.replace('mbda', 'mda')}"): f"\\{name}"
        for case, names in (
            ("SMALL", "alpha beta gamma delta zeta eta theta iota kappa lambda mu nu xi pi"),
            ("SMALL", "rho sigma tau upsilon phi chi psi omega"),
            ("CAPITAL", "Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"),
        )
        for name in names.split()
    },
    "ε": r"\varepsilon",
}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0304\u0308\u030c\u0327", "`'^~=\"vc", strict=True))
_SCRIPTS = {"<super>": r"\textsuperscript", "<sub>": r"\textsubscript"}
_LONGEST_WORD = 24


def document(answer: Answer, caption: Sequence[Paragraph]) -> str:
    """Write a table for each block of key numbers and each table, with the caption under it."""
    notes = "\n".join(
        rf"\textbf{{{escaped(heading)}:}} {_breakable(text)}\par" for heading, text in caption
    )
    tables = (_table(rows, title, notes) for rows, title in _tables(answer))
    return _PREAMBLE + "".join(tables) + "\n\\end{document}\n"


def _tables(answer: Answer) -> Iterator[tuple[pd.DataFrame, str]]:
    """Yield each table with its title. That of key numbers says which cell they are of."""
    for block in answer.each(object):
        match block:
            case Table(rows):
                yield rows, answer.question
            case Numbers(numbers, control) if numbers:
                rows = pd.DataFrame([one[:3] for one in numbers], columns=["", "Value", "Remark"])
                chosen = f" {control.label}: {control.options[control.value]}" if control else ""
                yield rows.set_index(""), answer.question + chosen


def escaped(text: str) -> str:
    r"""Write plain text in ASCII that LaTeX prints as that text.

    A character that LaTeX's standard fonts lack is written as its Unicode number.

    >>> print(escaped("σₘ is 2×10⁻³, or 5 % of $1"))
    $\sigma$\textsubscript{m} is 2$\times$10\textsuperscript{$-$3}, or 5 \% of \$1
    """
    parts = []
    for script, group in groupby(unicodedata.normalize("NFC", text), _script):
        run = "".join(group)
        if script:
            parts.append(f"{script}{{{escaped(unicodedata.normalize('NFKC', run))}}}")
        else:
            parts += map(_character, run)
    return "".join(parts)


def _script(character: str) -> str:
    """Return the command that raises or lowers a character, or "" if it stands on the line."""
    return _SCRIPTS.get(unicodedata.decomposition(character).partition(" ")[0], "")


def _character(character: str) -> str:
    if character in _TEXT:
        return _TEXT[character]
    if character in _MATHEMATICS:
        return f"${_MATHEMATICS[character]}$"
    if character.isspace() or (character.isascii() and character.isprintable()):
        return " " if character.isspace() else character
    parts = unicodedata.normalize("NFD", character)
    letter, accent = parts[0], parts[1:]
    if letter.isascii() and accent in _ACCENTS:
        return f"\\{_ACCENTS[accent]}{{{letter}}}"
    return f"{{[}}U+{ord(character):04X}]"


def _breakable(text: str) -> str:
    """Escape text, and let a line end within a long word such as a formula or a link."""

    def word(whole: str) -> str:
        pieces = re.findall(r"\w{1,12}\W?|\W", whole) if len(whole) > _LONGEST_WORD else [whole]
        return r"\allowbreak{}".join(map(escaped, pieces))

    return " ".join(map(word, text.split(" ")))


def _table(rows: pd.DataFrame, title: str, notes: str) -> str:
    index = rows.index.to_frame(index=False)
    body = []
    for k, (names, cells) in enumerate(zip(index.to_numpy(), rows.to_numpy(), strict=True)):
        # The outer level of an index is written once for each group of rows.
        is_repeated = k > 0 and len(names) > 1 and names[0] == index.iloc[k - 1, 0]
        body.append(_row(["" if is_repeated else names[0], *names[1:], *cells]))
    headings = [" ".join(name) if isinstance(name, tuple) else name for name in rows.columns]
    return _TABLE % {
        "title": escaped(title),
        "columns": "l" * rows.index.nlevels + "r" * len(headings),
        "head": _row([*(name or "" for name in rows.index.names), *headings]),
        "body": "\n".join(body),
        "notes": notes,
    }


def _row(cells: Iterable[Any]) -> str:
    return " & ".join("" if pd.isna(cell) else escaped(str(cell)) for cell in cells) + r" \\"
