namespace ElaaLab.Recordings;

/// <summary>The values of <see cref="MeasurementWarning.Code"/> that are stored in recordings. Later releases may add more.</summary>
public static class WarningCodes
{
    /// <summary>A sweep is all zeros.</summary>
    public const string NoSignal = "no_signal";

    /// <summary>An element gave the same sweep as the one before.</summary>
    public const string SameSweep = "same_sweep";

    /// <summary>The level fell suddenly.</summary>
    public const string LevelDrop = "level_drop";

    /// <summary>The SNR is below the campaign's limit.</summary>
    public const string LowSnr = "low_snr";

    /// <summary>The receiver was overloaded.</summary>
    public const string Overload = "overload";

    /// <summary>The receiver delivered NaN or infinity.</summary>
    public const string NotANumber = "not_a_number";

    /// <summary>The phase drifted by more than the campaign's limit.</summary>
    public const string PhaseDrift = "phase_drift";

    /// <summary>The correction of the drift is in doubt.</summary>
    public const string DriftCorrection = "drift_correction";

    /// <summary>The RF calibration is in doubt, or does not match the measurement.</summary>
    public const string Calibration = "calibration";

    /// <summary>The elements are more than half a wavelength apart.</summary>
    public const string SpatialAliasing = "spatial_aliasing";

    /// <summary>The tones are too far apart for the delays of a room.</summary>
    public const string DelayAliasing = "delay_aliasing";

    /// <summary>A device's plugin raised it.</summary>
    public const string Device = "device";

    /// <summary>A device came back with another identity or other settings.</summary>
    public const string DeviceChanged = "device_changed";

    /// <summary>Some sweeps were not measured.</summary>
    public const string Unfinished = "unfinished";

    /// <summary>Entries of the journal were lost to damage.</summary>
    public const string JournalDamaged = "journal_damaged";

    /// <summary>The imported files were odd.</summary>
    public const string Import = "import";

    /// <summary>It was stored as a sentence alone, and is of no known kind.</summary>
    public const string Other = "other";
}
