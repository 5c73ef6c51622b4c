"""Times `lk` beside FLINT, PARI/GP, fplll and PPL, and checks its answers."""
