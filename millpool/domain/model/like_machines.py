"""A `count` in a form or a sheet, which stands for that many offers."""

MOST_LIKE_MACHINES = 100


def numbered(name: str, number: int) -> str:
    """Machines' own names often end in a dash and a figure, as `VF-2` does."""
    return f"{name} #{number}"


def numbered_references(name: str, count: int) -> list[str]:
    """`name` is their reference, or else their process. A lone machine needs no number."""
    return [name] if count == 1 else [numbered(name, n + 1) for n in range(count)]
