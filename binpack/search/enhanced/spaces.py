"""Free space, as the largest rectangles of free surface on each level. They may overlap each other.

Nothing overhangs, so every space reaches up to the lid. Each function takes the array of spaces and how
many are in use, and gives the new number. If the array is full, a space is forgotten, which is always safe.
"""

from binpack.arrays import Ints
from binpack.compiled import inner_kernel

LEFT, FRONT, RIGHT, BACK, LEVEL = range(5)
Rectangle = tuple[int, int, int, int]  # left, front, right, back


@inner_kernel
def cover(spaces: Ints, count: int, base: Rectangle, z: int, narrowest: int) -> int:
    """Take a base out of the surface. What remains of a space is kept if it is `narrowest` wide."""
    left, front, right, back = base
    end = count
    for space in range(count):
        if spaces[space, LEVEL] != z:
            continue
        x1, y1, x2, y2 = rectangle(spaces, space)
        if (x1 < right) & (left < x2) & (y1 < back) & (front < y2):
            spaces[space, LEVEL] = -1
            for rest in ((x1, y1, left, y2), (right, y1, x2, y2), (x1, y1, x2, front), (x1, back, x2, y2)):
                if min(rest[2] - rest[0], rest[3] - rest[1]) >= narrowest:
                    end = _add(spaces, end, rest, z)
    return _tidy(spaces, end)


@inner_kernel
def add_top(spaces: Ints, count: int, top: Rectangle, z: int) -> int:
    """Add a top to the surface, with every larger rectangle that it makes with its level's other spaces."""
    new, end = count, _add(spaces, count, top, z)
    while new < end:
        x1, y1, x2, y2 = rectangle(spaces, new)
        for space in range(new):
            if spaces[space, LEVEL] != z or spaces[new, LEVEL] != z:
                continue
            left, front, right, back = rectangle(spaces, space)
            shared_x, shared_y = min(x2, right) - max(x1, left), min(y2, back) - max(y1, front)
            if shared_x >= 0 and shared_y > 0:
                end = _add(spaces, end, (min(x1, left), max(y1, front), max(x2, right), min(y2, back)), z)
            if shared_y >= 0 and shared_x > 0:
                end = _add(spaces, end, (max(x1, left), min(y1, front), min(x2, right), max(y2, back)), z)
        new += 1
    return _tidy(spaces, end) if end > count + 1 else end


@inner_kernel
def is_free(spaces: Ints, count: int, base: Rectangle, z: int) -> bool:
    for space in range(count):
        if spaces[space, LEVEL] == z and _contains(rectangle(spaces, space), base):
            return True
    return False


@inner_kernel
def remove(spaces: Ints, count: int, space: int) -> int:
    for column in range(5):
        spaces[space, column] = spaces[count - 1, column]
    return count - 1


@inner_kernel
def rectangle(spaces: Ints, space: int) -> Rectangle:
    return spaces[space, LEFT], spaces[space, FRONT], spaces[space, RIGHT], spaces[space, BACK]


@inner_kernel
def _add(spaces: Ints, count: int, new: Rectangle, z: int) -> int:
    """Add a space unless another contains it, and strike out those that it contains."""
    if count == len(spaces):
        return count
    for space in range(count):
        if spaces[space, LEVEL] == z:
            old = rectangle(spaces, space)
            if _contains(old, new):
                return count
            if _contains(new, old):
                spaces[space, LEVEL] = -1
    spaces[count, LEFT], spaces[count, FRONT], spaces[count, RIGHT], spaces[count, BACK] = new
    spaces[count, LEVEL] = z
    return count + 1


@inner_kernel
def _contains(outer: Rectangle, inner: Rectangle) -> bool:
    return (outer[0] <= inner[0]) & (outer[1] <= inner[1]) & (outer[2] >= inner[2]) & (outer[3] >= inner[3])


@inner_kernel
def _tidy(spaces: Ints, count: int) -> int:
    for space in range(count - 1, -1, -1):
        if spaces[space, LEVEL] < 0:
            count = remove(spaces, count, space)
    return count
