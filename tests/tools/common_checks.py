"""The long run of the common checks: every capability alone and in every pair, in every study.

    python -m tests.tools.common_checks [SEED [EVERY]]

With EVERY, each costly search is only tried on one pair in so many, and the next seed takes the next ones.
Plots are slow, so each capability draws two of the pages, and one pair in eight draws one.
"""

import sys
import traceback
import warnings
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import chain
from pathlib import Path

from hxsize.properties.library import start_quickly
from tests.common.capabilities import ALONE, PAIRS
from tests.common.checks import PAGES, QUICK_CHECKS, SEARCHES, outcome, subject_of
from tests.serving import served


def examine(address, seed, every, job):
    place, names = job
    warnings.simplefilter("error", RuntimeWarning)
    tally, subject = Counter(), None
    pages = PAGES[(place + seed) % 4 :: 4] if len(names) == 1 else PAGES[(place + seed) % 64 :][:1]
    searches = [each for turn, each in enumerate(SEARCHES) if len(names) == 1 or (place + seed + turn) % every == 0]
    for check in (None, *QUICK_CHECKS, *chain(*searches), *pages):
        try:
            if check:
                tally["refused as expected" if outcome(check, subject) else "held"] += 1
            elif not (subject := subject_of(names, seed, address)):
                return Counter(["cases refused as expected"])
        except Exception as error:
            where = traceback.extract_tb(error.__traceback__)[-1]
            name = check.__name__ if check else "drawing it"
            print(f"{names}, {name}: {Path(where.filename).name}:{where.lineno}: {error!r:.300}", flush=True)
            tally["FAILED"] += 1
            if subject is None:
                break
    return tally


def main(seed=0, every=1):
    jobs = list(enumerate(ALONE + PAIRS))
    with served() as address, ProcessPoolExecutor(initializer=start_quickly) as pool:
        tally = sum(pool.map(partial(examine, address, seed, every), jobs), Counter())
    print(f"{len(jobs)} cases: {dict(tally)}")
    return tally["FAILED"] > 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
