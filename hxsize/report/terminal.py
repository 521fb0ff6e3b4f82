"""Prints a sheet. Every string goes to rich as Text, so a user's brackets are never read as markup."""

import os
from collections.abc import Iterable

from rich import box, table
from rich.console import Console, JustifyMethod, RenderableType
from rich.text import Text

from hxsize.report.sheet import Block, Code, Listing, Notes, Remark, Shares, Sheet, printable

_TONES = {"plain": "bold", "good": "bold green", "warn": "bold yellow", "bad": "bold red"}
_LONGEST_WHOLE_WORD = 12


def _text(words: str, style: str = "") -> Text:
    return Text(printable(words), style=style)


def _table(block: Listing) -> table.Table:
    drawn = table.Table(
        box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, show_header=any(block.header), collapse_padding=True
    )
    for place, heading in enumerate(block.header):
        words = (word for row in block.rows for word in row[place].split())
        longest = min(max(map(len, words), default=0), _LONGEST_WHOLE_WORD)
        justify: JustifyMethod = "left" if place < block.labels else "right"
        drawn.add_column(_text(heading), justify=justify, overflow="fold", min_width=longest)
    for place, row in enumerate(block.rows):
        if place and any("\n" in cell for cell in row):
            drawn.add_row()
        drawn.add_row(*map(_text, row))
    return drawn


def _bullets(items: Iterable[tuple[str, str, str]]) -> table.Table:
    """Each is a label, a sentence and the label's style."""
    notes = table.Table.grid(padding=(0, 1))
    notes.add_column(no_wrap=True)
    notes.add_column(overflow="fold")
    for label, words, style in items:
        notes.add_row("-", _text(f"{label}. " if label else "", style) + _text(words))
    return notes


def _parts(block: Block) -> list[RenderableType]:
    if isinstance(block, Shares):
        shares = ", ".join(f"{name} {100 * share:.0f} %" for name, share in block.shares.items() if share >= 0.005)
        return [_text(f"{block.title}: ", "bold") + _text(shares or "none")]
    if isinstance(block, Remark):
        return [_text(f"{block.title} ", "bold") + _text(block.text)]
    parts: list[RenderableType] = [_text(block.title, "bold")] if block.title else []
    if isinstance(block, Listing):
        parts += [_table(block), *([_text(block.note, "dim")] if block.note else [])]
    elif isinstance(block, Notes):
        parts.append(_bullets((label, words, "cyan") for label, words in block.items))
    elif isinstance(block, Code):
        parts.append(_text(block.text))
    return parts


def show(sheet: Sheet) -> None:
    console = Console(highlight=False, emoji=False)
    if not console.is_terminal and "COLUMNS" not in os.environ:
        console.width = max(console.width, 100)
    with console.capture() as captured:
        _draw(sheet, console)
    print("\n".join(line.rstrip() for line in captured.get().splitlines()))


def _draw(sheet: Sheet, console: Console) -> None:
    console.print(_text(sheet.title, "bold") + _text(f" ({sheet.study.lower()})", "dim"))
    console.print(_text(sheet.answer, _TONES[sheet.tone]))
    if sheet.alerts:
        console.print(_bullets((label, words, _TONES[tone]) for tone, label, words in sheet.alerts))
    line = Text()
    for label, value in sheet.figures:
        figure = _text(f"{label} ", "dim") + _text(value)
        if line and len(line) + len(figure) + 3 > console.width:
            console.print(line)
            line = Text()
        line += Text("   " if line else "") + figure
    if line:
        console.print(line)
    for block in sheet.blocks:
        if not isinstance(block, Shares | Remark):
            console.print()
        for part in _parts(block):
            console.print(part, soft_wrap=isinstance(block, Code))
