namespace ElaaLab.Plugins.Sdr.Soapy;

/// <summary>Keeps the sweeps of one point to one start of a radio, since each start can change the phase between its channels.</summary>
internal sealed class PhaseGuard(SdrOptions options, DeviceContext context)
{
    /// <summary>Remembered within a run, where a point with settings of its own opens the receiver afresh.</summary>
    private const string WasOpened = "sdr_was_opened";

    private const string Restarted =
        "The radio was started again, which can change the phase between its channels, often by a multiple of 90 degrees. "
        + "Phases from points before and after that may not fit together.";

    private const string KeepsPhase = "If you have seen that this radio's phases are the same after each start, set 'keeps_phase: true'.";

    private const string NewPoint =
        "The sweeps so far are kept. To measure the point from its start, move its .journal file out of the run's folder, "
        + "where 'elaalab recover' still reads it, and add --resume.";

    /// <summary>The point of the last capture.</summary>
    private int? point;

    /// <summary>What to warn of if the radio is opened now.</summary>
    /// <exception cref="DeviceException">It would be opened in the middle of a point.</exception>
    public string[] CheckOpening() => !options.PhaseNeedsOneStart ? []
        : context.Reconnections > 0 ? throw Refusal("after a fault, the radio must be started again", NewPoint)
        : context.Resumed || context.Remembered.ContainsKey(WasOpened) ? [Restarted]
        : [];

    public void NoteOpened() => context.Remembered[WasOpened] = null;

    /// <summary>Refuses a capture that would join sweeps from another start.</summary>
    /// <param name="request">What it was made for.</param>
    /// <param name="followsRestart">Whether the radio has started its channels again by itself since the last one.</param>
    public void Check(SweepRequest request, bool followsRestart)
    {
        if (!options.PhaseNeedsOneStart)
        {
            return;
        }

        string remedy = request.Connection is null ? NewPoint : "Make the calibration again from its start, with --force.";
        if (request.Point != point && context.Resumed && !IsIndependentOfEarlierSweeps(request))
        {
            throw Refusal("the earlier sweeps are from another start of the radio", remedy);
        }

        if (followsRestart && point is not null)
        {
            context.Warn(request.Point != point
                ? Restarted
                : throw Refusal("received samples were lost, and this USRP then starts its channels again", remedy));
        }

        point = request.Point;
    }

    /// <summary>
    /// True of a point's first sweep. A visit to the drift reference measures the new phase, which serves if all elements share it.
    /// </summary>
    private bool IsIndependentOfEarlierSweeps(SweepRequest request) => request.IsReference
        ? request.Step == 0 || options.ElementChannels.Count == 1
        : request is { Step: 0, Channel: 0, Connection: null };

    private DeviceException Refusal(string cause, string remedy) =>
        new($"{options.Soapy}: {cause}. Each start can change the phase between its channels, so the run stops. {remedy} {KeepsPhase}");
}
