namespace ElaaLab.Plugins.VirtualArray;

/// <summary>The lines of <c>plugin: manual</c>.</summary>
internal sealed record ManualOptions
{
    [Description("What to tell the operator. {element}, {x}, {y} and {z} stand for the element's number and position.")]
    [MayChangeOnResume]
    public string Prompt { get; init; } = "Move the antenna to element {element}: x {x}, y {y}, z {z}";

    [Description("The wait after the operator confirms, to let them step out of the scene.")]
    public TimeSpan SettleTime { get; init; }
}

[Plugin("manual", "The operator moves the antenna or the cable, at a prompt for each element.")]
internal sealed class ManualPlugin : ISelectorPlugin<ManualOptions>
{
    public Task<IElementSelector> OpenAsync(ManualOptions options, DeviceContext context, CancellationToken cancellation) =>
        Task.FromResult<IElementSelector>(new Selector(options, context.Operator));

    private sealed class Selector(ManualOptions options, IOperator person) : IElementSelector
    {
        private int? selected;

        public DeviceInfo Info { get; } = new("The operator");

        public async Task SelectAsync(ArrayElement element, CancellationToken cancellation)
        {
            // After a fault of the receiver the antenna is still in place, and nobody need be fetched.
            if (selected != element.Index)
            {
                selected = null;
                await person.PromptAsync(
                    options.Prompt.Replace("{element}", $"{element.Number}").Replace("{x}", Quantity.Format(element.Position.X, "m"))
                        .Replace("{y}", Quantity.Format(element.Position.Y, "m")).Replace("{z}", Quantity.Format(element.Position.Z, "m")),
                    cancellation);
                await Settling.WaitAsync(options.SettleTime, cancellation);
                selected = element.Index;
            }
        }

        public ValueTask DisposeAsync() => ValueTask.CompletedTask;
    }
}
