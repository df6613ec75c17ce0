"""Coarse decks with known answers, for `benchmarks.deck_study`.

Each part is a plane or axisymmetric `Profile`. Its solid form is the profile extruded between two
planes of symmetry, or revolved through a quarter turn, and so has the same exact answer.
"""
