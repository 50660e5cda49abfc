from kozue.text.documents import passages


def sentences(text, input, field=None):
    return [passage.text for passage in passages(text, input, field)]


def source_of(word, text, input, field=None):
    """Return what a highlight of the word would cover in the input."""
    passage = next(p for p in passages(text, input, field) if word in p.text)
    first = passage.text.index(word)
    return text[slice(*passage.span(first, first + len(word)))]
