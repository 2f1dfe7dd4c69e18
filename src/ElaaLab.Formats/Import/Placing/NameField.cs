namespace ElaaLab.Formats.Import.Placing;

/// <summary>A number that each of several names has, with the role and the unit of length that the text around it gives.</summary>
internal sealed partial record NameField(decimal[] Values, string? Role, double? Metres = null)
{
    /// <summary>A number in a name, as a regular expression. It fits a decimal, also as a script prints 0.1 + 0.2.</summary>
    public const string Number = @"[0-9]{1,20}(?:\.[0-9]{1,20}(?:e-[0-9]{2}|e\+0[0-8])?)?";

    private const string Unit = "(?:[ _]?(?:mm|cm|um|µm)(?![a-w])|(?:(?-i:m)|inch|in)(?![a-z0-9]))", Axis = "(?<![a-z])[xyz]";
    private const string SignWord = "(neg|negative|minus|plus)[_ ]?";

    public bool IsCoordinate => Roles.Coordinates.Contains(Role);

    public bool Varies => Values.Any(value => value != Values[0]);

    /// <summary>A name with slashes, signs and decimal points in their usual spelling: y_m7p5mm is y_-7.5mm.</summary>
    public static string Respelled(string name) => LetterSign().Replace(
        LetterPoint().Replace(name.Replace('\\', '/').Replace('−', '-').Replace('–', '-'), "."),
        sign => sign.Value is [not ('p' or 'P'), ..] or [.., '-'] ? "-" : "+");

    /// <summary>
    /// Reads the digits at one place in each name. <paramref name="literal"/> is the text that a pattern has before them.
    /// </summary>
    public static NameField Of(string[] names, Capture[] digits, string? role = null, string? literal = null)
    {
        string[] before = [.. names.Zip(digits, (name, number) => name[..number.Index])];
        string[] words = [.. new ColumnName(TextBefore().Match(before[0]).Groups[1].Value).Words.Reverse()];
        string? said = Roles.CoordinateIn(words.SkipWhile(word => Roles.AddsToCoordinate(word) || word is "offset" or "shift").Take(1))
            ?? Roles.Of(words.FirstOrDefault(""));

        // A distance or a height is no place on a line, and the 5mm of y2_5mm may be a fraction.
        bool noPlace = role is null && (WholePart().IsMatch(before[0])
            || words is ["d" or "dx" or "dz" or "dist" or "distance" or "range" or "h" or "height" or "vert" or "vertical", ..]);
        string[] units =
            [.. names.Zip(digits, (name, number) => UnitAtStart().Match(name[(number.Index + number.Length)..]).Value.ToLowerInvariant())
                .Distinct()];
        var field = new NameField(
            [.. digits.Select(number => Math.Round(decimal.Parse(number.Value, NumberStyles.Float, CultureInfo.InvariantCulture), 9))],
            role is null || (role == Roles.Element && Roles.Coordinates.Contains(said)) ? said : role,
            units is [var unit] && !noPlace ? new ColumnName(unit).Metres : null);

        // A hyphen is a sign where some names lack it, or where it follows a separator, as in y_-4.
        bool doubled = literal?.EndsWith('-') == true || before.Any(text => text is [.., '-', '-' or '+']);
        bool[] minus = [.. before.Select(text => text.EndsWith(doubled ? "--" : "-", StringComparison.Ordinal))];
        bool isLength = (field.IsCoordinate && !words.Take(1).Any(Roles.CountsGrid)) || field.Metres is not null;
        return minus.Contains(false) || AfterSeparator().IsMatch(before[0]) || (isLength && (literal is not null || field.IsMinusIn(names)))
            ? field with { Values = [.. field.Values.Zip(minus, (value, negative) => negative ? -value : value)] }
            : field;
    }

    /// <summary>A length that names no coordinate is a place on a line, and a line lies along y.</summary>
    public NameField OnLine() => Metres is not null && Role is null or Roles.Element ? this with { Role = "y" } : this;

    [GeneratedRegex($"(?<=[0-9])[p,](?=[0-9]{{1,8}}{Unit})", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex LetterPoint();

    [GeneratedRegex(
        $"(?<={Axis}[-_= ]?)(m|p|pos-?|(?<=[_=])- +|{SignWord})(?=[0-9])|(?<=[_/]|{Axis})(m|n|p|{SignWord})(?={Number}{Unit})",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex LetterSign();

    [GeneratedRegex("(?:[0-9][mcu]m|[0-9/]|^)([^0-9/]*?)$", RegexOptions.RightToLeft)]
    private static partial Regex TextBefore();

    [GeneratedRegex($"^{Unit}", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex UnitAtStart();

    [GeneratedRegex($"{Axis}[_=+]?[0-9][^/]*$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex CoordinateWithoutHyphen();

    [GeneratedRegex("(^|[-/_= (])-$")]
    private static partial Regex AfterSeparator();

    [GeneratedRegex($"({Axis}[-_=+]*[0-9]+|(?<![0-9])0)_$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex WholePart();

    /// <summary>
    /// Whether a hyphen before every length is a sign. It is in y5mm_z-2mm, it is not in y-0mm, and in y-4mm it is in doubt.
    /// </summary>
    private bool IsMinusIn(string[] names)
    {
        bool others = names.Any(CoordinateWithoutHyphen().IsMatch);
        return others || Values.Contains(0) || !(Varies || IsCoordinate) ? others : throw new InputException(
            $"The hyphen in names such as {names[0]} could be a minus sign or a separator, and the one array mirrors the other. "
                + "Write the names with --pattern, as in y{y}mm for a sign, or y-{y}mm for a separator.");
    }
}
