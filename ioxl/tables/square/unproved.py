"""Primary inputs or final uses that no sum proves. Only their place has made them count, so they may be a guess."""

from collections.abc import Iterator

import numpy as np

from ioxl.arrays import Floats
from ioxl.cells.labels import vocabulary
from ioxl.compilation.accounts import Role
from ioxl.errors import amount, quote
from ioxl.tables.table import Fault, Finding, Lines, Table
from ioxl.tables.tolerance import BALANCED, DRAFT, STALE


def unproved(table: Table, output: Floats | None = None) -> Iterator[Finding]:
    """For whatever takes all of a side's lines. A call that names its lines needs no such proof."""
    output = table.printed_output if output is None else output
    for side, kind in ((table.rows, "primary inputs"), (table.columns, "final uses")):
        if output is None or side.closes >= 1 or table.memo.get("stated"):
            continue
        total = table.intermediate(side.noun) + table.in_accounts(side.noun)
        if _is_guess(table, side, total, output):
            worst = int(np.abs(total - output).argmax())
            yield Finding(
                Fault.UNPROVED,
                f"{table.argument}: nothing shows which {side.noun}s are {kind}. Those in IOLAYOUT bring "
                f"{quote(table.sectors[worst].text, 16)} to {amount(total[worst])}, and its output is "
                f"{amount(output[worst])}. Correct the figures; or give IOTABLE the flows, and in leave_out any line "
                "that does not count.",
            )


def _is_guess(table: Table, side: Lines, total: Floats, output: Floats) -> bool:
    """They are a guess if other lines fit better; or if they exceed output, and so may count something twice."""
    gaps, terms = total - output, len(output) + len(side.accounts)
    if not side.accounts:
        return False
    # Each line left out, added or subtracted, with the others as they are. Those that a total proves must stay.
    places = side.having(Role.MEMO) if side.is_proved else side.others
    lines, signs = table.over_sectors(side.noun, places), side.signs[places, None]
    rivals = np.vstack([total + (sign - signs) * lines for sign in (-1, 0, 1)])
    closed, closed_by_rivals = (table.tolerance.agree(output, own, terms, BALANCED) for own in (total, rivals))
    is_nearer = np.abs(rivals - output).sum(axis=1) < np.abs(gaps).sum() / 2
    if (is_nearer & (closed_by_rivals.sum(axis=1) >= closed.sum())).any() and not closed.all():
        return True
    if gaps.clip(0).sum() <= STALE * -gaps.clip(None, 0).sum():  # they are a part of the account
        return False
    # Final uses exceed output where the flows include imports that are not shown, so their names must do.
    is_named = side is table.columns and all(map(vocabulary.FINAL_USE, side.labels.take(side.accounts)))
    return not (side.is_proved or is_named or closed.mean() >= 0.5 or np.abs(gaps).sum() <= DRAFT * output.sum())
