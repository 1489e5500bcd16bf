"""Every number that steers the refinement and the levels, each with the reason for its value.

"Tuned" marks a value that was chosen while looking at the benchmarks' data, which
docs/benchmarks.md lists. "Budget" marks one that only bounds time or memory.

Compiled kernels keep the values that they were compiled with. After a change here, delete the
`*.nbi` and `*.nbc` files.
"""

# ---- Evidence ----
# Odds of 55 to 1 on top of every cost of naming, so that a tie in the count decides nothing.
SPARE_NATS = 4.0
# The surplus of inside edges that luck gives, in units of Σ√d / 2. Reichardt and Bornholdt derive
# 0.97 for dense blocks. The search reaches up to 1.19 on sparse random ones.
MOST_LUCK = 1.25

# ---- Weights ----
# Budget. With this many edges, the estimates' standard errors are under 1%.
SAMPLED_EDGES = 100_000
# Alternating means have all but converged after three passes.
LEVELLING_PASSES = 3
# The first guess leaves log weights a standard deviation of at most this: no edge is worth more
# than a few ordinary ones until communities show that it should be.
FIRST_LOG_SPREAD = 0.5
# Tuned. Clarity is flat around its peak. Of the powers this close to it, the largest is used.
CLARITY_TOLERANCE = 0.02
# Keeps an edge of a complete network with equal weights from counting as endlessly many.
LEAST_DISPERSION = 0.02

# ---- Ties ----
# Luck passes three standard deviations in about one network of 700.
TIE_DEVIATIONS = 3.0
# Keeps the odds finite at τ = 1, so that enough edges can still part a node's roles.
LEAST_UNTIED = 1e-3

# ---- The resolution ----
# Tuned. Real communities have denser spots, which one inside rate cannot describe, and large ones
# have most. The fitted γ moves toward ω_out by this many times the share of edges that chance
# keeps inside. With 0, faculties and parties are cut into their cliques.
UNEVENNESS = 1.5
# Tuned. Communities with less than this share of the volume get no such discount.
SMALL_SHARE = 0.06
# Keeps γ above ω_out, below which any two communities would merge.
LEAST_EVENNESS = 0.3
# Tuned. A lower γ gives larger communities, and those a lower γ. Without this floor, the airports
# of a whole country end in one community. It is the γ of two equal, nearly separate groups.
LEAST_RESOLUTION = 0.5
# Tuned. γ falls by this many times the squared share of inside edges that only pay for naming the
# roles' communities. Otherwise, on a sparse network, it rises until they are fragments.
SPARSITY_DISCOUNT = 2.0
# Tuned. The search merges more readily than it splits, so its first round is this much finer.
FIRST_ROUND_FACTOR = 2.0

# ---- The search ----
# Budget. Above so many edges there is no finer first round, and there are fewer rounds.
THOROUGH_EDGES = 1_000_000
THOROUGH_ROUNDS, QUICK_ROUNDS = 8, 4
# A round that changes γ and τ, and modularity, by less than these is the last.
SETTLED_ESTIMATE, SETTLED_GAIN = 0.05, 0.002
# Budget: visits to each item, when moving groups and when cutting a community into parts.
MOVE_VISITS, PART_VISITS = 10, 2
# Budget: the turns of sources and terminals together. Late turns visit few roles.
MOVE_TURNS = 40
# Tuned. In a large network, a community has this many cells for each square root of its slots, so
# that their graph stays far smaller than its own. Their borders then move for so many turns.
CELLS_A_ROOT, CELL_TURNS = 0.25, 3
# Tuned. A sparse community has smaller cells: at most this times its squared mean degree.
CELL_SIZE_FACTOR = 0.3
# A cell that sends no more weight out of its community than to the rest of it will stay.
MOST_OUTWARD = 1.0
# Tuned. Pieces are found at this multiple of γ, so that one that is nearly apart can move away.
PIECE_FACTOR = 2.0

# ---- Merging ----
# Budget. Each round can halve the count, so six join up to 64 parts of one block.
MERGE_ROUNDS = 6
# Tuned. The weight between two communities, over what chance gives. Two trees that barely touch
# cannot pay to stay apart either, but they are no cut through one block.
LEAST_ENTANGLEMENT = 0.4
# Tuned. Low enough to join the fragments of two sparse groups, and too high to join those.
LARGE_GROUP_RESOLUTION = 0.6
# Budget: how many of the heaviest merged groups belief propagation tests.
TESTED_GROUPS = 4

