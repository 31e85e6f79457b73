"""ENTSO-E's price document (A44)."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any
from xml.sax import ContentHandler, SAXParseException

from defusedxml import DefusedXmlException
from defusedxml.expatreader import DefusedExpatParser

from settlement.tables.prices.spans import BELGIUM, Span, other_unit, other_zone
from toe.market.quantities import MISSING, parse_millionths
from toe.market.time import parse_quarter
from toe.market.values import InvalidValueError, parse_whole_number, quoted
from toe.tables import limits
from toe.tables.faults import FaultList
from toe.tables.kinds import Source
from toe.tables.text import Text

_RESOLUTIONS = {"PT15M": 1, "PT30M": 2, "PT60M": 4, "PT1H": 4}
_DAY_AHEAD, _INTRADAY = "A01", "A07"
_EVERY_POSITION, _CHANGES_ONLY = "A01", "A03"
_LONGEST_PERIOD = 367 * 96


@dataclass(slots=True)
class _Element:
    name: str
    line: int
    text: str = ""
    children: list["_Element"] = field(default_factory=list)

    def all(self, name: str) -> list["_Element"]:
        return [child for child in self.children if child.name == name]


class _Tree(ContentHandler):
    """Unlike ElementTree, it keeps the line of each element."""

    def __init__(self, parser: Any) -> None:
        self.parser = parser
        self.open = [_Element("", 1)]

    def startElement(self, name: str, attrs: Any) -> None:
        element = _Element(name.rpartition(":")[2], self.parser.getLineNumber())
        self.open[-1].children.append(element)
        self.open.append(element)

    def endElement(self, name: str) -> None:
        element = self.open.pop()
        element.text = element.text.rstrip()

    def characters(self, content: str) -> None:
        if len(self.open[-1].text) < 1000:
            self.open[-1].text = (self.open[-1].text + content).lstrip()


def is_document(source: Source) -> bool:
    with source.path.open("rb") as file:
        return file.read(1000).lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"<")


def _parse(source: Source, faults: FaultList) -> _Element:
    if source.path.stat().st_size > limits.XML_BYTES:
        raise faults.fatal(None, "", limits.too_large("The XML document", limits.XML_BYTES))
    parser: Any = DefusedExpatParser(forbid_dtd=True)
    parser.setContentHandler(tree := _Tree(parser))
    try:
        for piece in Text(source.path, faults, longest_line=limits.XML_BYTES).pieces():
            # The text is UTF-8 by now, whatever the declaration says.
            is_first = piece.first_line == 1
            parser.feed(re.sub(rb"\A(\s*)<\?xml[^>\n]*>", rb"\1", piece.data) if is_first else piece.data)
        parser.close()
    except DefusedXmlException:
        message = "The document declares XML entities or a document type, which are not accepted."
        raise faults.fatal(parser.getLineNumber(), "", message) from None
    except SAXParseException as error:
        raise faults.fatal(
            error.getLineNumber(), "", f"The XML is damaged or cut off ({error.getMessage()})."
        ) from None
    except (LookupError, ValueError):
        raise faults.fatal(1, "", "The XML declares an encoding that is not known.") from None
    if not tree.open[0].children:
        raise faults.fatal(1, "", "The XML document is empty.")
    return tree.open[0].children[0]


class _Document:
    def __init__(self, faults: FaultList) -> None:
        self.faults = faults

    def refuse(self, element: _Element, message: str) -> Exception:
        return self.faults.fatal(element.line, "", message)

    def child(self, parent: _Element, name: str, default: str | None = None) -> _Element:
        found = parent.all(name)
        if len(found) > 1 or (not found and default is None):
            raise self.refuse(parent, f"{quoted(parent.name)} must have one {name}.")
        return found[0] if found else _Element(name, parent.line, default or "")

    def value(self, parent: _Element, name: str, parse: Any) -> int:
        element = self.child(parent, name)
        try:
            return parse(element.text)
        except InvalidValueError as error:
            raise self.refuse(element, f"{name}: {error}") from None

    def is_day_ahead(self, series: _Element) -> bool:
        contract = self.child(series, "contract_MarketAgreement.type", _DAY_AHEAD)
        if contract.text not in (_DAY_AHEAD, _INTRADAY):
            raise self.refuse(contract, f"The contract type {quoted(contract.text)} is not day-ahead (A01).")
        return contract.text == _DAY_AHEAD

    def spans(self, series: _Element) -> Iterator[Span]:
        for zone in (self.child(series, "in_Domain.mRID"), self.child(series, "out_Domain.mRID", BELGIUM)):
            if zone.text != BELGIUM:
                raise self.refuse(zone, other_zone(zone.text))
        for name, expected in (("currency_Unit.name", "EUR"), ("price_Measure_Unit.name", "MWH")):
            if (unit := self.child(series, name)).text.upper() != expected:
                raise self.refuse(unit, other_unit(unit.text))
        curve = self.child(series, "curveType", _EVERY_POSITION)
        if curve.text not in (_EVERY_POSITION, _CHANGES_ONLY):
            raise self.refuse(curve, f"The curve type {quoted(curve.text)} is not A01 or A03.")
        for period in series.all("Period"):
            yield from self._period(period, repeats=curve.text == _CHANGES_ONLY)

    def _period(self, period: _Element, repeats: bool) -> Iterator[Span]:
        interval, resolution = self.child(period, "timeInterval"), self.child(period, "resolution")
        start, end = (self.value(interval, name, parse_quarter) for name in ("start", "end"))
        if not (step := _RESOLUTIONS.get(resolution.text)):
            raise self.refuse(resolution, f"The resolution {quoted(resolution.text)} is not PT15M, PT30M or PT60M.")
        if not 0 < end - start <= _LONGEST_PERIOD or (end - start) % step:
            raise self.refuse(interval, "The period must be a whole number of steps, and at most a year.")
        positions = (end - start) // step
        given: dict[int, tuple[int, int]] = {}
        for point in period.all("Point"):
            position = self.value(point, "position", lambda text: parse_whole_number(text, 1, 999_999))
            price = self.value(point, "price.amount", parse_millionths)
            if position > positions:
                raise self.refuse(point, f"Position {position} is more than the {positions} that the period holds.")
            if given.setdefault(position, (point.line, price))[1] != price:
                raise self.refuse(point, f"Line {given[position][0]} gives another price for position {position}.")
        line, price = period.line, MISSING
        for position in range(1, positions + 1):
            line, price = given.get(position, (line, price if repeats else MISSING))
            yield Span(line, start + (position - 1) * step, step, price)


def read_document(source: Source, faults: FaultList) -> Iterator[Span]:
    root, document = _parse(source, faults), _Document(faults)
    if root.name == "Acknowledgement_MarketDocument":
        raise document.refuse(root, "This is ENTSO-E's answer that it has no data for the request.")
    if root.name != "Publication_MarketDocument" or document.child(root, "type").text != "A44":
        raise document.refuse(root, "The XML is not an ENTSO-E price document (A44).")
    every = root.all("TimeSeries")
    if not (wanted := list(filter(document.is_day_ahead, every))):
        raise document.refuse(root, "The document holds no day-ahead series. Intraday prices are not imported.")
    for series in wanted:
        yield from document.spans(series)
    source.report.notes += ["Format: ENTSO-E price document (A44)", "Times: positions in each period, from UTC"]
    if ignored := len(every) - len(wanted):
        source.report.notes.append(f"Intraday series ignored: {ignored}")
