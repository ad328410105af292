"""Worked values of UKCA's scavenging scheme for the Henry constants of Savage et al. (2013), Table S6."""

from typing import NamedTuple


class Case(NamedTuple):
    species: str
    temperature: float  # K
    large_scale: float  # mm h-1
    convective: float  # mm h-1
    latitude: float
    time_step: float  # s
    # With UKCA's reference temperature of 298 K. Its own routine gives the same total rate to five digits.
    henry: float  # M atm-1
    dissolved: float
    large_scale_rate: float  # s-1
    convective_rate: float
    rate: float
    # With the paper's 298.15 K.
    rate_as_printed: float


CASES = [
    Case("HONO2", 283.0, 1, 0, 50.0, 300.0, 1.9737e12, 1.00000, 6.6667e-5, 0, 6.6667e-5, 6.6667e-5),
    Case("HONO2", 283.0, 0, 10, 50.0, 300.0, 1.9737e12, 1.00000, 0, 8.2263e-4, 8.2263e-4, 8.2263e-4),
    Case("HONO2", 283.0, 0, 10, 50.0, 3600.0, 1.9737e12, 1.00000, 0, 9.9076e-5, 9.9076e-5, 9.9076e-5),
    Case("H2O2", 283.0, 1, 5, 50.0, 300.0, 3.0952e5, 0.87927, 5.8618e-5, 4.6809e-4, 5.2671e-4, 5.2736e-4),
    Case("HCHO", 283.0, 1, 5, 50.0, 300.0, 1.0486e4, 0.19790, 1.3193e-5, 1.2344e-4, 1.3664e-4, 1.3779e-4),
    Case("HO2NO2", 298.0, 1, 0, 50.0, 300.0, 2.6000e4, 0.39179, 2.6119e-5, 0, 2.6119e-5, 2.6305e-5),
    Case("MeOOH", 273.0, 2, 0, 50.0, 300.0, 1.4410e3, 0.03167, 4.2227e-6, 0, 4.2227e-6, 4.2573e-6),
    Case("H2O2", 263.15, 1, 0, 70.0, 300.0, 2.2249e6, 0.97987, 3.2662e-5, 0, 3.2662e-5, 3.2670e-5),
    Case("H2O2", 250.0, 1, 1, 70.0, 300.0, 9.7656e6, 0.99510, 0, 1.2411e-4, 1.2411e-4, 1.2412e-4),
]
