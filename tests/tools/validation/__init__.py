"""The evidence in docs/validation.md.

    python -m tests.tools.validation [DATA]

DATA is a folder with the measured data that the page credits. With it, the bounds on their errors are checked too.
"""


def table(header, rows):
    return "\n".join("| " + " | ".join(row) + " |" for row in [header, ["---"] * len(header), *rows])
