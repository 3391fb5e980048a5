"""Gives each predicate in an f-structure its frame and its roles, and checks coherence and completeness."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..analysis import Problem, Reading, Word
from ..analysis.words import split_features
from ..grammar_files.valency import (
    CLAUSE,
    FUNCTIONS,
    NO_ROLE,
    OBJECT,
    OBLIQUE,
    OPEN_CLAUSE,
    SECOND_OBJECT,
    SUBJECT,
    Argument,
    Frame,
    Valency,
)
from .equations import Node, reachable

_ADJUNCT, _MARKER, _AGENT = "ADJUNCT", "PCASE", "AGENTIVE"
_IMPERSONAL = ("EXPLETIVE", "VOICE", SECOND_OBJECT, "TOPIC")
_OWN_AUXILIARY = ("MOOD", "MODAL", "COPULA", "ASPECT")
_OWN_AUXILIARY_OR_MARKER = (*_OWN_AUXILIARY, "MARKER")
_NO_GAP = ("MOOD", "MODAL", "VOICE", "REFLEXIVE", OBJECT, CLAUSE, OPEN_CLAUSE)
_OF_AUXILIARY = ("TENSE", "MOOD", "MODAL", "ASPECT", "VOICE", "COPULA", "POLARITY")
_NAMES = {
    SUBJECT: "a subject",
    OBJECT: "an object",
    SECOND_OBJECT: "a second object",
    OBLIQUE: "a prepositional complement",
    CLAUSE: "a complement clause",
    OPEN_CLAUSE: "an open complement",
}
_Filled = list[tuple[Argument, Node]]


class _Fit(NamedTuple):
    """How an f-structure meets a frame."""

    frame: Frame
    filled: _Filled
    missing: list[str]
    surplus: list[str]

    def badness(self) -> tuple[int, int]:
        """Few faults count first, and then many arguments."""
        return len(self.missing) + len(self.surplus), -len(self.filled)


def refine(
    nodes: Sequence[Node], words: Sequence[Word], readings: Sequence[Reading], valency: Valency
) -> Iterator[Problem]:
    """An OBL that the frame does not select is an adjunct. An unlisted word has the frame it shows."""
    _share_auxiliaries(nodes, readings)
    _open_participles(nodes, readings)
    _control_by_objects(nodes)
    _fill_parasitic_gaps(nodes, readings, valency)
    for index, (node, reading) in enumerate(zip(nodes, readings, strict=True)):
        entry = valency.entries.get((str(node["PRED"]).lower(), reading.pos))
        if entry is None:
            is_verbal = reading.pos == "VERB" or (node.get("VOICE") == "passive" and "COPULA" not in node)
            default = valency.default("VERB" if is_verbal else "ADJ")
            if reading.pos == "VERB" or (is_verbal and SUBJECT in node):
                _select(node, _fit(node, default, is_verb=False).filled)
                node["FRAME"] = f"<{','.join(function for function in FUNCTIONS if function in node)}>"
            if SUBJECT in node:
                _give_roles(node, [], default)
                _give_gapped_roles(node)
            continue
        fits = [_fit(node, frame, reading.pos == "VERB") for frame in entry.frames]
        frame, filled, missing, surplus = min(fits, key=_Fit.badness)
        _select(node, filled)
        node["FRAME"] = _written(frame, filled, surplus)
        _give_roles(node, filled, valency.default("VERB" if reading.pos == "VERB" else "ADJ"))
        _give_gapped_roles(node)
        for function in missing if entry.is_exhaustive else ():
            yield Problem("completeness", (index,), f"'{words[index].form}' lacks {_NAMES[function]}")
        for function in surplus if entry.is_exhaustive else ():
            involved = tuple(sorted({index, *[word for word in [node[function].word] if word is not None]}))
            yield Problem("coherence", involved, f"'{words[index].form}' does not take {_NAMES[function]}")


def _share_auxiliaries(nodes: Sequence[Node], readings: Sequence[Reading]) -> None:
    """In "was arrested and charged" the first conjunct's auxiliary is the second's too."""
    for node, reading in zip(nodes, readings, strict=True):
        for conjunct in node.get("CONJUNCTS", ()) if SUBJECT in node else ():
            if conjunct.word is None or conjunct.get(SUBJECT) is not node[SUBJECT]:
                continue
            forms = [split_features(r.feats).get("VerbForm") for r in (reading, readings[conjunct.word])]
            if conjunct.keys().isdisjoint(_OWN_AUXILIARY_OR_MARKER) and (
                forms[0] == forms[1] or not forms[1]
            ):
                conjunct.update({name: node[name] for name in _OF_AUXILIARY if name in node})


def _open_participles(nodes: Sequence[Node], readings: Sequence[Reading]) -> None:
    """A past participle without an auxiliary is passive. With complements it is a clause about its noun."""
    for node in nodes:
        for adjunct in node.get(_ADJUNCT, ()):
            if adjunct.word is None or OBJECT in adjunct or not adjunct.keys().isdisjoint(_OWN_AUXILIARY):
                continue
            features = split_features(readings[adjunct.word].feats)
            if features.get("VerbForm") == "Part" and features.get("Tense") != "Pres":
                adjunct["VOICE"] = "passive"
                if SUBJECT not in adjunct and OBLIQUE in adjunct and SUBJECT not in node:
                    adjunct[SUBJECT] = Node(PRED="pro", ANTECEDENT=node)


def _control_by_objects(nodes: Sequence[Node]) -> None:
    """In "stopped the sheep from eating" the marker says that the object is the one who eats."""
    for node in nodes:
        for adjunct in node.get(_ADJUNCT, ()) if OBJECT in node else ():
            if adjunct.get("CONTROL") == "object" and SUBJECT in adjunct and adjunct[SUBJECT].word is None:
                adjunct[SUBJECT]["ANTECEDENT"] = node[OBJECT]


def _fill_parasitic_gaps(nodes: Sequence[Node], readings: Sequence[Reading], valency: Valency) -> None:
    """In "Which report did you file without reading?" the fronted object is the adjunct's too."""
    for node in nodes:
        fronted = node.get(OBJECT)
        if not isinstance(fronted, Node) or node.keys().isdisjoint(("FOCUS", "TOPIC")):
            continue
        if fronted.word is None or node.word is None or fronted.word > node.word:
            continue
        for adjunct in node.get(_ADJUNCT, ()):
            is_open_clause = "MARKER" in adjunct and adjunct.keys().isdisjoint(_NO_GAP)
            if is_open_clause and valency.is_often_transitive(readings[adjunct.word].lemma.lower()):
                adjunct[OBJECT] = fronted


