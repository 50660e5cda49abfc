"""Grammars and zipped models to swap in."""

import io
import zipfile


def relabelled(grammar, label):
    """Return a grammar whose trees say `label` for IP-MAT."""
    assert "IP-MAT" in grammar
    return grammar.replace("IP-MAT", label)


def zipped(files, method=zipfile.ZIP_DEFLATED):
    """The keys are names, or ZipInfos."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return buffer.getvalue()
