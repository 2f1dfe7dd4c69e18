namespace ElaaLab.Plugins.VirtualArray.Switches;

/// <summary>The lines of <c>plugin: mini-circuits</c>. The resource is <c>TCPIP::HOST::23::SOCKET</c> or <c>http://HOST</c>.</summary>
internal sealed record MiniCircuitsOptions : SwitchOptions
{
    [Description("Which switch of a box, A to H.")]
    [RegularExpression("[A-Ha-h]", ErrorMessage = "'switch' must be a letter from A to H.")]
    public string Switch { get; init; } = "A";

    [Description("Which module of a ZTM or RCM frame, such as 1 or 2A.")]
    [RegularExpression("[0-9]{1,2}[ABab]?", ErrorMessage = "'slot' must be like 1 or 2A.")]
    public string? Slot { get; init; }

    [Description("The type of the switch. An RC box tells it by its model name; a 'slot' needs it.")]
    public SwitchType? Type { get; init; }

    public Uri? Web =>
        Uri.TryCreate(Resource.Trim(), UriKind.Absolute, out Uri? address) && address.Scheme == Uri.UriSchemeHttp ? address : null;

    public override IEnumerable<ValidationResult> Validate(ValidationContext validationContext) =>
    [
        .. base.Validate(validationContext).Where(problem => Web is null || !problem.MemberNames.Contains(nameof(Resource))),
        .. Slot is not null && Type is null
            ? [new("A 'slot' needs the 'type' of its switch.", [nameof(Slot)])]
            : Array.Empty<ValidationResult>(),
    ];

    public override string? Objection(string channel)
    {
        int ports = (int)(Type ?? SwitchType.Sp16t);
        return int.TryParse(channel, NumberStyles.None, CultureInfo.InvariantCulture, out int port) && port >= 1 && port <= ports
            ? null
            : $"is not a port from 1 to {ports}. More elements than one switch has ports need 'plugin: cascade'";
    }

    public override async Task<ISwitch> OpenAsync(int ports, Connections connections, CancellationToken cancellation)
    {
        MiniCircuitsBox box = await connections.ShareAsync(this, () => MiniCircuitsBox.OpenAsync(this, cancellation));
        MiniCircuitsOptions typed = this with { Type = Type ?? TypeOf(box.Model) };
        typed.Check(ports);
        return await MiniCircuitsSwitch.OpenAsync(box, typed, cancellation);
    }

    private SwitchType TypeOf(string model) =>
        Enum.GetValues<SwitchType>().Where(type => new[] { $"{type}", $"SP{(int)type}T" }
            .Any(name => model.Contains(name, StringComparison.OrdinalIgnoreCase))).ToArray() is [var named]
            ? named
            : throw new DeviceException(
                $"{Resource}: the model name {model} does not tell the type of switch. Set 'type', and in a frame 'slot'.");
}

/// <summary>The value of each is its number of ports.</summary>
internal enum SwitchType
{
    Spdt = 2,
    Sp4t = 4,
    Sp6t = 6,
    Sp8t = 8,
    Sp12t = 12,
    Sp16t = 16,
}
