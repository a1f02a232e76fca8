"""A copy of the ETABS text model, in which only the columns' sections and new section definitions differ."""

import re
from itertools import chain, count
from pathlib import Path

from selector.building.etabs_model import EtabsModel, FrameSection, ModelColumn, Steel
from selector.errors import InputError, listed
from selector.results.schedule import Result
from selector.shapes.catalog import catalog
from selector.units import Units, quantity_text

_AISC_LIBRARY = re.compile(r"AISC[0-9]+(\.xml)?", re.I)  # AISC14M has metric names
_OLDEST_LIBRARY = "AISC14"
_STRONGER = 1.1  # S355 and 350W stand for 50 ksi steel; the next grade, 55 ksi, does not


def write(result: Result, path: Path) -> None:
    model = result.building.model
    assert model is not None
    sections, edits = list(model.sections), []
    for column, (shape, fy) in _sizes(result, model).items():
        steels = _steels(column, fy, model, result.rules.units)
        if column.section.shape != shape or column.section.steel not in steels:
            edits.append((*column.section_at, _section(shape, steels[0], sections).name))
    edits.append(
        (model.sections_end, model.sections_end, _definitions(sections[len(model.sections) :], model))
    )
    parts, done = [], 0
    for start, end, text in sorted(edits):
        parts += [model.text[done:start], text]
        done = end
    path.write_bytes("".join((*parts, model.text[done:])).encode(model.encoding))


def _sizes(result: Result, model: EtabsModel) -> dict[ModelColumn, tuple[str, float]]:
    """The shape of each sized member, and the greatest Fy that its checks rely on."""
    if not result.segments:
        raise InputError(
            f"No copy of {model.name} was written: there is no schedule to put in it. Loosen the rules."
        )
    sizes: dict[ModelColumn, tuple[str, float]] = {}
    for check in result.segments:
        for column in model.members[check.segment.mark, check.segment.level]:
            shape, fy = sizes.get(column, (check.shape, check.fy))
            if shape != check.shape:
                raise InputError(
                    f"{column.name} is one member in {model.name}, and cannot be both {shape} and {check.shape}."
                    " Give its rows one shape, or divide it in ETABS."
                )
            sizes[column] = shape, max(fy, check.fy)
    # So every name that is written is the catalog's or the model's own, and none can break a line.
    if own := sorted({shape for shape, _ in sizes.values()} - catalog().position.keys()):
        raise InputError(
            f"No copy of {model.name} was written: ETABS's AISC library lacks {listed(list(map(repr, own)))}."
            " Keep to AISC shapes, or assign your own sections in ETABS."
        )
    return sizes


def _steels(column: ModelColumn, fy: float, model: EtabsModel, units: Units) -> list[Steel]:
    """The model's steels that match the one that was checked, the member's own first."""
    steels = [steel for steel in (column.section.steel, *model.steels) if steel]
    matching = [steel for steel in steels if steel.has_fy(fy)]
    matching = matching or [steel for steel in steels if steel.fy and fy < steel.fy < _STRONGER * fy]
    if not matching:
        known = [f"{s.name} ({quantity_text(s.fy, 'stress', units)})" for s in model.steels if s.fy]
        raise InputError(
            f"No copy of {model.name} was written: {column.name} was checked with Fy ="
            f" {quantity_text(fy, 'stress', units)}, and the model has no such steel. Define one in ETABS and"
            " export the model again" + (f", or give --fy as that of {listed(known)}." if known else ".")
        )
    return matching


def _section(shape: str, steel: Steel, sections: list[FrameSection]) -> FrameSection:
    """One of `sections` that is just this shape in this steel, or else a new one, which joins them."""
    fitting = [s for s in sections if s.shape == shape and s.steel == steel and s.is_plain]
    if not fitting:
        taken = {section.name.strip().casefold() for section in sections}
        names = chain([shape], (f"{shape}-{number}" for number in count(2)))
        name = next(name for name in names if name.casefold() not in taken)
        sections.append(FrameSection(name, steel, shape, is_plain=True))
    return min(fitting, key=lambda section: section.name != shape, default=sections[-1])


def _definitions(sections: list[FrameSection], model: EtabsModel) -> str:
    """Each line follows a line end of the file's own kind. A library holds until another is named."""
    ends = re.compile("\r\n?|\n")
    end = ends.search(model.text, model.sections_end) or ends.search(model.text)
    library = next(filter(_AISC_LIBRARY.fullmatch, reversed(model.libraries)), _OLDEST_LIBRARY)
    lines = [
        f'  FRAMESECTION  "{s.name}"  MATERIAL "{s.steel.name}"  SHAPE "{s.shape}"  '
        for s in sections
        if s.steel
    ]
    if lines and model.libraries[-1:] != (library,):
        lines[0] += f'FILE "{library}"  '
    return "".join((end[0] if end else "\n") + line for line in lines)
