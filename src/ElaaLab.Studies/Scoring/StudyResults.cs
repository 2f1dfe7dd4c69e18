using ElaaLab.Studies.Design;
using ElaaLab.Studies.Trials;

namespace ElaaLab.Studies.Scoring;

/// <summary>All trials of a study, and their scores. Sums run in the trials' own order, however and wherever they were made.</summary>
internal sealed class StudyResults
{
    private readonly TrialResult[][] trials;
    private readonly Score[][] scores;

    public StudyResults(Study study, IReadOnlyDictionary<TrialKey, TrialResult> done)
    {
        Study = study;
        trials = [.. study.Keys.GroupBy(key => key.Value, key => done[key]).Select(value => value.ToArray())];
        scores = [.. trials.Zip(study.Settings, (value, setting) =>
            study.Methods.Select((_, m) => new Score(value, m, setting.Geometry.Count)).ToArray())];
    }

    public Study Study { get; }

    /// <summary>Each pair of a value's index and a method's, in the order of a table.</summary>
    public IEnumerable<(int Value, int Method)> Rows =>
        from value in Enumerable.Range(0, trials.Length) from method in Enumerable.Range(0, Study.Methods.Count) select (value, method);

    public Score this[int value, int method] => scores[value][method];

    public IReadOnlyList<TrialResult> TrialsAt(int value) => trials[value];
}
