using System.Collections.Concurrent;
using System.Text.Json;
using ElaaLab.Studies.Design;

namespace ElaaLab.Studies.Trials;

/// <summary>One of several equal parts of a study's trials, numbered from 1.</summary>
internal readonly record struct Shard(int Number, int Count)
{
    public static Shard Whole => new(1, 1);

    /// <summary>The trials of this shard that are not done. Each shard has trials at every value, so all take about as long.</summary>
    public TrialKey[] Missing(Study study, IReadOnlyDictionary<TrialKey, TrialResult> done)
    {
        var (number, count) = this;
        return [.. study.Keys.Where(key => Of(study, key, count) == number && !done.ContainsKey(key))];
    }

    public static int Of(Study study, TrialKey key, int count) => 1 + (((key.Value * study.Trials) + key.Trial) % count);
}

/// <summary>Runs trials side by side, and stores each as it ends.</summary>
internal static class TrialRunner
{
    public static void Run(Study study, StudyFolder folder, TrialKey[] keys, int? threads, Action finished, CancellationToken cancellation)
    {
        using StreamWriter output = folder.Append();
        var options = new ParallelOptions
        {
            MaxDegreeOfParallelism = threads ?? Environment.ProcessorCount,
            CancellationToken = cancellation,
        };
        Parallel.ForEach(Partitioner.Create(keys, EnumerablePartitionerOptions.NoBuffering), options, key =>
        {
            string line = JsonSerializer.Serialize(RunOne(study, key, cancellation), StudyFolder.Json) + "\n";
            lock (output)
            {
                output.Write(line);
                finished();
            }
        });
    }

    private static TrialResult RunOne(Study study, TrialKey key, CancellationToken cancellation)
    {
        try
        {
            return Trial.Run(study, key, cancellation);
        }
        catch (InputException error)
        {
            throw new InputException($"{study.Source}: At {study.Axis.Key} = {study.Axis.Texts[key.Value]}: {error.Message}", error);
        }
    }
}
