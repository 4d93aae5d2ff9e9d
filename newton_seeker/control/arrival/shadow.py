"""Wait out a passing shadow, which only ever dims the light, and is soon gone."""

from __future__ import annotations

from newton_seeker.control.fit import LocalFit

_LONGEST = 2.5  # s; light that stays dim for longer has changed
_DIP = 0.2  # of ln lux; a lesser one does little harm
_SCATTERS = 5.0  # times the fit's scatter, which a dip must also exceed


class ShadowGate:
    """An innovation gate on one side: it holds back light that is far dimmer than the fit says."""

    def __init__(self) -> None:
        self._dim_for = 0.0
        self._error = 0.0  # of the fit, at the last sample that was let through

    def expected(
        self, y: float, dt: float, place: tuple[float, float], fit: LocalFit
    ) -> float | None:
        """What the signal `y` would be with no shadow, if it may be in one that will pass."""
        if not fit.scatter:
            return None
        fitted = fit.value_at(place)
        expected = fitted + min(self._error, 0.0)
        if y < expected - max(_DIP, _SCATTERS * fit.scatter):
            self._dim_for += dt
            if self._dim_for <= _LONGEST:
                return expected
        else:
            self._dim_for = 0.0
        self._error = y - fitted
        return None

    @property
    def lasted(self) -> bool:
        """Whether the dimming has gone on for too long to be a passing shadow."""
        return self._dim_for > _LONGEST