# ---- Belief propagation ----
# Budget: 200 MB of messages, for the communities that a role keeps in mind.
MOST_MESSAGE_SLOTS, BELIEF_WIDTH = 1 << 23, 6
# Tuned. A role with this many more edges inside than outside is not in doubt.
SETTLED_LEAD = 8
# Nor is one whose community leads the next by odds of e to this power: 20,000 to 1.
SETTLED_NATS = 10.0
# Budget: the messages of all sweeps together, within those bounds on the sweeps.
MESSAGES, FEWEST_SWEEPS, MOST_SWEEPS = 600_000, 3, 30
# Tuned. The sweeps that beliefs about noise are given to fade, when that is the question.
FADING_SWEEPS = 20
# Beliefs have faded when less than this share of the surplus, or of the first labels, is left.
FADED = 0.5
# Sweeps end when fewer than this share of the doubtful roles change their mind.
SETTLED_BELIEFS = 1e-3
# Tuned. A community with fewer edges is taken to be as tight as the rest.
PRIOR_VOLUME = 300

# ---- Connection ----
# Tuned. A piece with this share of its community's largest piece is a community itself.
LEAST_PIECE = 0.25

# ---- Background ----
# Budget. The first peeling is the last if it takes less than the first share of the weight, and no
# community has more than the second.
LEAST_NOISE, LARGE_SHARE = 0.05, 0.2
# Budget. Peeling also ends when fewer than this share of the members change.
MOST_PEELINGS, SETTLED_PEELING = 30, 0.01
# Keeps a partner's word from outweighing every edge.
MOST_TOGETHER = 0.95
# Tuned. Noise hides faint groups in large communities. These multiples of γ look for them.
CLOSER_LOOKS = (2, 4, 8)

# ---- Overlap ----
# Budget.
MOST_MEMBERSHIPS, OVERLAP_ROUNDS, SETTLED_OVERLAP = 4, 3, 0.02
# One edge into a community is a stray.
FEWEST_OVERLAP_EDGES = 2
# Tuned. A further community's weight, over the mean of the earlier ones'.
LEAST_BALANCE = 0.5
# Tuned. The log odds against a role that merely has more stray edges than most.
NOISY_ROLE_COST = 2.0

# ---- Levels ----
# Tuned. The share of a group's outside edges that stays within the group, beyond chance. With many
# edges even a slight leaning is significant, but it is no level.
LEAST_KINSHIP = 0.15
# Groups of communities are sought at each of these, and those that explain most are kept.
KINSHIP_RESOLUTIONS = (16, 8, 4, 2, 1)
# Tuned. Larger groups must explain this many times more. Beside one real group, all the other
# communities look like a second.
COARSER_MARGIN = 1.25
# The chance that two roles meet in one part by luck, before the parts are known: there are few.
PART_CHANCE = 0.25
# Two levels whose counts of communities differ by less than this share look the same to a reader.
LEAST_CHANGE = 0.25
# Budget: the most levels on either side of the result.
MOST_LEVELS = 6

# ---- A requested count ----
# Tuned. A community with less than this share of the mean size that was asked for is tiny.
TINY_SHARE = 0.1
# Tuned. A resolution is sought at which enough have this share, so that the last moves leave
# them above tiny.
SOUGHT_SHARE = 0.15
# Budget: the resolutions that are tried, and the largest factor from one to the next.
COUNT_TRIALS, WIDEST_STEP = 7, 4.0

# ---- Text ----
# Luck passes four standard errors in about one network of 30,000.
TEXT_DEVIATIONS = 4.0
# Budget: the pairs of nodes that measure the agreement, and the shuffles that each is set against.
TEXT_PAIRS, TEXT_SHUFFLES = 5_000, 4
# Tuned. How many of the most similar nodes each one is linked to.
TEXT_NEIGHBOURS = 20
# Tuned. The weight of all text links over that of all edges, where the two agree in full.
TEXT_WEIGHT = 2.0
# Budget: the rounds of the search with text.
TEXT_ROUNDS = 2
# Budget: the products of two terms' weights, in all and at once. Many nodes get more in all.
TEXT_PRODUCTS, PRODUCTS_A_NODE, PRODUCTS_AT_ONCE = 20_000_000, 100, 2_000_000
