"""Reads a recording with h5py, and finds its strongest delay: python3 read_recording.py RECORDING.h5"""

import sys

import h5py
import numpy as np

with h5py.File(sys.argv[1]) as file:
    if file.attrs["format_version"] != 1:
        sys.exit("This script reads version 1 of the format.")
    channel: np.ndarray = file["channel"][...]  # complex [snapshot, element, frequency], NaN where not measured
    frequency: np.ndarray = file["frequency"][...]  # Hz
    position: np.ndarray = file["position"][...]  # metres, [element, 3]
    warnings: list[str] = list(file["warnings"].asstr()) if "warnings" in file else []

snapshots, elements, points = channel.shape
print(f"{snapshots} snapshots, {elements} elements, {points} frequencies from {frequency[0] / 1e9:g} to {frequency[-1] / 1e9:g} GHz")
print(f"The first element is at {position[0]} m.", *warnings, sep="\n")

if points > 1:
    # A delay is exp(-j 2 pi f t). A sum, unlike an FFT, also serves frequencies that are not evenly spaced.
    delays = np.linspace(0, 1 / np.median(np.diff(frequency)), min(4 * points, 2000), endpoint=False)
    profile = np.abs(np.nan_to_num(channel[0]) @ np.exp(2j * np.pi * np.outer(frequency, delays))) ** 2
    print(f"The strongest delay is {delays[profile.sum(axis=0).argmax()] * 1e9:.2f} ns.")
