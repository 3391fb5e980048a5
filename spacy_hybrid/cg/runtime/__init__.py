"""The engine that runs a Constraint Grammar.

The terms are those of CG-3. A *cohort* is a word with its *readings*, and a reading is a lemma with tags.
A *mapping tag*, such as `@SUBJ`, gives a reading's function. A *window* is the run of cohorts between two
delimiters. A rule has a *target* set of readings, and *tests* on the cohorts around it.

Three terms are this engine's own. A *state* is a cohort's form and readings, as one unchanging object.
A *scope* is what one try of a rule has bound so far. The *sieve* tells which rules can apply at a place.

To follow a text through the modules, read `flow` (cuts it into windows), `engine` (runs the sections),
`passes` (tries the rules in order), `dispatch` and `worker` (one rule on one cohort), and `contexts` (tests).
"""
