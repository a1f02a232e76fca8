"""The volume algorithm (Barahona and Anbil): subgradient steps on a Lagrangian bound, along an average of past slopes."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from selector.arrays import Floats
from selector.program.clock import Clock

LEAST_STEP = 2e-3
MISSES = 12  # after so many steps without a gain, the step is shortened


@dataclass
class Volume:
    scale: Floats  # about the size of each price
    most_rise: float  # that one step aims for
    step: float = 0.3
    slope: Floats | None = None

    def for_a_branch(self) -> "Volume":
        """A copy whose step is long enough to move again."""
        return replace(self, step=max(self.step, 0.1))

    def ascend(
        self,
        evaluate: Callable[[Floats], tuple[float, Floats]],
        prices: Floats,
        limits: tuple[Floats | float, Floats | float],
        upper: float,
        steps: int,
        clock: Clock,
    ) -> tuple[Floats, float]:
        """The best prices within `limits`, and their value. `evaluate` gives a value and its subgradient.

        The steps aim at `upper`, the value of the best schedule.
        """
        low, high = limits
        value, slope = evaluate(prices)
        average, misses = slope if self.slope is None else self.slope, 0
        self.step = max(self.step, 2 * LEAST_STEP)
        for _ in range(steps):
            is_blocked = ((prices <= low) & (average < 0)) | ((prices >= high) & (average > 0))
            heading = np.where(is_blocked, 0.0, average)
            scaled = heading * self.scale
            if clock.expired or not (size := float(heading @ scaled)):
                self.step, self.slope = 0.3 * self.step, None
                return prices, value
            rise = min(max(upper - value, 1e-3 * abs(value)), self.most_rise)
            trial = np.clip(prices + self.step * rise / size * scaled, low, high)
            reached, slope = evaluate(trial)
            if reached > value:
                if slope @ scaled >= 0:
                    self.step = min(self.step * 1.1, 2.0)
                prices, value, misses = trial, reached, 0
            else:
                misses += 1
                if misses % MISSES == 0:
                    self.step *= 0.66
            change = slope - average
            weighted = change * self.scale
            share = float(np.clip(-(heading @ weighted) / max(float(change @ weighted), 1e-300), 0.01, 0.1))
            average = average + share * change
        self.slope = average
        return prices, value
