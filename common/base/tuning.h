// The constants that decide how work is done. They may change the time, the last digits of a rounded answer
// and the ends of an interval, and never what is true. Limits on input, bounds on rounding, and caps that
// keep a search of a program from blowing up stay beside their code.
//
// A heuristic has a value after `off:` that switches it off, and work in scripts/bench/tuning.py that then
// gets slower. The others are measured costs, or the second constant of a heuristic.
#pragma once

// When the master calls on its workers.

// Workers join a round at its start, in case its first job is long, until that has wasted this much on small
// rounds.
#define TOLERATED_WASTE_SECONDS 5e-3 // off: 1e9
#define TOLERATED_SHARE_OF_WASTE 0.02
// They also wait while describing the jobs would take about as long as running them. One link takes this
// long.
#define SECONDS_FOR_A_DESCRIBED_ITEM 100e-9 // off: 0
// Waking more workers than this takes longer than a round of short jobs.
#define FEW_WORKERS 7 // off: 1000000000
// A master that works alone looks at its pace this often, and calls on workers for twice as much work.
#define LOOK_SECONDS 1e-3
// Without -j, a run that is shorter than this keeps nobody waiting, and each worker takes this long to start.
#define WORK_FOR_NEW_WORKERS 50e-3 // off: 0
#define WORK_FOR_EACH_NEW_WORKER 2e-3
// A list this long is handed out as whole analyses or questions, since each has serial parts. So is a list of
// analyses that has this many for each rank; with fewer, the last ones leave ranks idle.
#define MANY_TASKS 16         // off: 1000000000
#define TASKS_FOR_EACH_RANK 4 // off: 1000000000

// How jobs are dealt out.

// A batch lasts this long, so that a message to each of 1,000 workers takes a fraction of the master's time.
#define BATCH_SECONDS 0.02 // off: 0
// A batch and its reply take this long on their way, so less work is not worth a worker.
#define ROUND_TRIP_SECONDS 300e-6 // off: 0
// A batch and its reply cost the master this long, so the workers that a round can use grow with the square
// root of its work.
#define MASTER_SECONDS_FOR_A_BATCH 50e-6 // off: 0
// Beside this many workers the master adds little, and one long job of its own would idle them all.
#define CROWD 16 // off: 1000000000
// A rank runs several jobs in one call, which spreads the cost of the call, but is deaf meanwhile. The master
// aims at these seconds, and no rank takes more jobs than this.
#define OWN_PART_SECONDS 200e-6
#define LARGEST_PART 256 // off: 1
// The longest jobs go first, unless each rank has more than this. Then asking for their costs takes longer.
#define MOST_SORTED_JOBS_FOR_A_RANK 256 // off: 0
// An input that would take the master longer than this to send, at about 10 Gbit/s, goes down a tree of
// workers.
#define RELAY_SECONDS 1e-3 // off: 1e9
#define BYTES_PER_SECOND 1e9
// A waiting MPI rank naps: at least as long as a message takes, at most so that it uses a hundredth of its
// core, and otherwise for this share of its wait so far.
#define SHORTEST_NAP 20e-6
#define LONGEST_NAP 1e-3
#define NAP_SHARE_OF_WAIT 0.05

// Plain connectivity. Its rounds are planned from counts, which these turn into nanoseconds, and never by the
// clock.

