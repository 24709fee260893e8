"""A drawing with its notes read and its units resolved, and which of its layers hold members."""

from dataclasses import dataclass, replace

from ezdxf.document import Drawing

from ..drawing.annotations import carries_a_note, find_aliases, label_note, note_on, read_annotations
from ..drawing.content import Content, DrawnEntity
from ..drawing.entities import Survey
from ..messages import Log, quoted, suggestion
from ..notes.collect import Notes
from ..notes.kinds import FOR_DESIGN, SUPPORT_KINDS
from ..notes.measure import Measure, of_last_source, read_measure
from ..notes.note import Note, layers_named
from ..notes.values import CODE_NAMES
from ..notes.vocabulary import ANNOTATION_WORDS, MEMBER_WORDS, Vocabulary, is_result, matching
from ..stored import Stored

REMEDY = f"Add DESIGN CODE={CODE_NAMES}"


@dataclass(frozen=True, eq=False)
class Source:
    survey: Survey
    notes: Notes
    measure: Measure
    carried: dict[DrawnEntity, Note]  # the label of each multileader

    @property
    def content(self) -> Content:
        return self.survey.shown

    @property
    def log(self) -> Log:
        return self.notes.log


def read_source(document: Drawing, options: Stored, header_unit: str | None) -> Source:
    survey, notes = _survey(document, options)
    drop_design_keys_without_design(notes)
    carried = _own_labels(survey.shown, notes)
    notes.all += [*carried.values(), *_point_supports(survey.shown, notes, survey.layers)]
    measure = read_measure(notes, header_unit)
    for note in notes.all:
        if note.written_at:
            x, y, z, *_ = (*map(measure.convert, note.written_at), 0.0)
            note.at = (x, y, 0.0 if options.flatten else z)
    return Source(survey, notes, measure, carried)


def _survey(document: Drawing, options: Stored) -> tuple[Survey, Notes]:
    vocabulary = Vocabulary(find_aliases(options.files, None, Vocabulary()))
    survey = Survey(document, vocabulary, options.flatten)
    if (aliases := find_aliases(options.files, survey.shown, vocabulary)) != vocabulary.aliases:
        vocabulary = Vocabulary(aliases)
        survey = Survey(document, vocabulary, options.flatten)
    notes = Notes(vocabulary, survey.log)
    notes.read_files(options.files)
    read_annotations(notes, survey.shown, len(options.files))
    return survey, notes


def _own_labels(content: Content, notes: Notes) -> dict[DrawnEntity, Note]:
    """The text that multileaders carry with them."""
    return {
        item: label_note(replace(note_on(item, "", f"Label {quoted(text)}"), at=item.points[-1]), text)
        for item in content.leaders
        if notes.vocabulary.is_load_layer(item.layer)
        and (text := " ".join(item.words))
        and not carries_a_note(item, notes.vocabulary)
    }


def _point_supports(content: Content, notes: Notes, layers: list[str]) -> list[Note]:
    """POINTs that are supports by their layer's name, unless a note says what they are."""
    claimed = layers_named(notes.of(*SUPPORT_KINDS, "HINGE"), layers)
    found = []
    for mark in content.marks:
        kinds = [kind for kind in SUPPORT_KINDS if kind in notes.vocabulary.meanings(mark.layer)]
        if mark.kind == "POINT" and kinds and mark.layer not in claimed:
            found.append(note_on(mark, kinds[0], f"The POINT on layer {mark.layer}", "block"))
    return found


def checked_layers(notes: Notes, note: Note, layers: list[str], key: str = "LAYER") -> list[str]:
    """Those that the key names. A name that matches none is an error."""
    found = matching(note.values[key], layers)
    for pattern, names in (found or {note.values[key]: []}).items():
        if not names and not (note.kind == "SECTION" and note.from_office):
            notes.error(note, f"{key}={pattern} matches no layer.{suggestion(pattern, layers)}", "no-layer")
    return list(dict.fromkeys(name for names in found.values() for name in names))


@dataclass(frozen=True)
class MemberLayers:
    names: set[str]
    guessed: bool = False


def member_layers(source: Source) -> MemberLayers:
    survey, notes = source.survey, source.notes
    words, drawn = notes.vocabulary, set(survey.shown.line_layers)
    if lists := notes.of("MEMBERS"):
        named = {layer for note in of_last_source(lists) for layer in checked_layers(notes, note, survey.layers)}
        return MemberLayers({layer for layer in named if not is_result(layer)})
    usable = {layer for layer in survey.layers if not words.is_note_layer(layer) and not is_result(layer)}
    usable -= path_layers(notes, survey.layers)
    plain = {layer for layer in usable if not words.meanings(layer) & ANNOTATION_WORDS}
    chosen = {layer for layer in plain if words.meanings(layer) & MEMBER_WORDS}
    chosen |= layers_named([note for note in notes.all + notes.rejected if note.kind == "SECTION"], usable)
    if chosen & drawn:
        return MemberLayers(chosen)
    likely = {layer for layer in plain & drawn if not words.meanings(layer) & {"DEFPOINTS", "PLATE"}}
    if guessed := likely or usable & drawn:
        names = ", ".join(sorted(guessed)[:20])
        text = (
            f"No layer is named as holding members, so the lines on these were taken: {names}. "
            "Add MEMBERS LAYER= to be sure."
        )
        notes.log.warn("guessed-layers", text)
    return MemberLayers(chosen | guessed, bool(guessed))


def path_layers(notes: Notes, layers: list[str]) -> set[str]:
    """Those of vehicles that hand their load on to members."""
    paths = [note for note in notes.of("MOVING") if note.values.get("ONTO", "JOINTS").upper() != "JOINTS"]
    return layers_named(paths, layers)


def drop_design_keys_without_design(notes: Notes) -> None:
    """Before the units are resolved, so that a block's attribute of one of these names changes nothing at all."""
    if notes.of("DESIGN") or "DESIGN" in notes.kinds_in_error:
        return
    unused = {note.kind: note for note in notes.of("BRACED")[:1]}
    notes.all = [note for note in notes.all if note.kind != "BRACED"]
    for note in notes.of("SECTION"):
        for key in (key for key in FOR_DESIGN if key in note.values):
            if key == "CHOOSE" and note.spelling != "block":
                notes.error(note, f"CHOOSE takes the lightest section that passes, but nothing is checked. {REMEDY}.")
                continue
            unused.setdefault(key, note)
            del note.values[key]
            note.numbers.pop(key, None)
    if unused:
        first = next(iter(unused.values()))
        text = f"With no DESIGN note, strength is not checked, and these change nothing: {', '.join(unused)}. {REMEDY}."
        notes.log.info("no-design", text, first.at, [first.handle])
