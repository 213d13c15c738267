"""Between probabilities and log-odds."""

import math

# Keeps the log-odds of a unanimous vote finite.
_LEAST_SHARE = 0.005


def log_odds(share: float) -> float:
    share = min(max(share, _LEAST_SHARE), 1 - _LEAST_SHARE)
    return math.log(share / (1 - share))


def logistic(value: float) -> float:
    return 0.5 + 0.5 * math.tanh(value / 2)
