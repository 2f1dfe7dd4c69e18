namespace ElaaLab.Recordings;

/// <summary>The values of <see cref="MeasurementWarning.Code"/>. Later releases may add more.</summary>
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

    /// <summary>The scan was ended by the campaign's <c>until</c>, so some sweeps were not measured.</summary>
    public const string EndedEarly = "ended_early";

    /// <summary>A device was out of reach for longer than the campaign's <c>retries</c> last, and the phase may have moved.</summary>
    public const string Outage = "outage";

    /// <summary>Entries of the journal were lost to damage.</summary>
    public const string JournalDamaged = "journal_damaged";

    /// <summary>The imported files were odd.</summary>
    public const string Import = "import";

    /// <summary>A sweep is repeated after a fault. A recording has it as an event.</summary>
    public const string Retry = "retry";

    /// <summary>A run has stored nothing for well over the time of a step.</summary>
    public const string Stalled = "stalled";

    /// <summary>A run's disk may be too small.</summary>
    public const string DiskSpace = "disk_space";

    /// <summary>A new run starts where one was to be resumed.</summary>
    public const string NothingToResume = "nothing_to_resume";

    /// <summary>A run's recording or journal is no longer there.</summary>
    public const string FileMissing = "file_missing";

    /// <summary>An observer of a run failed or fell behind.</summary>
    public const string Observer = "observer";

    /// <summary>A program of the campaign's <c>hooks</c> is missing, failed or took too long.</summary>
    public const string Hook = "hook";

    /// <summary>A repeat takes longer than the time between two.</summary>
    public const string Late = "late";

    /// <summary>An estimate or a figure failed, or used only part of the data.</summary>
    public const string Analysis = "analysis";

    /// <summary>It was stored as a sentence alone, and is of no known kind.</summary>
    public const string Other = "other";
}
