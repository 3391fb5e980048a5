"""Evidence for a noun's class, and the decision that is drawn from it."""

from __future__ import annotations

from collections import defaultdict

Votes = dict[str, float]  # the weight of each class

# Classes that are so near to each other that their votes count together.
_FAMILIES = (
    ("institution", "group"),
    ("artifact", "instrument", "vehicle"),
    ("building", "place"),
    ("text", "communication"),
    ("act", "event", "process"),
    ("state", "attribute", "feeling"),
    ("food", "plant"),
)
# Taking a thing for a person, or a person for a thing, misleads the parser and anaphora most.
_BEINGS = {"human": "human", "animal": "animal", "institution": "collective", "group": "collective"}
LEAST_FAMILY_SHARE, LEAST_BEING_SHARE = 0.5, 0.7


def family(name: str) -> tuple[str, ...]:
    return next((members for members in _FAMILIES if name in members), (name,))


def total(*weighted: tuple[float, Votes]) -> Votes:
    """The sum of several sets of votes, each scaled to its weight."""
    result: Votes = defaultdict(float)
    for weight, votes in weighted:
        whole = sum(votes.values())
        for name, own in votes.items():
            result[name] += weight * own / whole
    return dict(result)


def decide(
    votes: Votes, family_share: float = LEAST_FAMILY_SHARE, being_share: float = LEAST_BEING_SHARE
) -> str:
    """The best class of the best family, or an empty string if the votes disagree too much."""
    if not votes:
        return ""

    def of_family(name: str) -> float:
        return sum(votes.get(member, 0.0) for member in family(name))

    best = max(sorted(votes), key=lambda name: (of_family(name), votes[name]))
    alike = sum(weight for name, weight in votes.items() if _BEINGS.get(name) == _BEINGS.get(best))
    whole = sum(votes.values())
    if of_family(best) > family_share * whole and alike >= being_share * whole:
        return best
    return ""
