"""Tests the installed Python package against the tool in ELAALAB_TOOL. PythonTests.cs runs this in an empty folder."""

import contextlib
import io
import os
import signal
import unittest
import warnings
from pathlib import Path
from unittest import mock

import h5py
import numpy as np

import elaalab
from elaalab import _arrays

USER = np.array([1.0, 0.4, 0])
FREQUENCY = np.linspace(28e9, 29e9, 8)
POSITION = np.array([[0, 0.005 * (n - 15.5), 0] for n in range(32)])
CAMPAIGN = {
    "sweep": {"start": "28 GHz", "stop": "29 GHz", "points": np.int64(8)},
    "array": {"file": Path("größe.csv")},
    "receiver": {"plugin": "simulated", "sweep_time": "0 ms", "scene": {"snr": "30 dB", "user": {"range": "1 m", "angle": "20 deg"}}},
    "estimate": {"live": False, "paths": 1},
}


def spherical_wave(snapshots):
    distance = np.linalg.norm(POSITION - USER, axis=1)[:, None]
    noise = np.random.default_rng(1).normal(size=(snapshots, 32, 8, 2)) @ [1, 1j]
    return np.exp(-2j * np.pi * FREQUENCY * distance / 299792458) / distance + 0.01 * noise


def setUpModule():
    signal.signal(signal.SIGINT, signal.default_int_handler)
    np.savetxt("größe.csv", POSITION, delimiter=",", header="x_m,y_m,z_m", comments="")


class Arrays(unittest.TestCase):
    def test_an_estimate_finds_the_user_and_passes_on_each_warning_once(self):
        channel = np.ma.masked_array(spherical_wave(2))
        channel[:, 5] = np.ma.masked
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            found = elaalab.estimate(channel, FREQUENCY, POSITION, paths=1, box=[[-1, -2, -1], [3, 2, 1]])

        np.testing.assert_allclose(found.paths[0].position_m, USER, atol=0.02)
        self.assertTrue(np.isnan(found.statistics.elements.path_loss_db[5]))
        self.assertIsNone(found.paths[0].elevation_deg)
        self.assertTrue(found.warnings)
        self.assertCountEqual(found.warnings, [str(warning.message) for warning in caught])
        self.assertEqual({__file__}, {warning.filename for warning in caught})

    def test_the_usual_order_is_taken_only_where_it_fits_and_silently_only_where_no_other_does(self):
        for shape, tones, axes, doubtful in [
            ((32, 8), 8, "element,frequency", False), ((1, 32, 8), 8, "element,frequency", False),
            ((32,), 1, "element", False), ((4, 32), 1, "snapshot,element", False), ((8, 32), 8, "", False), ((31, 8), 8, "", False),
            ((32, 32), 32, "element,frequency", True), ((8, 32, 8), 8, "snapshot,element,frequency", True),
            ((32, 32, 8), 8, "snapshot,element,frequency", True), ((32, 32), 1, "snapshot,element", True),
        ]:
            with self.subTest(shape), warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always")
                self.assertEqual(axes, ",".join(_arrays._usual_axes(shape, 32, tones) or []))
                self.assertEqual(doubtful, bool(caught))

    def test_another_order_that_can_be_read_in_two_ways_is_refused_with_the_tools_sentence(self):
        with self.assertRaisesRegex(elaalab.InputError, "^The channel.*--axes"):
            elaalab.estimate(spherical_wave(8).transpose(1, 0, 2), FREQUENCY, POSITION)

    def test_mistakes_are_refused_before_the_tool_starts(self):
        channel = spherical_wave(1)
        for arguments, words in [
            ((abs(channel), FREQUENCY, POSITION), "needs its phase"), ((channel,), "give the frequencies"),
            (("a.h5", FREQUENCY, POSITION), "has its own"), (("*.h5",), "no such file"), ((channel, ["28 GHz"], POSITION), "numbers"),
        ]:
            with self.subTest(words), self.assertRaisesRegex(elaalab.InputError, words):
                elaalab.estimate(*arguments, tool="missing")
        with self.assertRaisesRegex(elaalab.ElaaLabError, "'missing' was not found"):
            elaalab.estimate(channel, FREQUENCY, POSITION, tool="missing")


class Files(unittest.TestCase):
    def test_an_import_opens_as_arrays_and_as_xarray(self):
        channel = spherical_wave(2)
        np.save("-mätning 1.npy", channel)
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            path = elaalab.import_data(
                "-mätning 1.npy", "測定.h5", axes=["snapshot", "element", "frequency"], frequency="28GHz:29GHz", spacing="5 mm")
        recording = elaalab.open_recording(path)

        self.assertIn("Wrote 測定.h5", printed.getvalue())
        self.assertIn("mätning", recording.provenance["sources"])
        np.testing.assert_array_equal(recording.channel, channel)
        np.testing.assert_allclose(recording.position, POSITION, atol=1e-12)
        self.assertEqual(channel[1, 3, -1], recording.to_xarray().sel(frequency=29e9, snapshot=1, element=3))

    def test_another_hdf5_file_is_no_recording(self):
        h5py.File("other.h5", "w").close()
        with self.assertRaisesRegex(elaalab.InputError, "not a recording"):
            elaalab.open_recording("other.h5")

    def test_a_prior_is_fitted_to_masks(self):
        prior = elaalab.fit_prior(Path(os.environ["SAMPLES"], "calibration", "masks.csv"), "prior.json", spacing="5 mm")

        self.assertEqual(0.005, prior.spacing_m)
        self.assertLess(prior.beta, 0)


class Campaigns(unittest.TestCase):
    def test_an_interrupt_stops_a_run_and_it_resumes_with_its_prompt_progress_and_estimate(self):
        campaign = {**CAMPAIGN, "points": [{"name": "Büro 😀", "prompt": "Stand still"}]}
        seen = []
        with self.assertRaises(KeyboardInterrupt):
            elaalab.run(campaign, "läuft", prompt=lambda _: signal.raise_signal(signal.SIGINT))
        self.assertRegex(Path("läuft/run.log").read_text(encoding="utf-8"), "Stopped.? after 0 of 32")

        with mock.patch("builtins.input") as asked, self.assertWarnsRegex(elaalab.ElaaLabWarning, "Delay aliasing"):
            run = elaalab.run(campaign, "läuft", progress=seen.append, resume=True)

        self.assertIn("Stand still", asked.call_args.args[0])
        self.assertEqual(("done", 32, 32), (seen[-1].state, seen[-1].done, seen[-1].total))
        [point] = run.points
        self.assertAlmostEqual(20, point.estimate.paths[0].angle_deg, delta=0.2)
        recording = elaalab.open_recording(point.recording)
        self.assertEqual("Büro 😀", recording.name)
        self.assertLess(abs(recording.time[0, 0] - np.datetime64("now")), np.timedelta64(1, "h"))
        self.assertTrue(run.report.is_file())

    def test_a_wrong_key_is_named(self):
        with self.assertRaisesRegex(elaalab.InputError, "^The campaign.*'snapshot'"):
            elaalab.run({**CAMPAIGN, "snapshot": 2}, "never")


if __name__ == "__main__":
    unittest.main()
