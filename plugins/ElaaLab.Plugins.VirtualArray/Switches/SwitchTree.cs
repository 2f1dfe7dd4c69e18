namespace ElaaLab.Plugins.VirtualArray.Switches;

/// <summary>One level of a tree: a switch for each port of the level above, or one that stands for all of them.</summary>
internal sealed record SwitchLevel(int Ports, IReadOnlyList<SwitchOptions> Switches);

/// <summary>Switches in levels, from the receiver to the elements. A single switch is a tree of one level.</summary>
internal sealed class SwitchTree(IReadOnlyList<SwitchLevel> levels)
{
    private IEnumerable<SwitchOptions> Switches => levels.SelectMany(level => level.Switches);

    public static SwitchTree Of(SwitchOptions single, Bench bench) => new([new(bench.Array.Count, [single])]);

    public DevicePlan Plan(Bench bench)
    {
        double branches = 1;
        foreach (var (index, level) in levels.Index())
        {
            if (level.Switches.Count != 1 && level.Switches.Count != branches)
            {
                throw new InputException(
                    $"Level {index + 1} of the cascade lists {level.Switches.Count} switches. "
                    + $"List one for each of the {branches} branches above it, "
                    + "or one if they all switch together.");
            }

            branches *= level.Ports;
            foreach (SwitchOptions options in level.Switches)
            {
                options.Check(level.Ports);
            }
        }

        var named = Switches.OfType<MiniCircuitsOptions>().CountBy(one => $"{one.Resource} {one.Slot ?? one.Switch}".ToUpperInvariant());
        if (named.FirstOrDefault(name => name.Value > 1).Key is { } repeated)
        {
            throw new InputException($"The cascade lists the same switch twice: {repeated}. Give each its own 'switch' or 'slot'.");
        }

        return branches < bench.Array.Count
            ? throw new InputException(
                $"The cascade reaches {branches} elements, but the array has {bench.Array.Count}. Check each level's 'ports'.")
            : new() { TimePerStep = levels[^1].Switches.Max(options => options.SettleTime), Switches = true, Warnings = Warnings() };
    }

    public async Task<IElementSelector> OpenAsync(DeviceContext context, CancellationToken cancellation)
    {
        Plan(context.Bench);
        var connections = new Connections(context.Warn);
        try
        {
            var switches = new Dictionary<SwitchOptions, ISwitch>(ReferenceEqualityComparer.Instance);
            foreach (var (level, options) in levels.SelectMany(level => level.Switches, ValueTuple.Create))
            {
                switches[options] = await options.OpenAsync(level.Ports, connections, cancellation);
            }

            var info = new DeviceInfo(string.Join("; ", switches.Values.Select(one => one.Identity).Distinct())) { Warnings = Warnings() };
            return new Selector(this, switches, connections, info);
        }
        catch
        {
            await connections.DisposeAsync();
            throw;
        }
    }

    private string[] Warnings() => [.. Switches.Select(options => options.Warning).OfType<string>().Distinct()];

    /// <summary>The switch and channel at each level. An element's index is a number with a digit for each level.</summary>
    private IEnumerable<(SwitchOptions Switch, string Channel)> Route(ArrayElement element)
    {
        int branch = element.Index;
        foreach (SwitchLevel level in levels.Reverse())
        {
            (branch, int port) = Math.DivRem(branch, level.Ports);
            SwitchOptions options = level.Switches[level.Switches.Count == 1 ? 0 : branch];
            yield return (options, options.ChannelAt(port));
        }
    }

    private sealed class Selector(SwitchTree tree, Dictionary<SwitchOptions, ISwitch> switches, Connections connections, DeviceInfo info)
        : IElementSelector
    {
        private readonly Dictionary<ISwitch, string> states = [];

        public DeviceInfo Info => info;

        public async Task SelectAsync(ArrayElement element, CancellationToken cancellation)
        {
            TimeSpan settling = TimeSpan.Zero;
            foreach (var (options, channel) in tree.Route(element))
            {
                // Relays wear, so one that is already right is left alone.
                ISwitch one = switches[options];
                if (!states.Remove(one, out string? state) || state != channel)
                {
                    await one.SetAsync(channel, cancellation);
                    settling = options.SettleTime > settling ? options.SettleTime : settling;
                }

                states[one] = channel;
            }

            await Settling.WaitAsync(settling, cancellation);
            await ConfirmAsync(element, cancellation);
        }

        public async Task ConfirmAsync(ArrayElement element, CancellationToken cancellation)
        {
            foreach (var (options, channel) in tree.Route(element))
            {
                await switches[options].ConfirmAsync(channel, cancellation);
            }
        }

        public ValueTask DisposeAsync() => connections.DisposeAsync();
    }
}