// A state of a sweep: building it with the two shared passes, each slot of its key, a row, and a batch of
// savings.
#define STATE_COST 150
#define SLOTS_PER_NANOSECOND 2
#define ROW_COST 4
#define SAVINGS_COST 300
// Exact numbers make a sweep this many times slower.
#define EXACT_SLOWDOWN 10
// An edge that factoring looks at, and a vertex in one prefix of the search for an order.
#define EDGE_COST 25
#define BEAM_COST 700
// A remembered risk, and a vertex that can fail, add about as many states as this many vertices of the
// frontier.
#define BIT_WIDTH 0.7
#define FALLIBLE_WIDTH 0.2
// The method that looks slower still gets this share of the time, in case the forecast is wrong. No
// benchmark misses it, but without it some intervals would get other ends.
#define SLOWER_METHOD_SHARE (1.0 / 32)
// More ranks do not shorten the building of a sweep. So one that looks n times slower gets 1/n, down to this.
#define LEAST_SHARE_OF_SWEEPS (1.0 / 512) // off: 1
// Nobody notices a sweep this short, so it is made complete at once, and no better order is sought for it.
#define UNNOTICED_COST 3e6 // off: 0
// The first sweep drops states below this probability, so no level has more than its inverse, in any order.
#define FIRST_THRESHOLD 1e-4
// A sweep aims at this many times the size of the last, so that the earlier ones add little. It goes straight
// for the goal if that is at most the second many times larger.
#define SWEEP_GROWTH 10      // off: 2
#define LAST_SWEEP_GROWTH 40 // off: 10
// The threshold falls at least this many times, since a smaller fall is seldom worth a sweep.
#define LEAST_THRESHOLD_FALL 8 // off: 1
// A sweep that passes its forecast size this many times is given up, since a smaller step would tell as much.
#define TOLERATED_OVERSHOOT 8 // off: 1e9
// The search for orders takes this share of the sweep that they are for, in at most so many jobs of this
// cost.
#define ORDER_SHARE 0.15 // off: 0
#define MOST_ORDERS 16
#define MOST_ORDER_COST 2e8
// That search keeps at most this many prefixes, and tries as many starts.
#define WIDEST_BEAM 512 // off: 1
// Rows, and groups of savings, share the listing of a step's moves. With more, a level outgrows the cache.
#define MOST_LANES 16    // off: 1
#define GROUPS_AT_ONCE 4 // off: 1
// Factoring starts each pair afresh in each round, so its visits grow fast enough for earlier rounds not to
// count.
#define FIRST_VISITS 16
#define VISIT_GROWTH 8 // off: 2
// It tries this many pairs first, to learn what each takes. Its jobs are enough for a large cluster.
#define SAMPLED_PAIRS 16 // off: 1000000000
#define MOST_FACTORING_JOBS 2048
// Where no second path is free of the first one's risks, and one of those is shared, it looks for detours.
#define MOST_USES_WITHOUT_DETOURS 1 // off: 1000000000
// Once factoring has cost this much, all pairs get a round whenever that costs no more than the sample's
// next. That saves no time, but a run that is stopped has then bounded each of them.
#define COST_BEFORE_BROAD_ROUNDS 5e7
// The pairs are bounded through hubs if that takes this many times fewer of them.
#define LEAST_GAIN_OF_HUBS 4 // off: 1e30

// The search over scenarios, and load.

// A round has enough jobs for a hundred ranks. The first has fewer, since a pair then takes microseconds.
#define SCENARIO_JOBS_WANTED 512
#define FIRST_JOBS_WANTED 128 // off: 512
// A pair gets one more job for each so many steps of its last round, which makes jobs of some 10 ms.
#define STEPS_PER_SHARE 2000 // off: 1000000000
// The sources of an area share a search of its gates if it has at most this many. That search grows with
// them.
#define MOST_GATES 4 // off: 0
// On fixed routes, savings take a pass over all that a job's pairs reach, and the pairs share most of it.
#define LEAST_PAIRS_FOR_SAVINGS 32 // off: 1
// A forwarding loop with no more positions than this is searched, which costs less than setting up an index.
#define FEW_POSITIONS 48 // off: 0
// `load` tries this many risks on a destination while it is in the cache. More would push their loads out of
// it.
#define RISKS_TRIED_TOGETHER 32 // off: 2
// More jobs cost the master more replies, and longer ones leave ranks idle at the end. A job's scenarios are
// the square root of this times the scenarios for each destination.
#define LOAD_JOB_BALANCE 48 // off: 0
// Traffic that has been split this many times by one factor will be split by it again, as across a grid. So
// the unit takes one more of it in advance, and the steps that are done again are logarithmic in number.
#define REFINEMENTS_FOR_A_SPARE_ONE 4 // off: 1000000000
// Where failures are rare, most samples are the same few scenarios. A rank remembers the outcomes of this
// many.
#define REMEMBERED_SCENARIOS 131072 // off: 0
// In a sample, repairing one vertex's distances costs about as much as relaxing this many in a sweep over
// all.
#define RELAXATIONS_FOR_AN_ORPHAN 16 // off: 1
// A job of samples takes about a millisecond: this many links, each counted for every block and period.
#define LINKS_FOR_A_SAMPLE_JOB 200000

// The solver.

