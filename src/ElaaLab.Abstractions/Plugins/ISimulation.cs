namespace ElaaLab.Plugins;

/// <summary>A receiver that knows its scene because it made it.</summary>
public interface ISimulation
{
    /// <summary>Whether the sweeps hold no cable or instrument delay.</summary>
    bool AbsoluteDelays { get; }

    /// <summary>The paths at one of the campaign's points, counted from 0. They are stored beside the recording.</summary>
    IReadOnlyList<PathTruth> TruthAt(int point);
}
