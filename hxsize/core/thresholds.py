"""Every threshold of the solver, by the stage that uses it."""

# Converging. A residual is the greatest change of a state in one iteration, and a state's entries are of order one.
TOLERANCE = 2e-6  # of the residual; the answer is read one iteration later, and is about ten times closer
ACCEPTED_RESIDUAL = 1e-5  # a point that ends within this has an answer, even if it missed the tolerance
EXACT_FILM = 1e-9  # for a film that solves its own wall; in a rough solve, the solve's own tolerance is enough
# The wall at a front between two phases settles long after the duty has, so in a rough solve its residual counts less.
ROUGH_WALL_WEIGHT = 0.2
MOST_ITERATIONS = 40
QUICK_ITERATIONS = 7  # a point that needs more is further off than its residual shows, so its tolerance is halved
ANDERSON_DEPTH = 3  # the number of past steps from which the next is extrapolated
ROUGH_START_TOLERANCE = 5e-3  # for a gas's first solution, at its inlet's pressure
BLOCK_CELLS = 22_000  # so many cells are solved at once, which is few enough to stay in the processor's cache
CELLS_WORTH_DROPPING = 2000  # fewer converged cells than this cost less to carry along than to drop

# A search's first look is on a coarse grid, where the front between two phases may swing from cell to cell.
FIRST_LOOK_TOLERANCE = 2e-3  # a problem whose tolerance is looser than this is such a look
FIRST_LOOK_ITERATIONS = 20  # a point that needs more goes to a finer grid, which is quicker than recovering it

# The number of transfer units past which more length gains nothing. No search goes beyond it.
USEFUL_NTU = 100.0  # over 1 less the ratio of the two capacity rates
ENDLESS_NTU = 1000.0  # whatever that ratio is; beyond this, a change of phase that has not converged is given up

# Recovering a point that the iterations leave over.
FINEST_DIRECT_RECOVERY = 128  # on more segments than this, recovery starts from the answer on half as many
PSEUDO_TIME_STEPS = 600
LARGEST_PSEUDO_TIME_MOVE = 0.15  # of any entry of the state, in one step
# Pseudo-time cannot follow a wall that conducts along its length. Such a point takes ever shorter steps instead.
DAMPINGS, DAMPED_STEPS = (0.15, 0.15, 0.07, 0.03, 0.03, 0.03), 100
PSEUDO_TIME_TOLERANCE = 1e-11
PSEUDO_TIME_TOLERANCE_CHAINED = 1e-9  # a chained profile has more rounding in it

# Finding that a stream has no pressure left. A choking number of 1 means that it chokes.
LEAST_PRESSURE_RATIO = 0.03  # of the inlet's pressure; less counts as none
NEARLY_OUT_OF_PRESSURE = 0.4  # a point that does not converge below this ratio is taken to have run out
NEARLY_CHOKED = 0.6  # and so is one that does not converge above this choking number

# Refining the grid. Counts are of segments in each leg.
SEGMENTS = 32
MOST_SEGMENTS = 2048
SMOOTH_PROFILE = 0.02  # a profile that is rougher than this may put the duty out by 0.1 %
PLAINLY_ROUGH_PROFILE = 1.2 * SMOOTH_PROFILE  # this shows before the point has converged
TOLERANCE_BEFORE_REFINING = 1e-3  # for a plainly rough point, which only needs a start for the next grid
DUTY_STILL_MOVING = 1.5e-3  # when doubling the grid moves the duty by this share, a third of that is still left
DUTY_AT_ITS_LIMIT = 1e-7  # when it moves by less, the streams have met, and the profile no longer matters

# Counting slight effects. Each fades in between two sizes, and is counted in full from the second.
FRICTION_WARMING = (0.035, 0.05)  # K
FRICTION_SHARE_OF_DUTY = (1.4e-3, 2e-3)  # how far that warming would move the duty
LEAST_FRICTION_WARMING = (5e-4, 1e-3)  # K; with less, it is left out even where the duty is next to nothing
CONDUCTED_SHARE_OF_DUTY = (2e-4, 6e-4)  # the heat that passes along the wall
FALL_SHARE_OF_DUTY = (2e-3, 4e-3)  # what the fall of a drained vapour's temperature takes from the duty
MOST_UNSEEN_EFFECT = 0.01  # of the duty; even the roughest first look counts an effect that is greater
MOST_FALL = 0.5  # of the least temperature difference; a unit with half as much already fails its check
MOST_DROP = 1e8  # Pa; no liquid is pumped so hard, but a search may try a unit that would lose more

# Looking for a second steady state.
EASY_ITERATIONS = 16  # a point that needs more is started again; a change of phase is allowed twice as many
SEGMENTS_OF_A_SHARP_FRONT = 256  # a profile that needs so many holds a front, which may rest in more than one place
DISTINCT_DUTIES = 1e-3  # two states count as different if their duties differ by this share