def _give_roles(node: Node, filled: _Filled, default: Frame) -> None:
    """What its own frame leaves without a role has that of the default frame."""
    roles = {argument.role: filler for argument, filler in filled if argument.role}
    for argument, filler in _fit(node, default, is_verb=False).filled:
        if not any(filler is other for other in roles.values()):
            roles.setdefault(argument.role, filler)
    if roles := {role.upper(): filler for role, filler in roles.items() if role not in ("", NO_ROLE)}:
        node["ROLES"] = Node(roles)


def _give_gapped_roles(node: Node) -> None:
    """A verb that is restored has the roles of the one that it repeats."""
    for gapped in [conjunct for conjunct in node.get("CONJUNCTS", ()) if conjunct.word is None]:
        shared = [function for function in (SUBJECT, OBJECT) if function in node and function in gapped]
        roles = node.get("ROLES", {}).items()
        gapped["ROLES"] = Node(
            {role: gapped[f] for f in shared for role, filler in roles if filler is node[f]}
        )


def missing_subjects(top: Node, words: Sequence[Word]) -> Iterator[Problem]:
    """Completeness in a language without null subjects. Commands and impersonal clauses need none."""
    subjects: set[int] = set()
    for node in reachable(top):
        subject = node.get(SUBJECT)
        if isinstance(subject, Node) and subject.word is None and id(subject) not in subjects:
            subjects.add(id(subject))
            is_excused = "ANTECEDENT" in subject or not node.keys().isdisjoint(_IMPERSONAL)
            if node.get("MOOD") == "indicative" and node.word is not None and not is_excused:
                yield Problem(
                    "completeness", (node.word,), f"'{words[node.word].form}' lacks {_NAMES[SUBJECT]}"
                )


def _fit(node: Node, frame: Frame, is_verb: bool) -> _Fit:
    """In a passive the frame's object is the subject, and its subject is the agent phrase or is left out."""
    passive = node.get("VOICE") == "passive"
    promoted = next(
        (f for f in (OBJECT, SECOND_OBJECT) if f not in node and any(a.function == f for a in frame)), ""
    )
    shown_as = {SUBJECT: _AGENT, promoted: SUBJECT} if passive else {}
    phrases = [*node.get(OBLIQUE, ()), *node.get(_ADJUNCT, ())]
    filled, missing = [], []
    for argument in frame:
        function = shown_as.get(argument.function, argument.function)
        if function in (OBLIQUE, _AGENT):
            fitting = (
                p
                for p in phrases
                if (p.get(_MARKER) in argument.markers if function == OBLIQUE else _AGENT in p)
            )
            filler = next(fitting, None)
            phrases = [phrase for phrase in phrases if phrase is not filler]
        else:
            filler = node.get(function)
        if isinstance(filler, Node):
            filled.append((argument, filler))
        elif (
            is_verb
            and not argument.optional
            and function not in (SUBJECT, _AGENT)
            and not _is_excused(node, function)
        ):
            missing.append(function)
    expected = {shown_as.get(argument.function, argument.function) for argument in frame}
    surplus = [
        f
        for f in (OBJECT, SECOND_OBJECT, CLAUSE, OPEN_CLAUSE)
        if isinstance(node.get(f), Node) and f not in expected
    ]
    return _Fit(frame, filled, missing, surplus)


def _is_excused(node: Node, function: str) -> bool:
    """A reflexive, a gap or a passive may stand for an object, and any adverbial for a phrase of place."""
    if function == OBLIQUE:
        return any(attribute in node for attribute in (_ADJUNCT, OBLIQUE, "PARTICLE", "TOPIC"))
    return any(attribute in node for attribute in ("REFLEXIVE", "TOPIC", "FOCUS", "VOICE", "CONJUNCTS"))


def _select(node: Node, filled: _Filled) -> None:
    phrases = [*node.pop(OBLIQUE, ()), *node.pop(_ADJUNCT, ())]
    selected = [phrase for phrase in phrases if any(phrase is filler for _, filler in filled)]
    adjuncts = [phrase for phrase in phrases if not any(phrase is filler for filler in selected)]
    node.update({name: members for name, members in ((OBLIQUE, selected), (_ADJUNCT, adjuncts)) if members})


def _written(frame: Frame, filled: _Filled, surplus: Sequence[str]) -> str:
    """As in LFG, a function without a role stands outside the brackets."""
    present = [
        argument for argument in frame if not argument.optional or any(argument is a for a, _ in filled)
    ]
    inside = [argument.function for argument in present if argument.role != NO_ROLE]
    return f"<{','.join([*inside, *surplus])}>{','.join(a.function for a in present if a.role == NO_ROLE)}"
