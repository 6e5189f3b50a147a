"""A pytest plugin that makes `np.longdouble` a plain float, as it is on Apple silicon.

Load it with `PYTHONPATH=.ci pytest -p narrow_long_double`.
"""

import numpy as np

np.longdouble = np.float64
