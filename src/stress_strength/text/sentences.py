"""The small pieces of grammar that messages share."""


def with_article(name: str, article: str = "a") -> str:
    """A family's name after "a" or "an"."""
    return f"{article}{'n' * name.lower().startswith(tuple('aeio'))} {name}"
