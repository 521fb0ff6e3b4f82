"""The long run of the common checks: every capability alone and in every pair, in every study.

    python -m tests.tools.common_checks [SEED [EVERY]]

With EVERY, only one pair in so many is tried. Plots are slow, so a quarter of the pairs draw one page each.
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
from tests.common.capabilities import ALONE, PAIRS, drawn
from tests.common.checks import PAGES, QUICK_CHECKS, REFUSALS, SEARCHES, Subject, outcome, reason_of
from tests.serving import served


def examine(address, seed, job):
    place, names = job
    warnings.simplefilter("error", RuntimeWarning)
    tally, subject = Counter(), None
    pages = PAGES if len(names) == 1 else PAGES[(place + seed) % 32 :][:1]
    for check in (None, *QUICK_CHECKS, *chain(*SEARCHES), *pages):
        try:
            if check:
                tally["refused with a reason" if outcome(check, subject) else "held"] += 1
            else:
                subject = Subject(drawn(names, seed), address)
        except REFUSALS as error:
            return Counter({"cases refused with a reason": bool(reason_of(error))})
        except Exception as error:
            where = traceback.extract_tb(error.__traceback__)[-1]
            name = check.__name__ if check else "drawing it"
            print(f"{names}, {name}: {Path(where.filename).name}:{where.lineno}: {error!r:.300}", flush=True)
            tally["FAILED"] += 1
            if subject is None:
                break
    return tally


def main(seed=0, every=1):
    jobs = list(enumerate(ALONE + PAIRS[seed % every :: every]))
    with served() as address, ProcessPoolExecutor(initializer=start_quickly) as pool:
        tally = sum(pool.map(partial(examine, address, seed), jobs), Counter())
    print(f"{len(jobs)} cases: {dict(tally)}")
    return tally["FAILED"] > 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
