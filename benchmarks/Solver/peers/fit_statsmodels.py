"""Usage: python3 fit_statsmodels.py INPUT OUTPUT. Contestants.fs describes the protocol and Cases.fs the input."""

import sys
import time
import warnings

import numpy
from statsmodels.regression.quantile_regression import QuantReg

warnings.simplefilter("ignore")

with open(sys.argv[1], "rb") as source:
    samples, rows, columns, levels, windows = numpy.fromfile(source, count=5).astype(int)
    taus = numpy.fromfile(source, count=levels)
    counts = numpy.fromfile(source, count=windows).astype(int)
    tables = numpy.fromfile(source).reshape(samples, columns + 1, rows)

models = [QuantReg(table[-1, :count], table[:-1, :count].T.copy()) for table in tables for count in counts]

for run in range(10000):
    start = time.perf_counter()
    fits = [model.fit(tau, vcov="iid").params for model in models for tau in taus]
    seconds = time.perf_counter() - start
    if run == 0:
        numpy.concatenate(fits).tofile(sys.argv[2])
    print(seconds, flush=True)
