using MathNet.Numerics.Statistics;

namespace ElaaLab.Campaigns.Quality;

/// <summary>
/// Compares each element with the sound ones before it. Fading and shadows are what the lab came to measure, so a fault must be
/// deeper or last longer than they do.
/// </summary>
internal sealed class LevelCheck(ChecksSection limits)
{
    private const int History = 16, LeastHistory = 4, DropLength = 5;

    /// <summary>One element alone counts as dead when it is 25 dB below neighbours that are within 6 dB of each other.</summary>
    private const double DeadRatio = 316, SteadyRatio = 4;

    private readonly List<ElementLevels> recent = [], sound = [], low = [], alike = [];

    public IEnumerable<Finding> Check(ElementLevels element)
    {
        Finding?[] findings = [CheckStuck(element), CheckLevel(element), CheckNoise(element)];
        return findings.OfType<Finding>();
    }

    private static void Keep(List<ElementLevels> list, ElementLevels element)
    {
        list.Add(element);
        list.RemoveRange(0, Math.Max(0, list.Count - History));
    }

    private static Finding Of(Finding kind, IEnumerable<ElementLevels> elements) => kind.At([.. elements.Select(e => e.Element)]);

    private static double NoiseIn(IEnumerable<ElementLevels> elements) => elements.Select(e => e.Noise ?? 0).Median();

    /// <summary>A stuck switch gives one port's sweep with fresh noise. Two elements can be alike by symmetry, so it takes three.</summary>
    private Finding? CheckStuck(ElementLevels element)
    {
        double same = 4 * NoiseIn(recent.Append(element));
        bool repeats = recent is [.., var last] && Traces.Difference(element.First, last.Last) < same && element.Power > 2 * same;
        bool abrupt = recent is [.., var a, var b] && Traces.Difference(b.First, a.Last) > 15 * same;
        if (!repeats || (alike.Count == 0 && !abrupt))
        {
            alike.Clear();
            return null;
        }

        Keep(alike, element);
        return alike.Count < 2 ? null : Of(Finding.Stuck, alike.Count == 2 ? alike : [element]);
    }

    private Finding? CheckLevel(ElementLevels element)
    {
        if (sound.Count < LeastHistory)
        {
            Keep(sound, element);
            return null;
        }

        double strength = sound.Select(e => e.Strength).Median();
        double noise = NoiseIn(sound), signal = sound.Select(e => e.Power).Median() - noise;
        bool dead = element.Strength * DeadRatio < strength && sound.All(e => e.Strength * SteadyRatio > strength);
        if (!dead && (signal < 4 * noise || (element.Power - noise) * 10 > signal))
        {
            low.Clear();
            Keep(sound, element);
            return null;
        }

        low.Add(element);
        low.RemoveRange(0, Math.Max(0, low.Count - DropLength));
        bool dropped = low.Count == DropLength && (low.Average(e => e.Power) - noise) * Math.Pow(10, limits.MaxDrop / 10) < signal;
        return dropped ? Of(Finding.Drop, low) : dead ? Of(Finding.Drop, [element]) : null;
    }

    private Finding? CheckNoise(ElementLevels element)
    {
        Keep(recent, element);
        double noise = recent.Sum(e => e.Noise ?? 0), signal = recent.Sum(e => e.Power) - noise, least = Math.Pow(10, limits.MinSnr / 10);
        bool itself = element.Power < (1 + least) * element.Noise;
        return recent.Count == History && signal < least * noise && itself ? Of(Finding.Noisy, [element]) : null;
    }
}