// Exact weights cost two gcds for each product, so states are contracted only along paths, not in wide rows.
#define WIDEST_CONTRACTED_ROW 4 // off: 0
// Denominators that differ by a few small primes, as those of decimals do, are within this many limbs.
#define NEAR_DENOMINATOR_LIMBS 2 // off: 1000000000
// Residues are considered once the states on cycles, times the limbs of their denominators, come to this.
#define FEWEST_LIMBS_FOR_RESIDUES 2000 // off: 1e30
// The last rows of modular factors are treated as dense if there are this many, each with this share of
// entries.
#define SMALLEST_DENSE_CORNER 16 // off: 1000000000
#define DENSE_SHARE 0.5
// So many fractions share one long gcd.
#define MOST_FRACTIONS_IN_A_JOB 16 // off: 1
// In nanoseconds, modulo a prime: a product in a sum, a loose reduction, a division, an inverse, and finding
// the prime.
#define PRODUCT_COST 1.0
#define REDUCTION_COST 3.0
#define DIVISION_COST 12.0
#define INVERSE_COST 300.0
#define PRIME_COST 20e3
// An entry of the matrix in one digit of lifting; a gcd, for its limbs to the power 1.6; all reconstructions
// of a lifting, for its digits squared; and starting two rounds on other ranks.
#define LIFTED_ENTRY_COST 15.0
#define GCD_COST 45.0
#define RECONSTRUCTION_COST 10.0
#define SHARED_RESIDUES_COST 10e6
// An instruction and an output of a circuit, where the compiler writes the weights out as fractions instead.
#define EXACT_INSTRUCTION_COST 200.0
#define EXACT_OUTPUT_COST 3500.0
// Circuits are kept for an exact answer if the switches have this many links that matter, and fractions would
// take this many nanoseconds. A sample of so many switches must have few shapes, and not be alike.
#define FEWEST_SLOTS_FOR_CIRCUITS 6 // off: 1000000000
#define LEAST_COST_FOR_CIRCUITS 50e6
#define SAMPLED_SWITCHES 64
// This many destinations share enough switches to pay for their fractions.
#define FEWEST_REUSES_OF_FRACTIONS 4 // off: 1000000000
// A chain with this many exits for each wanted state is solved from its starts forward.
#define LEAST_EXITS_PER_WANTED_STATE 8 // off: 1000000000
// A row and its weights are fetched from memory this many states before they are needed.
#define PREFETCHED_STATES 4
// A component whose states have no more neighbours than this is peeled, which needs no ordering.
#define MOST_PEELED_NEIGHBOURS 12 // off: 1
// In multiplications for each entry and right-hand side: UMFPACK beats plain elimination above the first, and
// a Gauss-Seidel pass costs the second. It gets the third many passes in any case.
#define UMFPACK_OVERHEAD 24 // off: 1000000000
#define WORK_PER_ITERATION 16
#define LEAST_ITERATIONS 20
// BiCGSTAB is expected to take the first many iterations, and the second for each level of a breadth-first
// search. It is tried if factoring looks slower, and given up after the third many times as long.
#define LEAST_KRYLOV_ITERATIONS 100.0 // off: 1e30
#define KRYLOV_ITERATIONS_PER_LEVEL 4
#define KRYLOV_PATIENCE 10

// The compiler.

// From this many fields on, their joint distribution is too large to build, so flags are summed out in
// passes.
#define MANY_FIELDS 4 // off: 1000000000
// A few arms around a `case` that is this wide, and this many times wider, would be a few huge jobs.
#define NARROWEST_INNER_CASE 64 // off: 1000000000
#define INNER_CASE_TIMES_WIDER 16
// This many `if`s in a row that override each other become one `case`, and their fields are reordered.
#define SHORTEST_OVERRIDING_RUN 8 // off: 1000000000
#define FEWEST_REORDERED_FIELDS 8 // off: 1000000000
// A longer sequence is halved instead of folded, if it writes few fields; and so is one of independent
// statements.
#define LONGEST_FOLD 256            // off: 1000000000
#define LONGEST_INDEPENDENT_FOLD 32 // off: 1000000000
#define MOST_FIELDS_WHEN_HALVED 8
// Joining the arms of a `case` one key after another copies the diagram for each run of arms with one key.
#define MOST_FOLDED_RUNS 16 // off: 1000000000
// Below a node this wide, the tested value is carried along. Below a narrower one, sharing is worth more.
#define WIDE_NODE 8 // off: 1000000000
// A shorter circuit runs in long doubles as fast as its result is stored, and keeps more digits.
#define SHORTEST_IN_LANES 64 // off: 1000000000
// Looking for a switch with the same row in the chain costs about as much as this many transitions.
#define FEWEST_SLOTS_FOR_TWINS 6 // off: 1000000000
// Where arrivals matter, twins are sought if the diagrams have this many moves for each link. The search is
// given up after so many rounds, since a long network would need one for each switch.
#define MOVES_FOR_A_LINK_FOR_TWINS 4 // off: 1000000000
#define MOST_TWIN_ROUNDS 16
// A pick whose guards can hold in more numbers, or with more totals of shares, has its reciprocal expanded.
#define MOST_PICK_COUNTS 128 // off: 1000000000
// A draw with this many coins, not all alike, is compiled once for all draws of its shape.
#define FEWEST_COINS_FOR_A_SHAPE 6 // off: 1000000000
// A loop's body whose diagram may have more leaves than this is stepped through for each packet. Its parts
// are compiled up to the second number.
#define MOST_LEAVES_OF_A_BODY 16384 // off: 4294967295
#define MOST_LEAVES_OF_A_PART 256
// A choice with this many arms, in a loop that is stepped through, may become a state of its own.
#define NARROWEST_SHARED_DRAW 5 // off: 4294967295
// A loop over a table of this many arms compiles only those that its packets reach. Each wave of them is a
// round of jobs, so the last of these many takes all the others.
#define FEWEST_ARMS_FOR_WAVES 128 // off: 1000000000
#define MOST_WAVES 12

