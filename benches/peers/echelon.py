"""Reads rows of fractions as JSON, and prints FLINT's seconds and its echelon form."""

import json
import sys
import time
from importlib import import_module

flint = import_module("flint")

matrix = flint.fmpq_mat(
    [[flint.fmpq(*entry) for entry in row] for row in json.load(sys.stdin)]
)
start = time.perf_counter()
form, rank = matrix.rref()
print(time.perf_counter() - start)
print(json.dumps([[str(entry) for entry in row] for row in form.tolist()[:rank]]))
