using SkiaSharp;

namespace ElaaLab.Plotting.Style;

/// <summary>
/// The Latin and Greek letters of Inter (see Assets/Inter-LICENSE.txt). Figures carry their own font, so that they
/// look the same everywhere and have text on a server with no fonts at all.
/// </summary>
internal sealed class BuiltInFont : IFontResolver
{
    public const string Name = "Inter";

    private static readonly Lazy<bool> Registration = new(() =>
    {
        Fonts.FontResolvers.Insert(0, new BuiltInFont());
        Fonts.Default = Name;
        return true;
    });

    /// <summary>The CSS that gives an SVG file or a page the same font.</summary>
    public static string Css { get; } = Face(bold: false) + Face(bold: true);

    public static void Register() => _ = Registration.Value;

    public SKTypeface? CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing spacing) =>
        CreateTypeface(fontName, weight > FontWeight.Medium, italic: false);

    public SKTypeface? CreateTypeface(string fontName, bool bold, bool italic) => SKTypeface.FromData(SKData.CreateCopy(Bytes(bold)));

    private static byte[] Bytes(bool bold)
    {
        using var font = new BinaryReader(
            typeof(BuiltInFont).Assembly.GetManifestResourceStream(bold ? "Inter-SemiBold.otf" : "Inter-Regular.otf")!);
        return font.ReadBytes((int)font.BaseStream.Length);
    }

    private static string Face(bool bold) =>
        $"@font-face{{font-family:{Name};font-weight:{(bold ? "500 900" : "400")};"
        + $"src:url(data:font/otf;base64,{Convert.ToBase64String(Bytes(bold))})}}";
}