// `tune` and `plan`. They count their work in steps of some tens of nanoseconds, and never by the clock.

// What answer_load() spends on each link's figures, and on each destination in each scenario; and what a
// block spends on each vertex and destination when it is routed anew.
#define STEPS_FOR_A_REPORTED_LINK 60
#define STEPS_FOR_A_REROUTING 5
#define VISITS_TO_ROUTE_ANEW 4
// About a millisecond.
#define STEPS_BETWEEN_POLLS 50000
// At an effort of 1, the search for metrics ends after so many moves for each pair of them, or for each, or
// so many steps in all.
#define MOVES_FOR_TWO_SETTINGS 250
#define MOST_MOVES_FOR_A_SETTING 10000
#define STEPS_FOR_TUNING 4e8
// Of that work: the first search, near the given metrics; and at most, routing every scenario for each job.
#define SHARE_NEAR_GIVEN_METRICS 0.03
#define SHARE_FOR_STARTS 0.3
// Fewer and longer chains find better metrics for the same work, and more chains keep more ranks busy.
#define CHAINS_FOR_AN_EFFORT 8
#define MOST_CHAINS 1024
#define FEWEST_LEGS 8
#define MOST_LEGS 16
#define SHARE_OF_REPLACED_CHAINS 0.25
// A search from scratch keeps its metrics this low, so that paths often tie and traffic is split.
#define FRESH_CEILING 32
// Temperatures, as shares of the peak; and what a chain near the given metrics pays for each changed cable.
#define FIRST_HEAT 5e-4
#define HEAT_NEAR_GIVEN_METRICS 3e-3
#define LAST_HEAT 1e-4
#define GAP_FOR_FULL_HEAT 0.025
#define PRICE_OF_A_CHANGE 5e-4
// The cost is a power of the utilisations that rises from 2^4 to 2^5.
#define FIRST_SQUARINGS 4
#define LAST_SQUARINGS 5
// Moves that raise the metric of a full link, and moves of several metrics at once.
#define MOVES_FOR_AN_AIMED_ONE 8
#define PERCENT_OF_SWITCH_MOVES 20
#define PERCENT_OF_PAIR_MOVES 30
// After so many moves, a link above that share of the best peak gains emphasis, and each loses a share of it.
#define MOVES_BETWEEN_EMPHASES 100
#define EMPHASISED_SHARE_OF_PEAK 0.997
#define EMPHASIS_GAIN 0.005
#define EMPHASIS_FADING 0.002
// The search watches so many blocks of 32 scenarios, if they fit in about a processor's own cache.
#define MOST_WATCHED_BLOCKS 8
#define BYTES_FOR_WATCHED_BLOCKS ((size_t)2 << 20)
// `load` chooses those scenarios if it is this many times as quick as the blocks, which rank them better.
#define LEAST_GAIN_OF_LOAD 2
// After a stop, taking changes back may go on for so many steps.
#define STEPS_AFTER_A_STOP 1e7
// The vertices are ordered anew after so many moves. After so many visits for each, a repair gives up that
// order and sweeps over all.
#define MOVES_BETWEEN_ORDERINGS 16
#define VISITS_BEFORE_SWEEPS 8
// The bound: a scenario is dropped once it could raise it by no more than this share. Each gets the first
// number of passes, and four times as many in each further round, up to the second. A round visits about so
// many links.
#define BOUND_TOLERANCE 0.008
#define FIRST_PASSES 3
#define MOST_PASSES 4000
#define LINKS_FOR_A_BOUND_ROUND 1e8
// After so many passes the bound seldom moves, and a round gets only a share of that.
#define MANY_PASSES 100
#define SHARE_FOR_MANY_PASSES 0.15
// Prices are rounded to cuts around so many of the dearest links.
#define CENTRES_OF_CUTS 6
// At an effort of 1, `plan` answers as many choices as take the first many steps. Availability is taken to
// need the second for the square of the links, and no choice fewer than the third.
#define STEPS_FOR_A_PLAN 4e8
#define STEPS_FOR_AVAILABILITY_BY_LINKS_SQUARED 1.5
#define FEWEST_STEPS_FOR_A_CHOICE 2e4
// A greedy search ends after more steps than this without a gain.
#define MOST_IDLE_STEPS 2
// The work that is left after the beam is cut into about so many rounds.
#define ROUNDS_OF_EXCHANGES 6
