"""What the steps share: the room for a table, and the sheet that shows one."""

from typing import NamedTuple

from ioxl.books.kit import UNIT, Book, Sheet, captioned
from ioxl.books.sections.checks import STATUS, reported
from ioxl.books.sections.steps import done

TOLERANCE = 1e-6
_OTHER_ROWS, _OTHER_COLUMNS = 35, 25  # of a result, beyond its sectors


class Room(NamedTuple):
    products: int
    industries: int

    @property
    def use(self) -> tuple[int, int]:
        return self.products + _OTHER_ROWS, self.industries + _OTHER_COLUMNS

    @property
    def symmetric(self) -> tuple[int, int]:
        return self.products + _OTHER_ROWS, self.products + _OTHER_COLUMNS

    @property
    def split(self) -> tuple[int, int]:
        """Three sheets need it and few compilers do, so it leaves out the largest tables of products."""
        return self.industries + _OTHER_ROWS, self.industries + _OTHER_COLUMNS


def matrix_sheet(book: Book, name: str, title: str, about: str, kind: str = "result", width: int = 15) -> Sheet:
    """A sheet for one large table, which starts below two lines for its check and one for a caution."""
    return book.sheet(name, title, captioned(f"In {UNIT}. {about}"), (46, width), kind, (4, 1), printed=False).skip(3)


def balance_lines(sheet: Sheet, when: str, figures: dict[str, str], style: str = "amount") -> None:
    """The two figures of a step's check, over its table."""
    sheet.at(sheet.spacer).skip()
    for label, value in figures.items():
        sheet.labelled(label, f'IF({when},IFERROR({value},""),"")', f"{style} bold", look="note")


def table_balance(sheet: Sheet, table: str) -> None:
    """IOCHECK's verdict on the rows and the columns."""
    checks = ("Row balance", "Column balance")
    verdicts = {f"{check}, from Table check": f'{reported(f"{table}Check", check, STATUS)}&""' for check in checks}
    balance_lines(sheet, done(table), verdicts, "right")
