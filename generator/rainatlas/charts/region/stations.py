"""Where the stations and their labels go on a map. Units are pixels."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse.csgraph import connected_components
from scipy.spatial.distance import cdist

from rainatlas.charts.region.labels import Label, Room
from rainatlas.stats.arrays import Array

SIZES = (10, 9)  # of the type, the larger if it leaves room for every label
MOST_LETTERS = 560  # on one map: about 45 names, or 140 values
LEADERS_UP_TO = 50  # stations
LABELS_UP_TO = 120  # among more, a label would hide the pattern and belong to no one clearly


@dataclass(frozen=True)
class Mark:
    """A station. The first of its `labels` for which all stations have room is used."""

    position: tuple[float, float]
    name: str
    code: str
    labels: tuple[str, ...]
    value: float | None
    href: str | None


def fan_out(points: Array, radius: float) -> Array:
    """Marks that would hide one another are set in a ring about their centre, each in reach."""
    _, cluster = connected_components(cdist(points, points) < radius, directed=False)
    spread = points.copy()
    for number in np.flatnonzero(np.bincount(cluster) > 1):
        members = np.flatnonzero(cluster == number)
        centre = points[members].mean(axis=0)
        offsets = points[members] - centre
        ring = min(0.8 * radius / np.sin(np.pi / len(members)), 3 * radius)
        if np.abs(offsets).max() > ring:
            continue  # a chain of close neighbours, which a ring would misplace
        bearings = np.arctan2(offsets[:, 1], offsets[:, 0])
        order = np.argsort(bearings, kind="stable")
        angles = bearings[order[0]] + 2 * np.pi * np.arange(len(members)) / len(members)
        spread[members[order]] = centre + ring * np.column_stack([np.cos(angles), np.sin(angles)])
    return spread


def _place(
    room: Room, texts: dict[int, str], points: Array, radius: float, size: float
) -> tuple[list[Label], Room]:
    room, leaders = room.copy(), len(texts) <= LEADERS_UP_TO
    labels = (room.beside(text, points, i, radius, size, leaders) for i, text in texts.items())
    return [label for label in labels if label], room


def place_labels(
    room: Room, marks: Sequence[Mark], points: Array, radius: float
) -> tuple[list[Label], float, Room]:
    """The labels, their size and the room left. Failing all else, the first marks are served."""
    if len(marks) > LABELS_UP_TO:
        return [], SIZES[0], room
    # The most crowded choose first, while there is still room around them.
    crowded = np.argsort(-(cdist(points, points) < 35).sum(axis=1), kind="stable").tolist()
    for kind in range(min(len(mark.labels) for mark in marks)):
        texts = {index: marks[index].labels[kind] for index in crowded}
        if sum(len(text) + 1 for text in texts.values()) > MOST_LETTERS:
            continue
        for size in SIZES:
            labels, left = _place(room, texts, points, radius, size)
            if len(labels) == len(marks):
                return labels, size, left
    letters = np.cumsum([len(mark.labels[-1]) + 1 for mark in marks])
    texts = {i: mark.labels[-1] for i, mark in enumerate(marks) if letters[i] <= MOST_LETTERS}
    labels, left = _place(room, texts, points, radius, SIZES[-1])
    return labels, SIZES[-1], left
