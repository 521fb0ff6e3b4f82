import sys
from pathlib import Path

from tests.tools.validation.computed import against_drawn, against_published

print(against_drawn(int(sys.argv[1]) if sys.argv[1:] else 40))
if sys.argv[2:]:
    print(against_published(Path(sys.argv[2])))
