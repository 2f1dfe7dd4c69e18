"""Writes raw standards and a device as an imperfect analyser shows them, and the device as scikit-rf corrects it, for KitMethodTests.

The standards are those of samples/calibration/kit.yaml, built from scikit-rf's lines and lumped elements.
"""

import sys
import warnings
from pathlib import Path

import numpy as np
import skrf as rf
from skrf.calibration import TRL, TwelveTerm, TwoPortOnePath, UnknownThru, terminate
from skrf.media import DefinedGammaZ0, RectangularWaveguide

warnings.simplefilter("ignore")
np.complex = complex  # scikit-rf 0.15 uses this name, which NumPy 1.24 lacks
rng = np.random.default_rng(1)
band = rf.Frequency(12.5, 18, 111, "ghz")
f = band.f
air = DefinedGammaZ0(band, z0=50, Z0=50)


def network(s11, s21, s12, s22) -> rf.Network:
    return rf.Network(frequency=band, s=np.moveaxis(np.array([[s11 + 0 * f, s12 + 0 * f], [s21 + 0 * f, s22 + 0 * f]], complex), 2, 0))


def term(size: float, delay: float = 1e-9) -> np.ndarray:
    return size * np.exp(2j * np.pi * (rng.random() - f * delay * rng.random()))


def save(name: str, ntwk: rf.Network) -> rf.Network:
    values = np.ascontiguousarray(ntwk.s.transpose(0, 2, 1).reshape(-1, 4)).view(float)
    np.savetxt(Path(sys.argv[1], f"{name}.s2p"), np.column_stack([f, values]), header="Hz S RI R 50")
    return ntwk


def offset(delay: float, loss: float, z0: float = 50) -> rf.Network:
    """Keysight's offset line, whose loss is in ohms per second."""
    alpha = loss * delay / (2 * z0) * np.sqrt(f / 1e9)
    impedance = z0 + (1 - 1j) * loss / (4 * np.pi * f) * np.sqrt(f / 1e9)
    gamma = alpha + 1j * (2 * np.pi * f * delay + alpha)
    (a, b), (c, d) = (np.cosh(gamma), impedance * np.sinh(gamma)), (np.sinh(gamma) / impedance, np.cosh(gamma))
    return rf.Network(frequency=band, s=rf.network.a2s(np.moveaxis(np.array([[a, b], [c, d]]), 2, 0), 50))


def rs_offset(length: float, decibels: float, passes: int, z0: float = 50) -> rf.Network:
    """The conversion in the manual of the R&S ZNB."""
    return offset(length / rf.c, decibels * z0 / (10 * np.log10(np.e) * length / rf.c) / passes, z0)


def both(one_port: rf.Network) -> rf.Network:
    return rf.two_port_reflect(one_port, one_port)


short = rs_offset(9.5e-3, 0.012, 2, 49.9) ** air.inductor(np.polyval([-1e-5, 0.002, -0.1, 2], f / 1e9) * 1e-12) ** air.short()
open_ = offset(30e-12, 2.2e9) ** air.shunt_capacitor(np.polyval([-0.2e-45, 20e-36, -300e-27, 50e-15], f)) ** air.open()
load = air.shunt_capacitor(3e-15) ** air.inductor(5e-12) ** air.resistor(50.2) ** air.short()
kit = [both(short), both(open_), both(load), rs_offset(17.4e-3, 0.0065, 1)]
left, right = (network(term(0.1), term(0.7, 3e-9), term(0.5, 3e-9), term(0.2)) for _ in range(2))
switch = save("switch", network(0, term(0.2), term(0.15), 0))
switch_terms = (switch.s21, switch.s12)


def measure(name: str, standard: rf.Network) -> rf.Network:
    return save(name, terminate(left ** standard ** right, *switch_terms))


def copies(*networks: rf.Network) -> list[rf.Network]:
    return [ntwk.copy() for ntwk in networks]


truth = save("truth", network(term(0.3), term(0.8), term(0.1), term(0.4)))
device, flipped = measure("device", truth), measure("flipped", truth.flipped())
*reflects, thru = (measure(name, standard) for name, standard in zip(("short", "open", "load", "thru"), kit))
save("solt", TwelveTerm(copies(*reflects, thru), copies(*kit), n_thrus=1).apply_cal(device.copy()))

cable = air.shunt_capacitor(30e-15) ** offset(2.3e-9, 3e9, 51)
unknown = UnknownThru(copies(*reflects, measure("cable", cable)), copies(*kit[:3], cable), switch_terms=switch_terms)
save("solr", unknown.apply_cal(device.copy()))

one_path = TwoPortOnePath(copies(*reflects, thru), copies(*kit), n_thrus=1)
save("one-path", one_path.apply_cal((device, flipped)))
# The enhanced response takes the device's output as matched, and as passing nothing back.
save("enhanced", one_path.apply_cal((device, network(one_path.coefs["forward directivity"], 0, 0, 0))))

gamma = RectangularWaveguide(band, a=15.799e-3, rho=None).gamma
flush, line = network(0, 1, 1, 0), network(0, 0.99 * np.exp(-gamma * 6e-3), 0.99 * np.exp(-gamma * 6e-3), 0)
reflect = -0.97 * np.exp(-gamma * 1e-3)
standards = [measure("flush", flush), measure("reflect", network(reflect, 0, 0, reflect)), measure("line", line)]
save("trl", TRL(standards, switch_terms=switch_terms).apply_cal(device.copy()))
for name, length in (("long-thru", 20e-3), ("long-line", 26e-3), ("half-wave", 13e-3), ("guide", 0.3)):
    measure(name, network(0, np.exp(-gamma * length), np.exp(-gamma * length), 0))
