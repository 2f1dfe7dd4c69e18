namespace ElaaLab.Studies;

/// <summary>All trials of a study, and their scores. Sums run in the trials' own order, however and wherever they were made.</summary>
public sealed class StudyResults
{
    private readonly TrialResult[][] trials;
    private readonly MethodScore[][] scores;

    internal StudyResults(Study study, IReadOnlyDictionary<TrialKey, TrialResult> done)
    {
        Study = study;
        trials = [.. study.Keys.GroupBy(key => key.Value, key => done[key]).Select(value => value.ToArray())];
        scores = [.. trials.Zip(study.Settings, (value, setting) =>
            study.Methods.Select((_, m) => new MethodScore(value, m, setting.Geometry.Count)).ToArray())];
    }

    /// <summary>The study that was run.</summary>
    public Study Study { get; }

    /// <summary>A sentence for each figure that could not be drawn.</summary>
    public IReadOnlyList<string> Warnings { get; internal set; } = [];

    /// <summary>Each pair of a value's index and a method's, in the order of a table.</summary>
    internal IEnumerable<(int Value, int Method)> Rows =>
        from value in Enumerable.Range(0, trials.Length) from method in Enumerable.Range(0, Study.Methods.Count) select (value, method);

    /// <summary>The score at an index of <see cref="StudyAxis.Texts"/> and one of <see cref="Study.Methods"/>.</summary>
    public MethodScore this[int value, int method] => scores[value][method];

    internal IReadOnlyList<TrialResult> TrialsAt(int value) => trials[value];
}
