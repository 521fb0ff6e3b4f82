import sys
from pathlib import Path

from tests.tools.validation import published, simulated, summary

print(published.textbooks(), published.papers(), sep="\n\n")
for folder in sys.argv[1:2]:
    print(summary.measured(Path(folder)), simulated.against_simulations(Path(folder)), sep="\n\n")
