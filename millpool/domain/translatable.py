"""Marks a text for the catalogues of other languages. It is translated where it is shown."""


def N_(text: str) -> str:
    return text
