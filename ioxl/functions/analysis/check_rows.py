"""IOCHECK's rows: what each check looks at, and how it words what it finds."""

import math
from collections.abc import Iterable
from functools import cached_property

import numpy as np

from ioxl.arrays import Floats
from ioxl.cells.grid import Kind
from ioxl.cells.labels import words
from ioxl.cells.labels.pairing import find
from ioxl.compilation.accounts import Role
from ioxl.economy.leontief import Economy, spectral_radius
from ioxl.errors import InputError, amount, quote
from ioxl.functions.model import LEAST_INPUT_SHARE, NotProductiveError, economy_of
from ioxl.functions.verdicts import FAIL, NO_BALANCE, NO_GAP, NOT_CHECKED, NOTE, OK, WARNING, Verdict, joined, of_gaps
from ioxl.registry.results import EMPTY
from ioxl.tables.square import findings, slips
from ioxl.tables.table import Fault, Table

_ILL_CONDITIONED = 1e4  # published tables are below 100
_MOST_PLACES = 300  # that are spelt out: a cell of the report holds far fewer
_NO_OUTPUT = Verdict(NOT_CHECKED, note="It needs each sector's output. Give output, or select the table with that row.")


class Review:
    """One method for each row of the report."""

    def __init__(self, table: Table, output: Floats | None, tolerance: float) -> None:
        self.table, self.output, self.tolerance = table, output, tolerance
        self.faults = {finding.fault: finding for finding in table.findings}
        self.audit = None if output is None else slips.Audit(table, output, tolerance)
        self.rows, self.columns = (self.audit.rows, self.audit.columns) if self.audit else (None, None)
        self._transposed, self._slips = (self.audit.transposed, self.audit.causes) if self.audit else ([], [])

    def codes(self, sectors: Iterable[int]) -> str:
        return joined(self.table.sectors[sector].text for sector in sectors)

    def cells(self, places: np.ndarray) -> str:
        sectors = self.table.sectors
        return joined(f"row {sectors[i].text}, column {sectors[j].text}" for i, j in places[:_MOST_PLACES].tolist())

    def layout(self) -> Verdict:
        table, count = self.table, len(self.table.sectors)
        where = f"{table.sectors[0].text} to {table.sectors[-1].text}"
        fault = self.faults.get(Fault.TRANSPOSED) or self.faults.get(Fault.SUPPLY_OR_USE)
        if fault and not self._transposed and not self._slips:
            return Verdict(FAIL, count, where, fault.message)
        line = table.output_line
        source = "no output line" if line is None else f"output in {line.noun} {table.label(line).text}"
        first, last = (table.block.row_number(int(row)) for row in np.sort(table.rows.sectors)[[0, -1]])
        note = (
            f"{count} sectors in rows {first} to {last} of the range, {len(table.columns.accounts)} final uses, "
            f"{len(table.rows.accounts)} primary inputs, {source}. IOLAYOUT shows them."
        )
        return Verdict(OK, count, where, note)

    def row_balance(self) -> Verdict:
        found = self._balance(self.rows, "Sales plus final uses", "final uses")
        if found.status == FAIL and self._unlisted_imports:
            note = (
                "Use exceeds output in many sectors and falls short in none, as when the flows include imports that "
                "are not shown. Select the row or column of imports too."
            )
            return found._replace(status=WARNING, note=note)
        return found

    @cached_property
    def _unlisted_imports(self) -> float:
        """Their share of supply, if they would explain every gap in the rows; or 0."""
        if self.rows is None or self._scale or self.rows.imports:
            return 0.0
        excess = self.rows.gaps[self.rows.off]
        is_pattern = len(excess) > max(2, len(self.rows.gaps) / 4) and (excess > 0).all()
        return float(excess.sum() / self.rows.total.sum()) if is_pattern and not self._slips else 0.0

    def column_balance(self) -> Verdict:
        return self._balance(self.columns, "Purchases plus primary inputs", "value added")

    def _balance(self, side: slips.Balance | None, total: str, lacking: str) -> Verdict:
        if self.output is None:
            return _NO_OUTPUT
        if side is None or (side.is_partial and not self._scale):
            return Verdict(NOT_CHECKED, note=f"The range lacks {lacking}, or most of it. Select the whole table.")
        gaps, count = np.where(np.isfinite(side.allowed), side.gaps, 0), int(side.off.sum())
        sectors, target = self.table.sectors, "output plus imports" if side.imports else "output"

        def fails(worst: int) -> str:
            return (
                f"{total} differ from {target} in {count} sector{'s' * (count > 1)}; most in "
                f"{quote(sectors[worst].text, 30)}: {amount(side.total[worst])} against "
                f"{amount(side.target[worst])}. See Likely cause."
            )

        return of_gaps(gaps, side.off, lambda k: sectors[k].text, f"{total} equal {target} in every sector", fails)

    def negatives(self) -> Verdict:
        flows = self.table.flows
        places = np.argwhere(flows < 0)
        if not places.size:
            return Verdict(OK, 0, note="No flow is negative.")
        values = flows[places[:, 0], places[:, 1]]
        scale = np.abs(flows).sum(axis=0) if self.output is None else np.abs(self.output)
        large = (-values > max(self.tolerance, 1e-3) * scale[places[:, 1]]).any()
        note = (
            f"The lowest is {amount(values.min())}. Scrap, sales of assets and models A and C can give negative "
            "flows; else check the sign."
        )
        return Verdict(WARNING if large else NOTE, len(values), self.cells(places[np.argsort(values)]), note)

    def empty_sectors(self) -> Verdict:
        inputs = np.abs(self.table.flows).sum(axis=0)
        levels = inputs if self.output is None else self.output
        negligible = 1e-12 * np.abs(levels).sum()
        idle = levels <= negligible
        broken = np.flatnonzero(idle & ((inputs > negligible) | (levels < -negligible)))
        if broken.size:
            note = "Output is negative, or is zero although the sector buys inputs. Correct its output or its column."
            return Verdict(FAIL, len(broken), self.codes(broken), note)
        if idle.any():
            note = "No output and no inputs: each keeps its place, with zero coefficients."
            return Verdict(NOTE, idle.sum(), self.codes(np.flatnonzero(idle)), note)
        return Verdict(OK, 0, note="Every sector produces.")

    def places(self, cells: Iterable[Iterable[int]]) -> str:
        """As ``cells``, for any of the block's."""
        rows, columns = self.table.block.rows, self.table.block.columns
        return joined(f"row {rows[row].text}, column {columns[column].text}" for row, column in cells)

    def blanks(self) -> Verdict:
        block, rows, columns = self.table.block, self.table.rows.sectors, self.table.columns.sectors
        if found := list(findings.withheld_cells(self.table, self.audit)):
            withheld = [cell for finding in found for cell in sorted(finding.cells)]
            note = (
                "These cells are withheld, and nothing shows that they are 0, so a formula that needs one is refused. "
                "Type an estimate in each: the gaps in the balances show their size."
            )
            return Verdict(WARNING, len(withheld), self.places(withheld[:_MOST_PLACES]), note)
        places = np.argwhere(np.isin(block.kinds[np.ix_(rows, columns)], (Kind.BLANK, Kind.NIL, Kind.NO_VALUE)))
        if not places.size:
            return Verdict(OK, 0, note="Every flow is a number.")
        note = "Blanks and dashes among the flows count as zero, and so do dots where the accounts add up without them."
        return Verdict(NOTE, len(places), self.cells(places), note)

    def totals(self) -> Verdict:
        if found := self.faults.get(Fault.TOTALS):
            return Verdict(FAIL, len(found.sectors), joined(str(i + 1) for i in found.sectors), found.message)
        rows, across = self.table.rows, self.table.block.columns
        sectors, last = set(rows.sectors.tolist()), rows.sectors.max()
        twice = [
            row
            for row, terms in sorted(rows.totals.items())
            if row <= last + 1 and terms.keys() <= sectors and not words.is_total(rows.labels[row])
            if row < last or (across.labelled and find(across, rows.labels[row]) is not None)
        ]
        if twice:
            note = (
                "Labelled like sectors, these add up other sectors or repeat a part of one. ioxl leaves them out; "
                "other tools would count them twice."
            )
            # After the sectors it is a grand total, under a name that is not known.
            return Verdict(
                NOTE if twice[0] > last else WARNING, len(twice), joined(rows.labels.take(twice).shown()), note
            )
        return Verdict(OK, 0, note="No sector is the sum of others.")

    def transposed(self) -> Verdict:
        if self.output is None:
            return _NO_OUTPUT
        if self._transposed:
            note = (
                "The gaps close if these sectors' rows and columns of flows change places. Rows must sell, and "
                "columns buy."
            )
            return Verdict(FAIL, len(self._transposed), self.codes(self._transposed), note)
        if self.audit and self.audit.whole:
            return Verdict(OK, 0, note="The flows fit the lines around them this way round.")
        # With nothing around the block, one sign is left: purchases seldom exceed output.
        limit = self.output * 1.001 + 1e-9 * self.output.sum()
        buying, selling = (np.flatnonzero(flows > limit) for flows in (self.table.purchases, self.table.sales))
        if buying.size > selling.size and not self._scale:
            note = (
                "These sectors buy more than they produce, and fewer would if the block were transposed. Rows must "
                "sell, and columns buy."
            )
            return Verdict(WARNING, len(buying), self.codes(buying), note)
        return Verdict(NOT_CHECKED, note="It takes final uses or value added to tell. Select the whole table.")

    @cached_property
    def _scale(self) -> float | None:
        """How many times too large output is, if it is in other units."""
        if self.output is None or not (self.output > 0).any():
            return None
        if self.audit and self.audit.scales:
            return self.audit.scales[0] if abs(math.log(self.audit.scales[0])) > slips.OTHER_UNITS else None
        share = self.table.purchases.sum() / self.output.sum()
        is_absurd = 1e-30 < share < LEAST_INPUT_SHARE or 20 < share < 1e30
        return 1000.0 ** round(math.log(0.4 / share, 1000)) if is_absurd else None

    def units(self) -> Verdict:
        if self.output is None:
            return _NO_OUTPUT
        if not self._scale:
            return Verdict(OK, 1, note="Output is in the units of the flows.")
        size = f"{amount(max(self._scale, 1 / self._scale))} times too {'large' if self._scale > 1 else 'small'}"
        note = f"Output is about {size} for the flows. Give it in the table's units."
        return Verdict(FAIL, self._scale, "output", note)

    def imports(self) -> Verdict:
        if self.output is None:
            return _NO_OUTPUT
        table = self.table
        advice = "so multipliers overstate the effect at home. Use the table of domestic flows, or DOMESTICUSE."
        if found := findings.imports_inside(table, self.audit):
            note = f"The flows include imports ({found.share:.0%} of supply), {advice}"
            return Verdict(WARNING, found.share, joined(table.label(line).text for line in found.lines), note)
        if table.rows.having(Role.IMPORTS) or any(map(words.IMPORTS, table.rows.labels.take(table.rows.accounts))):
            return Verdict(OK, 0, note="The flows are domestic: imports have their own rows.")
        if self.rows and not self._scale:
            if share := self._unlisted_imports:
                note = f"Use exceeds output by {share:.0%} of supply. The flows seem to include imports, {advice}"
                return Verdict(WARNING, share, note=note)
            if not self.rows.is_partial:
                return Verdict(OK, 0, note="No imports were found in the flows, unless exports are shown net of them.")
        return Verdict(NOT_CHECKED, note="It takes final uses or a row of imports to tell. Select the whole table.")

    @cached_property
    def _economy(self) -> Economy | InputError:
        try:
            return economy_of(self.table, self.output)
        except InputError as error:
            return error

    def productivity(self) -> Verdict:
        table, economy = self.table, self._economy
        levels = np.ones(len(table.sectors)) if self.output is None else self.output
        producing = levels > 1e-12 * np.abs(levels).sum()
        per_output = np.divide(1, levels, out=np.zeros(len(levels)), where=producing)
        if isinstance(economy, InputError) and self.output is None:
            return Verdict(FAIL if isinstance(economy, NotProductiveError) else NOT_CHECKED, note=str(economy))
        radius = spectral_radius(table.flows * per_output)
        value = radius if math.isfinite(radius) else EMPTY
        costly = np.flatnonzero(table.purchases * per_output >= 1 - 1e-9)
        if isinstance(economy, InputError):
            return Verdict(FAIL, value, self.codes(costly), str(economy))
        note = "Value is the spectral radius of A, which must be below 1."
        if costly.size:
            note += " These sectors' inputs exceed their output, as subsidies allow."
            return Verdict(NOTE, value, self.codes(costly), note)
        return Verdict(OK, value, note=note)

    def conditioning(self) -> Verdict:
        if isinstance(self._economy, InputError):
            return Verdict(NOT_CHECKED, note="The table has no inverse yet. See Productivity.")
        condition = self._economy.condition()
        note = "Value is the condition number of I - A: the most that inverting can magnify a relative error."
        if condition > _ILL_CONDITIONED:
            worst = self.codes([int(np.abs(self._economy.multipliers).argmax())])
            return Verdict(WARNING, condition, worst, f"{note} Check the sectors that use nearly all their own output.")
        return Verdict(OK, condition, note=note)

    def text(self) -> Verdict:
        table = self.table
        rows, columns = [*table.rows.counted], [*table.columns.counted]
        if line := table.output_line:
            (rows if line.noun == "row" else columns).append(line.place)
        bad = np.isnan(table.block.values[np.ix_(rows, columns)])
        bad[len(table.sectors) :, len(table.sectors) :] = False
        places = [(rows[i], columns[j]) for i, j in np.argwhere(bad)[:_MOST_PLACES].tolist()]
        if not places:
            return Verdict(OK, 0, note="No text or error stands among the numbers.")
        return Verdict(FAIL, bad.sum(), self.places(places), table.block.complaint(*places[0]))

    def printed_totals(self) -> Verdict:
        if not self.table.rows.totals and not self.table.columns.totals:
            return Verdict(NOT_CHECKED, note="The range has no totals.")
        table = self.table
        gaps = slips.total_gaps(table, None if self._scale else self.output)
        wrong = [
            (g.total, g.sector, g.size) for g in gaps if g.total and g.sector is not None and g.exceeds(self.tolerance)
        ]
        wrong.sort(key=lambda own: -np.float32(abs(own[2])))  # of equal gaps, the first printed
        for total, sector, size in wrong[:1]:
            printed = table.block.numbers[table.cell(total, sector)]
            note = (
                f"The {total.noun} {slips.code(table, *total)} shows {amount(printed)} for "
                f"{table.sectors[sector].text}, but its lines add up to {amount(printed + size)}."
            )
            return Verdict(FAIL, len(wrong), self.codes(sector for _, sector, _ in wrong), note)
        return Verdict(OK, 0, note="Each total is the sum of its lines.")

    def likely_cause(self) -> Verdict:
        sides = [side for side in (self.rows, self.columns) if side and (not side.is_partial or self._scale)]
        if not sides:
            return NO_BALANCE
        if not any(side.off.any() for side in sides):
            return NO_GAP
        for finding in (self.units(), self.transposed()):
            if finding.status == FAIL:
                return finding
        if self._slips:
            return Verdict(FAIL, self._slips[0].size, joined(slip.where for slip in self._slips), self._slips[0].note)
        for found in findings.contradictions(self.audit) if self.audit else ():
            return Verdict(FAIL, note=found.message)
        note = (
            "No single slip explains the gaps. Compare the sectors listed above with the source, and check that no "
            "line is missing. If this is a use table, give it to SUTCHECK with its supply table."
        )
        return Verdict(WARNING, note=note)
