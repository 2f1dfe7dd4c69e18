namespace ElaaLab.Emulators.Analysers;

/// <summary>The functions that an analyser's last user may have left on, and what they do to its data.</summary>
internal abstract partial class NetworkAnalyser
{
    private readonly List<Function> functions = [];

    protected enum Scope
    {
        Channel,
        Trace,

        /// <summary>Part of the channel's calibration, which may be there on purpose.</summary>
        Calibration,
    }

    /// <summary>The name or number of the trace that a command without one applies to.</summary>
    protected abstract string SelectedTrace { get; }

    /// <summary>Turns on every function but the calibration, with a logarithmic sweep, a foreign trigger and RF off.</summary>
    public virtual void LeaveDirty()
    {
        (SweepType, RfIsOn) = ("LOG", false);
        functions.FindAll(function => function.Scope != Scope.Calibration).ForEach(LeaveOn);
    }

    /// <summary>Turns on the error correction, the port extensions and the de-embedding.</summary>
    public void LeaveCalibrated() => functions.FindAll(function => function.Scope == Scope.Calibration).ForEach(LeaveOn);

    /// <summary>Makes it a model that lacks the functions whose headers hold any of these mnemonics.</summary>
    public void Remove(params string[] mnemonics)
    {
        foreach (Function function in functions.FindAll(function => mnemonics.Any(function.Header.Contains)))
        {
            functions.Remove(function);
            Forget(function.Header);
            Forget($"{function.Header}?");
        }
    }

    /// <summary>The value of the first function whose header holds this text.</summary>
    public string ValueOf(string header) =>
        functions.Find(function => function.Header.Contains(header, StringComparison.Ordinal)) is { } found
            ? found.Values.GetValueOrDefault(Key(found, 1), found.Preset)
            : "";

    /// <summary>A function that is off after a preset.</summary>
    protected void Switch(string header, Scope scope, Distortion? effect = null) =>
        Add(new(header, scope, "0", "1", effect), call => call.Flag() ? "1" : "0");

    /// <summary>A function that is on after a preset, and has its effect when it is off.</summary>
    protected void Enable(string header, Distortion? effect = null) =>
        Add(new(header, Scope.Channel, "1", "0", effect), call => call.Flag() ? "1" : "0");

    /// <summary>A number that is zero after a preset.</summary>
    protected void Offset(string header, Scope scope, string left, Distortion effect) =>
        Add(new(header, scope, "0", left, effect), call => call.Number(-1e3, 1e3).ToString(CultureInfo.InvariantCulture));

    /// <summary>A choice of words. A preset takes the first, and the last user the last. All but the first have the effect.</summary>
    protected void Choice(string header, Scope scope, Distortion? effect, params string[] words) =>
        Add(new(header, scope, ScpiCall.Short(words[0]), ScpiCall.Short(words[^1]), effect), call => call.Word(words));

    private void Add(Function function, Func<ScpiCall, string> read)
    {
        functions.Add(function);
        Command(function.Header, call => function.Values[Key(function, call.Suffix)] = read(call));
        Query($"{function.Header}?", call => function.Values.GetValueOrDefault(Key(function, call.Suffix), function.Preset));
    }

    private string Key(Function function, int suffix) =>
        function.Scope == Scope.Trace && !function.Header.Contains('#') ? SelectedTrace : $"{suffix}";

    private void LeaveOn(Function function) => function.Values[Key(function, 1)] = function.Left;

    private Complex[] Distort(Complex[] trace)
    {
        foreach (Function function in functions.Where(function => function.Effect is not null))
        {
            foreach (var (key, value) in function.Values)
            {
                if (value != function.Preset && (function.Scope != Scope.Trace || key == SelectedTrace))
                {
                    trace = function.Effect!(trace, Axis, double.TryParse(value, CultureInfo.InvariantCulture, out double x) ? x : 0);
                }
            }
        }

        return trace;
    }

    /// <summary>A setting, with the values that were given to it for each trace or port.</summary>
    private sealed record Function(string Header, Scope Scope, string Preset, string Left, Distortion? Effect)
    {
        public Dictionary<string, string> Values { get; } = [];
    }
}
